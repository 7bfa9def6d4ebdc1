import type { ReactElement } from "react";
import type { FunctionName } from "../../../../plan/functions";
import { type DataType, INT64, type Schema } from "../../../../table/types";
import { Picker, type PickerItem } from "../../../controls/Picker";
import { useInputSchema } from "../form";
import { type Action, fitsType, newAction, typeAfter, typeOfChain, typeOfColumn, withColumn } from "../model/chain";
import type { Summary } from "../model/item";
import { ActionFields } from "./ActionFields";
import { actionItems, ActionList, actionTitle, functionItem } from "./Actions";
import { ColumnPicker } from "./ColumnPicker";

const COMMONEST: FunctionName[] = ["sum", "mean", "pl.len", "n_unique", "min", "max", "median"];

function resultType({ aggregate, of }: Summary, schema: Schema): DataType | undefined {
  return aggregate.fn === "pl.len" ? INT64 : typeAfter(typeOfChain(of, schema), [aggregate], schema);
}

/** A summary can calculate on each row before it, or on its result. */
export function summaryCalculations(
  summary: Summary,
  schema: Schema,
  onChange: (summary: Summary) => void,
): PickerItem[] {
  const { aggregate, of, after } = summary;
  const later = actionItems(typeAfter(resultType(summary, schema), after, schema), ["row"], (action) =>
    onChange({ ...summary, after: [...after, action] }),
  ).map((item) => ({ ...item, group: "After summarizing", gloss: "the result" }));
  if (aggregate.fn === "pl.len") return later;
  const earlier = actionItems(typeOfChain(of, schema), ["row"], (action) =>
    onChange({ ...summary, of: { ...of, actions: [...of.actions, action] } }),
  ).map((item) => ({ ...item, group: "Before summarizing", gloss: "each row" }));
  return [...earlier, ...later];
}

export function SummaryFields({
  summary,
  onChange,
}: {
  summary: Summary;
  onChange: (summary: Summary) => void;
}): ReactElement {
  const schema = useInputSchema();
  const { aggregate, of, after } = summary;
  const type = typeOfChain(of, schema);
  const countsRows = aggregate.fn === "pl.len";
  const setAggregate = (action: Action): void => onChange({ ...summary, aggregate: action });
  const rank = ({ label }: PickerItem): number => (COMMONEST.map(actionTitle).indexOf(label) + 100) % 100;
  const items = (): PickerItem[] =>
    [functionItem("pl.len", setAggregate), ...actionItems(type, ["aggregate"], setAggregate)]
      .map((item) => ({ ...item, group: undefined, isCurrent: item.label === actionTitle(aggregate.fn) }))
      .sort((a, b) => rank(a) - rank(b));
  const setColumn = (column: string): void => {
    const changed = withColumn(of, column, schema);
    const fits = fitsType(aggregate, typeOfChain(changed, schema));
    onChange(
      fits ? { ...summary, of: changed } : { ...summary, of: changed, aggregate: newAction("n_unique"), after: [] },
    );
  };
  return (
    <>
      <div className="form-row summary-row">
        <Picker label="Summary" placeholder="Sum, average, count…" items={items}>
          <span className="truncate" title={actionTitle(aggregate.fn)}>
            {actionTitle(aggregate.fn)}
          </span>
        </Picker>
        {!countsRows && <span className="muted">of</span>}
        {!countsRows && <ColumnPicker label="Column" placeholder="column…" value={of.column} onChange={setColumn} />}
      </div>
      {!countsRows && (
        <ActionList
          actions={of.actions}
          start={typeOfColumn(of.column, schema)}
          onChange={(actions) => onChange({ ...summary, of: { ...of, actions } })}
        />
      )}
      <ActionFields action={aggregate} receiver={type} onChange={setAggregate} />
      {after.length > 0 && <p className="field-hint">Then, on the result:</p>}
      <ActionList
        actions={after}
        start={resultType(summary, schema)}
        onChange={(actions) => onChange({ ...summary, after: actions })}
      />
    </>
  );
}
