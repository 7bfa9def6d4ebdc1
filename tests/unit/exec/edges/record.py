"""Writes real Polars' answer to each line of queries.txt into answers.jsonl. Run it after changing either input."""

import json
import math
from pathlib import Path

import polars as pl

here = Path(__file__).parent
names = {}
exec((here / "frames.py").read_text(encoding="utf-8"), names)


def cell(value):
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return str(value) if type(value) is int and abs(value) >= 2**53 else value


def column(series):
    kind = "Int64" if series.dtype.is_integer() else series.dtype.base_type().__name__
    return [series.name, kind, [cell(value) for value in series.to_physical().to_list()]]


def answer(query):
    try:
        return [column(series) for series in eval(query, names).lazy().collect()]
    except pl.exceptions.PolarsError:
        return "error"


queries = (here / "queries.txt").read_text(encoding="utf-8").splitlines()
lines = [json.dumps(answer(query), ensure_ascii=False, separators=(",", ":")) + "\n" for query in queries]
(here / "answers.jsonl").write_text("".join(lines), encoding="utf-8")
