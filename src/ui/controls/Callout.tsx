import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactElement, ReactNode } from "react";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export function Callout({ tone, children }: { tone: keyof typeof ICONS; children: ReactNode }): ReactElement {
  const Icon = ICONS[tone];
  return (
    <div className="callout" data-tone={tone} role={tone === "error" ? "alert" : undefined}>
      <Icon aria-hidden />
      <div>{children}</div>
    </div>
  );
}
