import "./share.css";
import { Copy, Download } from "lucide-react";
import { type ReactElement, useCallback, useMemo, useState } from "react";
import { DOCUMENT_EXTENSION } from "../../../document/document";
import { SAFE_LINK_LENGTH } from "../../../document/link";
import { MAX_EMBEDDED_FILES } from "../../../document/saved";
import { Button } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { Checkbox } from "../../controls/Checkbox";
import { Dialog } from "../../controls/Dialog";
import { Field } from "../../controls/Field";
import { formatBytes, formatCount, plural } from "../../controls/format";
import { NumberInput } from "../../controls/Input";
import { copyText, download } from "../../controls/save";
import { Segmented } from "../../controls/Segmented";
import { useEngine, useWorkspace } from "../../state/hooks";
import { EMBED_PREFIX, LINK_PREFIX } from "../../state/open/address";
import { fileStem } from "../../state/open/document-file";
import { usePage } from "../../state/page";
import { snapshotOf } from "../../state/snapshot";
import { Contents } from "./Contents";
import { isShareable, MOST_SAMPLE_ROWS, MOST_WHOLE_BYTES, withFirstRows, withWholeFiles } from "./embed-data";
import { usePacked } from "./use-packed";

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
  const page = usePage();
  const workspace = useWorkspace((state) => state);
  const scans = useEngine(({ analysis }) => analysis.scans);
  const files = useMemo(() => page.files.readBy(scans).filter(isShareable), [page, scans]);
  const bytes = files.reduce((sum, { blob }) => sum + blob.size, 0);
  const isSmall = bytes <= MOST_WHOLE_BYTES;

  const [form, setForm] = useState<"link" | "embed">("link");
  const [hasData, setHasData] = useState(false);
  const [chosen, setAmount] = useState<"whole" | "first">("whole");
  const [rows, setRows] = useState(USUAL_SAMPLE_ROWS);
  const amount = isSmall ? chosen : "first";

  const makeDocument = useCallback(async () => {
    const document = snapshotOf(workspace, page.view.getState());
    if (!hasData) return document;
    return amount === "whole" ? withWholeFiles(document, files) : withFirstRows(page, document, files, scans, rows);
  }, [page, workspace, hasData, amount, files, scans, rows]);
  const outcome = usePacked(makeDocument);
  const packed = outcome instanceof Error ? null : outcome;
  // The previous document stays described while the next is packed, so that the dialog keeps its height.
  const [described, setDescribed] = useState(() => snapshotOf(workspace, page.view.getState()));
  if (packed && packed.document !== described) setDescribed(packed.document);

  const base = location.origin + location.pathname;
  const address = packed?.payload ? base + (form === "link" ? LINK_PREFIX : EMBED_PREFIX) + packed.payload : "";
  const text = address && form === "embed" ? iframeOf(address, workspace.document.title) : address;
  const isLong = packed !== null && (address === "" || address.length > SAFE_LINK_LENGTH);

  const footer = (
    <>
      <Button
        icon={Download}
        variant={isLong ? "primary" : "default"}
        disabled={!packed}
        onClick={() => packed && download(fileStem(page) + DOCUMENT_EXTENSION, packed.file)}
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
    <Dialog title="Share this query" onClose={() => page.view.setState({ dialog: null })} footer={footer}>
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
          Send the file instead ({formatBytes(packed.file.size)}, {hasData ? "with" : "without"} data).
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
                  <span className="hstack share-rows">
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
