import { Equal } from "lucide-react";
import type { ReactElement } from "react";
import * as v from "valibot";
import { STEP_SCHEMAS } from "../../../../document/step-schema";
import { exprLabel } from "../../../../plan/labels";
import type { NodeId } from "../../../../plan/query";
import type { JoinStep } from "../../../../plan/step";
import type { PickerItem } from "../../../controls/Picker";
import { useSchema } from "../../../state/hooks";
import { actionItems, CalculateButton } from "../controls/Actions";
import { Card, type Entry } from "../controls/Card";
import { ChainFields } from "../controls/ChainFields";
import { FormulaField } from "../controls/FormulaField";
import { InputContext, useInputSchema } from "../form";
import { BLANK_CHAIN, type Chain, readChain, typeOfChain } from "../model/chain";
import { type Formula, formulaOf } from "../model/formula";
import { writeBody } from "../model/item";
import { keeping, type Keeps } from "../model/kept";
import { chainShape, formulaShape } from "../model/shapes";

type Side = Chain | Formula;
type JoinKey = JoinStep["keys"][number];
export type Pair = Record<"left" | "right", Side> & Keeps<JoinKey>;

const sideShape = v.union([chainShape, formulaShape]);
export const pairShape = v.object({
  left: sideShape,
  right: sideShape,
  kept: v.optional(STEP_SCHEMAS.join.entries.keys.item),
});

export const BLANK_PAIR: Pair = { left: BLANK_CHAIN, right: BLANK_CHAIN };
const SIDES = ["left", "right"] as const;
const TABLES = { left: "first table", right: "second table" };
const SHORT_NAME = 10;

export function readPairs({ keys }: JoinStep): Pair[] {
  if (keys.length === 0) return [BLANK_PAIR];
  return keys.map(({ left, right }) => ({
    left: readChain(left) ?? formulaOf(left),
    right: readChain(right) ?? formulaOf(right),
  }));
}

export function writePair(pair: Pair): JoinKey | null {
  const [left, right] = [writeBody(pair.left), writeBody(pair.right)];
  return left && right && { left, right };
}

function fitsHalfWidth(side: Side): boolean {
  return side.kind === "chain" && side.actions.length === 0 && (side.column ?? "").length <= SHORT_NAME;
}

interface KeyCardProps {
  pair: Pair;
  second: NodeId;
  entry: Entry;
  onChange: (pair: Pair) => void;
}

export function KeyCard({ pair, second, entry, onChange: setPair }: KeyCardProps): ReactElement {
  const onChange = (changed: Pair): void => setPair(keeping(pair, changed, writePair));
  const schemas = { left: useInputSchema(), right: useSchema(second) };
  const canCalculate = [pair.left, pair.right].some((side) => side.kind === "chain" && side.column !== null);
  const calculations = (): PickerItem[] =>
    SIDES.flatMap((name) => {
      const side = pair[name];
      if (side.kind !== "chain" || side.column === null) return [];
      return actionItems(typeOfChain(side, schemas[name]), ["row"], (action) =>
        onChange({ ...pair, [name]: { ...side, actions: [...side.actions, action] } }),
      ).map((item) => ({ ...item, group: `In the ${TABLES[name]}`, gloss: TABLES[name] }));
    });
  const toFormulas = (): void => {
    const [left, right] = SIDES.map((name) =>
      pair[name].kind === "formula" ? pair[name] : formulaOf(writeBody(pair[name])),
    );
    onChange({ left, right });
  };
  const [left, right] = SIDES.map((name) => {
    const expr = writeBody(pair[name]);
    return expr ? readChain(expr) : BLANK_CHAIN;
  });
  const areFormulas = SIDES.every((name) => pair[name].kind === "formula");
  return (
    <Card
      entry={entry}
      isUnused={(canCalculate || areFormulas) && writePair(pair) === null}
      kept={pair.kept && `${exprLabel(pair.kept.left)} = ${exprLabel(pair.kept.right)}`}
      tools={canCalculate && <CalculateButton items={calculations} />}
      onFormula={areFormulas ? undefined : toFormulas}
      onSimple={areFormulas && left && right ? () => onChange({ left, right }) : undefined}
    >
      <div className="key-pair" data-stacked={!SIDES.every((name) => fitsHalfWidth(pair[name]))}>
        <SideFields table={TABLES.left} side={pair.left} onChange={(side) => onChange({ ...pair, left: side })} />
        <Equal className="muted" aria-hidden />
        <InputContext value={{ input: second, schema: schemas.right }}>
          <SideFields table={TABLES.right} side={pair.right} onChange={(side) => onChange({ ...pair, right: side })} />
        </InputContext>
      </div>
    </Card>
  );
}

function SideFields({
  table,
  side,
  onChange,
}: {
  table: string;
  side: Side;
  onChange: (side: Side) => void;
}): ReactElement {
  return (
    <div className="field">
      {side.kind === "formula" ? (
        <FormulaField formula={side} onChange={onChange} />
      ) : (
        <ChainFields label={`Column of the ${table}`} placeholder={`${table}…`} chain={side} onChange={onChange} />
      )}
    </div>
  );
}
