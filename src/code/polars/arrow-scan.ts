import type { ArrowFileReading, ScanReading } from "../../formats/reading";
import type { ScanStep } from "../../plan/step";
import { sameType, typeName } from "../../table/types";
import { apply, chain, type Code, invoke, joined, list, statement } from "../python/layout";
import { isGlob } from "../vocabulary";
import { columnName, quote, typeCode } from "../write/literals";
import { forEachPath, type WrittenScan } from "../write/scan";
import { keywords } from "../write/steps";
import { READ_BYTES } from "./helpers";
import { pathsOf } from "./paths";
import type { Preamble } from "./scan";

/** Notices about values that a cast in Polars would not give as Floe does. */
const NOT_EXPORTED = ["binary", "widened"];

function configKey({ packing, isStream, columns }: ArrowFileReading): string {
  return JSON.stringify([packing === "none", isStream, columns]);
}

/** The frame of files like this one at `source`, with Floe's names and types. */
function readLike(file: ArrowFileReading, source: Code, extra: Code[], preamble: Preamble): Code {
  if (file.packing !== "none") preamble.functions.add(READ_BYTES);
  const input = file.packing === "none" ? source : invoke("read_bytes", source);
  const scan = file.isStream
    ? chain(invoke("pl.read_ipc_stream", input), ".lazy()")
    : apply("pl.scan_ipc", [input, ...extra]);
  const kept = file.columns.flatMap(({ name, ownName, ownType, type, isConverted }) => {
    if (name === null) return [];
    const links = [
      ...(isConverted || !sameType(ownType, type) ? [`.cast(${typeCode(typeName(type))})`] : []),
      ...(name === ownName ? [] : [`.alias(${quote(name)})`]),
    ];
    return { isPlain: links.length === 0, code: chain(`pl.col(${columnName(ownName)})`, ...links) };
  });
  const isAsStored = kept.length === file.columns.length && kept.every(({ isPlain }) => isPlain);
  return isAsStored
    ? scan
    : chain(
        scan,
        apply(
          ".select",
          kept.map(({ code }) => code),
        ),
      );
}

/** A scan of Arrow files, with every conversion that Floe makes spelled out. */
export function exportArrowScan(step: ScanStep, reading: ScanReading, preamble: Preamble): WrittenScan | null {
  const { mode, options } = step;
  const files = reading.files.filter((file) => file.format === "ipc");
  for (const { path } of reading.refused) preamble.warnings.push(`${path} cannot be read as Arrow, and is left out.`);
  if (files.length === 0) return null;
  const mayDiffer = reading.schema.some(({ type }) => typeName(type).includes("String"));
  for (const { id, message } of reading.notices)
    if (mayDiffer && NOT_EXPORTED.includes(id)) preamble.warnings.push(message);

  const names = files.map(({ path }) => path);
  const found = pathsOf(step, reading, files, preamble.functions);
  const noGlob = keywords({ glob: names.some(isGlob) && "False" });
  const limit = options.rowLimit === undefined ? [] : [`.head(${options.rowLimit})`];
  const alike = new Map<string, ArrowFileReading[]>();
  for (const file of files) alike.set(configKey(file), alike.get(configKey(file))?.concat(file) ?? [file]);
  const [usual, ...others] = [...alike.values()].sort((a, b) => b.length - a.length);
  const [first] = usual;

  // Polars scans many files at once only if they store the same types.
  const isUniform = others.length === 0 && !first.columns.some(({ isConverted, name }) => isConverted || name === null);
  const takesMany = isUniform && !first.isStream && first.packing === "none";
  if (mode === "oneTable" && (takesMany || files.length === 1) && options.fileColumn === undefined) {
    const { source, isLiteral } = takesMany ? found.all() : { source: quote(names[0]), isLiteral: isGlob(names[0]) };
    return { frame: chain(readLike(first, source, keywords({ glob: isLiteral && "False" }), preamble), ...limit) };
  }

  let each = readLike(first, "path", noGlob, preamble);
  if (others.length > 0) {
    const cases = others.flatMap((group) => [
      statement("if path in ", joined(list(group.map(({ path }) => quote(path))), ":"), 1),
      statement("return ", readLike(group[0], "path", noGlob, preamble), 2),
    ]);
    const name = preamble.nameFunction(step);
    preamble.functions.add([`def ${name}(path):`, ...cases, statement("return ", each, 1)].join("\n"));
    each = `${name}(path)`;
  }
  const label =
    options.fileColumn === undefined
      ? []
      : [invoke(".with_columns", `pl.lit(path).alias(${quote(options.fileColumn)})`)];
  const frame = chain(each, ...label);
  const paths = found.each();
  if (mode === "perFile") return { frame: chain(frame, ...limit), paths };
  const order =
    others.length > 0
      ? [
          apply(
            ".select",
            reading.schema.map(({ name }) => columnName(name)),
          ),
        ]
      : [];
  return { frame: chain(invoke("pl.concat", forEachPath(frame, paths), 'how="diagonal"'), ...order, ...limit) };
}
