import type { SpillFile } from "./spill";

// Scratch files in the browser's private file system. The tab that made one holds a lock of the same name.

/** Spilled rows share the folder of downloads, so that one sweep clears both. */
const FOLDER = "downloads";

/** Workers have this, but TypeScript's types for the page do not. */
export interface SyncAccess {
  write(bytes: Uint8Array, options: { at: number }): number;
  read(bytes: Uint8Array, options: { at: number }): number;
  close(): void;
}

export interface PrivateFile {
  handle: FileSystemFileHandle;
  access: SyncAccess;
  remove: () => void;
}

function hasSyncAccess(file: object): file is { createSyncAccessHandle(): Promise<SyncAccess> } {
  return "createSyncAccessHandle" in file;
}

async function openFolder(create: boolean): Promise<FileSystemDirectoryHandle> {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create });
}

/** Deletes what tabs that have closed left behind. */
export async function sweepPrivateFiles(): Promise<void> {
  const folder = await openFolder(false).catch(() => null);
  if (!folder) return;
  for await (const name of folder.keys()) {
    await navigator.locks.request(name, { ifAvailable: true }, async (lock) => {
      if (lock) await folder.removeEntry(name).catch(() => undefined);
    });
  }
}

/** Rejects where the browser has no such files to give. */
export async function createPrivateFile(): Promise<PrivateFile> {
  const name = crypto.randomUUID();
  const folder = await openFolder(true);
  const unlock = await new Promise<() => void>((locked, refused) => {
    navigator.locks.request(name, () => new Promise<void>(locked)).catch(refused);
  });
  const handle = await folder.getFileHandle(name, { create: true });
  if (!hasSyncAccess(handle)) throw new Error("This browser cannot write files from a worker.");
  const access = await handle.createSyncAccessHandle();
  const remove = (): void => {
    access.close();
    void folder.removeEntry(name).then(unlock, unlock);
  };
  return { handle, access, remove };
}

export async function openPrivateSpillFile(): Promise<SpillFile> {
  const { access, remove } = await createPrivateFile();
  return {
    write(bytes, at) {
      if (access.write(bytes, { at }) !== bytes.length) throw new Error("the browser allows this page no more space");
    },
    read(into, at) {
      if (access.read(into, { at }) !== into.length) throw new Error("a scratch file ends early");
    },
    remove,
  };
}
