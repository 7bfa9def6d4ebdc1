import type { AmountSpelling } from "../../formats/csv/options";
import type { ScanOptions } from "../../formats/options";
import type { CsvColumnReading } from "../../formats/reading";
import { typeName } from "../../table/types";
import { FORMULA, LETTERED, negative, notDigits, PADDING, tag } from "../amount-patterns";
import { apply, chain, type Code, invoke, list } from "../python/layout";
import { hasTimeOfDay } from "../vocabulary";
import { columnName, quote, typeCode } from "../write/literals";
import { changesUnitOrZone } from "./expressions";
import { readCounts, readMoments } from "./moments";

// Columns read as text and then converted, for spellings that Polars' reader does not know.

function readDate(text: Code, format: string, { type }: CsvColumnReading, lenient: string[]): Code {
  const hasTime = hasTimeOfDay(format);
  const parsed = chain(text, apply(hasTime ? ".str.to_datetime" : ".str.to_date", [quote(format), ...lenient]));
  const isExact = hasTime === (type.kind === "Datetime") && !changesUnitOrZone(format);
  return isExact ? parsed : chain(parsed, `.cast(${typeCode(typeName(type))})`);
}

/** The text without its words for null, and without the formula round it. */
function cleanText(name: string, { type, nullWords, hasFormulas, hasPadding, isTrimmed }: CsvColumnReading): Code {
  const source = `pl.col(${columnName(name)})`;
  const without = (words: string[]): Code[] =>
    words.length === 0
      ? []
      : [invoke(".replace", words.length === 1 ? quote(words[0]) : list(words.map(quote)), "None")];
  const unwrap = hasFormulas ? [invoke(".str.replace", quote(FORMULA), '"${1}"')] : [];
  if (type.kind === "String") {
    const mends = [...unwrap, ...(isTrimmed ? [invoke(".str.strip_chars", quote(PADDING))] : [])];
    return chain(source, ...without(nullWords), ...mends, ...without(mends.length > 0 ? [""] : []));
  }
  const words = new Set(["", ...nullWords.map((word) => (hasPadding ? word.trim() : word))]);
  return chain(source, ...unwrap, ...(hasPadding ? [".str.strip_chars()"] : []), ...without([...words]));
}

function plainNumber(text: Code, { type, decimalMark, hasMinusSigns, hasThousands }: CsvColumnReading): Code {
  return chain(
    text,
    ...(hasMinusSigns ? ['.str.replace("−", "-")'] : []),
    ...(hasThousands && decimalMark !== "either"
      ? [invoke(".str.replace_all", quote(`[${decimalMark === "," ? "." : ","}\\s']`), '""')]
      : []),
    ...(decimalMark !== "." && type.kind === "Float64" ? ['.str.replace(",", ".")'] : []),
  );
}

/** An amount as a plain number is written. */
function plainAmount(text: Code, column: CsvColumnReading, amounts: AmountSpelling): Code {
  const where = (pattern: string, value: Code, otherwise: Code = 'pl.lit("")'): Code =>
    chain(
      invoke("pl.when", chain(text, invoke(".str.contains", quote(pattern)))),
      invoke(".then", value),
      invoke(".otherwise", otherwise),
    );
  const amount = apply("pl.concat_str", [
    where(negative(amounts), 'pl.lit("-")'),
    ...(amounts.hasDashForZero ? ['pl.lit("0")'] : []),
    chain(
      text,
      invoke(".str.replace_all", quote(notDigits(column.decimalMark)), '""'),
      ...(column.decimalMark === "." ? [] : ['.str.replace(",", ".")']),
    ),
    ...(amounts.units.includes("%") ? [where("%", 'pl.lit("e-2")')] : []),
  ]);
  return amounts.hasLetters ? where(LETTERED, plainNumber(text, column), amount) : amount;
}

/** The column of the units or flags that are split off this one, if there is one. */
export function convertTags(name: string, column: CsvColumnReading): Code[] {
  const { amounts } = column;
  if (!amounts || amounts.splitInto === null) return [];
  const extract = invoke(".str.extract", quote(tag(amounts)));
  return [chain(cleanText(name, column), extract, '.replace("", None)', invoke(".alias", quote(amounts.splitInto)))];
}

export function convertColumn(name: string, column: CsvColumnReading, options: ScanOptions): Code {
  const ignoresErrors = options.ignoreErrors === true;
  const isChosen = options.columns?.some((choice) => choice.name === name && choice.dateFormat !== undefined);
  const { type, dateFormats, amounts } = column;
  const text = cleanText(name, column);
  if (type.kind === "String") return text;
  const lenient = ignoresErrors ? ["strict=False"] : [];
  const alias = invoke(".alias", quote(name));
  if (column.moments) return chain(readMoments(text, column.moments, type), alias);
  if (column.epoch) return readCounts(text, column.epoch, type);
  switch (type.kind) {
    case "Boolean": {
      const mapping = ['{"true": True, "false": False}', ...(ignoresErrors ? ["default=None"] : [])];
      return chain(text, ".str.to_lowercase()", apply(".replace_strict", mapping));
    }
    case "Date":
    case "Datetime": {
      const short = dateFormats.filter((format) => format.includes("%y"));
      if (dateFormats.length <= 1 && (short.length === 0 || isChosen))
        return readDate(text, dateFormats[0] ?? "%Y-%m-%d", column, lenient);
      // Polars takes the year 69 for 2069, and reads two digits as a whole year if it tries %Y first.
      const spelled =
        short.length > 0
          ? chain(text, invoke(".str.replace", quote(String.raw`^(\w+\W\w+\W)69\b`), quote("${1}1969")))
          : text;
      const formats = new Set([...short, ...dateFormats.map((format) => format.replace("%y", "%Y"))]);
      return apply(
        "pl.coalesce",
        [...formats].map((format) => readDate(spelled, format, column, ["strict=False"])),
      );
    }
    case "Duration":
    case "Time": {
      const time = chain(text, apply(".str.to_time", [quote(dateFormats[0]), ...lenient]));
      return type.kind === "Time" ? time : chain(time, '.cast(pl.Duration("us"))');
    }
    case "Int64":
    case "Float64":
    case "List":
    case "Null":
      return chain(
        amounts ? plainAmount(text, column, amounts) : plainNumber(text, column),
        apply(".cast", [typeCode(typeName(type)), ...lenient]),
        ...(amounts ? [alias] : []),
      );
  }
}
