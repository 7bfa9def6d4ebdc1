import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { read } from "../../support/reading";

const cell = fc.string({ unit: fc.constantFrom(...Array.from("ab1 ,;\t|\"\n\r'é東😀")), maxLength: 6 });

const document = fc
  .record({
    width: fc.integer({ min: 2, max: 5 }),
    separator: fc.constantFrom(",", ";", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
  })
  .chain(({ width, ...dialect }) =>
    fc.record({
      dialect: fc.constant(dialect),
      rows: fc.array(fc.array(cell, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 25 }),
      quoteAll: fc.boolean(),
      endsWithNewline: fc.boolean(),
    }),
  );

const cutting = fc.record({
  chunkBytes: fc.integer({ min: 2, max: 64 }),
  splitBytes: fc.integer({ min: 3, max: 200 }),
  workers: fc.integer({ min: 1, max: 3 }),
});

test("the scanner agrees with Papa Parse, however the file is cut up", async () => {
  await fc.assert(
    fc.asyncProperty(
      document,
      cutting,
      async ({ dialect: { separator, newline }, rows, quoteAll, endsWithNewline }, settings) => {
        // Rows of nothing but separators are skipped on purpose, which Papa Parse does not do.
        const filled = rows.map((row) =>
          row.join("") === "" || /^\t*$/.test(row.join("")) ? ["x", ...row.slice(1)] : row,
        );
        const header = filled[0].map((_, index) => `c${index}`);
        const body = Papa.unparse([header, ...filled], { delimiter: separator, newline, quotes: quoteAll });
        const expected = Papa.parse(body, { delimiter: separator, newline }).data.slice(1);
        const options = { separator, quote: '"', hasHeader: true, skipLines: 0, skipSpaces: false, inferTypes: false };
        const got = await read(body + (endsWithNewline ? newline : ""), options, settings);
        expect(got.problem).toBeNull();
        expect(got.rows.map((row) => row.map((value) => value ?? ""))).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

const messyCell = fc.constantFrom(
  "1",
  "-20",
  "2.5",
  "1.250",
  '"1,5"',
  '"1,234"',
  "007",
  "9007199254740993",
  "1e3",
  "NA",
  "",
  '""',
  " 4 ",
  "true",
  "2024-01-31",
  "03/04/2024",
  "25/12/2024",
  "12/25/2024",
  "2024-01-31 09:30",
  "x",
  '5" disk',
  '"a\nb"',
  '"1,2\n3,4"',
);

/** A long calm start, so that the sniffer's types are overturned later. */
const messyFile = fc
  .tuple(
    fc.array(messyCell, { minLength: 2, maxLength: 2 }),
    fc.array(fc.array(messyCell, { maxLength: 3 }), { maxLength: 4 }),
  )
  .map(
    ([calm, late]) =>
      `k,a,b\n${`r,${calm.join(",")}\n`.repeat(205)}${late.map((row) => `${["r", ...row].join(",")}\n`).join("")}`,
  );

test("types, rows, notices and errors do not change with chunk size, range size or worker count", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(messyFile, { minLength: 1, maxLength: 2 }), cutting, async (texts, settings) => {
      const files = Object.fromEntries(texts.map((text, index) => [`${index}.csv`, text]));
      const whole = await read(files, {}, { workers: 1 });
      const cut = await read(files, {}, { ...settings, splitBytes: settings.splitBytes + 150 });
      expect(cut.problem).toEqual(whole.problem);
      if (!whole.problem)
        expect([cut.columns, cut.rows, cut.notices]).toEqual([whole.columns, whole.rows, whole.notices]);
    }),
    { seed: 2, numRuns: 120 },
  );
});

test("a type found late gives what it would have given at the start", async () => {
  await fc.assert(
    fc.asyncProperty(messyCell, messyCell, async (usual, odd) => {
      const calm = `r,${usual}\n`.repeat(300);
      const options = { hasHeader: true, skipLines: 0 };
      const late = await read(`k,v\n${calm}r,${odd}\n`, options);
      const early = await read(`k,v\nr,${odd}\n${calm}`, options);
      expect([late.columns, late.rows.at(-1), late.rows[0]]).toEqual([early.columns, early.rows[0], early.rows.at(-1)]);
    }),
    { seed: 3, numRuns: 150 },
  );
});

test("floats read as the nearest double", async () => {
  const texts = fc
    .sample(
      fc.tuple(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer({ min: -1e9, max: 1e9 }), fc.nat(6)),
      { seed: 4, numRuns: 2000 },
    )
    .flatMap(([double, whole, decimals]) => [String(double), (whole / 10 ** decimals).toFixed(decimals)])
    .filter((text) => !/^-?\d{19,}$/.test(text));
  const { rows } = await read(`x\n${texts.join("\n")}\n`);
  expect(rows.flat()).toEqual(texts.map(Number));
});

test("mangled bytes give a table or an error that names the file, never a crash", async () => {
  const piece = fc.oneof(
    fc
      .constantFrom(
        ",",
        ";",
        "\t",
        '"',
        "'",
        "\\",
        "\n",
        "\r",
        "#",
        " ",
        "sep=;\n",
        "a,b\n",
        "1,2\n",
        "1/2/24",
        "\ufeff",
      )
      .map((text) => [...Buffer.from(text)]),
    fc.array(fc.nat(255), { maxLength: 3 }),
    fc.constantFrom([0x1f, 0x8b, 8], [0x50, 0x4b, 3, 4], [0xff, 0xfe]),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 40, size: "max" }), cutting, async (pieces, settings) => {
      const { problem } = await read(Uint8Array.from(pieces.flat()), {}, settings);
      if (problem) expect(problem).toMatchObject({ kind: "file", message: expect.stringContaining("a.csv") });
    }),
    { seed: 5, numRuns: Number(process.env.FLOE_FUZZ_RUNS ?? 800) },
  );
}, 600_000);
