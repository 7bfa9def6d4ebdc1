import type { ReactElement } from "react";
import { Field } from "../../common/Field";
import { ConditionGroup } from "../controls/ConditionGroup";
import { type FormProps, useDraft } from "../form";
import { readGroup, writeCondition } from "../model/condition";

export function FilterForm(props: FormProps<"filter">): ReactElement {
  const [group, setGroup] = useDraft(
    props,
    ({ predicate }) => readGroup(predicate),
    (draft) => ({ ...props.step, predicate: writeCondition(draft) }),
  );
  return (
    <Field title="Keep rows where">
      <ConditionGroup group={group} onChange={setGroup} />
    </Field>
  );
}
