import { Fragment, type ReactElement, useEffect, useMemo, useState } from "react";
import type { Dialect } from "../../../../formats/csv/options";
import { type CsvFileReading, csvFilesOf } from "../../../../formats/reading";
import { NULL } from "../../../../table/types";
import { Button } from "../../../controls/Button";
import { Callout } from "../../../controls/Callout";
import { FileName } from "../../../controls/FileName";
import { plural } from "../../../controls/format";
import { TextInput } from "../../../controls/Input";
import { Segmented } from "../../../controls/Segmented";
import { TypeBadge } from "../../../controls/TypeBadge";
import { VirtualList } from "../../../controls/VirtualList";
import { usePage } from "../../../state/page";
import { setFileChoices, setOptions } from "../../../state/scan-options";
import { LayoutFields } from "./LayoutFields";
import type { ReadingProps } from "./ReadingDialog";
import { encodingName, separatorName } from "./wording";

const RAW_LINES = 40;
const MOST_LINE_CHARACTERS = 600;
const MOST_COLUMN_CHIPS = 40;
const SCOPES = [
  { value: "scan", label: "All files" },
  { value: "file", label: "This file only" },
] as const;

function RawLines({ path, dialect }: { path: string; dialect: Dialect | undefined }): ReactElement {
  const { engine } = usePage();
  const { encoding = "utf-8", skipLines = 0, separator, hasHeader } = dialect ?? {};
  const count = RAW_LINES + Math.min(skipLines, 200);
  const [read, setRead] = useState<{ path: string; lines: string[] | null } | null>(null);
  useEffect(() => {
    let isWanted = true;
    void engine
      .rawLines(path, encoding, count)
      .catch(() => null)
      .then((lines) => isWanted && setRead({ path, lines }));
    return () => void (isWanted = false);
  }, [engine, path, encoding, count]);

  const lines = read?.path === path ? read.lines : undefined;
  const partOf = (index: number): string | undefined =>
    index < skipLines ? "skipped" : index === skipLines && hasHeader ? "header" : undefined;
  return (
    <div className="raw-lines mono" role="group" aria-label="First lines, as written" tabIndex={0}>
      {lines === null && <p className="muted">This file cannot be shown as text.</p>}
      {lines?.length === 0 && <p className="muted">This file is empty.</p>}
      {lines?.map((line, index) => {
        const text = line.length > MOST_LINE_CHARACTERS ? `${line.slice(0, MOST_LINE_CHARACTERS)}…` : line;
        return (
          <div key={index} data-line={index + 1} data-part={partOf(index)}>
            {(separator === undefined ? [text] : text.split(separator)).map((piece, place) => (
              <Fragment key={place}>
                {place > 0 && <b>{separator === "\t" ? " ⇥ " : separator}</b>}
                {piece}
              </Fragment>
            ))}
          </div>
        );
      })}
    </div>
  );
}

function factsOf({ dialect, packing, oddities, columns }: CsvFileReading): string {
  const facts = [
    plural(columns.length, "column"),
    `${dialect.lineEnd.toUpperCase()} line ends`,
    dialect.hasByteOrderMark && "byte-order mark",
    packing !== "none" && `unpacked from ${packing}`,
    oddities.blankRows && "blank rows skipped",
    oddities.shortRows && "short rows padded with null",
    oddities.longRows && "has long rows",
    oddities.bareQuotes && "quotes inside fields kept as text",
  ];
  return facts.filter(Boolean).join(" · ");
}

function FoundColumns({ file: { columns } }: { file: CsvFileReading }): ReactElement {
  return (
    <ul className="found-columns" aria-label="Columns found" tabIndex={0}>
      {columns.slice(0, MOST_COLUMN_CHIPS).map(({ name, ownName, ownType }, index) => (
        <li key={index}>
          <span className="truncate">{ownName}</span>{" "}
          {name === null ? <span className="muted">empty, so dropped</span> : <TypeBadge type={ownType ?? NULL} />}
        </li>
      ))}
      {columns.length > MOST_COLUMN_CHIPS && <li className="muted">and {columns.length - MOST_COLUMN_CHIPS} more</li>}
    </ul>
  );
}

/** Each file's raw first lines, beside what was detected in them and the means to overrule it. */
export function FileLayouts({ scan, options, report }: ReadingProps): ReactElement {
  const page = usePage();
  const [search, setSearch] = useState("");
  const [chosenPath, setChosenPath] = useState<string | null>(null);
  const [scope, setScope] = useState<"scan" | "file">("scan");
  const { excluded = [] } = options;
  const readings = useMemo(() => new Map(csvFilesOf(report).map((file) => [file.path, file])), [report]);
  const ownChoices = new Map(options.files?.map(({ path, choices }) => [path, choices]));
  const leftOut = new Set(excluded);
  const all = [...new Set([...report.refused.map(({ path }) => path), ...readings.keys(), ...excluded])];
  const listed = all.filter((path) => path.toLowerCase().includes(search.trim().toLowerCase()));
  const path = chosenPath !== null && all.includes(chosenPath) ? chosenPath : all.at(0);
  if (path === undefined) return <p className="muted">No file matches this scan.</p>;

  const file = readings.get(path);
  const refusal = report.refused.find((refused) => refused.path === path)?.message;
  const summaryOf = (other: string): string => {
    const dialect = readings.get(other)?.dialect;
    if (leftOut.has(other)) return "Left out";
    if (!dialect) return "Cannot be read";
    const own = ownChoices.has(other) ? " · own choices" : "";
    return `${separatorName(dialect.separator)} · ${encodingName(dialect.encoding)}${own}`;
  };
  const toggleLeftOut = (): void => {
    setChosenPath(path);
    setOptions(page, scan, {
      excluded: leftOut.has(path) ? excluded.filter((other) => other !== path) : [...excluded, path],
    });
  };

  return (
    <div className="layouts">
      <div className="layouts-files">
        <TextInput label="Find a file" placeholder="Find a file" value={search} onChange={setSearch} />
        <VirtualList label="Files of the scan" items={listed} itemHeight={42} className="layouts-list">
          {(other) => (
            <button
              type="button"
              className="layouts-file"
              aria-current={other === path}
              onClick={() => setChosenPath(other)}
            >
              <FileName path={other} /> <small className="truncate">{summaryOf(other)}</small>
            </button>
          )}
        </VirtualList>
      </div>
      <div className="layouts-preview">
        <div className="layouts-title">
          <h3>
            <FileName path={path} />
          </h3>
          <Button size="small" onClick={toggleLeftOut}>
            {leftOut.has(path) ? "Put this file back" : "Leave this file out"}
          </Button>
        </div>
        {file && <p className="field-hint">{factsOf(file)}</p>}
        {refusal !== undefined && <Callout tone="error">{refusal}</Callout>}
        <RawLines path={path} dialect={file?.dialect} />
        {file && file.columns.length > 0 && <FoundColumns file={file} />}
      </div>
      <div className="layouts-choices">
        <Segmented label="Choices apply to" value={scope} choices={SCOPES} onChange={setScope} />
        {scope === "scan" && ownChoices.has(path) && (
          <Callout tone="info">This file has choices of its own, which come first.</Callout>
        )}
        <LayoutFields
          key={scope}
          choices={scope === "scan" ? options : (ownChoices.get(path) ?? {})}
          inherited={scope === "scan" ? {} : options}
          dialect={file?.dialect}
          onChange={(change) => {
            setChosenPath(path);
            if (scope === "scan") setOptions(page, scan, change);
            else setFileChoices(page, scan, path, change);
          }}
        />
      </div>
    </div>
  );
}
