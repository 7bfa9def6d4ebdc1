import { typeOfExpr } from "../../plan/bind";
import { attempt } from "../../plan/binder/errors";
import { expand } from "../../plan/binder/expand";
import { call, type Call, type Expr, lit, type Literal, mapOperands, operandsOf } from "../../plan/expr";
import { type FunctionName, FUNCTIONS, isComparison } from "../../plan/functions";
import { isDateLike } from "../../plan/functions/signatures";
import { PUNCTUATION } from "../../plan/functions/text";
import { conversionOf } from "../../plan/functions/type-rules";
import { parseIso, toLiteral } from "../../plan/literal";
import { CLOCK_LIMITS, joinDatetime, NANOS_PER_MICRO } from "../../table/calendar";
import {
  type DataType,
  DATE,
  DATETIME,
  distinctTypes,
  DURATION,
  FLOAT64,
  INT64,
  type Schema,
  typeName,
  typeNamed,
} from "../../table/types";

// Rewrites expressions as little as possible so that Polars gives Floe's answer.

/** Their answer does not depend on the width of an integer that they are given. Any other function gets a cast. */
const WIDTH_BLIND: FunctionName[] = ["cast", "divide", "is_null", "is_not_null", "pl.concat_str", "pl.date", "pl.time"];

/** Whether Polars can give a Time finer than a microsecond by this function, summary or strategy of `fill_null`. */
export function givesFineTimes(name: unknown): boolean {
  return ["mean", "median", "quantile", "rolling_mean", "one"].some((fine) => fine === name);
}

function castTo(input: Expr, dtype: DataType): Expr {
  return input.kind === "alias" || input.kind === "affix"
    ? { ...input, input: castTo(input.input, dtype) }
    : call("cast", [input], { dtype: typeName(dtype) });
}

/** Whether Polars gives times read by this format a zone, or a unit other than microseconds. A cast undoes both. */
export function changesUnitOrZone(format: string): boolean {
  return /%[:#]*z|%\+|%\.?[39]f/.test(format);
}

/** Floe reads `Z` and `+02` wherever a format has an offset, which Polars does only for `%#z`. */
function withAnyOffset(format: string): string {
  return format.replace(/%(?::*z|.)/gs, (code) =>
    code === "%+" ? "%Y-%m-%dT%H:%M:%S%.f%#z" : code.endsWith("z") ? "%#z" : code,
  );
}

function isoAsDate(literal: Literal, type: DataType): Literal {
  const parts = literal.type === "String" ? parseIso(literal.value) : undefined;
  if (!parts) return literal;
  return parts.time === 0 && type.kind === "Date"
    ? toLiteral(parts.days, DATE)
    : toLiteral(joinDatetime(parts.days, parts.time), DATETIME);
}

/** Polars 2 no longer casts text to dates. */
export function textToDate(input: Expr, type: DataType, strict: boolean): Expr {
  const lenient: Call["options"] = strict ? {} : { strict };
  if (type.kind === "Date") return call("str.to_date", [input], { format: "%Y-%m-%d", ...lenient });
  return call("str.to_datetime", [input], { format: "%Y-%m-%dT%H:%M:%S%.f", ...lenient });
}

function text(value: string): Expr {
  return lit({ type: "String", value });
}

/** `zfill` counts bytes in Polars 1.44, as in Floe, and characters in Polars 2. On a sign alone the two agree. */
function padByBytes(input: Expr, length: Expr): Expr {
  const sign = call("str.extract", [input, text("^[+-]?")], { group_index: 0 });
  const rest = call("str.replace", [input, text("^[+-]"), text("")]);
  const padding = call("subtract", [length, castTo(call("str.len_bytes", [rest]), INT64)]);
  const bounded = call("clip", [padding, integer(0), lit({ type: "Null" })]);
  return call("add", [call("str.zfill", [sign, bounded]), rest]);
}

/** With a pattern that has no punctuation, Polars 1.44 and Floe leave a `$1` in the value as it is; Polars 2 does not. */
function takesDollarsAsText(pattern: Expr, value: Expr): boolean {
  const [source, replacement] = [pattern, value].map((expr) =>
    expr.kind === "literal" && expr.literal.type === "String" ? expr.literal.value : "$",
  );
  return !PUNCTUATION.test(source) && replacement.includes("$");
}

function integer(value: number): Expr {
  return lit({ type: "Int64", value: String(value) });
}

function timeFromMicros(micros: Expr): Expr {
  return call("cast", [call("multiply", [micros, integer(NANOS_PER_MICRO)])], { dtype: "Time" });
}

function timeByArithmetic(parts: Expr[]): Expr {
  const isLeftOut = (part: Expr): boolean => part.kind === "literal" && part.literal.type === "Null";
  const given = parts.map((part) => castTo(isLeftOut(part) ? integer(0) : part, INT64));
  return timeFromMicros(
    given.reduce((time, part, index) => call("add", [call("multiply", [time, integer(CLOCK_LIMITS[index])]), part])),
  );
}

/** Polars holds a Time in nanoseconds, and Floe in microseconds. */
export function toWholeMicros(time: Expr): Expr {
  return timeFromMicros(call("floorDivide", [castTo(time, INT64), integer(NANOS_PER_MICRO)]));
}

/** Polars refuses an alias anywhere in a join key, even the ones inside its own `pl.date` and `pl.time`. */
export function withoutAliases(expr: Expr): Expr {
  if (expr.kind === "alias" || expr.kind === "affix") return withoutAliases(expr.input);
  const bare = mapOperands(expr, withoutAliases);
  if (bare.kind === "call" && bare.fn === "pl.time") return timeByArithmetic(bare.args);
  if (bare.kind !== "call" || bare.fn !== "pl.date") return bare;
  return textToDate(call("pl.concat_str", bare.args, { separator: "-" }), DATE, true);
}

class Rewriter {
  private readonly types = new Map<Expr, DataType | undefined>();

  constructor(private readonly schema: Schema) {}

  /** Undefined where it cannot be known, or differs among the columns that the expression stands for. */
  typeOf(expr: Expr): DataType | undefined {
    if (!this.types.has(expr)) {
      const fields = typeOfExpr(expr, this.schema);
      const found = distinctTypes(fields.ok ? fields.value.map(({ type }) => type) : []);
      // A filtered column has a type only under an aggregate.
      const inner = fields.ok ? undefined : typeOfExpr(call("first", [expr]), this.schema);
      this.types.set(expr, found.length === 1 ? found[0] : inner?.ok ? inner.value[0]?.type : undefined);
    }
    return this.types.get(expr);
  }

  isNarrow(expr: Expr): boolean {
    switch (expr.kind) {
      case "literal":
        return expr.literal.type === "Int64";
      case "alias":
      case "affix":
      case "over":
        return this.isNarrow(expr.input);
      case "when": {
        const values = [...expr.branches.map(({ value }) => value), ...(expr.otherwise ? [expr.otherwise] : [])];
        return (
          this.typeOf(expr)?.kind === "Int64" &&
          values.every((value) => this.typeOf(value)?.kind !== "Int64" || this.isNarrow(value))
        );
      }
      case "call": {
        const { width } = FUNCTIONS[expr.fn];
        if (width === "narrow") return this.typeOf(expr)?.kind !== "Float64";
        if (width === "full" || this.typeOf(expr)?.kind !== "Int64") return false;
        return expr.args.every(
          (arg) =>
            this.typeOf(arg)?.kind !== "Int64" ||
            (arg.kind === "literal" && expr.args.some((other) => this.typeOf(other)?.kind === "Boolean")),
        );
      }
      case "column":
      case "columns":
      case "all":
        return false;
    }
  }

  rewrite(expr: Expr): Expr {
    const rewritten = mapOperands(expr, (operand) => this.rewrite(operand));

    return rewritten.kind === "call" ? this.inMicros(rewritten, this.rewriteCall(rewritten)) : rewritten;
  }

  /** Cuts to microseconds what Polars works out in nanoseconds. */
  private inMicros(expr: Call, rewritten: Expr): Expr {
    const [from, to] = [expr.args[0] && this.typeOf(expr.args[0]), this.typeOf(expr)];
    if (!from || !to) return rewritten;
    if (from.kind === "Time" && to.kind === "Duration" && expr.fn !== "cast") return castTo(rewritten, DURATION);
    const isFiner =
      expr.fn === "cast"
        ? conversionOf(from, to) === "fromNanoseconds"
        : to.kind === "Time" && [expr.fn, expr.options.strategy].some(givesFineTimes);
    return isFiner ? toWholeMicros(rewritten) : rewritten;
  }

  private rewriteCall(expr: Call): Expr {
    const { fn, args, options } = expr;
    if (
      fn === "cast" &&
      (options.dtype === "Date" || options.dtype === "Datetime") &&
      this.typeOf(args[0])?.kind === "String"
    ) {
      return textToDate(args[0], typeNamed(options.dtype), options.strict !== false);
    }
    if ((fn === "str.to_date" || fn === "str.to_datetime") && typeof options.format === "string") {
      const reading = { ...expr, options: { ...options, format: withAnyOffset(options.format) } };
      return fn === "str.to_datetime" && changesUnitOrZone(options.format) ? castTo(reading, DATETIME) : reading;
    }
    // Polars 1.44 takes this for false in a filter, even of a null.
    if (fn === "is_in" && Array.isArray(options.other) && options.other.length === 0 && !options.nulls_equal) {
      return call("notEqual", [args[0], args[0]]);
    }
    if (fn === "quantile" && this.typeOf(args[0])?.kind === "Boolean")
      return { ...expr, args: [castTo(args[0], FLOAT64), args[1]] };
    // Polars 1.44 gives 0 for a group of nulls when its keys are sorted.
    if ((fn === "var" || fn === "std") && options.ddof === 0) {
      const condition = call("greater", [call("count", args), integer(0)]);
      return { kind: "when", branches: [{ condition, value: expr }], otherwise: null };
    }
    if ((fn === "str.replace" || fn === "str.replace_all") && takesDollarsAsText(args[1], args[2])) {
      return { ...expr, options: { ...options, literal: true } };
    }
    const isAscii =
      args[0]?.kind === "call" && args[0].fn === "cast" && this.typeOf(args[0].args[0])?.kind !== "String";
    if (fn === "str.zfill" && !isAscii) return padByBytes(args[0], args[1]);
    return this.withWideArguments(this.withDates(expr));
  }

  /** Floe compares dates with ISO text; Polars does not. */
  private withDates(expr: Call): Call {
    const isListed = expr.fn === "is_in" || expr.fn === "replace";
    if (!isListed && !isComparison(expr.fn) && expr.fn !== "pl.min_horizontal" && expr.fn !== "pl.max_horizontal")
      return expr;
    const type = expr.args.map((arg) => this.typeOf(arg)).find((found) => found && isDateLike(found));
    if (!type) return expr;
    const args = expr.args.map((arg) => {
      if (arg.kind === "literal") return lit(isoAsDate(arg.literal, type));
      return this.typeOf(arg)?.kind === "String" ? textToDate(arg, type, true) : arg;
    });
    const options = Object.entries(expr.options).map(
      ([name, value]) =>
        [name, Array.isArray(value) ? value.map((literal) => isoAsDate(literal, type)) : value] as const,
    );
    return { ...expr, args, options: Object.fromEntries(options) };
  }

  private withWideArguments(expr: Call): Call {
    if (isComparison(expr.fn) || WIDTH_BLIND.includes(expr.fn)) return expr;
    // An integer literal takes the width of the other operand. It needs a cast only if it comes first and has none to
    // follow.
    const onlyLiterals = expr.args.every((arg) => arg.kind === "literal" || this.typeOf(arg)?.kind === "Null");
    const leads = onlyLiterals || FUNCTIONS[expr.fn].syntax.form === "method" || expr.fn === "power";
    const needsCast = (arg: Expr, index: number): boolean =>
      this.isNarrow(arg) && (arg.kind !== "literal" || (leads && index === 0));
    return { ...expr, args: expr.args.map((arg, index) => (needsCast(arg, index) ? castTo(arg, INT64) : arg)) };
  }
}

function isMany(expr: Expr): boolean {
  return expr.kind === "all" || expr.kind === "columns" || operandsOf(expr).some(isMany);
}

function expanded(expr: Expr, schema: Schema, hidden: ReadonlySet<string> | undefined): Expr[] | null {
  const outcome = attempt(() => expand(expr, schema, hidden));
  return outcome.ok ? outcome.value : null;
}

/**
 * `widen` makes a narrow integer result Int64 too, for the steps that follow. An expression over many columns is
 * written out, one for each, if they need different changes; `hidden` are the columns that `pl.all()` leaves out.
 */
export function faithfulExprs(expr: Expr, schema: Schema, widen: boolean, hidden?: ReadonlySet<string>): Expr[] {
  const rewriter = new Rewriter(schema);
  const rewrite = (one: Expr): Expr => {
    const rewritten = rewriter.rewrite(one);
    return widen && rewriter.isNarrow(rewritten) ? castTo(rewritten, INT64) : rewritten;
  };
  const whole = rewrite(expr);
  const each = isMany(expr) ? expanded(expr, schema, hidden)?.map(rewrite) : undefined;
  return each && JSON.stringify(each) !== JSON.stringify(expanded(whole, schema, hidden)) ? each : [whole];
}
