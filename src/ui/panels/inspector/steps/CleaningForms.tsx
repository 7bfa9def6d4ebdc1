import { ArrowRight } from "lucide-react";
import type { ReactElement } from "react";
import { canCast, FILL_STRATEGIES } from "../../../../plan/functions/general";
import type { StepOf } from "../../../../plan/step";
import { NULL, type TypeName, typeNamed } from "../../../../table/types";
import { binder } from "../../../controls/bind";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { NumberInput, TextInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { TYPE_CHOICES, typeTitle } from "../../../controls/type-looks";
import { AddRow, EntryButtons, entryOf, MoreOptions } from "../controls/Card";
import { ColumnPicker, ColumnsPicker } from "../controls/ColumnPicker";
import { FormulaField } from "../controls/FormulaField";
import { OperandInput } from "../controls/OperandInput";
import { VALUE_TITLES } from "../controls/words";
import { draftHook, type FormProps, useInputSchema } from "../form";
import { typeOfColumn } from "../model/chain";
import { type Formula, formulaOf } from "../model/formula";
import { ANY_TYPE, NO_OPERAND, type Operand, readOperand } from "../model/operand";

// Steps that tidy columns: drop, rename, cast, fill and number.

function Leniency({ strict, onChange }: { strict: boolean; onChange: (strict: boolean) => void }): ReactElement {
  return (
    <MoreOptions isSet={!strict}>
      <Checkbox checked={!strict} onChange={(lenient) => onChange(!lenient)}>
        Pass over columns that are not there
      </Checkbox>
    </MoreOptions>
  );
}

export function DropForm({ step, onChange }: FormProps<"drop">): ReactElement {
  const bind = binder(step, onChange);
  return (
    <>
      <Field title="Remove these columns">
        <ColumnsPicker label="Columns to remove" {...bind("columns")} />
      </Field>
      <Leniency strict={step.strict} onChange={(strict) => onChange({ ...step, strict })} />
    </>
  );
}

const BLANK_RENAME: { from: string | null; to: string } = { from: null, to: "" };

const useRenameDraft = draftHook(
  ({ names, strict }: StepOf<"rename">): { strict: boolean; rows: (typeof BLANK_RENAME)[] } => ({
    strict,
    rows: names.length === 0 ? [BLANK_RENAME] : names,
  }),
  ({ rows, strict }, step) => ({
    ...step,
    names: rows.flatMap(({ from, to }) => (from === null || to === "" ? [] : [{ from, to }])),
    strict,
  }),
);

export function RenameForm(props: FormProps<"rename">): ReactElement {
  const [draft, setDraft] = useRenameDraft(props);
  const { rows } = draft;
  const setRows = (changed: typeof rows): void => setDraft({ ...draft, rows: changed });
  return (
    <>
      <Field title="Rename">
        {rows.map((row, index) => (
          <div key={index} className="form-row form-pair" role="group" aria-label={`Rename ${index + 1}`}>
            <ColumnPicker
              label="Column"
              placeholder="column…"
              value={row.from}
              onChange={(from) => setRows(rows.with(index, { ...row, from }))}
            />
            <ArrowRight className="muted" aria-hidden />
            <TextInput
              label="New name"
              placeholder="new name"
              value={row.to}
              onChange={(to) => setRows(rows.with(index, { ...row, to }))}
            />
            <EntryButtons entry={{ ...entryOf("Rename", rows, index, setRows), onMoveUp: undefined }} />
          </div>
        ))}
        <AddRow adders={[{ text: "Column", add: () => setRows([...rows, BLANK_RENAME]) }]} />
      </Field>
      <Leniency strict={draft.strict} onChange={(strict) => setDraft({ ...draft, strict })} />
    </>
  );
}

/** A null name means every column. An undefined part has not been chosen yet. */
const BLANK_CAST: { name?: string | null; type?: TypeName } = {};

const useCastDraft = draftHook(
  ({ columns, strict }: StepOf<"cast">): { strict: boolean; rows: (typeof BLANK_CAST)[] } => ({
    strict,
    rows: columns.length === 0 ? [BLANK_CAST] : columns,
  }),
  ({ rows, strict }, step) => ({
    ...step,
    columns: rows.flatMap(({ name, type }) => (name === undefined || type === undefined ? [] : [{ name, type }])),
    strict,
  }),
);

export function CastForm(props: FormProps<"cast">): ReactElement {
  const schema = useInputSchema();
  const [draft, setDraft] = useCastDraft(props);
  const { rows } = draft;
  const setRows = (changed: typeof rows): void => setDraft({ ...draft, rows: changed });
  const choicesFor = ({ name, type }: typeof BLANK_CAST): Choice<TypeName | undefined>[] => {
    const from = typeOfColumn(name ?? null, schema) ?? NULL;
    const types = TYPE_CHOICES.map(({ value }) => value).filter((to) => canCast(from, typeNamed(to)));
    return [...new Set([...types, ...(type ? [type] : [])])].map((value) => ({
      value,
      label: typeTitle(typeNamed(value)),
    }));
  };
  return (
    <>
      <Field title="Change the type of">
        {rows.map((row, index) => (
          <div key={index} className="form-row form-pair" role="group" aria-label={`Change ${index + 1}`}>
            <ColumnPicker
              label="Column"
              placeholder={row.name === null ? "Every column" : "column…"}
              value={row.name ?? null}
              extras={[{ label: "Every column", onPick: () => setRows(rows.with(index, { ...row, name: null })) }]}
              onChange={(name) => setRows(rows.with(index, { ...row, name }))}
            />
            <Select
              label="New type"
              placeholder="to…"
              value={row.type}
              choices={choicesFor(row)}
              onChange={(type) => setRows(rows.with(index, { ...row, type }))}
            />
            <EntryButtons entry={{ ...entryOf("Change", rows, index, setRows), onMoveUp: undefined }} />
          </div>
        ))}
        <AddRow adders={[{ text: "Column", add: () => setRows([...rows, BLANK_CAST]) }]} />
      </Field>
      <Checkbox checked={!draft.strict} onChange={(lenient) => setDraft({ ...draft, strict: !lenient })}>
        Leave values that do not fit empty
      </Checkbox>
    </>
  );
}

const FILLERS: Choice<string | null>[] = [
  { value: null, label: "a value" },
  ...FILL_STRATEGIES.map((value) => ({ value, label: VALUE_TITLES.get(value) ?? value })),
];

const useFillNullDraft = draftHook(
  ({
    value,
    strategy,
    limit,
  }: StepOf<"fillNull">): { filler: Operand | Formula; strategy: string | null; limit: number | null } => ({
    filler: value === null ? NO_OPERAND : (readOperand(value) ?? formulaOf(value)),
    strategy,
    limit,
  }),
  ({ filler, strategy, limit }, step) => ({
    ...step,
    value: strategy === null ? filler.expr : null,
    strategy,
    limit: strategy === "forward" || strategy === "backward" ? limit : null,
  }),
);

export function FillNullForm(props: FormProps<"fillNull">): ReactElement {
  const [draft, setDraft] = useFillNullDraft(props);
  const { filler, strategy } = draft;
  const setFiller = (changed: Operand | Formula): void => setDraft({ ...draft, filler: changed });
  const bind = binder(draft, setDraft);
  return (
    <>
      <Field title="Fill gaps with" hint="To fill one column alone, use With columns and its “Fill empty values”.">
        <Select label="Fill with" choices={FILLERS} {...bind("strategy")} />
        {strategy === null &&
          ("kind" in filler ? (
            <FormulaField formula={filler} onChange={setFiller} />
          ) : (
            <OperandInput
              label="Value"
              placeholder="such as 0 or unknown"
              types={ANY_TYPE}
              value={filler}
              onChange={setFiller}
            />
          ))}
      </Field>
      {(strategy === "forward" || strategy === "backward") && (
        <Field title="For at most this many rows in a run">
          <NumberInput
            label="Most rows"
            placeholder="no limit"
            min={0}
            {...bind("limit")}
            onClear={() => setDraft({ ...draft, limit: null })}
          />
        </Field>
      )}
    </>
  );
}

export function RowIndexForm({ step, onChange }: FormProps<"rowIndex">): ReactElement {
  const bind = binder(step, onChange);
  return (
    <>
      <Field title="Name of the new column">
        <TextInput label="Name" {...bind("name")} />
      </Field>
      <Field title="Start at">
        <NumberInput label="Start at" min={0} {...bind("offset")} />
      </Field>
    </>
  );
}
