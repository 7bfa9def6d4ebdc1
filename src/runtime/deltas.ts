import type { FileReading } from "../formats/reading";
import type { NodeId } from "../plan/query";
import type { Block, EngineEvent, FileInfo, Delta, ResultTable } from "./protocol";
import { isSameData } from "./same-data";

// The page decodes a message in one task, which is too long for a list with an item for each of thousands of files. So
// such a list is sent ahead of its event, in blocks, and only the blocks that have changed.

const BLOCK_ITEMS = 256;

function* changedBlocks<Item>(before: Item[], now: Item[]): Generator<Block<Item>> {
  for (let at = 0; at < now.length; at += BLOCK_ITEMS) {
    const items = now.slice(at, at + BLOCK_ITEMS);
    if (!items.every((item, index) => isSameData(before[at + index], item))) yield { at, items };
  }
}

/** Used by the coordinator. */
export function encodeDeltas(send: (delta: Delta) => void): (event: EngineEvent) => void {
  let sentFiles: FileInfo[] = [];
  let sentTables: ResultTable[] = [];
  let sentReadings = new Map<NodeId, FileReading[]>();
  return (event) => {
    switch (event.kind) {
      case "files":
        for (const block of changedBlocks(sentFiles, event.files)) send({ kind: "fileBlock", ...block });
        sentFiles = event.files;
        return send({ kind: "files", count: sentFiles.length });
      case "run":
        for (const block of changedBlocks(sentTables, event.run.tables)) send({ kind: "tableBlock", ...block });
        sentTables = event.run.tables;
        return send({ kind: "run", run: { ...event.run, tables: sentTables.length } });
      case "analysis": {
        const reports = Object.entries(event.analysis.scans);
        for (const [scan, { files }] of reports) {
          for (const block of changedBlocks(sentReadings.get(scan) ?? [], files))
            send({ kind: "readingBlock", scan, ...block });
        }
        sentReadings = new Map(reports.map(([scan, { files }]) => [scan, files]));
        const scans = reports.map(([scan, report]) => [scan, { ...report, files: report.files.length }] as const);
        return send({ kind: "analysis", analysis: { ...event.analysis, scans: Object.fromEntries(scans) } });
      }
      case "progress":
        return send(event);
    }
  };
}

class ListCopy<Item> {
  private list: Item[] = [];
  private draft: Item[] | null = null;

  write({ at, items }: Block<Item>): void {
    (this.draft ??= this.list.slice()).splice(at, items.length, ...items);
  }

  /** The same array as last time, if nothing has changed. */
  take(count: number): Item[] {
    if (this.draft || count !== this.list.length) this.list = (this.draft ?? this.list).slice(0, count);
    this.draft = null;
    return this.list;
  }
}

/** Used by the page. */
export function decodeDeltas(listener: (event: EngineEvent) => void): (delta: Delta) => void {
  const files = new ListCopy<FileInfo>();
  const tables = new ListCopy<ResultTable>();
  const readings = new Map<NodeId, ListCopy<FileReading>>();
  const readingsOf = (scan: NodeId): ListCopy<FileReading> => {
    const copy = readings.get(scan) ?? new ListCopy();
    readings.set(scan, copy);
    return copy;
  };
  return (delta) => {
    switch (delta.kind) {
      case "fileBlock":
        return files.write(delta);
      case "tableBlock":
        return tables.write(delta);
      case "readingBlock":
        return readingsOf(delta.scan).write(delta);
      case "files":
        // A new array each time, since a file may have been replaced by another of the same name and size.
        return listener({ kind: "files", files: files.take(delta.count).slice() });
      case "run":
        return listener({ kind: "run", run: { ...delta.run, tables: tables.take(delta.run.tables) } });
      case "analysis": {
        for (const scan of readings.keys()) if (!Object.hasOwn(delta.analysis.scans, scan)) readings.delete(scan);
        const scans = Object.entries(delta.analysis.scans).map(
          ([scan, report]) => [scan, { ...report, files: readingsOf(scan).take(report.files) }] as const,
        );
        return listener({ kind: "analysis", analysis: { ...delta.analysis, scans: Object.fromEntries(scans) } });
      }
      case "progress":
        return listener(delta);
    }
  };
}
