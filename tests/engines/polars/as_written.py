"""Runs a query's own text. Polars leaves the order of some results open, so it is asked for the one that Floe gives."""

import ast
import datetime
import glob
from contextlib import ExitStack
from functools import partialmethod
from unittest.mock import patch

import polars as pl

NAMES = {"pl": pl, "glob": glob, **{name: getattr(datetime, name) for name in ["date", "datetime", "time", "timedelta"]}}
Frame = pl.LazyFrame
plain_join, plain_unique = Frame.join, Frame.unique


def join(frame, other, *args, how="inner", **options):
    options.setdefault("maintain_order", "right_left" if how == "right" else "left_right")
    return plain_join(frame, other, *args, how=how, **options)


def unique(frame, *args, keep="any", **options):
    return plain_unique(frame, *args, **{**options, "keep": "first" if keep == "any" else keep, "maintain_order": True})


def ranked(is_top):
    def by_sorting(frame, k, *, by, reverse=False):
        descending = [flag != is_top for flag in reverse] if isinstance(reverse, list) else reverse != is_top
        return frame.sort(by, descending=descending, nulls_last=True).head(k)

    return by_sorting


IN_ORDER = {
    **{name: partialmethod(getattr(Frame, name), maintain_order=True) for name in ["group_by", "sort", "pivot"]},
    "join": join,
    "unique": unique,
    "top_k": ranked(True),
    "bottom_k": ranked(False),
}


def run_as_written(code):
    """The frames that the last statement gives."""
    *body, last = ast.parse(code).body
    names = dict(NAMES)
    with ExitStack() as stack:
        for name, method in IN_ORDER.items():
            stack.enter_context(patch.object(Frame, name, method))
        # The optimizer drops orders that were asked for, and can hang, so the steps run as they stand.
        as_they_stand = pl.QueryOptFlags.none()
        stack.enter_context(patch.object(pl, "collect_all", list))
        exec(compile(ast.Module(body, []), "query", "exec"), names)
        result = eval(compile(ast.Expression(last.value), "query", "eval"), names)
        frames = result if isinstance(result, list) else [result]
        return [frame.lazy().collect(optimizations=as_they_stand) for frame in frames]
