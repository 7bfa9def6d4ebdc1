import { type ReactElement, useMemo } from "react";
import { formatCount } from "../../controls/format";
import { TypeBadge } from "../../controls/TypeBadge";
import { VirtualList } from "../../controls/VirtualList";
import { useSchema, useWorkspace } from "../../state/hooks";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import { targetOf } from "../../state/workspace";
import { OpeningCount } from "../../widgets/OpeningCount";
import { fileEntries } from "./file-entries";
import { FileLine } from "./FileLine";

function FileList(): ReactElement {
  const { workspace, drops } = usePage();
  const query = usePaced(() => workspace.query);
  const scans = usePaced((state) => state.analysis.scans);
  const files = usePaced((state) => state.files);
  const isAdding = usePaced(() => drops.isPending());
  const isAnalysed = usePaced((state) => state.analysis.revision === state.revision);
  const all = useMemo(() => fileEntries(query, scans, files), [query, scans, files]);
  // Files that were just dropped have no scan yet, and should not be listed as unused meanwhile.
  const isPlacing = isAdding || (!isAnalysed && query.nodes.some(({ id, step }) => step.kind === "scan" && !scans[id]));
  const entries = isPlacing ? all.filter((entry) => "scan" in entry) : all;

  if (entries.length === 0) {
    return (
      <p className="files-note">
        {isPlacing ? (
          <>
            Opening…
            <OpeningCount />
          </>
        ) : (
          "Drop files or a folder anywhere, or paste cells."
        )}
      </p>
    );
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
