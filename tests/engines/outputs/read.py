"""Reads each file named on the command line with Polars, and prints its types and values as JSON."""

import json
import struct
import sys

import polars as pl


def exact(value):
    if isinstance(value, list):
        return [exact(item) for item in value]
    if isinstance(value, float):
        return "NaN" if value != value else struct.pack(">d", value).hex()
    return str(value) if type(value) is int else value


def describe(path):
    scan = pl.scan_parquet if path.endswith(".parquet") else pl.scan_ipc
    frame = scan(path).collect()
    columns = [
        {"name": column.name, "type": str(column.dtype), "values": [exact(value) for value in column.to_physical().to_list()]}
        for column in frame.get_columns()
    ]
    # A filter on the scan trusts the file's statistics, and so finds fewer rows if they are wrong.
    for column in frame.get_columns():
        if column.dtype in (pl.Null, pl.List) or column.null_count() == len(column):
            continue
        ordered = column.drop_nulls().sort()
        named = pl.col(column.name)
        low, high = (pl.lit(end, dtype=ordered.to_physical().dtype).cast(column.dtype) for end in ordered.to_physical()[[0, -1]])
        for test in (named <= low, named >= high):
            assert scan(path).filter(test).collect().height == frame.filter(test).height, f"{path}: {test}"
    return columns


json.dump([describe(path) for path in sys.argv[1:]], sys.stdout)
