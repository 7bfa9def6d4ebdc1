import type { Notice } from "../../reading";
import { andOthers, counted, quoted } from "../../wording";
import type { CsvMetadata } from "../schema/metadata";
import { hasRowNotice, newRules, ROW_CHECKS } from "./rows";
import { type Check, forFiles, place } from "./wording";

const title: Check = ({ path, profile: { title: first, layout, passedOver } }) =>
  first && {
    cause: "title",
    tell: (paths) => ({
      level: "info",
      message: `${place(path, first)}: ${quoted(first.text)} looks like a title or comment, so the table starts at line ${layout.dialect.skipLines + 1}.`,
      remedies: [forFiles("Start at the first line", paths, { skipLines: 0 })],
      skipped: passedOver.some(({ reason }) => reason === "title") ? "title" : undefined,
    }),
  };

const headless: Check = ({ path, profile: { headless: first } }) =>
  first && {
    cause: "headless",
    tell: (paths) => ({
      level: "info",
      message: `${place(path, first)}: ${quoted(first.text)} looks like data, not a header, so the columns are numbered.`,
      remedies: [forFiles("Use it as the header", paths, { hasHeader: true })],
    }),
  };

const doubtfulHeader: Check = ({ path, profile: { doubtfulHeader: first } }) =>
  first && {
    cause: "doubtfulHeader",
    tell: (paths) => ({
      level: "warning",
      message: `${place(path, first)}: ${quoted(first.text)} is read as the header, but is much like the rows below it.`,
      remedies: [
        forFiles("Read it as data", paths, { hasHeader: false }),
        forFiles("It is the header", paths, { hasHeader: true }),
      ],
    }),
  };

const shortHeader: Check = ({ path, profile: { shortHeader: first } }) => {
  if (!first) return null;
  const message = `${place(path, first)}: ${quoted(first.text)} has one name fewer than the rows have values. If the rows start with a label, as R writes them, each name belongs one column to the right: keep the extra values, and rename the columns.`;
  return { cause: "shortHeader", tell: () => ({ level: "warning", message, remedies: [] }) };
};

const unsplit: Check = ({ path, profile }) => {
  if (!profile.unsplit || profile.hasQuotedLines) return null;
  const { separator, isQuoted } = profile.unsplit;
  const name = separator === " " ? "spaces" : quoted(separator);
  return {
    cause: `unsplit:${separator}`,
    tell: (paths) => ({
      level: "warning",
      message: `${path} is read as one column, though every line splits evenly at ${name}.${isQuoted ? " Each line is in quotes as a whole: split it into columns in your spreadsheet, and save it again." : ""}`,
      remedies: isQuoted ? [] : [forFiles(`Split at ${name}`, paths, { separator })],
    }),
  };
};

const codePage: Check = ({ path, profile: { encodingGuess } }) => {
  if (!encodingGuess) return null;
  const [{ encoding, text }, ...others] = encodingGuess.readings;
  return {
    cause: `encoding:${encoding}`,
    tell: (paths) => ({
      level: "info",
      message: `${path} is not UTF-8. It is read as ${encoding}, in which line ${encodingGuess.line} has ${quoted(text)}.`,
      remedies: others.map((other) =>
        forFiles(`${quoted(other.text)} (${other.encoding})`, paths, { encoding: other.encoding }),
      ),
    }),
  };
};

const spacedOut: Check = ({ path, profile }) => {
  if (!profile.isSpacedOut) return null;
  const message = `${path} has a space after each separator, which stays at the start of its text.`;
  return { cause: "spaces", tell: () => ({ level: "warning", message, remedies: [newRules("Drop those spaces")] }) };
};

const shortRow: Check = (file) => {
  const { path, facts } = file;
  const first = facts?.firstShortRow;
  if (!first || hasRowNotice(file, first.line)) return null;
  const message = `${place(path, first)}: ${quoted(first.text)} has too few fields, so the missing ones are null.`;
  const isComment = first.text.startsWith("#");
  return {
    cause: isComment ? "comment" : "shortRow",
    tell: (paths) => ({
      level: "info",
      message,
      remedies: isComment ? [forFiles("Skip lines that start with #", paths, { commentPrefix: "#" })] : [],
    }),
  };
};

const longRows: Check = ({ path, facts, choices }) => {
  if (!facts || facts.longRowCount === 0) return null;
  const fate = choices.longRows === "skip" ? "skipped" : "cut short";
  const [first] = facts.longRows;
  return {
    cause: `longRows:${fate}`,
    tell: (paths) => ({
      level: "info",
      message: `${path}: ${counted(facts.longRowCount, "row")} with too many fields ${fate}, the first at line ${first.line}: ${quoted(first.text)}.`,
      remedies: [forFiles("Keep the extra values in new columns", paths, { longRows: "keep" })],
      skipped: choices.longRows === "skip" ? "longRow" : undefined,
    }),
  };
};

const CHECKS = [
  codePage,
  title,
  headless,
  doubtfulHeader,
  shortHeader,
  unsplit,
  spacedOut,
  shortRow,
  longRows,
  ...ROW_CHECKS,
];

export function fileNotices(files: CsvMetadata[]): Notice[] {
  const causes = new Map<string, { first: NonNullable<ReturnType<Check>>; paths: string[] }>();
  for (const check of CHECKS) {
    for (const file of files) {
      const found = check(file);
      if (!found) continue;
      const group = causes.get(found.cause) ?? { first: found, paths: [] };
      causes.set(found.cause, group);
      group.paths.push(file.path);
    }
  }
  return [...causes].map(([id, { first, paths }]) => {
    const told = first.tell(paths);
    return { ...told, id, paths, message: told.message + andOthers(paths.length) };
  });
}
