"""What a caller can say about a file or a table. None always means "as the file says"."""

from __future__ import annotations

import codecs
import os
import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from numbers import Number

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.base.limits import MAX_LINES
from dueline.model.calendar import Period
from dueline.model.line import Line, checked_lines
from dueline.model.objective import Objective, as_objective

SIDE_TABLES = ("changeovers", "shifts", "lines", "maintenance", "products")  # options that may be tables


@dataclass(frozen=True, kw_only=True)
class Options:
    """Each is explained at `dueline.read`."""

    format: str | None = None
    index: int | None = None
    due_factor: float | None = None
    sheet: str | None = None
    encoding: str | None = None
    changeovers: object = None
    shifts: object = None
    lines: object = None
    products: object = None
    maintenance: object = None
    objective: str | Objective | None = None
    lateness: str | None = None
    early_setups: bool | None = None
    final: str | None = None
    running: Iterable[str] | None = None
    only: Mapping[str, object] | Iterable[str] | None = None
    closed: Iterable[date | str | Period] | None = None
    overtime: Iterable[str | Period] | None = None
    start: date | str | None = None
    current: str | None = None
    finished: Iterable[str] | None = None
    columns: Mapping[str, str] | None = None
    unit: str | None = None
    date_order: str | None = None
    priority: str | Mapping[str, float] | None = None
    decimal: str | None = None
    idle: bool | None = None
    setup_weight: float | None = None
    prefer_short_setups: bool | None = None
    all_families: bool | None = None

    def __post_init__(self) -> None:
        one_of("date_order", self.date_order, ("dmy", "mdy", "ymd"))
        one_of("decimal", self.decimal, ("point", "comma"))
        one_of("lateness", self.lateness, ("working", "clock"))
        for name in ("due_factor", "setup_weight"):
            if getattr(self, name) is not None:
                checks.real_number(flag(name), getattr(self, name), 0, sys.float_info.max)
        if self.index is not None:
            checks.whole_number("--index", self.index, 1)
        if not isinstance(self.columns, Mapping | None):
            raise InputError(f'columns is {self.columns!r}. Give a dict such as {{"due": "Ship by"}}.')
        for name in ("shifts", "products", "maintenance"):
            if are_paths(getattr(self, name)):
                raise InputError(f"{name} is a list of files, and only one can be read. Give one path.")
        for name in ("closed", "overtime", "only", "running"):
            if (given := getattr(self, name)) is not None and not isinstance(given, Mapping):
                vars(self)[name] = (
                    checks.listed(name, [given] if isinstance(given, str | date) else given) or None
                )
        vars(self).update(
            changeovers=None
            if isinstance(self.changeovers, list) and not self.changeovers
            else self.changeovers,
            objective=None if self.objective is None else as_objective(self.objective),
            lines=_checked_lines(self.lines),
            finished=None
            if self.finished is None
            else tuple(map(str, checks.listed("finished", self.finished))),
            columns=self.columns or None,
        )
        if self.encoding is not None:
            try:
                b"a".decode(codecs.lookup(str(self.encoding)).name, "ignore")
            except (LookupError, ValueError):
                raise InputError(
                    f'--encoding "{self.encoding}" is unknown. Name one such as utf-8, cp1252 or cp1251.'
                ) from None

    def given(self, *names: str) -> dict[str, object]:
        """Return those of the named options that are set."""
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


def are_paths(given: object) -> bool:
    """Whether an option is a list of files, and not a table's rows."""
    listed = given if isinstance(given, list | tuple | set) else ()
    return bool(listed) and all(isinstance(each, str | os.PathLike) for each in listed)


def line_names(given: object) -> list[str] | None:
    """Return the option `lines`, if it is a list of names."""
    return given if isinstance(given, list) and all(isinstance(name, str) for name in given) else None


def _checked_lines(given: object) -> object:
    """Return a count as a number, and "A,B" as a list of names. A file or a table stays as it is."""
    if isinstance(given, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", given):
        given = int(given)
    if isinstance(given, str) and re.fullmatch(r"\s*[-+]?[0-9]*\.[0-9]+\s*", given):
        given = float(given)
    if isinstance(given, list | tuple) and all(isinstance(name, str) for name in given):
        return [line.name for line in checked_lines(given, 0)]
    if isinstance(given, list | tuple) and any(isinstance(line, Line) for line in given):
        raise InputError("lines holds a Line. Give names or a table here, or use problem.replace(lines=...).")
    if isinstance(given, str) and re.search("[,;]", given) and not os.path.exists(given):  # noqa: PTH110
        return _checked_lines([name.strip() for name in re.split("[,;]", given) if name.strip()])
    return checks.whole_number("--lines", given, 1, MAX_LINES) if isinstance(given, Number) else given


def flag(name: str) -> str:
    """Return an option's name on the command line."""
    return "--column" if name == "columns" else "--" + name.replace("_", "-")


def one_of(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value is not None and value not in choices:
        raise InputError(f'{flag(name)} is "{value}". Give one of {", ".join(choices)}.')
