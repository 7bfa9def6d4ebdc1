import type { ReactElement } from "react";
import { col } from "../../../../plan/expr";
import { FUNCTIONS } from "../../../../plan/functions";
import { PIVOT_AGGREGATES, type PivotAggregate, SUMMARIES, type Summary } from "../../../../plan/step";
import { type DataType, isNested } from "../../../../table/types";
import { binder } from "../../../controls/bind";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { NumberInput, TextInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { ActionFields, Labelled } from "../controls/ActionFields";
import { MoreOptions } from "../controls/Card";
import { ColumnsPicker } from "../controls/ColumnPicker";
import { ValuesPicker } from "../controls/ValuesPicker";
import { type FormProps, useInputSchema } from "../form";
import { typeOfColumn } from "../model/chain";
import { typesLike } from "../model/operand";
import { SubsetField } from "./RowForms";

const SUMMARY_CHOICES = [...SUMMARIES, "quantile" as const].map((value): Choice<Summary> => ({
  value,
  label: FUNCTIONS[value].title,
}));

export function SummarizeForm({ step, onChange }: FormProps<"summarize">): ReactElement {
  const { fn, options } = step;
  const bind = binder(step, onChange);
  return (
    <Field title="For every column, give its">
      <Select
        label="Summary"
        value={fn}
        choices={SUMMARY_CHOICES}
        onChange={(chosen) =>
          onChange({ ...step, fn: chosen, quantile: chosen === "quantile" ? 0.5 : null, options: {} })
        }
      />
      {fn === "quantile" && (
        <Labelled title="From 0 to 1">
          <NumberInput decimals label="Quantile" min={0} max={1} {...bind("quantile")} />
        </Labelled>
      )}
      <ActionFields
        action={{ fn, operands: [], options }}
        receiver={undefined}
        onChange={(action) => {
          const plain = Object.entries(action.options).flatMap(([name, value]): [string, string | number][] =>
            typeof value === "string" || typeof value === "number" ? [[name, value]] : [],
          );
          onChange({ ...step, options: Object.fromEntries(plain) });
        }}
      />
    </Field>
  );
}

const CELL_CHOICES: Choice<PivotAggregate | null>[] = [
  ...PIVOT_AGGREGATES.map((value) => ({ value, label: FUNCTIONS[value === "len" ? "pl.len" : value].title })),
  { value: null, label: "Stop with an error" },
];

export function PivotForm({ step, onChange }: FormProps<"pivot">): ReactElement {
  const schema = useInputSchema();
  const bind = binder(step, onChange);
  return (
    <>
      <Field title="A column for each value of">
        <ColumnsPicker
          label="Columns from"
          fits={(type) => !isNested(type)}
          value={step.on}
          onChange={(on) => onChange({ ...step, on, onColumns: null })}
        />
      </Field>
      <SubsetField title="A row for each" whole="All the others" {...bind("index")} />
      <SubsetField title="Fill the cells from" whole="All the others" {...bind("values")} />
      <Field title="Where several rows meet in a cell">
        <Select label="Summary" choices={CELL_CHOICES} {...bind("aggregate")} />
      </Field>
      <Checkbox checked={step.sortColumns} onChange={(sortColumns) => onChange({ ...step, sortColumns })}>
        Sort the new columns by name
      </Checkbox>
      <MoreOptions isSet={step.onColumns !== null || step.separator !== "_"}>
        {step.on.length === 1 && (
          <Field title="Make columns of these values only">
            <ValuesPicker
              label="Values that become columns"
              value={step.onColumns ?? []}
              types={typesLike(typeOfColumn(step.on[0], schema))}
              valuesOf={col(step.on[0])}
              onChange={(values) => onChange({ ...step, onColumns: values.length === 0 ? null : values })}
            />
          </Field>
        )}
        <Field title="Between the parts of a new name">
          <TextInput label="Separator" {...bind("separator")} />
        </Field>
      </MoreOptions>
    </>
  );
}

export function UnpivotForm({ step, onChange }: FormProps<"unpivot">): ReactElement {
  const bind = binder(step, onChange);
  return (
    <>
      <Field title="Keep on every row">
        <ColumnsPicker label="Columns to keep" {...bind("index")} />
      </Field>
      <SubsetField title="Turn into rows" whole="All the others" {...bind("on")} />
      <Field title="Name the two new columns">
        <Labelled title="Names in">
          <TextInput label="Column of names" {...bind("variableName")} />
        </Labelled>
        <Labelled title="Values in">
          <TextInput label="Column of values" {...bind("valueName")} />
        </Labelled>
      </Field>
    </>
  );
}

export function ExplodeForm({ step, onChange }: FormProps<"explode">): ReactElement {
  const schema = useInputSchema();
  const isList = (type: DataType): boolean => type.kind === "List";
  const hint =
    schema.length > 0 && !schema.some(({ type }) => isList(type))
      ? "No column holds lists. To make one from text, use “Split into a list” in a With columns step before this one."
      : step.columns.length > 1 && "In each row, these lists must be equally long.";
  const bind = binder(step, onChange);
  return (
    <>
      <Field title="A row for each item of" hint={hint}>
        <ColumnsPicker label="Columns of lists" fits={isList} {...bind("columns")} />
      </Field>
      <Checkbox checked={step.emptyAsNull} onChange={(emptyAsNull) => onChange({ ...step, emptyAsNull })}>
        Keep rows whose list has no items
      </Checkbox>
      <Checkbox checked={step.keepNulls} onChange={(keepNulls) => onChange({ ...step, keepNulls })}>
        Keep rows with no list at all
      </Checkbox>
    </>
  );
}
