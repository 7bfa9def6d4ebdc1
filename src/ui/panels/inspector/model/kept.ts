/** A part of a form that can be unfinished. While it is, the step uses `kept`: the last thing that it stood for. */
export interface Keeps<Value> {
  kept?: Value;
}

/** A part as it is after an edit, keeping what it stood for if the edit has left it unfinished. */
export function keeping<Value, Part extends Keeps<Value>>(
  before: Part,
  after: Part,
  write: (part: Part) => Value | null,
): Part {
  return { ...after, kept: write(after) === null ? (write(before) ?? before.kept) : undefined };
}
