"""The tables that options give beside the orders, as files or as frames."""

from __future__ import annotations

import os
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from dueline.files.account import Account
from dueline.files.documents import parse_json
from dueline.files.options import SIDE_TABLES, Options, are_paths, line_names
from dueline.files.sheets.delimited import delimited_sheet
from dueline.files.sheets.frames import frame_sheet
from dueline.files.sheets.sheet import Sheet
from dueline.files.source import open_source
from dueline.files.tables.book import SEVERAL, Book, only_sheet, sheets_of_kind, visible_sheets
from dueline.files.tables.changeover_rows import changeover_sense
from dueline.files.tables.line_sheet import line_sense
from dueline.files.tables.products import product_sense
from dueline.files.tables.shifts import shift_sense

_SENSE = {
    "changeovers": changeover_sense,
    "shifts": shift_sense,
    "lines": line_sense,
    "maintenance": shift_sense,
    "products": product_sense,
}


def with_side_tables(book: Book, options: Options, account: Account, stack: ExitStack) -> Book:
    """Return the book with the options' tables in place of its own sheets."""
    sides: dict[str, Any] = {}
    for kind, given in options.given(*SIDE_TABLES).items():
        if kind == "lines" and (isinstance(given, int) or line_names(given)):
            sides[kind] = book.lines if isinstance(given, int) else None
            continue
        found = [_sheets(kind, each, options, account, stack) for each in _each(given)]
        sheets = tuple(sheet for each in found for sheet in each)
        sides[kind] = sheets if kind in SEVERAL else sheets[0]
    return replace(book, **sides)


def _each(given: Any) -> list[Any]:
    """Return the files or tables in an option. A list of rows is one table."""
    if are_paths(given):
        return list({os.path.realpath(path): path for path in given}.values())

    def is_table(each: Any) -> bool:
        columns = isinstance(each, dict) and all(
            isinstance(cells, list | tuple | dict) or isinstance(name, tuple) for name, cells in each.items()
        )
        rows = isinstance(each, list) and all(isinstance(row, list | tuple | dict) for row in each)
        return bool(
            hasattr(each, "columns") or isinstance(each, str | os.PathLike) or ((columns or rows) and each)
        )

    return list(given) if isinstance(given, list | tuple) and given and all(map(is_table, given)) else [given]


def _sheets(kind: str, given: object, options: Options, account: Account, stack: ExitStack) -> list[Sheet]:
    if not isinstance(given, str | os.PathLike):
        return [frame_sheet(f"The table of {kind}", given, labelled_rows=kind in ("changeovers", "shifts"))]
    source = open_source(given, None, options.encoding, account)
    if source.format == "json":
        return [frame_sheet(source.name, parse_json(source.name, source.text))]
    if source.format != "workbook":
        return [delimited_sheet(source.name, source.text, _SENSE[kind])]
    from dueline.files.sheets.workbook import workbook_sheets

    sheets = stack.enter_context(workbook_sheets(source.name, source.data))
    named = sheets_of_kind(sheets, kind)
    if named and kind in SEVERAL:
        return visible_sheets(named)
    return [only_sheet(source.name, named or [sheet for sheet in sheets if sheet.head] or sheets[:1], kind)]
