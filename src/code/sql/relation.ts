import type { Plan } from "../../plan/plan";
import type { Schema } from "../../table/types";
import { Block, type Item, kept, type Source, type Statement } from "./block";
import { FILE, type Names } from "./names";
import type { Scope } from "./scope";
import type { OrderKey, Sql } from "./syntax";

/** Gives the name of a table of the files that a step runs on one by one. It has `_file`, and `_rank` for their order. */
export type FileList = () => string;

/** A step's rows. */
export interface Relation extends Source {
  schema: Schema;
  /** Columns that give the rows' order, within each file if there are `files`. Empty where nothing needs it. */
  order: OrderKey[];
  /** Set in per-file mode, where one relation holds the rows of many files, and `_file` tells them apart. */
  files: FileList | null;
}

/** A relation that has no name yet. */
export interface Draft extends Statement, Pick<Relation, "order" | "files"> {}

export interface StepContext {
  plan: Plan;
  names: Names;
  /** Whether a later step, or the result, needs this one's order. */
  isOrdered: boolean;
}

export function fileKey({ files }: Pick<Relation, "files">): Sql[] {
  return files ? [FILE] : [];
}

export function scopeOf(input: Relation, names: Names): Scope {
  const block = new Block(input, names);
  return { dialect: names.dialect, block, partition: fileKey(input), isGrouped: false, order: input.order };
}

export function columnsOf(schema: Schema, names: Names): Item[] {
  return schema.map(({ name }) => kept(names.column(name)));
}

/** Selects `items` with the input's file and order. */
export function derive(
  input: Pick<Relation, "order" | "files">,
  { block }: Scope,
  { isOrdered }: StepContext,
  items: Item[],
  ...clauses: string[]
): Draft {
  const order = isOrdered ? input.order : [];
  const carried = [...fileKey(input), ...order.map(({ sql }) => sql)].map(kept);
  return { ...block.select([...items, ...carried], ...clauses), order, files: input.files };
}
