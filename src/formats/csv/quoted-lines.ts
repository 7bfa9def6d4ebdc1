import { CR, DOUBLE_QUOTE, LF } from "../../io/ascii";
import { openText, type Wrapping } from "../../io/open";
import { type ByteSource, type Opener, type Pieces, skipping } from "../../io/source";

// A spreadsheet that opens a file with the wrong separator saves each of its lines as one quoted field.

/** Takes the quotes off each line, and undoubles those within. */
export class LineUnquoter {
  private state: "lineStart" | "inside" | "afterQuote" | "outside" = "lineStart";

  next(piece: Uint8Array): Uint8Array {
    const plain = new Uint8Array(piece.length);
    let length = 0;
    for (const byte of piece) {
      const { state } = this;
      const isQuote = byte === DOUBLE_QUOTE;
      // The bytes of a byte-order mark leave the line at its start.
      const isMark = state === "lineStart" && (byte === 0xef || byte === 0xbb || byte === 0xbf);
      if (state === "inside") this.state = isQuote ? "afterQuote" : "inside";
      else if (isQuote && state !== "outside") this.state = "inside";
      else this.state = byte === LF || byte === CR || isMark ? "lineStart" : "outside";
      if (!isQuote || state === "afterQuote" || state === "outside") plain[length++] = byte;
    }
    return plain.subarray(0, length);
  }
}

async function* unquoted(pieces: Pieces): Pieces {
  const unquoter = new LineUnquoter();
  for await (const piece of pieces) yield unquoter.next(piece);
}

/** As `openText`. Where lines are quoted whole, offsets count the text without those quotes. */
export function openTable(
  open: Opener,
  source: ByteSource,
  wrapping: Wrapping & { quotedLines: boolean },
  start: number,
  likelyEnd?: number,
): Pieces {
  if (!wrapping.quotedLines) return openText(open, source, wrapping, start, likelyEnd);
  return skipping(unquoted(openText(open, source, wrapping, 0)), start);
}
