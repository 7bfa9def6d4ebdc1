import type { ColumnFindings } from "../../formats/csv/convert/witness";
import { encodingFault, type FileFault, misfitFault, rowFault } from "../../formats/csv/notices/faults";
import type { RowFacts } from "../../formats/csv/rows";
import type { ByteRange } from "../../formats/csv/scan";
import { openReading } from "../../formats/csv/schema/resolve";
import { CHANGED_ON_DISK } from "../../io/blob";
import { storedSize } from "../../io/source";
import { QueryError } from "../../plan/problem";
import { type Batch, rowCount } from "../../table/batch";
import type { Schema } from "../../table/types";
import { WHOLE_FILE } from "../files/library";
import type { FileRecipe, TableRecipe } from "../files/scan";
import { extendFacts, factsAtTop, placeFindings } from "../files/study";
import type { Segment } from "../rows";
import { type Pipeline, type ScanResult, type ScanTask, SMALL_FILE_BYTES } from "../worker/tasks";
import { releaseSides, type RunContext, supplySides } from "./context";
import { chunkBytesFor, planRanges } from "./ranges";

/** Small tasks keep their rows, whatever else the scan holds. */
const MIN_SHARE = 1 / 20_000;
const PREVIEW_BYTES = 128 * 1024;

export interface ReadRequest {
  table: TableRecipe;
  /** Null converts nothing and surveys every column. */
  columns: Schema | null;
  pipeline: Pipeline;
  stopsEarly: boolean;
  maxRows: number;
  signal: AbortSignal;
  nextOrder(): number;
}

export interface RangeResult extends ScanResult {
  order: number;
  path: string;
  segments: Segment[];
}

/** One file on its way through the pool. Its ranges start at once and are checked, in order, as `results` is read. */
export class FileRead {
  private readonly recipe: FileRecipe;
  private readonly request: ReadRequest;
  private readonly context: RunContext;
  private readonly ranges: { range: ByteRange; order: number; result: Promise<ScanResult> }[];

  constructor(recipe: FileRecipe, request: ReadRequest, context: RunContext) {
    this.recipe = recipe;
    this.request = request;
    this.context = context;
    this.ranges = this.plan().map((range) => {
      const order = request.nextOrder();
      const result = this.submit(range, recipe.study.cuts.get(range.start), order);
      // A later range may fail before its turn, or never be asked for.
      result.catch(() => undefined);
      return { range, order, result };
    });
  }

  /** Yields each range, and throws the file's first fault once all that can be learned from the file has been. */
  async *results(): AsyncGenerator<RangeResult> {
    const { study, known } = this.recipe;
    const { progress, isPreview } = this.context;
    const found = new Map<number, ColumnFindings>();
    let facts = factsAtTop(known.profile);
    let position = known.profile.layout.dataStart;
    let isWhole = !isPreview;
    try {
      for (const { range, order, result: guessed } of this.ranges) {
        // A range that guessed its first record wrongly is read again from where the one before it ended.
        let result = await guessed;
        if (result.facts.start !== position) result = await this.submit(range, position, order);
        if (study.holds(known)) study.cuts.set(range.start, position);
        for (const [index, findings] of result.findings) this.learn(found, index, placeFindings(findings, facts.lines));
        facts = extendFacts(facts, result.facts);
        position = result.facts.end;
        isWhole &&= result.facts.isWhole;
        if (facts.fault) break;
        const isLast = range === this.ranges.at(-1)?.range || !result.facts.isWhole;
        if (isLast && isWhole) study.learnWhole(known, facts, found);
        if (isLast || this.request.stopsEarly) this.check(facts, found);
        if (isLast) progress?.end(known.path, isWhole ? facts.rows : null, null);
        yield { ...result, order, path: known.path, segments: this.segmentsOf(result) };
        if (isLast) return;
      }
      this.check(facts, found);
    } catch (error) {
      if (error instanceof QueryError) progress?.end(known.path, null, error.problem);
      throw error;
    }
  }

  private segmentsOf({ batches, checkpoints, facts }: ScanResult): Segment[] {
    if (!checkpoints) return batches;
    return checkpoints.map(({ end, rows, nullCounts }, index) => {
      const start = index === 0 ? facts.start : checkpoints[index - 1].end;
      return { length: rows, nullCounts, load: () => this.readAgain({ start, end, isExact: true }, rows) };
    });
  }

  /** Outlives the run, as the rows on screen do. */
  private async readAgain(range: ByteRange, rows: number): Promise<Batch[]> {
    const { context, request, recipe } = this;
    const pipeline = {
      ...request.pipeline,
      allowance: { ...request.pipeline.allowance, bytes: context.settings.memoryBytes, mayDrop: false },
    };
    const task = { ...this.taskFor(range, undefined, 0), pipeline, cacheKey: null, surveyed: [] };
    const { batches, problem } = await context.readers
      .run({
        weight: "urgent",
        call: (worker, ticket) => {
          supplySides(worker, pipeline, context);
          return worker.api.scan(ticket, task);
        },
      })
      .finally(() => releaseSides(context));
    if (rowCount(batches) === rows) return batches;
    const { path } = recipe.known;
    throw new QueryError(problem ?? { kind: "file", path, message: `${path} ${CHANGED_ON_DISK}` });
  }

  private learn(found: Map<number, ColumnFindings>, index: number, findings: ColumnFindings): void {
    const before = found.get(index);
    this.recipe.study.learnCells(this.recipe.known, index, findings);
    found.set(index, {
      evidence: [],
      misfits: (before?.misfits ?? 0) + findings.misfits,
      firstMisfit: before?.firstMisfit ?? findings.firstMisfit,
      badBytes: before?.badBytes ?? findings.badBytes,
    });
  }

  /** A fault that a wider type or another sniff mends is never shown: the scan's key changes and the query runs again. */
  private check(facts: RowFacts, found: Map<number, ColumnFindings>): void {
    const { study, known, columns } = this.recipe;
    const { path, profile } = known;
    const badCells = [...found.values()].flatMap(({ badBytes }) => badBytes ?? []);
    const faults: FileFault[] = badCells.map((cell) => encodingFault(path, cell, profile.layout.dialect.encoding));
    const stop = facts.fault && rowFault(path, facts.fault, profile.layout.width);
    if (stop) faults.push(stop);
    if (stop && study.holds(known)) study.rowFault = { kind: "file", ...stop };
    for (const [name, { index, reading }] of columns) {
      const misfit = found.get(index)?.firstMisfit;
      if (misfit && !(reading.isChosen && this.request.table.options.ignoreErrors))
        faults.push(misfitFault(path, misfit, name, reading));
    }
    study.reconsider(known, facts, badCells.length > 0);
    if (faults.length > 0) throw new QueryError({ kind: "file", ...faults.sort((a, b) => a.line - b.line)[0] });
  }

  private plan(): ByteRange[] {
    const { layout } = this.recipe.known.profile;
    const start = layout.dataStart;
    if (layout.width === 0) return [{ start, end: start, isExact: true }];
    if (this.context.isPreview)
      return [{ start, end: start + Math.max(PREVIEW_BYTES, layout.width * 400), isExact: true }];
    if (this.request.maxRows < Infinity) return [{ start, end: Infinity, isExact: true }];
    return planRanges(this.recipe.study.file, layout, this.request.table.scanBytes, this.context.settings);
  }

  private taskFor(range: ByteRange, exactStart: number | undefined, order: number): ScanTask {
    const { study, known, columns: own } = this.recipe;
    const { table, columns, pipeline, stopsEarly, maxRows } = this.request;
    const { id, path, source } = study.file;
    const { layout } = known.profile;
    const named = new Set(columns ? [...own.values()].map(({ index }) => index) : []);
    const { allowance } = pipeline;
    // Of a scan many times the cache's size, what is kept would be pushed out before it could be used.
    const isCached =
      !this.context.isPreview && maxRows === Infinity && table.scanBytes < this.context.settings.cacheBytes * 4;
    const size = storedSize(source);
    const share = Math.max(MIN_SHARE, (Math.min(size, range.end) - range.start) / table.scanBytes || 0);
    return {
      file: { id, path, source },
      layout,
      range: exactStart === undefined ? range : { ...range, start: exactStart, isExact: true },
      cacheKey: isCached ? JSON.stringify([id, layout, range.start, range.end]) : null,
      columns: (columns ?? []).map(
        ({ name, type }) => own.get(name) ?? { type, constant: name === table.options.fileColumn ? path : null },
      ),
      // A dropped column is watched, since a value further down would bring it back.
      surveyed: known.profile.columns.flatMap((column, index) =>
        named.has(index) ? [] : { index, reading: openReading(column, table.options) },
      ),
      chunkBytes: chunkBytesFor(layout, this.context.settings),
      maxRows,
      stopsEarly,
      usesSubtotals: this.context.usesSubtotals,
      ignoresMisfits: table.options.ignoreErrors === true,
      pipeline: allowance.mayDrop
        ? { ...pipeline, allowance: { ...allowance, bytes: allowance.bytes * share } }
        : pipeline,
      order,
    };
  }

  private async submit(range: ByteRange, exactStart: number | undefined, order: number): Promise<ScanResult> {
    const { context } = this;
    const { file } = this.recipe.study;
    const size = storedSize(file.source);
    const length = Math.min(size, range.end - range.start);
    const advance = (bytes: number): void =>
      context.progress?.advance(file.path, range.start, Math.min(bytes, length) / size);
    const weight = context.isPreview ? "urgent" : size <= SMALL_FILE_BYTES ? "light" : "heavy";
    const result = await context.readers.run({
      weight,
      prefers: file.readers.get(range.start) ?? file.readers.get(WHOLE_FILE),
      signal: this.request.signal,
      onProgress: advance,
      call: async (worker, ticket) => {
        supplySides(worker, this.request.pipeline, context);
        const task = this.taskFor(range, exactStart, order);
        const outcome = await context.profile.timed(
          { pool: "reader", lane: worker.lane },
          () => (weight === "light" ? worker.bundled.scan([ticket, task]) : worker.api.scan(ticket, task)),
          (done) => ({ kind: done.ok && done.value.isFromCache ? "cache" : "read", label: file.path }),
        );
        if (outcome.ok && outcome.value.facts.isWhole && !context.isPreview) file.readers.set(range.start, worker.lane);
        return outcome;
      },
    });
    if (range.end < Infinity) advance(length);
    return result;
  }
}
