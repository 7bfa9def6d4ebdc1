import { type ReactElement, useMemo, useState } from "react";
import type { ColumnChoice } from "../../../../formats/csv/options";
import { type CsvFileReading, csvFilesOf } from "../../../../formats/reading";
import type { NodeId } from "../../../../plan/query";
import { DURATION, type Field, isNumeric } from "../../../../table/types";
import { Button } from "../../../controls/Button";
import { Checkbox } from "../../../controls/Checkbox";
import { NumberInput, TextInput } from "../../../controls/Input";
import { type Choice, Select } from "../../../controls/Select";
import { TYPE_CHOICES, typeTitle } from "../../../controls/type-looks";
import { VirtualList } from "../../../controls/VirtualList";
import { usePage } from "../../../state/page";
import { setColumnChoice, setOptions } from "../../../state/scan-options";
import { AUTOMATIC_DATES, DateChoices } from "./DateChoices";
import { DraftInput, wordsIn } from "./DraftInput";
import type { ReadingProps } from "./ReadingDialog";
import { ValueChoices } from "./ValueChoices";

const READABLE_TYPES: Choice<ColumnChoice["type"]>[] = [
  ...TYPE_CHOICES,
  { value: "Duration", label: typeTitle(DURATION) },
];

/** How one column is spelled, over all of the files. */
interface Spellings {
  dateFormats: Set<string>;
  decimalMarks: Set<string>;
  nullWords: Set<string>;
  hasSides?: boolean;
}

const DATE_ORDERS: Choice<ColumnChoice["dateOrder"]>[] = [
  { value: undefined, label: "Automatic" },
  { value: "dmy", label: "Day first" },
  { value: "mdy", label: "Month first" },
];
const DECIMAL_MARKS: Choice<ColumnChoice["decimalMark"]>[] = [
  { value: ".", label: "Point (1,234.5)" },
  { value: ",", label: "Comma (1.234,5)" },
  { value: "either", label: "Both (1.5 and 1,5)" },
];

function spellingsOf(files: CsvFileReading[]): Map<string | null, Spellings> {
  const byName = new Map<string | null, Spellings>();
  for (const { name, ownType, dateFormats, decimalMark, nullWords, amounts } of files.flatMap(
    ({ columns }) => columns,
  )) {
    const seen: Spellings = byName.get(name) ?? {
      dateFormats: new Set(),
      decimalMarks: new Set(),
      nullWords: new Set(),
    };
    byName.set(name, seen);
    for (const format of dateFormats) seen.dateFormats.add(format);
    seen.hasSides ||= Boolean(amounts?.negativeSide);
    for (const word of nullWords) seen.nullWords.add(word);
    if (ownType?.kind === "Float64") seen.decimalMarks.add(decimalMark === "." ? "Point" : "Comma");
  }
  return byName;
}

interface ColumnLineProps {
  scan: NodeId;
  field: Field;
  choice: ColumnChoice | undefined;
  seen: Spellings | undefined;
}

function ColumnLine({ scan, field: { name, type }, choice, seen }: ColumnLineProps): ReactElement {
  const page = usePage();
  const set = (change: Partial<ColumnChoice>): void => setColumnChoice(page, scan, name, change);
  const listed = (words: Set<string> | undefined, between: string): string => [...(words ?? [])].join(between);
  // A text column may hold ambiguous dates or numbers, so it is offered the settings for both.
  const isOpen = type.kind === "String" && choice?.type === undefined;
  const hasDateChoice = choice?.dateFormat !== undefined || choice?.dateOrder !== undefined;
  const mayBeDate = isOpen || type.kind === "Date" || type.kind === "Datetime" || hasDateChoice;
  const isClock = choice?.type === "Time" || choice?.type === "Duration";
  const mayBeNumber = isOpen || isNumeric(type) || choice?.decimalMark !== undefined;
  const marks = choice?.decimalMark === undefined ? listed(seen?.decimalMarks, ", ") : "";
  const formats = listed(seen?.dateFormats, "  ·  ");
  const unchosen = choice?.type === undefined ? `${typeTitle(type)} (detected)` : "Automatic";
  return (
    <div className="types-line" data-chosen={choice ? "" : undefined}>
      <span className="truncate" title={name}>
        {name}
      </span>
      <Select
        label={`Type of ${name}`}
        value={choice?.type}
        choices={[{ value: undefined, label: unchosen }, ...READABLE_TYPES]}
        placeholder={typeTitle(type)}
        onChange={(next) => {
          const keepsFormat = !isClock && (next === undefined || next === "Date" || next === "Datetime");
          const cleared = { ...AUTOMATIC_DATES, dateFormat: undefined, dateOrder: undefined };
          set(keepsFormat ? { type: next } : { type: next, ...cleared });
        }}
      />
      <span title={formats}>
        {(mayBeDate || isClock) && (
          <DraftInput
            label={`Date format of ${name}`}
            className="mono"
            placeholder={formats || "Automatic"}
            value={choice?.dateFormat ?? ""}
            onCommit={(format) => set({ dateFormat: format === "" ? undefined : format })}
          />
        )}
      </span>
      <span>
        {mayBeDate && !isClock && (
          <Select
            label={`Date order of ${name}`}
            value={choice?.dateOrder}
            choices={DATE_ORDERS}
            onChange={(dateOrder) => set({ dateOrder })}
          />
        )}
      </span>
      <span>
        {mayBeNumber && (
          <Select
            label={`Decimal mark of ${name}`}
            value={choice?.decimalMark}
            choices={[{ value: undefined, label: marks ? `${marks} (detected)` : "Automatic" }, ...DECIMAL_MARKS]}
            onChange={(decimalMark) => set({ decimalMark })}
          />
        )}
      </span>
      <DraftInput
        label={`Words for null in ${name}`}
        placeholder={listed(seen?.nullWords, ", ") || "Automatic"}
        value={choice?.nullValues?.join(", ") ?? ""}
        onCommit={(text) => set({ nullValues: wordsIn(text) })}
      />
      <span>
        {(type.kind === "Date" || type.kind === "Datetime") && choice?.dateFormat === undefined && (
          <DateChoices name={name} hasTime={type.kind === "Datetime"} choice={choice} onChange={set} />
        )}
        {(type.kind === "String" || isNumeric(type)) && (
          <ValueChoices
            name={name}
            isText={type.kind === "String"}
            choice={choice}
            hasSides={seen?.hasSides === true}
            onChange={set}
          />
        )}
      </span>
    </div>
  );
}

function ScanWideChoices({ scan, options }: Omit<ReadingProps, "report">): ReactElement {
  const page = usePage();
  return (
    <div className="layouts-choices types-choices">
      <h3>Every column</h3>
      <Checkbox
        checked={options.inferTypes !== false}
        onChange={(on) => setOptions(page, scan, { inferTypes: on ? undefined : false })}
      >
        Detect types
      </Checkbox>
      <Checkbox
        checked={options.parseDates === true}
        onChange={(on) => setOptions(page, scan, { parseDates: on || undefined })}
      >
        Detect dates
      </Checkbox>
      <Checkbox
        checked={options.ignoreErrors === true}
        onChange={(on) => setOptions(page, scan, { ignoreErrors: on || undefined })}
      >
        Read values that do not fit as null
      </Checkbox>
      <Checkbox
        checked={options.missingColumns === "raise"}
        onChange={(on) => setOptions(page, scan, { missingColumns: on ? "raise" : undefined })}
      >
        Stop if a file lacks a column
      </Checkbox>
      <div className="layout-field">
        <span>Words for null</span>
        <DraftInput
          label="Words for null"
          placeholder="Such as: -, n/a"
          value={options.nullValues?.join(", ") ?? ""}
          onCommit={(text) => setOptions(page, scan, { nullValues: wordsIn(text) })}
        />
      </div>
      <div className="layout-field">
        <span>Most rows to read</span>
        <NumberInput
          label="Most rows to read"
          placeholder="All"
          min={0}
          value={options.rowLimit ?? null}
          onChange={(rowLimit) => setOptions(page, scan, { rowLimit })}
          onClear={() => setOptions(page, scan, { rowLimit: undefined })}
        />
      </div>
      <div className="layout-field">
        <span>New column names, in order</span>
        <DraftInput
          label="New column names, in order"
          placeholder="Such as: id, name, price"
          value={options.newColumns?.join(", ") ?? ""}
          onCommit={(text) => setOptions(page, scan, { newColumns: wordsIn(text) })}
        />
      </div>
      {options.columns && (
        <Button size="small" onClick={() => setOptions(page, scan, { columns: undefined })}>
          Clear the choices of all columns
        </Button>
      )}
      <p className="field-hint">
        In a date format, %Y is the year (%y in two digits), %m the month, %b its name, %d the day, and %H:%M:%S the
        time.
      </p>
    </div>
  );
}

/** Each column's type and spelling, as detected or as chosen. */
export function ColumnTypes({ scan, options, report }: ReadingProps): ReactElement {
  const [search, setSearch] = useState("");
  const spellings = useMemo(() => spellingsOf(csvFilesOf(report)), [report]);
  const choices = new Map(options.columns?.map((choice) => [choice.name, choice]));
  const added = new Set([options.fileColumn, ...(options.columns ?? []).map(({ split }) => split)]);
  const sought = search.trim().toLowerCase();
  const fields = report.schema.filter(({ name }) => !added.has(name) && name.toLowerCase().includes(sought));
  return (
    <div className="types">
      <div className="types-table">
        <div className="types-line types-head">
          <TextInput label="Find a column" placeholder="Find a column" value={search} onChange={setSearch} />
          <span>Type</span>
          <span>Date format</span>
          <span>Date order</span>
          <span>Decimal mark</span>
          <span>Words for null</span>
          <span>Cleaning</span>
        </div>
        <VirtualList label="Column types" items={fields} itemHeight={36} className="types-list">
          {(field) => (
            <ColumnLine
              key={field.name}
              scan={scan}
              field={field}
              choice={choices.get(field.name)}
              seen={spellings.get(field.name)}
            />
          )}
        </VirtualList>
      </div>
      <ScanWideChoices scan={scan} options={options} />
    </div>
  );
}
