import { type ReactElement, useMemo } from "react";
import { formatCount } from "../common/format";
import { TypeBadge } from "../common/TypeBadge";
import { currentQuery } from "../state/actions";
import { usePaced } from "../state/pace";
import { useSchema } from "../state/reports";
import { targetOf, useWorkspace } from "../state/store";
import { usePendingDrops } from "./add-files";
import { fileEntries } from "./file-entries";
import { FileLine } from "./FileLine";
import { VirtualList } from "./VirtualList";

function FileList(): ReactElement {
  const query = usePaced(currentQuery);
  const scans = usePaced((state) => state.analysis.scans);
  const files = usePaced((state) => state.files);
  const isAdding = usePaced(() => usePendingDrops.getState() > 0);
  const isAnalysed = usePaced((state) => state.analysis.revision === state.revision);
  const all = useMemo(() => fileEntries(query, scans, files), [query, scans, files]);
  // Files just dropped have no scan yet, and are not to be called unused for that.
  const isPlacing = isAdding || (!isAnalysed && query.nodes.some(({ id, step }) => step.kind === "scan" && !scans[id]));
  const entries = isPlacing ? all.filter((entry) => "scan" in entry) : all;

  if (entries.length === 0) {
    return <p className="files-note">{isPlacing ? "Opening…" : "Drop files or a folder anywhere, or paste cells."}</p>;
  }
  return (
    <VirtualList label="Files" items={entries} itemHeight={26} className="files-list">
      {(entry) => <FileLine entry={entry} />}
    </VirtualList>
  );
}

function ColumnList(): ReactElement | null {
  const schema = useSchema(useWorkspace(targetOf));
  if (schema.length === 0) return null;
  return (
    <>
      <div className="files-heading files-columns-heading">
        <h2 className="section-title">Columns</h2>
        <span className="muted figures">{formatCount(schema.length)}</span>
      </div>
      <VirtualList label="Columns" items={schema} itemHeight={24} className="files-list">
        {({ name, type }) => (
          <div className="files-column">
            <span className="truncate" title={name}>
              {name}
            </span>{" "}
            <TypeBadge type={type} />
          </div>
        )}
      </VirtualList>
    </>
  );
}

export function Lists(): ReactElement {
  return (
    <>
      <FileList />
      <ColumnList />
    </>
  );
}
