import { embedFile } from "../../../document/embedded";
import { readingSamples, sampleLength, tableLines } from "../../../document/sample";
import { type EmbeddedFile, isUrl, type SavedDocument } from "../../../document/saved";
import type { CsvFileReading, FileReading } from "../../../formats/reading";
import { scanStep } from "../../../plan/scan-step";
import type { Analysis } from "../../../runtime/protocol";
import type { PageState } from "../../state/page";
import type { SessionFile } from "../../state/session";

export const MOST_WHOLE_BYTES = 10_000_000;
export const MOST_SAMPLE_ROWS = 1000;

const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r" };
/** Read beyond the rows asked for, since a record may take several lines. */
const SPARE_LINES = 500;

/** Files named by URL are left out: the reader downloads them. */
export const isShareable = ({ path }: { path: string }): boolean => !isUrl(path);

function withData({ example: _example, ...document }: SavedDocument, data: EmbeddedFile[]): SavedDocument {
  return { ...document, data };
}

export async function withWholeFiles(document: SavedDocument, files: SessionFile[]): Promise<SavedDocument> {
  const data = files.map(async ({ path, blob, isSample = false }) =>
    embedFile(path, new Uint8Array(await blob.arrayBuffer()), isSample),
  );
  return withData(document, await Promise.all(data));
}

async function firstLinesOf(
  { engine }: PageState,
  file: CsvFileReading,
  rows: number,
  wasSample: boolean,
): Promise<EmbeddedFile> {
  const { path, dialect, columns, leftOutLines } = file;
  const asked = dialect.skipLines + rows * (leftOutLines ? 3 : 1) + SPARE_LINES;
  const all = await engine.rawLines(path, dialect.encoding, asked, Infinity);
  const lines = tableLines(all, file);
  if (all.length === 0 && columns.length > 0) throw new Error(`${path} can no longer be read. Drop it again.`);
  const length = sampleLength(lines, dialect, rows);
  const isCut = all.length === asked || lines.slice(length).some((line) => line !== "");
  const kept = lines.slice(0, length).map((line) => line + LINE_ENDS[dialect.lineEnd]);
  return { path, isSample: wasSample || isCut, text: kept.join("") };
}

async function firstRowsOf(
  page: PageState,
  file: FileReading,
  rows: number,
  wasSample: boolean,
): Promise<EmbeddedFile> {
  switch (file.format) {
    case "csv":
      return firstLinesOf(page, file, rows, wasSample);
    case "ipc": {
      const node = { id: "scan", step: scanStep([file.path], file.format, { rowLimit: rows }), inputs: [] };
      const written = await page.engine.writeResult({ nodes: [node], output: node.id }, "arrow");
      return embedFile(file.path, new Uint8Array(await written.arrayBuffer()), wasSample || file.rowCount > rows);
    }
  }
}

export async function withFirstRows(
  page: PageState,
  document: SavedDocument,
  files: SessionFile[],
  scans: Analysis["scans"],
  rows: number,
): Promise<SavedDocument> {
  const samples = new Set(files.filter(({ isSample }) => isSample).map(({ path }) => path));
  const readings = Object.values(scans).flatMap((scan) => scan.files.filter(isShareable));
  const distinct = new Map(readings.map((reading) => [reading.path, reading]));
  const data = [...distinct.values()].map((reading) => firstRowsOf(page, reading, rows, samples.has(reading.path)));
  return withData({ ...document, query: readingSamples(document.query) }, await Promise.all(data));
}
