import type { ScanOptions } from "../../src/formats/options";
import type { Case } from "./cases";

// Files with rows that are not data, for awkward.ts.

const NEW: ScanOptions = { rules: 2 };
const UNITS = { "a.csv": "site,depth,temp\n,(m),°C\na,1.5,3\nb,2.5,4\n" };

export const NON_DATA_CASES: [name: string, files: Case["files"], options: ScanOptions][] = [
  [
    "not data: totals and notes",
    {
      "a.csv": 'Report\r\n\r\nshop,qty\r\n"A\r\nB",1\r\nC,2\r\nTotal,3\r\n\r\nSource: till, bank, post',
      "b.csv": "shop,qty\n,30,Total\nD,10\nshop,qty\nE,20\n",
      "c.csv": "shop,qty\nF,7\n",
    },
    NEW,
  ],
  ["not data: joined labels", UNITS, { ...NEW, labelRows: "join" }],
  ["not data: the middle table", { "a.csv": "a,b\nx,1\ny,2\n\nland,n,m\nNO,1,2\nPE,2,3\n\nc,d\nz,3\nw,4\n" }, NEW],
  ["not data: lines quoted whole", { "a.csv": '"name,age"\n"""Lee, Ann"",34"\n"Bo,40"\n' }, NEW],
  ["not data: every field quoted", { "a.csv": '"id","name"\n"1","Oslo"\n"2",""\n"","Kyiv"\n' }, NEW],
];
