import { quote } from "../../../src/code/write/literals";
import type { Kind } from "./data";
import type { Random } from "./random";
import {
  AGGREGATES,
  AGGREGATES_OF_ANY,
  FALLBACKS,
  ROW_WISE,
  ROW_WISE_OF_ANY,
  ROW_WISE_OF_ORDERED,
  VALUES,
  WINDOWS,
  WINDOWS_OF_ANY,
} from "./templates";

export type Columns = Map<string, Kind>;

/** More of the kinds that have more functions. */
export const KINDS: Kind[] = [
  "Int",
  "Int",
  "Int",
  "Big",
  "Float",
  "Float",
  "Rough",
  "Text",
  "Text",
  "Bool",
  "Bool",
  "Date",
  "Stamp",
  "Span",
];

/** Rarer, since Spark has no time of day and no SQL export orders lists. */
export const RARE_KINDS: Kind[] = ["Time", "Words"];

/** Writes well-typed expressions over some columns. */
export class Expressions {
  constructor(
    private readonly random: Random,
    private readonly columns: Columns,
  ) {}

  namesOf(...kinds: Kind[]): string[] {
    return [...this.columns].filter(([, kind]) => kinds.includes(kind)).map(([name]) => name);
  }

  /** The columns that can be keys. */
  exactNames(): string[] {
    return [...this.columns].filter(([, kind]) => kind !== "Rough").map(([name]) => name);
  }

  rowWise(kind: Kind, depth: number): string {
    if (depth > 0)
      return this.fill(
        this.random.pick(
          this.random.chance(0.15) ? (kind === "Words" ? ROW_WISE_OF_ANY : ROW_WISE_OF_ORDERED) : ROW_WISE[kind],
        ),
        kind,
        depth - 1,
      );
    const names = this.namesOf(kind);
    return names.length > 0 ? `pl.col(${quote(this.random.pick(names))})` : this.fill(FALLBACKS[kind], kind, 0);
  }

  aggregate(kind: Kind): string {
    const own = AGGREGATES[kind].length > 0 && this.random.chance(0.7);
    return this.fill(this.random.pick(own ? AGGREGATES[kind] : AGGREGATES_OF_ANY), kind, 1);
  }

  /** One value a row, which may look at other rows. */
  any(kind: Kind): string {
    const { random } = this;
    if (random.chance(0.6)) return this.rowWise(kind, random.int(1, 2));
    if (random.chance(0.1)) return `${this.rowWise(kind, 0)}.fill_null(${this.aggregate(kind)})`;
    if (random.chance(0.25)) return this.aggregate(kind) + this.over();
    const window = this.fill(random.pick(random.chance(0.7) ? WINDOWS[kind] : WINDOWS_OF_ANY), kind, 1);
    return window + (random.chance(0.5) ? this.over() : "");
  }

  key(): string {
    const names = this.exactNames();
    if (names.length > 0 && this.random.chance(0.8)) return quote(this.random.pick(names));
    return this.rowWise(this.random.pick(["Int", "Bool", "Text", "Date", "Float"]), 1);
  }

  private over(): string {
    const keys = [...new Set([this.key(), ...(this.random.chance(0.2) ? [this.key()] : [])])];
    const order = this.random.chance(0.3) ? `, order_by=${this.key()}«¦, descending=True»«¦, nulls_last=True»` : "";
    return `.over(${keys.join(", ")}${this.random.choose(order)})`;
  }

  private fill(template: string, made: Kind, depth: number): string {
    const { random } = this;
    return random.choose(template).replace(/<([A-Z][a-z]*)([?=*]?)>/g, (_, name, mode) => {
      if (name === "Any") return `pl.col(${quote(random.pick([...this.columns.keys()]))})`;
      const kind: Kind = name === "T" ? made : name;
      if (mode === "=" || (mode === "?" && random.chance(0.5))) return random.pick(VALUES[kind]);
      const inner = this.rowWise(kind, random.chance(0.6) ? 0 : depth);
      return mode === "*" && random.chance(0.3) ? `${inner}.filter(${this.rowWise("Bool", random.int(0, 1))})` : inner;
    });
  }
}
