import { describe, expect, onTestFinished, test, vi } from "vitest";
import { newDocument } from "../../../src/document/document";
import { MAX_NODES } from "../../../src/plan/query";
import { rowCountsOf } from "../../../src/ui/panels/canvas/row-counts";
import { codeSyncOf } from "../../../src/ui/panels/code/typing";
import { addFiles } from "../../../src/ui/state/files/add-files";
import { opening, replaceDocument, startAfresh } from "../../../src/ui/state/open/open";
import { openCode } from "../../../src/ui/state/open/open-code";
import { takeRemedy } from "../../../src/ui/state/scan-options";
import { snapshotOf } from "../../../src/ui/state/snapshot";
import { filesOf, startPage } from "../../support/page-state";
import { parsed } from "../code/support";

const JAN = { "jan.csv": "city,qty\nOslo,1\nLyon,2\n" };
const FEB = { "feb.csv": "city,qty\nCork,3\n" };
const JAN_ROWS = ["Oslo,1", "Lyon,2"];
const head = (count: number) => parsed(`pl.scan_csv("x.csv").head(${count})`).nodes[1].step;

/** A page that has jan.csv, with its scan selected. */
async function withJan(host = {}) {
  const started = await startPage(host);
  await started.drop(JAN);
  return { ...started, scan: started.workspace.query.nodes[0].id };
}

describe("edits", () => {
  test("undo and redo bring back the rows and the selection", async () => {
    const { workspace, scan, rows } = await withJan();
    const limit = workspace.insertStepAfter(scan, head(1));
    expect(await rows()).toEqual(["Oslo,1"]);
    workspace.undo();
    expect([await rows(), workspace.getState().selection]).toEqual([JAN_ROWS, [scan]]);
    workspace.redo();
    expect([await rows(), workspace.getState().selection]).toEqual([["Oslo,1"], [limit]]);
  });

  test("keystrokes in one field are undone together, until a pause or another field", async () => {
    let field: object | null = null;
    const { workspace, scan } = await withJan({ focusedField: () => field });
    const limit = workspace.insertStepAfter(scan, head(0));
    const clock = vi.spyOn(performance, "now").mockReturnValue(0);
    onTestFinished(() => clock.mockRestore());
    const type = (...counts: number[]) => counts.forEach((count) => workspace.updateStep(limit, head(count)));
    field = {};
    type(1, 12);
    clock.mockReturnValue(5000);
    type(3, 34);
    field = {};
    type(5, 56);
    field = null;
    type(7, 8);
    for (const count of [7, 56, 34, 12, 0]) {
      workspace.undo();
      expect(workspace.query.nodes[1].step).toEqual(head(count));
    }
  });

  test("steps are switched off, duplicated and removed", async () => {
    const { workspace, scan, rows, kinds } = await withJan();
    const limit = workspace.insertStepAfter(scan, head(1));
    workspace.toggleSteps([scan, limit]);
    expect(await rows()).toEqual(JAN_ROWS);
    workspace.toggleSteps([limit]);
    workspace.duplicateSteps([limit]);
    expect(workspace.query.nodes.map(({ inputs }) => inputs)).toEqual([[], [scan], [scan]]);
    workspace.removeSteps(workspace.getState().selection);
    expect([kinds(), workspace.getState().selection]).toEqual([["scan", "limit"], [scan]]);
  });

  test("a wire that makes a loop, and too many steps, are refused with a message", async () => {
    const { workspace, scan, toasts } = await withJan();
    const lower = workspace.insertStepAfter(scan, head(1));
    const upper = workspace.insertStepAfter(lower, head(1));
    const { query } = workspace;
    workspace.wire(upper, { node: lower, index: 0 });
    const nodes = Array.from({ length: MAX_NODES + 1 }, (_, at) => ({ ...query.nodes[0], id: `s${at}` }));
    workspace.setQuery({ nodes, output: "s0" });
    expect(workspace.query).toBe(query);
    expect(toasts).toHaveLength(2);
    expect(toasts[1].message).toBe(`A query can have at most ${MAX_NODES} steps.`);
  });

  test("pasted code changes the graph, and code with an error does not", async () => {
    const { page, rows, kinds } = await withJan();
    codeSyncOf(page).type('pl.scan_csv("jan.csv").tail(1)', true);
    codeSyncOf(page).type('pl.scan_csv("jan.csv").tail(', true);
    expect([kinds(), await rows()]).toEqual([["scan", "tail"], ["Lyon,2"]]);
  });
});

describe("the engine", () => {
  test("runs for a new selection or rule switch, and not for a move or a title", async () => {
    const { engine, workspace, rules, scan, rows } = await withJan();
    const limit = workspace.insertStepAfter(scan, head(1));
    const show = vi.spyOn(engine, "show");
    workspace.moveNodes({ [limit]: { x: 5, y: 5 } });
    workspace.setTitle("Sales");
    workspace.select(null);
    expect(show).not.toHaveBeenCalled();
    workspace.select(scan);
    expect(await rows()).toEqual(JAN_ROWS);
    rules.setState({ off: ["projectionPushdown"] });
    expect(show.mock.calls.map(([, target, options]) => [target, options?.disabledRules])).toEqual([
      [scan, []],
      [scan, ["projectionPushdown"]],
    ]);
  });

  test("keeps a later step's columns when the files are removed, and a snapshot carries them", async () => {
    const { engine, workspace, view, files, scan, rows } = await withJan();
    const limit = workspace.insertStepAfter(scan, head(1));
    await rows();
    files.remove(["jan.csv"]);
    await expect.poll(() => engine.getState().run.problem?.kind).toBe("missingFiles");
    await expect
      .poll(() => engine.getState().analysis.nodes[limit])
      .toMatchObject({ schema: [{ name: "city" }, { name: "qty" }] });
    expect(snapshotOf(workspace.getState(), view.getState()).scans?.[scan].paths).toEqual(["jan.csv"]);
  });

  test("row counts last until something below them changes", async () => {
    const { page, workspace, scan, rows } = await withJan();
    const counts = rowCountsOf(page);
    await rows();
    const limit = workspace.insertStepAfter(scan, head(1));
    await rows();
    expect(Object.fromEntries(counts.getState())).toEqual({ [scan]: 2, [limit]: 1 });
    workspace.updateStep(limit, head(2));
    expect(Object.fromEntries(counts.getState())).toEqual({ [scan]: 2 });
  });
});

describe("drops", () => {
  test("a like file joins the scan, with an offer to undo; another table gets its own", async () => {
    const { drop, rows, kinds, toasts } = await withJan();
    await drop(FEB);
    expect((await rows())?.toSorted()).toEqual(["Cork,3", "Lyon,2", "Oslo,1"]);
    expect(toasts.map(({ message }) => message)).toEqual(["Added feb.csv to the scan of jan.csv."]);
    toasts[0].run?.();
    expect(await rows()).toEqual(JAN_ROWS);
    await drop({ "skus.csv": "sku\nA\n" });
    expect([kinds(), await rows()]).toEqual([["scan", "scan"], ["A"]]);
  });

  test("a file that replaces one of its name is said, and undo and redo swap them", async () => {
    const { workspace, drop, rows, toasts } = await withJan();
    await drop({ "jan.csv": "city,qty\nRome,9\n" });
    expect(await rows()).toEqual(["Rome,9"]);
    expect(toasts).toMatchObject([{ message: "Replaced jan.csv with the new file of the same name." }]);
    toasts[0].run?.();
    expect(await rows()).toEqual(JAN_ROWS);
    workspace.redo();
    expect(await rows()).toEqual(["Rome,9"]);
  });

  test("one that a glob catches is said, and is one step of undo, as is a removal", async () => {
    const { workspace, files, drop, rows, toasts } = await startPage();
    await drop({ "m1.csv": "n\n1\n", "m2.csv": "n\n2\n" });
    await drop({ "m3.csv": "n\n3\n" });
    expect([await rows(), toasts[0].message]).toEqual([["1", "2", "3"], "Added m3.csv to the scan of *.csv."]);
    files.remove(["m1.csv"]);
    expect(await rows()).toEqual(["2", "3"]);
    workspace.undo();
    expect(await rows()).toEqual(["1", "2", "3"]);
    workspace.undo();
    expect(await rows()).toEqual(["1", "2"]);
    workspace.undo();
    expect([workspace.query.nodes, workspace.session.files.size]).toEqual([[], 0]);
  });

  describe.each(["with the others", "later"])("a namesake with other columns, dropped %s", (when) => {
    async function withOddFile() {
      const started = await startPage();
      const [usual, odd] = [{ "m1.csv": "k,n\na,1\n", "m3.csv": "k,n\nc,3\n" }, { "m2.csv": "x,y\nb,2\n" }];
      for (const files of when === "later" ? [usual, odd] : [{ ...usual, ...odd }]) await started.drop(files);
      const scan = started.workspace.query.nodes[0].id;
      const notices = async () => {
        started.workspace.select(scan);
        await started.rows();
        return started.engine.getState().analysis.scans[scan].notices.filter(({ level }) => level === "warning");
      };
      return { ...started, scan, notices };
    }

    test.each([
      ["Include them", ["scan"], 3],
      ["Keep them apart", ["scan", "scan"], 2],
    ])("has a notice until %s", async (label, steps, count) => {
      const { page, scan, notices, rows, kinds } = await withOddFile();
      const [{ message, remedies }] = await notices();
      expect(message).toContain("m2.csv is named like");
      takeRemedy(page, scan, remedies.find((remedy) => remedy.label === label).change);
      expect([await notices(), kinds(), (await rows()).length]).toEqual([[], steps, count]);
    });

    test("joins the main scan once it is mended", async () => {
      const { drop, notices, rows, kinds } = await withOddFile();
      await drop({ "m2.csv": "k,n\nb,2\n" });
      expect([await notices(), kinds(), (await rows()).toSorted()]).toEqual([[], ["scan"], ["a,1", "b,2", "c,3"]]);
    });
  });

  test("they take effect in order, however long each takes to list", async () => {
    const { page, workspace, activity, drop } = await startPage();
    let list = () => {};
    const slow = addFiles(page, new Promise((resolve) => (list = () => resolve(filesOf(JAN)))));
    const quick = drop(FEB);
    await new Promise((resolve) => setTimeout(resolve));
    expect([activity.isUnderLoad(), workspace.session.files.size]).toEqual([true, 0]);
    list();
    await Promise.all([slow, quick]);
    expect(workspace.query.nodes).toMatchObject([{ step: { sources: ["jan.csv", "feb.csv"] } }]);
  });

  test("one that fails says why, and does not hold up the next", async () => {
    const { page, drop, rows, toasts } = await startPage();
    await addFiles(page, Promise.reject(new Error("The folder is gone.")));
    await drop(JAN);
    expect(await rows()).toEqual(JAN_ROWS);
    expect(toasts).toMatchObject([{ message: "The files could not be added. The folder is gone." }]);
  });

  test("one waits for a query that is being opened, and gives it its files", async () => {
    const { page, drop, rows, kinds } = await startPage();
    void opening(page, async () => {
      await new Promise((resolve) => setTimeout(resolve));
      openCode(page, 'pl.scan_csv("jan.csv").head(1)');
    });
    await drop(JAN);
    expect([kinds(), await rows()]).toEqual([["scan", "limit"], ["Oslo,1"]]);
  });

  test("a file of another name replaces a missing one whose columns it has", async () => {
    const { files, drop, rows, toasts } = await withJan();
    await rows();
    files.remove(["jan.csv"]);
    await drop(FEB);
    expect(await rows()).toEqual(["Cork,3"]);
    expect(toasts).toMatchObject([{ message: "Reading feb.csv in place of jan.csv." }]);
  });
});

describe("sessions", () => {
  test("each has its own files, even under one name, and going back restores them", async () => {
    const { page, workspace, rows, toasts } = await withJan();
    replaceDocument(page, newDocument(workspace.query, "Theirs"), {
      files: filesOf({ "jan.csv": "city,qty\nRome,9\n" }),
    });
    expect(await rows()).toEqual(["Rome,9"]);
    expect(toasts).toMatchObject([{ message: "Opened “Theirs”." }]);
    toasts[0].run?.();
    expect(await rows()).toEqual(JAN_ROWS);
  });

  test("going back and forth brings each one's views along", async () => {
    const { page, workspace, view } = await withJan();
    const theirs = { ...newDocument(workspace.query), view: { tab: "plan", results: "chart", node: null } };
    replaceDocument(page, theirs);
    workspace.undo();
    expect(view.getState()).toMatchObject({ tab: "build", results: "table" });
    workspace.redo();
    expect(view.getState()).toMatchObject({ tab: "plan", results: "chart" });
  });

  test("files still on their way when another query opens stay with the first", async () => {
    const { page, engine, workspace, files } = await withJan();
    const { session } = workspace;
    const adding = files.add(filesOf(FEB));
    startAfresh(page);
    await adding;
    await expect.poll(() => engine.getState().files).toEqual([]);
    expect([...session.files.keys()]).toEqual(["jan.csv", "feb.csv"]);
  });

  test("the address keeps a link until its query is edited, and an embed's never changes", async () => {
    const [own, embed] = [await startPage(), await startPage({ isEmbedded: true })];
    for (const { page } of [own, embed]) {
      openCode(page, 'pl.scan_csv("jan.csv")', "#code=x");
      page.workspace.setTitle("Mine");
      page.workspace.undo();
    }
    expect([own.addresses, embed.addresses]).toEqual([["#code=x", own.workspace.session.key, "#code=x"], []]);
  });

  test("a query that fails to open changes nothing, and its banner goes with the next try", async () => {
    const { page, view, rows } = await withJan();
    await opening(page, () => Promise.reject(new Error("The link is cut off.")));
    expect(view.getState().banners).toEqual([{ topic: "opening", tone: "error", message: "The link is cut off." }]);
    expect(await rows()).toEqual(JAN_ROWS);
    await opening(page, async () => {});
    expect(view.getState().banners).toEqual([]);
  });
});

test("two pages share nothing", async () => {
  const [one, other] = [await withJan(), await startPage()];
  await other.drop({ "jan.csv": "city\nRome\n" });
  one.workspace.insertStepAfter(one.scan, head(1));
  one.view.setState({ tab: "code" });
  other.workspace.undo();
  other.workspace.redo();
  expect([await one.rows(), await other.rows()]).toEqual([["Oslo,1"], ["Rome"]]);
  expect(other.view.getState().tab).toBe("build");
  expect(rowCountsOf(one.page)).toBe(rowCountsOf(one.page));
  expect(rowCountsOf(one.page)).not.toBe(rowCountsOf(other.page));
});
