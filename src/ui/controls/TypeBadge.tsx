import type { ReactElement } from "react";
import { type DataType, shortTypeName } from "../../table/types";
import { typeTitle } from "./type-looks";

export function TypeBadge({ type }: { type: DataType }): ReactElement {
  return (
    <span className="type-badge" title={typeTitle(type)}>
      {shortTypeName(type).replace("[μs]", "")}
    </span>
  );
}
