import { crc32 as nodeCrc32, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { gunzip } from "../../../src/io/gunzip";
import { piecesOf, readAll } from "../../../src/io/source";
import { read } from "../../support/reading";
import { zipOf } from "../../support/zip";

const hex = (digits: string) => Buffer.concat([Buffer.from(digits, "hex"), Buffer.from(".csv")]);
const pathsIn = async (zip: Uint8Array) =>
  (await read({ "a.zip": zip }, { fileColumn: "f" })).rows.map((row) => row[1].slice(6));

describe("every member of a zip is read", () => {
  test.each([
    ["CP437", ["4d84727a", "477294e165", "996c"], ["März", "Größe", "Öl"]],
    ["Shift JIS, where a name may end in the byte of a backslash", ["94848fe3", "94848fe3955c"], ["売上", "売上表"]],
    ["CP437, with a letter that stands alone", ["8274822f85", "4d84727a"], ["été/à", "März"]],
    ["CP850", ["53c66f205061756c6f", "9d7273746564"], ["São Paulo", "Ørsted"]],
    ["Shift JIS, with half-width kana", ["c3deb0c0", "835c83748367"], ["ﾃﾞｰﾀ", "ソフト"]],
    ["Shift JIS, with a circled number", ["94848fe38740", "945c"], ["売上①", "能"]],
    ["Big5", ["be50b0e2b3f8aaed", "a55c"], ["銷售報表", "功"]],
    ["EUC-KR", ["b8c5c3e2"], ["매출"]],
    ["CP866", ["8fe0aea4a0a6a8"], ["Продажи"]],
    ["GBK", ["cffacadb"], ["销售"]],
  ])("names in %s", async (_, stored, names) => {
    const paths = await pathsIn(zipOf(stored.map((name) => ({ name: hex(name) }))));
    expect(new Set(paths)).toEqual(new Set(names.map((name) => `${name}.csv`)));
  });

  test("the Unicode path field counts only while it fits the name", async () => {
    const members = [
      { name: "_1.csv", unicode: ["_1.csv", "Ω1.csv"] },
      { name: "renamed.csv", unicode: ["_2.csv", "Ω2.csv"] },
    ];
    expect(await pathsIn(zipOf(members))).toEqual(["renamed.csv", "Ω1.csv"]);
  });

  test("members that share a name are numbered", async () => {
    const zip = zipOf(["d.csv", "d.csv", "d (2).csv", "d.csv"].map((name) => ({ name })));
    expect(await pathsIn(zip)).toEqual(["d (2).csv", "d (3).csv", "d (4).csv", "d.csv"]);
  });

  test("or the archive is refused, if an entry of its directory is damaged", async () => {
    const zip = zipOf([{ name: "a.csv" }, { name: "b.csv" }]);
    zip[zip.lastIndexOf("PK\x01\x02")] = 0;
    expect((await read({ "a.zip": zip })).problem.message).toMatch(/^a\.zip is a damaged/);
  });
});

test.each([10, 100_000])("the checksum of a stored member of %d rows is checked", async (rows) => {
  const zip = zipOf([{ name: "a.csv", text: `n\n${"1\n".repeat(rows)}7\n` }]);
  expect((await read({ "a.zip": zip })).rows).toHaveLength(rows + 1);
  zip[zip.indexOf("\n7\n") + 1]++;
  expect((await read({ "a.zip": zip })).problem.message).toMatch(/^a\.zip\/a\.csv is damaged/);
});

describe.each(["Node", "a browser"])("gzip, with the inflater of %s", (host) => {
  afterEach(() => vi.unstubAllGlobals());

  function unpack(bytes: Uint8Array) {
    // A browser's inflater fails on whatever follows the first member.
    if (host !== "Node")
      vi.stubGlobal("DecompressionStream", function () {
        return new TransformStream({ transform: (_, stream) => stream.error(new TypeError("Junk found")) });
      });
    return readAll(gunzip(() => piecesOf(bytes)));
  }

  const member = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.nat(100_000).map((length) => new Uint8Array(length)),
  );
  const packed = fc.array(fc.tuple(member, fc.constantFrom(0, 6)), { minLength: 1, maxLength: 4 });
  const pack = (members) => members.map(([bytes, level]) => gzipSync(bytes, { level }));

  test("members that are joined and padded give all their bytes", async () => {
    await fc.assert(
      fc.asyncProperty(packed, fc.constantFrom(0, 1, 512, 70_000), async (members, padding) => {
        const bytes = await unpack(Buffer.concat([...pack(members), Buffer.alloc(padding)]));
        const whole = Buffer.concat(members.map(([content]) => content));
        expect([bytes.length, nodeCrc32(bytes)]).toEqual([whole.length, nodeCrc32(whole)]);
      }),
      { seed: 15, numRuns: 150 },
    );
  });

  test("a wrong checksum in any member, or a missing end, is an error", async () => {
    await fc.assert(
      fc.asyncProperty(packed, fc.nat(), fc.integer({ min: 1, max: 8 }), async (members, which, fromEnd) => {
        const parts = pack(members);
        await expect(unpack(Buffer.concat(parts).subarray(0, -fromEnd))).rejects.toThrow("damaged");
        const part = parts[which % parts.length];
        part[part.length - fromEnd] ^= 4;
        await expect(unpack(Buffer.concat(parts))).rejects.toThrow("damaged");
      }),
      { seed: 15, numRuns: 150 },
    );
  });
});
