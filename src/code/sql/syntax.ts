import type { Problem } from "../../plan/problem";
import { QueryError } from "../../plan/problem";

/** An expression that can stand as any operator's operand. It holds no line break, not even in a literal. */
export type Sql = string;

/** Stops the export. The writer adds the node and the target. */
export function refusal(message: string, more: Partial<Problem> = {}): QueryError {
  return new QueryError({ kind: "query", message, ...more });
}

/** Without the brackets that only an operand needs. */
export function bare(sql: Sql): string {
  if (!sql.startsWith("(") || !sql.endsWith(")")) return sql;
  const inner = sql.slice(1, -1);
  let depth = 0;
  // Neither dialect escapes a quote with a backslash.
  for (const [token] of inner.matchAll(/'[^']*'|"[^"]*"|`[^`]*`|[()]/g)) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (depth < 0) return sql;
  }
  return inner;
}

export function fn(name: string, ...args: (Sql | number)[]): Sql {
  return `${name}(${args.map((arg) => bare(String(arg))).join(", ")})`;
}

export function op(operator: string, ...operands: (Sql | number)[]): Sql {
  return operands.length === 1 ? String(operands[0]) : `(${operands.join(` ${operator} `)})`;
}

export function cast(value: Sql, type: string): Sql {
  return `CAST(${bare(value)} AS ${type})`;
}

export function tryCast(value: Sql, type: string): Sql {
  return `TRY_${cast(value, type)}`;
}

export function isNull(value: Sql): Sql {
  return `(${value} IS NULL)`;
}

export function isPresent(value: Sql): Sql {
  return `(${value} IS NOT NULL)`;
}

export function not(condition: Sql): Sql {
  return `(NOT ${condition})`;
}

export function cases(branches: [condition: Sql, value: Sql][], otherwise?: Sql): Sql {
  const whens = branches.map(([condition, value]) => `WHEN ${bare(condition)} THEN ${bare(value)}`);
  return `CASE ${whens.join(" ")}${otherwise === undefined ? "" : ` ELSE ${bare(otherwise)}`} END`;
}

export function when(condition: Sql, value: Sql, otherwise?: Sql): Sql {
  return cases([[condition, value]], otherwise);
}

export function indent(text: string): string {
  return text.replace(/^/gm, "  ");
}

const LINE_WIDTH = 90;

/** After a keyword: on its line if they fit, or else one a line. */
export function listed(keyword: string, items: string[]): string {
  const line = `${keyword} ${items.join(", ")}`;
  return line.length <= LINE_WIDTH ? line : `${keyword}\n  ${items.join(",\n  ")}`;
}

export function nested(statement: string): string {
  return `(\n${indent(statement)}\n)`;
}

/** `nullsLast` is null where it makes no difference. */
export interface OrderKey {
  sql: Sql;
  descending: boolean;
  nullsLast: boolean | null;
}

export function ascending(sql: Sql): OrderKey {
  return { sql, descending: false, nullsLast: null };
}

export function isAscending({ descending, nullsLast }: OrderKey): boolean {
  return !descending && nullsLast === null;
}

export function reversed(order: OrderKey[]): OrderKey[] {
  return order.map(({ sql, descending, nullsLast }) => ({
    sql,
    descending: !descending,
    nullsLast: nullsLast === null ? null : !nullsLast,
  }));
}

export function orderBy(order: OrderKey[]): string {
  const keys = order.map(({ sql, descending, nullsLast }) => {
    const nulls = nullsLast === null ? "" : ` NULLS ${nullsLast ? "LAST" : "FIRST"}`;
    return `${bare(sql)}${descending ? " DESC" : ""}${nulls}`;
  });
  return keys.length === 0 ? "" : `ORDER BY ${keys.join(", ")}`;
}

export function over(call: string, partition: Sql[], order: OrderKey[] = [], frame = ""): Sql {
  const keys = partition.length === 0 ? "" : `PARTITION BY ${partition.map(bare).join(", ")}`;
  return `${call} OVER (${[keys, orderBy(order), frame].filter(Boolean).join(" ")})`;
}

/** A pattern that matches just this text, in RE2 and in Java. */
export function escapeRegex(text: string): string {
  return text.replace(/[^\p{L}\p{N} ,;:/_'"]/gu, (character) =>
    /[!-~]/.test(character) ? `\\${character}` : `\\x{${character.codePointAt(0)?.toString(16)}}`,
  );
}
