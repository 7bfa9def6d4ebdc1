import type { ReactElement } from "react";
import { lit } from "../../../../plan/expr";
import { BLANK_BRANCH, type Cases } from "../model/item";
import { ANY_TYPE } from "../model/operand";
import { Labelled } from "./ActionFields";
import { AddRow, EntryButtons, entryOf } from "./Card";
import { ConditionGroup } from "./ConditionGroup";
import { OperandInput } from "./OperandInput";

export function CasesFields({ cases, onChange }: { cases: Cases; onChange: (cases: Cases) => void }): ReactElement {
  const { branches, otherwise } = cases;
  const setBranches = (changed: Cases["branches"]): void => onChange({ ...cases, branches: changed });
  return (
    <>
      {branches.map((branch, index) => (
        <div key={index} className="field" role="group" aria-label={`Case ${index + 1}`}>
          <div className="action-head">
            <span>{index === 0 ? "If" : "Or else if"}</span>
            {branches.length > 1 && <EntryButtons entry={entryOf("Case", branches, index, setBranches)} />}
          </div>
          <ConditionGroup
            isNested
            group={branch.condition}
            onChange={(condition) => setBranches(branches.with(index, { ...branch, condition }))}
          />
          <Labelled title="Then">
            <OperandInput
              label="Then"
              types={ANY_TYPE}
              placeholder={branch.value.expr ? "no value" : "column or value"}
              value={branch.value}
              whenEmpty={branch.value.expr && lit({ type: "Null" })}
              onChange={(value) => setBranches(branches.with(index, { ...branch, value }))}
            />
          </Labelled>
        </div>
      ))}
      <AddRow adders={[{ text: "Another case", add: () => setBranches([...branches, BLANK_BRANCH]) }]} />
      <Labelled title="Otherwise">
        <OperandInput
          label="Otherwise"
          types={ANY_TYPE}
          placeholder="no value"
          value={otherwise}
          onChange={(value) => onChange({ ...cases, otherwise: value })}
        />
      </Labelled>
    </>
  );
}
