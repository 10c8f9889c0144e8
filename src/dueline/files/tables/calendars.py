"""Put the shifts, closed dates, downtime and overtime together, for the shop and for each line."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from datetime import datetime, time
from functools import partial
from typing import Any

from dueline.base.errors import InputError
from dueline.files.account import Account, listing, quoted
from dueline.files.options import Options
from dueline.files.sheets.sheet import Cell, Sheet, label
from dueline.files.tables import week
from dueline.files.tables.book import Book, only_sheet
from dueline.files.tables.closures import Closures
from dueline.files.tables.line_names import LineNames
from dueline.files.tables.line_sheet import LineList
from dueline.files.tables.maintenance import read_periods
from dueline.files.tables.sheet_parts import by_line
from dueline.files.tables.shifts import as_shift, read_shifts
from dueline.files.tables.table import NOTHING, BadCell
from dueline.files.tables.words import key
from dueline.model.calendar import Calendar, Shift

_ALWAYS = [Shift(day, time(), time()) for day in range(7)]
_TIME = r"[0-9]{1,2}(?:[:.h]?[0-9]{2})? ?(?:[ap]m)?"
_DAYS_AND_HOURS = re.compile(
    rf"(?i)([^0-9]*)((?:{_TIME} ?(?:[-–—]|to|bis) ?{_TIME}(?:(?:[,;+&/ ]|and)*(?=[0-9]))?)+)[,;\s]*"
)


@dataclass
class Calendars:
    """Reads the hours of a book. In a `saved` plan, a line's own sheet holds all its dates."""

    book: Book
    options: Options
    listed: LineList
    lines: LineNames
    saved: bool
    account: Account

    def read(self, start: datetime, unit: str, orders: list[str]) -> tuple[Calendar, list[Calendar | None]]:
        """Return the shop's calendar, and each line's where it differs. `orders` are as in `Closures`."""
        book, options = self.book, self.options
        closures, given = (
            Closures(options.date_order, start.date()),
            Closures(options.date_order, start.date()),
        )
        patterns = self._patterns(closures)
        given = given if self.saved else closures
        for kind, sheets in (
            ("closed", book.closed),
            ("downtime", book.maintenance),
            ("overtime", book.overtime),
        ):
            for line, part in (
                each for sheet in sheets for each in by_line(sheet, self.lines, any_heading=True).items()
            ):
                if kind == "closed":
                    given.on(line).add_sheet(part)
                else:
                    read_periods(part, kind, given.on(line), self.account)
        for option in ("closed", "overtime"):
            given.add_given(option, getattr(options, option) or (), self.lines)
        dated, added = closures.settled(orders), given.settled(orders) if self.saved else {}

        def calendar(line: int | None) -> Calendar:
            shared = {} if self.saved and line in patterns else dated.get(None, {})
            parts = shared, dated.get(line, {}), added.get(None, {}), added.get(line, {})
            fields: dict[str, Any] = {
                kind: [each for part in parts for each in part.get(kind, ())]
                for kind in ("closed", "downtime", "overtime")
            }
            return Calendar(start, unit, patterns.get(line, patterns.get(None, ())), **fields)

        common = calendar(None)
        own = [
            calendar(line) if any(line in each for each in (patterns, dated, added)) else common
            for line in range(len(self.lines.names))
        ]
        if any(each.overtime and not (each.shifts or each.closed) for each in own):
            self.account.note(
                "Overtime adds nothing to a line that has no shifts, since it works round the clock."
            )
        if len(own) == 1 and not self.saved:
            return own[0], [None]
        return common, [None if each == common else each for each in own]

    def _patterns(self, closures: Closures) -> dict[int | None, list[Shift]]:
        """Return the weekly shifts of the shop, under None, and of each line that has its own."""
        trusted = self.saved and self.options.shifts is None
        named = self.listed.sheets_named("shifts", self.book.shifts)
        patterns: dict[int | None, list[Shift]] = {}
        parts: dict[int | None, list[tuple[Sheet, bool]]] = {
            line: [(sheet, False)] for line, sheet in named.items()
        }
        for sheet in self.book.shifts:
            split = {} if sheet in named.values() else by_line(sheet, self.lines, any_heading=not self.saved)
            for line, part in split.items():
                parts.setdefault(line, []).append((part, part is not sheet))
        for line in sorted(parts, key=lambda line: line is not None):
            sheets = [sheet for sheet, _ in parts[line]]
            sheet = only_sheet(sheets[0].place.partition(", sheet")[0], sheets, "shifts")
            if unread := [other.name for other in sheets if other is not sheet]:
                self.account.note(f"The shifts are from {sheet.place}. Not read: {listing(unread)}.")
            own, common = read_shifts(sheet, closures.on(line), self.account, trusted), patterns.get(None, [])
            if own and common and (sheet, True) in parts[line]:
                adds = not any(_overlap(mine, theirs) for mine in own for theirs in common)
                how = "add to" if adds else "take the place of"
                self.account.note(
                    f"{sheet.place}: the rows for {quoted(self.lines.names[line or 0])} {how} "
                    "those for all lines."
                )
                own += common * adds
            if own or (trusted and line in named):
                patterns[line] = own
        shared = next((sheet for sheet, _ in parts.get(None, ())), None)
        for line in range(
            len(self.listed.names) if "shifts" in self.listed.columns and not self.saved else 0
        ):
            if line not in named and (own := self._stated(line, shared, patterns.get(None, []))):
                patterns[line] = own
        if (
            any(patterns.values())
            and not self.saved
            and None not in patterns
            and (always := [name for line, name in enumerate(self.lines.names) if line not in patterns])
        ):
            self.account.note(f"These lines have no shifts, and so work round the clock: {listing(always)}.")
        if not patterns and not trusted and closures.has("overtime"):
            raise InputError(
                f"{self.book.shifts[0].place} has only dated hours, which add to the weekly shifts. "
                'Give those too, as "Mon-Fri,08:00,16:00".'
            )
        return patterns

    def _stated(self, line: int, sheet: Sheet | None, common: list[Shift]) -> list[Shift]:
        """Return the shifts in a line's own row: as hours, or as the names of rows in the shop's `sheet`."""
        columns = [each for each in self.listed.columns["shifts"] if each.cells[line] not in NOTHING]
        cells = [each.cells[line] for each in columns]
        if not cells:
            return []
        text = re.sub(r"(?<=[0-9]) (?=[0-9]{1,2}:[0-9:]+$)", "-", " ".join(map(label, cells)))[:400]
        if key(text) in ("247", "24x7", "24h", "continuous", "roundtheclock", "always"):
            return _ALWAYS
        if sheet and (rows := _named_rows(sheet, text)):
            return read_shifts(rows, Closures(None, datetime.now().date()), self.account, True)
        try:
            return _spelt_shifts(text, common)
        except BadCell as error:
            raise columns[-1].fault(line, str(error)) from None


def _spelt_shifts(text: str, common: list[Shift]) -> list[Shift]:
    """Read "Mon-Fri 06:00-14:00; Sat 06:00-12:00". Hours with no days hold on the shop's working days."""
    found = list(_DAYS_AND_HOURS.finditer(text))
    if not found or sum(len(each[0]) for each in found) < len(text):
        raise BadCell(
            'is no pattern of shifts. Write it as "Mon-Fri 06:00-14:00", or name shifts of the Shifts sheet.'
        )
    usual = sorted({shift.weekday for shift in common}) or list(range(7))
    return [
        as_shift(day, span)
        for each in found
        for day in (week.read_weekdays(each[1].strip(" ,:")) if each[1].strip() else usual)
        for span in week.read_spans(re.sub(r"(?<=[0-9m]) +(?=[0-9])", ",", each[2].strip()))
    ]


def _named_rows(sheet: Sheet, text: str) -> Sheet | None:
    """Return the sheet with only the rows of the shifts that "Early, Late" names, if it has them all."""
    names = {key(part) for part in re.split(r"[,;+&/]| and ", text)} - {""}
    rows = {row.number: names.intersection(key(label(cell)) for cell in row.cells) for row in sheet.rows()}
    if any(name.isdigit() for name in names) and len(names) == 1:  # 2 may be the second shift, or two
        return None
    if not names or set().union(*rows.values()) != names:
        return None

    def kept(number: int, cells: list[Cell]) -> list[Cell]:
        return cells if rows.get(number) or not re.search(r"\d", " ".join(map(label, cells))) else []

    grid = [kept(number, cells) for number, cells in enumerate(sheet.read(), sheet.first_row)]
    return replace(sheet, read=partial(iter, grid))


def _overlap(first: Shift, second: Shift) -> bool:
    (a, b), (c, d) = (
        week.span(*(3600 * each.hour + 60 * each.minute for each in shift[1:])) for shift in (first, second)
    )
    return first.weekday == second.weekday and a < d and c < b
