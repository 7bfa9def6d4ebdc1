import { type Dialect, UNSEEN, VARIABLE } from "./dialect";
import type { Sql } from "./syntax";

/** The column that names each row's file. All of the export's own names start with an underscore. */
export const FILE = "_file";

/** The names within one statement. The result's columns get their real names back at its end. */
export class Names {
  private readonly inner = new Map<string, string>();
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  constructor(readonly dialect: Dialect) {}

  /** A column's own name, unless that is unfit or an engine would take it for another's by ignoring letter case. */
  spelling(name: string): string {
    let spelling = this.inner.get(name);
    if (spelling !== undefined) return spelling;
    const base = name
      .replace(UNSEEN, "_")
      .replace(VARIABLE, "_")
      .replace(/^(?=_|$)/, "column");
    spelling = base;
    for (let serial = 2; this.taken.has(spelling.toLowerCase()); serial++) spelling = `${base}_${serial}`;
    this.taken.add(spelling.toLowerCase());
    this.inner.set(name, spelling);
    return spelling;
  }

  column(name: string): Sql {
    return this.dialect.identifier(this.spelling(name));
  }

  /** A new column of the export's own. */
  helper(purpose: string): Sql {
    const count = (this.counts.get(purpose) ?? 0) + 1;
    this.counts.set(purpose, count);
    return `_${purpose}${count}`;
  }
}
