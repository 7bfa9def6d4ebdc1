import { useContext } from "react";
import type { Expr, Literal } from "../../../../plan/expr";
import { toLiteral } from "../../../../plan/literal";
import { TRAITS } from "../../../../table/types";
import { InputContext } from "../form";
import { literalText } from "../model/operand";
import { valueCounts } from "../model/side-queries";
import { useAnswer } from "../use-answer";

export interface OfferedValue {
  literal: Literal;
  text: string;
  count: number;
}

const MOST_VALUES = 200;

/**
 * The commonest values that an expression has in the form's input; undefined while they are counted. Where there are
 * too many to list, `typed` searches all of them.
 */
export function useValues(expr: Expr | null, typed: string): OfferedValue[] | undefined {
  const { input } = useContext(InputContext);
  const common = useAnswer((query) => (expr && input ? valueCounts(query, input, expr) : null), MOST_VALUES);
  const searches = typed !== "" && common?.schema[0].type?.kind === "String" && common.rowCount > MOST_VALUES;
  const found = useAnswer(
    (query) => (searches && expr && input ? valueCounts(query, input, expr, typed) : null),
    MOST_VALUES,
  );
  const answer = found ?? common;
  if (!answer) return answer === null ? [] : undefined;
  // Numbers and dates are easier to find in their own order, once all of them are listed.
  const isOrdered =
    ["number", "boolean"].includes(TRAITS[answer.schema[0].type.kind].layout) && answer.rowCount <= MOST_VALUES;
  const rows = isOrdered ? answer.rows.toSorted(([a], [b]) => Number(a) - Number(b)) : answer.rows;
  return rows.map(([value, count]) => {
    const literal = toLiteral(value, answer.schema[0].type);
    return { literal, text: literalText(literal), count: Number(count) };
  });
}
