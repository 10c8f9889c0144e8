"""The sheets of an xlsx, xlsb, xls or ods workbook."""

from __future__ import annotations

import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any
from xml.parsers.expat import ExpatError

from dueline.base.errors import InputError
from dueline.base.limits import MAX_CELLS
from dueline.files.account import quoted
from dueline.files.sheets.archive import Archive
from dueline.files.sheets.binary import Xls, Xlsb, xls_is_locked
from dueline.files.sheets.ods import Ods
from dueline.files.sheets.omissions import Block, Contents, restore
from dueline.files.sheets.sheet import Cell, Sheet, too_many_cells
from dueline.files.sheets.watchdog import watched
from dueline.files.sheets.xlsx import Xlsx

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_MOST_BYTES = 2 << 30
_MOST_SECONDS = 60
_NEEDS_WATCHING = sys.platform != "linux"


@contextmanager
def workbook_sheets(name: str, data: bytes) -> Iterator[list[Sheet]]:
    """Yield the sheets, each of which is read when it is first used."""
    archive = Archive(name, data)
    if archive.is_locked:
        raise _locked(name)
    with _started() as process:
        _send(process, (sys.path, data, MAX_CELLS, _MOST_BYTES, _MOST_SECONDS))
        pid = _receive(process, name)

        def receive(place: str) -> Any:
            with watched(pid, _MOST_BYTES, _MOST_SECONDS) if _NEEDS_WATCHING else nullcontext():
                return _receive(process, place)

        stream = receive(name)
        if xls_is_locked(stream):
            raise _locked(name)
        listed = receive(name)
        contents = Xls(stream, [sheet for sheet, *_ in listed]) if stream else _contents(archive)

        @cache
        def rows(sheet: str, place: str) -> list[list[Cell]]:
            if isinstance(contents, Xlsx) and contents.too_large(sheet):
                raise too_many_cells(place)
            _send(process, sheet)
            try:
                omitted = contents.omissions(sheet)  # while the other process reads
            except (ExpatError, ValueError, LookupError) as error:
                raise _unreadable(place, str(error)) from None
            answer: tuple[list[list[Cell]], list[Any]] = receive(place)
            found, merged = answer
            omitted.merged += [Block(*first, *last) for first, last in merged]
            restore(place, found, omitted)
            return found

        sheets = []
        for sheet, has_cells, hidden in listed:
            if has_cells:
                place = f"{name}, sheet {quoted(sheet)}"
                too_long = isinstance(contents, Xlsx) and contents.too_long(sheet)
                read = partial(rows, sheet, place)
                sheets.append(
                    Sheet(place, sheet, read, hidden=hidden, too_long=too_long, day_zero=contents.day_zero)
                )
        if not sheets:
            raise InputError(f"{name} has no sheet of cells. Save it again as xlsx.")
        yield sheets


def _contents(archive: Archive) -> Contents:
    if not archive.main_part:
        return Ods(archive)
    return Xlsb(archive) if archive.main_part.endswith(".bin") else Xlsx(archive)


@contextmanager
def _started() -> Iterator[subprocess.Popen[bytes]]:
    command, pipe = [sys.executable, "-I", "-S", str(_SCRIPT)], subprocess.PIPE
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        with suppress(OSError), process:
            pass  # leaving closes the pipes and collects the process


def _send(process: subprocess.Popen[bytes], request: object) -> None:
    assert process.stdin
    with suppress(OSError):  # a process that has died is noticed when its answer is missing
        pickle.dump(request, process.stdin, pickle.HIGHEST_PROTOCOL)
        process.stdin.flush()


def _receive(process: subprocess.Popen[bytes], place: str) -> Any:
    assert process.stdout
    try:
        answer = pickle.load(process.stdout)
    except (EOFError, pickle.UnpicklingError):
        raise InputError(f"{too_many_cells(place)} If there is none, the file is damaged.") from None
    if answer is None or (
        isinstance(answer, str) and answer.startswith("Cell limit")
    ):  # calamine has one too
        raise too_many_cells(place)
    if isinstance(answer, str):
        raise _locked(place) if "password" in answer.lower() else _unreadable(place, answer)
    return answer


def _locked(name: str) -> InputError:
    return InputError(f"{name} is locked with a password. Open it, and save a copy with no password.")


def _unreadable(place: str, reason: str) -> InputError:
    return InputError(f"{place} cannot be read as a workbook ({reason[:200]}). Save it again as xlsx.")
