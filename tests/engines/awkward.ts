import { readdirSync, readFileSync } from "node:fs";
import { gzipSync, zipSync } from "fflate";
import { printProgram } from "../../src/code/print";
import type { ScanOptions } from "../../src/formats/options";
import type { Step } from "../../src/plan/step";
import { AMOUNTS } from "./amounts";
import type { Case } from "./cases";
import { DATE_CASES } from "./dates";
import { NON_DATA_CASES } from "./non-data";

// Files as people save them. An export must give Floe's rows for these too.

type Files = Case["files"];

const FIXTURES = new URL("../fixtures/files/", import.meta.url);

/** Floe stops at these until it is told what to do. */
const CHOICES: Record<string, ScanOptions> = {
  "long-row": { longRows: "truncate" },
  "quote-never-closes": { quote: null },
};

const utf8 = (text: string) => new TextEncoder().encode(text);
const numbered = (count: number, content: (index: number) => string): Files =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`part_${String(index).padStart(2, "0")}.csv`, content(index)]),
  );

const LONG_ROW = { "a.csv": "id,name\n1,a\n2,b\n3,c,extra\n4,d\n5,e,,\n6,f\n7,g\n" };
const RENAMED = { "a.csv": "Country/Region,n\nPeru,1\n", "b.csv": "n,Country_Region,code\n2.5,Chile,CL\n" };

const OVERLAPPING = {
  "a.csv": "day,text,x\n2024-01-02,Rent,900\n2024-01-31,Tea,3.5\n2024-01-31,Tea,3.5\n2024-01-31,,\n",
  "b.csv": "day,text,x,ref\n2024-01-31,Tea,3.5,p\n2024-01-31,,,q\n2024-01-31,Tea,3.5,r\n2024-01-31,Tea,3.5,s\n",
};

const OWN: [name: string, files: Files, options?: ScanOptions][] = [
  ["overlap counted once", OVERLAPPING, { repeatedRows: "once" }],
  ["overlap counted once, with the file", OVERLAPPING, { repeatedRows: "once", fileColumn: "file" }],
  [
    "thousands",
    { "a.csv": 'n,x\n"1,234,567","1,234.5"\n12,"-9,999.25"\n', "b.csv": "n;x\n1.234.567;1.234,5\n7;0,25\n" },
  ],
  ["padding", { "a.csv": 'n,x,ok,day,s\n 1 ,2.5 , TRUE , 2024-01-05 , a \n+2,"",false,,""\n3, NA ,N/A,null,NA\n' }],
  ["typographic minus", { "a.csv": "n,x\n−5,−1.5\n2,3\n" }],
  ["spaces after quotes", { "a.csv": 'id,s\n1,"a, b" \n2,"c"d\n3,"e"\n' }],
  ["a stray quote in the header", { "a.csv": 'id,size",n\n1,2,3\n4,5,6\n' }],
  ["two stray quotes in the header", { "a.csv": 'id,5" x 7",n\n1,2,3\n4,5,6\n' }],
  ["a quote in a comment", { "a.csv": 'id,n\n1,2\n# 5" disk\n3,4\n' }, { commentPrefix: "#" }],
  ["empty quotes and a blank row", { "a.csv": 'id,n\n1,2\n"",""\n\n3,4\n' }],
  ["a chosen null word and a blank row", { "a.csv": "id,n\n1,2\n-,-\n\n3,4\n" }, { nullValues: ["-"] }],
  ["several null words", { "a.csv": "n,s\n1,NA\nNA,x\n#N/A,null\n\\N,y\n4,z\n" }],
  ["float spellings", { "a.csv": "x\n1e3\n.5\n5.\nNaN\n-inf\nInfinity\nnan\n+2.5E-2\n" }],
  [
    "date spellings",
    {
      "a.csv":
        "a,b,c,d\n2024-1-5,25.1.2024,1/25/24,5 Jan 2024\n2024-12-31,5.12.2023,12/5/69,17 March 1999\n2024/02/03,1.2.2003,2/3/68,1 feb 2000\n",
    },
  ],
  [
    "time spellings",
    {
      "a.csv":
        "a,b,c\n2024-01-05T10:00:00+02:00,1/25/2024 3:05 PM,2024-01-05\n2024-01-05T10:00:00Z,1/26/2024 11:05:09 AM,2024-01-05 09:30\n2024-01-05T10:00:00.25-0330,1/27/2024 14:00,2024-01-05T09:30:01.123456789\n",
    },
  ],
  [
    "day first in one file and month first in another",
    { "a.csv": "d,n\n25/01/2024,1\n03/04/2024,2\n", "b.csv": "d,n\n01/25/2024,3\n03/04/2024,4\n" },
  ],
  ["backslash escapes", { "a.csv": 'id,s\n1,"say \\"hi\\", then go"\n2,"plain"\n3,""\n4,\n5,"c:\\dir \\"x\\""\n' }],
  ["single quotes", { "a.csv": "id,s\n1,'a, b'\n2,'it''s'\n3,'c, d'\n" }],
  ["spaces after separators", { "a.csv": 'id, name, n\n1, "Lima, Peru", 2\n2, "Oslo, Norway", 3\n' }],
  ["comments", { "a.csv": '# made by "a tool\n# today\nid,n\n1,2\n3,4\n' }],
  ["chosen comments", { "a.csv": "id,n\n1,2\n// note, with, commas\n3,4\n" }, { commentPrefix: "//" }],
  [
    "title with a quote, and blank lines",
    { "a.csv": '5" disks sold\r\n\r\nid,n,s\r\n1,2,a\r\n\r\n,,\r\n3,NA,b\r\nNA,NA,\r\n\r\n' },
  ],
  ["mixed line ends", { "a.csv": "id,s\r\n1,a\n2,b\r3,c\r\n4,d" }],
  ["one column with blank lines", { "a.csv": "n\n1\n\n2\n\n\n" }],
  ["lines of spaces", { "a.csv": "id,s\n1,a\n   \n2,b\n" }],
  ["no header and short rows", { "a.csv": "1,2\n3,4,5\n6,7,8\n9,10,11\n" }, { hasHeader: false }],
  [
    "odd names",
    {
      "a.csv": ' a ,a,,"b ""c""",*,^x$,"two\nlines",\n1,2,3,4,5,NA,7,\n8,9,10,11,null,13,14,\n15,16,17,18,NA,19,20,\n',
    },
  ],
  ["long rows skipped", LONG_ROW, { longRows: "skip" }],
  ["long rows kept", LONG_ROW, { longRows: "keep" }],
  ["merged columns", RENAMED, { merges: [{ from: "Country_Region", into: "Country/Region" }], fileColumn: "file" }],
  ["a file left out", RENAMED, { excluded: ["a.csv"] }],
  ["a limit over unlike files", RENAMED, { rowLimit: 1, files: [{ path: "b.csv", choices: { hasHeader: false } }] }],
  [
    "a late new column",
    numbered(13, (index) => (index < 12 ? `id\n${index}\n` : "late,id\nx,12\n")),
    { fileColumn: "file" },
  ],
  ["names in number order", { "a2.csv": "n\n2\n", "a10.csv": "n\n10\n", "B.csv": "n\n0\n", "é [1].csv": "n\n1\n" }],
  [
    "chosen types",
    { "a.csv": "n,d,s\n1,03/04/2024,-\nx,99/99/9999,b\n?,05/06/2024,?\n" },
    {
      ignoreErrors: true,
      nullValues: ["?"],
      columns: [
        { name: "n", type: "Int64" },
        { name: "d", type: "Date", dateFormat: "%m/%d/%Y" },
        { name: "s", nullValues: ["-"] },
      ],
    },
  ],
  ["new names", { "a.csv": "a,b,c\n1,2,3\n" }, { newColumns: ["x", "a"] }],
  ["all text", { "a.csv": 'a,b\n007,""\n1.50,NA\n' }, { inferTypes: false }],
  [
    "packed and encoded",
    {
      "a.csv.gz": gzipSync(Buffer.from("town;n\nZürich;1,5\nBesançon;2\n", "latin1"), { mtime: 0 }),
      "b.zip": zipSync({
        "in/one.csv": utf8("\ufefftown,n\n東京,3\n"),
        "two.csv": Buffer.from("\ufefftown\tn\r\nŁódź\t4\r\n", "utf16le"),
      }),
    },
  ],
];

function fixtures(): typeof OWN {
  return readdirSync(FIXTURES)
    .filter((name) => name !== "picture")
    .map((name) => {
      const folder = new URL(`${name}/`, FIXTURES);
      const files = readdirSync(folder).map((path) => [path, readFileSync(new URL(path, folder))]);
      return [name, Object.fromEntries(files), CHOICES[name]];
    });
}

/** Enough of a long file to show that every row was read, and read alike. */
const SAMPLING: Step[] = [
  { kind: "rowIndex", name: "row", offset: 0 },
  { kind: "tail", count: 500 },
];

function scanCases(name: string, files: Files, options: ScanOptions = {}): Case[] {
  const sources = Object.keys(files).every((path) => path.endsWith(".csv")) ? ["*.csv"] : Object.keys(files);
  return (["oneTable", "perFile"] as const).map((mode) => {
    const step = { kind: "scan", sources, mode, options: { parseDates: true, ...options } } as const;
    const isLong = Object.values(files).some(({ length }) => length > 4000);
    const nodes = [step, ...(isLong ? SAMPLING : [])].map((one, at) => ({
      id: `n${at}`,
      step: one,
      inputs: at === 0 ? [] : [`n${at - 1}`],
    }));
    return { name: `${name}, ${mode}`, code: printProgram({ nodes, output: `n${nodes.length - 1}` }), files };
  });
}

export function awkwardCases(): Case[] {
  return [...fixtures(), ...OWN, ...AMOUNTS, ...DATE_CASES, ...NON_DATA_CASES].flatMap(([name, files, options]) =>
    scanCases(name, files, options),
  );
}
