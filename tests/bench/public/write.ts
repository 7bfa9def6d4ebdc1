import { closeSync, openSync, writeSync } from "node:fs";

/** Seeded, so that every machine times the same rows. */
export function randomSource(seed: number) {
  let state = seed;
  const fraction = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  const between = (least: number, most: number) => least + Math.floor(fraction() * (most - least + 1));
  const oneOf = <Item>(items: Item[]) => items[between(0, items.length - 1)];
  return { between, oneOf };
}

export function csvFile(path: string, header: string) {
  const descriptor = openSync(path, "w");
  let text = `${header}\n`;
  const flush = () => {
    writeSync(descriptor, text);
    text = "";
  };
  return {
    add(line: string) {
      text += `${line}\n`;
      if (text.length > 1 << 16) flush();
    },
    close() {
      flush();
      closeSync(descriptor);
    },
  };
}

/** Rows are numbered from 1. */
export function writeCsv(path: string, header: string, rows: number, lineOf: (row: number) => string) {
  const file = csvFile(path, header);
  for (let row = 1; row <= rows; row++) file.add(lineOf(row));
  file.close();
}
