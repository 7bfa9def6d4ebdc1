import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import type { StoredFiles, StoredQuery } from "../../document/stored";

interface Stores extends DBSchema {
  queries: { key: string; value: StoredQuery };
  fileSets: { key: string; value: StoredFiles; indexes: { queries: string } };
  copies: { key: [set: string, index: number]; value: Blob };
}

export type Database = IDBPDatabase<Stores>;

let connection: Promise<Database> | null = null;

async function connect(): Promise<Database> {
  const forget = (): void => void (connection = null);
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

export function database(): Promise<Database> {
  return (connection ??= connect().catch((error: unknown) => {
    connection = null;
    throw error;
  }));
}
