/** The letters of `(?imsxuUR)` that are on. */
export type Flags = ReadonlySet<string>;

/** A place in a pattern, and the flags in force there. */
export class Cursor {
  at = 0;
  flags: Flags = new Set("u");
  private depth = 0;

  constructor(private readonly source: string) {}

  /** Passes over the text that a sticky pattern matches here, if it does. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at += found[0].length;
    return found;
  }

  sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    return pattern.test(this.source);
  }

  /** Under the flag x, spaces and comments mean nothing. */
  skipSpaces(): void {
    while (this.flags.has("x") && this.take(/\p{White_Space}+|#[^\n]*/uy));
  }

  /** Reads what is within brackets. The limit is Rust's, and keeps the stack from overflowing. */
  nested<Result>(read: () => Result): Result {
    if (++this.depth > 250) throw new SyntaxError("it is nested too deeply");
    const result = read();
    this.depth--;
    return result;
  }
}
