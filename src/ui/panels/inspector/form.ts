import { createContext, useContext, useState } from "react";
import * as v from "valibot";
import type { NodeId, QueryNode } from "../../../plan/query";
import type { Step, StepKind, StepOf } from "../../../plan/step";
import type { Schema } from "../../../table/types";
import { useWorkspace } from "../../state/hooks";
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
 * Makes a hook that holds a form's draft of its step. A draft may have unfinished parts, for which the step keeps what
 * last worked. Drafts are part of the document, so they survive selecting another node, an undo and a reload. `shape`
 * checks one that comes from storage, and one that does not fit gives way to the step as it is.
 */
export function draftHook<Edited extends Step, Draft extends object>(
  shape: v.GenericSchema<unknown, NoInfer<Draft>>,
  read: (step: Edited, schema: Schema) => Draft,
  write: (draft: Draft, step: Edited) => Edited,
): (props: { node: QueryNode; step: Edited }) => [Draft, (draft: Draft) => void] {
  const checkedOf = perPage(() => new WeakMap<object, Draft>());
  return function useDraft({ node: { id }, step }) {
    const page = usePage();
    const checked = checkedOf(page);
    const schema = useInputSchema();
    const stored = useWorkspace(({ document }) => document.drafts?.forms[id]);
    const take = (): { step: Edited; stored: object | undefined; draft: Draft } => {
      const known = stored && checked.get(stored);
      if (known) return { step, stored, draft: known };
      const parsed = v.safeParse(shape, stored);
      return { step, stored, draft: parsed.success ? parsed.output : read(step, schema) };
    };
    const [held, hold] = useState(take);
    const current = held.step === step && held.stored === stored ? held : take();
    if (current !== held) hold(current);
    const change = (draft: Draft): void => {
      const written = write(draft, step);
      checked.set(draft, draft);
      page.workspace.updateStep(id, JSON.stringify(written) === JSON.stringify(step) ? step : written, draft);
    };
    return [current.draft, change];
  };
}
