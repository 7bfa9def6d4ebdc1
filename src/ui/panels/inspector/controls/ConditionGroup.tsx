import { Fragment, type ReactElement } from "react";
import { exprLabel } from "../../../../plan/labels";
import { binder } from "../../../controls/bind";
import type { PickerItem } from "../../../controls/Picker";
import { Segmented } from "../../../controls/Segmented";
import { Select } from "../../../controls/Select";
import { useInputSchema } from "../form";
import { type Chain, typeOfChain, writeChain } from "../model/chain";
import {
  BLANK_COMPARISON,
  type Comparison,
  type Condition,
  type Group,
  readCondition,
  testsFor,
  testTitle,
  withSubject,
  writeCondition,
} from "../model/condition";
import { freshFormula } from "../model/formula";
import { keeping } from "../model/kept";
import { typesLike } from "../model/operand";
import { actionItems, CalculateButton } from "./Actions";
import { AddRow, Card, type Entry, EntryButtons, entryOf } from "./Card";
import { ChainFields } from "./ChainFields";
import { FormulaField } from "./FormulaField";
import { OperandInput } from "./OperandInput";
import { ValuesPicker } from "./ValuesPicker";

const JOINERS: { value: Group["joiner"]; label: string }[] = [
  { value: "and", label: "All of these" },
  { value: "or", label: "Any of these" },
];

function isStarted(condition: Condition): boolean {
  return condition.kind !== "comparison" || condition.subject.column !== null || condition.kept !== undefined;
}

/** A group keeps nothing of its own, since each of its conditions does. */
function edited(before: Condition, after: Condition): Condition {
  return before.kind === "group" || after.kind === "group" ? after : keeping(before, after, writeCondition);
}

interface ConditionGroupProps {
  group: Group;
  onChange: (group: Group) => void;
  /** Hides the buttons for nested groups and formulas, to save space. */
  isNested?: boolean;
}

export function ConditionGroup({ group, onChange, isNested }: ConditionGroupProps): ReactElement {
  const { joiner, conditions } = group;
  const setConditions = (changed: Condition[]): void => onChange({ ...group, conditions: changed });
  const adder = (text: string, condition: Condition): { text: string; add: () => void } => ({
    text,
    add: () => setConditions([...conditions.filter(isStarted), condition]),
  });
  const inner: Group = { kind: "group", joiner: joiner === "and" ? "or" : "and", conditions: [BLANK_COMPARISON] };
  const adders = [adder("Condition", BLANK_COMPARISON), adder("Group", inner), adder("Formula", freshFormula())];
  const bind = binder(group, onChange);
  return (
    <>
      {conditions.length > 1 && <Segmented label="Rows must meet" choices={JOINERS} {...bind("joiner")} />}
      {conditions.map((condition, index) => (
        <Fragment key={index}>
          {index > 0 && <div className="hint joiner">{joiner}</div>}
          <ConditionCard
            condition={condition}
            entry={{
              ...entryOf(condition.kind === "group" ? "Group" : "Condition", conditions, index, setConditions),
              onMoveUp: undefined,
            }}
            onChange={(changed) => setConditions(conditions.with(index, edited(condition, changed)))}
          />
        </Fragment>
      ))}
      <AddRow adders={isNested ? adders.slice(0, 1) : adders} />
    </>
  );
}

interface ConditionCardProps<Shown> {
  condition: Shown;
  entry: Entry;
  onChange: (condition: Condition) => void;
}

function ConditionCard({ condition, entry, onChange }: ConditionCardProps<Condition>): ReactElement {
  if (condition.kind === "comparison")
    return <ComparisonCard condition={condition} entry={entry} onChange={onChange} />;
  if (condition.kind === "group") {
    return (
      <div className="vstack form-group" role="group" aria-label={entry.label}>
        <ConditionGroup isNested group={condition} onChange={onChange} />
        <div className="form-group-remove">
          <EntryButtons entry={entry} />
        </div>
      </div>
    );
  }
  const simple = condition.expr ? readCondition(condition.expr) : condition.text ? condition : BLANK_COMPARISON;
  return (
    <Card
      entry={entry}
      isUnused={condition.expr === null && Boolean(condition.text)}
      kept={condition.kept && exprLabel(condition.kept)}
      onSimple={simple.kind === "formula" ? undefined : () => onChange(simple)}
    >
      <FormulaField formula={condition} onChange={onChange} />
    </Card>
  );
}

function ComparisonCard({ condition, entry, onChange }: ConditionCardProps<Comparison>): ReactElement {
  const schema = useInputSchema();
  const { subject, test, operands } = condition;
  const type = typeOfChain(subject, schema);
  const hasColumn = subject.column !== null;
  const written = writeCondition(condition);
  const setSubject = (changed: Chain): void =>
    onChange(withSubject(condition, changed, [type, typeOfChain(changed, schema)]));
  const tests = [...new Set([...testsFor(type), test])].map((value) => ({
    value,
    label: testTitle(value, type),
  }));
  const values = { types: typesLike(type), valuesOf: writeChain(subject) };
  const calculations = (): PickerItem[] =>
    actionItems(type, ["row", "window"], (action) => setSubject({ ...subject, actions: [...subject.actions, action] }));
  const bind = binder(condition, onChange);
  return (
    <Card
      entry={entry}
      isUnused={hasColumn && written === null}
      kept={condition.kept && exprLabel(condition.kept)}
      tools={hasColumn && <CalculateButton items={calculations} />}
      onFormula={() => onChange(freshFormula(written ?? values.valuesOf))}
    >
      <ChainFields chain={subject} onChange={setSubject} />
      {hasColumn && (
        <div className={test.takes === 1 ? "test-row" : "field"}>
          <Select label="Test" choices={tests} {...bind("test")} />
          {test.takes === "list" ? (
            <ValuesPicker label="Values" {...values} {...bind("list")} />
          ) : (
            operands
              .slice(0, test.takes)
              .map((operand, index) => (
                <OperandInput
                  key={index}
                  label={test.takes === 1 ? "Value" : ["From", "Up to and including"][index]}
                  value={operand}
                  {...values}
                  onChange={(changed) => onChange({ ...condition, operands: operands.with(index, changed) })}
                />
              ))
          )}
        </div>
      )}
      {written !== null && (test.negated || test.fn === "notEqual") && (
        <p className="field-hint">Rows with no value here do not count as a match.</p>
      )}
      {test.fn?.startsWith("str.") && subject.actions.length === 0 && (
        <p className="field-hint">Capitals count. To ignore them, calculate Lower case.</p>
      )}
      {written !== null && type?.kind === "Datetime" && operands.some(({ text }) => text.trim().length === 10) && (
        <p className="field-hint">A date with no time means the midnight that starts it.</p>
      )}
    </Card>
  );
}
