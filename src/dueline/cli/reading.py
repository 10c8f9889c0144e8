"""The argument and options that say which problem a command works on."""

from __future__ import annotations

import dataclasses
import functools
import inspect
from collections.abc import Callable, Collection, Iterator
from pathlib import Path
from types import GenericAlias
from typing import Annotated, Any, get_args

from dueline import files
from dueline.base.errors import InputError
from dueline.base.wording import counted, listed
from dueline.cli.declaring import argument
from dueline.cli.options import READING, SHOP, SWITCH, DueFactor, Format, option
from dueline.files.account import listing
from dueline.files.options import flag
from dueline.model.calendar import Calendar
from dueline.model.line import Line
from dueline.model.objective import NAMES
from dueline.model.problem import Problem

_OBJECTIVES = f"What to minimise: {', '.join(NAMES)}; or NAME=SHARE,... for a sum."
_PLAN_OPTIONS = ("initial", "order", "plan")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Reading:
    """The file, and the keyword arguments of `files.load`."""

    file: Annotated[
        Path,
        argument("FILE", "The orders: a workbook, a CSV file, a saved plan or a benchmark instance."),
    ]
    lines: Annotated[
        str | None, option(SHOP, "N|FILE", "A number of equal lines, or a file that lists them.")
    ] = None
    objective: Annotated[str | None, option(SHOP, "NAME", _OBJECTIVES)] = None
    lateness: Annotated[
        str | None, option(SHOP, "WAY", "working, or clock to count nights and weekends too.")
    ] = None
    changeovers: Annotated[
        list[Path] | None, option(SHOP, "FILE", "Setup times: a matrix, or from/to rows. Several add.")
    ] = None
    current: Annotated[str | None, option(SHOP, "FAMILY", "What the lines are set up for now.")] = None
    start: Annotated[
        str | None, option(SHOP, "DATETIME", "When the plan starts, as in 2027-03-12T08:00. Default: now.")
    ] = None
    shifts: Annotated[Path | None, option(SHOP, "FILE", "The weekly working hours.")] = None
    closed: Annotated[
        list[str] | None,
        option(
            SHOP,
            "WHEN",
            'A day with no work, or "2027-03-10 10:00-14:00". L2=WHEN is for one line. Repeatable.',
        ),
    ] = None
    overtime: Annotated[
        list[str] | None, option(SHOP, "WHEN", "Extra hours, written like --closed. Repeatable.")
    ] = None
    maintenance: Annotated[Path | None, option(SHOP, "FILE", "Downtime: rows of from, to and line.")] = None
    products: Annotated[
        Path | None, option(SHOP, "FILE", "Each product's rate, family and allowed lines.")
    ] = None
    running: Annotated[
        list[str] | None, option(SHOP, "JOB", "A job under way, which stays first. Repeatable.")
    ] = None
    final: Annotated[str | None, option(SHOP, "FAMILY", "What each line must be left set up for.")] = None
    early_setups: Annotated[
        bool | None, option(SHOP, SWITCH, "Let a setup come before its job's release. Default: on.")
    ] = None
    setup_weight: Annotated[float | None, option(SHOP, "COST", "The cost of a unit of setup time.")] = None
    idle: Annotated[bool | None, option(SHOP, SWITCH, "Let a line wait, to avoid earliness.")] = None
    prefer_short_setups: Annotated[
        bool | None,
        option(
            SHOP,
            SWITCH,
            "Break ties by setup time. Default: on for tables.",
            "--prefer-short-setups/--any-setups",
        ),
    ] = None
    columns: Annotated[
        list[str] | None,
        option(READING, "MEANING=HEADING", 'Choose a column, as in due="Ship by". Repeatable.', "--column"),
    ] = None
    only: Annotated[
        list[str] | None, option(READING, "COLUMN=VALUE", "Plan only the rows that have this. Repeatable.")
    ] = None
    sheet: Annotated[str | None, option(READING, "NAME", "The sheet that holds the orders.")] = None
    unit: Annotated[str | None, option(READING, "UNIT", "The unit of processing times: s, min, h or d.")] = (
        None
    )
    date_order: Annotated[str | None, option(READING, "ORDER", "dmy, mdy or ymd.")] = None
    priority: Annotated[
        str | None, option(READING, "WAY", "1-is-highest, 1-is-lowest, or weights: rush=5,stock=1.")
    ] = None
    decimal: Annotated[str | None, option(READING, "MARK", "point or comma.")] = None
    encoding: Annotated[str | None, option(READING, "NAME", "The encoding of text, such as cp1251.")] = None
    format: Format = None
    index: Annotated[int | None, option(READING, "K", "Which instance of several, from 1.")] = None
    due_factor: DueFactor = None

    def load(self, finished: list[str] | None = None) -> files.Loaded:
        return files.load(self.file, finished=finished, **self.options())

    def options(self) -> dict[str, Any]:
        given = vars(self) | {"columns": _chosen_columns(self.columns), "all_families": True}
        return {name: value for name, value in given.items() if name != "file"}


def takes_reading(command: Callable[..., None], only: Collection[str] = ()) -> Callable[..., None]:
    """Give `command` the fields of `Reading` (or `only` some) as options, and as its first argument."""
    fields = inspect.signature(Reading, eval_str=True).parameters
    shared = {name: each for name, each in fields.items() if name in (only or fields)}
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    # Click would keep the last of an option that is given twice, so each is gathered as a list.
    single = {
        each.name: gathered
        for each in (*own, *shared.values())
        if (each.name in shared or each.name in _PLAN_OPTIONS) and (gathered := _as_list(each))
    }

    @functools.wraps(command)
    def run(**given: Any) -> None:
        given |= {name: _once(name, given[name]) for name in single}
        command(Reading(**{name: given.pop(name) for name in shared}), **given)

    # A command's options are found in its signature.
    every = [single.get(each.name, each) for each in (*own, *shared.values())]
    every.sort(key=lambda each: each.default is not each.empty)  # required arguments come first
    vars(run)["__signature__"] = inspect.Signature(every)
    return run


def _as_list(parameter: inspect.Parameter) -> inspect.Parameter | None:
    """Return an option that takes one value as one that can be repeated, or None if it is of another kind."""
    kind, *declared = get_args(parameter.annotation) or [None]
    for single in (Path, str, int, float):
        if kind == single | None:
            return parameter.replace(annotation=Annotated[(GenericAlias(list, single) | None, *declared)])
    return None


def _once(name: str, values: list[object] | None) -> object:
    if values and len(set(values)) > 1:
        raise InputError(
            f"{flag(name)} is given more than once: {listing(values)}. Only one can be used, so keep one."
        )
    return values[0] if values else None


def account(loaded: files.Loaded, jobs: int | None = None) -> list[str]:
    """Return the lines that say how the file was read. It held all of the `jobs`, unless they are counted."""
    count = counted(len(loaded.problem) if jobs is None else jobs, "job")
    lines = [f"Read {count} from {loaded.sources[0].name} ({loaded.format})."]
    uses = [(use.meaning, f'"{use.heading}"' + (f", {use.how}" if use.how else "")) for use in loaded.columns]
    if loaded.unused:
        uses.append(("not used", ", ".join(f'"{heading}"' for heading in loaded.unused)))
    uses += _shop(loaded.problem)
    width = max((len(meaning) for meaning, _ in uses), default=0)
    return [*lines, *(f"  {meaning:{width}}  {source}" for meaning, source in uses), *loaded.notices]


def _shop(problem: Problem) -> Iterator[tuple[str, str]]:
    """Say what was made of the other sheets. One that was overlooked would change the plan unseen."""
    lines = problem.lines
    owners: list[Problem | Line] = [problem, *lines]
    if lines[1:]:
        yield "lines", listed([line.name + f" (speed {line.speed:g})" * (line.speed != 1) for line in lines])
    if problem.family_names and any(each.setup is not None for each in owners):
        started = any(each.initial_setup is not None for each in owners)
        first = "" if started else "; none before the first job (see --current)"
        yield "changeovers", f"between {len(problem.family_names):,} families{first}"
    if problem.calendar:
        yield "calendar", _hours(problem.calendar)
    for name, calendar in [(line.name, line.calendar) for line in lines if line.calendar][:12]:
        yield "calendar", f"{name}: {_hours(calendar)}"


def _hours(calendar: Calendar) -> str:
    shifts = len(tuple(calendar.shifts))
    others = {"closed day": calendar.closed, "stop": calendar.downtime, "extra shift": calendar.overtime}
    hours = f"{counted(shifts, 'shift')} a week" if shifts else "round the clock (see --shifts)"
    return ", ".join([hours, *(counted(len(tuple(each)), noun) for noun, each in others.items() if each)])


def _chosen_columns(choices: list[str] | None) -> dict[str, str]:
    chosen: dict[str, str] = {}
    for choice in choices or ():
        meaning, equals, heading = (part.strip() for part in choice.partition("="))
        if not equals:
            raise InputError(f'--column {choice} names no heading. Write it as --column due="Ship by".')
        if chosen.setdefault(meaning, heading) != heading:
            raise InputError(f"--column gives {meaning} twice. Keep one of them.")
    return chosen
