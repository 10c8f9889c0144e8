"""The JSON problem format: the arguments of `Problem`, under a format name and a version."""

from __future__ import annotations

import inspect
import json
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from dueline.base.errors import InputError
from dueline.base.limits import MAX_CELLS, MAX_JOBS
from dueline.files.account import listing, quoted
from dueline.files.sheets.sheet import too_many_cells, too_many_jobs
from dueline.files.source import FilePath
from dueline.model.calendar import Calendar, Shift
from dueline.model.line import Line
from dueline.model.objective import as_objective
from dueline.model.problem import Problem

PROBLEM_FORMAT, PLAN_FORMAT = "dueline-problem", "dueline-plan"
_VERSIONS = {PROBLEM_FORMAT: 2, PLAN_FORMAT: 2}
_ARGUMENTS = tuple(inspect.signature(Problem).parameters)
_LINE_KEYS = tuple(inspect.signature(Line).parameters)
# What version 2 added beside the lines, with the values that version 1 stands for.
_ADDED = {"objective": as_objective("tardiness"), "early_setups": True, "lateness": "working"}
_ADDED_LISTS = ("due_from", "drop_cost", "final_setup", "running")
_PERIODS = ("downtime", "overtime")  # of a calendar
_FIRST_LIST = re.compile(r'"(?:processing|due)"\s*:\s*\[')


def write_problem(problem: Problem, path: FilePath) -> None:
    """Save `problem` as JSON, which `read` gives back as it was. The file is written whole or not at all.

    Args:
        problem: The jobs and lines.
        path: The file. One that exists is replaced.

    Raises:
        InputError: `problem` is no `Problem`, or the file cannot be written.

    Example:
        >>> import dueline
        >>> dueline.write_problem(dueline.Problem([4, 2], due=[5, 3]), "problem.json")
        >>> dueline.read("problem.json").due.tolist()
        [5, 3]
    """
    entries = (
        f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in problem_document(problem).items()
    )
    from dueline.files.writing import written_whole

    with written_whole(path) as draft:
        draft.write_text("{\n" + ",\n".join(entries) + "\n}\n", encoding="ascii")


def problem_document(problem: Problem) -> dict[str, Any]:
    """Return `problem` in plain JSON values. Equal problems give equal documents.

    Args:
        problem: The jobs and lines.

    Raises:
        InputError: It is no `Problem`.

    Example:
        >>> document = problem_document(Problem([4, 2], due=[5, 3]))
        >>> document["format"], document["processing"]
        ('dueline-problem', [4, 2])
    """
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem is of type {type(problem).__name__}. Give a Problem first, and then the path."
        )
    arguments = problem._arguments() | {"names": problem.names}
    arguments["lines"] = _lines_entry(problem) if has_own_lines(problem) else None
    for name, usual in _ADDED.items():
        if arguments[name] == usual:
            del arguments[name]
    if problem.names == tuple(map(str, range(len(problem)))):
        del arguments["names"]
    document = {"format": PROBLEM_FORMAT, "version": format_version(problem)}
    return document | {
        name: _plain(arguments[name]) for name in _ARGUMENTS if arguments.get(name) is not None
    }


def problem_from_document(document: object, place: str = "The document") -> Problem:
    """Return the problem that `problem_document` described.

    Args:
        document: A dict, as `json.load` gives it.
        place: What an error message calls it.

    Raises:
        InputError: It is no problem, its version is too new, or a key or a value is wrong.

    Example:
        >>> document = {"format": "dueline-problem", "version": 1, "processing": [4, 2], "due": [5, 3]}
        >>> problem_from_document(document)
        <Problem: 2 jobs>
    """
    if not isinstance(document, dict) or checked_format(document, place) != PROBLEM_FORMAT:
        raise InputError(f'{place} is no problem. One has "format": "{PROBLEM_FORMAT}".')
    arguments = {name: value for name, value in document.items() if name not in ("format", "version")}
    if unknown := [name for name in arguments if name not in _ARGUMENTS]:
        raise InputError(
            f"{place} has the unknown keys {listing(unknown)}. The keys are {', '.join(_ARGUMENTS)}."
        )
    for name in ("processing", "due") if document["version"] == 1 else ("processing",):
        if not isinstance(arguments.get(name), list):
            raise InputError(f'{place} lacks the list "{name}". Give a number for each job.')
    try:
        return Problem(**arguments | _revived(arguments))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def format_version(problem: Problem) -> int:
    """Return the lowest version of the stored formats that holds `problem`."""
    added = (
        has_own_lines(problem)
        or problem.processing.ndim > 1
        or np.isinf(problem.due).any()
        or any(getattr(problem.calendar, name, ()) for name in _PERIODS)
        or any(getattr(problem, name) is not None for name in _ADDED_LISTS)
        or any(getattr(problem, name) != usual for name, usual in _ADDED.items())
    )
    return 2 if added else 1


def has_own_lines(problem: Problem) -> bool:
    """Say whether the problem has anything but the one line that it gets by default."""
    return _lines_entry(problem) != 1


def _lines_entry(problem: Problem) -> int | list[dict[str, Any]]:
    """Return what sets each line apart, or their count if nothing does."""
    usual = vars(Line("usual"))
    entries = [
        {
            name: value
            for name, value in vars(line).items()
            if name == "name" or (value is not None and (usual[name] is None or value != usual[name]))
        }
        for line in problem.lines
    ]
    plain = all(entry == {"name": f"Line {number}"} for number, entry in enumerate(entries, 1))
    return len(entries) if plain else entries


def checked_format(document: object, place: str) -> str | None:
    """Return which of our formats `document` is in, if any. A version that is too new is refused."""
    format = document.get("format") if isinstance(document, dict) else None
    if not isinstance(document, dict) or not isinstance(format, str) or format not in _VERSIONS:
        return None
    version = document.get("version")
    if isinstance(version, bool) or not isinstance(version, int | float) or version < 1 or version % 1:
        raise InputError(f'{place} has the version {quoted(version)}. Give "version": {_VERSIONS[format]}.')
    if version > _VERSIONS[format]:
        raise InputError(
            f"{place} is in version {version} of its format, which is newer than this dueline reads "
            f"({_VERSIONS[format]}). Upgrade dueline."
        )
    return format


def parse_json(place: str, text: str) -> Any:
    """Return the value in `text`. One object to a line gives a list. Sizes are checked first."""
    first = _FIRST_LIST.search(text)
    listed = text.count(",", first.end(), text.find("]", first.end())) if first else 0
    if listed >= MAX_JOBS or text.count("{") > 3 * MAX_JOBS:
        raise too_many_jobs(place)
    if text.count(",") + 5 * text.count("[") > MAX_CELLS:
        raise too_many_cells(place)
    lines = re.match(r"\s*\{[^\n]*\} *\n\s*\{", text) is not None
    try:
        return json.loads(
            "[" + re.sub(r"\} *(?=\n\s*\{)", "},", text) + "]" if lines else text,
            object_pairs_hook=_distinct_keys,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"{place}, line {error.lineno}, column {error.colno}: this is not JSON ({error.msg}). "
            "Mend it there or, if the file was cut short, copy it again."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{place} cannot be read as JSON: {str(error)[:100]}.") from None


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for name, value in pairs:
        if entries.setdefault(name, value) is not value:
            raise ValueError(f"the key {quoted(name)} is a duplicate")
    return entries


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind == "M":
        return [None if text == "NaT" else text for text in np.datetime_as_string(value).tolist()]
    if isinstance(value, np.ndarray | np.generic) and value.dtype.kind in "iubf" and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        known = np.isfinite(value)
        filled = np.where(known, value, 0)
        whole = value.ndim > 1 and (filled % 1 == 0).all() and filled.max() < 2**53  # times by line: many
        return np.where(known, filled.astype(np.int64) if whole else value, np.array(None)).tolist()
    if isinstance(value, Calendar):
        return _plain({name: each for name, each in vars(value).items() if each or name not in _PERIODS})
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if isinstance(value, np.ndarray | list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float | np.floating):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, date | time):
        return value.isoformat()
    return value if isinstance(value, str | int | None) else str(value)


def _revived(arguments: dict[str, Any]) -> dict[str, Any]:
    """Return the calendar, the lines and the lists of dates, as Python's own types."""
    revived: dict[str, Any] = {}
    if isinstance(lines := arguments.get("lines"), list):
        revived["lines"] = [_line(each) if isinstance(each, dict) else each for each in lines]
    with _dates_checked():
        revived["calendar"] = calendar = _calendar(arguments.get("calendar"))
        dated = calendar or any(getattr(line, "calendar", None) for line in revived.get("lines", ()))
        for name in ("due", "due_from", "release", "deadline") if dated else ():
            if any(isinstance(value, str) for value in arguments.get(name) or ()):
                revived[name] = [
                    _moment(text, ending=name in ("due", "deadline")) for text in arguments[name]
                ]
    return revived


@contextmanager
def _dates_checked() -> Iterator[None]:
    try:
        yield
    except (AttributeError, KeyError, OverflowError, TypeError, ValueError) as error:
        raise InputError(
            f"the calendar or a date is wrong ({error}). A calendar has start, unit, shifts, closed, "
            "downtime and overtime, and a date is written as 2027-03-12T08:00."
        ) from None


def _line(given: dict[str, Any]) -> Line:
    if given.keys() - set(_LINE_KEYS) or "name" not in given:
        raise InputError(
            f"a line has the keys {listing(given)}. It needs a name, "
            f"and may have {', '.join(_LINE_KEYS[1:])}."
        )
    free_from = given.get("free_from", 0)
    with _dates_checked():
        dated: dict[str, Any] = {
            "free_from": _moment(free_from, ending=False) if isinstance(free_from, str) else free_from,
            "calendar": _calendar(given.get("calendar")),
        }
    return Line(**given | dated)


def _calendar(given: Any) -> Calendar | None:
    if given is None:
        return None
    if unknown := given.keys() - {"start", "unit", "shifts", "closed", *_PERIODS}:
        raise ValueError(f"the key {quoted(min(unknown))} is unknown")
    shifts = [
        Shift(day, time.fromisoformat(begin), time.fromisoformat(end))
        for day, begin, end in given.get("shifts", ())
    ]
    closed = list(map(date.fromisoformat, given.get("closed", ())))
    periods = {
        name: [
            (datetime.fromisoformat(begin), datetime.fromisoformat(end)) for begin, end in given.get(name, ())
        ]
        for name in _PERIODS
    }
    return Calendar(datetime.fromisoformat(given["start"]), given["unit"], shifts, closed, **periods)


def _moment(text: str | None, *, ending: bool) -> datetime | None:
    """With `ending`, a date with no time means the end of that day."""
    if text is None:
        return None
    return datetime.fromisoformat(text) + timedelta(days=ending and len(text) <= len("2027-03-12"))
