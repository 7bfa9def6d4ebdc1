import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeDeltas, encodeDeltas } from "../../../src/runtime/deltas";

function wire() {
  const messages = [];
  const events = [];
  const receive = decodeDeltas((event) => events.push(event));
  const send = encodeDeltas((news) => {
    messages.push(news);
    receive(structuredClone(news));
  });
  return { send, messages, events };
}

/** `count` items, of which those at `marked` differ from the usual. */
const listOf = (count: number, marked: number[] = []) =>
  Array.from({ length: count }, (_, at) => ({ path: `${at}.csv`, columns: marked.includes(at) ? ["a", "b"] : ["a"] }));
const analysisOf = (scans) => ({ kind: "analysis", analysis: { revision: 1, nodes: {}, scans } });

const place = fc.oneof(fc.nat(700), fc.constantFrom(0, 1, 255, 256, 257, 512));
const list = fc.tuple(place, fc.array(place, { maxLength: 2 })).map(([count, marked]) => listOf(count, marked));
const event = fc.oneof(
  list.map((files) => ({ kind: "files", files })),
  list.map((tables) => ({ kind: "run", run: { state: "running", tables } })),
  fc
    .dictionary(
      fc.constantFrom("n1", "n2", "constructor"),
      list.map((files) => ({ files, missing: [] })),
      { noNullPrototype: true },
    )
    .map(analysisOf),
);

test("the page gets the very events that the engine gave, and earlier ones stay as they were", () => {
  fc.assert(
    fc.property(fc.array(event, { maxLength: 10 }), (given) => {
      const { send, events } = wire();
      for (const each of given) send(each);
      expect(JSON.stringify(events)).toBe(JSON.stringify(given));
    }),
    { seed: 8, numRuns: 150 },
  );
});

test("a long list goes in short messages, and only what has changed goes again", () => {
  const { send, messages, events } = wire();
  const sentBy = (files) => {
    send(analysisOf({ n1: { files } }));
    return messages.splice(0).flatMap(({ items }) => items?.length ?? []);
  };
  expect(sentBy(listOf(600))).toEqual([256, 256, 88]);
  expect(sentBy(listOf(600))).toEqual([]);
  expect(events[1].analysis.scans.n1.files).toBe(events[0].analysis.scans.n1.files);
  expect(sentBy(listOf(600, [599]))).toEqual([88]);
});
