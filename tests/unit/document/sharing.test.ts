import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { newDocument, serializeDocument } from "../../../src/document/document";
import { contentOf, embedFile } from "../../../src/document/embedded";
import { packLink, unpackLink } from "../../../src/document/link";
import { restoreDocumentText } from "../../../src/document/restore";
import { sampleLength } from "../../../src/document/sample";
import { ScanMemory } from "../../../src/document/scan-memory";
import { restoreStored } from "../../../src/document/stored";
import { SIMPLE_KINDS } from "../../../src/table/types";
import { query } from "../code/arbitraries";

const seed = Number(process.env.FLOE_SEED ?? 1);

// Frozen: every later Floe must still open these.
const fixture = (name) => readFileSync(`tests/fixtures/documents/${name}`, "utf8").trim();
const WITH_DATA = fixture("version-1-with-data.floe.json");
const PAYLOAD = fixture("version-1.link.txt").replace("#q=", "");

test("the link, the file and the stored record of version 1 open as the same query", async () => {
  const { data, ...withoutData } = JSON.parse(WITH_DATA);
  expect(restoreDocumentText(WITH_DATA)).toEqual({ ok: true, document: { ...withoutData, data } });
  expect(await unpackLink(PAYLOAD)).toEqual({ ok: true, document: { ...withoutData, data } });
  expect(restoreStored(JSON.parse(fixture("version-1.stored.json")).queries[0]).document).toEqual(withoutData);
});

const text = fc.string({ unit: "binary", maxLength: 12 });
const bytes = fc.oneof(
  fc.uint8Array(),
  text.map((content) => new TextEncoder().encode(`\ufeff${content}\r\n`)),
);
const field = fc.record({
  name: fc.oneof(text, fc.constant("__proto__")),
  type: fc.constantFrom(...SIMPLE_KINDS, "List(List(Time))"),
});
const savedDocument = query.chain((graph) => {
  const id = fc.constantFrom(...graph.nodes.map((node) => node.id));
  const chart = { kind: "bar", x: "a", y: null, summary: "sum", color: null, period: null };
  return fc.record(
    {
      version: fc.constant(1),
      title: text,
      query: fc.constant(graph),
      positions: fc.dictionary(id, fc.record({ x: fc.integer(), y: fc.integer() })),
      charts: fc.dictionary(id, fc.constant(chart)),
      scans: fc.dictionary(id, fc.record({ paths: fc.array(text), schema: fc.array(field) })),
      view: fc.record({ tab: text, results: text, node: fc.option(id) }),
      example: text,
      data: fc.array(fc.tuple(text, bytes, fc.boolean()).map((file) => embedFile(...file))),
    },
    { requiredKeys: ["version", "title", "query", "positions"] },
  );
});

test("any document comes back the same from a link and from a file", async () => {
  const property = fc.asyncProperty(savedDocument, async (document) => {
    expect(await unpackLink(await packLink(document))).toEqual({ ok: true, document });
    expect(restoreDocumentText(serializeDocument(document))).toEqual({ ok: true, document });
  });
  await fc.assert(property, { seed, numRuns: 150 });
});

test("embedded files keep their very bytes", async () => {
  const property = fc.asyncProperty(bytes, async (content) => {
    const file = JSON.parse(JSON.stringify(embedFile("a", content, false)));
    expect(new Uint8Array(await contentOf(file).arrayBuffer())).toEqual(content);
  });
  await fc.assert(property, { seed });
});

test("a link cut anywhere says so, and one changed anywhere never opens as another query", async () => {
  const whole = await unpackLink(PAYLOAD);
  for (let at = 0; at < PAYLOAD.length; at++) {
    expect((await unpackLink(PAYLOAD.slice(0, at))).message).toMatch(/cut off/);
    const changed = await unpackLink(PAYLOAD.slice(0, at) + (PAYLOAD[at] === "x" ? "y" : "x") + PAYLOAD.slice(at + 1));
    if (changed.ok) expect(changed).toEqual(whole);
    else expect(changed.message).toMatch(/changed on its way|cut off/);
  }
});

test("a link survives wrapped lines and the punctuation after it", async () => {
  expect(await unpackLink(`${PAYLOAD.replace(/.{70}/g, "$&%0A")}).`)).toEqual(await unpackLink(PAYLOAD));
});

const scan = (sources, options = {}) => ({ kind: "scan", sources, mode: "oneTable", options });
const queryOf = (id, step) => ({ nodes: [{ id, step, inputs: [] }], output: id });

test.each([
  ["inflates past 32 MB", () => " ".repeat(40_000_000)],
  ["has millions of values", () => `[${"[],".repeat(3_000_000)}[]]`],
  ["has a huge graph", () => JSON.stringify(newDocument(queryOf("n1", scan(["x".repeat(3_000_000)]))))],
])("a link that %s is refused", async (_, make) => {
  const body = deflateSync(make()).toString("base64url");
  expect((await unpackLink(`1.${body.length}.${body}`)).message).toMatch(/too large/);
});

test("a scan's columns are remembered by what it reads, not by its id", () => {
  const known = { paths: ["a.csv"], schema: [{ name: "n", type: "Int64" }] };
  const memory = new ScanMemory(queryOf("n1", scan(["a.csv"])), { n1: known });
  expect(memory.recall(queryOf("n7", scan(["a.csv"], { rowLimit: 1 })))).toEqual({ n7: known });
  expect(memory.recall(queryOf("n1", scan(["b.csv"])))).toEqual({});
});

test.each([
  ["plain rows", "h|1|2|3", {}, 3],
  ["a title and blank lines", "Title||h|1||2|3", { skipLines: 2 }, 6],
  ["no header", "1|2|3", { hasHeader: false }, 2],
  ["a field of several lines", 'h|a,"x""||y"|2|3', {}, 5],
  ["an inch mark", 'h|5" disk|2|3', {}, 3],
  ["an escaped quote", 'h|"a\\"|b"|2|3', { escape: "backslash" }, 4],
  ["a record that the lines do not finish", 'h|1|"x|y', {}, 2],
])("a sample of two rows ends with a record: %s", (_, lines, choices, length) => {
  const dialect = { separator: ",", quote: '"', escape: "double", hasHeader: true, skipLines: 0, ...choices };
  expect(sampleLength(lines.split("|"), dialect, 2)).toBe(length);
});
