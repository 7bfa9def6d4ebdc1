"""Runs scripts, given as JSON on standard input, and writes the tables that each one gives."""

import faulthandler
import json
import math
import os
import sys
import warnings

import polars as pl
from as_written import run_as_written


def type_name(dtype):
    if dtype == pl.List:
        return f"List({type_name(dtype.inner)})"
    if dtype.is_integer():
        return "Int64"
    if dtype in (pl.Datetime("us"), pl.Duration("us")):
        return str(dtype.base_type())
    return str(dtype)


def cell(value, dtype):
    if isinstance(value, list):
        return [cell(item, dtype.inner) for item in value]
    if dtype == pl.Time and value is not None:
        return value / 1000
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else str(value)
    if isinstance(value, int) and abs(value) >= 2**53:
        return str(value)
    return value


def table(frame):
    plain = [column.alias("").to_physical().to_list() for column in frame.get_columns()]
    return {
        "columns": [[name, type_name(dtype)] for name, dtype in frame.schema.items()],
        "rows": [[cell(value, dtype) for value, dtype in zip(row, frame.dtypes)] for row in zip(*plain)],
    }


def outcome(job):
    printed = []
    os.chdir(job["folder"])
    # Polars can deadlock, and then no exception ends the wait.
    faulthandler.dump_traceback_later(60, exit=True)
    try:
        if job.get("isAsWritten"):
            printed = run_as_written(job["script"])
        else:
            exec(job["script"], {"print": printed.append})
        return {"tables": [table(item) for item in printed if isinstance(item, pl.DataFrame)]}
    except BaseException as error:  # A panic in Polars is not an Exception.
        return {"error": f"{type(error).__name__}: {error}".split("\n")[0][:300]}


warnings.simplefilter("ignore")
json.dump([outcome(job) for job in json.load(sys.stdin)], sys.stdout)
