import { describe, expect, test } from "vitest";
import { scanOfDrop } from "../../../src/plan/scan-step";
import { placeFiles } from "../../../src/ui/state/files/placement";

const EMPTY = { nodes: [], output: null };
const queryOf = (...sources) => ({ nodes: [{ id: "s", step: scanOfDrop(sources), inputs: [] }], output: "s" });
const reportOf = (paths, missing = []) => ({ files: paths.map((path) => ({ path })), refused: [], missing });
const group = (paths, more = {}) => ({ format: "csv", paths, sources: paths, columns: [], fitsScan: null, ...more });
const addedOf = (sizes, groups) => ({
  files: Object.entries(sizes).map(([path, size]) => ({ path, size, refusal: null })),
  groups,
});
const sourcesOf = ({ query }) => query.nodes.map(({ step }) => step.sources);

describe("placeFiles", () => {
  test("gives each group a scan that parses dates, and makes the largest the result", () => {
    const groups = [group(["list.csv"]), group(["s1.csv", "s2.csv"], { sources: ["s*.csv"] })];
    const added = addedOf({ "list.csv": 15, "s1.csv": 10, "s2.csv": 10 }, groups);
    const placed = placeFiles(EMPTY, { added, scans: {}, waiting: [] });
    expect(sourcesOf(placed)).toEqual([["s*.csv"], ["list.csv"]]);
    expect(placed.query.output).toBe(placed.changes[0].id);
    expect(placed.query.nodes[0].step.options).toEqual({ parseDates: true, rules: 2 });
  });

  test("leaves alone a query that waited for the files, whatever else came with them", () => {
    const query = queryOf("a.csv");
    const added = addedOf({ "a.csv": 1, "b.csv": 9 }, [group(["a.csv"]), group(["b.csv"])]);
    const drop = { added, scans: { s: reportOf(["a.csv"]) }, waiting: ["s"] };
    expect(placeFiles(query, drop).query).toBe(query);
    expect(placeFiles(query, { ...drop, into: "s" }).query).toBe(query);
  });

  test("takes back a left-out file that is dropped again by itself, but not with the scan's others", () => {
    const query = queryOf("s*.csv");
    query.nodes[0].step.options.excluded = ["s2.csv"];
    const excludedAfter = (paths) => {
      const added = addedOf(Object.fromEntries(paths.map((path) => [path, 1])), [group(paths, { fitsScan: "s" })]);
      const drop = { added, known: ["s1.csv", "s2.csv"], scans: { s: reportOf(["s1.csv"]) }, waiting: [] };
      return placeFiles(query, drop).query.nodes.map(({ step }) => step.options.excluded);
    };
    expect(excludedAfter(["s2.csv"])).toEqual([undefined]);
    expect(excludedAfter(["s1.csv", "s2.csv"])).toEqual([["s2.csv"]]);
  });

  test("adds no scan for an unused file when the same folder is dropped again", () => {
    const added = addedOf({ "a.csv": 1, "b.csv": 9 }, [group(["a.csv"]), group(["b.csv"])]);
    const drop = { added, known: ["a.csv", "b.csv"], scans: { s: reportOf(["a.csv"]) }, waiting: [] };
    expect(placeFiles(queryOf("a.csv"), drop).changes).toEqual([]);
  });

  test("shows other files even while a query waits", () => {
    const added = addedOf({ "b.csv": 9 }, [group(["b.csv"])]);
    const placed = placeFiles(queryOf("a.csv"), { added, scans: { s: reportOf([], ["a.csv"]) }, waiting: ["s"] });
    expect(sourcesOf(placed)).toEqual([["a.csv"], ["b.csv"]]);
  });

  test("never names a file that the scan's glob already matches", () => {
    const added = addedOf({ "s3.csv": 1, "x.csv": 1 }, [group(["s3.csv", "x.csv"], { sources: ["*"], fitsScan: "s" })]);
    const placed = placeFiles(queryOf("s*.csv"), { added, scans: { s: reportOf(["s1.csv", "s3.csv"]) }, waiting: [] });
    expect(sourcesOf(placed)).toEqual([["s*.csv", "x.csv"]]);
  });

  test("keeps a different table out of a broad glob, unless it replaces a file of the scan", () => {
    const added = addedOf({ "items.csv": 1 }, [group(["items.csv"], { columns: ["sku"] })]);
    const drop = { added, scans: { s: reportOf(["1.csv", "items.csv"]) }, waiting: [] };
    const placed = placeFiles(queryOf("*.csv"), drop);
    expect(sourcesOf(placed)).toEqual([["*.csv"], ["items.csv"]]);
    expect(placed.query.nodes[0].step.options.excluded).toEqual(["items.csv"]);
    expect(placeFiles(queryOf("*.csv"), { ...drop, known: ["items.csv"] }).changes).toEqual([]);
  });

  test("puts files picked for a scan in place of those that it lacks", () => {
    const added = addedOf({ "b.csv": 9 }, [group(["b.csv"])]);
    const scans = { s: reportOf([], ["a.csv"]) };
    expect(sourcesOf(placeFiles(queryOf("a.csv"), { added, scans, waiting: ["s"], into: "s" }))).toEqual([["b.csv"]]);
  });
});
