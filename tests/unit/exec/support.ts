import { parseProgram } from "../../../src/code/parse";
import { runJob } from "../../../src/exec/exchange/jobs";
import { partition } from "../../../src/exec/exchange/partitioning";
import { loadRegexEngine } from "../../../src/exec/kernels/regex";
import {
  createProbe,
  createReducer,
  createTransform,
  evaluateValues,
  executionOf,
  mergePartials,
  runBlocking,
} from "../../../src/exec/operators";
import { bindQuery } from "../../../src/plan/bind";
import { columnOf } from "../../../src/plan/bound";
import { optimize } from "../../../src/plan/optimizer/optimize";
import { operatorOf } from "../../../src/plan/plan";
import { QueryError } from "../../../src/plan/problem";
import { HEAP, withArena } from "../../../src/table/allocator";
import { compactBatch, concatBatches, rowCount, rowsOf, sliceBatches, takeRows } from "../../../src/table/batch";
import { columnFromValues } from "../../../src/table/build";
import { constantColumn } from "../../../src/table/constant";
import { rowRange, take } from "../../../src/table/take";
import { sameType, STRING, typeNamed } from "../../../src/table/types";

// A runtime in miniature: files are tables in memory, and there are no workers.

await loadRegexEngine();

/** A file from `{"name:Type": values}`. */
export function file(columns) {
  const entries = Object.entries(columns);
  const schema = entries.map(([title]) => ({
    name: title.replace(/:\w+$/, ""),
    type: typeNamed(title.split(":").at(-1)),
  }));
  return { schema, values: entries.map(([, values]) => values) };
}

/** Text as a dictionary with an entry that no row uses, and nulls over values that would fail. */
function awkwardColumn(type, values) {
  if (type.kind === "String") {
    const entries = ["unused", ...new Set(values.filter((value) => value !== null))];
    const codes = Int32Array.from(values, (value) => Math.max(0, entries.indexOf(value)));
    return { ...take(columnFromValues(type, entries), codes), validity: columnFromValues(type, values).validity };
  }
  const column = columnFromValues(type, values);
  if (column.layout !== "number") return column;
  return {
    ...column,
    values: column.values.map((value, row) => (values[row] === null ? [NaN, -1e300, 0.5][row % 3] : value)),
  };
}

export function parse(code) {
  const parsed = parseProgram(code);
  if (!parsed.ok) throw new QueryError({ kind: "query", message: parsed.error.message });
  return parsed.query;
}

export function sourcesFor(query, files, values = new Map()) {
  const scan = (id) => {
    const { sources, mode, options } = query.nodes.find((node) => node.id === id).step;
    const prefix = sources[0].replace(/\*.*/, "");
    const paths = sources[0].includes("*") ? Object.keys(files).filter((path) => path.startsWith(prefix)) : sources;
    const { fileColumn } = options;
    const table = (own) => ({
      key: own.join(),
      format: "csv",
      paths: own,
      schema: [...files[own[0]].schema, ...(fileColumn ? [{ name: fileColumn, type: STRING }] : [])],
      fileColumn,
      bytes: own.reduce((sum, path) => sum + (files[path].bytes ?? 100), 0),
    });
    if (mode === "oneTable") return { ok: true, value: { mode, value: table(paths) } };
    return {
      ok: true,
      value: { mode, files: paths.map((path) => ({ path, outcome: { ok: true, value: table([path]) } })) },
    };
  };
  return { scan, values: (key) => values.get(key) };
}

function cut(batch, size) {
  const count = Math.ceil(batch.length / size);
  return Array.from({ length: count }, (_, index) => sliceBatches([batch], index * size, (index + 1) * size)[0]);
}

function readFile({ schema, values }, path, columns, { batchRows = Infinity }) {
  const length = values[0].length;
  const size = Math.min(batchRows, Math.max(1, length));
  return Array.from({ length: Math.ceil(length / size) }, (_, index) => {
    const rows = Math.min(size, length - index * size);
    const column = ({ name, type }) => {
      const own = values[schema.findIndex((field) => field.name === name)]?.slice(index * size, (index + 1) * size);
      if (own === undefined) return constantColumn(type, path, rows);
      return batchRows < Infinity && index % 2 === 0 ? awkwardColumn(type, own) : columnFromValues(type, own);
    };
    return { length: rows, columns: columns.map(column) };
  });
}

function scanBatches(plan, files, settings) {
  const { paths, columns, limit, predicate } = plan.operation;
  const read = sliceBatches(
    paths.flatMap((path) => readFile(files[path], path, columns, settings)),
    0,
    limit ?? Infinity,
  );
  const filter = {
    operation: { kind: "filter", predicate },
    inputSchemas: [columns],
    schema: columns,
    origins: plan.origins,
  };
  return (predicate === null ? read : streamed(read, createTransform(filter))).map(({ length, columns: all }) => ({
    length,
    columns: plan.schema.map(({ name }) => all[columns.findIndex((field) => field.name === name)]),
  }));
}

/** Each batch goes through an arena that the next one writes over. */
function streamed(batches, stage) {
  return batches.map((batch) => withArena((arena) => compactBatch(stage(batch, arena))));
}

function reduce(operator, batches, { partitions }) {
  const partials = [];
  for (let first = 0; first < batches.length; first += 2) {
    const reducer = createReducer(operator);
    for (const batch of batches.slice(first, first + 2)) {
      const push = (allocator) =>
        reducer.push(takeRows(batch, rowRange(0, batch.length, allocator), allocator), allocator);
      if (reducer.acceptsArena) withArena(push);
      else push(HEAP);
    }
    partials.push(structuredClone(reducer.finish()));
  }
  if (!partitions || operator.operation.kind !== "aggregate" || operator.operation.keys.length === 0)
    return mergePartials(operator, partials.flat());
  if (rowCount(partials.flat()) === 0) return mergePartials(operator, []);
  const schema = operator.schema.slice(0, operator.operation.keys.length);
  const keys = schema.map(columnOf);
  const hash = { kind: "hash", count: partitions, keys, context: { schema }, seed: 0, addsPlaces: true };
  const job = (work, batches) => runJob({ operator, inputs: [{ batches, offsets: [] }], work, dealing: null }).batches;
  const merged = partition(partials.flat(), hash).flatMap((part) =>
    job({ kind: "partition", arePartials: true, top: null, keepsPlaces: true }, [part]),
  );
  return job({ kind: "order" }, merged)[0];
}

/** With `batchRows` each operator runs as the pool would run it; without, on all rows at once. */
export function execute(plan, files, settings = {}) {
  const { operation, schema } = plan;
  if (operation.kind === "scan") return scanBatches(plan, files, settings);
  const inputs = plan.inputs.map((input) => execute(input, files, settings));
  if (operation.kind === "union" || operation.kind === "cache") return inputs.flat();
  if (operation.kind === "slice") {
    const start = operation.offset + (operation.offset < 0 ? rowCount(inputs[0]) : 0);
    return sliceBatches(inputs[0], start, start + (operation.length ?? Infinity));
  }
  const operator = structuredClone(operatorOf(plan));
  const whole = (index) => concatBatches({ schema: plan.inputs[index].schema, batches: inputs[index] });
  const execution = settings.batchRows ? executionOf(operator) : "blocking";
  let batches;
  if (execution === "stream") batches = streamed(inputs[0], createTransform(operator));
  else if (execution === "probe") batches = streamed(inputs[0], createProbe(operator, whole(1)));
  else if (execution === "reduce") batches = [reduce(operator, inputs[0], settings)];
  else
    batches = [
      runBlocking(
        operator,
        inputs.map((_, index) => whole(index)),
      ),
    ];
  for (const { length, columns } of batches) {
    const fits =
      columns.length === schema.length &&
      columns.every((column, at) => sameType(column.type, schema[at].type) && column.length === length);
    if (!fits) throw new Error(`A ${operation.kind} gave a batch that does not fit its schema.`);
  }
  return settings.batchRows
    ? batches.flatMap((batch) => (batch.length > 0 ? cut(batch, settings.batchRows) : [batch]))
    : batches;
}

export function bind(code, files = {}) {
  const query = parse(code);
  const values = new Map();
  for (;;) {
    const bindings = bindQuery(query, sourcesFor(query, files, values), query.output);
    const failed = [...bindings.values()].find(({ state }) => state === "error");
    if (failed) throw new QueryError(failed.problem);
    const requests = [...bindings.values()].flatMap((binding) => binding.requests ?? []);
    if (requests.length === 0) return bindings.get(query.output).plans;
    for (const { key, plan } of requests) values.set(key, { ok: true, value: execute(plan, files).flatMap(rowsOf) });
  }
}

export function optimized(code, files = {}, settings = {}) {
  return optimize(bind(code, files).value, { evaluate: evaluateValues, ...settings });
}

export function run(code, files = {}, settings = {}) {
  const plan = optimized(code, files, { disabled: settings.disabled });
  return { schema: plan.schema, rows: execute(plan, files, settings).flatMap(rowsOf) };
}

export function problemOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof QueryError) return error.problem;
    throw error;
  }
  throw new Error("It raised no error.");
}

/** Floats cut to ten digits, so that sums in another order compare equal. */
export function rounded(rows) {
  const round = (value) => {
    if (Array.isArray(value)) return value.map(round);
    if (Object.is(value, -0)) return 0;
    return typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(10)) : value;
  };
  return rows.map(round);
}
