"""Read a workbook's sheets in a process of its own. This file is run as a script.

python-calamine lays a sheet out in full, so one far cell or one damaged count can ask for terabytes, and
Rust answers a failed allocation by aborting. Here that ends only this process.

Requests and answers are pickles on the standard streams. The first request is (import path, workbook, most
cells, most bytes, most seconds). It is answered by this process's number, by the records of an xls file, and
then by each sheet's (name, has cells, hidden). Each later one is a name, and is answered by the sheet's rows
and merged ranges, or by None if it has too many cells. A text in place of an answer says what went wrong.
"""

from __future__ import annotations

import gc
import io
import os
import pickle
import sys
from contextlib import suppress
from typing import Any


def _confine(most_bytes: int, most_seconds: int) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.SetErrorMode(msvcrt.SEM_NOGPFAULTERRORBOX)  # or an abort waits for a report to be filed
    else:
        import resource

        limits = {
            resource.RLIMIT_AS: most_bytes,
            resource.RLIMIT_CPU: most_seconds,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in limits.items():
            present, hard = resource.getrlimit(kind)
            if present == resource.RLIM_INFINITY or present > most:
                with suppress(ValueError, OSError):
                    resource.setrlimit(kind, (most, hard))


def _sheet(book: Any, name: str) -> tuple[Any, list[Any]]:
    """Return a sheet and its merged ranges. Those of an ods workbook are left to `ods.py`."""
    from python_calamine import MergedCellsNotSupported

    try:
        sheet = book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:
        return book.get_sheet_by_name(name, load_merged_cells=False), []
    return sheet, sheet.merged_cell_ranges


def _rows(book: Any, name: str, most_cells: int) -> tuple[list[list[Any]], list[Any]] | None:
    sheet, merged = _sheet(book, name)
    last_row, last_column = sheet.end or (0, 0)
    if (last_row + 1) * (last_column + 1) > most_cells:
        return None
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for number, row in enumerate(rows):
        if not any(row) and row.count("") == len(row):
            rows[number] = []
            continue
        for at, cell in enumerate(row):
            if type(cell) is str:
                row[at] = cell.strip()
            elif type(cell) is bool:  # which would pass for a number
                row[at] = str(cell).upper()
    return rows, merged


def _xls_stream(data: bytes) -> bytes:
    if not data.startswith(b"\xd0\xcf\x11\xe0"):
        return b""
    import olefile

    compound = olefile.OleFileIO(io.BytesIO(data))
    if compound.exists("EncryptedPackage"):  # an xlsx or xlsb workbook, wrapped up
        raise PermissionError("password")
    name = next(filter(compound.exists, ("Workbook", "Book")), None)
    return bytes(compound.openstream(name).read()) if name else b""


def _answer(value: object) -> None:
    pickler = pickle.Pickler(sys.stdout.buffer, pickle.HIGHEST_PROTOCOL)
    pickler.fast = True  # nothing here refers to itself, and the memo takes most of the time
    pickler.dump(value)
    sys.stdout.buffer.flush()


def _serve() -> None:
    sys.path[:], data, most_cells, *limits = pickle.load(sys.stdin.buffer)
    _answer(os.getpid())  # the process that the parent started may be only a launcher
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    gc.disable()
    _confine(*limits)
    _answer(_xls_stream(data))
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    _answer(
        [
            (sheet.name, sheet.typ == SheetTypeEnum.WorkSheet, sheet.visible != SheetVisibleEnum.Visible)
            for sheet in book.sheets_metadata
        ]
    )
    while True:
        _answer(_rows(book, pickle.load(sys.stdin.buffer), most_cells))


if __name__ == "__main__":
    try:
        _serve()
    except BaseException as error:  # a Rust panic is no Exception
        _answer(str(error) or type(error).__name__)
