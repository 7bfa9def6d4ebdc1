import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { StoredFiles, StoredQuery } from "../../../document/stored";
import { type PageState, perPage } from "../page";

export type Copy = Blob | ArrayBuffer;

interface Stores extends DBSchema {
  queries: { key: string; value: StoredQuery };
  fileSets: { key: string; value: StoredFiles; indexes: { queries: string } };
  copies: { key: [set: string, index: number]; value: Copy };
}

export type Database = IDBPDatabase<Stores>;

const connectionOf = perPage((): { opened?: Promise<Database> } => ({}));

async function connect(forget: () => void): Promise<Database> {
  // With no version asked for, this opens a later release's database too: stores are only ever added.
  const opened = await openDB<Stores>("floe", undefined, {
    upgrade(empty) {
      empty.createObjectStore("queries", { keyPath: "key" });
      empty.createObjectStore("fileSets", { keyPath: "id" }).createIndex("queries", "queries", { multiEntry: true });
      empty.createObjectStore("copies");
    },
    blocking() {
      opened.close();
      forget();
    },
    terminated: forget,
  });
  return opened;
}

export function database(page: PageState): Promise<Database> {
  const connection = connectionOf(page);
  const forget = (): void => void (connection.opened = undefined);
  return (connection.opened ??= connect(forget).catch((error: unknown) => {
    forget();
    throw error;
  }));
}
