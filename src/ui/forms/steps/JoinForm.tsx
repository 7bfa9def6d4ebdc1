import { Equal } from "lucide-react";
import type { ReactElement } from "react";
import type { JoinKind, JoinStep } from "../../../plan/step";
import { Checkbox } from "../../common/Checkbox";
import { Field } from "../../common/Field";
import { TextInput } from "../../common/Input";
import { type Choice, Select } from "../../common/Select";
import { useSchema } from "../../state/engine";
import { ActionList } from "../controls/Actions";
import { AddRow, Card, entryOf, MoreOptions } from "../controls/Card";
import { ColumnPicker } from "../controls/ColumnPicker";
import { FormulaField } from "../controls/FormulaField";
import { InputPicker } from "../controls/InputPicker";
import { type FormProps, InputContext, useDraft, useInputSchema } from "../form";
import { BLANK_CHAIN, type Chain, readChain, typeOfColumn, withColumn } from "../model/chain";
import { type Formula, formulaOf } from "../model/formula";
import { writeBody } from "../model/item";
import { JoinMatches, KeySuggestions } from "./JoinAdvice";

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

type Side = Chain | Formula;
type Pair = Record<"left" | "right", Side>;

const BLANK_PAIR: Pair = { left: BLANK_CHAIN, right: BLANK_CHAIN };

function readPairs({ keys }: JoinStep): Pair[] {
  if (keys.length === 0) return [BLANK_PAIR];
  return keys.map(({ left, right }) => ({
    left: readChain(left) ?? formulaOf(left),
    right: readChain(right) ?? formulaOf(right),
  }));
}

function writePair(pair: Pair): JoinStep["keys"] {
  const [left, right] = [writeBody(pair.left), writeBody(pair.right)];
  return left && right ? [{ left, right }] : [];
}

export function JoinForm(props: FormProps<"join">): ReactElement {
  const { node } = props;
  const [draft, setDraft] = useDraft(
    props,
    (step) => ({ ...step, keys: readPairs(step) }),
    (changed) => ({ ...changed, keys: changed.how === "cross" ? [] : changed.keys.flatMap(writePair) }),
  );
  const [left, right] = node.inputs;
  const second = { input: right, schema: useSchema(right) };
  const { keys, how } = draft;
  const setKeys = (changed: Pair[]): void => setDraft({ ...draft, keys: changed });
  const hasOptions =
    draft.suffix !== "_right" || draft.nullsEqual || draft.coalesce !== null || draft.validate !== "m:m";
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
            <Card
              key={index}
              entry={{ ...entryOf("Key", keys, index, setKeys), onMoveUp: undefined }}
              isUnused={pair !== BLANK_PAIR && writePair(pair).length === 0}
              onFormula={
                pair.left.kind === "formula" && pair.right.kind === "formula"
                  ? undefined
                  : () =>
                      setKeys(
                        keys.with(index, {
                          left: formulaOf(writeBody(pair.left)),
                          right: formulaOf(writeBody(pair.right)),
                        }),
                      )
              }
            >
              <div
                className="key-pair"
                data-stacked={Object.values(pair).some((side) => side.kind === "formula" || side.actions.length > 0)}
              >
                <KeyFields
                  label="Column of the first table"
                  side={pair.left}
                  onChange={(side) => setKeys(keys.with(index, { ...pair, left: side }))}
                />
                <Equal className="muted" aria-hidden />
                <InputContext value={second}>
                  <KeyFields
                    label="Column of the second table"
                    side={pair.right}
                    onChange={(side) => setKeys(keys.with(index, { ...pair, right: side }))}
                  />
                </InputContext>
              </div>
            </Card>
          ))}
          <AddRow adders={[{ text: "Key", add: () => setKeys([...keys, BLANK_PAIR]) }]} />
          <JoinMatches inputs={[left, right]} step={props.step} />
        </Field>
      )}
      <Field title="Keep">
        <Select
          label="Kind of join"
          value={how}
          choices={KINDS}
          onChange={(chosen) => setDraft({ ...draft, how: chosen })}
        />
      </Field>
      <MoreOptions isSet={hasOptions}>
        <Field title="Add to a name that both tables have">
          <TextInput label="Suffix" value={draft.suffix} onChange={(suffix) => setDraft({ ...draft, suffix })} />
        </Field>
        <Field title="A key may repeat" hint="A repeat anywhere else stops the query with an error.">
          <Select
            label="A key may repeat"
            value={draft.validate}
            choices={CHECKS}
            onChange={(validate) => setDraft({ ...draft, validate })}
          />
        </Field>
        <Field title="Key columns">
          <Select
            label="Key columns"
            value={draft.coalesce}
            choices={COALESCING}
            onChange={(coalesce) => setDraft({ ...draft, coalesce })}
          />
        </Field>
        <Checkbox checked={draft.nullsEqual} onChange={(nullsEqual) => setDraft({ ...draft, nullsEqual })}>
          Empty keys match each other
        </Checkbox>
      </MoreOptions>
    </>
  );
}

function KeyFields({
  label,
  side,
  onChange,
}: {
  label: string;
  side: Side;
  onChange: (side: Side) => void;
}): ReactElement {
  const schema = useInputSchema();
  if (side.kind === "formula")
    return (
      <div className="field">
        <FormulaField formula={side} onChange={onChange} />
      </div>
    );
  const start = typeOfColumn(side.column, schema);
  return (
    <div className="field">
      <ColumnPicker
        label={label}
        placeholder="column…"
        value={side.column}
        onChange={(column) => onChange(withColumn(side, column, schema))}
      />
      <ActionList actions={side.actions} start={start} onChange={(actions) => onChange({ ...side, actions })} />
    </div>
  );
}
