import { type ReactElement, type ReactNode, useState } from "react";
import type { Dialect, FileChoices, Rules } from "../../../../formats/csv/options";
import { NumberInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { DraftInput } from "./DraftInput";
import { ENCODING_NAMES, encodingName, SEPARATOR_NAMES } from "./wording";

interface LayoutFieldsProps {
  /** What was chosen at this level: for the scan, or for one file. */
  choices: FileChoices;
  /** The scan's choices, when these are one file's. */
  inherited: FileChoices;
  /** How the file on show is read now. */
  dialect: Dialect | undefined;
  onChange: (change: FileChoices) => void;
}

const choicesOf = <Value,>(pairs: Iterable<[Value, string]>): Choice<Value>[] =>
  Array.from(pairs, ([value, label]) => ({ value, label }));

type Selected = Exclude<keyof FileChoices, "rules" | "skipLines" | "skipRows" | "table">;

const SKIP_OR_KEEP: ["skip" | "keep", string][] = [
  ["skip", "Left out"],
  ["keep", "Kept"],
];

const OFFERED: { [Key in Selected]: Choice<FileChoices[Key]>[] } = {
  separator: choicesOf(SEPARATOR_NAMES),
  encoding: choicesOf(ENCODING_NAMES),
  quote: choicesOf([
    ['"', 'Double (")'],
    ["'", "Single (')"],
    [null, "None"],
  ]),
  escape: choicesOf([
    ["double", 'Doubled ("")'],
    ["backslash", 'Backslash (\\")'],
  ]),
  hasHeader: choicesOf([
    [true, "Column names"],
    [false, "Data"],
  ]),
  commentPrefix: choicesOf([
    [null, "None"],
    ["#", "#"],
    ["//", "//"],
    ["%", "%"],
  ]),
  decimalComma: choicesOf([
    [false, "Point (1.5)"],
    [true, "Comma (1,5)"],
  ]),
  skipSpaces: choicesOf([
    [false, "Kept"],
    [true, "Dropped"],
  ]),
  longRows: choicesOf([
    ["error", "Stop with an error"],
    ["keep", "Keep, in new columns"],
    ["truncate", "Cut off the extra values"],
    ["skip", "Skip the rows"],
  ]),
  totals: choicesOf([
    ["proven", "Left out if they add up"],
    ["skip", "All left out"],
    ["keep", "Kept"],
  ]),
  balances: choicesOf(SKIP_OR_KEEP),
  notes: choicesOf(SKIP_OR_KEEP),
  repeatedHeaders: choicesOf(SKIP_OR_KEEP),
  labelRows: choicesOf([...SKIP_OR_KEEP, ["join", "Joined to the names"]]),
  quotedLines: choicesOf([
    [true, "Split within the quotes"],
    [false, "One field"],
  ]),
  quotedEmpty: choicesOf([
    ["text", "Empty text"],
    ["null", "Null"],
  ]),
};

const EDITIONS = choicesOf<Rules>([
  [2, "Recognise them"],
  [1, "Read as plain CSV"],
]);

const OTHER = Symbol("other");

function Row({ title, isChosen, children }: { title: string; isChosen: boolean; children: ReactNode }): ReactElement {
  return (
    <div className="layout-field" data-chosen={isChosen || undefined}>
      <span>{title}</span>
      {children}
    </div>
  );
}

/** Each choice about a file's layout. One that is not made shows what was found. */
export function LayoutFields({ choices, inherited, dialect, onChange }: LayoutFieldsProps): ReactElement {
  const [typing, setTyping] = useState<Selected | null>(null);
  const found: FileChoices = { ...dialect, ...inherited };

  function field<Key extends Selected>(
    key: Key,
    title: string,
    fromText?: (text: string) => FileChoices,
  ): ReactElement {
    const offered: Choice<FileChoices[Key]>[] = OFFERED[key];
    const value = choices[key];
    const nameOf = (some: FileChoices[Key]): string =>
      offered.find((choice) => choice.value === some)?.label ??
      (key === "encoding" ? encodingName(String(some)) : String(some));
    const origin = inherited[key] !== undefined ? "As the scan" : key === "longRows" ? "Default" : "Detected";
    const unchosen = value === undefined && found[key] !== undefined ? `${origin}: ${nameOf(found[key])}` : "Automatic";
    const all: Choice<FileChoices[Key] | undefined | typeof OTHER>[] = [
      { value: undefined, label: unchosen },
      ...offered,
    ];
    if (!all.some((choice) => choice.value === value)) all.push({ value, label: nameOf(value) });
    if (fromText) all.push({ value: OTHER, label: "Other…" });
    return (
      <Row title={title} isChosen={value !== undefined}>
        <Select
          label={title}
          value={typing === key ? OTHER : value}
          choices={all}
          onChange={(next) => {
            setTyping(next === OTHER ? key : null);
            if (next !== OTHER) onChange({ [key]: next });
          }}
        />
        {typing === key && fromText && (
          <DraftInput
            label={`${title}: type it`}
            placeholder="Type it, then Enter"
            value=""
            maxLength={key === "separator" || key === "quote" ? 1 : 20}
            onCommit={(text) => {
              setTyping(null);
              onChange(fromText(text));
            }}
          />
        )}
      </Row>
    );
  }

  function count(key: "skipLines" | "skipRows" | "table", title: string): ReactElement {
    const origin = inherited[key] === undefined ? "Detected" : "As the scan";
    return (
      <Row title={title} isChosen={choices[key] !== undefined}>
        <NumberInput
          label={title}
          min={0}
          value={choices[key] ?? null}
          placeholder={found[key] === undefined ? "Automatic" : `${origin}: ${found[key]}`}
          onChange={(lines) => onChange({ [key]: lines })}
          onClear={() => onChange({ [key]: undefined })}
        />
      </Row>
    );
  }

  return (
    <>
      <Row title="Amounts, dates and totals" isChosen={false}>
        <Select
          label="Amounts, dates and totals"
          value={choices.rules ?? inherited.rules ?? 1}
          choices={EDITIONS}
          onChange={(rules) => onChange({ rules: rules === (inherited.rules ?? 1) ? undefined : rules })}
        />
      </Row>
      {field("separator", "Separator", (separator) => ({ separator }))}
      {field("encoding", "Encoding", (encoding) => ({ encoding }))}
      {count("skipLines", "Lines to skip")}
      {(choices.skipRows ?? inherited.skipRows) !== undefined && count("skipRows", "Records to skip")}
      {field("hasHeader", "First row holds")}
      {field("quote", "Quotes", (quote) => ({ quote }))}
      {field("escape", "A quote within quotes")}
      {field("commentPrefix", "Comments start with", (commentPrefix) => ({ commentPrefix }))}
      {field("skipSpaces", "Spaces after a separator")}
      {field("decimalComma", "Decimal mark")}
      {field("longRows", "Rows that are too long")}
      {field("totals", "Rows of totals")}
      {field("balances", "Opening and closing balances")}
      {field("labelRows", "Labels below the header")}
      {field("repeatedHeaders", "The header again")}
      {field("notes", "Notes below the table")}
      {count("table", "Table number, if there are several")}
      {field("quotedLines", "A line quoted whole")}
      {field("quotedEmpty", "Empty quotes")}
    </>
  );
}
