import { createContext, useContext, useState } from "react";
import type { NodeId, QueryNode } from "../../../plan/query";
import type { Step, StepKind, StepOf } from "../../../plan/step";
import type { Schema } from "../../../table/types";
import { perPage, usePage } from "../../state/page";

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
 * Makes a hook that holds a form's draft of its step. A draft may have unfinished rows, which the step leaves out.
 * Drafts are kept by step object, so they survive selecting another node, and an undo.
 */
export function draftHook<Edited extends Step, Draft>(
  read: (step: Edited, schema: Schema) => Draft,
  write: (draft: Draft, step: Edited) => Edited,
): (props: { step: Edited; onChange: (step: Edited) => void }) => [Draft, (draft: Draft) => void] {
  const draftsOf = perPage(() => new WeakMap<Edited, Draft>());
  return function useDraft({ step, onChange }) {
    const drafts = draftsOf(usePage());
    const schema = useInputSchema();
    const [held, hold] = useState(() => ({ step, draft: drafts.get(step) ?? read(step, schema) }));
    const current = held.step === step ? held : { step, draft: drafts.get(step) ?? read(step, schema) };
    if (current !== held) hold(current);
    const change = (draft: Draft): void => {
      const written = write(draft, step);
      const next = JSON.stringify(written) === JSON.stringify(step) ? step : written;
      drafts.set(next, draft);
      hold({ step: next, draft });
      if (next !== step) onChange(next);
    };
    return [current.draft, change];
  };
}
