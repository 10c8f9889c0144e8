"""Small tables and labelled lists in plain text, for the answers about a plan."""

from __future__ import annotations

import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from dueline.base.wording import number
from dueline.model.problem import Problem
from dueline.report.screen import cell_len
from dueline.report.text import moment, printable

_GAP = "  "
_WIDEST = 120


def grid(rows: Sequence[Sequence[str]], numeric: Collection[int] = ()) -> list[str]:
    """Return a line for each row. Nothing is cut short, and the `numeric` columns stand to the right."""
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def padded(at: int, text: str) -> str:
        pad = " " * (widths[at] - cell_len(text))
        return pad + text if at in numeric else text + pad

    return [_GAP.join(padded(*cell) for cell in enumerate(row)).rstrip() for row in cells]


def labelled(entries: Iterable[tuple[str, str]], indent: int = 0) -> list[str]:
    """Return each text that is not empty beside its label, wrapped to the terminal."""
    filled = [(printable(label), text) for label, text in entries if text]
    room = max((len(label) for label, _ in filled), default=0) + len(_GAP)
    return [line for label, text in filled for line in wrapped(text, " " * indent + label.ljust(room))]


def wrapped(text: str, lead: str = "") -> list[str]:
    width = min(shutil.get_terminal_size().columns, _WIDEST) if sys.stdout.isatty() else _WIDEST
    return textwrap.wrap(
        printable(text),
        max(width, len(lead) + 20),
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def span(time: float, unit: str | None) -> str:
    """Return a duration with its unit, to two decimals unless it would then look like 0."""
    return f"{number(round(time, 2) or time)} {unit or ''}".rstrip()


def when(problem: Problem, time: float, date: datetime | None, *, ending: bool = True) -> str:
    if isinstance(date, datetime) and problem.calendar:
        return moment(date, problem.calendar.start, ending=ending)
    return span(time, problem.unit)
