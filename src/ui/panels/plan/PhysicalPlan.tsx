import type { ReactElement } from "react";
import type { InspectedPlan, Inspection } from "../../../runtime/protocol";
import { formatBytes, formatCount } from "../../controls/format";

/** A per-file query has a plan for each file, and they mostly differ only in their figures. */
const MOST_SHOWN = 20;
const TITLES = ["Estimated rows", "Rows", "Peak memory", "Spilled"];

const sizeOrDash = (bytes = 0): string => (bytes > 0 ? formatBytes(bytes) : "–");

function Line({ line }: { line: InspectedPlan["physical"][number] }): ReactElement {
  const { depth, role, label, method, estimatedRows, actuals } = line;
  return (
    <tr>
      <th scope="row" style={{ paddingLeft: 12 + 16 * depth }}>
        <div className="mono truncate" title={label}>
          {role && <strong>{`${role}: `}</strong>}
          {label}
        </div>
        <div className="muted">{method}</div>
      </th>
      <td>{formatCount(estimatedRows)}</td>
      <td>{actuals ? formatCount(actuals.rowsOut) : "–"}</td>
      <td>{sizeOrDash(actuals?.peakBytes)}</td>
      <td>{sizeOrDash(actuals?.spilledBytes)}</td>
    </tr>
  );
}

/** How each node runs, with its inputs indented below it. */
export function PhysicalPlan({ inspection: { plans, parts, perFile } }: { inspection: Inspection }): ReactElement {
  return (
    <div className="fill plan-physical" role="region" aria-label="Physical plan" tabIndex={0}>
      {plans.slice(0, MOST_SHOWN).map(({ name, physical }) => (
        <table key={name} className="figures">
          <thead>
            <tr>
              <th scope="col">{perFile ? name : "Node"}</th>
              {TITLES.map((title) => (
                <th key={title} scope="col">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {physical.map((line, index) => (
              <Line key={index} line={line} />
            ))}
          </tbody>
        </table>
      ))}
      {plans.length > MOST_SHOWN && (
        <p className="field-hint">{`The first ${MOST_SHOWN} of ${formatCount(parts.length)} plans.`}</p>
      )}
    </div>
  );
}
