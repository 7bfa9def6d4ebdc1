import { escapeUnseen } from "../write/literals";
import { WHOLE_ENDING } from "./scan/values";
import { wrap } from "./wrap";
import type { WrittenQuery } from "./writer";

/** Comments that explain odd-looking SQL. Each is added if the statement contains the text paired with it. */
const REMARKS = [
  [" AS _row", "The _row columns keep Floe's order of rows."],
  [WHOLE_ENDING, `The ending ${WHOLE_ENDING} makes CAST fail at a fraction, which it would otherwise round.`],
];

export function duckdbScript({ statement, order }: WrittenQuery, notes: string[]): string {
  const remarks = REMARKS.flatMap(([sign, remark]) => (statement.includes(sign) ? [remark] : []));
  const comments = ["A Floe query for DuckDB 2.", ...remarks, ...notes].map((note) => `-- ${escapeUnseen(note)}`);
  return `${[...comments, statement, wrap(order)].filter(Boolean).join("\n")};\n`;
}
