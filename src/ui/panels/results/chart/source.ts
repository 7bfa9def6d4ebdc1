import { upstreamOf } from "../../../../document/graph";
import { isDateLike, supertype } from "../../../../plan/functions/signatures";
import { mergeTypes } from "../../../../plan/literal";
import type { NodeId, Query } from "../../../../plan/query";
import type { Step } from "../../../../plan/step";
import { STEPS } from "../../../../plan/steps";
import type { Answer, ResultTable } from "../../../../runtime/protocol";
import { type DataType, isNested, isNumeric, NULL, type Schema, STRING } from "../../../../table/types";
import { rowsQuery, withSteps } from "../profile/profile";

export type Ask = (query: Query, maxRows: number) => Promise<Answer[]>;

/** A node's result, as a run has shown it. */
export interface ChartSource {
  query: Query;
  target: NodeId;
  perFile: boolean;
  tables: Pick<ResultTable, "name" | "schema" | "rowCount" | "nullCounts" | "problem" | "units">[];
}

/** The unit of a column's numbers, if every table that has the column agrees on one. */
export function unitOf({ tables }: ChartSource, column: string): string | undefined {
  const units = tables.flatMap(({ schema, units: own }) =>
    schema.flatMap(({ name }, at) => (name === column ? [own?.[at]] : [])),
  );
  return units.every((unit) => unit === units[0]) ? units[0] : undefined;
}

/** Every column that any of the tables has, in a type that holds it for all. */
export function columnsOf(tables: ChartSource["tables"]): Schema {
  const types = new Map<string, DataType>();
  for (const { schema } of tables) {
    for (const { name, type } of schema) {
      const before = types.get(name) ?? NULL;
      const isAlike = [before, type].every(isNumeric) || [before, type].every(isDateLike);
      // Lists win over text, as a column that holds them in any file cannot be drawn.
      const mixed = [before, type].find(isNested) ?? STRING;
      types.set(name, mergeTypes(before, type) ?? (isAlike ? supertype(before, type) : undefined) ?? mixed);
    }
  }
  return [...types].map(([name, type]) => ({ name, type }));
}

/** The columns that every table has, or if there are none, all. */
export function sharedColumns(tables: ChartSource["tables"], columns: Schema): Schema {
  const counts = new Map<string, number>();
  for (const { schema } of tables) for (const { name } of schema) counts.set(name, (counts.get(name) ?? 0) + 1);
  const all = tables.filter(({ schema }) => schema.length > 0).length;
  const shared = columns.filter(({ name }) => counts.get(name) === all);
  return shared.length > 0 ? shared : columns;
}

/** Whether the query puts its rows in an order, which a chart should then keep. */
export function isOrdered({ query, target }: ChartSource): boolean {
  const upstream = upstreamOf(query, target);
  return query.nodes.some(
    ({ id, step, disabled }) => upstream.has(id) && !disabled && (step.kind === "sort" || step.kind === "topK"),
  );
}

export interface SideQueries {
  /** Runs steps on the rows of all the tables together, for what their charts share. */
  together: (steps: Step[], maxRows: number) => Promise<Answer>;
  /** Runs steps on each table. One that cannot be drawn answers last, with the reason. */
  each: (steps: Step[], maxRows: number) => Promise<Pick<Answer, "name" | "rows" | "problem">[]>;
}

/** Both kinds of query start with `first`, which reads the columns named in `needed`. */
export function sideQueries(source: ChartSource, needed: string[], first: Step, ask: Ask): SideQueries {
  const { query, target, tables, perFile } = source;
  const unusable = new Map<string, Answer["problem"]>();
  for (const { name, schema, problem } of tables) {
    const lacking = needed.find((column) => !schema.some((field) => field.name === column));
    if (problem) unusable.set(name, problem);
    else if (lacking !== undefined) unusable.set(name, { kind: "query", message: `It has no column “${lacking}”.` });
  }
  if (unusable.size === tables.length) throw new Error("No file has all of these columns.");
  const rows = rowsQuery(query, target, [...unusable.keys()]);
  const start = perFile ? [first, STEPS.concat.create()] : [first];
  return {
    async together(steps, maxRows) {
      const [answer] = await ask(withSteps(rows, [...start, ...steps]), maxRows);
      if (answer.problem) throw new Error(answer.problem.message);
      return answer;
    },
    async each(steps, maxRows) {
      const answers = await ask(withSteps(rowsQuery(query, target, []), [first, ...steps]), maxRows);
      if (answers.every(({ problem }) => problem)) throw new Error(answers[0].problem?.message);
      if (answers.some(({ rowCount }) => rowCount > maxRows)) throw new Error("There are too many points to draw.");
      return answers
        .map((answer) => ({ ...answer, problem: unusable.get(answer.name) ?? answer.problem }))
        .sort((a, b) => Number(a.problem !== null) - Number(b.problem !== null));
    },
  };
}
