"""A Settings sheet: the options that a planner would else repeat each day."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.files.account import Account, listing, quoted
from dueline.files.options import Options
from dueline.files.sheets.sheet import Cell, Row, Sheet, label
from dueline.files.tables import phrases
from dueline.files.tables.table import Placed
from dueline.files.tables.words import key, keys, lookup, words

SETTINGS = {
    "start": "Start",
    "current": "Current",
    "final": "Final",
    "unit": "Unit",
    "lines": "Lines",
    "objective": "Objective",
    "lateness": "Lateness",
    "early_setups": "Early setups",
    "idle": "Idle",
    "setup_weight": "Setup weight",
    "prefer_short_setups": "Prefer short setups",
    "closed": "Closed",
    "overtime": "Overtime",
    "only": "Only",
    "running": "Running",
    "columns": "Column",
    "date_order": "Date order",
    "priority": "Priority",
    "decimal": "Decimal",
    "keep": "Keep hours",
    "move_cost": "Move cost",
    "listed_diagonal": "Changeovers within a family",
    "version": "Settings version",
}
VERSION = 2
START = "(start)"  # in a saved plan's own changeovers, the row of the first setups

_NAMES = lookup(SETTINGS) | lookup(
    {
        "lines": "number of lines, machines, number of machines",
        "objective": "goal, minimise, minimize",
        "closed": "downtime",
        "columns": "columns",
        "keep": "keep, keep (h), frozen hours",
    }
)
_REPEATABLE = ("closed", "overtime", "only", "columns", "running")
_ANSWERS = dict.fromkeys(keys(phrases.YES), True) | dict.fromkeys(keys(phrases.NO), False)


def with_settings(options: Options, sheet: Sheet | None, account: Account) -> tuple[Options, bool | None]:
    """Fill the options that were not given from a Settings sheet. Say too if it rules on the diagonal.

    Closures and overtime add to those of the options.
    """
    if sheet is None:
        return options, None
    found: dict[str, Any] = {}
    said, unknown = [], []
    for row in (row for row in sheet.rows() if len(row.filled()) > 1):
        title, cell = row.filled()[:2]
        if (name := _NAMES.get(key(label(title)))) is None:
            unknown += [title] * (row.number != sheet.head[0].number)
        elif cell == START and options.changeovers is not None:
            account.note("With other changeovers than the plan's own, the first setup is 0. Pass --current.")
        elif name in ("closed", "overtime", "columns") or getattr(options, name, None) is None:
            value = _value(sheet, row, name)
            found[name] = [*found.get(name, ()), *value] if name in _REPEATABLE else value
            said += [f"{SETTINGS[name].lower()} = {label(cell)}"] * (name != "version")
    if found.pop("version", VERSION) > VERSION:
        raise InputError(f"{sheet.place} was written by a newer dueline. Upgrade dueline to read it.")
    if said:
        account.note(f"{sheet.place} sets {', '.join(said)}.")
    if unknown:
        account.note(f"{sheet.place}: these are no settings, and were not used: {listing(unknown)}.")
    for name in {"closed", "overtime"} & found.keys():
        found[name] += getattr(options, name) or ()
    if "columns" in found:
        found["columns"] = dict(found["columns"]) | dict(options.columns or {})
    account.replanning = {name: found.pop(name) for name in ("keep", "move_cost") if name in found}
    listed_diagonal = found.pop("listed_diagonal", None)
    return replace(options, **found), listed_diagonal if options.changeovers is None else None


def _value(sheet: Sheet, row: Row, name: str) -> Any:
    cell = row.filled()[1]
    at = row.cells.index(cell, row.cells.index(row.filled()[0]) + 1)
    try:
        if name in ("closed", "overtime"):
            return [Placed(f"{sheet.place}, row {row.number}", cell)]
        value = _PARSERS.get(name, label)(cell)
        if name in ("objective", "lateness", "lines", "date_order", "decimal"):
            Options(**{name: value})
    except (ValueError, KeyError) as error:
        mend = str(error) if isinstance(error, InputError) else "Mend it, or delete the row."
        raise sheet.cell_fault(row, at, "", f"is no value for {quoted(SETTINGS[name])}. {mend}") from None
    return value


def _number(cell: Cell) -> float:
    return float(label(cell).replace(",", "."))


def _lines(cell: Cell) -> object:
    """A workbook names no other file, so this is a count or the lines' names."""
    text = label(cell)
    return (
        _number(cell)
        if re.fullmatch(r"-?[0-9]*\.[0-9]+", text)
        else text
        if text.isdigit()
        else [name.strip() for name in re.split("[,;]", text)]
    )


def _pair(cell: Cell) -> list[tuple[str, str]]:
    meaning, heading = label(cell).split("=", 1)
    return [(meaning.strip(), heading.strip().strip('"'))]


_PARSERS: dict[str, Callable[[Cell], Any]] = {
    "start": lambda cell: cell,
    "lines": _lines,
    "only": lambda cell: ["=".join(*_pair(cell))],
    "columns": _pair,
    "running": lambda cell: [label(cell)],
    **dict.fromkeys(["lateness", "date_order", "decimal"], lambda cell: [*words(label(cell)), ""][0]),
    **dict.fromkeys(
        ["idle", "prefer_short_setups", "listed_diagonal", "early_setups"],
        lambda cell: _ANSWERS[key(label(cell))],
    ),
    **dict.fromkeys(["setup_weight", "version"], _number),
    **dict.fromkeys(["keep", "move_cost"], lambda cell: checks.real_number("It", _number(cell), 0)),
}
