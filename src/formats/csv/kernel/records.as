import { BACKSLASH, BASES, byteAt, CR, CURSOR, get, LF, LINES, set, SPACE, TAB } from "./memory";

function isBlank(start: i32, end: i32, separator: i32): bool {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte != SPACE && byte != TAB && byte != separator) return false;
  }
  return true;
}

/**
 * Passes regular records: `width` fields, some value, quotes only round whole fields, and LF or CRLF at the end. Without
 * a quote, a record's marks are its fields' ends as they stand, so it takes constant time. With one, its fields' ends
 * are written from the cursor's `base` on. `quote` and `comment` are -1 if there is none.
 */
export function passRecords(
  marks: usize,
  lastMark: i32,
  breaks: usize,
  separator: i32,
  quote: i32,
  hasBackslashEscapes: bool,
  comment: i32,
  width: i32,
  stop: i32,
  rowLimit: i32,
): void {
  let position = get(CURSOR, 0);
  let line = get(CURSOR, 1);
  let mark = get(CURSOR, 2);
  let nextBreak = get(CURSOR, 3);
  let base = get(CURSOR, 4);
  let row = get(CURSOR, 5);
  let pairs = 0;
  while (get(breaks, nextBreak) < min(mark, lastMark)) nextBreak++;
  for (; row < rowLimit && position < stop; row++) {
    let closing = get(breaks, nextBreak);
    if (closing == lastMark) break;
    let ownBreaks = 0;
    let ownLines = 0;
    let at = get(marks, closing);
    const isQuoted = byteAt(at) == quote;
    if (isQuoted) {
      let fields = 0;
      let fieldStart = position;
      for (closing = mark; closing < lastMark && fields < width; closing++) {
        at = get(marks, closing);
        if (byteAt(at) == quote && at == fieldStart) {
          // On to the mark after the closing quote. Anything but a separator or a line end there ends the pass below.
          ownBreaks++;
          while (++closing < lastMark) {
            at = get(marks, closing);
            const byte = byteAt(at);
            if (byte == quote) {
              if (hasBackslashEscapes && byteAt(at - 1) == BACKSLASH) break;
              if (get(marks, closing + 1) != at + 1) break;
              ownBreaks++;
              closing++;
              if (closing == lastMark || byteAt(++at) != quote) break;
              ownBreaks++;
            } else if (byte != separator) {
              ownBreaks++;
              ownLines += i32(byte == CR || byteAt(at - 1) != CR);
            }
          }
          if (closing == lastMark) break;
        }
        if (byteAt(at) != separator) break;
        set(marks, base + ++fields, at);
        fieldStart = at + 1;
      }
      if (closing >= lastMark || fields != width - 1) break;
      set(marks, base, position - 1);
      set(marks, base + width, at);
    } else if (closing != mark + width - 1) {
      break;
    }
    // A branch, so that the next record need not wait for this byte.
    let pair = 0;
    if (byteAt(at) != LF) {
      if (byteAt(at) != CR || byteAt(at + 1) != LF || closing + 1 == lastMark) break;
      pair = 1;
    }
    const first = byteAt(position);
    if (first == comment || ((first <= SPACE || first == separator) && isBlank(position, at, separator))) break;
    set(BASES, row, isQuoted ? base : mark - 1);
    set(LINES, row, line);
    if (isQuoted) base += width + 1;
    line += 1 + ownLines;
    pairs += pair;
    position = at + 1 + pair;
    mark = closing + 1 + pair;
    nextBreak += ownBreaks + 1 + pair;
  }
  set(CURSOR, 0, position);
  set(CURSOR, 1, line);
  set(CURSOR, 2, mark);
  set(CURSOR, 3, nextBreak);
  set(CURSOR, 4, base);
  set(CURSOR, 5, row);
  set(CURSOR, 6, pairs);
}
