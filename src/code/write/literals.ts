import type { Literal } from "../../plan/expr";
import { formatFloat } from "../../table/format";
import type { TypeKind, TypeName } from "../../table/types";
import { type Code, dict, joined, list } from "../python/layout";
import { columnSelector, TIMEDELTA_UNITS } from "../vocabulary";

/** Characters that cannot be seen, that end a line, or that reorder the text round them. */
const UNSEEN = /[\p{C}\p{Zl}\p{Zp}\u00a0]/gu;
const SHORT_ESCAPES = new Map(Object.entries({ "\n": "\\n", "\r": "\\r", "\t": "\\t" }));

export function escapeUnseen(text: string): string {
  return text.replace(UNSEEN, (character) => {
    const point = character.codePointAt(0) ?? 0;
    const [letter, width] = point < 0x100 ? ["x", 2] : point < 0x10000 ? ["u", 4] : ["U", 8];
    return SHORT_ESCAPES.get(character) ?? `\\${letter}${point.toString(16).padStart(width, "0")}`;
  });
}

/** A Python string on one line. */
export function quote(text: string): string {
  const mark = text.includes('"') && !text.includes("'") ? "'" : '"';
  const canBeRaw = text.includes("\\") && !text.endsWith("\\") && !text.includes(mark) && escapeUnseen(text) === text;
  if (canBeRaw) return `r${mark}${text}${mark}`;
  return mark + escapeUnseen(text.replaceAll("\\", "\\\\").replaceAll(mark, `\\${mark}`)) + mark;
}

export function columnName(name: string): string {
  return quote(columnSelector(name));
}

/** One name bare, and any other number of them as a list. */
export function columnNames(names: string[]): Code {
  return names.length === 1 ? columnName(names[0]) : list(names.map(columnName));
}

export function pythonBoolean(value: boolean): string {
  return value ? "True" : "False";
}

export function typeCode(type: TypeName | TypeKind): string {
  return type.replaceAll(/\w+/g, "pl.$&");
}

export function entry(key: string, value: Code): Code {
  return joined(`${quote(key)}: `, value);
}

export function textDict(pairs: [string, Code][]): Code {
  return dict(pairs.map(([key, value]) => entry(key, value)));
}

/** Year, month, day, hour, minute, second and microsecond of ISO text, as far as it has them. */
export function momentParts(iso: string): number[] {
  return (iso.match(/\d+/g) ?? [])
    .slice(0, 7)
    .map((digits, index) => Number(index === 6 ? digits.padEnd(6, "0").slice(0, 6) : digits));
}

const WRITTEN_UNITS = ["days", "hours", "minutes", "seconds", "microseconds"] as const;

/** Digits only: a saved document is not trusted to hold a number where it should. */
function integerIn(text: string): bigint {
  return /^[+-]?\d+$/.test(text) ? BigInt(text) : 0n;
}

function timedelta(micros: bigint): string {
  let rest = micros;
  const parts = WRITTEN_UNITS.flatMap((unit) => {
    const count = rest / TIMEDELTA_UNITS[unit];
    rest %= TIMEDELTA_UNITS[unit];
    return count === 0n ? [] : [`${unit}=${count}`];
  });
  return `timedelta(${parts.join(", ") || "0"})`;
}

export function pythonValue(literal: Literal): string {
  switch (literal.type) {
    case "Null":
      return "None";
    case "Boolean":
      return pythonBoolean(literal.value);
    case "Int64":
      return String(integerIn(literal.value));
    case "Float64":
      return typeof literal.value === "number"
        ? formatFloat(literal.value).replace("e+", "e")
        : `float(${quote(literal.value.toLowerCase())})`;
    case "String":
      return quote(literal.value);
    case "Date":
      return `date(${momentParts(literal.value).slice(0, 3).join(", ")})`;
    case "Datetime": {
      const parts = momentParts(literal.value);
      const length = Math.max(parts.findLastIndex((part) => part !== 0) + 1, 3);
      return `datetime(${parts.slice(0, length === 4 ? 5 : length).join(", ")})`;
    }
    case "Duration":
      return timedelta(integerIn(literal.value));
    case "Time": {
      const parts = momentParts(`0-0-0T${literal.value}`).slice(3);
      return `time(${parts.slice(0, Math.max(parts.findLastIndex((part) => part !== 0) + 1, 2)).join(", ")})`;
    }
    case "List":
      return `[${literal.items.map(pythonValue).join(", ")}]`;
  }
}
