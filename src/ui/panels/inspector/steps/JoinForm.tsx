import type { ReactElement } from "react";
import * as v from "valibot";
import { STEP_SCHEMAS } from "../../../../document/step-schema";
import type { JoinKind, JoinStep } from "../../../../plan/step";
import { binder } from "../../../controls/bind";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { TextInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { AddRow, entryOf, MoreOptions } from "../controls/Card";
import { InputPicker } from "../controls/InputPicker";
import { draftHook, type FormProps } from "../form";
import { BLANK_CHAIN } from "../model/chain";
import { JoinMatches, KeySuggestions } from "./JoinAdvice";
import { BLANK_PAIR, KeyCard, type Pair, pairShape, readPairs, writePair } from "./JoinKey";

const KINDS: Choice<JoinKind>[] = [
  { value: "left", label: "Every row of the first (left)" },
  { value: "inner", label: "Only rows that match (inner)" },
  { value: "right", label: "Every row of the second (right)" },
  { value: "full", label: "Every row of both (full)" },
  { value: "semi", label: "First’s rows with a match (semi)" },
  { value: "anti", label: "First’s rows with no match (anti)" },
  { value: "cross", label: "Every pair of rows (cross)" },
];

const CHECKS: Choice<JoinStep["validate"]>[] = [
  { value: "m:m", label: "In both tables" },
  { value: "m:1", label: "In the first only" },
  { value: "1:m", label: "In the second only" },
  { value: "1:1", label: "In neither" },
];

const COALESCING: Choice<boolean | null>[] = [
  { value: null, label: "As usual for this kind of join" },
  { value: true, label: "Merge each pair into one" },
  { value: false, label: "Keep both of each pair" },
];

const useJoinDraft = draftHook(
  v.object({ ...STEP_SCHEMAS.join.entries, keys: v.array(pairShape) }),
  (step: JoinStep) => ({ ...step, keys: readPairs(step) }),
  (changed) => ({
    ...changed,
    keys: changed.how === "cross" ? [] : changed.keys.flatMap((pair) => writePair(pair) ?? pair.kept ?? []),
  }),
);

export function JoinForm(props: FormProps<"join">): ReactElement {
  const { node } = props;
  const [draft, setDraft] = useJoinDraft(props);
  const [left, right] = node.inputs;
  const { keys, how } = draft;
  const setKeys = (changed: Pair[]): void => setDraft({ ...draft, keys: changed });
  const hasOptions =
    draft.suffix !== "_right" || draft.nullsEqual || draft.coalesce !== null || draft.validate !== "m:m";
  const bind = binder(draft, setDraft);
  return (
    <>
      <Field title="Join the first table to the second">
        <InputPicker label="First table" socket={{ node: node.id, index: 0 }} value={left} />
        <InputPicker label="Second table" socket={{ node: node.id, index: 1 }} value={right} />
      </Field>
      {how !== "cross" && left !== null && right !== null && (
        <Field title="Match rows where">
          {props.step.keys.length === 0 && (
            <KeySuggestions
              inputs={[left, right]}
              onPick={(a, b) =>
                setKeys([{ left: { ...BLANK_CHAIN, column: a }, right: { ...BLANK_CHAIN, column: b } }])
              }
            />
          )}
          {keys.map((pair, index) => (
            <KeyCard
              key={index}
              pair={pair}
              second={right}
              entry={{ ...entryOf("Key", keys, index, setKeys), onMoveUp: undefined }}
              onChange={(changed) => setKeys(keys.with(index, changed))}
            />
          ))}
          <AddRow adders={[{ text: "Key", add: () => setKeys([...keys, BLANK_PAIR]) }]} />
          <JoinMatches inputs={[left, right]} step={props.step} />
        </Field>
      )}
      <Field title="Keep">
        <Select label="Kind of join" choices={KINDS} {...bind("how")} />
      </Field>
      <MoreOptions isSet={hasOptions}>
        <Field title="Add to a name that both tables have">
          <TextInput label="Suffix" {...bind("suffix")} />
        </Field>
        <Field title="A key may repeat" hint="A repeat anywhere else stops the query with an error.">
          <Select label="A key may repeat" choices={CHECKS} {...bind("validate")} />
        </Field>
        <Field title="Key columns">
          <Select label="Key columns" choices={COALESCING} {...bind("coalesce")} />
        </Field>
        <Checkbox checked={draft.nullsEqual} onChange={(nullsEqual) => setDraft({ ...draft, nullsEqual })}>
          Empty keys match each other
        </Checkbox>
      </MoreOptions>
    </>
  );
}
