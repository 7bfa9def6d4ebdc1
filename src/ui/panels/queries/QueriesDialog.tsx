import { CopyPlus, Pencil, Trash2 } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { StoredQuery } from "../../../document/stored";
import { Button, IconButton } from "../../controls/Button";
import { Callout } from "../../controls/Callout";
import { Checkbox } from "../../controls/Checkbox";
import { Dialog } from "../../controls/Dialog";
import { formatBytes, plural } from "../../controls/format";
import { TextInput } from "../../controls/Input";
import { useWorkspace } from "../../state/hooks";
import { startAfresh } from "../../state/open/open";
import { type PageState, usePage } from "../../state/page";
import { randomKey } from "../../state/session";
import { BUDGET, clearCopies } from "../../state/storage/copies";
import { keepsCopies, setKeepsCopies } from "../../state/storage/keep-files";
import { deleteQuery, duplicateQuery, renameQuery } from "../../state/storage/queries";
import { QueryLink } from "./QueryLink";
import { useStored } from "./use-stored";

export function QueriesDialog(): ReactElement {
  const page = usePage();
  const [stored, change] = useStored();
  const [isKeeping, setKeeping] = useState(keepsCopies);
  const bytes = stored?.copies.reduce((sum, set) => sum + set.bytes, 0) ?? 0;
  const count = stored?.copies.reduce((sum, set) => sum + set.files.length, 0) ?? 0;
  const toggle = (isOn: boolean): void => {
    setKeeping(isOn);
    change(() => setKeepsCopies(page, isOn));
  };
  const footer = (
    <div className="stored-copies">
      <Checkbox checked={isKeeping} onChange={toggle}>
        Keep copies of files in this browser
      </Checkbox>
      <Button size="small" disabled={count === 0} onClick={() => change(() => clearCopies(page))}>
        Clear copies
      </Button>
      <p className="field-hint figures" role="status">
        {count === 0 ? "None are stored." : `Stored: ${plural(count, "file")}, ${formatBytes(bytes)}.`} A query with
        over {formatBytes(BUDGET.bytes)} or {plural(BUDGET.files, "file")} asks for its files again.
      </p>
    </div>
  );
  return (
    <Dialog
      title="Your queries"
      onClose={() => page.view.setState({ dialog: null })}
      footer={!stored?.isBlocked && footer}
    >
      {stored?.isBlocked && <Callout tone="warning">This browser blocks storage, so no queries are kept.</Callout>}
      {stored?.isBlocked === false && stored.queries.length === 0 && (
        <p className="muted">None yet. Every query that you work on is saved here, in this browser only.</p>
      )}
      <ul className="query-list">
        {stored?.queries.map((query) => (
          <Row key={query.key} query={query} change={change} />
        ))}
      </ul>
    </Dialog>
  );
}

function Row({ query, change }: { query: StoredQuery; change: (work: () => Promise<void>) => void }): ReactElement {
  const page = usePage();
  const { key, title } = query;
  const session = useWorkspace((workspace) => workspace.session);
  const isOpen = session.key === key;
  const [mode, setMode] = useState<"shown" | "renaming" | "deleting">("shown");
  const [name, setName] = useState(title);
  const cancel = (
    <Button size="small" autoFocus={mode === "deleting"} onClick={() => setMode("shown")}>
      Cancel
    </Button>
  );

  if (mode === "renaming") {
    const rename = (): void => {
      setMode("shown");
      change(async () => (isOpen ? page.workspace.setTitle(name.trim()) : renameQuery(page, key, name.trim())));
    };
    return (
      <li>
        <form action={rename}>
          <TextInput
            label="Name"
            autoFocus
            maxLength={200}
            value={name}
            onChange={setName}
            onFocus={({ target }) => target.select()}
          />
          {cancel}
          <Button size="small" variant="primary" type="submit" disabled={name.trim() === ""}>
            Rename
          </Button>
        </form>
      </li>
    );
  }
  if (mode === "deleting") {
    return (
      <li>
        <form action={() => change(() => remove(page, key))}>
          <p className="truncate">Delete “{title}”?</p>
          {cancel}
          <Button size="small" variant="primary" type="submit">
            Delete
          </Button>
        </form>
      </li>
    );
  }
  const startRenaming = (): void => {
    setName(title);
    setMode("renaming");
  };
  return (
    <li aria-label={title}>
      <QueryLink query={query} isOpen={isOpen} />
      <IconButton icon={Pencil} label="Rename" onClick={startRenaming} />
      <IconButton icon={CopyPlus} label="Duplicate" onClick={() => change(() => duplicateQuery(page, key))} />
      <IconButton icon={Trash2} label="Delete" onClick={() => setMode("deleting")} />
    </li>
  );
}

async function remove(page: PageState, key: string): Promise<void> {
  const { session } = page.workspace;
  if (session.key === key) {
    // With a new key, going back to this query saves it as a new one.
    session.key = randomKey();
    session.stored = null;
    startAfresh(page);
  }
  await deleteQuery(page, key);
}
