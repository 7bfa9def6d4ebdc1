"""Runs exports, given as JSON on standard input, on DuckDB or in one Spark session, and writes each one's table."""

import glob
import json
import math
import os
import sys

import duckdb

# Spark's names, then DuckDB's.
TYPES = {
    "long": "Int64",
    "double": "Float64",
    "string": "String",
    "boolean": "Boolean",
    "date": "Date",
    "timestamp_ntz": "Datetime",
    "interval day to second": "Duration",
    "BIGINT": "Int64",
    "DOUBLE": "Float64",
    "VARCHAR": "String",
    "BOOLEAN": "Boolean",
    "DATE": "Date",
    "TIMESTAMP": "Datetime",
    "INTERVAL": "Duration",
    "TIME": "Time",
}
AS_NUMBER = {"DATE": "{} - DATE '1970-01-01'", **dict.fromkeys(["TIMESTAMP", "INTERVAL", "TIME"], "epoch_us({})")}

database = duckdb.connect(config={"threads": 2, "autoinstall_known_extensions": False})
database.execute("SET enable_progress_bar = false")


def type_name(kind):
    if isinstance(kind, dict):
        return f"List({type_name(kind['elementType'])})"
    name = str(kind)
    return f"List({type_name(name[:-2])})" if name.endswith("[]") else TYPES.get(name, name)


def as_number(value, kind):
    if kind.endswith("[]"):
        return f"list_transform({value}, lambda item: {as_number('item', kind[:-2])})"
    return AS_NUMBER.get(kind, "{}").format(value)


def cell(value):
    if isinstance(value, list):
        return [cell(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else str(value)
    if isinstance(value, int) and abs(value) >= 2**53:
        return str(value)
    return value


def table(relation, columns):
    plain = [as_number(f"#{at + 1}", str(kind)) for at, kind in enumerate(relation.types)]
    return {
        "columns": [[name, type_name(kind)] for name, kind in columns],
        "rows": [[cell(value) for value in row] for row in relation.project(", ".join(plain)).fetchall()],
    }


def read_parts(folder):
    """What a Spark job wrote, with the names and types that Spark gave it."""
    parts = sorted(glob.glob(os.path.join(folder, "part-*")))
    if parts[0].endswith(".csv"):
        relation = database.read_csv(parts, allow_quoted_nulls=False)
        return table(relation, zip(relation.columns, relation.types))
    schema = "SELECT decode(value) FROM parquet_kv_metadata(?) WHERE decode(key) LIKE '%row.metadata'"
    fields = json.loads(database.execute(schema, [parts[0]]).fetchall()[0][0])["fields"]
    return table(database.read_parquet(parts), [(field["name"], field["type"]) for field in fields])


def on_duckdb(job):
    os.chdir(job["folder"])
    relation = database.sql(job["script"])
    return table(relation, zip(relation.columns, relation.types))


def on_spark(job):
    script = {"__name__": "query"}
    exec(job["script"], script)
    inputs = [os.path.join(job["folder"], name) for name in job.get("inputs", [script["FOLDER"]])]
    sys.argv = ["query.py", *inputs, job["output"], *job.get("flags", [])]
    script["main"]()
    return read_parts(job["output"])


def outcome(run, job):
    try:
        return {"tables": [run(job)]}
    except (Exception, SystemExit) as error:
        return {"error": f"{type(error).__name__}: {error}".strip()[:400]}


def start_spark():
    from pyspark.sql import SparkSession

    builder = SparkSession.builder.master("local[2]")
    # The tables are tiny, so compiling and planning for size would only cost time.
    for name, value in {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m -Duser.timezone=Pacific/Chatham",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.adaptive.enabled": "false",
        "spark.sql.codegen.wholeStage": "false",
    }.items():
        builder.config(name, value)
    return builder.getOrCreate()


mode, jobs = sys.argv[1], json.load(sys.stdin)
spark = start_spark() if mode == "spark" else None
try:
    run = {"duckdb": on_duckdb, "spark": on_spark, "read": lambda job: read_parts(job["output"])}[mode]
    json.dump([outcome(run, job) for job in jobs], sys.stdout)
finally:
    if spark:
        spark.stop()
