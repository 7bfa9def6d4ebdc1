import { Copy } from "lucide-react";
import { type ReactElement, useState } from "react";
import { formatValue } from "../../../../table/format";
import type { Field, Value } from "../../../../table/types";
import { Button } from "../../../controls/Button";
import { Dialog } from "../../../controls/Dialog";
import { formatCount, plural } from "../../../controls/format";
import { TextInput } from "../../../controls/Input";
import { copyText } from "../../../controls/save";
import { typeTitle } from "../../../controls/type-looks";

interface PromptProps {
  title: string;
  label: string;
  hint: string;
  action: string;
  initial?: string;
  /** Why this text will not do, or null. */
  faultOf: (text: string) => string | null;
  onSubmit: (text: string) => void;
  onClose: () => void;
}

/** Asks for one line of text. */
export function Prompt({
  title,
  label,
  hint,
  action,
  initial = "",
  faultOf,
  onSubmit,
  onClose,
}: PromptProps): ReactElement {
  const [text, setText] = useState(initial);
  const fault = text === initial ? null : faultOf(text);
  const canSubmit = text !== initial && fault === null;
  return (
    <Dialog title={title} onClose={onClose}>
      <form
        className="field"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit(text);
          onClose();
        }}
      >
        <div className="prompt-line">
          <TextInput
            autoFocus
            label={label}
            value={text}
            aria-invalid={fault !== null}
            onChange={setText}
            onFocus={({ target }) => target.select()}
          />
          <Button type="submit" variant="primary" disabled={!canSubmit}>
            {action}
          </Button>
        </div>
        <p className="field-hint" aria-live="polite">
          {fault ?? hint}
        </p>
      </form>
    </Dialog>
  );
}

/** Laying out more than this would freeze the page. */
const MOST_CHARACTERS = 50_000;

export function ValueDialog(props: { field: Field; row: number; value: Value; onClose: () => void }): ReactElement {
  const { field, row, value, onClose } = props;
  const text = value === null ? "" : formatValue(value, field.type);
  const size = Array.isArray(value)
    ? plural(value.length, "item")
    : typeof value === "string" && plural(text.length, "character");
  const length = size ? ` · ${size}` : "";
  const cut = text.length > MOST_CHARACTERS ? `, the first ${formatCount(MOST_CHARACTERS)} shown` : "";
  const footer = (
    <Button icon={Copy} disabled={text === ""} onClick={() => void copyText(text, "Copied the value.")}>
      Copy
    </Button>
  );
  return (
    <Dialog title={field.name} size={text.length > 400 ? "wide" : "default"} footer={footer} onClose={onClose}>
      <p className="field-hint figures">
        Row {formatCount(row + 1)} · {typeTitle(field.type)}
        {length}
        {cut}
      </p>
      {text === "" ? (
        <p>
          {value === null ? "Null: this cell has no value." : "Empty text: a value with no characters, not a null."}
        </p>
      ) : (
        <pre className="full-value" tabIndex={0}>
          {text.slice(0, MOST_CHARACTERS)}
        </pre>
      )}
    </Dialog>
  );
}
