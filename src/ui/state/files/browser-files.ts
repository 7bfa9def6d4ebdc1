import type { DroppedFile } from "../../../runtime/protocol";

// Reads files from drops, pastes and file inputs.

const MOST_ENTRIES_ASKED = 100;
/** Opening thousands in one go would block the page. */
const ENTRIES_AT_ONCE = 64;

export function pickedFiles({ files }: { files: FileList | null }): DroppedFile[] {
  return Array.from(files ?? [], (file) => ({ path: file.webkitRelativePath || file.name, blob: file }));
}

const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;
const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;

interface Listener {
  /** Is given the loose files at once, and the first of each folder's as they are found. */
  onFirst: (files: DroppedFile[]) => void;
  /** Is told of each further few files in a folder. */
  onFound: (count: number) => void;
}

async function filesUnder(entry: FileSystemEntry, listener: Listener): Promise<DroppedFile[]> {
  if (isFile(entry)) {
    const blob = await new Promise<File>((resolve, reject) => entry.file(resolve, reject));
    return [{ path: entry.fullPath.replace(/^\//, ""), blob }];
  }
  if (!isFolder(entry)) return [];
  const reader = entry.createReader();
  const found: DroppedFile[][] = [];
  for (;;) {
    // A folder need not give all of its entries at once.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return found.flat();
    const visible = entries.filter(({ name }) => !name.startsWith("."));
    for (let start = 0; start < visible.length; start += ENTRIES_AT_ONCE) {
      const some = visible.slice(start, start + ENTRIES_AT_ONCE);
      found.push((await Promise.all(some.map((child) => filesUnder(child, listener)))).flat());
      if (found.length === 1) listener.onFirst(found[0]);
      listener.onFound(some.filter(isFile).length);
    }
  }
}

/** The files of a drop, with those in its folders. Call it during the event: the browser empties `transfer` after. */
export async function droppedFiles(transfer: DataTransfer, listener: Listener): Promise<DroppedFile[]> {
  const blobs = [...transfer.files];
  const items = [...transfer.items].filter(({ kind }) => kind === "file");
  const loose: DroppedFile[] = [];
  const found = blobs.map(async (blob, index) => {
    // Asking for an entry goes to the disk. In a large drop only items with no MIME type are asked, since only they can
    // be folders.
    const mayBeFolder = blobs.length <= MOST_ENTRIES_ASKED || blob.type === "";
    const entry = mayBeFolder ? items[index]?.webkitGetAsEntry() : null;
    if (entry && isFolder(entry)) return filesUnder(entry, listener);
    loose.push({ path: blob.name, blob });
    return loose.slice(-1);
  });
  listener.onFirst(loose);
  return (await Promise.all(found)).flat();
}

/** Pasted cells as a file with a name of its own. */
export function pastedFile(text: string, taken: Set<string>): DroppedFile {
  let serial = 1;
  while (taken.has(`pasted_${serial}.tsv`)) serial++;
  return { path: `pasted_${serial}.tsv`, blob: new Blob([text]) };
}
