import type { EpochName } from "../../table/epochs";
import type { TypeName } from "../../table/types";

/**
 * An edition of the rules of detection. A detection that could change a column's type or leave out a row goes in a new
 * edition, so that a stored query keeps its rows. Edition 2 adds amounts, more dates, and rows that are not data.
 */
export const RULES = [1, 2] as const;
export type Rules = (typeof RULES)[number];
export const LATEST_RULES: Rules = 2;

/** What to do with a row that has values past the last column. `keep` adds columns for them. */
export type LongRows = "error" | "truncate" | "skip" | "keep";

/** Choices about a file's layout. One left out is detected. */
export interface FileChoices {
  /** One ASCII character. */
  separator?: string;
  /** One ASCII character, or null when quotes are plain text. */
  quote?: string | null;
  /** How a quote is written inside quotes: `""` or `\"`. */
  escape?: "double" | "backslash";
  /** Spaces after a separator are not part of the field, so a quote may follow them. */
  skipSpaces?: boolean;
  hasHeader?: boolean;
  /** Lines above the header, quotes or not. */
  skipLines?: number;
  /** Records above the header. */
  skipRows?: number;
  commentPrefix?: string | null;
  /** A label that `TextDecoder` knows, or Polars' `utf8` and `utf8-lossy`. */
  encoding?: string;
  decimalComma?: boolean;
  longRows?: LongRows;
  /** Rows of totals. `proven` leaves out those that the arithmetic proves, and `skip` those that only look so too. */
  totals?: "proven" | "skip" | "keep";
  /** Opening and closing balances, which are kept unless this says otherwise. */
  balances?: "skip" | "keep";
  /** Notes below the table, and lines of dashes. */
  notes?: "skip" | "keep";
  repeatedHeaders?: "skip" | "keep";
  /** Rows of labels or units below the header. `join` adds them to the names. */
  labelRows?: "skip" | "keep" | "join";
  /** Which of several tables to read, counting from 1. With 0 the file is not searched for tables. */
  table?: number;
  /** Each line is in quotes as a whole, and is split within them. */
  quotedLines?: boolean;
  /** What `""` is in a text column. */
  quotedEmpty?: "text" | "null";
  /** 1 unless set. Dropped files get `LATEST_RULES`. */
  rules?: Rules;
}

/** The places that share the abbreviation of a time zone with another. */
export const REGIONS = [
  "North America",
  "China",
  "Cuba",
  "India",
  "Ireland",
  "Israel",
  "Britain",
  "Bangladesh",
  "Arabia",
  "South Georgia",
] as const;
export type Region = (typeof REGIONS)[number];

export const TIME_ZONES = ["utc", "clock", ...REGIONS] as const;

/** Unless the user chooses otherwise, a two-digit year is one of the hundred that end with this one. */
export const USUAL_LATEST_YEAR = 2068;
export const LATEST_YEARS = { least: 2000, most: 2099 };

export interface ColumnChoice {
  name: string;
  type?: TypeName;
  /** A strftime pattern such as `%d/%m/%Y`. */
  dateFormat?: string;
  /** Settles `03/04/2024` while the rest of the spelling is still detected. */
  dateOrder?: "dmy" | "mdy";
  /** A two-digit year is one of the hundred that end with this one, from 2000 to 2099. */
  latestYear?: number;
  /** `clock` drops offsets and zones. The others convert to UTC, and a region says whose `CST` or `IST` is meant. */
  timeZone?: (typeof TIME_ZONES)[number];
  /** The column's numbers count seconds or days, and are read as dates. */
  epoch?: EpochName;
  /** Settles `1,234`; the other mark then separates thousands. With `either`, both mark decimals. */
  decimalMark?: "." | "," | "either";
  /** Which of `12.50 CR` and `12.50 DR` is negative. */
  negative?: "CR" | "DR";
  /** The name of a new column that takes this one's currencies or flags, and leaves it the numbers. */
  split?: string;
  /** Whether text loses the spaces round it. Unless this is set, they stay and raise a notice. */
  trim?: boolean;
  /** Words for null in this column alone. */
  nullValues?: string[];
}

export interface CsvOptions extends FileChoices {
  nullValues?: string[];
  /** By the column's name in the scan's result. */
  columns?: ColumnChoice[];
  /** False reads every column without a chosen type as text. */
  inferTypes?: boolean;
  /** Off unless set, as in Polars. Dropped files set it. */
  parseDates?: boolean;
  newColumns?: string[];
  /** A value that does not fit its column's chosen type becomes null, with a notice. */
  ignoreErrors?: boolean;
  /** Choices for single files, over the scan's. */
  files?: { path: string; choices: FileChoices }[];
}

/** The choices about rows that are not data. What they come to is a list of lines, and no part of the dialect. */
export type RowChoice = "totals" | "balances" | "notes" | "repeatedHeaders" | "labelRows" | "table";

/** Lines below the header that are not data. */
export interface LeftOutLines {
  /** The first and the last line of each run, in order. */
  ranges: [number, number][];
  /** The first run is the labels below the header. */
  startsWithLabels: boolean;
  /** How many lines the file has. Null if it has not been read to its end, or has more such lines than can be listed. */
  lineCount: number | null;
}

/** A file's layout with every choice made. `skipLines` covers all above the header, a `sep=` line too. */
export type Dialect = Required<Omit<FileChoices, "skipRows" | "decimalComma" | "rules" | RowChoice>> & {
  lineEnd: "lf" | "crlf" | "cr";
  hasByteOrderMark: boolean;
};

/** A longer row is noted, since DuckDB must be told to expect one. */
export const HUGE_ROW_BYTES = 1_900_000;

/** Rows seen so far that Floe mends and a stricter reader would not. */
export interface Oddities {
  blankRows: boolean;
  shortRows: boolean;
  longRows: boolean;
  bareQuotes: boolean;
  /** Some lines end in a lone CR, and others do not. */
  mixedLineEnds: boolean;
  /** Some lines end in LF, and others in CRLF. */
  mixedFeeds: boolean;
  /** The header, or else the first row, has a line break within quotes. */
  brokenFirstRow: boolean;
  hugeRows: boolean;
  /** Spaces in a blank row, or after a closing quote. */
  straySpaces: boolean;
}

/** A mark of quality or a unit of measure, after a number. Exported code uses this pattern too. */
export const FLAG_PATTERN = String.raw`[a-z]{1,3}|[A-Z]|\*{1,3}|[†‡]|\([a-z]{1,2}\)|\[[a-z]{1,2}\]|°[CF]|kWh?`;

export interface AmountSpelling {
  /** As written, such as `€`, `kr.` or `%`. */
  units: string[];
  hasFlags: boolean;
  /** Set if some amount ends in `CR` or `DR`. */
  negativeSide: "CR" | "DR" | null;
  /** Zero is written as a dash, as in `$ -`. */
  hasDashForZero: boolean;
  /** The column also holds an exponent, `inf` or `NaN`. */
  hasLetters: boolean;
  /** The name of the column that takes the units or flags. */
  splitInto: string | null;
}

/** Dates, times or durations that no strftime pattern describes. */
export interface MomentSpelling {
  /** Regular expressions with named groups, from values/date-patterns.ts. */
  patterns: string[];
  /** The names seen, with each month's number and each zone's minutes ahead of UTC. */
  months: Record<string, number>;
  zones: Record<string, number>;
  keepsClock: boolean;
  latestYear: number;
}

/** How a column is written in one file. */
export interface ColumnSpelling {
  /** The header cell as written, or null where the file has none. */
  header: string | null;
  /** For numbers. */
  decimalMark: "." | "," | "either";
  /** Set if some number here has a unit, a flag, spaces between its digits, or a sign as accounts write it. */
  amounts?: AmountSpelling;
  /** Some cell here is written `="0012"`, and read as what is between the quotes. */
  hasFormulas?: boolean;
  /** It is text, and loses the spaces round it. */
  isTrimmed?: boolean;
  /** Some number here has marks between its thousands. */
  hasThousands: boolean;
  /** Some number here starts with the typographic minus, U+2212. */
  hasMinusSigns: boolean;
  /** Some number, date or boolean here has spaces round it. */
  hasPadding: boolean;
  /** For dates: strftime patterns that between them cover the values seen. */
  dateFormats: string[];
  /** Either takes the place of `dateFormats`. */
  moments?: MomentSpelling;
  epoch?: EpochName;
  /** Words such as `NA` seen here and read as null. */
  nullWords: string[];
}
