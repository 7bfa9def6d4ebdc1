import type { FileColumnReading } from "../../table/reading";
import { apply, chain, type Code, invoke, list } from "../python/layout";
import { hasTimeOfDay } from "../vocabulary";
import { changesUnitOrZone } from "./expressions";
import { columnName, quote, typeName } from "../write/literals";

// Columns read as text and then converted, for spellings that Polars' reader does not know.

function readDate(text: Code, format: string, { type }: FileColumnReading, lenient: string[]): Code {
  const hasTime = hasTimeOfDay(format);
  const parsed = chain(text, apply(hasTime ? ".str.to_datetime" : ".str.to_date", [quote(format), ...lenient]));
  const isExact = hasTime === (type === "Datetime") && !changesUnitOrZone(format);
  return isExact ? parsed : chain(parsed, `.cast(${typeName(type)})`);
}

export function convertColumn(name: string, column: FileColumnReading, ignoresErrors: boolean): Code {
  const { type, nullWords, dateFormats, decimalMark } = column;
  const source = `pl.col(${columnName(name)})`;
  const without = (words: string[]): Code =>
    invoke(".replace", words.length === 1 ? quote(words[0]) : list(words.map(quote)), "None");
  if (type === "String") return chain(source, without(nullWords));
  const text = chain(source, ...(column.hasPadding ? [".str.strip_chars()"] : []), without(["", ...nullWords]));
  const lenient = ignoresErrors ? ["strict=False"] : [];
  switch (type) {
    case "Boolean": {
      const mapping = ['{"true": True, "false": False}', ...(ignoresErrors ? ["default=None"] : [])];
      return chain(text, ".str.to_lowercase()", apply(".replace_strict", mapping));
    }
    case "Date":
    case "Datetime": {
      if (dateFormats.length <= 1) return readDate(text, dateFormats[0] ?? "%Y-%m-%d", column, lenient);
      return apply(
        "pl.coalesce",
        dateFormats.map((format) => readDate(text, format, column, ["strict=False"])),
      );
    }
    default:
      return chain(
        text,
        ...(column.hasMinusSigns ? ['.str.replace("−", "-")'] : []),
        ...(column.hasThousands
          ? [invoke(".str.replace_all", quote(`[${decimalMark === "," ? "." : ","}\\s']`), '""')]
          : []),
        ...(decimalMark === "," && type === "Float64" ? ['.str.replace(",", ".")'] : []),
        apply(".cast", [typeName(type), ...lenient]),
      );
  }
}
