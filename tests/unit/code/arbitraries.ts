import fc from "fast-check";
import type { ScanOptions } from "../../../src/formats/options";
import { call, type Expr, type Literal } from "../../../src/plan/expr";
import { FUNCTION_NAMES, FUNCTIONS, optionParameters } from "../../../src/plan/functions";
import { INTERPOLATIONS } from "../../../src/plan/functions/aggregates";
import type { OptionParameter } from "../../../src/plan/functions/definition";
import { FILL_STRATEGIES } from "../../../src/plan/functions/general";
import { toLiteral } from "../../../src/plan/literal";
import type { Query } from "../../../src/plan/query";
import {
  CONCAT_KINDS,
  JOIN_KINDS,
  PIVOT_AGGREGATES,
  type Step,
  type StepKind,
  SUMMARIES,
} from "../../../src/plan/step";
import { STEPS } from "../../../src/plan/steps";
import { SIMPLE_KINDS, type TypeName, typeName, typeNamed } from "../../../src/table/types";

// Any query that a document can hold, well typed or not.

const AWKWARD = [
  "a",
  "b",
  "__proto__",
  "a.b",
  "*",
  "^a$",
  "class",
  "self",
  "",
  " ",
  'q"',
  "it's \"",
  "\\",
  "\\d",
  "a\nb",
  "\r",
  '"""',
  "# floe: off ",
  "ﬁ",
  "\u2028",
  "{x}",
  "\ud800",
  "date(",
];
const text = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD) },
  fc.string({ unit: "binary", maxLength: 6 }),
);
const some = <Item>(item: fc.Arbitrary<Item>, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const distinct = <Item>(item: fc.Arbitrary<Item>, selector: (item: Item) => unknown, minLength = 0) =>
  fc.uniqueArray(item, { selector, minLength, maxLength: 3 });
const record = <Fields>(fields: { [Key in keyof Fields]: fc.Arbitrary<Fields[Key]> }) =>
  fc.record(fields, { noNullPrototype: true });
const partial = <Fields>(fields: { [Key in keyof Fields]: fc.Arbitrary<Fields[Key]> }) =>
  fc.record(fields, { noNullPrototype: true, requiredKeys: [] });
const { boolean, constant, constantFrom, nat, option } = fc;
const names = some(text);
const dataType = constantFrom<TypeName>(...SIMPLE_KINDS, "List(String)", "List(Float64)", "List(List(Date))");

function literalOf(type: TypeName): fc.Arbitrary<Literal> {
  const named = typeNamed(type);
  if (named.kind === "List")
    return some(fc.oneof(literalOf(typeName(named.inner)), literalOf("Null"))).map((items) => ({
      type: "List",
      items,
    }));
  const values = {
    Time: fc.oneof(
      fc.integer({ min: 0, max: 86_399_999_999 }),
      nat(23).map((hours) => hours * 3.6e9),
    ),
    Null: constant(null),
    Boolean: boolean(),
    Int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    Float64: fc.double(),
    String: text,
    Date: fc.integer({ min: -719_162, max: 2_932_896 }),
    Datetime: fc.oneof(
      fc.bigInt(-(2n ** 55n), 2n ** 57n),
      nat(99).map((hours) => hours * 3.6e9),
    ),
    Duration: fc.bigInt(-(2n ** 62n), 2n ** 62n),
  };
  return values[named.kind].map((value) => toLiteral(value, named));
}

const literal = dataType.chain(literalOf);

function optionOf({ kind, choices }: OptionParameter) {
  const values = {
    integer: fc.integer(),
    float: nat().map((n) => n / 8),
    boolean: boolean(),
    text,
    dataType,
    literals: some(literal),
  };
  return choices ? constantFrom(...choices) : values[kind];
}

function callOf(operand: fc.Arbitrary<Expr>): fc.Arbitrary<Expr> {
  return fc.oneof(
    ...FUNCTION_NAMES.map((fn) => {
      const { syntax, parameters } = FUNCTIONS[fn];
      const own = parameters.filter((parameter) => parameter.kind === "expression");
      const count = { binary: 2, unary: 1, method: 1, root: 0 }[syntax.form] + own.length;
      const args = fc.array(operand, { minLength: count, maxLength: own.at(-1)?.variadic ? count + 2 : count });
      const options = fc.tuple(
        ...optionParameters(fn).map((parameter) =>
          fc
            .tuple(optionOf(parameter), boolean())
            .map(([value, isGiven]) =>
              parameter.default === undefined || (isGiven && value !== parameter.default)
                ? [[parameter.name, value]]
                : [],
            ),
        ),
      );
      const arbitrary = fc
        .tuple(args, options)
        .map(([given, entries]) => call(fn, given, Object.fromEntries(entries.flat())));
      return { weight: "symbol" in syntax ? 4 : 1, arbitrary };
    }),
  );
}

const leaf: fc.Arbitrary<Expr> = fc.oneof(
  { weight: 4, arbitrary: record({ kind: constant("column"), name: text }) },
  { weight: 4, arbitrary: record({ kind: constant("literal"), literal }) },
  record({ kind: constant("columns"), names }),
  record({ kind: constant("all"), exclude: names }),
  record({ kind: constant("all"), exclude: names, types: some(fc.oneof(dataType, constant("List")), 1) }),
);

function deeper(operand: fc.Arbitrary<Expr>): fc.Arbitrary<Expr> {
  const order = partial({ orderBy: some(operand, 1), descending: constant(true), nullsLast: constant(true) });
  return fc.oneof(
    { weight: 5, arbitrary: leaf },
    { weight: 8, arbitrary: callOf(operand) },
    { weight: 2, arbitrary: record({ kind: constant("alias"), input: operand, name: text }) },
    record({ kind: constant("affix"), input: operand, side: constantFrom("prefix", "suffix"), text }),
    record({
      kind: constant("when"),
      branches: some(record({ condition: operand, value: operand }), 1),
      otherwise: option(operand),
    }),
    fc
      .tuple(operand, some(operand, 1), order)
      .map(([input, keys, rest]): Expr => ({ kind: "over", input, keys, ...rest })),
  );
}

const expr = deeper(deeper(leaf));
export const deepExpr = deeper(deeper(expr));

const fileFields = {
  separator: constantFrom(",", ";", "\t", '"', "\\"),
  quote: constantFrom('"', "'", null),
  escape: constantFrom("double", "backslash"),
  skipSpaces: boolean(),
  hasHeader: boolean(),
  skipLines: nat(3),
  skipRows: nat(3),
  commentPrefix: option(text),
  encoding: constantFrom("utf8", "utf8-lossy", "utf-8", "windows-1252", "utf-16le"),
  decimalComma: boolean(),
  longRows: constantFrom("error", "truncate", "skip", "keep"),
};

const columnChoice = fc
  .tuple(
    text,
    partial({
      type: constantFrom(...SIMPLE_KINDS),
      dateFormat: text,
      latestYear: constantFrom(2026, 2099),
      timeZone: constantFrom("utc", "clock", "North America"),
      epoch: constantFrom("ms", "excel"),
      dateOrder: constantFrom("dmy", "mdy"),
      decimalMark: constantFrom(".", ",", "either"),
      negative: constantFrom("CR", "DR"),
      split: text,
      trim: boolean(),
      nullValues: names,
    }),
  )
  .filter(([, choice]) => Object.keys(choice).length > 0)
  .map(([name, choice]) => ({ name, ...choice }));

const scanOptions: fc.Arbitrary<ScanOptions> = fc
  .tuple(
    option(partial(fileFields), { freq: 2 }),
    partial({
      nullValues: names,
      columns: distinct(columnChoice, ({ name }) => name, 1),
      inferTypes: boolean(),
      parseDates: boolean(),
      newColumns: names,
      rowLimit: nat(9),
      fileColumn: text,
      missingColumns: constantFrom("insert", "raise"),
      ignoreErrors: boolean(),
      repeatedRows: constantFrom("keep", "once"),
      unrelated: distinct(text, (path) => path, 1),
    }),
    option(
      partial({
        merges: distinct(record({ from: text, into: text }), ({ from }) => from, 1),
        files: distinct(record({ path: text, choices: partial(fileFields) }), ({ path }) => path, 1),
        excluded: distinct(text, (path) => path, 1),
      }),
      { freq: 3 },
    ),
  )
  .map(([layout, rest, byFile]) => ({ ...layout, ...rest, ...byFile }));

const table = fc
  .tuple(
    distinct(record({ name: text, type: dataType }), ({ name }) => name),
    nat(3),
  )
  .chain(([fields, height]) =>
    fc.tuple(
      ...fields.map((field) =>
        fc
          .array(fc.oneof(literalOf(field.type), literalOf("Null")), { minLength: height, maxLength: height })
          .map((values) => ({ ...field, values })),
      ),
    ),
  );

const joinRest = {
  suffix: text,
  nullsEqual: boolean(),
  coalesce: option(boolean()),
  validate: constantFrom("m:m", "1:1", "1:m", "m:1"),
};
const pivotRest = {
  index: option(names),
  values: option(names),
  aggregate: option(constantFrom(...PIVOT_AGGREGATES)),
  sortColumns: boolean(),
  separator: text,
};

const FIELDS: Record<StepKind, fc.Arbitrary<object>> = {
  scan: record({
    sources: some(fc.oneof(constantFrom("a.csv", "sales_*.csv", "in/**/*.csv", "[1].csv", "class.csv"), text)),
    mode: constantFrom("oneTable", "perFile"),
    options: scanOptions,
  }),
  table: record({ columns: table }),
  filter: record({ predicate: option(expr) }),
  dropNulls: record({ subset: option(names) }),
  unique: record({ subset: option(names), keep: constantFrom("any", "first", "last", "none") }),
  sort: record({ keys: some(record({ expr, descending: boolean(), nullsLast: boolean() })) }),
  topK: record({ end: constantFrom("top", "bottom"), count: nat(), keys: some(record({ expr, reverse: boolean() })) }),
  limit: record({ count: nat(9) }),
  tail: record({ count: nat() }),
  slice: record({ offset: fc.integer(), length: option(nat()) }),
  reverse: record({}),
  select: record({ exprs: some(expr) }),
  withColumns: record({ exprs: some(expr) }),
  drop: record({ columns: names, strict: boolean() }),
  rename: record({ names: distinct(record({ from: text, to: text }), ({ from }) => from), strict: boolean() }),
  cast: record({
    columns: distinct(record({ name: option(text), type: dataType }), ({ name }) => name),
    strict: boolean(),
  }),
  fillNull: record({
    value: option(expr),
    strategy: option(constantFrom(...FILL_STRATEGIES), { freq: 2 }),
    limit: option(nat()),
  }),
  rowIndex: record({ name: text, offset: nat() }),
  groupBy: record({ keys: some(expr), aggregates: some(expr) }),
  summarize: fc.oneof(
    record({ fn: constantFrom(...SUMMARIES), quantile: constant(null), options: record({}) }),
    record({ fn: constantFrom("std", "var"), quantile: constant(null), options: record({ ddof: constantFrom(0, 2) }) }),
    record({
      fn: constant("quantile"),
      quantile: constantFrom(null, 0, 1e-7, 0.5),
      options: partial({ interpolation: constantFrom(...INTERPOLATIONS.slice(1)) }),
    }),
  ),
  pivot: fc.oneof(
    record({ on: names, onColumns: constant(null), ...pivotRest }),
    record({ on: fc.tuple(text), onColumns: some(literal), ...pivotRest }),
  ),
  unpivot: record({ on: option(names), index: names, variableName: text, valueName: text }),
  explode: record({ columns: names, emptyAsNull: boolean(), keepNulls: boolean() }),
  join: fc.oneof(
    {
      weight: 5,
      arbitrary: record({
        how: constantFrom(...JOIN_KINDS.filter((how) => how !== "cross")),
        keys: some(record({ left: expr, right: expr })),
        ...joinRest,
      }),
    },
    record({ how: constant("cross"), keys: constant([]), ...joinRest }),
  ),
  concat: record({ how: constantFrom(...CONCAT_KINDS), fileColumn: option(text, { freq: 2 }) }),
};

const step = fc.oneof(
  ...Object.entries(FIELDS).map(([kind, fields]) => ({
    weight: kind === "scan" ? 6 : kind === "join" || kind === "concat" ? 3 : 1,
    arbitrary: fields.map((rest) => ({ kind, ...rest }) as Step),
  })),
);

const draft = record({
  step,
  wires: fc.array(option(nat(3), { freq: 12 }), { minLength: 3, maxLength: 3 }),
  width: nat(3),
  off: nat(6),
});

export const query: fc.Arbitrary<Query> = fc
  .tuple(FIELDS.scan, fc.array(draft, { maxLength: 7 }), option(nat(2), { freq: 10 }))
  .map(([scan, drafts, back]) => {
    const all = [{ step: { kind: "scan", ...scan } as Step, wires: [], width: 0, off: 1 }, ...drafts];
    const nodes = all.map(({ step: own, wires, width, off }, index) => {
      const { inputs: count } = STEPS[own.kind];
      const inputs = wires
        .slice(0, count === "many" ? width : count)
        .map((wire) => (wire === null ? null : `id${Math.max(index - 1 - wire, 0)}`));
      return { id: `id${index}`, step: own, inputs, ...(off === 0 && { disabled: true }) };
    });
    return { nodes: nodes.toReversed(), output: back === null ? null : `id${Math.max(nodes.length - 1 - back, 0)}` };
  });
