import { PUNCTUATION, SPECIAL } from "../../../plan/functions/text";
import type { BoundCall } from "../../../plan/plan";
import { STRING } from "../../../table/types";
import { literal } from "../dialect";
import { isNullLiteral, type RowWriter, type Scope, share } from "../scope";
import { fn, op, refusal, type Sql, when } from "../syntax";
import { readTemplate, type Regex, translateRegex } from "./regex";

const MOST_REPLACEMENTS = 10;
/** RE2 names a group by one digit. */
const LAST_GROUP = 9;

function writtenOut(call: BoundCall, index: number, role: string): string {
  const arg = call.args[index];
  if (arg.kind === "literal" && typeof arg.value === "string") return arg.value;
  throw refusal(`${call.fn} takes its ${role} from a column; write the ${role} out as text`);
}

/** Refuses a use of these groups' text, if the target would give them other text than Floe does. */
function checkGroups(groups: Regex["groups"], { dialect }: Scope): void {
  if (dialect.target === "spark" && groups.some(({ differsInJava }) => differsInJava))
    throw refusal("Java reads a repeated part otherwise if it holds a group or can be empty; write it another way");
}

export const contains: RowWriter = ([text, part], { dialect }, call) => {
  const pattern = call.options.literal || isNullLiteral(call, 1) ? "" : writtenOut(call, 1, "pattern");
  if (!SPECIAL.test(pattern)) return fn("contains", text, part);
  return dialect.matches(text, translateRegex(pattern, dialect.target).source);
};

export const extract: RowWriter = ([value], scope, call) => {
  const { dialect } = scope;
  const { source, groups } = translateRegex(writtenOut(call, 1, "pattern"), dialect.target);
  const index = Number(call.options.group_index);
  if (index < 0 || index >= groups.length) return literal(null, STRING, dialect);
  checkGroups([groups[index]], scope);
  const found = (text: Sql): Sql => fn("regexp_extract", text, dialect.text(source), index);
  // Both engines give empty text for no match, and for a group that the match passed by.
  if (!groups[index].canBeEmpty) return fn("nullif", found(value), "''");
  if (groups[index].canBePassedBy)
    throw refusal("str.extract cannot tell a group that is empty from one that was passed by; use + in it for *");
  const x = share(value, scope);
  return when(dialect.matches(x, source), found(x));
};

export const splitAtPattern: RowWriter = ([text], scope, call) => {
  const { dialect } = scope;
  const { source, groups } = translateRegex(writtenOut(call, 1, "pattern"), dialect.target);
  if (groups[0].canBeEmpty) throw refusal("str.split has a pattern that can match no characters; use + in it for *");
  checkGroups([groups[0]], scope);
  if (call.options.inclusive) throw refusal("str.split can keep only a plain separator; use literal=True");
  return fn(dialect.target === "duckdb" ? "string_split_regex" : "split", text, dialect.text(source));
};

function replacePlain(text: Sql, part: string, value: Sql, limit: number, scope: Scope): Sql {
  const needle = scope.dialect.text(part);
  if (limit === Infinity) return fn("replace", text, needle, value);
  if (limit === 0) return text;
  const x = share(text, scope);
  const at = fn("instr", x, needle);
  const rest = replacePlain(fn("substr", x, op("+", at, Array.from(part).length)), part, value, limit - 1, scope);
  return when(`${at} > 0`, op("||", fn("left", x, op("-", at, 1)), value, rest), x);
}

function replaceMatches(text: Sql, regex: Regex, template: (string | number)[], limit: number, scope: Scope): Sql {
  const { dialect } = scope;
  if (dialect.target === "duckdb" && template.some((part) => typeof part === "number" && part > LAST_GROUP))
    throw refusal(`a replacement names a group past the ${LAST_GROUP}th; use fewer groups`);
  checkGroups(
    regex.groups.filter((_, index) => index === 0 || template.includes(index)),
    scope,
  );
  if (limit === Infinity) {
    if (dialect.target === "spark" && regex.groups[0].canBeEmpty)
      throw refusal("Java finds other matches of a pattern that can match no characters; use + in it for *");
    return dialect.replaceAll(text, regex.source, ...template);
  }
  if (limit > 1) throw refusal("a regular expression can replace its first match or all, and no number between");
  return dialect.replaceFirst(text, regex.source, ...template);
}

export const replaceText: RowWriter = ([text, , value], scope, call) => {
  const limit = call.fn === "str.replace" && Number(call.options.n) >= 0 ? Number(call.options.n) : Infinity;
  if (limit === 0 || isNullLiteral(call, 1) || isNullLiteral(call, 2)) return text;
  if (limit !== Infinity && limit > MOST_REPLACEMENTS)
    throw refusal(`str.replace can replace up to ${MOST_REPLACEMENTS} matches, or all; use str.replace_all`);
  const pattern = writtenOut(call, 1, "pattern");
  const isPlain = call.options.literal === true || !PUNCTUATION.test(pattern);
  if (isPlain && pattern !== "") {
    if (call.args[2].kind === "literal") return replacePlain(text, pattern, value, limit, scope);
    const x = share(text, scope);
    return fn("coalesce", replacePlain(x, pattern, share(value, scope), limit, scope), x);
  }
  const regex = translateRegex(pattern, scope.dialect.target);
  const replacement = writtenOut(call, 2, "replacement");
  return replaceMatches(text, regex, isPlain ? [replacement] : readTemplate(replacement, regex), limit, scope);
};
