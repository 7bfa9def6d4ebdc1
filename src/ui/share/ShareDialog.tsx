import "./share.css";
import { Copy, Download } from "lucide-react";
import { type ReactElement, useCallback, useMemo, useState } from "react";
import { DOCUMENT_EXTENSION } from "../../document/document";
import { SAFE_LINK_LENGTH } from "../../document/link";
import { MAX_EMBEDDED_FILES } from "../../document/saved";
import { Button } from "../common/Button";
import { Callout } from "../common/Callout";
import { Checkbox } from "../common/Checkbox";
import { Dialog } from "../common/Dialog";
import { Field } from "../common/Field";
import { formatBytes, formatCount, plural } from "../common/format";
import { NumberInput } from "../common/Input";
import { copyText, download } from "../common/save";
import { Segmented } from "../common/Segmented";
import { EMBED_PREFIX, LINK_PREFIX } from "../shell/address";
import { fileStem } from "../shell/document-file";
import { useEngine } from "../state/engine";
import { filesReadBy } from "../state/held-files";
import { snapshotOf } from "../state/snapshot";
import { useWorkspace } from "../state/store";
import { showDialog } from "../state/view";
import { Contents } from "./Contents";
import { isShareable, MOST_SAMPLE_ROWS, MOST_WHOLE_BYTES, withFirstRows, withWholeFiles } from "./gather-data";
import { useParcel } from "./use-parcel";

const FORMS = [
  { value: "link", label: "Link" },
  { value: "embed", label: "Embed" },
] as const;
const AMOUNTS = [
  { value: "whole", label: "Whole files" },
  { value: "first", label: "First rows" },
] as const;
const USUAL_SAMPLE_ROWS = 20;
const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

function iframeOf(address: string, title: string): string {
  const escape = (text: string): string => text.replace(/[&"<>]/g, (char) => `&#${char.charCodeAt(0)};`);
  return `<iframe src="${escape(address)}" title="${escape(title)}" width="100%" height="560" style="border: 0" loading="lazy"></iframe>`;
}

export function ShareDialog(): ReactElement {
  const workspace = useWorkspace();
  const scans = useEngine(({ analysis }) => analysis.scans);
  const files = useMemo(() => filesReadBy(scans).filter(isShareable), [scans]);
  const bytes = files.reduce((sum, { blob }) => sum + blob.size, 0);
  const isSmall = bytes <= MOST_WHOLE_BYTES;

  const [form, setForm] = useState<"link" | "embed">("link");
  const [hasData, setHasData] = useState(false);
  const [chosen, setAmount] = useState<"whole" | "first">("whole");
  const [rows, setRows] = useState(USUAL_SAMPLE_ROWS);
  const amount = isSmall ? chosen : "first";

  const gather = useCallback(async () => {
    const document = snapshotOf(workspace);
    if (!hasData) return document;
    return amount === "whole" ? withWholeFiles(document, files) : withFirstRows(document, files, scans, rows);
  }, [workspace, hasData, amount, files, scans, rows]);
  const outcome = useParcel(gather);
  const parcel = outcome instanceof Error ? null : outcome;
  // What was last packed stays described while the next is made, so that the dialog keeps its height.
  const [described, setDescribed] = useState(() => snapshotOf(workspace));
  if (parcel && parcel.document !== described) setDescribed(parcel.document);

  const page = location.origin + location.pathname;
  const address = parcel?.payload ? page + (form === "link" ? LINK_PREFIX : EMBED_PREFIX) + parcel.payload : "";
  const text = address && form === "embed" ? iframeOf(address, workspace.document.title) : address;
  const isLong = parcel !== null && (address === "" || address.length > SAFE_LINK_LENGTH);

  const footer = (
    <>
      <Button
        icon={Download}
        variant={isLong ? "primary" : "default"}
        disabled={!parcel}
        onClick={() => parcel && download(fileStem() + DOCUMENT_EXTENSION, parcel.file)}
      >
        Save as {DOCUMENT_EXTENSION}
      </Button>
      <Button
        icon={Copy}
        variant={isLong ? "default" : "primary"}
        disabled={text === ""}
        onClick={() => void copyText(text, form === "link" ? "Copied the link." : "Copied the embed code.")}
      >
        {form === "link" ? "Copy link" : "Copy code"}
      </Button>
    </>
  );
  return (
    <Dialog title="Share this query" onClose={() => showDialog(null)} footer={footer}>
      <div className="field">
        <div className="share-row">
          <Segmented label="Share as" value={form} choices={FORMS} onChange={setForm} />
          <span className="field-hint figures" role="status">
            {address ? plural(address.length, "character") : outcome === null && "Packing…"}
          </span>
        </div>
        <input
          className="input mono"
          aria-label={form === "link" ? "Link" : "Embed code"}
          readOnly
          value={text}
          onFocus={({ target }) => target.select()}
        />
        <p className="field-hint">
          {form === "link"
            ? "The query is in the link itself. Nothing is uploaded."
            : "Shows only the graph and its result, in a blog or a lesson."}
          {LOOPBACK.test(location.hostname) && " It opens only where Floe is served at this same address."}
        </p>
      </div>
      {outcome instanceof Error && <Callout tone="error">{outcome.message}</Callout>}
      {isLong && (
        <Callout tone="warning">
          {address
            ? `Past ${formatCount(SAFE_LINK_LENGTH)} characters, mail and chat programs may cut a link off.`
            : "This is too long for a link."}{" "}
          Send the file instead ({formatBytes(parcel.file.size)}, {hasData ? "with" : "without"} data).
        </Callout>
      )}
      <Field title="Anyone who has it can see">
        <Contents document={described} />
      </Field>
      {files.length > MAX_EMBEDDED_FILES && (
        <p className="field-hint">Data can be included from at most {plural(MAX_EMBEDDED_FILES, "file")}.</p>
      )}
      {files.length > 0 && files.length <= MAX_EMBEDDED_FILES && (
        <div className="field share-data">
          <div className="share-row">
            <Checkbox checked={hasData} onChange={setHasData}>
              Include data
            </Checkbox>
            <span className="field-hint figures">
              {plural(files.length, "file")} · {formatBytes(bytes)}
            </span>
          </div>
          {hasData && (
            <>
              <div className="share-row">
                {isSmall && <Segmented label="How much" value={amount} choices={AMOUNTS} onChange={setAmount} />}
                {amount === "first" && (
                  <span className="share-rows">
                    <NumberInput label="Rows a file" value={rows} onChange={setRows} min={1} max={MOST_SAMPLE_ROWS} />
                    rows a file
                  </span>
                )}
              </div>
              <p className="field-hint">
                {!isSmall && `Whole files go in only up to ${formatBytes(MOST_WHOLE_BYTES)}. `}
                Rows go in as the files have them, with any columns and rows that the query leaves out.
              </p>
            </>
          )}
        </div>
      )}
    </Dialog>
  );
}
