import { type FormEvent, type ReactElement, useState } from "react";
import { isUrl } from "../../../document/saved";
import { formatByExtension } from "../../../formats/options";
import { scanOfDrop } from "../../../plan/scan-step";
import { Button } from "../../controls/Button";
import { Dialog } from "../../controls/Dialog";
import { Field } from "../../controls/Field";
import { TextInput } from "../../controls/Input";
import { usePage } from "../../state/page";
import { fetchable } from "./fetch-file";

const FORM_ID = "url-form";

export function UrlDialog(): ReactElement {
  const { workspace, view } = usePage();
  const [text, setText] = useState("");
  const url = isUrl(text.trim()) ? fetchable(text.trim()) : null;
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (!url) return;
    // Typing an address counts as consent to fetch from its host.
    workspace.session.origins.add(url.origin);
    workspace.addSource(scanOfDrop([url.href], formatByExtension(url.pathname)));
    view.setState({ dialog: null });
  };
  const footer = (
    <Button variant="primary" type="submit" form={FORM_ID} disabled={!url}>
      Download and read
    </Button>
  );
  return (
    <Dialog title="Read a file from the web" onClose={() => view.setState({ dialog: null })} footer={footer}>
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
