import { DEFAULT_FORMAT, type FormatName } from "../formats/options";
import type { ScanReading } from "../formats/reading";
import { countingOnce } from "../plan/count-once";
import type { NodeId, Query, QueryNode } from "../plan/query";
import type { ScanStep } from "../plan/step";
import { isIncomplete, STEPS } from "../plan/steps";
import type { Schema } from "../table/types";
import { exportArrowScan } from "./polars/arrow-scan";
import { feeding, fromOnwards, nodesToCollect } from "./polars/order";
import { exportCsvScan, type Preamble } from "./polars/scan";
import { faithfulSteps, mindsWidth, needsPolars2 } from "./polars/steps";
import { chain, invoke, joined, oneLine, statement } from "./python/layout";
import { columnName, escapeUnseen, quote } from "./write/literals";
import { nameGiver, subjectOf } from "./write/names";
import { type Spelling, withImports, writeProgram, type WrittenProgram } from "./write/program";
import { writeScan, type WrittenScan } from "./write/scan";
import { writeStep } from "./write/steps";

export interface ExportContext {
  scans: Record<NodeId, ScanReading>;
  schemas: Record<NodeId, Schema>;
}

interface Analysed {
  scans: Record<NodeId, ScanReading>;
  nodes: Record<NodeId, { state: "ready"; schema: Schema } | { state: "pending" | "blocked" | "error" }>;
}

/** What is known of the nodes that work. */
export function exportContextOf({ scans, nodes }: Analysed): ExportContext {
  const ready = Object.entries(nodes).flatMap(([id, node]) =>
    node.state === "ready" ? [[id, node.schema] as const] : [],
  );
  const schemas = Object.fromEntries(ready);
  return { schemas, scans: Object.fromEntries(Object.entries(scans).filter(([id]) => Object.hasOwn(schemas, id))) };
}

function lookUp<Found>(record: Record<NodeId, Found>, id: NodeId | null): Found | undefined {
  return id !== null && Object.hasOwn(record, id) ? record[id] : undefined;
}

/** The nodes that make the output, wired past those that are passed over; or a sentence on why there is no output. */
function workingPart({ nodes, output }: Query): Query | string {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const kept: QueryNode[] = [];
  const resolved = new Map<NodeId, NodeId | null>();
  let gap: string | null = null;
  const visit = (id: NodeId | null | undefined, reader: string): NodeId | null => {
    const node = byId.get(id ?? "");
    if (!node || resolved.get(node.id) === null) gap ??= `${reader} has no input.`;
    if (!node || resolved.has(node.id)) return resolved.get(id ?? "") ?? null;
    resolved.set(node.id, null);
    const { title, inputs: count } = STEPS[node.step.kind];
    const wired = count === "many" ? node.inputs.filter((input) => input !== null) : node.inputs;
    const passedOver = node.disabled === true || isIncomplete(node.step);
    const length = passedOver ? 1 : count === "many" ? Math.max(wired.length, 1) : count;
    const inputs = Array.from({ length }, (_, index) => visit(wired[index], `The step "${title}"`));
    if (!passedOver) kept.push({ ...node, inputs });
    resolved.set(node.id, passedOver ? inputs[0] : node.id);
    return resolved.get(node.id) ?? null;
  };
  const last = visit(output, "The result");
  return gap ?? { nodes: kept, output: last };
}

const SCAN_EXPORTS: Record<FormatName, typeof exportCsvScan> = { csv: exportCsvScan, ipc: exportArrowScan };

function exportScan(step: ScanStep, reading: ScanReading, preamble: Preamble): WrittenScan | null {
  const write = SCAN_EXPORTS[step.format ?? DEFAULT_FORMAT];
  const once = countingOnce(step, reading);
  if (!once) return write(step, reading, preamble);
  const plain = write(once.scan, { ...reading, schema: once.schema }, preamble);
  return plain && { frame: chain(plain.frame, ...once.steps.flatMap((after) => writeStep(after, "", true))) };
}

export const NEEDS_POLARS_2 =
  "Run it with Polars 2. Polars 1 does not find the smallest or largest list, nor order a window by lists.";

function faithfulSpelling(query: Query, { scans, schemas }: ExportContext, preamble: Preamble): Spelling {
  const widened = feeding(query.nodes, mindsWidth);
  const collected = nodesToCollect(query.nodes);
  const columnsDiffer = fromOnwards(query.nodes, (step, id) => {
    if (step.kind !== "scan" || step.mode !== "perFile") return step.kind === "pivot" && step.onColumns === null;
    const files = lookUp(scans, id)?.files ?? [];
    return new Set(files.map(({ columns }) => JSON.stringify(columns.map(({ name }) => name)))).size > 1;
  });
  return {
    // Floe puts the file's name last. Polars would put it after the first file's columns, before any that it lacks.
    afterConcat: ({ fileColumn }, { id }) => {
      const isLast = fileColumn !== null && lookUp(schemas, id)?.at(-1)?.name === fileColumn;
      if (!isLast || !columnsDiffer.has(id)) return [];
      return [invoke(".select", invoke("pl.exclude", columnName(fileColumn)), columnName(fileColumn))];
    },
    scan: (step, { id }) => {
      const reading = lookUp(scans, id);
      const exported = reading && exportScan(step, reading, preamble);
      if (exported) return exported;
      const written = writeScan(step);
      const unknown = `${step.sources.join(", ")} could not be read, so the script has only the reading options that were chosen.`;
      const isOwn = oneLine(written.frame).includes("\n");
      preamble.warnings.push(unknown + (isOwn ? " Polars has no way to say those in comments." : ""));
      return written;
    },
    step: (step, other, { id, inputs }) => {
      const around = {
        inputs: inputs.map((input) => lookUp(schemas, input) ?? []),
        output: lookUp(schemas, id) ?? [],
        widen: widened.has(id),
      };
      if (needsPolars2(step, around)) preamble.warnings.push(NEEDS_POLARS_2);
      const links = faithfulSteps(step, around).flatMap((faithful) => writeStep(faithful, other, true));
      return collected.has(id) ? [...links, ".collect()", ".lazy()"] : links;
    },
  };
}

function printing({ name, paths }: NonNullable<WrittenProgram["output"]>): string {
  if (!paths) return `result = ${name}.collect()\nprint(result)`;
  const loop = statement("for path, frame in ", joined(invoke("zip", paths, "results"), ":"));
  return `results = pl.collect_all(${name})\n${loop}\n    print(path)\n    print(frame)`;
}

/** Python reads an encoding from a comment on the first two lines, so no file's name may stand there. */
function heading(warnings: string[]): string {
  if (warnings.length === 0) return "";
  const lines = warnings.map((warning) => `# - ${escapeUnseen(warning)}\n`);
  return `# This script may not give the rows that Floe shows:\n#\n${lines.join("")}\n`;
}

/** A script for Polars 1.44 and 2 that prints Floe's rows, in Floe's order. `warnings` say where it may not. */
export function exportPolars(query: Query, context: ExportContext): { script: string; warnings: string[] } {
  const working = workingPart(query);
  if (typeof working === "string") {
    return { script: `${heading([working])}raise SystemExit(${quote(working)})\n`, warnings: [working] };
  }
  const giveName = nameGiver();
  const preamble: Preamble = {
    warnings: [],
    functions: new Set(),
    nameFunction: (step) => giveName(`read_${subjectOf(step)}_file`),
  };
  const { statements, output } = writeProgram(working, faithfulSpelling(working, context, preamble));
  const functions = [...preamble.functions].map((source) => `${source}\n`);
  const warnings = [...new Set(preamble.warnings)];
  return {
    script: heading(warnings) + withImports([...functions, ...statements, ...(output ? [printing(output)] : [])]),
    warnings,
  };
}
