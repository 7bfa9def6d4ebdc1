import "./sources.css";
import { FileQuestion, Landmark, Scissors } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { isUrl, type KnownScan } from "../../../document/saved";
import { typeNamed } from "../../../table/types";
import { Button } from "../../controls/Button";
import { plural } from "../../controls/format";
import { TypeBadge } from "../../controls/TypeBadge";
import { findExample } from "../../state/examples/examples";
import { nameList } from "../../state/files/placement";
import { useWorkspace } from "../../state/hooks";
import { usePage } from "../../state/page";
import { usePaced } from "../../state/use-paced";
import { openFilePicker } from "../../widgets/file-dialogs";
import { UrlNotes } from "./UrlNotes";

const MOST_NAMES = 4;
const MOST_COLUMNS = 40;

/** Notes on the query's data: missing files, URLs to download, samples and credits. */
export function DataNotes(): ReactElement | null {
  const page = usePage();
  const scans = usePaced(({ analysis }) => analysis.scans);
  const session = useWorkspace((workspace) => workspace.session);
  const query = useWorkspace(({ document }) => document.query);
  // The analysis may belong to the previous query, or to this one before its files were added.
  const isCurrent = usePaced(({ analysis, revision, adding }) => analysis.revision === revision && !adding);
  // A preview means that the missing files have been dropped and are being opened.
  const hasPreview = usePaced(({ run }) => run.isDropPreview === true);
  const [shown, setShown] = useState({ scans, session: isCurrent ? session : null });
  if (isCurrent && (shown.scans !== scans || shown.session !== session)) setShown({ scans, session });

  const missing = useMemo(() => [...new Set(Object.values(shown.scans).flatMap((scan) => scan.missing))], [shown]);
  const urls = useMemo(() => missing.filter(isUrl), [missing]);
  const files = useMemo(() => page.files.readBy(shown.scans), [page, shown]);
  if (shown.session !== session) return null;

  const names = hasPreview ? [] : missing.filter((source) => !isUrl(source));
  const needs = Object.entries(names.length > 0 ? session.scans.recall(query) : {}).flatMap(([id, known]) => {
    const sources = shown.scans[id]?.missing.filter((source) => !isUrl(source)) ?? [];
    return sources.length > 0 ? [{ id, sources, known }] : [];
  });
  const samples = files.filter(({ isSample }) => isSample);
  const credit = findExample(files.find(({ example }) => example)?.example)?.credit;
  const choose = (
    <Button size="small" onClick={() => openFilePicker()}>
      Choose files
    </Button>
  );
  return (
    <div className="data-notes">
      {urls.length > 0 && <UrlNotes sources={urls} />}
      {names.length > 0 && (
        <div className="data-note" role="status">
          <FileQuestion aria-hidden />
          <p>
            This query needs <code>{names.slice(0, MOST_NAMES).join(", ")}</code>
            {names.length > MOST_NAMES && ` and ${names.length - MOST_NAMES} more`}. Drop the files anywhere, and it
            runs.{needs.length > 0 && " Other names will do, if the columns fit."}
          </p>
          {choose}
          {needs.length > 0 && (
            <dl className="data-needs" aria-label="Columns needed">
              {needs.slice(0, MOST_NAMES).map(({ id, sources, known }) => (
                <Need key={id} sources={sources} known={known} />
              ))}
            </dl>
          )}
        </div>
      )}
      {samples.length > 0 && !page.host.isEmbedded && (
        <div className="data-note" data-tone="warning">
          <Scissors aria-hidden />
          <p>
            This is a sample: the first rows of {plural(samples.length, "file")}. Drop the whole files for the real
            answer.
          </p>
          {choose}
        </div>
      )}
      {credit && (
        <div className="data-note" data-tone="quiet">
          <Landmark aria-hidden />
          <p>{credit}</p>
        </div>
      )}
    </div>
  );
}

function Need({ sources, known: { paths, schema } }: { sources: string[]; known: KnownScan }): ReactElement {
  return (
    <>
      <dt title={paths.slice(0, MOST_COLUMNS).join("\n")}>
        <span className="mono">{nameList(sources)}</span>
        {paths.length > 1 && <span className="muted"> · {plural(paths.length, "file")}</span>}
      </dt>
      <dd>
        {schema.slice(0, MOST_COLUMNS).map(({ name, type }, index) => (
          <span key={index}>
            {name} <TypeBadge type={typeNamed(type)} />
          </span>
        ))}
        {schema.length > MOST_COLUMNS && <span>and {schema.length - MOST_COLUMNS} more</span>}
      </dd>
    </>
  );
}
