"""Writes real Polars' answer to each query. Run it after changing the queries or the frames.

Polars 1 answers queries.txt, and Polars 2 answers queries-polars-2.txt.
"""

import json
import math
from pathlib import Path

import polars as pl

here = Path(__file__).parent
names = {}
exec((here / "frames.py").read_text(encoding="utf-8"), names)


def cell(value, dtype):
    if isinstance(value, list):
        return [cell(item, dtype.inner) for item in value]
    if value is not None and dtype in (pl.Time, pl.Duration("ns")):
        return value // 1000
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return str(value) if type(value) is int and abs(value) >= 2**53 else value


def type_name(dtype):
    if dtype == pl.List:
        return f"List({type_name(dtype.inner)})"
    return "Int64" if dtype.is_integer() else dtype.base_type().__name__


def column(series):
    return [series.name, type_name(series.dtype), [cell(value, series.dtype) for value in series.to_physical().to_list()]]


def answer(query):
    try:
        return [column(series) for series in eval(query, names).lazy().collect()]
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
        return "error"


suffix = "" if pl.__version__.startswith("1.") else "-polars-2"
queries = (here / f"queries{suffix}.txt").read_text(encoding="utf-8").splitlines()
lines = [json.dumps(answer(query), ensure_ascii=False, separators=(",", ":")) + "\n" for query in queries]
(here / f"answers{suffix}.jsonl").write_text("".join(lines), encoding="utf-8")
