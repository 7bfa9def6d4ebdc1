import { expect, test } from "vitest";
import { FLOAT64, INT64, typeNamed } from "../../../src/table/types";
import { cellText } from "../../../src/ui/panels/results/grid/cell-text";
import { spreadsheetCell, spreadsheetText } from "../../../src/ui/panels/results/spreadsheet-text";

test.each([
  ["=1+1", "String", "'=1+1"],
  ["+49 30", "String", "'+49 30"],
  ["-x", "String", "'-x"],
  ["@home", "String", "'@home"],
  [" =A1", "String", "' =A1"],
  ["=a\nb", "String", '"\'=a\nb"'],
  ['"=A1"', "String", '"""=A1"""'],
  ['5" disk', "String", '5" disk'],
  ["a\tb", "String", '"a\tb"'],
  [-5, "Int64", "-5"],
  [0.1 + 0.2, "Float64", "0.30000000000000004"],
  [-Infinity, "Float64", "'-inf"],
  [-1_000_000, "Duration", "'-1s"],
  [19_723, "Date", "2024-01-01"],
  [null, "String", ""],
])("%j of type %s is copied as %j", (value, type, copied) => {
  expect(spreadsheetCell(value, typeNamed(type))).toBe(copied);
});

test("a range is copied in the order on screen, across several fetches", async () => {
  const schema = ["=a", "b", "c"].map((name) => ({ name, type: INT64 }));
  const fetchWindow = async (_, { rowStart, rowEnd }) =>
    Array.from({ length: rowEnd - rowStart }, (_, offset) => [rowStart + offset, 0, -1]);
  const range = { rowStart: 1, rowEnd: 9001, columns: [2, 0], withHeader: true };
  const lines = (await spreadsheetText({ id: 1, schema }, range, fetchWindow)).split("\n");
  expect(lines).toEqual(["c\t'=a", ...Array.from({ length: 9000 }, (_, row) => `-1\t${row + 1}`)]);
});

test.each([
  [0.1 + 0.2, "0.3"],
  [61.04931506849315, "61.049315"],
  [-82.46170658, "-82.46170658"],
  [0.000123456789123, "0.000123457"],
  [1.2345678912345e-20, "1.23457e-20"],
  [123456789012.25, "123456789012.25"],
])("the float %d shows as %s", (value, text) => {
  expect(cellText(value, FLOAT64)).toBe(text);
});
