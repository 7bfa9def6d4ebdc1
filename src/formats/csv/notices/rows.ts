import type { Notice, Remedy, SkipReason } from "../../reading";
import { counted, quoted } from "../../wording";
import { type FileChoices, LATEST_RULES } from "../options";
import type { LineText } from "../rows";
import type { CsvMetadata } from "../schema/metadata";
import { type Finding, leavesOut } from "../screen/findings";
import { matchTotals, timesCounted } from "../screen/proof";
import type { Suspect } from "../screen/suspects";
import { type Check, forFiles, place } from "./wording";

// Notices of rows that are not data.

type Told = Pick<Notice, "level" | "message" | "remedies" | "skipped">;

const isOldRules = ({ choices }: CsvMetadata): boolean => (choices.rules ?? 1) < 2;

export function newRules(label: string): Remedy {
  return { label, change: { kind: "rules", rules: LATEST_RULES } };
}

function found({ review }: CsvMetadata, ...wanted: Finding[]): Suspect[] {
  if (!review) return [];
  return review.facts.screen.suspects.filter((suspect) => wanted.some((one) => review.findings.get(suspect) === one));
}

/** Whether a notice here tells of this line. What else is odd about it then needs no other. */
export function hasRowNotice({ profile, review }: CsvMetadata, line: number): boolean {
  const rows = [...(profile.labelRows?.rows ?? []), ...(review?.findings.keys() ?? [])];
  return rows.some((row) => row.line === line) || profile.tables?.isApplied === false;
}

function about(path: string, rows: LineText[], sentence: string): string {
  const others = rows.length > 1 ? ` Likewise ${counted(rows.length - 1, "more row")}, from line ${rows[1].line}.` : "";
  return `${place(path, rows[0])}: ${quoted(rows[0].text)} ${sentence}.${others}`;
}

interface Kind {
  reason: SkipReason;
  /** Follows the row's text. */
  is: string;
  /** What to call them on a button. */
  name: string;
  choice: "totals" | "balances" | "notes" | "repeatedHeaders";
}

/** Says whether rows of one finding are left out or kept, and offers the other. */
function either(file: CsvMetadata, finding: Finding, rows: Suspect[], kind: Kind): ReturnType<Check> {
  if (rows.length === 0) return null;
  const { path, choices } = file;
  const isChosen = choices[kind.choice] !== undefined;
  const isOut = leavesOut(finding, choices);
  const choose = (label: string, paths: string[], value: FileChoices["totals"]): Remedy =>
    forFiles(label, paths, { [kind.choice]: value });
  const leaveOut = finding === "total" ? "proven" : "skip";
  const tell = (paths: string[]): Told => {
    const level = isChosen ? "info" : "warning";
    if (isOut) {
      const accept = isChosen ? [] : [choose(`Yes, leave the ${kind.name} out`, paths, leaveOut)];
      const remedies = [choose(`Put the ${kind.name} back`, paths, "keep"), ...accept];
      return { level, message: about(path, rows, `${kind.is}, and is left out`), remedies, skipped: kind.reason };
    }
    const label = `Leave the ${kind.name} out`;
    const remedies = isChosen
      ? [choose(label, paths, leaveOut)]
      : [
          finding === "balance" ? choose(label, paths, "skip") : newRules(label),
          choose(`Keep the ${kind.name}`, paths, "keep"),
        ];
    return { level, message: about(path, rows, `${kind.is}, and is counted as a row`), remedies };
  };
  return { cause: `${finding}:${isOut ? "out" : "kept"}${isChosen ? ":chosen" : ""}`, tell };
}

const totals: Check = (file) => {
  const { choices, review } = file;
  // Where the arithmetic has no say, proven and doubtful totals are one cause.
  const isMerged = choices.totals === undefined ? isOldRules(file) : choices.totals !== "proven";
  const rows = isMerged ? found(file, "total", "doubtfulTotal") : found(file, "total");
  const isProven = review?.isWhole && rows.every((row) => review.findings.get(row) === "total");
  const proven = rows[0]?.statistic
    ? "is a summary of the other rows"
    : "is a row of totals that equals the sum of other rows";
  const is = isProven ? proven : "looks like a row of totals";
  if (isMerged && !isProven && isOldRules(file) && choices.totals === undefined) return doubtOf(file, rows);
  return either(file, "total", rows, { reason: "total", is, name: "totals", choice: "totals" });
};

function doubtOf(file: CsvMetadata, rows: Suspect[]): ReturnType<Check> {
  if (rows.length === 0) return null;
  const { path, choices, review, profile } = file;
  const isChecked = review?.isWhole && profile.layout.screen?.summed.length === profile.screening.summable.length;
  const isUnchecked = isOldRules(file) && !isChecked;
  const { screen } = review?.facts ?? {};
  const match =
    isChecked && screen ? matchTotals(screen.suspects, screen, profile.screening.summable).get(rows[0]) : null;
  const doubt = match?.columns
    ? " and equals the sum of other rows, but that may be chance"
    : ", but the arithmetic does not prove it";
  const why = isChecked ? `${doubt}, so it is` : ", and is";
  return {
    cause: `doubtfulTotal${choices.totals ? ":chosen" : ""}`,
    tell: (paths) => ({
      level: choices.totals ? "info" : "warning",
      message: about(path, rows, `looks like a row of totals${why} counted as a row`),
      remedies: [
        ...(isUnchecked ? [newRules("Leave out totals that add up")] : []),
        forFiles("Leave out all such rows", paths, { totals: "skip" }),
        ...(choices.totals ? [] : [forFiles("They are data", paths, { totals: isOldRules(file) ? "keep" : "proven" })]),
      ],
    }),
  };
}

const doubtfulTotals: Check = (file) => {
  const { totals: choice } = file.choices;
  return choice === "proven" || (choice === undefined && !isOldRules(file))
    ? doubtOf(file, found(file, "doubtfulTotal"))
    : null;
};

/** Where a pivot table's subtotals could not be sorted out by their sums, leaving out its grand total is not enough. */
const hiddenSubtotals: Check = (file) => {
  const { path, choices, review, profile } = file;
  const total = found(file, "doubtfulTotal").at(-1);
  const areData = choices.totals === "keep" || choices.totals === "proven";
  if (!total || !review?.isWhole || areData) return null;
  const times = timesCounted(total, review.facts.screen, profile.layout.screen?.summed ?? []);
  if (times === null) return null;
  const sentence = `is a total that the other rows reach ${times} times over, so some of them are subtotals with no label. Filter those out before adding up`;
  return {
    cause: "hiddenSubtotals",
    tell: () => ({ level: "warning", message: about(path, [total], sentence), remedies: [] }),
  };
};

const simple =
  (finding: Finding, kind: Kind): Check =>
  (file) =>
    either(file, finding, found(file, finding), kind);

const balances = simple("balance", {
  reason: "balance",
  is: "looks like a balance, not a payment",
  name: "balances",
  choice: "balances",
});
const headers = simple("header", {
  reason: "header",
  is: "repeats the header",
  name: "repeated headers",
  choice: "repeatedHeaders",
});

const notes: Check = (file) => {
  const rows = found(file, "note");
  const areBlank = rows.every(({ text }) => /^["'\s,;|]*$/.test(text));
  const is = areBlank ? "has no values" : "looks like a note below the table or a line of dashes";
  const told = either(file, "note", rows, { reason: "note", is, name: areBlank ? "rows" : "notes", choice: "notes" });
  // Blank rows change no sum, and are left out without a word where they have no quotes.
  return told && areBlank
    ? { cause: `blank:${told.cause}`, tell: (paths) => ({ ...told.tell(paths), level: "info" }) }
    : told;
};

const labelRows: Check = (file) => {
  const { path, choices, profile, review } = file;
  if (!profile.labelRows) return null;
  const { rows, isMisfit } = profile.labelRows;
  const fate = choices.labelRows ?? (isMisfit && !isOldRules(file) ? "skip" : "keep");
  const isChosen = choices.labelRows !== undefined;
  // A line of dashes below the header is left out as a note, and has that notice.
  const leftOut = review?.facts.screen.suspects.filter(({ isLeftOut }) => isLeftOut) ?? [];
  if (fate === "keep" && !isChosen && rows.every(({ line }) => leftOut.some((row) => row.line === line))) return null;
  const ending = { skip: "is left out", join: "is joined to the names", keep: "is counted as a row" }[fate];
  const labels = {
    join: "Join the labels to the names",
    skip: "Leave the labels out",
    keep: "Read the labels as data",
  };
  const offered = (["join", "skip", "keep"] as const).filter((other) => other !== fate || !isChosen);
  return {
    cause: `labelRows:${fate}${isChosen ? ":chosen" : ""}`,
    tell: (paths) => ({
      level: isChosen ? "info" : "warning",
      message: about(path, rows, `looks like labels or units below the header, and ${ending}`),
      remedies: offered.map((other) =>
        other === "skip" && isMisfit && !isChosen && isOldRules(file)
          ? newRules(labels.skip)
          : forFiles(labels[other], paths, { labelRows: other }),
      ),
      skipped: fate === "skip" ? "labels" : undefined,
    }),
  };
};

const OFFERED_TABLES = 8;

const tables: Check = ({ path, choices, profile }) => {
  if (!profile.tables) return null;
  const { count, listed, chosen, line, isApplied } = profile.tables;
  if (!isApplied) {
    const message =
      count > 1
        ? `${path} holds ${count} tables, which are read as one.`
        : `${path} seems to hold details above a table that starts at line ${line}.`;
    const remedies = [newRules(count > 1 ? "Read the largest table" : `Start at line ${line}`)];
    return { cause: "tables:unread", tell: () => ({ level: "warning", message, remedies }) };
  }
  if (count < 2) return null;
  const others = listed
    .map((table, at) => ({ ...table, number: at + 1 }))
    .filter((_, at) => at !== chosen)
    .slice(0, OFFERED_TABLES);
  const list = others.map((table) => `${quoted(table.text)} at line ${table.line} (${counted(table.rows, "row")})`);
  const more = count - 1 > others.length ? ` and ${count - 1 - others.length} more` : "";
  const isChosen = choices.table !== undefined;
  return {
    cause: `tables:${count}:${chosen}${isChosen ? ":chosen" : ""}`,
    tell: (paths) => ({
      level: isChosen ? "info" : "warning",
      message: `${path} holds ${count} tables, and the one at line ${line} is read. Left out: ${list.join(", ")}${more}.`,
      remedies: [
        ...others.map((table) => forFiles(`Read the table at line ${table.line}`, paths, { table: table.number })),
        ...(isChosen ? [] : [forFiles("This is the table", paths, { table: chosen + 1 })]),
      ],
      skipped: "table",
    }),
  };
};

const joinedRows: Check = ({ path, review, choices }) => {
  const row = review?.facts.screen.joinedRows;
  if (!row || choices.quote !== undefined) return null;
  return {
    cause: "joinedRows",
    tell: (paths) => ({
      level: "warning",
      message: `${place(path, row)}: a quote in ${quoted(row.text)} closes on a later line, which joins what look like several rows into one.`,
      remedies: [
        forFiles("Read quotes as plain text", paths, { quote: null }),
        forFiles("It is one row", paths, { quote: '"' }),
      ],
    }),
  };
};

const quotedLines: Check = (file) => {
  const { path, choices, profile } = file;
  if (!profile.hasQuotedLines || choices.quotedLines !== undefined) return null;
  const isSplit = profile.layout.dialect.quotedLines;
  return {
    cause: `quotedLines:${isSplit}`,
    tell: (paths) => ({
      level: isSplit ? "info" : "warning",
      message: `${path} has each line in quotes as a whole, ${isSplit ? "and is split within them" : "so it is read as one column"}.`,
      remedies: [isSplit ? forFiles("Read one column", paths, { quotedLines: false }) : newRules("Split the lines")],
    }),
  };
};

const quotedEmpty: Check = ({ path, choices, profile }) => {
  if (!profile.hasQuotedEmpty || choices.quotedEmpty !== undefined || profile.layout.dialect.quotedEmpty === "null")
    return null;
  const message = `${path} quotes every field, and its "" are read as empty text.`;
  return { cause: "quotedEmpty", tell: () => ({ level: "info", message, remedies: [newRules("Read them as null")] }) };
};

export const ROW_CHECKS = [
  tables,
  joinedRows,
  totals,
  doubtfulTotals,
  hiddenSubtotals,
  balances,
  labelRows,
  headers,
  notes,
  quotedLines,
  quotedEmpty,
];
