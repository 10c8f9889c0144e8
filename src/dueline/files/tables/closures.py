"""The exceptions to the weekly shifts: closed dates, downtime and overtime."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta
from itertools import islice
from typing import Any, NamedTuple

from dueline.base.errors import InputError
from dueline.base.units import SECONDS
from dueline.files.account import quoted
from dueline.files.sheets.sheet import Cell, Row, Sheet, label
from dueline.files.tables import periods
from dueline.files.tables.dates import fitting_orders, not_a_date, read_written, settle, time_of_day
from dueline.files.tables.line_names import LineNames
from dueline.files.tables.periods import Stretch
from dueline.files.tables.table import BadCell, Placed
from dueline.files.tables.week import Span

_HOUR_RANGE = re.compile(
    r"(?i)[0-9]{1,2}([:.h][0-9]{2})? ?([ap]m)? ?(-|–|to|bis) ?[0-9]{1,2}([:.h][0-9]{2}| ?[ap]m)"
)
_LINE_FIRST = re.compile(
    r"(?P<line>[^=]+?)(?: *= *|: +|(?<=[^\W\d]): *|:(?=[0-9]{4})| +(?=[0-9]{1,4}[-./]))(?P<time>.+)"
)
_LINE_LAST = re.compile(r"(?P<time>.+?)(?: on | *@ *|,? +(?=[^\W\d][^:]*$))(?P<line>.+)")
_DAY = SECONDS["d"]
_WHOLE_DAY = (0, 86_340, 86_399, 86_400)  # the seconds at which one is written to begin or end
_MOST_DAYS = 400  # in one range
_MOST_ROWS = 5_000


class _Entry(NamedTuple):
    kind: str  # a field of `Calendar`: "closed", "downtime" or "overtime"
    line: int | None
    source: Placed
    stretch: Stretch
    daily: bool  # its hours hold on each of its days


def calendar_rows(sheet: Sheet) -> list[Row]:
    """Return the rows of a sheet of shifts or of closed dates."""
    rows = list(islice(sheet.rows(), _MOST_ROWS + 1))
    if len(rows) > _MOST_ROWS:
        raise InputError(f"{sheet.place} is past the limit of {_MOST_ROWS:,} rows. Give one week's pattern.")
    return rows


@contextmanager
def blaming(place: str, cell: object) -> Iterator[None]:
    """Turn a `BadCell` into an error that names the cell."""
    try:
        yield
    except BadCell as error:
        raise InputError(f"{place}: {quoted(cell)} {error}") from None


@dataclass(frozen=True)
class Closures:
    """Gathers them for a `line` or for all, so that all their dates can settle the order of day and month."""

    date_order: str | None
    today: date
    line: int | None = None
    _entries: list[_Entry] = field(default_factory=list)

    def on(self, line: int | None) -> Closures:
        """Return what gathers into the same list, for another line."""
        return replace(self, line=line)

    def has(self, kind: str) -> bool:
        return any(entry.kind == kind for entry in self._entries)

    def take(self, kind: str, place: str, cell: Cell, stretch: Stretch, *, daily: bool = False) -> None:
        self._entries.append(_Entry(kind, self.line, Placed(place, cell), stretch, daily))

    def add(self, place: str, cell: Cell) -> bool:
        """Take a date, a range of dates or a part of a day as closed, and return whether `cell` is one."""
        with blaming(place, cell):
            stretch = self._stretch(cell)
        if stretch:
            self._close(place, cell, stretch)
        return stretch is not None

    def add_hours(self, kind: str, place: str, cell: Cell, hours: list[Span]) -> bool:
        """Take `hours` on a date or on each of a range of dates, and return whether `cell` is one."""
        with blaming(place, cell):
            days = self._stretch(cell)
        for begin, end in hours if days else ():
            assert days is not None
            self.take(kind, place, cell, days._replace(begin=begin, end=end), daily=True)
        return days is not None

    def add_row(self, place: str, row: Row) -> bool:
        """Take the date in a row, and return whether it has one. Two are a range."""
        cells = row.filled()[:50]
        dates = [cell for cell in cells if read_written(cell, self.today)]
        hours = [cell for cell in cells if time_of_day(cell) or _HOUR_RANGE.fullmatch(label(cell)[:40])]
        if not (dates and (dates[1:] or hours)):
            return any(self.add(place, cell) for cell in cells)
        with blaming(place, dates[0]):
            stretch = periods.in_cells([*dates, *hours], self.today)
        assert stretch is not None
        self._close(place, dates[0], stretch)
        return True

    def add_sheet(self, sheet: Sheet) -> None:
        """Take every date in a sheet of holidays."""
        for row in calendar_rows(sheet):
            if not self.add_row(f"{sheet.place}, row {row.number}", row):
                datelike = [cell for cell in row.cells if re.search(r"\d[-./ ]\d|^\d{5}", label(cell))]
                if datelike:
                    raise sheet.cell_fault(row, row.cells.index(datelike[0]), "", not_a_date(datelike[0]))

    def add_given(self, option: str, values: Iterable[Any], lines: LineNames) -> None:
        """Take the values of the `option` "closed" or "overtime". Each may name its lines, as L2=DATE."""
        for value in values:
            place, cell = value if isinstance(value, Placed) else (f"--{option}", value)
            with blaming(place, cell):
                named, stretch = self._given(cell, lines)
                if (
                    option == "overtime"
                    and (stretch.begin, stretch.end) == (0, _DAY)
                    and ":" not in str(cell)
                ):
                    raise BadCell('has no hours. Write it as "2027-03-13 06:00-12:00".')
            for closures in map(self.on, named) if named else [self]:
                if option == "overtime":
                    closures.take(option, place, cell, stretch)
                elif isinstance(cell, tuple | list):
                    closures.take("downtime", place, cell, stretch)  # type: ignore[arg-type]
                else:
                    closures._close(place, cell, stretch)

    def settled(self, orders: list[str]) -> dict[int | None, dict[str, list[Any]]]:
        """Return the arguments of `Calendar`, by line. `orders` are those that the due dates leave open."""
        ends = [end for entry in self._entries for end in entry.stretch[:2]]
        fitting = [self.date_order] if self.date_order else fitting_orders(ends, self.today)
        fitting = [order for order in fitting if order in orders] or fitting
        found: dict[int | None, dict[str, list[Any]]] = {}
        for kind, line, source, stretch, daily in self._entries:
            with blaming(*source):
                values = _values(kind, stretch, daily, fitting)
            found.setdefault(line, {}).setdefault(kind, []).extend(values)
        return found

    def _close(self, place: str, cell: Cell, stretch: Stretch) -> None:
        whole = stretch.begin in _WHOLE_DAY and stretch.end in _WHOLE_DAY
        self.take("closed" if whole else "downtime", place, cell, stretch)

    def _stretch(self, cell: Cell) -> Stretch | None:
        if isinstance(cell, str) and (timed := periods.in_text(cell, self.today)):
            return timed
        whole = read_written(cell, self.today)
        ends = periods.RANGE.split(cell[:200], maxsplit=1) if isinstance(cell, str) and not whole else [cell]
        first, last = read_written(ends[0], self.today), read_written(ends[-1], self.today)
        if whole and whole.clock and whole.clock.seconds not in _WHOLE_DAY:
            raise BadCell('has a time of day, and no end. Give the date alone, or "2027-03-10 10:00-14:00".')
        return Stretch(first, last, 0, _DAY) if first and last else None

    def _given(self, cell: Any, lines: LineNames) -> tuple[list[int] | None, Stretch]:
        if isinstance(cell, tuple | list):
            if (
                len(cell) == 2
                and all(isinstance(end, datetime) for end in cell)
                and (stretch := periods.in_cells(cell, self.today))
            ):
                return None, stretch
            raise BadCell("is no period. Give two datetimes.")
        if stretch := self._stretch(cell):
            return None, stretch
        for form in (_LINE_FIRST, _LINE_LAST):
            if (found := form.fullmatch(str(cell)[:200])) and (stretch := self._stretch(found["time"])):
                for name in lines.listed(found["line"]):
                    lines.required(name)  # so that the error tells the name from the date
                return lines.in_cell(found["line"]), stretch
        raise BadCell('is not a date. Write it as 2027-03-12, or with hours as "2027-03-12 10:00-14:00".')


def _values(kind: str, stretch: Stretch, daily: bool, orders: list[str]) -> list[Any]:
    if kind != "closed" and not daily:
        return [stretch.settled(orders)]
    first, last = settle(stretch.first, orders), settle(stretch.last, orders)
    if not 0 <= (last - first).days < _MOST_DAYS:
        raise BadCell("starts no range of up to a year. Give the earlier date first.")
    steps = [timedelta(days=step) for step in range((last - first).days + 1)]
    if kind == "closed":
        return [first + step for step in steps]
    stretch._replace(first=stretch.last).settled(orders)  # which refuses the last day of all
    begin, end = stretch._replace(last=stretch.first).settled(orders)
    return [(begin + step, end + step) for step in steps]
