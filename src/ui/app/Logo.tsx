import type { ReactElement } from "react";

export function Logo({ size }: { size: number }): ReactElement {
  return <img src={`${import.meta.env.BASE_URL}icon.svg`} width={size} height={size} alt="" draggable={false} />;
}
