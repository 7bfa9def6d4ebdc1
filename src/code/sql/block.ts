import type { Names } from "./names";
import { bare, listed, nested, type Sql } from "./syntax";

export type Item = [alias: Sql, value: Sql];

/** What a SELECT reads. */
export interface Source {
  from: string;
  /** Empty where they are not all known, which rules out `*`. */
  columns: Sql[];
}

export interface Statement {
  text: string;
  columns: Sql[];
}

export function isColumn(sql: Sql): boolean {
  return /^(_\w+|"([^"]|"")*"|`([^`]|``)*`)$/.test(sql);
}

export function kept(column: Sql): Item {
  return [column, column];
}

export function selectList(items: Item[]): string[] {
  // A table can have rows and no columns, and a SELECT cannot.
  if (items.length === 0) return ["0 AS _none"];
  return items.map(([alias, value]) => (alias === value ? alias : `${bare(value)} AS ${alias}`));
}

/** One SELECT, over as many subqueries as it takes to work out the values that it needs first. */
export class Block {
  private readonly layers: Item[][] = [];
  private readonly hoisted = new Map<Sql, Sql>();
  private readonly depths = new Map<Sql, number>();

  constructor(
    private readonly source: Source,
    readonly names: Names,
  ) {}

  get isFlat(): boolean {
    return this.layers.length === 0;
  }

  /** Makes a column of a value. */
  hoist(value: Sql): Sql {
    const known = isColumn(value) ? value : this.hoisted.get(value);
    if (known !== undefined) return known;
    const name = this.names.helper("v");
    const depth = (value.match(/_v\d+/g) ?? []).reduce((most, used) => Math.max(most, this.depths.get(used) ?? 0), 0);
    (this.layers[depth] ??= []).push([name, value]);
    this.depths.set(name, depth + 1);
    this.hoisted.set(value, name);
    return name;
  }

  /** For the places where a window may not stand: a condition, and the inside of an aggregate or another window. */
  windowless(value: Sql): Sql {
    return value.includes(" OVER (") ? this.hoist(value) : value;
  }

  get from(): string {
    return this.layers.reduce(
      (from, layer) => nested(`${listed("SELECT", ["*", ...selectList(layer)])}\nFROM ${from}`),
      this.source.from,
    );
  }

  /** With a GROUP BY, or as one side of a union, every column is spelled out. */
  spelledOut(items: Item[], ...clauses: string[]): Statement {
    const columns = items.length === 0 ? ["_none"] : items.map(([alias]) => alias);
    return { text: this.text(selectList(items), clauses), columns };
  }

  select(items: Item[], ...clauses: string[]): Statement {
    const same = new Set(items.flatMap(([alias, value]) => (alias === value ? [alias] : [])));
    const dropped = [...this.source.columns, ...this.depths.keys()].filter((column) => !same.has(column));
    // A step that would be a bare `SELECT *` lists its columns, so that the reader can see what it does.
    const saysMore = same.size < items.length || clauses.some(Boolean);
    const isShorter = dropped.length === 0 ? same.size > 0 && saysMore : same.size > dropped.length + 2;
    if (!isShorter || this.source.columns.length === 0) return this.spelledOut(items, ...clauses);
    const star = dropped.length === 0 ? "*" : `* ${this.names.dialect.except} (${dropped.join(", ")})`;
    const added = items.filter(([alias]) => !same.has(alias));
    const list = [star, ...(added.length > 0 ? selectList(added) : [])];
    return { text: this.text(list, clauses), columns: items.map(([alias]) => alias) };
  }

  private text(list: string[], clauses: string[]): string {
    return [listed("SELECT", list), `FROM ${this.from}`, ...clauses].filter(Boolean).join("\n");
  }
}

export function where(condition: Sql): string {
  return `WHERE ${bare(condition)}`;
}
