import type { Case } from "./cases";
import { APPLE_DOUBLE } from "./generate/folders";

// Folders and files that an engine, left to itself, reads otherwise than Floe does. All must export to every target.

const numbered = (...paths: string[]): Case["files"] =>
  Object.fromEntries(paths.map((path, index) => [path, `k,n\nx,${index}\n`]));

const TREE = numbered("z.csv", "a/x.csv", "a.csv", "a-b/x.csv", "a/z/x.csv", "d.csv/x.csv", "😀.csv", "ｚ.csv");
const HIDDEN = {
  ...numbered(".h.csv", "~$a.csv", "a/.old/x.csv", "__MACOSX/x.csv"),
  "._a.csv": APPLE_DOUBLE,
  ".old/y.csv": "k,n\nx,many\n",
};
const LONG = "ab,é ".repeat(500_000);

const named = (source: string) => `pl.scan_csv(${source}, include_file_paths="path")`;
const each = (source: string) => `pl.collect_all([pl.scan_csv(f) for f in sorted(glob.glob(${source}))])`;

const CASES: [name: string, code: string, files: Case["files"]][] = [
  ["the last row of nested folders", 'pl.scan_csv("**/*.csv").unique("k", keep="last")', { ...TREE, ...HIDDEN }],
  ["nested folders, one by one", each('"**/*.csv", recursive=True'), { ...TREE, ...HIDDEN }],
  ["hidden files", named('"*.csv"'), { ...TREE, ...HIDDEN }],
  ["hidden files, one by one", each('"*.csv"'), { ...TREE, ...HIDDEN }],
  ["a backslash and a tilde in names", named('"*.csv"'), numbered("a\\b.csv", "a.csv", "~c.csv")],
  ["a line feed in the heading of a CRLF file", named('"*.csv"'), { "a.csv": '"unit\nprice",n\r\n1,2\r\n3,4\r\n' }],
  [
    "a line break in a first row that is no header",
    'pl.scan_csv("a.csv", has_header=False)',
    { "a.csv": '"a\r\nb",1\nc,2\n' },
  ],
  ["LF and CRLF in one file", named('"*.csv"'), { "a.csv": "k,s\r\nx,a\ny,b\r\n", "b.csv": 'k,s\nx,a\r\ny,"b"\r\n' }],
  [
    "odd rows before and after a limit",
    'pl.scan_csv("*.csv", n_rows=3)',
    { "a.csv": "k,n\nx,1\n\ny,2\nz,3\nv,4\nw\n", "b.csv": "k,n\nx,1\ny\nz,3\r\n" },
  ],
  [
    "a row of 3 MB",
    'pl.scan_csv("*.csv").select("k", pl.col("s").str.len_chars())',
    { "a.csv": `k,s\n${"x,a\n".repeat(50)}y,"${LONG}"\nz,b\n` },
  ],
];

export function pathCases(): Case[] {
  return CASES.map(([name, code, files]) => ({ name: `sql: ${name}`, code, files }));
}
