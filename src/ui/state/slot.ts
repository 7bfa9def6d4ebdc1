import { newDocument } from "../../document/document";
import type { SavedDocument } from "../../document/saved";
import { ScanMemory } from "../../document/scan-memory";

/** What belongs to one open query and is never undone. Opening another query, or undoing that, changes the slot. */
export interface Slot {
  scans: ScanMemory;
}

export function newSlot({ query, scans }: SavedDocument = newDocument()): Slot {
  return { scans: new ScanMemory(query, scans) };
}
