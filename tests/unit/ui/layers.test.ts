import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";

/** Lints files that each import one other, with the project's rules. Returns those that break the given rule. */
function refused(imports: Record<string, string>, rule: string) {
  const root = mkdtempSync(join(tmpdir(), "floe-lint-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  copyFileSync(".oxlintrc.json", join(root, ".oxlintrc.json"));
  for (const [path, specifier] of Object.entries(imports)) {
    const file = join(root, "src/ui", path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `import { a as b } from "${specifier}";\nexport const a = [b];\n`);
  }
  const linter = resolve("node_modules/oxlint/bin/oxlint");
  const { stdout } = spawnSync(process.execPath, [linter, "--format", "json"], { cwd: root, encoding: "utf8" });
  const faults = JSON.parse(stdout).diagnostics.filter(({ code }) => code.includes(rule));
  return Object.keys(imports).filter((path) =>
    faults.some(({ filename }) => filename.replaceAll("\\", "/").endsWith(`ui/${path}`)),
  );
}

const ALLOWED = {
  "app/ok.ts": "../panels/plan/x",
  "panels/code/ok.ts": "../../../plan/query",
  "panels/code/ok-down.ts": "../../widgets/x",
  "panels/results/grid/ok.ts": "../x",
  "panels/results/chart/draw/ok.ts": "../../grid/x",
  "widgets/ok.ts": "../state/x",
  "state/files/ok.ts": "../../../runtime/client",
  "controls/ok.ts": "./x",
};

const FORBIDDEN = {
  "loose.ts": "./state/x",
  "app/engine.ts": "../../runtime/engine",
  "panels/code/up.ts": "../../app/x",
  "panels/code/across.ts": "../plan/x",
  "panels/code/around.ts": "../../panels/plan/x",
  "panels/code/kernel.ts": "../../../exec/x",
  "panels/results/grid/across.ts": "../../plan/x",
  "panels/results/chart/draw/across.ts": "../../../plan/x",
  "panels/results/chart/draw/deeper/across.ts": "../../../../plan/x",
  "widgets/up.ts": "../panels/plan/x",
  "state/files/up.ts": "../../widgets/x",
  "controls/up.ts": "../state/x",
  "controls/node.ts": "node:fs",
};

test("the linter lets imports go down the layers, and not up or between panels", () => {
  expect(refused({ ...ALLOWED, ...FORBIDDEN }, "no-restricted-imports")).toEqual(Object.keys(FORBIDDEN));
});

test("the linter refuses an import circle", () => {
  const imports = { "state/a.ts": "./b", "state/b.ts": "./c", "state/c.ts": "./a", "state/outside.ts": "./a" };
  expect(refused(imports, "no-cycle")).toEqual(["state/a.ts", "state/b.ts", "state/c.ts"]);
});
