import { createContext, useContext, useState } from "react";
import type { NodeId, QueryNode } from "../../plan/query";
import type { Step, StepKind, StepOf } from "../../plan/step";
import type { Schema } from "../../table/types";

export interface FormProps<Kind extends StepKind> {
  node: QueryNode;
  step: StepOf<Kind>;
  onChange: (step: StepOf<Kind>) => void;
}

/** The rows that the controls inside are about. `schema` is empty while the columns are not known. */
export const InputContext = createContext<{ input: NodeId | null; schema: Schema }>({ input: null, schema: [] });

export function useInputSchema(): Schema {
  return useContext(InputContext).schema;
}

/**
 * A form's own picture of its step, which may hold rows that are not filled in. The step gets only what is; when it
 * changes by other means, such as undo, the picture is read afresh.
 */
export function useDraft<Edited extends Step, Draft>(
  { step, onChange }: { step: Edited; onChange: (step: Edited) => void },
  read: (step: Edited) => Draft,
  write: (draft: Draft) => Edited,
): [Draft, (draft: Draft) => void] {
  const [held, hold] = useState(() => ({ step, draft: read(step) }));
  const current = held.step === step ? held : { step, draft: read(step) };
  if (current !== held) hold(current);
  const change = (draft: Draft): void => {
    const written = write(draft);
    const isSame = JSON.stringify(written) === JSON.stringify(step);
    hold({ step: isSame ? step : written, draft });
    if (!isSame) onChange(written);
  };
  return [current.draft, change];
}
