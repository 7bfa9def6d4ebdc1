import type { ReactElement, ReactNode } from "react";
import { exprLabel } from "../../../../plan/labels";
import type { Schema } from "../../../../table/types";
import { TextInput } from "../../../controls/Input";
import type { PickerItem } from "../../../controls/Picker";
import { useInputSchema } from "../form";
import { type Action, BLANK_CHAIN, newAction, typeOfChain } from "../model/chain";
import { freshFormula } from "../model/formula";
import { BLANK_SUMMARY, type Body, type Item, readBody, type Role, unusedName, writeBody } from "../model/item";
import { keeping } from "../model/kept";
import { Labelled } from "./ActionFields";
import { actionItems, CalculateButton } from "./Actions";
import { Card, type Entry } from "./Card";
import { CasesFields } from "./CasesFields";
import { ChainFields } from "./ChainFields";
import { FormulaField } from "./FormulaField";
import { summaryCalculations, SummaryFields } from "./SummaryFields";
import { PERIODS } from "./words";

interface ItemCardProps {
  item: Item;
  role: Role;
  entry: Entry;
  onChange: (item: Item) => void;
  /** The default name. Without one, the item cannot be named. */
  ownName?: string | null;
  /** Under the name. */
  children?: ReactNode;
}

const DATE_PARTS: { name: string; action: Action }[] = [
  { name: "month", action: newAction("dt.truncate", { every: "1mo" }) },
  { name: "quarter", action: newAction("dt.truncate", { every: "1q" }) },
  { name: "year", action: newAction("dt.year") },
  { name: "week", action: newAction("dt.truncate", { every: "1w" }) },
  { name: "weekday", action: newAction("dt.weekday") },
];

/** Shortcuts such as the month of a date, which are listed among the columns. */
function datePartItems(schema: Schema, item: Item, onChange: (item: Item) => void): PickerItem[] {
  const names = schema.map(({ name }) => name);
  const isOwnName = item.name !== "" && !DATE_PARTS.some(({ name }) => item.name === unusedName(name, names));
  return schema
    .filter(({ type }) => type.kind === "Date" || type.kind === "Datetime")
    .flatMap(({ name: column }) =>
      DATE_PARTS.map(({ name, action }) => ({
        label: `${name} of ${column}`,
        group: "Parts of dates",
        onPick: () =>
          onChange({
            name: isOwnName ? item.name : unusedName(name, names),
            body: { kind: "chain", column, actions: [action] },
          }),
      })),
    );
}

function datePartOf(body: Body): string | undefined {
  const only = body.kind === "chain" && body.actions.length === 1 ? body.actions[0] : undefined;
  return typeof only?.options.every === "string" ? PERIODS.get(only.options.every) : undefined;
}

function isStarted(body: Body): boolean {
  if (body.kind === "summary") return body.of.column !== null;
  if (body.kind === "formula") return Boolean(body.text);
  return body.kind === "cases" || body.column !== null;
}

function canCalculate(body: Body): boolean {
  if (body.kind === "summary") return body.aggregate.fn === "pl.len" || body.of.column !== null;
  return body.kind === "chain" && body.column !== null;
}

/** One column, key or summary of a step, in whichever form shows it. */
export function ItemCard({ item, role, entry, onChange: setItem, ownName, children }: ItemCardProps): ReactElement {
  const onChange = (changed: Item): void => setItem(keeping(item, changed, (some) => writeBody(some.body)));
  const schema = useInputSchema();
  const { name, body } = item;
  const setBody = (changed: Body): void => {
    // An automatic name such as month is dropped when the key changes, say to a year.
    const renamed = name === datePartOf(body) ? datePartOf(changed) : undefined;
    onChange({ name: renamed ?? name, body: changed });
  };
  const expr = writeBody(body);
  const blank = role === "summary" ? BLANK_SUMMARY : BLANK_CHAIN;
  const simple = body.kind !== "formula" ? null : expr ? readBody(expr, role) : body.text ? body : blank;
  const isPlain = body.kind === "chain" && body.actions.length === 0;
  const calculations = (): PickerItem[] =>
    body.kind === "summary"
      ? summaryCalculations(body, schema, setBody)
      : body.kind === "chain"
        ? actionItems(typeOfChain(body, schema), role === "key" ? ["row"] : ["row", "window", "aggregate"], (action) =>
            setBody({ ...body, actions: [...body.actions, action] }),
          )
        : [];
  const nameInput = (
    <TextInput
      label="Name"
      value={name}
      placeholder={ownName ?? "name"}
      onChange={(typed) => onChange({ ...item, name: typed })}
    />
  );
  return (
    <Card
      entry={entry}
      isUnused={expr === null && isStarted(body)}
      kept={item.kept && exprLabel(item.kept)}
      tools={
        <>
          {canCalculate(body) && <CalculateButton items={calculations} />}
          {role !== "column" && ownName !== undefined && (name !== "" || !isPlain) && (
            <div className="hstack hint foot-name">as {nameInput}</div>
          )}
        </>
      }
      onFormula={body.kind === "formula" ? undefined : () => setBody(freshFormula(expr))}
      onSimple={simple && simple.kind !== "formula" ? () => setBody(simple) : undefined}
    >
      {body.kind === "chain" && (
        <ChainFields chain={body} extras={datePartItems(schema, item, onChange)} onChange={setBody} />
      )}
      {body.kind === "summary" && <SummaryFields summary={body} onChange={setBody} />}
      {body.kind === "cases" && <CasesFields cases={body} onChange={setBody} />}
      {body.kind === "formula" && <FormulaField formula={body} onChange={setBody} />}
      {role === "column" && <Labelled title="Name">{nameInput}</Labelled>}
      {children}
    </Card>
  );
}
