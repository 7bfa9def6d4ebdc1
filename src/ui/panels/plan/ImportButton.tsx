import { ClipboardPaste } from "lucide-react";
import { type ReactElement, useState } from "react";
import { Button } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { Dialog } from "../../controls/Dialog";
import { usePage } from "../../state/page";
import { tryDot } from "./open-dot";

export function ImportButton(): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button size="small" variant="ghost" icon={ClipboardPaste} onClick={() => setOpen(true)}>
        From Polars…
      </Button>
      {isOpen && <ImportDialog onClose={() => setOpen(false)} />}
    </>
  );
}

function ImportDialog({ onClose }: { onClose: () => void }): ReactElement {
  const page = usePage();
  const [text, setText] = useState("");
  const [fault, setFault] = useState<string | null>(null);
  const draw = async (): Promise<void> => {
    const reason = await tryDot(page, text, "Pasted plan");
    if (reason === null) onClose();
    else setFault(reason);
  };
  return (
    <Dialog
      title="Draw a plan from Polars"
      size="wide"
      onClose={onClose}
      footer={
        <Button variant="primary" disabled={text.trim() === ""} onClick={() => void draw()}>
          Draw
        </Button>
      }
    >
      <p>
        Paste what <code>print(query.show_graph(raw_output=True))</code> gives. You can also paste it, or drop a{" "}
        <code>.dot</code> file, anywhere on the page.
      </p>
      <textarea
        className="input mono plan-dot-input"
        aria-label="DOT text"
        placeholder="digraph polars_query { … }"
        spellCheck={false}
        autoFocus
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setFault(null);
        }}
      />
      {fault !== null && <Callout tone="error">{fault}</Callout>}
    </Dialog>
  );
}
