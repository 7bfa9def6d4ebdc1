import { CopyPlus, Pencil, Trash2 } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { StoredQuery } from "../../document/stored";
import { Button, IconButton } from "../common/Button";
import { Callout } from "../common/Callout";
import { Checkbox } from "../common/Checkbox";
import { Dialog } from "../common/Dialog";
import { formatBytes, plural } from "../common/format";
import { TextInput } from "../common/Input";
import { startAfresh } from "../shell/open";
import { setTitle } from "../state/actions";
import { randomKey } from "../state/slot";
import { useWorkspace } from "../state/store";
import { showDialog } from "../state/view";
import { BUDGET, clearCopies } from "./copies";
import { keepsCopies, setKeepsCopies } from "./keep-files";
import { deleteQuery, duplicateQuery, renameQuery } from "./queries";
import { QueryLink } from "./QueryLink";
import { useStored } from "./use-stored";

export function QueriesDialog(): ReactElement {
  const [stored, change] = useStored();
  const [isKeeping, setKeeping] = useState(keepsCopies);
  const bytes = stored?.copies.reduce((sum, set) => sum + set.bytes, 0) ?? 0;
  const count = stored?.copies.reduce((sum, set) => sum + set.files.length, 0) ?? 0;
  const toggle = (isOn: boolean): void => {
    setKeeping(isOn);
    change(() => setKeepsCopies(isOn));
  };
  const footer = (
    <div className="stored-copies">
      <Checkbox checked={isKeeping} onChange={toggle}>
        Keep copies of files in this browser
      </Checkbox>
      <Button size="small" disabled={count === 0} onClick={() => change(clearCopies)}>
        Clear copies
      </Button>
      <p className="field-hint figures" role="status">
        {count === 0 ? "None are stored." : `Stored: ${plural(count, "file")}, ${formatBytes(bytes)}.`} A query with
        over {formatBytes(BUDGET.bytes)} or {plural(BUDGET.files, "file")} asks for its files again.
      </p>
    </div>
  );
  return (
    <Dialog title="Your queries" onClose={() => showDialog(null)} footer={!stored?.isBlocked && footer}>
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
  const { key, title } = query;
  const slot = useWorkspace((workspace) => workspace.slot);
  const isOpen = slot.key === key;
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
      change(async () => (isOpen ? setTitle(name.trim()) : renameQuery(key, name.trim())));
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
        <form action={() => change(() => remove(key))}>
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
      <IconButton icon={CopyPlus} label="Duplicate" onClick={() => change(() => duplicateQuery(key))} />
      <IconButton icon={Trash2} label="Delete" onClick={() => setMode("deleting")} />
    </li>
  );
}

async function remove(key: string): Promise<void> {
  const { slot } = useWorkspace.getState();
  if (slot.key === key) {
    // Going back to it saves it anew.
    slot.key = randomKey();
    slot.stored = null;
    startAfresh();
  }
  await deleteQuery(key);
}
