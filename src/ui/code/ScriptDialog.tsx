import { EditorState } from "@codemirror/state";
import { lineNumbers } from "@codemirror/view";
import { Copy, Download } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { Button } from "../common/Button";
import { Callout } from "../common/Callout";
import { Dialog } from "../common/Dialog";
import { currentQuery } from "../state/actions";
import { showDialog } from "../state/view";
import { Editor } from "./Editor";
import { copyScript, downloadScript, makeScript, type Script } from "./script";

const READ_ONLY = [lineNumbers(), EditorState.readOnly.of(true)];

export function ScriptDialog(): ReactElement {
  const [script, setScript] = useState<Script | null>(null);
  const [failure, setFailure] = useState<string | null>(null);
  useEffect(() => void makeScript(currentQuery()).then(setScript, (error: unknown) => setFailure(String(error))), []);
  const footer = (
    <>
      <Button icon={Download} disabled={!script} onClick={() => script && downloadScript(script)}>
        Download
      </Button>
      <Button icon={Copy} variant="primary" disabled={!script} onClick={() => script && copyScript(script)}>
        Copy
      </Button>
    </>
  );
  return (
    <Dialog title="Polars script" size="wide" footer={footer} onClose={() => showDialog(null)}>
      <p className="muted">Run it with Python in the folder that holds your files. It spells out how each is read.</p>
      {script?.warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {warning}
        </Callout>
      ))}
      {failure !== null && <Callout tone="error">The script could not be made. {failure}</Callout>}
      {script && <Editor label="Script" className="script-box" text={script.script} extensions={READ_ONLY} />}
      {!script && failure === null && <p role="status">Reading the files through, to be sure of their types…</p>}
    </Dialog>
  );
}
