import type { ReactElement } from "react";
import * as v from "valibot";
import type { StepOf } from "../../../../plan/step";
import { Button } from "../../../controls/Button";
import { Field } from "../../../controls/Field";
import { usePage } from "../../../state/page";
import { AddRow, entryOf } from "../controls/Card";
import { ItemCard } from "../controls/ItemCard";
import { draftHook, type FormProps } from "../form";
import { BLANK_CHAIN } from "../model/chain";
import { freshFormula } from "../model/formula";
import { BLANK_SUMMARY, filledIn, type Item, readItem, writeItems } from "../model/item";
import { itemShape } from "../model/shapes";

const BLANK_KEY: Item = { name: "", body: BLANK_CHAIN };

const useGroupByDraft = draftHook(
  v.object({ keys: v.array(itemShape), summaries: v.array(itemShape) }),
  (step: StepOf<"groupBy">) => ({
    keys: step.keys.length === 0 ? [BLANK_KEY] : step.keys.map((key) => readItem(key, "key")),
    summaries: step.aggregates.map((aggregate) => readItem(aggregate, "summary")),
  }),
  (draft, step) => {
    const all = writeItems([...draft.keys, ...draft.summaries]);
    const count = draft.keys.length;
    return { ...step, keys: filledIn(all.slice(0, count)), aggregates: filledIn(all.slice(count)) };
  },
);

export function GroupByForm(props: FormProps<"groupBy">): ReactElement {
  const { workspace } = usePage();
  const [{ keys, summaries }, setDraft] = useGroupByDraft(props);
  const written = writeItems([...keys, ...summaries]);
  const setKeys = (changed: Item[]): void => setDraft({ keys: changed, summaries });
  const setSummaries = (changed: Item[]): void => setDraft({ keys, summaries: changed });
  const { node, step } = props;
  // Polars has no group without a key: summaries of the whole table are a select.
  const withoutKey = step.keys.length === 0 && step.aggregates.length > 0 && (
    <Button size="small" onClick={() => workspace.updateStep(node.id, { kind: "select", exprs: step.aggregates })}>
      No key: summarize all rows
    </Button>
  );
  return (
    <>
      <Field title="One row for each" hint={withoutKey}>
        {keys.map((key, index) => (
          <ItemCard
            key={index}
            item={key}
            role="key"
            ownName={written[index].name}
            entry={entryOf("Key", keys, index, setKeys)}
            onChange={(changed) => setKeys(keys.with(index, changed))}
          />
        ))}
        <AddRow adders={[{ text: "Key", add: () => setKeys([...keys, BLANK_KEY]) }]} />
      </Field>
      <Field title="With these summaries">
        {summaries.map((summary, index) => (
          <ItemCard
            key={index}
            item={summary}
            role="summary"
            ownName={written[keys.length + index].name}
            entry={entryOf("Summary", summaries, index, setSummaries)}
            onChange={(changed) => setSummaries(summaries.with(index, changed))}
          />
        ))}
        <AddRow
          adders={[
            { text: "Summary", add: () => setSummaries([...summaries, { name: "", body: BLANK_SUMMARY }]) },
            { text: "Formula", add: () => setSummaries([...summaries, { name: "", body: freshFormula() }]) },
          ]}
        />
      </Field>
    </>
  );
}
