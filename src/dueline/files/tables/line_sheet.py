"""The list of a shop's lines: their names, speeds, states and hours."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import zip_longest

from dueline.base.errors import InputError
from dueline.base.limits import MAX_LINES
from dueline.files.account import Account, listing, quoted
from dueline.files.sheets.sheet import Cell, Row, Sheet, label
from dueline.files.tables import phrases
from dueline.files.tables.dates import fitting_orders, read_written, settle, time_of_day
from dueline.files.tables.headings import SURE, Heading, read_heading
from dueline.files.tables.layout import listed_columns
from dueline.files.tables.line_columns import for_line
from dueline.files.tables.names import Index
from dueline.files.tables.numerals import Numerals
from dueline.files.tables.selection import Only, selected
from dueline.files.tables.strays import is_total
from dueline.files.tables.table import NOTHING, BadCell, Column, with_rows
from dueline.files.tables.timescale import Timescale
from dueline.files.tables.words import humps_apart, key, lookup, words

_HEADINGS = lookup(phrases.LINE_HEADINGS)
_NAMES = ("name", "id", "code", "nom", "nombre", "bezeichnung")
_KEYS = ("product", "item", "sku", "article", "part", "material")  # a list of rates by product has one
_FASTEST = 20  # a speed of this or more on every line is no factor


@dataclass(frozen=True)
class LineList:
    """`columns` are by meaning: "speed", "current", "free_from", "shifts" and "changeovers"."""

    names: list[str] = field(default_factory=list)
    columns: dict[str, list[Column]] = field(default_factory=dict)
    numerals: Numerals | None = None

    def column(self, meaning: str) -> Column | None:
        found = self.columns.get(meaning, [])
        if found[1:]:
            raise InputError(
                f"{found[0].place} and {quoted(found[1].heading.text)} could both give each line's "
                f"{meaning.replace('_', ' ')}. Keep one."
            )
        return found[0] if found else None

    def sheets_named(self, kind: str, sheets: Sequence[Sheet], *, required: bool = False) -> dict[int, Sheet]:
        """Return the sheet that each line's cell names, where it names one."""
        found, index = {}, Index(sheet.name for sheet in sheets)
        for column in self.columns.get(kind, ())[:1]:
            for line, name in enumerate(column.labels):
                if name not in NOTHING and (at := index.find(name)) is not None:
                    found[line] = sheets[at]
                elif required and name not in NOTHING:
                    raise column.fault(line, f"is no sheet of {kind}. {index.hint(name)}")
        return found

    def as_rates(self, jobs: int) -> list[Column]:
        """Return the speeds as columns of rates, for orders that have only a quantity."""
        speed = self.column("speed")
        if speed is None or not self._is_rate(speed):
            return []
        heading = replace(speed.heading, meaning="rate", certainty=SURE)
        return [
            for_line(replace(speed, cells=[cell] * jobs, positions=[position] * jobs), name, heading)
            for name, cell, position in zip(self.names, speed.cells, speed.positions, strict=True)
        ]

    def speeds(self, saved: bool) -> list[float]:
        """Return each line's speed as a factor. Those of a `saved` plan are trusted."""
        speed = self.column("speed")
        if speed is None:
            return [1] * len(self.names)
        if not saved and self._is_rate(speed):
            raise speed.fault(
                0,
                "looks like a rate, and the orders have times or rates of their own. Give a factor, such as "
                "1 for the usual speed and 0.8 or 80% for a slower line.",
            )
        whole = 100 if _in_percent(speed) and self._are_large(speed) else 1
        return speed.read(lambda cell: 1 if cell in NOTHING else self._speed(cell, whole))

    def free_from(self, scale: Timescale, start: datetime, orders: list[str]) -> list[float | datetime]:
        """Return when each line is free, as a time from `start` or a moment. Dates are in the `orders`."""
        column, today = self.column("free_from"), start.date()
        if column is None or self.numerals is None:
            return [0] * len(self.names)
        amount = scale.reader(column.heading, column.place, self.numerals, signed=True)
        fitting = fitting_orders(filter(None, (read_written(cell, today) for cell in column.sample)), today)
        fitting = [order for order in fitting if order in orders] or fitting

        def parse(cell: Cell) -> float | datetime:
            if cell in NOTHING or key(label(cell)) in ("now", "start"):
                return 0
            if not column.heading.unit and (clock := time_of_day(cell)):
                return datetime.combine(today, time()) + timedelta(seconds=clock.seconds)
            if written := read_written(cell, today):
                day = min(settle(written, fitting), date.max - timedelta(days=1))
                from dueline.files.tables.periods import seconds_of

                return datetime.combine(day, time()) + timedelta(seconds=seconds_of(written, 0))
            return amount(cell)

        return column.read(parse)

    def _speed(self, cell: Cell, whole: int = 1) -> float:
        assert self.numerals is not None
        if isinstance(cell, str):
            cell, whole = cell.strip("%x× ") or cell, 100 if cell.endswith("%") else whole
        if (speed := self.numerals.number(cell) / whole) <= 0:
            raise BadCell("is no speed at which a job gets done. Give one above 0, or delete the line.")
        return speed

    def _is_rate(self, speed: Column) -> bool:
        return bool(speed.heading.period or self._are_large(speed)) and not _in_percent(speed)

    def _are_large(self, speed: Column) -> bool:
        values = speed.values(lambda cell: None if cell in NOTHING else self._speed(cell)).values()
        return min((value for value in values if value), default=0) >= _FASTEST


def line_sense(cells: Sequence[Cell]) -> int:
    """Count the known headings of a row, for `delimited_sheet`."""
    return len({_meaning(label(cell)) for cell in cells[:50]} - {None})


def read_line_list(sheet: Sheet, only: Only, decimal: str | None, saved: bool, account: Account) -> LineList:
    """In a `saved` plan's list every row is a line, whatever its name."""

    def is_header(row: Row) -> bool:
        worded = all(isinstance(cell, str) and not cell[:1].isdigit() for cell in row.cells)
        return worded and line_sense(row.cells) > 0 and (len(row.filled()) > 1 or widest == 1)

    sheet = sheet if saved else _lines_down(sheet)
    widest = max((len(row.filled()) for row in sheet.head), default=0)
    columns = listed_columns(sheet, is_header)
    if columns is None and widest == 1:
        rows = list(sheet.rows())
        columns = [
            Column(sheet, Heading("Line"), [row.filled()[0] for row in rows], [row.number for row in rows])
        ]
    if not columns or not columns[0].cells:
        raise InputError(
            f'{sheet.place} lists no line. Give a row for each, under headings such as "Line" and "Speed".'
        )
    columns = selected(columns, only, None)
    meanings = [_meaning(column.heading.text) for column in columns]
    at = next((meanings.index(each) for each in ("line", "name", None) if each in meanings), None)
    if at is None:
        raise InputError(f'{sheet.place}: no column names the lines. Head that column "Line".')
    columns = with_rows(columns, [saved or not is_total(cell) for cell in columns[at].cells])
    found: dict[str, list[Column]] = {}
    unused = []
    for column, meaning in zip(columns, meanings, strict=True):
        if meaning not in (None, "line", "name") and column.sample:
            found.setdefault(str(meaning), []).append(column)
        elif column is not columns[at] and column.sample:
            unused.append(column.heading.text)
    if unused:
        account.note(f"{sheet.place}: these columns were not used: {listing(unused)}.")
    return LineList(
        _names(columns[at]), found, Numerals(sheet, [each.cells for each in columns], decimal, account)
    )


def lists_lines(sheet: Sheet) -> bool:
    """Whether a sheet's headings are those of a list of lines, whatever its name."""
    for row in sheet.head[:3]:
        meanings = {_meaning(label(cell)) for cell in row.cells[:50]}
        others = {
            read_heading(label(cell)).meaning for cell in row.cells[:50] if _meaning(label(cell)) is None
        }
        keyed = any(key(label(cell)) in _KEYS for cell in row.cells[:50])
        if (
            _meaning(label(row.at(0))) == "line"
            and meanings & {"speed", "current"}
            and others <= {None}
            and not keyed
        ):
            return True
    return False


def _lines_down(sheet: Sheet) -> Sheet:
    """Turn a list whose lines run across. An error then counts its columns as rows."""
    rows = [row.cells for row in sheet.head if row.filled()[1:]]
    down = [cells[0] or "Line" for cells in rows]
    if len(rows) < 2 or line_sense(down) <= max(map(line_sense, rows)):
        return sheet
    turned = [down, *map(list, zip_longest(*(cells[1:] for cells in rows), fillvalue=""))]
    return replace(sheet, read=partial(iter, turned))


def _names(column: Column) -> list[str]:
    names = column.labels
    if not 0 < len(names) <= MAX_LINES:
        raise InputError(f"{column.place} has {len(names):,} lines. Give from 1 to {MAX_LINES:,}.")
    first: dict[str, int] = {}
    for at, name in enumerate(names):
        if not name or first.setdefault(name, at) != at:
            raise column.fault(at, f"is {'a duplicate' if name else 'empty'}. Give each line its own name.")
    return names


def _in_percent(speed: Column) -> bool:
    return re.search(r"(?i)%|percent|efficiency|grad\b", speed.heading.text) is not None


def _meaning(text: str) -> str | None:
    heading = read_heading(text)
    said = words(humps_apart(re.sub(r"[(\[].*", "", text[:80])))
    if heading.meaning in ("line", "allowed_lines") and "".join(said) not in _HEADINGS:
        return "line"
    if key(text) == "changeovers":
        return "changeovers"
    if key(text) in _NAMES:
        return "name"
    found = (_HEADINGS.get("".join(said[at : at + size])) for size in (3, 2, 1) for at in range(len(said)))
    meaning = next(filter(None, found), None)
    if heading.meaning == "family" or (
        meaning == "free_from" and any(read_heading(word).meaning == "family" for word in said)
    ):
        return "current"
    if meaning in ("free_from", None) and "shift" in said:
        return "shifts"
    if meaning == "shifts" and (heading.period or "per" in said):  # "Hours per day" does not say which
        return None
    other = {"cost", "price", "service", "maintenance", "scrap", "operator"}.intersection(said) or re.search(
        "[$€£]", text
    )
    return None if other else "speed" if heading.meaning == "rate" else meaning
