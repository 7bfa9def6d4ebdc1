// Tables in the shapes of db-benchmark's grouping and join tasks.
import { join } from "node:path";
import { randomSource, writeCsv } from "./write";

const ROWS = 5_000_000;
const FILES = 8;

const label = (id: number, width = 1) => `id${String(id).padStart(width, "0")}`;

function amount(between: (least: number, most: number) => number) {
  return (between(0, 1e8) / 1e6).toFixed(6).replace(/(?<=\.\d+?)0+$/, "");
}

export function writeGroups(folder: string) {
  const { between } = randomSource(108);
  const few = () => between(1, 100);
  const many = () => between(1, ROWS / 100);
  const line = () =>
    `${label(few(), 3)},${label(few(), 3)},${label(many(), 10)},${few()},${few()},${many()},${between(1, 5)},${between(1, 15)},${amount(between)}`;
  for (let file = 0; file < FILES; file++)
    writeCsv(join(folder, `x_${file}.csv`), "id1,id2,id3,id4,id5,id6,v1,v2,v3", ROWS / FILES, line);
}

/** Each table's last key is unique, and about a tenth of the left table's keys have no match. */
export function writeJoins(folder: string) {
  const { between } = randomSource(109);
  const writeTable = (names: string[], rows: number, keys: number, value: string) => {
    const unique = Int32Array.from({ length: rows }, (_, row) => row + 1 + (value === "v2" ? rows / 10 : 0));
    for (let row = rows - 1; row > 0; row--) {
      const other = between(0, row);
      [unique[row], unique[other]] = [unique[other], unique[row]];
    }
    const sizes = [10, ROWS / 1000].slice(0, keys - 1);
    const titles = [1, 4].flatMap((first) => Array.from({ length: keys }, (_, key) => `id${first + key}`));
    let next = 0;
    for (const name of names) {
      writeCsv(join(folder, `${name}.csv`), [...titles, value].join(), rows / names.length, () => {
        const ids = [...sizes.map((size) => between(1, size)), unique[next++]];
        return `${ids.join()},${ids.map((id) => label(id)).join()},${amount(between)}`;
      });
    }
  };
  const parts = Array.from({ length: FILES }, (_, file) => `x_${file}`);
  writeTable(parts, ROWS, 3, "v1");
  writeTable(["small"], 10, 1, "v2");
  writeTable(["medium"], ROWS / 1000, 2, "v2");
  writeTable(["big"], ROWS, 3, "v2");
}
