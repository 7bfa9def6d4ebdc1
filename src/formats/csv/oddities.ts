import type { Oddities } from "./options";
import { noRowFacts, type RowFacts } from "./rows";
import type { FileProfile } from "./sniff/profile";

/** What the rows read so far hold that another reader would trip on. */
export function odditiesOf({ layout, hasBrokenFirstRow }: FileProfile, facts: RowFacts = noRowFacts()): Oddities {
  const ends = { cr: facts.hasLoneReturns, lf: facts.hasLoneFeeds, crlf: facts.hasCrlf };
  ends[layout.dialect.lineEnd] = true;
  return {
    blankRows: facts.hasBlankRows,
    shortRows: facts.firstShortRow !== null,
    longRows: facts.hasEmptyExtras || facts.longRowCount > 0,
    bareQuotes: facts.hasBareQuotes,
    mixedLineEnds: ends.cr && (ends.lf || ends.crlf),
    mixedFeeds: ends.lf && ends.crlf,
    brokenFirstRow: hasBrokenFirstRow,
    hugeRows: facts.hasHugeRows,
    straySpaces: facts.hasStraySpaces,
  };
}
