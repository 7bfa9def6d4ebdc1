import { expect, test } from "vitest";
import { FLOAT64, typeNamed } from "../../../src/table/types";
import { groupFiles, mapCell, mapColumns } from "../../../src/ui/panels/inspector/scan/column-map";

const column = (name, ownType, ownName = name) => ({ name, ownName, ownType: typeNamed(ownType) });
const usual = [column("id", "Int64"), column("qty", "Int64"), column("town", "String")];
const files = [
  ...Array.from({ length: 998 }, (_, index) => ({ path: `${index}.csv`, columns: usual })),
  { path: "wide.csv", columns: [column("id", "Int64"), column("qty", "Float64", "QTY"), column("town", "String")] },
  { path: "renamed.csv", columns: [column("id", "Int64"), column("towns", "String")] },
];
const rename = { from: "towns", into: "town" };
const types = { id: "Int64", qty: "Float64", town: "String", towns: "String" };
const reading = {
  schema: Object.entries(types).map(([name, type]) => ({ name, type: typeNamed(type) })),
  likelyRenames: [rename],
};
const groups = groupFiles(files);

test("a thousand files come down to the ways in which they differ", () => {
  expect(groups.map(({ paths }) => paths.length)).toEqual([998, 1, 1]);
  const columns = mapColumns(reading, groups, new Set());
  expect(columns.map(({ differs }) => differs)).toEqual([false, true, true, true]);
  expect(groups.map((group) => mapCell(group, columns[1]))).toMatchObject([
    { kind: "present", ownName: null, widens: null },
    { kind: "present", ownName: "QTY", widens: FLOAT64 },
    { kind: "missing" },
  ]);
  expect(mapCell(groups[2], columns[2])).toEqual({ kind: "likely", ownName: "towns", rename });
});

test("no file is blamed for a type that the user chose", () => {
  expect(mapColumns(reading, groups, new Set(["qty"]))[1].wideners).toEqual([]);
});
