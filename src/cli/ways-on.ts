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

/** As one word for a shell. */
function shellWord(text: string): string {
  if (!/["$`\\!]/.test(text)) return `"${text}"`;
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}

/** The page's buttons, as sentences to end a message with. `nameOf` gives the words for `--choose`. */
export function waysOn(remedies: Remedy[] = [], nameOf = ({ label }: Remedy): string => label): string {
  const inCode = remedies.map(({ label, change }) => {
    if (change.kind === "rules") return ` ${label}: --rules ${change.rules}.`;
    const argument = argumentFor(change);
    return argument === null ? "" : ` ${label}: scan_csv(..., ${argument}).`;
  });
  const flags = remedies.flatMap((remedy) =>
    remedy.change.kind === "rules" ? [] : `--choose ${shellWord(nameOf(remedy))}`,
  );
  return inCode.join("") + (flags.length > 0 ? ` You can add ${flags.join(" or ")}.` : "");
}
