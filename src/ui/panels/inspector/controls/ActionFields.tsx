import type { ReactElement, ReactNode } from "react";
import type { OptionValue } from "../../../../plan/expr";
import { optionParameters, withDefaults } from "../../../../plan/functions";
import type { OptionParameter } from "../../../../plan/functions/definition";
import { type DataType, includesType, INT64 } from "../../../../table/types";
import { Checkbox } from "../../../controls/Checkbox";
import { NumberInput, TextInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { TYPE_CHOICES } from "../../../controls/type-looks";
import { type Action, emptyMeaning, operandParameters, operandTypes, withOption } from "../model/chain";
import { OperandInput } from "./OperandInput";
import { parameterTitle, PERIODS, VALUE_TITLES } from "./words";

/** These parameters are shown only if they have been set in code. */
const RARE = ["ddof", "limit", "weights", "interpolation"];
/** Shown although Polars takes them by keyword only. */
const COMMON = ["literal", "strict", "descending"];

function shownOptions({ fn, options }: Action): OptionParameter[] {
  // Splitting at plain text cannot fail.
  const isIdle = (name: string): boolean => fn === "str.split" && name === "strict" && options.literal !== false;
  return optionParameters(fn).filter(
    ({ name, keywordOnly }) =>
      name in options || (keywordOnly ? COMMON.includes(name) && !isIdle(name) : !RARE.includes(name)),
  );
}

/** Whether the function's only field fits beside its title without a label, as in "Start of period: month". */
export function isOneLiner(action: Action): boolean {
  const [only, ...more] = shownOptions(action);
  return action.operands.length === 0 && more.length === 0 && only?.kind === "text" && only.default === undefined;
}

export function Labelled({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="labelled">
      <span>{title}</span>
      {children}
    </div>
  );
}

interface ActionFieldsProps {
  action: Action;
  /** The type of the value that it acts on. */
  receiver: DataType | undefined;
  onChange: (action: Action) => void;
}

export function ActionOperand(props: ActionFieldsProps & { index: number; label: string }): ReactElement {
  const { action, receiver, onChange, index, label } = props;
  const whenEmpty = emptyMeaning(action.fn, operandParameters(action.fn)[index]);
  const types = operandTypes(action, index, receiver);
  const usual = includesType(types, INT64) ? "column or number" : "column or value";
  return (
    <OperandInput
      label={label}
      value={action.operands[index]}
      types={types}
      whenEmpty={whenEmpty}
      placeholder={whenEmpty ? "none" : usual}
      onChange={(operand) => onChange({ ...action, operands: action.operands.with(index, operand) })}
    />
  );
}

/** The fields of a function's parameters, made from its definition. */
export function ActionFields(props: ActionFieldsProps): ReactElement {
  const { action, onChange } = props;
  const { fn, options } = action;
  return (
    <>
      {operandParameters(fn)
        .slice(0, action.operands.length)
        .map(({ name }, index) => (
          <Labelled key={name} title={parameterTitle(fn, name)}>
            <ActionOperand {...props} index={index} label={parameterTitle(fn, name)} />
          </Labelled>
        ))}
      {shownOptions(action).map((parameter) => (
        <OptionField
          key={parameter.name}
          label={parameterTitle(fn, parameter.name)}
          parameter={parameter}
          value={withDefaults(fn, options)[parameter.name] ?? null}
          onChange={(value) => onChange(withOption(action, parameter.name, value))}
        />
      ))}
    </>
  );
}

interface OptionFieldProps {
  label: string;
  parameter: OptionParameter;
  value: OptionValue;
  onChange: (value: OptionValue) => void;
}

function choicesOf({ parameter, value }: OptionFieldProps): Choice<OptionValue>[] | undefined {
  const titled = (titles: Map<string, string>, values: readonly string[]): Choice<OptionValue>[] =>
    [...new Set([...values, ...(typeof value === "string" ? [value] : [])])].map((choice) => ({
      value: choice,
      label: titles.get(choice) ?? choice,
    }));
  if (parameter.kind === "dataType") {
    const titles = new Map(TYPE_CHOICES.map((choice) => [choice.value, choice.label]));
    return titled(titles, [...titles.keys()]);
  }
  if (parameter.name === "every") return titled(PERIODS, [...PERIODS.keys()]);
  const none = parameter.default === null ? [{ value: null, label: "–" }] : [];
  return parameter.choices && [...none, ...titled(VALUE_TITLES, parameter.choices)];
}

function OptionField(props: OptionFieldProps): ReactElement {
  const { label, parameter, value, onChange } = props;
  const isOptional = parameter.default === null;
  if (parameter.kind === "boolean") {
    return (
      <Checkbox checked={value === true} onChange={onChange}>
        {label}
      </Checkbox>
    );
  }
  const choices = choicesOf(props);
  return (
    <Labelled title={label}>
      {choices ? (
        <Select label={label} value={value} choices={choices} onChange={onChange} />
      ) : parameter.kind === "text" ? (
        <TextInput
          label={label}
          value={typeof value === "string" ? value : ""}
          placeholder={isOptional ? "automatic" : undefined}
          onChange={(text) => onChange(text === "" && isOptional ? null : text)}
        />
      ) : (
        <NumberInput
          label={label}
          value={typeof value === "number" ? value : null}
          decimals={parameter.kind === "float"}
          onChange={onChange}
          onClear={isOptional ? () => onChange(null) : undefined}
        />
      )}
    </Labelled>
  );
}
