import { describe, expect, test } from "vitest";
import { parseExpression } from "../../../src/code/parse";
import { printExpression } from "../../../src/code/print";
import { FUNCTIONS } from "../../../src/plan/functions";
import { INT64, STRING, typeNamed } from "../../../src/table/types";
import { search } from "../../../src/ui/controls/search";
import { ACTION_NAMES, applyActions, newAction, operandTypes } from "../../../src/ui/panels/inspector/model/chain";
import {
  BLANK_COMPARISON,
  readCondition,
  testsFor,
  writeCondition,
} from "../../../src/ui/panels/inspector/model/condition";
import { readItem, writeItems } from "../../../src/ui/panels/inspector/model/item";
import { suggestKeys } from "../../../src/ui/panels/inspector/model/join-keys";
import { parseLiteral, typesLike } from "../../../src/ui/panels/inspector/model/operand";
import { pastedCells } from "../../../src/ui/panels/inspector/model/pasted-cells";
import { cellOf, pasteBlock, tableFault, withNewColumn } from "../../../src/ui/panels/inspector/model/table-draft";

function parse(code) {
  const parsed = parseExpression(code);
  if (!parsed.ok) throw new Error(parsed.error.message);
  return parsed.expr;
}

const CONDITIONS = {
  'col("a") > 5': "comparison",
  'col("a") == ""': "comparison",
  'col("a") != col("b")': "comparison",
  'col("d").dt.month() == 3': "comparison",
  '~col("a").is_in(["x", "y"])': "comparison",
  'col("a").str.contains("x.", literal=True)': "comparison",
  'col("a").str.contains("x.")': "comparison",
  'col("d").is_between(date(2024, 1, 1), date(2024, 2, 1))': "comparison",
  '~col("ok")': "comparison",
  '(col("a") > 1) & ((col("b") < 2) | col("c").is_null()) & col("ok")': "group",
  '(col("a") > 1) & ((col("b") < 2) & (col("b") + col("a") * 2 > 0))': "group",
  'col("a").is_between(1, 2, closed="left")': "formula",
  'col("a").is_in([])': "formula",
  'col("a").is_in([1, None], nulls_equal=True)': "formula",
  'col("a") == None': "formula",
  '~(col("a") > 1)': "formula",
  'col("a") > col("a").mean()': "formula",
};

const COLUMNS = {
  '(col("a") * col("b")).round(2).alias("t")': "chain",
  'col("s").str.replace_all("a", "", literal=True).str.slice(1)': "chain",
  'col("a").fill_null(strategy="forward", limit=2)': "chain",
  'when(col("a") > 1).then(lit("big")).when(col("a") > 0).then(col("s"))': "cases",
  'col("a").fill_null(col("b") + 1)': "formula",
  'col("a").cum_sum().over("k", "j")': "chain",
  'col("a").cum_sum().over("k", order_by="d")': "formula",
  'col("a").abs().over("k")': "formula",
  'pl.all().sum().name.suffix("_sum")': "formula",
  '2 * col("a")': "formula",
};

describe("a form loses nothing of what it shows", () => {
  test.each(Object.entries(CONDITIONS))("%s is a %s", (code, kind) => {
    const condition = readCondition(parse(code));
    expect([condition.kind, writeCondition(condition)]).toEqual([kind, parse(code)]);
  });

  test.each(Object.entries(COLUMNS))("%s is a %s", (code, kind) => {
    const item = readItem(parse(code), "column");
    expect([item.body.kind, writeItems([item])[0].expr]).toEqual([kind, parse(code)]);
  });

  test.each(Object.values(FUNCTIONS).map(({ example }) => example))("%s, wherever it stands", (example) => {
    const expr = parse(example);
    for (const role of ["column", "key", "summary"]) expect(writeItems([readItem(expr, role)])[0].expr).toEqual(expr);
    expect(writeCondition(readCondition(expr))).toEqual(expr);
  });
});

test.each(ACTION_NAMES)("a new %s, once filled in, is what its code reads back as", (fn) => {
  const action = newAction(fn);
  const operands = action.operands.map((operand) => (operand.text ? operand : { text: "1", expr: parse("1") }));
  const expr = applyActions(parse('col("a")'), [{ ...action, operands }]);
  expect(parse(printExpression(expr))).toEqual(expr);
});

test("what is half filled in is left out, not guessed", () => {
  const whole = readCondition(parse('col("a") > 5'));
  const half = { ...whole, operands: BLANK_COMPARISON.operands };
  expect(writeCondition(half)).toBeNull();
  expect(writeCondition({ kind: "group", joiner: "or", conditions: [half, whole] })).toEqual(parse('col("a") > 5'));
  for (const fn of ["multiply", "fill_null"]) expect(applyActions(parse('col("a")'), [newAction(fn)])).toBeNull();
});

test("summaries of one column get names of their own", () => {
  const codes = ['col("k")', 'col("q").sum()', 'col("q").mean()', 'col("q").mean()', 'col("k").n_unique()', "pl.len()"];
  const names = writeItems(codes.map((code) => readItem(parse(code), "summary"))).map(({ name }) => name);
  expect(names).toEqual(["k", "q", "q_mean", "q_mean_2", "k_n_unique", "len"]);
});

test.each([
  ["007", "String", { type: "String", value: "007" }],
  ["007", undefined, { type: "String", value: "007" }],
  [" 12 ", "Float64", { type: "Int64", value: "12" }],
  ["2.5", "Int64", { type: "Float64", value: 2.5 }],
  ["9007199254740993", "Int64", { type: "Int64", value: "9007199254740993" }],
  ["2024-01-31", "Datetime", { type: "Datetime", value: "2024-01-31T00:00:00" }],
  ["1,200", "Float64", null],
  ["0x10", "Int64", null],
  ["2024-02-30", "Date", null],
  ["1/2/2024", "Date", null],
])("%j typed for a %s column", (text, type, literal) => {
  expect(parseLiteral(text, typesLike(type && typeNamed(type)))).toEqual(literal);
});

test("only what fits a type is offered for it", () => {
  const titles = (type) => testsFor(typeNamed(type)).map(({ title }) => title);
  expect(titles("Int64")).not.toContain("contains");
  expect(titles("String")).not.toContain("is more than");
  expect(titles("Boolean")).toEqual(["is true", "is false", "is empty", "is not empty"]);
  expect(operandTypes(newAction("fill_null"), 0, INT64)).not.toContainEqual(STRING);
  expect(operandTypes(newAction("add"), 0, STRING)).toEqual([STRING]);
});

test("join keys are suggested by name, and by value where the names differ", () => {
  const sample = (columns) => ({
    schema: Object.entries(columns).map(([name, [first]]) => ({ name, type: first.length ? STRING : INT64 })),
    rows: [0, 1, 2].map((row) => Object.values(columns).map((values) => values[row])),
  });
  const orders = sample({ qty: [1, 2, 3], item: ["a", "b", "a"], "Shop ID": [7, 7, 8], note: ["x", "y", "z"] });
  const products = sample({ code: ["a", "b", "c"], stock: [1, 2, 3], shop_id: [7, 8, 9] });
  expect(suggestKeys(orders, products)).toEqual([
    { left: "Shop ID", right: "shop_id" },
    { left: "item", right: "code" },
  ]);
});

test("cells pasted into a typed-in table grow it, and codes keep their zeros", () => {
  const block = ["007 1.5 2024-01-31", "12 2 "].map((line) => line.split(" "));
  const columns = pasteBlock(withNewColumn([]), block, 0, 0);
  expect(columns.map(({ type, cells }) => `${type} ${cells.length}`)).toEqual(["String 2", "Float64 2", "Date 2"]);
  expect(tableFault(columns)).toBeNull();
  expect(tableFault([{ name: "n", type: "Int64", cells: [cellOf("x", "Int64")] }])).toMatch(/“x” in row 1 of n/);
});

// Rows are written here with | between cells, and / between rows.
test.each([
  ["a quote that never closes", 'a\t"big\nb\t2\nc\t3', 'a|"big/b|2/c|3'],
  ["a quoted word in a cell", '"Big" box\t1\nb\t2', '"Big" box|1/b|2'],
  ["a cell that is a quotation", '"Hello"\t1\nb\t2', '"Hello"|1/b|2'],
  ["inches", 'a\t5"\nb\t6"', 'a|5"/b|6"'],
  ["a stray quote, and inches further down", '"big\t1\nb\t2\n5"\t3', '"big|1/b|2/5"|3'],
  ["the same in other columns", 'a\t"big\n5"\t2\nc\t3', 'a|"big/5"|2/c|3'],
  ["ditto marks", 'a\t1\n"\t2\n"\t3', 'a|1/"|2/"|3'],
  ["ditto marks in one column", 'a\n"\n"\nb', 'a/"/"/b'],
  ["a line break in a cell", 'a\t"x\r\ny"\tb', "a|x\ny|b"],
  ["a line break and quotes in a cell", '"say ""hi""\nagain"\t1\r\nb\t2', 'say "hi"\nagain|1/b|2'],
  ["a tab and a line break in a cell", 'a\t"x\ty\nz"\nb\t2', "a|x\ty\nz/b|2"],
  ["a line break beside stray quotes", '"x\ny"\t1\n"big\t2\n5"\t3', 'x\ny|1/"big|2/5"|3'],
  ["empty cells and old line ends", "\ta\r\t\rb\t", "|a/|/b|"],
])("pasted cells with %s", (_, text, rows) => {
  expect(pastedCells(text)).toEqual(rows.split("/").map((row) => row.split("|")));
});

test("a search puts the exact name first", () => {
  const items = ["unit price", "price_eur", "Price", "qty"].map((label) => ({ label }));
  expect(search(items, "price").map(({ label }) => label)).toEqual(["Price", "price_eur", "unit price"]);
});
