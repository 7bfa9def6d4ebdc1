import type { ScanOptions } from "../../formats/options";
import type { CsvColumnReading } from "../../formats/reading";
import { typeName } from "../../table/types";
import { apply, chain, type Code, invoke, list } from "../python/layout";
import { hasTimeOfDay } from "../vocabulary";
import { columnName, quote, typeCode } from "../write/literals";
import { changesUnitOrZone } from "./expressions";

// Columns read as text and then converted, for spellings that Polars' reader does not know.

function readDate(text: Code, format: string, { type }: CsvColumnReading, lenient: string[]): Code {
  const hasTime = hasTimeOfDay(format);
  const parsed = chain(text, apply(hasTime ? ".str.to_datetime" : ".str.to_date", [quote(format), ...lenient]));
  const isExact = hasTime === (type.kind === "Datetime") && !changesUnitOrZone(format);
  return isExact ? parsed : chain(parsed, `.cast(${typeCode(typeName(type))})`);
}

export function convertColumn(name: string, column: CsvColumnReading, options: ScanOptions): Code {
  const ignoresErrors = options.ignoreErrors === true;
  const isChosen = options.columns?.some((choice) => choice.name === name && choice.dateFormat !== undefined);
  const { type, nullWords, dateFormats, decimalMark } = column;
  const source = `pl.col(${columnName(name)})`;
  const without = (words: string[]): Code =>
    invoke(".replace", words.length === 1 ? quote(words[0]) : list(words.map(quote)), "None");
  if (type.kind === "String") return chain(source, without(nullWords));
  const text = chain(source, ...(column.hasPadding ? [".str.strip_chars()"] : []), without(["", ...nullWords]));
  const lenient = ignoresErrors ? ["strict=False"] : [];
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
    case "Int64":
    case "Float64":
    case "Duration":
    case "Time":
    case "List":
    case "Null":
      return chain(
        text,
        ...(column.hasMinusSigns ? ['.str.replace("−", "-")'] : []),
        ...(column.hasThousands
          ? [invoke(".str.replace_all", quote(`[${decimalMark === "," ? "." : ","}\\s']`), '""')]
          : []),
        ...(decimalMark === "," && type.kind === "Float64" ? ['.str.replace(",", ".")'] : []),
        apply(".cast", [typeCode(typeName(type)), ...lenient]),
      );
  }
}
