"""What calamine leaves out of an xlsx workbook. The XML is searched, since parsing it would take seconds."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from html import unescape

from dueline.base.limits import MAX_CELLS, MAX_SIDE
from dueline.files.sheets.archive import Archive
from dueline.files.sheets.omissions import DAY_ZERO_1904, UNCALCULATED, Omissions
from dueline.files.sheets.sheet import DAY_ZERO

_TRUE = ("1", "true")
_PREFIX = re.compile(rb"<((?:[\w.-]+:)?)(?:worksheet|sheetData)\b")
_ADDRESS = re.compile(rb"""\sr\s*=\s*["']\$?([A-Za-z]{0,3})\$?([1-9][0-9]{0,8})["']""")
_TYPE = re.compile(rb"""\st\s*=\s*["'](\w*)""")
_LONGEST_CELL = 50_000  # bytes: a formula has up to 8,192 characters, and XML spells some out


class Xlsx:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        entries = archive.elements(archive.main_part)
        links = archive.links(archive.main_part)
        self._parts = {
            each.get("name"): links.get(each.get("id", "")) for tag, each in entries if tag == "sheet"
        }
        is_1904 = any(tag == "workbookPr" and each.get("date1904") in _TRUE for tag, each in entries)
        self.day_zero = DAY_ZERO_1904 if is_1904 else DAY_ZERO
        self._awaits_calculation = any(tag == "calcPr" and _asks_to_calculate(each) for tag, each in entries)

    def too_long(self, sheet: str) -> bool:
        """Whether a sheet has values in more rows than any table of jobs. Reading them takes long."""
        return self._cells(sheet).too_many_rows()

    def too_large(self, sheet: str) -> bool:
        """Whether a sheet's last value alone puts it past the limit. Laying it out takes gigabytes."""
        row, column = self._cells(sheet).last_place()
        return (row + 1) * (column + 1) > MAX_CELLS

    def omissions(self, sheet: str) -> Omissions:
        cells = self._cells(sheet)
        failed = [*cells.uncalculated(or_zero=self._awaits_calculation), *cells.errors()]
        return Omissions(failed, negative=cells.negative())

    def _cells(self, sheet: str) -> _Cells:
        return _Cells(self._archive.part(self._parts.get(sheet) or ""))


def _asks_to_calculate(settings: dict[str, str]) -> bool:
    """A program that cannot calculate stores 0 for each formula, and leaves the work to the spreadsheet."""
    by_hand = settings.get("calcOnSave") == "0" and settings.get("calcId") == "124519"  # as XlsxWriter has it
    return by_hand or settings.get("fullCalcOnLoad") in _TRUE


class _Cells:
    """A sheet's XML. In a pattern, ~ stands for the prefix of its tags."""

    def __init__(self, xml: bytes) -> None:
        root = _PREFIX.search(xml)
        self._xml, self._prefix = xml, root[1] if root else b""
        self._cell = self._pattern(rb"<~c(\s[^<>]*)?(?<!/)>(.*?)</~c\s*>")
        self._value = self._pattern(rb"<~v(?:\s[^<>]*)?(?:/>|>([^<]*))")
        self._formula = self._pattern(rb"<~f\b[^<>]*>([^<]*)")

    def too_many_rows(self) -> bool:
        end = b"</%srow>" % self._prefix
        if self._xml.count(end) <= MAX_SIDE:
            return False
        filled = filter(self._pattern(rb"<~[vt]>[^<]").search, self._xml.split(end, 2 * MAX_SIDE))
        return sum(1 for _ in filled) > MAX_SIDE

    def last_place(self) -> tuple[int, int]:
        """Return the row and column of the last cell with a value, or zeros if that is slow to tell."""
        end = max(self._xml.rfind(b"</%s%s>" % (self._prefix, tag)) for tag in (b"v", b"is"))
        start = self._xml.rfind(b"<%sc " % self._prefix, max(end - _LONGEST_CELL, 0), max(end, 0))
        cell = self._cell.match(self._xml, start) if start >= 0 else None
        if not (cell and self._pattern(rb"<~[vt]>[^<]").search(cell[2])):
            return 0, 0
        return self._place(cell) if _ADDRESS.search(cell[1]) else (0, 0)

    def errors(self) -> Iterator[tuple[int, int, str]]:
        for cell in self._cells_with(rb'"e"', rb"'e'"):
            if _type(cell) == b"e":
                yield *self._place(cell), _text(self._value, cell) or "#N/A"

    def uncalculated(self, *, or_zero: bool) -> Iterator[tuple[int, int, str]]:
        no_value = rb"(?!\s*<~v>\s*%s[^<\s])" % (rb"(?!0\.?0*\s*<)" if or_zero else b"")
        for cell in self._cells_with(rb"</~f>" + no_value, rb"<~f\b[^<>]*/>" + no_value):
            kind, value = _type(cell), _text(self._value, cell)
            if kind == b"str":  # whose value may well be ""
                missing = self._value.search(cell[2]) is None or (or_zero and value == "0")
            else:
                missing = not value or (or_zero and kind == b"n" and not value.strip("0."))
            if missing and kind != b"inlineStr":
                formula = _text(self._formula, cell)
                yield *self._place(cell), f"={formula}" if formula else UNCALCULATED

    def negative(self) -> Iterator[tuple[int, int, float]]:
        for cell in self._cells_with(rb"<~v>\s*-"):
            with suppress(ValueError):
                yield *self._place(cell), float(_text(self._value, cell))

    def _pattern(self, pattern: bytes) -> re.Pattern[bytes]:
        return re.compile(pattern.replace(b"~", re.escape(self._prefix)), re.DOTALL)

    def _cells_with(self, *marks: bytes) -> Iterator[re.Match[bytes]]:
        """Yield each cell that holds one of the `marks`, as its attributes and what is inside it."""
        xml, opening = self._xml, b"<%sc" % self._prefix
        for pattern in marks:
            passed = 0
            for mark in self._pattern(pattern).finditer(xml):
                start = xml.rfind(opening, max(passed, mark.start() - _LONGEST_CELL), mark.start())
                passed = mark.start()
                cell = self._cell.match(xml, start, passed + _LONGEST_CELL) if start >= 0 else None
                if cell and cell.end() > passed:
                    yield cell

    def _place(self, cell: re.Match[bytes]) -> tuple[int, int]:
        address = _ADDRESS.search(cell[1] or b"")
        if address and address[1]:
            return int(address[2]) - 1, _column(address[1])
        return self._counted_places[cell.start()]

    @cached_property
    def _counted_places(self) -> dict[int, tuple[int, int]]:
        """The place of each cell, by where it starts. A row or a cell with no address follows the last."""
        places, row, column = {}, -1, -1
        for tag in self._pattern(rb"<~(?:(row)|c)(?=[\s/>])([^<>]*)").finditer(self._xml):
            address = _ADDRESS.search(tag[2])
            if tag[1]:
                row, column = int(address[2]) - 1 if address else row + 1, -1
            else:
                column = _column(address[1]) if address and address[1] else column + 1
                places[tag.start()] = max(row, 0), column
        return places


def _type(cell: re.Match[bytes]) -> bytes:
    found = _TYPE.search(cell[1] or b"")
    return found[1] if found else b"n"


def _text(element: re.Pattern[bytes], cell: re.Match[bytes]) -> str:
    found = element.search(cell[2])
    return unescape(found[1].decode(errors="replace")).strip() if found and found[1] else ""


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1
