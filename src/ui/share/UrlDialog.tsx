import { type FormEvent, type ReactElement, useState } from "react";
import { isUrl } from "../../document/saved";
import { Button } from "../common/Button";
import { Dialog } from "../common/Dialog";
import { Field } from "../common/Field";
import { TextInput } from "../common/Input";
import { newScan } from "../files/placement";
import { addScan } from "../state/actions";
import { useWorkspace } from "../state/store";
import { showDialog } from "../state/view";
import { fetchable } from "./download";

const FORM_ID = "url-form";

export function UrlDialog(): ReactElement {
  const [text, setText] = useState("");
  const url = isUrl(text.trim()) ? fetchable(text.trim()) : null;
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (!url) return;
    // To type an address is to agree to its host.
    useWorkspace.getState().slot.origins.add(url.origin);
    addScan(newScan([url.href]));
    showDialog(null);
  };
  const footer = (
    <Button variant="primary" type="submit" form={FORM_ID} disabled={!url}>
      Download and read
    </Button>
  );
  return (
    <Dialog title="Read a file from the web" onClose={() => showDialog(null)} footer={footer}>
      <form id={FORM_ID} onSubmit={submit}>
        <Field
          title="Address of a CSV file"
          hint="It must be public, on a host that lets other sites read it. A link to this query then runs on the same file."
        >
          <TextInput
            label="Address"
            placeholder="https://…"
            inputMode="url"
            autoFocus
            value={text}
            onChange={setText}
          />
        </Field>
      </form>
    </Dialog>
  );
}
