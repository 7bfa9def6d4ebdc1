import { type ReactElement, useState } from "react";
import * as v from "valibot";
import type { Expr } from "../../../../plan/expr";
import type { StepOf } from "../../../../plan/step";
import type { Schema } from "../../../../table/types";
import { Button } from "../../../controls/Button";
import { Field } from "../../../controls/Field";
import { plural } from "../../../controls/format";
import { Name } from "../../../controls/Name";
import { TypeBadge } from "../../../controls/TypeBadge";
import { AddRow, EntryButtons, entryOf } from "../controls/Card";
import { ColumnsPicker } from "../controls/ColumnPicker";
import { ItemCard } from "../controls/ItemCard";
import { draftHook, type FormProps, useInputSchema } from "../form";
import { BLANK_CHAIN, typeOfColumn } from "../model/chain";
import { freshFormula } from "../model/formula";
import { BLANK_CASES, type Body, filledIn, type Item, readItem, unusedName, writeItems } from "../model/item";
import { itemShape } from "../model/shapes";

// Select and With columns: both are a list of expressions.

function newColumn(body: Body, items: Item[], schema: Schema): Item {
  const taken = [...items, ...schema].map(({ name }) => name);
  return { name: unusedName("new_column", taken), body };
}

function NewColumnRow({ onAdd }: { onAdd: (body: Body) => void }): ReactElement {
  return (
    <AddRow
      adders={[
        { text: "Calculation", add: () => onAdd(BLANK_CHAIN) },
        { text: "If, then", add: () => onAdd(BLANK_CASES) },
        { text: "Formula", add: () => onAdd(freshFormula()) },
      ]}
    />
  );
}

const useWithColumnsDraft = draftHook(
  v.array(itemShape),
  ({ exprs }: StepOf<"withColumns">, schema) =>
    exprs.length === 0 ? [newColumn(BLANK_CHAIN, [], schema)] : exprs.map((expr) => readItem(expr, "column")),
  (draft, step) => ({ ...step, exprs: filledIn(writeItems(draft)) }),
);

export function WithColumnsForm(props: FormProps<"withColumns">): ReactElement {
  const schema = useInputSchema();
  const [items, setItems] = useWithColumnsDraft(props);
  const written = writeItems(items);
  // An untouched card is replaced by the kind that the user asks for.
  const started = items.filter(({ body, kept }) => kept !== undefined || body.kind !== "chain" || body.column !== null);
  return (
    <Field title="New columns" hint={items.length > 1 && "To build on one of these, add another step after this one."}>
      {items.map((item, index) => (
        <ItemCard
          key={index}
          item={item}
          role="column"
          ownName={written[index].name}
          entry={entryOf("New column", items, index, setItems)}
          onChange={(changed) => setItems(items.with(index, changed))}
        >
          {typeOfColumn(written[index].name, schema) && (
            <p className="field-hint">Replaces the column {written[index].name}.</p>
          )}
        </ItemCard>
      ))}
      <NewColumnRow onAdd={(body) => setItems([...started, newColumn(body, started, schema)])} />
    </Field>
  );
}

const LISTED_AT_FIRST = 100;

/** A column as it is, or one worked out. */
type Selected = string | Item;

function readSelected(expr: Expr): Selected[] {
  if (expr.kind === "columns") return expr.names;
  return [expr.kind === "column" ? expr.name : readItem(expr, "column")];
}

function asItem(selected: Selected): Item {
  return typeof selected === "string" ? { name: "", body: { ...BLANK_CHAIN, column: selected } } : selected;
}

const useSelectDraft = draftHook(
  v.array(v.union([v.string(), itemShape])),
  ({ exprs }: StepOf<"select">) => exprs.flatMap(readSelected),
  (draft, step) => ({ ...step, exprs: filledIn(writeItems(draft.map(asItem))) }),
);

export function SelectForm(props: FormProps<"select">): ReactElement {
  const schema = useInputSchema();
  const [list, setList] = useSelectDraft(props);
  const [listed, setListed] = useState(LISTED_AT_FIRST);
  const plain = list.filter((selected) => typeof selected === "string");
  const written = writeItems(list.map(asItem));
  const setPlain = (names: string[]): void =>
    setList([
      ...list.filter((selected) => typeof selected !== "string" || names.includes(selected)),
      ...names.filter((name) => !plain.includes(name)),
    ]);
  return (
    <Field title="Keep these columns, in this order">
      <ColumnsPicker unlisted label="Columns to keep" value={plain} onChange={setPlain} />
      {list.length > listed && (
        <Button size="small" onClick={() => setListed(listed * 2)}>
          Showing {listed} of {plural(list.length, "column")}. Show more
        </Button>
      )}
      {list.map((selected, index) => {
        if (index >= listed && typeof selected === "string") return null;
        const entry = entryOf("Column", list, index, setList);
        if (typeof selected !== "string") {
          return (
            <ItemCard
              key={index}
              item={selected}
              role="column"
              ownName={written[index].name}
              entry={entry}
              onChange={(changed) => setList(list.with(index, changed))}
            />
          );
        }
        const type = typeOfColumn(selected, schema);
        return (
          // Keyed by name, so that the focus follows a column as it moves up.
          <div key={`${list.indexOf(selected) === index || index} ${selected}`} className="hstack kept-column">
            <Name text={selected} />
            {type ? <TypeBadge type={type} /> : schema.length > 0 && <span className="missing-mark">missing</span>}
            <div>
              <EntryButtons entry={{ ...entry, label: selected }} />
            </div>
          </div>
        );
      })}
      <NewColumnRow onAdd={(body) => setList([...list, newColumn(body, list.map(asItem), schema)])} />
    </Field>
  );
}
