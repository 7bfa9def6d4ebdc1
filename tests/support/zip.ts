import { crc32 } from "node:zlib";

interface Member {
  /** As stored. */
  name: string | Buffer;
  text?: string;
  /** For the Unicode path field: the name that it was written for, and its own. */
  unicode?: string[];
}

const short = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const long = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

/** A zip of stored members, with names that no library would write. */
export function zipOf(members: Member[]): Buffer {
  const [bodies, entries]: Buffer[][] = [[], []];
  members.forEach(({ name, text, unicode }, index) => {
    const [stored, data] = [Buffer.from(name), Buffer.from(text ?? `n\n${index}\n`)];
    const field = unicode && Buffer.concat([Buffer.of(1), long(crc32(unicode[0])), Buffer.from(unicode[1])]);
    const extra = field ? Buffer.concat([short(0x7075, field.length), field]) : Buffer.of();
    const shared = Buffer.concat([
      short(20, 0, 0, 0, 33),
      long(crc32(data), data.length, data.length),
      short(stored.length, extra.length),
    ]);
    const offset = Buffer.concat(bodies).length;
    bodies.push(Buffer.concat([long(0x04034b50), shared, stored, extra, data]));
    entries.push(Buffer.concat([long(0x02014b50), short(20), shared, short(0, 0, 0), long(0, offset), stored, extra]));
  });
  const [body, directory] = [Buffer.concat(bodies), Buffer.concat(entries)];
  const end = [
    long(0x06054b50),
    short(0, 0, members.length, members.length),
    long(directory.length, body.length),
    short(0),
  ];
  return Buffer.concat([body, directory, ...end]);
}
