import { type MomentSpelling, USUAL_LATEST_YEAR } from "../../formats/csv/options";
import { MICROS_PER_DAY } from "../../table/calendar";
import { EPOCHS, type EpochName } from "../../table/epochs";
import type { DataType } from "../../table/types";
import { exportedPattern } from "../moment-patterns";
import { apply, chain, type Code, list } from "../python/layout";
import { quote, textDict } from "../write/literals";
import { keywords } from "../write/steps";

// Dates, times and durations in spellings that no strftime format describes.

export const READ_MICROS = `def read_micros(text, patterns, *, months={}, zones={}, keeps_clock=False, latest_year=${USUAL_LATEST_YEAR}):
    """Microseconds since 1970 or midnight, from the named groups of the pattern that fits."""

    def field(name):
        having = [pattern for pattern in patterns if f"<{name}>" in pattern]
        groups = [text.str.extract_groups(f"(?i){one}").struct.field(name) for one in having]
        return pl.coalesce(groups) if groups else pl.lit(None, pl.String)

    def number(name):
        return field(name).cast(pl.Int64).fill_null(0)

    half = field("half").str.to_lowercase()
    hour = pl.when(half.is_null()).then(number("hour")).otherwise(number("hour") % 12)
    hour = hour + (half == "p").fill_null(False).cast(pl.Int64) * 12 + number("days") * 24
    fraction = field("fraction").str.pad_end(6, "0").str.head(6).cast(pl.Int64).fill_null(0)
    micros = ((hour * 60 + number("minute")) * 60 + number("second")) * 1_000_000 + fraction
    micros = pl.when(field("minus").is_null()).then(micros).otherwise(-micros)
    if "<year>" in patterns[0]:
        year, month = number("year"), number("month")
        in_century = latest_year - (latest_year - year) % 100
        year = pl.when(field("year").str.len_chars() == 2).then(in_century).otherwise(year)
        if months:
            month += field("monthWord").replace_strict(months, default=0, return_dtype=pl.Int64)
        written = pl.format("{}-{}-{}", year.cast(pl.String).str.zfill(4), month, number("day"))
        micros += written.str.to_date("%Y-%m-%d", strict=False).cast(pl.Int64) * 86_400_000_000
        if not keeps_clock:
            offset = number("offsetHours") * 60 + number("offsetMinutes")
            offset = pl.when(field("sign") == "+").then(offset).otherwise(-offset)
            named = field("zone").fill_null("").replace_strict({"": 0, **zones}, default=None)
            micros -= (offset + named) * 60_000_000
    else:
        micros = pl.when(pl.coalesce(field("minute"), half).is_not_null()).then(micros)
    # Text that was not read fails this cast, which names it.
    unread = pl.when(micros.is_null()).then("cannot read " + text).cast(pl.Int64)
    return pl.coalesce(micros, unread)`;

function fromMicros(micros: Code, { kind }: DataType): Code {
  if (kind === "Time") return chain(micros, ".mul(1000)", ".cast(pl.Time)");
  if (kind === "Duration") return chain(micros, '.cast(pl.Duration("us"))');
  return chain(micros, '.cast(pl.Datetime("us"))', ...(kind === "Date" ? [".dt.date()"] : []));
}

export function readMoments(text: Code, spelling: MomentSpelling, type: DataType): Code {
  const { patterns, months, zones, keepsClock, latestYear } = spelling;
  const numbers = (words: Record<string, number>): Code | false =>
    Object.keys(words).length > 0 && textDict(Object.entries(words).map(([word, number]) => [word, String(number)]));
  const settings = keywords({
    months: numbers(months),
    zones: numbers(zones),
    keeps_clock: keepsClock && "True",
    latest_year: latestYear !== USUAL_LATEST_YEAR && String(latestYear),
  });
  return fromMicros(apply("read_micros", [text, list(patterns.map(exportedPattern).map(quote)), ...settings]), type);
}

export function readCounts(text: Code, name: EpochName, type: DataType): Code {
  const { ticks, micros, start } = EPOCHS[name];
  const rounded = chain(
    text,
    '.str.replace(",", ".")',
    ".cast(pl.Float64)",
    `.mul(${ticks})`,
    ".add(0.5)",
    ".floor()",
    ".cast(pl.Int64)",
  );
  return fromMicros(
    chain(rounded, ...(start === 0 ? [] : [`.mul(${micros})`, `.add(${start * MICROS_PER_DAY})`])),
    type,
  );
}
