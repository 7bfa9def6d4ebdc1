import { expect, test, vi } from "vitest";
import { csvFormat } from "../../../src/formats/csv/format";
import { answerOf } from "../../../src/runtime/engine";
import { scanQuery, startEngine } from "../../support/engine";

test.each([
  [undefined, "$12"],
  [2, 12],
] as const)("a file that a scan under rules %s waits for is inspected once", async (rules, price) => {
  const query = scanQuery({ rules });
  const { engine } = await startEngine({});
  const inspect = vi.spyOn(csvFormat, "inspect");
  engine.expect(query);
  await engine.addFiles([{ path: "a.csv", blob: new Blob(["item,price\ntea,$12\n"]) }]);
  const { rows } = await answerOf((await engine.run(query)).parts[0], Infinity);
  expect([rows, inspect.mock.calls.length]).toEqual([[["tea", price]], 1]);
  inspect.mockRestore();
  engine.close();
});
