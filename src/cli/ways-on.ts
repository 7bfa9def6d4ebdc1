import { pythonBoolean, quote } from "../code/write/literals";
import type { ReadingChange } from "../formats/options";
import type { Remedy } from "../formats/reading";

/** The argument of `scan_csv` that makes this change, if Polars has one. */
function argumentFor(change: ReadingChange): string | null {
  if (change.kind === "ignoreErrors") return "ignore_errors=True";
  if (change.kind !== "files") return null;
  const { choices } = change;
  if (choices.longRows === "truncate") return "truncate_ragged_lines=True";
  if (choices.quote === null) return "quote_char=None";
  if (choices.hasHeader !== undefined) return `has_header=${pythonBoolean(choices.hasHeader)}`;
  if (choices.skipLines !== undefined) return `skip_lines=${choices.skipLines}`;
  if (choices.separator !== undefined) return `separator=${quote(choices.separator)}`;
  if (choices.commentPrefix) return `comment_prefix=${quote(choices.commentPrefix)}`;
  return choices.encoding === undefined ? null : `encoding=${quote(choices.encoding)}`;
}

/** The page's buttons, as sentences to end a message with. */
export function waysOn(remedies: Remedy[] = []): string {
  return remedies
    .map(({ label, change }) => {
      const argument = argumentFor(change);
      return argument === null ? "" : ` ${label}: scan_csv(..., ${argument}).`;
    })
    .join("");
}
