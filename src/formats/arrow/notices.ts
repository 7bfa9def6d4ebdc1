import { sameType, typeName } from "../../table/types";
import type { ResolvedColumn } from "../format";
import type { Notice } from "../reading";
import { listed, quoted } from "../wording";
import type { ArrowFile, ArrowMember } from "./file";
import { type Encoding, encodingsIn } from "./layout";

/** A column of a file, and the end of a sentence about it. */
interface Finding {
  path: string;
  name: string;
  text: string;
}

type Check = (encoding: Encoding, isTruncated: boolean) => string | false;

/** Each way in which a column may not be read just as it is stored. */
const CHECKS: [id: string, level: Notice["level"], check: Check][] = [
  [
    "unsupportedType",
    "warning",
    (encoding) =>
      encoding.kind === "unsupported" && `holds ${encoding.title}, which Floe does not read, so it is left out`,
  ],
  ["nanoseconds", "warning", (_, isTruncated) => isTruncated && "has nanoseconds, which are cut to microseconds"],
  [
    "zone",
    "warning",
    (encoding) =>
      encoding.kind === "temporal" &&
      !/^(UTC|Etc\/UTC|Z|\+00:00)$/.test(encoding.zone ?? "UTC") &&
      `is in the time zone ${quoted(encoding.zone ?? "")}, and is read as times in UTC`,
  ],
  [
    "decimal",
    "info",
    (encoding) => encoding.kind === "decimal" && "holds exact decimals, which are read as floats of about 15 digits",
  ],
  [
    "ordered",
    "info",
    (encoding) =>
      encoding.kind === "dictionary" && encoding.isOrdered && "has an order of its own, but is sorted by its values",
  ],
  [
    "binary",
    "info",
    (encoding) =>
      encoding.kind === "text" &&
      encoding.isBinary &&
      "holds bytes, which are read as text where they are UTF-8, and otherwise as hex digits",
  ],
];

function noticeOf(id: string, level: Notice["level"], findings: Finding[]): Notice[] {
  if (findings.length === 0) return [];
  const [{ path, name, text }] = findings;
  const others = [...new Set(findings.map((finding) => finding.name))].slice(1);
  const also = others.length > 0 ? ` Likewise ${listed(others)}.` : "";
  const paths = [...new Set(findings.map((finding) => finding.path))];
  return [{ id, level, message: `${path}: column ${quoted(name)} ${text}.${also}`, paths, remedies: [] }];
}

function findInFiles(files: ArrowFile[], check: Check, isOfUsedColumns: boolean): Finding[] {
  return files.flatMap(({ path, layout, columns, truncated }) =>
    layout.fields.flatMap(({ stored }, index) => {
      const encodings = columns[index].isUsed === isOfUsedColumns ? encodingsIn(stored) : [];
      const text = encodings.map((encoding) => check(encoding, truncated.has(index))).find(Boolean);
      return text ? { path, name: columns[index].name, text } : [];
    }),
  );
}

export function arrowNotices(files: ArrowFile[], columns: ResolvedColumn<ArrowMember>[]): Notice[] {
  const widened = columns.flatMap(({ name, members }) =>
    members.flatMap(({ file, ownType, type }) => {
      const text = `is ${typeName(ownType)}, and is read as ${typeName(type)} to fit the other files`;
      return sameType(ownType, type) || ownType.kind === "Null" ? [] : { path: file.path, name, text };
    }),
  );
  return [
    ...CHECKS.flatMap(([id, level, check]) => noticeOf(id, level, findInFiles(files, check, id !== "unsupportedType"))),
    ...noticeOf("widened", "warning", widened),
  ];
}
