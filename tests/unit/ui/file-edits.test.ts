import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { addFiles } from "../../../src/ui/state/files/add-files";
import { nameList, scansOf, sourcesInUse } from "../../../src/ui/state/files/placement";
import { removeFromScan } from "../../../src/ui/state/files/remove-files";
import { setColumnChoice, setFileChoices, setOptions } from "../../../src/ui/state/scan-options";
import { startPage } from "../../support/page-state";

type Started = Awaited<ReturnType<typeof startPage>>;

const readBy = ({ workspace, engine }: Started) =>
  scansOf(workspace.query).map(({ id }) => engine.getState().analysis.scans[id].files.map(({ path }) => path));

/** Each is given a number to choose by, and a number that no earlier file holds. False if there is nothing to do. */
const CHANGES: Record<string, (started: Started, pick: number, fresh: number) => unknown> = {
  drop: ({ drop }, pick, fresh) => drop({ [`m${pick % 4}.csv`]: `k,n\na,${fresh}\n` }),
  dropSeveral: ({ drop }, _, fresh) => drop({ "m1.csv": `k,n\nb,${fresh}\n`, "m2.csv": `k,n\nc,${fresh}\n` }),
  dropOther: ({ drop }, pick, fresh) => drop({ [["m2.csv", "skus.csv"][pick % 2]]: `sku\n${fresh}\n` }),
  dropUnreadable: ({ drop }, _, fresh) => drop({ "report.pdf": `%PDF-1.4\n\0${fresh}` }),
  dropArchive({ page }, _, fresh) {
    const members = ["p", "q", "r"].map((name) => [`${name}.csv`, Buffer.from(`${name}\n${fresh}\n`)]);
    return addFiles(page, [{ path: "all.zip", blob: new Blob([zipSync(Object.fromEntries(members))]) }]);
  },
  removeFromScan(started, pick) {
    const index = pick % readBy(started).length;
    const path = readBy(started)[index]?.at(pick % readBy(started)[index].length);
    return path !== undefined && removeFromScan(started.page, scansOf(started.workspace.query)[index], [path]);
  },
  unload({ engine, files }, pick) {
    const known = engine.getState().files;
    return known.length > 0 && files.remove([known[pick % known.length].path]);
  },
  leaveOut(started, pick) {
    const [scan] = scansOf(started.workspace.query);
    const path = readBy(started)[0]?.at(pick % readBy(started)[0].length);
    const excluded = [...(scan?.step.options.excluded ?? []), path];
    return path !== undefined && setOptions(started.page, scan.id, { excluded });
  },
};

test("every change to files is one step of undo, and of redo", async () => {
  const changes = fc.array(fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat(11)), {
    minLength: 4,
    maxLength: 9,
  });
  const started = await startPage();
  const { workspace, engine, rows } = started;
  const look = async () => {
    const shown = await rows();
    const files = engine.getState().files.map(({ path, size }) => `${path} ${size}`);
    return { shown, query: workspace.query, files: files.toSorted() };
  };
  const property = fc.asyncProperty(changes, async (list) => {
    while (workspace.history.getState().pastStates.length > 0) workspace.undo();
    const seen = [await look()];
    expect(seen[0].files).toEqual([]);
    for (const [name, pick] of list) {
      if ((await CHANGES[name](started, pick, 10 ** seen.length)) !== false) seen.push(await look());
    }
    for (const before of seen.slice(0, -1).toReversed()) {
      workspace.undo();
      expect(await look()).toEqual(before);
    }
    for (const after of seen.slice(1)) {
      workspace.redo();
      expect(await look()).toEqual(after);
    }
  });
  const archive = [
    [
      ["dropArchive", 0],
      ["unload", 0],
      ["unload", 0],
    ],
  ];
  await fc.assert(property, {
    seed: 15,
    numRuns: Number(process.env.FLOE_PROPERTY_RUNS ?? 30),
    examples: [archive],
    endOnFailure: true,
  });
});

test("a file that is both listed and matched by a pattern can be removed", async () => {
  const started = await startPage();
  await started.drop({ "m1.csv": "n\n1\n", "m2.csv": "n\n2\n" });
  const [{ id, step }] = scansOf(started.workspace.query);
  started.workspace.updateStep(id, { ...step, sources: ["m*.csv", "m2.csv"] });
  await started.rows();
  removeFromScan(started.page, scansOf(started.workspace.query)[0], ["m2.csv"]);
  expect(await started.rows()).toEqual(["1"]);
});

test("a scan's title does not count a file that is left out", () => {
  const step = { sources: ["a.csv", "b.csv", "c.csv"], options: { excluded: ["a.csv"] } };
  expect(nameList(sourcesInUse(step))).toBe("b.csv and 1 more");
});

describe("a stray file that is mended and dropped again", () => {
  const USUAL = { "north.csv": "k,n\na,1\n", "south.csv": "k,n\nc,3\n", "west.csv": "k,n\nd,4\n" };
  const ALL = ["east.csv", "north.csv", "south.csv", "west.csv"];
  const MENDED = { "east.csv": "k,n\nb,2\n" };

  test.each([
    ["had other columns", { "east.csv": "x,y\nb,2\n" }, MENDED, [ALL]],
    ["could not be read", { "east.csv": "%PDF-1.4\n\0" }, MENDED, [ALL]],
    ["comes with all the others", { "east.csv": "x,y\nb,2\n" }, { ...USUAL, ...MENDED }, [ALL]],
    ["shared a scan with another", { "east.csv": "x,y\nb,2\n", "mid.csv": "x,y\ne,5\n" }, MENDED, [ALL, ["mid.csv"]]],
  ])("joins the main scan if it %s", async (_, strays, again, expected) => {
    const started = await startPage();
    await started.drop({ ...USUAL, ...strays });
    await started.drop(again);
    await started.rows();
    expect(readBy(started).map((paths) => paths.toSorted())).toEqual(expected);
  });
});

describe("a column's choices follow it to its new name", () => {
  test.each([
    ["the first row becomes data", (page, id) => setOptions(page, id, { hasHeader: false }), "column_1"],
    ["the same for one file", (page, id) => setFileChoices(page, id, "a.csv", { hasHeader: false }), "column_1"],
    ["a line is skipped", (page, id) => setOptions(page, id, { skipLines: 1, hasHeader: true }), "7"],
    ["the names are swapped", (page, id) => setOptions(page, id, { newColumns: ["n", "code"] }), "n"],
    [
      "two edits come at once",
      (page, id) => ["x", "y"].forEach((name) => setOptions(page, id, { newColumns: [name] })),
      "y",
    ],
  ])("when %s", async (label, edit, name) => {
    const { page, workspace, drop, rows } = await startPage();
    await drop({ "a.csv": "code,n\n7,1\n8,2\n" });
    const [{ id }] = workspace.query.nodes;
    const choices = () => workspace.query.nodes[0].step.options.columns;
    setColumnChoice(page, id, "code", { type: "String" });
    await rows();
    edit(page, id);
    await expect.poll(choices).toEqual([{ name, type: "String" }]);
    workspace.undo();
    if (label.startsWith("two")) workspace.undo();
    expect([choices(), await rows()]).toEqual([[{ name: "code", type: "String" }], ["7,1", "8,2"]]);
  });
});
