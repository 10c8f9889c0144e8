"""Columns under headings, which know where each of their cells came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, islice
from typing import NamedTuple, TypeVar

from dueline.base.errors import InputError
from dueline.files.account import quoted
from dueline.files.sheets.sheet import Cell, Sheet, column_letters, label, shown
from dueline.files.tables.headings import Heading

_Value = TypeVar("_Value")

# What people write in a cell that they mean to leave blank.
NOTHING = frozenset(["", *"- -- – — n/a N/A NA none None NONE null NULL nan NaN NaT".split()])  # noqa: SIM905


class BadCell(Exception):
    """A cell cannot be read. The message follows the cell's value, and says how to mend it."""


@dataclass(frozen=True, eq=False)
class Column:
    """`positions` has each cell's row number or, where jobs run `across`, its column's index."""

    sheet: Sheet
    heading: Heading
    cells: Sequence[Cell]
    positions: Sequence[int]
    across: bool = False

    @cached_property
    def distinct(self) -> list[Cell]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def sample(self) -> list[Cell]:
        """The first different cells that are not blank."""
        return list(islice((cell for cell in self.distinct if cell not in NOTHING), 50))

    @cached_property
    def labels(self) -> list[str]:
        return [cell if isinstance(cell, str) and cell.isascii() else label(cell) for cell in self.cells]

    @property
    def place(self) -> str:
        return f"{self.sheet.place}, {'row' if self.across else 'column'} {quoted(self.heading.text)}"

    def line(self, index: int) -> str:
        """Name the row, or the column, that holds the cell at `index`."""
        return line_name(self.positions[index], self.across)

    def fault(self, index: int, message: str) -> InputError:
        """Return an error that names the cell at `index` and its value, and goes on with `message`."""
        heading, line, cell = quoted(self.heading.text), self.line(index), self.cells[index]
        where = f"row {heading}, {line}" if self.across else f"{line}, column {heading}"
        return InputError(f"{self.sheet.place}, {where}: {shown(cell)} {message}")

    def values(self, parse: Callable[[Cell], _Value]) -> dict[Cell, _Value]:
        """Return `parse` of each different cell."""
        values = {}
        for cell in self.distinct:
            try:
                values[cell] = parse(cell)
            except BadCell as error:
                raise self.fault(self.cells.index(cell), str(error)) from None
        return values

    def read(self, parse: Callable[[Cell], _Value]) -> list[_Value]:
        """Return `parse` of every cell. It is called once for each different one."""
        return list(map(self.values(parse).__getitem__, self.cells))


def with_rows(columns: list[Column], kept: Sequence[bool]) -> list[Column]:
    """Return the columns with only the rows that are `kept`."""
    if all(kept):
        return columns
    shared = {id(column.positions): column.positions for column in columns}
    positions = {which: list(compress(each, kept)) for which, each in shared.items()}
    return [
        replace(each, cells=list(compress(each.cells, kept)), positions=positions[id(each.positions)])
        for each in columns
    ]


def line_name(position: int, across: bool) -> str:
    return f"column {column_letters(position)}" if across else f"row {position}"


def unreadable(cell: Cell, wanted: str, mend: str) -> BadCell:
    """Return the fault of a cell that is not `wanted`."""
    if cell == "":
        return BadCell(f"is empty. {mend}")
    if str(cell).startswith("="):
        return BadCell("is a formula with no stored value. Open the file in a spreadsheet and save it again.")
    return BadCell(f"is not {wanted}. {mend}")


class Placed(NamedTuple):
    """An option's value that came from a cell."""

    place: str
    cell: Cell
