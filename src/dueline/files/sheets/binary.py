"""What calamine leaves out of Excel's binary workbooks, xls and xlsb. Both are runs of numbered records."""

from __future__ import annotations

import struct
from collections.abc import Container, Iterator
from contextlib import suppress
from enum import IntEnum

from dueline.files.sheets.archive import Archive
from dueline.files.sheets.omissions import DAY_ZERO_1904, UNCALCULATED, Omissions
from dueline.files.sheets.sheet import DAY_ZERO

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_DAMAGE = (struct.error, IndexError)  # a record that is cut short, which calamine reports


class _Xls(IntEnum):
    """Records, as [MS-XLS] names them."""

    FORMULA = 0x6
    EOF = 0xA
    DATE_1904 = 0x22
    FILE_PASS = 0x2F
    BOUND_SHEET = 0x85
    MUL_RK = 0xBD
    RECALC_ID = 0x1C1
    NUMBER = 0x203
    BOOL_ERR = 0x205
    RK = 0x27E
    BOF = 0x809


class _Xlsb(IntEnum):
    """Records, as [MS-XLSB] names them."""

    ROW_HDR = 0
    CELL_RK = 2
    CELL_ERROR = 3
    CELL_REAL = 5
    FMLA_NUM = 9
    FMLA_ERROR = 11
    WB_PROP = 153
    BUNDLE_SH = 156


class Xls:
    """`stream` is the workbook's own, out of its compound file. `names` are those of all its sheets."""

    def __init__(self, stream: bytes, names: list[str]) -> None:
        self._stream = stream
        head = list(_xls_records(stream, 0, {_Xls.DATE_1904, _Xls.BOUND_SHEET, _Xls.RECALC_ID}))
        starts = (int.from_bytes(body[:4], "little") for kind, body in head if kind == _Xls.BOUND_SHEET)
        self._starts = dict(zip(names, starts, strict=False))
        self.day_zero = DAY_ZERO_1904 if (_Xls.DATE_1904, b"\1\0") in head else DAY_ZERO
        self._was_calculated = any(kind == _Xls.RECALC_ID for kind, _ in head)

    def omissions(self, sheet: str) -> Omissions:
        start = self._starts.get(sheet, len(self._stream))
        failed, void, calculated = [], [], self._was_calculated
        with suppress(*_DAMAGE):
            for kind, body in _xls_records(self._stream, start, {_Xls.BOOL_ERR, _Xls.FORMULA}):
                row, column = struct.unpack_from("<HH", body)
                tag = body[6] if body[12:14] == b"\xff\xff" else None  # of a result that is no number
                if kind == _Xls.BOOL_ERR:
                    failed += [(row, column, _error(body[6]))] * (body[7] == 1)
                elif tag == 2:
                    failed.append((row, column, _error(body[8])))
                elif tag == 3 or not any(body[6:14]):
                    void.append((row, column, UNCALCULATED))
                else:
                    calculated = True
        # A program that cannot calculate stores "" or 0 for every formula.
        return Omissions(failed if calculated else failed + void, negative=self._negative(start))

    def _negative(self, start: int) -> Iterator[tuple[int, int, float]]:
        with suppress(*_DAMAGE):
            for kind, body in _xls_records(
                self._stream, start, {_Xls.NUMBER, _Xls.FORMULA, _Xls.RK, _Xls.MUL_RK}
            ):
                row, first = struct.unpack_from("<HH", body)
                if kind in (_Xls.RK, _Xls.MUL_RK):
                    numbers = [_short_number(body[at : at + 4]) for at in range(6, len(body) - 3, 6)]
                else:
                    numbers = list(struct.unpack_from("<d", body, 6))
                yield from ((row, column, each) for column, each in enumerate(numbers, first) if each < 0)


def xls_is_locked(stream: bytes) -> bool:
    return any(_xls_records(stream, 0, {_Xls.FILE_PASS}))


def _xls_records(stream: bytes, at: int, wanted: Container[int]) -> Iterator[tuple[int, bytes]]:
    """Yield the records of the part that begins at `at`, without those of the charts inside it."""
    header, last, depth = struct.Struct("<HH").unpack_from, len(stream) - 4, 0
    steps: dict[int, int] = {_Xls.BOF: 1, _Xls.EOF: -1}
    while at <= last:
        kind, size = header(stream, at)
        at += 4 + size
        if kind in steps:
            depth += steps[kind]
            if depth <= 0:
                return
        elif kind in wanted and depth == 1:
            yield kind, stream[at - size : at]


class Xlsb:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._parts, self.day_zero = archive, {}, DAY_ZERO
        links = archive.links(archive.main_part)
        with suppress(*_DAMAGE):
            for kind, body in _xlsb_records(
                archive.part(archive.main_part), {_Xlsb.WB_PROP, _Xlsb.BUNDLE_SH}
            ):
                if kind == _Xlsb.BUNDLE_SH:
                    link, rest = _wide_text(body[8:])
                    self._parts[_wide_text(rest)[0]] = links.get(link, "")
                elif body and body[0] & 1:
                    self.day_zero = DAY_ZERO_1904

    def omissions(self, sheet: str) -> Omissions:
        part = self._archive.part(self._parts.get(sheet, ""))
        found = Omissions(negative=self._negative(part))
        with suppress(*_DAMAGE):
            for _, row, body in _xlsb_rows(part, {_Xlsb.CELL_ERROR, _Xlsb.FMLA_ERROR}):
                found.failed.append((row, int.from_bytes(body[:4], "little"), _error(body[8])))
        return found

    def _negative(self, part: bytes) -> Iterator[tuple[int, int, float]]:
        with suppress(*_DAMAGE):
            for kind, row, body in _xlsb_rows(part, {_Xlsb.CELL_RK, _Xlsb.CELL_REAL, _Xlsb.FMLA_NUM}):
                short = kind == _Xlsb.CELL_RK
                number = _short_number(body[8:12]) if short else struct.unpack_from("<d", body, 8)[0]
                if number < 0:
                    yield row, int.from_bytes(body[:4], "little"), number


def _xlsb_rows(part: bytes, wanted: set[int]) -> Iterator[tuple[int, int, bytes]]:
    """Yield each wanted record with the row that it stands in."""
    row, new_row = 0, int(_Xlsb.ROW_HDR)
    for kind, body in _xlsb_records(part, {new_row, *wanted}):
        if kind == new_row:
            row = int.from_bytes(body[:4], "little")
        else:
            yield kind, row, body


def _xlsb_records(part: bytes, wanted: Container[int]) -> Iterator[tuple[int, bytes]]:
    at, end = 0, len(part)
    while at < end:
        kind, size = part[at], part[at + 1]
        if kind | size < 0x80:
            at += 2 + size
        else:
            kind, at = _seven_bits_a_byte(part, at)
            size, at = _seven_bits_a_byte(part, at)
            at += size
        if kind in wanted:
            yield kind, part[at - size : at]


def _seven_bits_a_byte(part: bytes, start: int) -> tuple[int, int]:
    """Return the number at `start`, and where it ends."""
    number = 0
    for place in range(4):
        number |= (part[start + place] & 0x7F) << 7 * place
        if part[start + place] < 0x80:
            break
    return number, start + place + 1


def _wide_text(body: bytes) -> tuple[str, bytes]:
    """Return the text that opens `body`, and what follows it."""
    end = 4 + 2 * max(0, int.from_bytes(body[:4], "little", signed=True))
    return body[4:end].decode("utf-16-le", "replace"), body[end:]


def _short_number(packed: bytes) -> float:
    """Unpack an RK number: 30 bits of a whole number or of a double, and perhaps in hundredths."""
    (bits,) = struct.unpack("<i", packed)
    number: float = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<4xi", bits & ~3))[0]
    return number / 100 if bits & 1 else number


def _error(code: int) -> str:
    return _ERRORS.get(code, "#N/A")
