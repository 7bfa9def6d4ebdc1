/** A bad query or file: exit status 1. */
export class Failure extends Error {}

/** A wrong call: exit status 2. */
export class UsageError extends Error {}

/** Control characters in a file's text must not reach the terminal as commands. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => {
    const escaped = JSON.stringify(char).slice(1, -1);
    return escaped === char ? `\\u00${char.charCodeAt(0).toString(16)}` : escaped;
  });
}

export function tell(label: string, message: string): void {
  process.stderr.write(`${label}: ${message.split("\n").map(printable).join("\n")}\n`);
}
