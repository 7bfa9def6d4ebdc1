import { fail, shorten, type Span, suggest } from "../python/errors";
import { quote } from "../write/literals";
import { asBoolean, isNone, type Value } from "./value";

export interface Keyword {
  name: string;
  at: Span;
  value: Value;
}

/** One call, before its arguments are matched to parameters. `span` runs from the callee's name to the bracket. */
export interface Invocation {
  callee: string;
  span: Span;
  positional: Value[];
  keywords: Keyword[];
}

/** Names from older versions of Polars, and from pandas. */
const FORMER_NAMES = new Map(
  Object.entries({
    reverse: "descending",
    ascending: "descending",
    sep: "separator",
    delimiter: "separator",
    header: "has_header",
    dtypes: "schema_overrides",
    dtype: "schema_overrides",
    parse_dates: "try_parse_dates",
    na_values: "null_values",
    join_nulls: "nulls_equal",
    min_periods: "min_samples",
    id_vars: "index",
    value_vars: "on",
    columns: "on",
    fmt: "format",
  }),
);

/** Of those, the ones that Polars 1 still takes with the same meaning. */
const STILL_TAKEN = new Set(["dtypes", "join_nulls", "min_periods"]);

function pythonText(value: Value): string | null {
  if (value.kind !== "constant") return null;
  if (typeof value.value === "boolean") return value.value ? "True" : "False";
  return typeof value.value === "string" ? quote(value.value) : String(value.value ?? "None");
}

/** A call's arguments, matched to a signature such as `by *more_by descending`, where `*` and `**` are Python's. */
export class Arguments {
  readonly rest: Value[] = [];
  readonly extra: Keyword[] = [];
  private readonly values = new Map<string, Value>();

  /** `unlisted` are keywords that it takes without offering them as suggestions. */
  constructor(
    readonly invocation: Invocation,
    signature: string,
    unlisted: readonly string[] = [],
  ) {
    const { callee, positional, keywords } = invocation;
    const words = signature.split(/\s+/).filter((word) => word !== "");
    const names = words.filter((word) => !word.startsWith("*"));
    const starAt = words.findIndex((word) => word.startsWith("*"));
    const slots = starAt < 0 ? words.length : starAt;
    positional.forEach((value, index) => {
      if (index < slots) this.values.set(words[index], value);
      else if (/^\*\w/.test(words[starAt] ?? "")) this.rest.push(value);
      else if (words.length === 0) fail(value, `${callee} takes no arguments.`);
      else {
        const hint = names.length > slots ? ` Name the others, as in ${names[slots]}=...` : "";
        fail(value, `${callee} takes ${slots === 1 ? "1 argument" : `${slots} arguments`} by position.${hint}`);
      }
    });
    const seen = new Set(this.values.keys());
    for (const keyword of keywords) {
      const { at, value } = keyword;
      const renamed = STILL_TAKEN.has(keyword.name) ? FORMER_NAMES.get(keyword.name) : undefined;
      const name = names.find((known) => known === renamed) ?? keyword.name;
      if (seen.has(name)) fail(at, `${callee} is given ${shorten(name)} twice.`);
      seen.add(name);
      if (names.includes(name) || unlisted.includes(name)) this.values.set(name, value);
      else if (words.includes("**")) this.extra.push(keyword);
      else {
        const current = names.find((known) => known === FORMER_NAMES.get(name));
        const hint = current ? ` Polars has ${current} for that.` : suggest(name, names);
        fail(at, `${callee} has no argument ${shorten(name)}.${hint}`);
      }
    }
  }

  /** The argument, even if it is `None`. */
  get(name: string): Value | undefined {
    return this.values.get(name);
  }

  need(name: string): Value {
    return this.get(name) ?? fail(this.invocation.span, `${this.invocation.callee} needs its argument ${name}.`);
  }

  /** Null if it is left out or `None`. */
  optional<Result>(name: string, read: (value: Value) => Result): Result | null {
    const value = this.get(name);
    return value === undefined || isNone(value) ? null : read(value);
  }

  flag(name: string, fallback: boolean): boolean {
    return this.optional(name, asBoolean) ?? fallback;
  }

  /** Refuses any value but these, given as Python text. */
  only(name: string, allowed: string[], hint = ""): void {
    const value = this.get(name);
    if (value === undefined || allowed.includes(pythonText(value) ?? "")) return;
    const choices = allowed.map((text) => `${name}=${text}`).join(" or ");
    fail(value, `In ${this.invocation.callee}, Floe supports only ${choices}. ${hint}`.trim());
  }
}

/** The argument of a function that takes just one. */
export function onlyArgument(invocation: Invocation, name: string): Value {
  return new Arguments(invocation, name).need(name);
}
