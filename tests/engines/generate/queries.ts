import { parseProgram } from "../../../src/code/parse";
import { bindQuery } from "../../../src/plan/bind";
import type { Sources } from "../../../src/plan/binding";
import {
  BOOLEAN,
  type DataType,
  DATE,
  DATETIME,
  DURATION,
  FLOAT64,
  INT64,
  sameType,
  type Schema,
  STRING,
  TIME,
  listOf,
} from "../../../src/table/types";
import type { Case } from "../cases";
import { generateFiles, type Kind, LOOKUP, SALES } from "./data";
import { type Columns, Expressions } from "./expressions";
import { Random } from "./random";
import { type Draft, openPivot, STEP_WRITERS } from "./steps";

const TYPES: Record<Kind, DataType> = {
  Int: INT64,
  Float: FLOAT64,
  Text: STRING,
  Bool: BOOLEAN,
  Date: DATE,
  Stamp: DATETIME,
  Span: DURATION,
  Time: TIME,
  Words: listOf(STRING),
  Big: INT64,
  Rough: FLOAT64,
};

const TYPED_IN = `pl.LazyFrame({
    "k": ["a", None, "é", "a", "東京", "b"],
    "n": [3, -2, None, 3, 0, 11],
    "x": [1.5, float("nan"), None, -0.25, 1.5, 8.0],
    "ok": [True, None, False, True, True, False],
    "at": [datetime(2024, 2, 29, 9, 30), None, datetime(1969, 12, 31, 23, 59, 59, 5), datetime(2021, 1, 3), None, datetime(2021, 1, 3)],
    "wait": [timedelta(days=1), timedelta(seconds=-90), None, timedelta(0), timedelta(hours=50), None],
})`;

const SETS_OF_FILES = 6;

function schemaFor(columns: typeof SALES): Schema {
  return columns.map(([name, kind]) => ({ name, type: TYPES[kind] }));
}

/** The columns that a line gives, by Floe's own rules; null if Floe refuses it, which Polars must then do too. */
function schemaAfter(line: string, before: Schema): Schema | null {
  const parsed = parseProgram(`path = "sales"; frame = pl.scan_csv("before"); lookup = pl.scan_csv("lookup")\n${line}`);
  if (!parsed.ok) throw new Error(`The generator wrote code that does not parse: ${parsed.error.message}\n${line}`);
  const { nodes, output } = parsed.query;
  const sources: Sources = {
    values: () => undefined,
    scan: (id) => {
      const step = nodes.find((node) => node.id === id)?.step;
      if (step?.kind !== "scan") throw new Error("Only a scan has files.");
      const schema = step.sources[0] === "before" ? before : schemaFor(step.sources[0] === "lookup" ? LOOKUP : SALES);
      if (step.options.fileColumn) schema.push({ name: step.options.fileColumn, type: STRING });
      return { ok: true, value: { mode: "oneTable", value: { key: id, paths: step.sources, schema } } };
    },
  };
  const binding = bindQuery(parsed.query, sources).get(output ?? "");
  return binding?.state === "ready" && binding.plans.mode === "oneTable" ? binding.plans.value.schema : null;
}

function generateQuery(random: Random): string {
  const isPerFile = random.chance(0.15);
  const scan = `pl.scan_csv(${isPerFile ? "path" : '«"sales_*.csv"¦"sales_*.csv"¦["sales_2.csv", "sales_0.csv"]»'}, try_parse_dates=True«¦¦¦, n_rows=11¦, include_file_paths="file"¦, null_values=["b"]»)`;
  const lines = [`frame = ${!isPerFile && random.chance(0.06) ? TYPED_IN : random.choose(scan)}`];
  const lookup = 'lookup = pl.scan_csv("lookup.csv", try_parse_dates=True)';
  const notes = new Map<string, Kind>([["big", "Big"]]);
  let allFloatsRough = false;
  let serial = 0;
  const kindOf = (name: string, type: DataType): Kind => {
    if (type.kind === "Float64" && (allFloatsRough || notes.get(name) === "Big")) notes.set(name, "Rough");
    const noted = notes.get(name);
    return noted && sameType(TYPES[noted], type)
      ? noted
      : (Object.entries(TYPES).find(([, found]) => sameType(found, type))?.[0] as Kind);
  };
  const steps = random.int(3, 8);
  let schema = schemaAfter(lines[0], []);
  while (schema && schema.length > 0 && lines.length <= steps) {
    const columns: Columns = new Map(schema.map(({ name, type }) => [name, kindOf(name, type)]));
    allFloatsRough = false;
    const draft: Draft = {
      random,
      columns,
      isPerFile,
      fresh: (kind) => {
        const name = `${random.pick(["c", "c", "c", "größe ", 'q"', "a.b\\"])}${++serial}`;
        notes.set(name, kind);
        return name;
      },
      roughen: () => (allFloatsRough = true),
    };
    const writer = lines.length === steps && random.chance(0.06) ? openPivot : random.pick(STEP_WRITERS);
    const code = writer(draft, new Expressions(random, columns));
    if (code === null) continue;
    const line = `frame = ${random.choose(code).replace(/\$(?=\.[a-z])/g, "frame")}`;
    lines.push(line);
    schema = schemaAfter(line, schema);
  }
  // Spark has no Time for a result, and would refuse every query that ends with one.
  if (schema?.some(({ type }) => type.kind === "Time") && random.chance(0.8))
    lines.push("frame = frame.with_columns(pl.col(pl.Time).cast(pl.Duration))");
  const start = lines.some((line) => line.includes("lookup")) ? [lookup] : [];
  if (!isPerFile) return [...start, ...lines].join("\n");
  const loop = ['for path in sorted(glob.glob("sales_*.csv")):', ...lines.map((line) => `    ${line}`)];
  const stacks = random.chance(0.4);
  const last = stacks && random.chance(0.5) ? "frame.with_columns(source=pl.lit(path))" : "frame";
  const end = stacks ? 'pl.concat(frames, how="diagonal_relaxed")' : "pl.collect_all(frames)";
  return [...start, "frames = []", ...loop, `    frames.append(${last})`, end].join("\n");
}

/** Chains of three to eight steps. Each has a seed of its own, so one can be run again alone. */
export function generateCases(seed: number, count: number): Case[] {
  const sets = Array.from({ length: SETS_OF_FILES }, (_, index) => generateFiles(new Random(seed * 7919 + index)));
  return Array.from({ length: count }, (_, index) => ({
    name: `random ${index}`,
    code: generateQuery(new Random(Math.imul(seed * 100_003 + index, 0x9e3779b1))),
    files: sets[index % sets.length],
  }));
}
