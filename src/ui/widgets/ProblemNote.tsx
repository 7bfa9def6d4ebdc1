import type { ReactElement } from "react";
import { findNode } from "../../document/graph";
import type { Problem } from "../../plan/problem";
import { Button } from "../controls/Button";
import { useWorkspace } from "../state/hooks";
import { usePage } from "../state/page";
import { targetOf } from "../state/workspace";
import { Remedies } from "./Remedies";

/** An error message, with a button for each remedy. */
export function ProblemNote({ problem: { message, node, remedies = [] } }: { problem: Problem }): ReactElement {
  const { workspace } = usePage();
  const isElsewhere = useWorkspace(
    (state) => node !== undefined && node !== targetOf(state) && findNode(state.document.query, node) !== undefined,
  );
  return (
    <div className="vstack problem">
      <p>{message}</p>
      {node !== undefined && (
        <Remedies scan={node} remedies={remedies}>
          {isElsewhere && (
            <Button size="small" variant="ghost" onClick={() => workspace.select(node)}>
              Show the step
            </Button>
          )}
        </Remedies>
      )}
    </div>
  );
}
