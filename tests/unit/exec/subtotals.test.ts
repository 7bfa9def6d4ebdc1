import fc from "fast-check";
import { expect, test } from "vitest";
import { mergePartials } from "../../../src/exec/operators";
import { breakdownsOf } from "../../../src/exec/subtotals";
import { operatorOf } from "../../../src/plan/plan";
import { QueryError } from "../../../src/plan/problem";
import { rowsOf } from "../../../src/table/batch";
import { execute, file, optimized, rounded, run } from "./support";

const SEED = Number(process.env.FLOE_SEED ?? 8);

const CONDITIONS = {
  n: ["{} > 0", "{} <= 1", "{} == 9", "{}.is_null()", "{}.is_in([0, 2])", "{}.fill_null(2) != 2", "{} * 4 > 4"],
  k: ['{} == "a"', '{} != "b"', '{} >= "1"', '{}.str.contains("^a")', "{}.cast(pl.Int64) > 0", "{}.is_not_null()"],
  b: ["{}", "~{}", "{}.is_null()"],
  x: ["{} > 0", "1 / {} > 0", '{} > pl.col("n")'],
};
const conditionOn = (name: string) =>
  fc.constantFrom(...CONDITIONS[name]).map((form: string) => `(${form.replace("{}", `pl.col("${name}")`)})`);
const condition = fc.constantFrom(...Object.keys(CONDITIONS)).chain(conditionOn);

const AGGREGATES = [
  "pl.len()",
  ...["sum", "mean", "min", "max", "count", "null_count", "std", "first", "last"].map((fn) => `pl.col("x").${fn}()`),
  ...["sum", "mean", "max", "last"].map((fn) => `pl.col("n").${fn}()`),
  'pl.col("k").min()',
  'pl.col("k").cast(pl.Int64).sum()',
  'pl.col("b").any()',
  'pl.col("b").all(ignore_nulls=False)',
  'pl.col("x").filter(pl.col("b")).sum() / pl.len()',
];
const summary = fc
  .tuple(
    fc.constantFrom("", '.with_columns(n=pl.col("n") % 2)', '.with_columns(x=pl.col("x") * pl.col("n"))'),
    fc.shuffledSubarray(['"k"', '"b"', '"n"'], { maxLength: 2 }),
    fc.shuffledSubarray(AGGREGATES, { minLength: 1, maxLength: 3 }),
  )
  .map(([step, keys, aggregates]) => {
    const outputs = aggregates.map((aggregate, index) => `a${index}=${aggregate}`).join();
    return step + (keys.length > 0 ? `.group_by(${keys.join()}).agg(${outputs})` : `.select(${outputs})`);
  });

/** Two queries that mostly differ in their conditions on one column alone. */
const edit = fc.constantFrom("n", "k", "b", "x").chain((name) => {
  const own = fc.array(conditionOn(name), { minLength: 1, maxLength: 2 });
  const rest = fc.tuple(fc.array(condition, { maxLength: 1 }), fc.array(condition, { maxLength: 1 }), summary);
  const codeOf = (conditions, [first, last, steps]) =>
    `pl.scan_csv("t.csv").filter(${[...first, ...conditions, ...last].join(" & ")})${steps}`;
  return fc
    .tuple(own, own, rest, rest, fc.nat(5))
    .map(([before, after, same, other, part]) => [
      codeOf(before, same),
      codeOf(after, part < 3 ? same.with(part, other[part]) : same),
    ]);
});

const files = fc
  .array(
    fc.tuple(
      fc.constantFrom(null, 0, 1, 2, 3),
      fc.constantFrom(null, "1", "2", "1", "2", "a", "a long text, of many bytes"),
      fc.constantFrom(null, true, false),
      fc.constantFrom(null, 0, -0, 0.1, -2.5, 7, 1e6),
    ),
    { minLength: 1, maxLength: 40, size: "max" },
  )
  .map((rows) => {
    const titles = ["n:Int64", "k:String", "b:Boolean", "x:Float64"];
    return { "t.csv": file(Object.fromEntries(titles.map((title, at) => [title, rows.map((row) => row[at])]))) };
  });

/** The query's operators as a task would have them, and the rows that they start from. */
function taskOf(code: string, given) {
  const plans = [optimized(code, given)];
  while (plans[0].inputs.length > 0) plans.unshift(plans[0].inputs[0]);
  const [scan, ...later] = plans;
  const { predicate, columns } = scan.operation;
  if (!predicate) return null;
  const filter = { ...operatorOf(scan), operation: { kind: "filter", predicate }, inputSchemas: [columns] };
  const grouping = operatorOf(later.pop());
  const unfiltered = { ...scan, schema: columns, operation: { ...scan.operation, predicate: null } };
  const breakdowns = breakdownsOf([filter, ...later.map(operatorOf)], grouping);
  return { grouping, breakdowns, batches: execute(unfiltered, given, { batchRows: 7 }) };
}

function subtotalsOf(breakdown, batches) {
  try {
    const work = breakdown.start();
    for (const batch of batches) work.add(batch);
    return work.finish();
  } catch (error) {
    if (error instanceof QueryError) return null;
    throw error;
  }
}

test("subtotals made before an edit give what the rows give after it", () => {
  let answered = 0;
  fc.assert(
    fc.property(edit, files, ([codeBefore, codeAfter], given) => {
      const [before, after] = [taskOf(codeBefore, given), taskOf(codeAfter, given)];
      for (const made of before?.breakdowns ?? []) {
        const wanted = after?.breakdowns.find(({ name }) => name === made.name);
        const subtotals = wanted && subtotalsOf(made, before.batches);
        if (!subtotals) continue;
        const rows = rowsOf(mergePartials(after.grouping, [wanted.partialFrom(subtotals)]));
        expect(rounded(rows)).toEqual(rounded(run(codeAfter, given).rows));
        answered++;
      }
    }),
    { seed: SEED, numRuns: Number(process.env.FLOE_PROPERTY_RUNS ?? 1500) },
  );
  expect(answered).toBeGreaterThan(200);
});
