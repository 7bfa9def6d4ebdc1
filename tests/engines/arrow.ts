import { readFileSync } from "node:fs";
import { gzipSync, zipSync } from "fflate";
import type { Case } from "./cases";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/arrow/${name}`, import.meta.url));

const SETS: Record<string, Case["files"]> = {
  alike: { "a.arrow": fixture("polars.arrow"), "b.arrow": fixture("polars-lz4.arrow") },
  converted: { "a.arrow": fixture("converted.arrow") },
  mixed: {
    "a.arrows": fixture("polars-stream.arrows"),
    "b.arrow.gz": gzipSync(fixture("polars-zstd.arrow")),
    "c.zip": zipSync({ "c.arrow": fixture("converted.arrow") }),
  },
};

/** Bytes that are not UTF-8 have no cast in Polars, and its export says so. */
const LEFT_OUT = '.drop("bytes", strict=False)';

/** Scans of Arrow files, whose export must spell out every conversion. */
export function arrowCases(): Case[] {
  return Object.entries(SETS).flatMap(([name, files]) => [
    { name: `arrow ${name}`, files, code: `pl.scan_ipc("*")${LEFT_OUT}` },
    { name: `arrow ${name}, with paths`, files, code: `pl.scan_ipc("*", include_file_paths="f", n_rows=9)${LEFT_OUT}` },
    {
      name: `arrow ${name}, per file`,
      files,
      code: `pl.collect_all([pl.scan_ipc(f)${LEFT_OUT} for f in glob.glob("*")])`,
    },
  ]);
}
