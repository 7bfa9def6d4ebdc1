import { restoreDocumentText } from "../../document/restore";
import type { SavedDocument } from "../../document/saved";
import { exampleFiles } from "../examples/example-files";
import { type Opening, replaceDocument } from "../shell/open";
import { useWorkspace } from "../state/store";
import { readCopies } from "./copies";
import { database } from "./database";
import { readQuery } from "./queries";
import { saveAll } from "./save";
import { noteChange, takeRescue } from "./unsaved";

async function open(document: SavedDocument, record: NonNullable<Opening["record"]>): Promise<void> {
  const made = document.example === undefined ? [] : await exampleFiles(document.example);
  const copies = await readCopies(record.key).catch(() => []);
  replaceDocument(document, { files: [...made, ...copies], record });
}

export async function openStored(key: string): Promise<void> {
  await saveAll();
  const { document, record } = await readQuery(key);
  const { slot } = useWorkspace.getState();
  if (slot.key !== key || slot.stored?.revision !== record.revision) await open(document, record);
}

/** Brings back what the tab had before a reload, or at an earlier point of its history. That may be nothing. */
export async function reopen(key: string): Promise<void> {
  const isBlank = useWorkspace.temporal.getState().pastStates.length === 0;
  const record = await database()
    .then((stores) => stores.get("queries", key))
    .catch(() => undefined);
  const rescue = takeRescue(key);
  const rescued = rescue && rescue.text !== record?.text ? restoreDocumentText(rescue.text) : null;
  if (rescue && rescued?.ok) {
    // If the stored query has moved on since, saving keeps this one apart.
    const { revision } = rescue;
    await open(rescued.document, { key, revision, origins: record?.origins ?? [] });
    const workspace = useWorkspace.getState();
    // Another object than the open document, which so counts as an edit.
    workspace.slot.stored = { revision, document: { ...workspace.document } };
    noteChange(workspace);
    void saveAll();
  } else if (record) await openStored(key);
  if (isBlank) useWorkspace.temporal.getState().clear();
}
