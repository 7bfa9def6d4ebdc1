import type { ReactElement, ReactNode } from "react";
import * as v from "valibot";
import { STEP_SCHEMAS } from "../../../../document/step-schema";
import type { Expr } from "../../../../plan/expr";
import type { StepOf } from "../../../../plan/step";
import { type DataType, NULL } from "../../../../table/types";
import { binder } from "../../../controls/bind";
import { Checkbox } from "../../../controls/Checkbox";
import { Field } from "../../../controls/Field";
import { NumberInput } from "../../../controls/Input";
import { Segmented } from "../../../controls/Segmented";
import { lookOf } from "../../../controls/type-looks";
import { AddRow, entryOf } from "../controls/Card";
import { ItemCard } from "../controls/ItemCard";
import { draftHook, type FormProps, useInputSchema } from "../form";
import { BLANK_CHAIN, typeOfChain } from "../model/chain";
import { type Item, readBody, writeBody } from "../model/item";
import { itemShape } from "../model/shapes";

// Sort and Top rows: both are a list of keys, each with settings of its own.

type Key<Settings> = { item: Item; settings: Settings };

const BLANK_KEY: Item = { name: "", body: BLANK_CHAIN };

function readKeys<Settings>(keys: (Settings & { expr: Expr })[], blank: Settings): Key<Settings>[] {
  if (keys.length === 0) return [{ item: BLANK_KEY, settings: blank }];
  return keys.map((key) => ({ item: { name: "", body: readBody(key.expr, "key") }, settings: key }));
}

function writeKeys<Settings>(keys: Key<Settings>[]): (Settings & { expr: Expr })[] {
  return keys.flatMap(({ item, settings }) => {
    const expr = writeBody(item.body) ?? item.kept;
    return expr ? [{ ...settings, expr }] : [];
  });
}

interface KeyListProps<Settings> {
  title: string;
  keys: Key<Settings>[];
  blank: Settings;
  onChange: (keys: Key<Settings>[]) => void;
  children: (settings: Settings, change: (settings: Settings) => void, type: DataType | undefined) => ReactNode;
}

function KeyList<Settings>({ title, keys, blank, onChange, children }: KeyListProps<Settings>): ReactElement {
  const schema = useInputSchema();
  return (
    <Field title={title} hint={keys.length > 1 && "Each key settles the ties of the one above."}>
      {keys.map(({ item, settings }, index) => (
        <ItemCard
          key={index}
          item={item}
          role="key"
          entry={entryOf("Key", keys, index, onChange)}
          onChange={(changed) => onChange(keys.with(index, { item: changed, settings }))}
        >
          {children(
            settings,
            (changed) => onChange(keys.with(index, { item, settings: changed })),
            item.body.kind === "chain" ? typeOfChain(item.body, schema) : undefined,
          )}
        </ItemCard>
      ))}
      <AddRow adders={[{ text: "Key", add: () => onChange([...keys, { item: BLANK_KEY, settings: blank }]) }]} />
    </Field>
  );
}

const ASCENDING = { descending: false, nullsLast: false };

const useSortDraft = draftHook(
  v.array(v.object({ item: itemShape, settings: v.object({ descending: v.boolean(), nullsLast: v.boolean() }) })),
  (step: StepOf<"sort">) => readKeys(step.keys, ASCENDING),
  (draft, step) => ({ ...step, keys: writeKeys(draft) }),
);

export function SortForm(props: FormProps<"sort">): ReactElement {
  const [keys, setKeys] = useSortDraft(props);
  return (
    <KeyList title="Sort by" keys={keys} blank={ASCENDING} onChange={setKeys}>
      {(settings, change, type) => (
        <>
          <Segmented
            label="Direction"
            value={settings.descending}
            choices={lookOf(type ?? NULL).directions.map((label, index) => ({
              label,
              value: index === 1,
            }))}
            onChange={(descending) => change({ ...settings, descending })}
          />
          <Checkbox checked={settings.nullsLast} onChange={(nullsLast) => change({ ...settings, nullsLast })}>
            Empty values last
          </Checkbox>
        </>
      )}
    </KeyList>
  );
}

const FORWARD = { reverse: false };

const useTopKDraft = draftHook(
  v.object({
    ...STEP_SCHEMAS.topK.entries,
    keys: v.array(v.object({ item: itemShape, settings: v.object({ reverse: v.boolean() }) })),
  }),
  (step: StepOf<"topK">) => ({ ...step, keys: readKeys(step.keys, FORWARD) }),
  (changed) => ({ ...changed, keys: writeKeys(changed.keys) }),
);

export function TopKForm(props: FormProps<"topK">): ReactElement {
  const [draft, setDraft] = useTopKDraft(props);
  const bind = binder(draft, setDraft);
  return (
    <>
      <KeyList title="Rank rows by" keys={draft.keys} blank={FORWARD} onChange={(keys) => setDraft({ ...draft, keys })}>
        {({ reverse }, change) =>
          (reverse || draft.keys.length > 1) && (
            <Checkbox checked={reverse} onChange={(checked) => change({ reverse: checked })}>
              The other way round
            </Checkbox>
          )
        }
      </KeyList>
      <Field title="Keep">
        <div className="form-row">
          <NumberInput label="Rows" min={0} {...bind("count")} />
          <Segmented<typeof draft.end>
            label="End"
            choices={[
              { value: "top", label: "Largest" },
              { value: "bottom", label: "Smallest" },
            ]}
            {...bind("end")}
          />
        </div>
      </Field>
    </>
  );
}
