import type { ReactElement } from "react";
import type { StepOf } from "../../../../plan/step";
import { Field } from "../../../controls/Field";
import { ConditionGroup } from "../controls/ConditionGroup";
import { draftHook, type FormProps } from "../form";
import { readGroup, writeCondition } from "../model/condition";
import { groupShape } from "../model/shapes";

const useFilterDraft = draftHook(
  groupShape,
  ({ predicate }: StepOf<"filter">) => readGroup(predicate),
  (draft, step) => ({ ...step, predicate: writeCondition(draft) }),
);

export function FilterForm(props: FormProps<"filter">): ReactElement {
  const [group, setGroup] = useFilterDraft(props);
  return (
    <Field title="Keep rows where">
      <ConditionGroup group={group} onChange={setGroup} />
    </Field>
  );
}
