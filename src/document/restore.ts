import * as v from "valibot";
import { DEFAULT_FORMAT } from "../formats/options";
import { MAX_EXPRESSION_DEPTH } from "../plan/expr";
import { MAX_NODES, type Query } from "../plan/query";
import { withFormat } from "../plan/scan-step";
import { STEPS } from "../plan/steps";
import { CHART_KINDS, CHART_PERIODS, CHART_SUMMARIES } from "./chart";
import { DOCUMENT_VERSION, withQuery } from "./document";
import { isBase64 } from "./embedded";
import { dataType, names } from "./expr-schema";
import { inFlowOrder, wireOverload } from "./graph";
import { MAX_EMBEDDED_FILES, type SavedDocument } from "./saved";
import { step } from "./step-schema";

export type Restored = { ok: true; document: SavedDocument } | { ok: false; message: string };

const LONGEST_TITLE = 2000;
/** Parsing and checking more values than this would stall the page. */
const MOST_VALUES = 1_000_000;

// Ids are used as keys of plain objects.
const nodeId = v.pipe(
  v.string(),
  v.check((id) => /^[\w.:-]{1,64}$/.test(id) && !(id in Object.prototype), "Expected a short, plain id"),
);
const coordinate = v.pipe(v.number(), v.finite());
const knownScan = v.strictObject({
  paths: names,
  schema: v.array(v.strictObject({ name: v.string(), type: dataType })),
});
const chart = v.strictObject({
  kind: v.picklist(CHART_KINDS),
  x: v.nullable(v.string()),
  y: v.nullable(v.string()),
  summary: v.picklist(CHART_SUMMARIES),
  color: v.nullable(v.string()),
  period: v.nullable(v.picklist(CHART_PERIODS)),
});

const fileName = { path: v.string(), isSample: v.boolean() };
const embeddedFile = v.union([
  v.strictObject({ ...fileName, text: v.string() }),
  v.strictObject({ ...fileName, base64: v.pipe(v.string(), v.check(isBase64, "Expected base64")) }),
]);

const documentSchema: v.GenericSchema<SavedDocument> = v.strictObject({
  version: v.literal(DOCUMENT_VERSION),
  title: v.pipe(v.string(), v.maxLength(LONGEST_TITLE, "The title is too long")),
  query: v.strictObject({
    nodes: v.pipe(
      v.array(
        v.strictObject({ id: nodeId, step, inputs: v.array(v.nullable(nodeId)), disabled: v.optional(v.boolean()) }),
      ),
      v.maxLength(MAX_NODES, `A query can have at most ${MAX_NODES} steps`),
    ),
    output: v.nullable(nodeId),
  }),
  positions: v.record(nodeId, v.strictObject({ x: coordinate, y: coordinate })),
  charts: v.optional(v.record(nodeId, chart)),
  scans: v.optional(v.record(nodeId, knownScan)),
  view: v.optional(v.strictObject({ tab: v.string(), results: v.string(), node: v.nullable(nodeId) })),
  example: v.optional(v.string()),
  data: v.optional(v.pipe(v.array(embeddedFile), v.maxLength(MAX_EMBEDDED_FILES, "It holds too many files"))),
});

/** The first turns version 1 into 2, and so on. A change that older documents do not fit adds one. */
const UPGRADES: ((json: object) => object)[] = [];

/** The one way in for a document from outside, whatever carried it. It is taken whole or refused with the reason. */
export function restoreDocument(json: unknown): Restored {
  if (!v.is(v.object({ version: v.number(), query: v.unknown() }), json)) {
    return refused("This is not a saved Floe query.");
  }
  if (json.version > DOCUMENT_VERSION) {
    return refused(`This query was saved by a newer Floe (format ${json.version}). Update Floe to open it.`);
  }
  if (isTooDeep(json)) return damaged(`An expression is more than ${MAX_EXPRESSION_DEPTH} deep`);
  const current = UPGRADES.slice(json.version - 1).reduce<object>((older, upgrade) => upgrade(older), json);
  const parsed = v.safeParse(documentSchema, current, { abortEarly: true });
  if (!parsed.success) return damaged(`${parsed.issues[0].message}, at ${v.getDotPath(parsed.issues[0]) ?? "the top"}`);
  const { query } = parsed.output;
  const fault = wireOverload(query) ?? wiringFault(query) ?? optionsFault(query);
  return fault === null ? { ok: true, document: withQuery(parsed.output, { ...query }) } : damaged(fault);
}

export function restoreDocumentText(text: string): Restored {
  if (countValues(text) > MOST_VALUES) return damaged("It is too large");
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return refused("This is not a saved Floe query, or it is cut off: it is not valid JSON.");
  }
  return restoreDocument(json);
}

/** Estimates the number of values by counting the commas and opening brackets outside strings. */
function countValues(json: string): number {
  let count = 0;
  let isInString = false;
  for (let at = 0; at < json.length; at++) {
    const char = json[at];
    if (char === "\\") at++;
    else if (char === '"') isInString = !isInString;
    else if (!isInString && (char === "," || char === "[" || char === "{")) count++;
  }
  return count;
}

export function refused(message: string): Restored {
  return { ok: false, message };
}

function damaged(reason: string): Restored {
  return refused(`This saved query cannot be opened. ${reason}.`);
}

/** Checked without recursion, before the schema recurses. Steps and expressions have a `kind`, and lists have `items`. */
function isTooDeep(json: object): boolean {
  const waiting = [{ value: json, depth: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const depth = next.depth + Number("kind" in next.value || "items" in next.value);
    if (depth > MAX_EXPRESSION_DEPTH + 1) return true;
    const children: unknown[] = Object.values(next.value);
    for (const value of children) if (typeof value === "object" && value !== null) waiting.push({ value, depth });
  }
  return false;
}

/** An option that a scan's format does not take would otherwise be ignored in silence. */
function optionsFault({ nodes }: Query): string | null {
  for (const { id, step: scan } of nodes) {
    if (scan.kind !== "scan") continue;
    const taken = withFormat(scan, scan.format ?? DEFAULT_FORMAT).options;
    const foreign = Object.keys(scan.options).find((name) => !(name in taken));
    if (foreign !== undefined) return `Step ${id} has the option ${foreign}, which its format does not take`;
  }
  return null;
}

function wiringFault({ nodes, output }: Query): string | null {
  const ids = new Set(nodes.map(({ id }) => id));
  if (ids.size < nodes.length) return "Two steps have the same id";
  if (output !== null && !ids.has(output)) return `Its result, ${output}, is not one of its steps`;
  for (const node of nodes) {
    const lost = node.inputs.find((input) => input !== null && !ids.has(input));
    if (lost !== undefined) return `Step ${node.id} reads ${lost}, which is not there`;
    const { inputs } = STEPS[node.step.kind];
    const fits = inputs === "many" || node.inputs.length === inputs;
    if (!fits) return `Step ${node.id} has the wrong number of inputs`;
  }
  return inFlowOrder(nodes).length < nodes.length ? "Its steps are wired in a loop" : null;
}
