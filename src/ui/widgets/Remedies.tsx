import type { ReactElement, ReactNode } from "react";
import type { Remedy } from "../../formats/reading";
import type { NodeId } from "../../plan/query";
import { Button } from "../controls/Button";
import { usePage } from "../state/page";
import { takeRemedy } from "../state/scan-options";
import "./notices.css";

/** A button for each way of changing the scan, and any others after them. */
export function Remedies(props: { scan: NodeId; remedies: Remedy[]; children?: ReactNode }): ReactElement {
  const page = usePage();
  const { scan, remedies, children } = props;
  return (
    <div className="remedies">
      {remedies.map(({ label, change }, index) => (
        <Button key={index} size="small" onClick={() => takeRemedy(page, scan, change)}>
          {label}
        </Button>
      ))}
      {children}
    </div>
  );
}
