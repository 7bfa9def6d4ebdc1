import "./code.css";
import { EditorState, type Extension } from "@codemirror/state";
import { lineNumbers } from "@codemirror/view";
import { Copy, Download } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Button } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { Dialog } from "../../controls/Dialog";
import { Editor } from "../../controls/editor/Editor";
import { usePage } from "../../state/page";
import type { Script } from "./script";

const READ_ONLY = [lineNumbers(), EditorState.readOnly.of(true)];

interface ExportDialogProps {
  title: string;
  /** How to run it. */
  advice: ReactNode;
  /** Both are null while the files are being read. */
  script: Script | null;
  failure: ReactNode;
  /** Python if left out. */
  language?: Extension;
  onCopy: (script: Script) => void;
  onDownload: (script: Script) => void;
}

export function ExportDialog(props: ExportDialogProps): ReactElement {
  const { view } = usePage();
  const { title, advice, script, failure, language = [], onCopy, onDownload } = props;
  const footer = (
    <>
      <Button icon={Download} disabled={!script} onClick={() => script && onDownload(script)}>
        Download
      </Button>
      <Button icon={Copy} variant="primary" disabled={!script} onClick={() => script && onCopy(script)}>
        Copy
      </Button>
    </>
  );
  return (
    <Dialog title={title} size="wide" footer={footer} onClose={() => view.setState({ dialog: null })}>
      <p className="muted">{advice}</p>
      {script?.warnings.map((warning) => (
        <Callout key={warning} tone="warning">
          {warning}
        </Callout>
      ))}
      {failure !== null && <Callout tone="error">{failure}</Callout>}
      {script && (
        <Editor label="Script" className="script-box" text={script.script} extensions={[READ_ONLY, language]} />
      )}
      {!script && failure === null && <p role="status">Reading the files through, to be sure of their types…</p>}
    </Dialog>
  );
}
