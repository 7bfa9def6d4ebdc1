import { HIDDEN } from "../globs";
import { apply, list, statement } from "../python/layout";
import { escapeUnseen, quote } from "../write/literals";
import { ROWS_A_FILE } from "./scan/reader";
import { commonFolder, type Helper, type Input, type SparkReader } from "./scan/spark";
import type { WrittenQuery } from "./writer";

const HEAD = String.raw`"""A Floe query for Spark 4.

    spark-submit SCRIPT INPUT OUTPUT [--format csv] [--any-order]

INPUT is a folder that stands for FOLDER, or a path or glob that stands for the first of
INPUTS, and from which the others are then found. Or give a location for each of INPUTS.
OUTPUT is a folder that does not exist yet. Its parts are in the order of the rows.
"""

import argparse
import json
import posixpath
import re
from collections import namedtuple

from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import StringType, StructField, StructType

Input = namedtuple("Input", "folder patterns")
File = namedtuple("File", "name rank path uri")`;

const SETTINGS = String.raw`# The query means what it does in Floe only under these.
SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.caseSensitive": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.timestampType": "TIMESTAMP_LTZ",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.csv.parser.columnPruning.enabled": "false",
    "spark.sql.legacy.javaCharsets": "true",
    "spark.sql.legacy.codingErrorAction": "true",
}`;

const FINDING = String.raw`HIDDEN = r"${HIDDEN}"


def escape(path):
    return re.sub(r"[][{}*?\\]", r"\\\g<0>", path)


def match_files(system, Path, pattern):
    """Hadoop's globs have no ** for any folders."""
    head, stars, tail = re.sub(r"(?<=/)[*][*]/", "\0", pattern, count=1).partition("\0")
    if not stars:
        return [match.getPath() for match in system.globStatus(Path(pattern)) or [] if match.isFile()]
    found = match_files(system, Path, head + tail)
    for inner in system.globStatus(Path(head + "[^.]*")) or []:
        if inner.isDirectory():
            found += match_files(system, Path, escape(inner.getPath().toString()) + "/**/" + tail)
    return found


def visible_files(system, Path, pattern):
    """Leaves out what is hidden below the folders that the pattern spells out."""
    found = [path for path in match_files(system, Path, pattern) if path.getName()[0] not in "._"]
    wild = re.match(r"((?:(?:\\.|[^\\*?[{/])*/)*)(?:\\.|[^\\*?[{/])*[*?[{]", pattern)
    if not wild:
        return found
    folder = system.makeQualified(Path(re.sub(r"\\(.)", r"\1", wild[1]) or ".")).toString()
    return [path for path in found if not re.search(HIDDEN, path.toString().removeprefix(folder))]


def find_files(spark, source, location, is_for_all):
    """Lists an input's files in Floe's order. Only their names come to the driver."""
    Path = spark._jvm.org.apache.hadoop.fs.Path
    system = Path(location).getFileSystem(spark._jsc.hadoopConfiguration())
    is_folder = not re.search(r"[*?]", location) and system.isDirectory(Path(location))
    base = location if is_folder else re.sub(r"[^/]*([*?[{].*)?$", "", location, count=1)
    start = FOLDER if is_folder else INPUTS[0].folder
    way = posixpath.relpath(source.folder or ".", start or ".") if is_for_all else "."
    base = system.makeQualified(Path(Path(base or "."), way)).toString().rstrip("/") + "/"
    is_replaced = not is_folder and (source is INPUTS[0] or not is_for_all)
    paths = {}
    for pattern in [location] if is_replaced else [escape(base) + own for own in source.patterns]:
        matches = [(m.toString(), m.toUri().toString()) for m in visible_files(system, Path, pattern)]
        if not matches:
            raise SystemExit(f"No file matches {pattern}")
        paths.update(sorted(matches))
    return [
        File(source.folder + path.removeprefix(base), rank, path, uri.replace(":///", ":/", 1))
        for rank, (path, uri) in enumerate(paths.items())
    ]


def list_files(spark, files):
    rows = json.dumps([{"_file": f.name, "_rank": f.rank, "_uri": f.uri} for f in files])
    shape = "array<struct<_file: string, _rank: bigint, _uri: string>>"
    return spark.range(0, 1, 1, 1).select(F.inline(F.from_json(F.lit(rows), shape)))


def trace(spark, frame, files):
    """Adds each row's file and place. A file is read by one task, from start to end."""
    frame = frame.selectExpr("*", "_metadata.file_path AS _uri", "monotonically_increasing_id() AS _id")
    frame = frame.join(F.broadcast(list_files(spark, files)), "_uri", "left")
    rank = F.expr("coalesce(_rank, raise_error('a file was not listed: ' || _uri))")
    return frame.withColumn("_row", rank * ${ROWS_A_FILE} + F.col("_id") % 2**33)`;

const HELPERS: Partial<Record<Helper, string>> = {
  only: `def only(files, names):
    return [file for file in files if file.name in names]`,
  without: `def without(files, names):
    return [file for file in files if file.name not in names]`,
  read_csv: String.raw`def read_csv(spark, files, columns, traced, mode="FAILFAST", **options):
    """Reads every cell as text. An empty field is null, and "" is empty text."""
    schema = StructType([StructField(name, StringType()) for name in columns])
    reader = spark.read.schema(schema).options(multiLine=True, nullValue="\0", mode=mode, **options)
    frame = reader.csv([escape(file.path) for file in files])
    frame = trace(spark, frame, files) if traced else frame
    # Among lines that end in LF, one that ends in CRLF leaves its CR in the last cell.
    last = F.col("${"`"}" + columns[-1].replace("${"`"}", "${"``"}") + "${"`"}")
    mended = F.when(last.endswith("\r"), F.nullif(F.regexp_replace(last, r"\r\z", ""), F.lit("")))
    return frame.withColumn(columns[-1], mended.otherwise(last))`,
  read_whole: String.raw`def read_whole(spark, files):
    """One row a file, for layouts that Spark's CSV reader would split otherwise than Floe."""
    return trace(spark, spark.read.text([escape(file.path) for file in files], wholetext=True), files)`,
};

const MAIN_START = String.raw`def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("input", nargs="+" if INPUTS else "*")
    parser.add_argument("output")
    parser.add_argument("--format", choices=["parquet", "csv"], default="parquet")
    parser.add_argument("--any-order", action="store_true", help="spare the sort into Floe's order")
    args = parser.parse_args()
    if len(args.input) not in (1, len(INPUTS)):
        parser.error(f"give one input location, or one for each of the {len(INPUTS)} inputs")

    spark = SparkSession.builder.appName("Floe query").getOrCreate()
    for name, value in SETTINGS.items():
        spark.conf.set(name, value)
    is_for_all = len(args.input) == 1
    found = [
        find_files(spark, source, args.input[0 if is_for_all else index], is_for_all)
        for index, source in enumerate(INPUTS)
    ]`;

const MAIN_END = String.raw`    if args.format == "parquet":
        result.write.parquet(args.output)
    else:
        result.write.options(
            header=True,
            escape='"',
            ignoreLeadingWhiteSpace=False,
            ignoreTrailingWhiteSpace=False,
            timestampNTZFormat="yyyy-MM-dd'T'HH:mm:ss.SSSSSS",
        ).csv(args.output)


if __name__ == "__main__":
    main()
`;

function inputList(inputs: Input[]): string {
  const entries = inputs.map(({ folder, patterns }) => apply("Input", [quote(folder), list(patterns.map(quote))]));
  return `FOLDER = ${quote(commonFolder(inputs.map(({ folder }) => folder)))}\n${statement("INPUTS = ", list(entries))}`;
}

/** A Python string over several lines, raw if it can be. */
function longText(text: string): string {
  const lines = text.split("\n");
  if (!text.includes('"""') && lines.every((line) => escapeUnseen(line) === line)) return `r"""\n${text}\n"""`;
  return `"""\n${lines.map((line) => escapeUnseen(line.replace(/[\\"]/g, "\\$&"))).join("\n")}\n"""`;
}

export function sparkScript(
  { statement: query, order, realNames }: WrittenQuery,
  reader: SparkReader,
  notes: string[],
): string {
  // Python reads an encoding from a comment on the first two lines, so no file's name may stand there.
  const comments = notes.map((note) => `# ${escapeUnseen(note)}`).join("\n");
  const constants = [
    comments,
    inputList(reader.inputs),
    `# It reads the views that main() makes. Its _row columns keep Floe's order of rows.\nQUERY = ${longText(query)}\nORDER = ${quote(order)}`,
    SETTINGS,
  ];
  const functions = [FINDING, ...[...reader.helpers].flatMap((name) => HELPERS[name] ?? [])];
  const running = [
    "    result = spark.sql(QUERY if args.any_order else QUERY + ORDER)",
    ...(realNames ? [statement("result = ", apply("result.toDF", realNames.map(quote)), 1)] : []),
  ];
  const main = [MAIN_START, ...reader.views, ...running, MAIN_END].join("\n");
  return [[HEAD, ...constants.filter(Boolean)].join("\n\n"), ...functions, main].join("\n\n\n");
}
