const DATA_EXTENSION = /(\.(csv|tsv|tab|psv|txt|dat))?(\.gz)?$/i;
const FORBIDDEN = /[\p{Cc}\p{Bidi_Control}<>:"|?*]/gu;
const DEVICE = /^(?=(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$))/i;
/** File systems allow a name 255 bytes, and a number and an extension are still to come. */
const LONGEST_PART_BYTES = 230;

function safePart(part: string): string {
  const plain = part.replace(FORBIDDEN, "_").replace(DEVICE, "_");
  const { read } = new TextEncoder().encodeInto(plain, new Uint8Array(LONGEST_PART_BYTES));
  return plain.slice(0, read).replace(/^[. ]|[. ]$/g, "_");
}

/**
 * Names for results in an archive, from the paths of their files. On any system they unpack inside the chosen folder,
 * and none onto another. Folders that all of them share are left out.
 */
export function memberNames(paths: string[], extension: string): string[] {
  const split = paths.map((path) =>
    path
      .replace(DATA_EXTENSION, "")
      .split(/[/\\]/)
      .filter((part) => !/^\.*$/.test(part))
      .map(safePart),
  );
  let shared = 0;
  while (split.length > 0 && split.every((parts) => shared < parts.length - 1 && parts[shared] === split[0][shared])) {
    shared++;
  }
  const stems = split.map((parts) => parts.slice(shared));
  const keyOf = (name: string): string => name.normalize().toLowerCase();
  const folders = stems.flatMap((parts) => parts.map((_, depth) => parts.slice(0, depth).join("/")));
  const taken = new Set(folders.map(keyOf));
  return stems.map((parts) => {
    const stem = parts.join("/") || "result";
    let name = stem + extension;
    for (let copy = 2; taken.has(keyOf(name)); copy++) name = `${stem} (${copy})${extension}`;
    taken.add(keyOf(name));
    return name;
  });
}
