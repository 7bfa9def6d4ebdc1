import { textOption } from "../../../plan/bound";
import { hoist, isNullLiteral, knownNumber, type RowWriter, type Scope, share } from "../scope";
import { cases, fn, isPresent, op, type Sql, when } from "../syntax";
import { splitAtPattern } from "./patterns";
import { WHITE_SPACE } from "./regex";

/** Letters other than ß whose capital is two or three letters. DuckDB gives one. */
const EXPANDING = String.raw`[\x{149}\x{1f0}\x{390}\x{3b0}\x{587}\x{1e96}-\x{1e9a}\x{1f50}\x{1f52}\x{1f54}\x{1f56}\x{1f80}-\x{1ffc}\x{fb00}-\x{fb17}]`;

export const upperCase: RowWriter = ([value], scope) => {
  const { dialect } = scope;
  if (dialect.target === "spark") return fn("upper", value);
  const x = share(value, scope);
  const failure = dialect.fail(op("||", dialect.text("DuckDB has other capitals than Floe for: "), x));
  return when(dialect.matches(x, EXPANDING), failure, fn("upper", fn("replace", x, "'ß'", "'SS'")));
};

export const lowerCase: RowWriter = ([value], { dialect }) => {
  if (dialect.target === "spark") return fn("lower", value);
  // DuckDB goes letter by letter, so it drops the dot of İ and misses the sigma that ends a word.
  const dotted = fn("replace", value, "'İ'", "'i' || chr(775)");
  const cased = String.raw`\p{Lu}\p{Ll}\p{Lt}\pM`;
  return fn("lower", dialect.replaceAll(dotted, `([${cased}])Σ([^${cased}]|$)`, 1, "ς", 2));
};

export const stripChars: RowWriter = ([value, characters], scope, call) => {
  const { dialect } = scope;
  const trimmed = (text: Sql): Sql => dialect.replaceAll(text, String.raw`^${WHITE_SPACE}+|${WHITE_SPACE}+\z`);
  if (isNullLiteral(call, 1)) return trimmed(value);
  if (call.args[1].kind === "literal") return dialect.trim(value, characters);
  const x = share(value, scope);
  return fn("coalesce", dialect.trim(x, characters), trimmed(x));
};

function checkedLength(value: Sql, known: number | undefined, scope: Scope): Sql {
  if (known !== undefined && known >= 0) return String(known);
  const x = share(value, scope);
  return when(`${x} < 0`, scope.dialect.fail(scope.dialect.text("a length is negative")), x);
}

/** Longer than any text, and within Spark's 32 bits. */
const ENDLESS = 2 ** 31 - 2;

export const slice: RowWriter = ([value, offset, length], scope, call) => {
  const [start, size] = [knownNumber(call, 1), knownNumber(call, 2)];
  const isOpen = isNullLiteral(call, 2);
  if (start !== undefined && start >= 0 && start < ENDLESS && (isOpen || (size !== undefined && size >= 0)))
    return fn("substr", value, start + 1, ...(size === undefined ? [] : [Math.min(size, ENDLESS)]));
  const [x, given] = [share(value, scope), share(offset, scope)];
  const first = share(when(`${given} < 0`, op("+", given, fn("length", x)), given), scope);
  const within = (count: Sql): Sql => fn("least", fn("greatest", count, 0), ENDLESS);
  const wanted = fn("coalesce", checkedLength(length, size, scope), ENDLESS);
  const count = isOpen ? [] : [within(op("+", wanted, fn("least", first, 0)))];
  return when(isPresent(given), fn("substr", x, op("+", within(first), 1), ...count));
};

export const zfill: RowWriter = ([value, length], scope, call) => {
  const x = share(value, scope);
  const missing = op("-", checkedLength(length, knownNumber(call, 1), scope), scope.dialect.byteLength(x));
  const zeros = share(fn("repeat", "'0'", missing), scope);
  const sign = fn("left", x, 1);
  return cases([[`${sign} IN ('+', '-')`, op("||", sign, zeros, fn("substr", x, 2))]], op("||", zeros, x));
};

export const concatText: RowWriter = (args, { dialect }, call) => {
  const separator = textOption(call, "separator");
  if (call.options.ignore_nulls) return fn("concat_ws", dialect.text(separator), ...args);
  return op("||", ...args.flatMap((arg, index) => (index > 0 && separator ? [dialect.text(separator), arg] : [arg])));
};

export function hasAffix(end: "start" | "end"): RowWriter {
  return (args, { dialect }) => fn(`${end}s${dialect.target === "duckdb" ? "_" : ""}with`, ...args);
}

/** Both engines split into characters at an empty separator, but differ from Floe on empty text and on emoji. */
function eachCharacter(text: Sql): Sql {
  return fn("regexp_extract_all", text, "'(?s).'", 0);
}

export const split: RowWriter = ([value, separator], scope, call) => {
  const { dialect } = scope;
  if (!call.options.literal) return splitAtPattern([value], scope, call);
  const [text, by] = [share(value, scope), share(separator, scope)];
  const isSpark = dialect.target === "spark";
  // Spark splits at a pattern, so everything in the separator but letters and digits gets a backslash.
  const pattern = isSpark ? dialect.replaceAll(by, String.raw`([^\p{L}\p{N}])`, "\\", 1) : by;
  const between = fn(isSpark ? "split" : "string_split", text, pattern);
  const inclusive = (): Sql => {
    const pieces = hoist(between, scope);
    const [size, place] = [fn(isSpark ? "size" : "len", pieces), isSpark ? "_at + 1" : "_at"];
    const ended = dialect.lambda(["_piece", "_at"], when(`${place} < ${size}`, op("||", "_piece", by), "_piece"));
    return fn(
      isSpark ? "filter" : "list_filter",
      dialect.mapList(pieces, ended),
      dialect.lambda(["_piece"], "_piece <> ''"),
    );
  };
  const pieces = (): Sql => (call.options.inclusive ? inclusive() : between);
  const known = call.args[1];
  if (known.kind === "literal" && known.value !== null) return known.value === "" ? eachCharacter(text) : pieces();
  return cases([
    [`${by} = ''`, eachCharacter(text)],
    [isPresent(by), pieces()],
  ]);
};
