import polars as pl
from datetime import date, datetime, time, timedelta

c = pl.col
nan = float("nan")
inf = float("inf")
N = pl.LazyFrame({
    "k": ["a", "b", None, "a", "b", "a", None, "c"],
    "i": [7, -7, 0, None, 3, 7, -1, None],
    "j": [2, 2, 0, 5, -2, None, 3, 0],
    "f": [2.5, -0.5, nan, None, inf, 0.125, -3.75, None],
    "g": [1.5, 0.0, -2.0, 3.25, None, 1.5, 1e10, 0.1],
    "b": [True, False, None, True, None, False, True, None],
    "w": [9007199254740993, -9007199254740993, 4611686018427387904, None, 9007199254740992, 1, -4611686018427387904, 9007199254740993],
})
T = pl.LazyFrame({
    "s": ["Köln", "", None, " é 12\u00a0", "ΣΑΣ ß", "😀a😀", "-5", "a long text, with ٣ digits", "a long text, with more", "x_y.z"],
    "p": ["K", "", "a", None, "ß", "😀", "5", "a l", "more", "."],
    "n": [1, 0, 2, None, -1, 2, 5, -30, 3, 40],
})
D = pl.LazyFrame({
    "d": [date(2024, 2, 29), date(1969, 12, 31), None, date(2021, 1, 3), date(1600, 3, 1), date(2024, 12, 30), date(9999, 12, 1)],
    "t": [datetime(2024, 2, 29, 23, 59, 59, 999999), datetime(1969, 12, 31, 12, 0, 0, 5000), datetime(2000, 1, 1), None, datetime(1600, 3, 1, 1, 2, 3, 1), datetime(2024, 12, 30, 0, 30), datetime(2999, 1, 1, 13, 0, 0, 7)],
    "u": [timedelta(hours=30), timedelta(hours=-30), timedelta(0), timedelta(microseconds=-5), None, timedelta(days=2), timedelta(seconds=90)],
})
R = pl.LazyFrame({"k": ["b", "a", None, "b", "z"], "i": [3, 7, -1, 4, 5], "r": [1.0, 2.0, 3.0, 4.0, 5.0]})
E = N.filter(c("j") > 99)
C = pl.LazyFrame({
    "t": [time(9, 30), time(23, 59, 59, 999999), None, time(0, 0), time(12, 0, 0, 5000), time(9, 30)],
    "s": ["09:30:00", "9:05:07.25", None, "23:59:60", "09:30", "24:00:00"],
    "n": [9, 0, 23, None, 1, 9],
})
L = pl.LazyFrame({
    "k": [1, 2, 3, 4, 5, 6, 7, 8, 9],
    "i": [[2], [1, None], [1], None, [], [None], [-1, 9007199254740993], [1], [None, 1]],
    "s": [["b"], ["a", ""], ["a"], None, [], [None], ["", "a"], ["a\0"], ["é", "z"]],
    "f": [[0.0], [-0.0], [nan], [nan], [-inf, 1.5], [-2.5], None, [], [inf]],
    "n": [[[1], []], [[1]], [[], [1]], [None], [[None]], [], None, [[1], []], [[1, 2], [3]]],
    "t": [[time(9, 30)], [], None, [None, time(0, 0, 1)], [], [], [], [], [time(9, 30)]],
})
