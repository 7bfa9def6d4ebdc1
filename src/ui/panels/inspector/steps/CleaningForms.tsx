import { ArrowRight } from "lucide-react";
import { Fragment, type ReactElement } from "react";
import * as v from "valibot";
import { dataType, expr } from "../../../../document/expr-schema";
import type { Expr } from "../../../../plan/expr";
import { canCast, FILL_STRATEGIES } from "../../../../plan/functions/general";
import { exprLabel } from "../../../../plan/labels";
import type { StepOf } from "../../../../plan/step";
import { NULL, type TypeName, typeNamed } from "../../../../table/types";
import { binder } from "../../../controls/bind";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { NumberInput, TextInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { TYPE_CHOICES, typeTitle } from "../../../controls/type-looks";
import { AddRow, EntryButtons, entryOf, KeptNote, MoreOptions } from "../controls/Card";
import { ColumnPicker, ColumnsPicker } from "../controls/ColumnPicker";
import { FormulaField } from "../controls/FormulaField";
import { OperandInput } from "../controls/OperandInput";
import { VALUE_TITLES } from "../controls/words";
import { draftHook, type FormProps, useInputSchema } from "../form";
import { typeOfColumn } from "../model/chain";
import { type Formula, formulaOf } from "../model/formula";
import { keeping, type Keeps } from "../model/kept";
import { ANY_TYPE, NO_OPERAND, type Operand, readOperand } from "../model/operand";
import { formulaShape, operandShape } from "../model/shapes";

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

interface Renaming extends Keeps<{ from: string; to: string }> {
  from: string | null;
  to: string;
}

const BLANK_RENAME: Renaming = { from: null, to: "" };

function writeRenaming({ from, to }: Renaming): { from: string; to: string } | null {
  return from === null || to === "" ? null : { from, to };
}

const useRenameDraft = draftHook(
  v.object({
    strict: v.boolean(),
    rows: v.array(
      v.object({
        from: v.nullable(v.string()),
        to: v.string(),
        kept: v.optional(v.object({ from: v.string(), to: v.string() })),
      }),
    ),
  }),
  ({ names, strict }: StepOf<"rename">): { strict: boolean; rows: Renaming[] } => ({
    strict,
    rows: names.length === 0 ? [BLANK_RENAME] : names,
  }),
  ({ rows, strict }, step) => ({
    ...step,
    names: rows.flatMap((row) => writeRenaming(row) ?? row.kept ?? []),
    strict,
  }),
);

export function RenameForm(props: FormProps<"rename">): ReactElement {
  const [draft, setDraft] = useRenameDraft(props);
  const { rows } = draft;
  const setRows = (changed: typeof rows): void => setDraft({ ...draft, rows: changed });
  const change = (index: number, part: Partial<Renaming>): void =>
    setRows(rows.with(index, keeping(rows[index], { ...rows[index], ...part }, writeRenaming)));
  return (
    <>
      <Field title="Rename">
        {rows.map((row, index) => (
          <Fragment key={index}>
            <div className="form-row form-pair" role="group" aria-label={`Rename ${index + 1}`}>
              <ColumnPicker
                label="Column"
                placeholder="column…"
                value={row.from}
                onChange={(from) => change(index, { from })}
              />
              <ArrowRight className="muted" aria-hidden />
              <TextInput
                label="New name"
                placeholder="new name"
                value={row.to}
                onChange={(to) => change(index, { to })}
              />
              <EntryButtons entry={{ ...entryOf("Rename", rows, index, setRows), onMoveUp: undefined }} />
            </div>
            {row.kept && <KeptNote kept={`${row.kept.from} → ${row.kept.to}`} />}
          </Fragment>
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
  v.object({
    strict: v.boolean(),
    rows: v.array(v.object({ name: v.nullish(v.string()), type: v.optional(dataType) })),
  }),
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

interface Filling extends Keeps<Expr> {
  filler: Operand | Formula;
  strategy: string | null;
  limit: number | null;
}

const useFillNullDraft = draftHook(
  v.object({
    filler: v.union([formulaShape, operandShape]),
    strategy: v.nullable(v.string()),
    limit: v.nullable(v.number()),
    kept: v.optional(expr),
  }),
  ({ value, strategy, limit }: StepOf<"fillNull">): Filling => ({
    filler: value === null ? NO_OPERAND : (readOperand(value) ?? formulaOf(value)),
    strategy,
    limit,
  }),
  ({ filler, strategy, limit, kept = null }, step) => ({
    ...step,
    value: strategy === null ? (filler.expr ?? kept) : null,
    strategy,
    limit: strategy === "forward" || strategy === "backward" ? limit : null,
  }),
);

export function FillNullForm(props: FormProps<"fillNull">): ReactElement {
  const [draft, setDraft] = useFillNullDraft(props);
  const { filler, strategy } = draft;
  const setFiller = (changed: Operand | Formula): void =>
    setDraft(keeping(draft, { ...draft, filler: changed }, (some) => some.filler.expr));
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
        {strategy === null && draft.kept && <KeptNote kept={exprLabel(draft.kept)} />}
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
