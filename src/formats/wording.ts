/** As it stands in the file, but for control characters, which are spelled out. */
export function quoted(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1))}"`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** To end a sentence about the first of several files. */
export function andOthers(files: number): string {
  return files > 1 ? ` The same holds for ${counted(files - 1, "other file")}.` : "";
}

export function listed(names: string[]): string {
  const shown = names.slice(0, 4).map(quoted).join(", ");
  return names.length > 4 ? `${shown} and ${names.length - 4} more` : shown;
}
