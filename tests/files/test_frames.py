"""`Problem.from_table`."""

import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from dueline import InputError, Problem

from .sheets import ORDERS, assert_is_orders

COLUMNS = {heading: list(cells) for heading, *cells in zip(*ORDERS, strict=True)}
RECORDS = [dict(zip(ORDERS[0], row, strict=True)) for row in ORDERS[1:]]
FLOATS = COLUMNS | {name: np.array(COLUMNS[name], np.float32) for name in ("processing", "due")}


@pytest.mark.parametrize(
    "table",
    [
        COLUMNS,
        FLOATS,
        RECORDS,
        ORDERS,
        COLUMNS | {"processing": [Decimal(4), Decimal("2.5"), Decimal(6)]},
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS, index=[7, 3, 5]).convert_dtypes(),
        pd.DataFrame(COLUMNS).set_index("job"),
        pd.DataFrame(COLUMNS).set_index("job").rename_axis(None),
        pd.DataFrame(COLUMNS).to_records(index=False),
        pl.DataFrame(FLOATS),
    ],
)
def test_every_kind_of_table_gives_the_same_jobs(table):
    assert_is_orders(Problem.from_table(table))


def test_a_column_in_a_named_time_zone_is_read_on_every_system():
    """Berlin is an hour ahead of UTC in winter, and two in summer."""
    noons = pl.Series([datetime(2027, 3, 27, 12), datetime(2027, 3, 28, 12)])
    table = pl.DataFrame({"p (h)": [1, 1], "due": noons.dt.replace_time_zone("Europe/Berlin")})
    problem = Problem.from_table(table, start=datetime(2027, 3, 27, tzinfo=UTC))
    assert problem.due.tolist() == [11, 24 + 10]


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame])
def test_dates_durations_and_blanks_keep_their_meaning(frame):
    table = {
        "job": [1, 2],
        "duration": [timedelta(minutes=90), timedelta(days=1)],
        "due": [date(2027, 3, 12), date(2027, 3, 13)],
        "deadline": [None, datetime(2027, 3, 14, 8)],
        "after": [None, 1],
    }
    problem = Problem.from_table(frame(table), start=datetime(2027, 3, 12, 8))
    assert (problem.processing.tolist(), problem.due.tolist()) == ([1.5, 24], [16, 40])
    assert (problem.deadline.tolist(), problem.precedence.tolist()) == ([np.inf, 48], [[0, 1]])


@pytest.mark.parametrize(
    "changeovers",
    [
        {"x": {"y": 5}, "y": {"x": 7}},
        {("x", "y"): 5, ("y", "x"): 7},
        [{"from": "x", "to": "y", "time": 5}, {"from": "y", "to": "x", "time": 7}],
        pd.DataFrame([[0, 5], [7, 0]], index=["x", "y"], columns=["x", "y"]),
        pl.DataFrame({"from": ["x", "y"], "x": [0, 7], "y": [5, 0]}),
        np.array([[0, 5], [7, 0]]),
    ],
)
def test_changeovers_may_be_a_table_too(changeovers):
    problem = Problem.from_table({"p": [1, 1], "d": [1, 1], "family": ["x", "y"]}, changeovers=changeovers)
    assert problem.setup.tolist() == [[0, 5], [7, 0]]


@pytest.mark.parametrize(
    ("table", "named"),
    [
        (COLUMNS | {"processing": [1, float("nan"), 3]}, 'row 2, column "processing"'),
        (COLUMNS | {"due": [1, float("inf"), 3]}, 'row 2, column "due"'),
        (COLUMNS | {"due": [1, 2]}, '"due" has 2 values'),
        (COLUMNS | {"due": 5}, "not a list"),
        ([*RECORDS, {"job": "D"}], 'row 4, column "processing"'),
        (42, "data frame"),
        ([], "empty"),
        ("orders.csv", "dueline.read"),
    ],
)
def test_a_faulty_table_is_refused(table, named):
    with pytest.raises(InputError, match=named):
        Problem.from_table(table)


def test_a_skipped_row_is_logged(caplog):
    assert_is_orders(Problem.from_table([*RECORDS, {"job": "Total", "processing": 12.5}]))
    assert "row 4 was skipped" in caplog.text


def test_reading_a_table_imports_no_frame_library():
    code = "import sys, dueline; dueline.Problem.from_table({'p': [1], 'd': [1]}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert {"pandas", "polars", "scipy"}.isdisjoint(modules.split())
