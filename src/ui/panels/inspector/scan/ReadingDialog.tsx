import type { ReactElement } from "react";
import type { FormatName, ScanOptions } from "../../../../formats/options";
import type { NodeId } from "../../../../plan/query";
import type { ScanReport } from "../../../../runtime/protocol";
import { Dialog } from "../../../controls/Dialog";
import { plural } from "../../../controls/format";
import { Segmented } from "../../../controls/Segmented";
import { useEngine } from "../../../state/hooks";
import { ProblemNote } from "../../../widgets/ProblemNote";
import { ColumnMap } from "./ColumnMap";
import { ColumnTypes } from "./ColumnTypes";
import { FileLayouts } from "./FileLayouts";

const READING_PAGES = [
  { value: "layout", label: "Layout" },
  { value: "types", label: "Types" },
  { value: "map", label: "Column map" },
] as const;
export type ReadingPage = (typeof READING_PAGES)[number]["value"];

/** A format that states its own layout and types leaves nothing to choose about them. */
export const FORMAT_PAGES: Record<FormatName, { label: string; pages: (typeof READING_PAGES)[number][] }> = {
  csv: { label: "CSV", pages: [...READING_PAGES] },
  ipc: { label: "Arrow", pages: READING_PAGES.filter(({ value }) => value === "map") },
};

export interface ReadingProps {
  scan: NodeId;
  options: ScanOptions;
  report: ScanReport;
}

/** The dialog hides the results, so it says what each choice does to them. */
function Outcome({ scan, report }: ReadingProps): ReactElement {
  const run = useEngine((state) => state.run);
  if (run.problem) return <ProblemNote problem={run.problem} />;
  const rows = run.state === "done" ? run.rowCounts[scan] : undefined;
  const facts = [plural(report.files.length, "file"), plural(report.schema.length, "column")];
  return (
    <p className="muted figures">{[...facts, ...(rows === undefined ? [] : [plural(rows, "row")])].join(" · ")}</p>
  );
}

export function ReadingDialog(
  props: ReadingProps & { format: FormatName; page: ReadingPage; onPage: (page: ReadingPage | null) => void },
): ReactElement {
  const { format, page, onPage, ...reading } = props;
  const footer = (
    <div className="reading-outcome" role="status">
      <Outcome {...reading} />
    </div>
  );
  return (
    <Dialog title="How the files are read" size="full" footer={footer} onClose={() => onPage(null)}>
      <Segmented
        className="reading-pages"
        label="Page"
        value={page}
        choices={FORMAT_PAGES[format].pages}
        onChange={onPage}
      />
      {page === "layout" && <FileLayouts {...reading} />}
      {page === "types" && <ColumnTypes {...reading} />}
      {page === "map" && <ColumnMap {...reading} />}
    </Dialog>
  );
}
