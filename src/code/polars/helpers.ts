// Python that an export carries when Polars cannot open or split a file by itself.

export const READ_BYTES = String.raw`def members_named(archive, name):
    """The members of a zip that have this name in any of the code pages that Floe tries."""

    def is_named(info):
        stored = info.orig_filename.encode("utf-8" if info.flag_bits & 0x800 else "cp437")
        pages = ["utf-8", "cp437", "cp932", "cp949", "cp866", "gbk"]
        names = [stored.decode(page, "replace").replace("\\", "/") for page in pages]
        return name in names or (b"up" in info.extra and name.encode() in info.extra)

    return [info for info in archive.infolist() if is_named(info)]


def read_bytes(path):
    """The bytes of a file, which may be gzipped or lie inside a .zip."""
    member = re.fullmatch(r"(.+?\.zip)/(.+)", path, re.IGNORECASE)
    if member and zipfile.is_zipfile(member[1]):
        with zipfile.ZipFile(member[1]) as archive:
            name, nth = member[2], 0
            if not members_named(archive, name):
                # Floe numbers the members that share a name.
                stem, number, extension = re.fullmatch(r"(.*) \((\d+)\)(\.[^./]*|)", name).groups()
                taken = [n for n in range(2, int(number)) if members_named(archive, f"{stem} ({n}){extension}")]
                name, nth = stem + extension, int(number) - 1 - len(taken)
            data = archive.read(members_named(archive, name)[nth])
    else:
        with open(path, "rb") as file:
            data = file.read()
    return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data`;

export const READ_TEXT = String.raw`def read_text(path, encoding):
    return read_bytes(path).decode(encoding, errors="replace").removeprefix("\ufeff")`;

export const WITHOUT_LINES = String.raw`def without_lines(text, path, ranges, line_count):
    """Drops the lines that Floe found not to be data, such as totals and notes."""
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text)
    if line_count is None:
        raise ValueError(f"Floe cannot list the lines of {path} that are not data.")
    if len(lines) != line_count:
        raise ValueError(f"{path} has changed, so its totals and notes may have moved. Export again.")
    for first, last in ranges:
        lines[first - 1 : last] = [""] * (last - first + 1)
    return "".join(lines)`;

export const UNQUOTE_LINES = String.raw`def unquote_lines(text):
    """Undoes the quotes that a spreadsheet put round each whole line."""
    line = r'(?:\A|(?<=[\r\n]))"([^"]*(?:""[^"]*)*)"'
    return re.sub(line, lambda found: found[1].replace('""', '"'), text)`;

export const READ_ROWS = String.raw`def read_rows(
    text,
    names,
    *,
    separator,
    has_header,
    quote_char='"',
    backslash_escapes=False,
    skip_spaces=False,
    skip_lines=0,
    comment_prefix=None,
    skip_long_rows=False,
    null_values=(),
):
    """Splits text that Polars would split otherwise, into columns of text."""
    sep, quote = re.escape(separator), re.escape(quote_char or "")
    escape = rf"\\[\\{quote}]|{quote}{quote}" if backslash_escapes else quote * 2
    inside = rf"(?:{escape}|\\(?![\\{quote}])|[^\\{quote}])*"
    if not backslash_escapes:
        inside = rf"[^{quote}]*(?:{escape}[^{quote}]*)*"
    quoted = rf"{quote}{inside}{quote}" if quote else ""
    spaces = rf"(?:(?!{sep})[ \t])*" if skip_spaces else ""
    field = re.compile(rf"{spaces}((?:{quoted})?[^{sep}\r\n]*)({sep}|\r\n?|\n|\Z)")
    line = re.compile(r"[^\r\n]*(?:\r\n?|\n|\Z)")

    def value(cell):
        bare = cell.rstrip(" \t")
        if len(bare) > 1 and bare[0] == bare[-1] == quote_char:
            cell = re.sub(escape, lambda pair: pair[0][1], bare[1:-1])
        elif not cell:
            return None
        return None if cell in null_values else cell

    at, rows, width = 0, [], len(names)
    for _ in range(skip_lines):
        at = line.match(text, at).end()
    while at < len(text):
        if comment_prefix and text.startswith(comment_prefix, at):
            at = line.match(text, at).end()
            continue
        row, end = [], separator
        while end == separator:
            found = field.match(text, at)
            row.append(found[1])
            end, at = found[2], found.end()
        rows.append(row)
    rows = rows[1:] if has_header else rows
    while rows and rows[-1] == [""]:
        rows.pop()
    empty = ("", (quote_char or "") * 2)
    rows = [
        [value(cell) for cell in row[:width]] + [None] * (width - len(row))
        for row in rows
        if width == 1 or "".join(row).strip(" \t")
        if not skip_long_rows or all(cell.strip(" \t") in empty for cell in row[width:])
    ]
    return pl.LazyFrame(rows, schema=dict.fromkeys(names, pl.String), orient="row")`;

const PYTHON_CODECS = new Map(
  Object.entries({
    "utf8-lossy": "utf-8",
    "windows-874": "cp874",
    "x-mac-cyrillic": "mac-cyrillic",
    "iso-8859-8-i": "iso-8859-8",
    // Browsers read these as their wider Windows forms.
    shift_jis: "cp932",
    "euc-kr": "cp949",
    big5: "big5hkscs",
    gbk: "gb18030",
  }),
);

/** Python's name for the encoding that a `TextDecoder` label means. */
export function pythonCodec(label: string): string {
  try {
    const { encoding } = new TextDecoder(label);
    return PYTHON_CODECS.get(encoding) ?? encoding;
  } catch {
    return PYTHON_CODECS.get(label) ?? label;
  }
}
