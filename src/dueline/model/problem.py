"""A problem, in the user's own numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from dueline.base import checks
from dueline.base.checks import Numbers, Orders
from dueline.base.errors import InputError
from dueline.base.limits import MAX_JOBS
from dueline.base.units import checked_unit
from dueline.base.wording import listed
from dueline.kernel_args.jobs import Jobs
from dueline.kernel_args.terms import Terms
from dueline.model import conveniences
from dueline.model.calendar import Calendar, Moments, as_moments
from dueline.model.flattening import flatten
from dueline.model.line import Line, calendar_of, checked_lines, common_calendar
from dueline.model.objective import Objective, as_objective
from dueline.model.running import checked_running
from dueline.model.scaling import Scaling, scale
from dueline.model.setups import checked_setups
from dueline.model.table_keywords import TableKeywords

Times = ArrayLike | Sequence[float | None] | Sequence[datetime | None]


class Problem:
    """Jobs, and the lines that run them. With C a job's completion time, a plan costs by default

        Σ weight·max(0, C − due) + Σ earliness_weight·max(0, due − C) + setup_weight·Σ setup times

    `objective` replaces the first sum, and each job that is left out adds its `drop_cost`. The arguments are
    copied and checked, and stay readable as attributes that cannot be changed. There, a None is infinite.
    An empty cell of a pandas or Polars frame counts as None.

    Args:
        processing: Each job's duration; or jobs × lines, with None where a job may not run.
        due: Each job's due date, or None for one that has none. Lines are free from time 0.
        weight, earliness_weight: The cost of a unit of time late (default 1) and early (default 0).
        names: A distinct name for each job. The default is its index.
        setup: Setup times, `[from, to]`: jobs × jobs, or families × families when `family` is given.
        family: Each job's row and column in `setup`, from 0.
        initial_setup: The setup before a line's first job: one for each job, or each family.
        setup_weight: The cost of a unit of setup time.
        release: When each job's processing may start.
        deadline: When each job must be complete, or None.
        precedence: Pairs of job indices (before, after). They hold across lines.
        idle: Whether a line may wait, to avoid earliness.
        prefer_short_setups: Among plans of equal cost, seek the one with the least setup time.
        family_names: A name for each family, for reports.
        unit: What times are counted in: "s", "min", "h", "d" or "wk".
        calendar: When time 0 is, and when the lines work. It sets `unit`. With it, `due`, `due_from`,
            `release` and `deadline` may be datetimes, and the attributes hold them as working time.
        columns: Other values for each job, by heading, carried through to reports.
        due_from: The start of each job's due window, or None. Earliness counts before it, not before `due`.
        lines: A count of equal lines, or a list of `Line`.
        objective: "tardiness", "late-jobs", "max-tardiness", "completion", "makespan", "setups", or an
            `Objective` that sums them.
        drop_cost: The price of leaving each job out, or None for one that must run.
        final_setup: The setup after a line's last job: one for each job, or each family.
        early_setups: Whether a setup may come before its job's release and its predecessors' ends.
        lateness: "working" counts a line's working time; "clock" counts nights and weekends too.
        running: The jobs that are under way, by name or index. Each stays first on the first line that may
            run it and runs no other, wherever a given plan has it. The attribute holds their names.

    Raises:
        InputError: An argument is wrong. The message names it, and the job.

    Example:
        >>> import dueline
        >>> problem = dueline.Problem([4, 2, 6], due=[5, 3, None], weight=[1, 3, 2], lines=2)
        >>> problem
        <Problem: 3 jobs, 2 lines>
        >>> dueline.solve(problem).cost
        0
    """

    processing: Numbers
    due: Numbers
    weight: Numbers
    earliness_weight: Numbers
    setup: Numbers | None
    family: Orders | None
    initial_setup: Numbers | None
    setup_weight: float
    release: Numbers | None
    deadline: Numbers | None
    precedence: Orders
    idle: bool
    prefer_short_setups: bool
    family_names: tuple[str, ...] | None
    unit: str | None
    calendar: Calendar | None
    columns: Mapping[str, Sequence[Any]]
    due_from: Numbers | None
    lines: tuple[Line, ...]
    objective: Objective
    drop_cost: Numbers | None
    final_setup: Numbers | None
    early_setups: bool
    lateness: str
    running: tuple[str, ...] | None
    _heads: dict[int, int]  # the running job, by line
    _dates: dict[str, Moments]
    _terms: Terms
    _scaling: Scaling
    _sources: tuple[Path, ...] = ()  # the files it was read from, which no plan is saved over

    def __init__(
        self,
        processing: ArrayLike | Sequence[Sequence[float | None]],
        due: Times | None = None,
        weight: ArrayLike | None = None,
        *,
        earliness_weight: ArrayLike | None = None,
        names: Iterable[object] | None = None,
        setup: ArrayLike | None = None,
        family: ArrayLike | None = None,
        initial_setup: ArrayLike | None = None,
        setup_weight: float = 0,
        release: Times | None = None,
        deadline: Times | None = None,
        precedence: ArrayLike | None = None,
        idle: bool = False,
        prefer_short_setups: bool = False,
        family_names: Iterable[object] | None = None,
        unit: str | None = None,
        calendar: Calendar | None = None,
        columns: Mapping[str, Sequence[Any]] | None = None,
        due_from: Times | None = None,
        lines: int | Sequence[Line] = 1,
        objective: str | Objective = "tardiness",
        drop_cost: ArrayLike | Sequence[float | None] | None = None,
        final_setup: ArrayLike | None = None,
        early_setups: bool = True,
        lateness: str = "working",
        running: Iterable[str | int] | None = None,
    ) -> None:
        n = checks.length("processing", processing)
        if n > MAX_JOBS:
            raise InputError(f"There are {n:,} jobs, and the limit is {MAX_JOBS:,}. Plan a shorter period.")
        if not isinstance(lateness, str) or lateness not in ("working", "clock"):
            raise InputError(f'lateness is {lateness!r}. Give "working" or "clock".')
        fields, named_lines = vars(self), checked_lines(_line_count(lines, processing), n)
        calendar = common_calendar(named_lines) if calendar is None else calendar
        fields.update(unit=_agreed_unit(unit, calendar), calendar=calendar, _dates={})
        if names is not None:
            fields["names"] = checks.distinct_names("names", names, n)

        def per_job(field: str, values: object, **options: Any) -> Numbers:
            return checks.number_array(field, values, (n,), self._job_at, **options)

        def moment(field: str, values: object, blank: float | None = None) -> Numbers:
            return per_job(field, self._working_times(field, values, blank), signed=True, blank=blank)

        fields.update(
            processing=self._checked_processing(processing, named_lines),
            due=moment("due", np.full(n, math.inf) if due is None else due, blank=math.inf),
            weight=per_job("weight", np.ones(n, int) if weight is None else weight),
            earliness_weight=per_job(
                "earliness_weight", np.zeros(n, int) if earliness_weight is None else earliness_weight
            ),
            setup_weight=checks.number_array("setup_weight", setup_weight, (), checks.by_index).item(),
            release=None if release is None else moment("release", release, blank=0),
            deadline=None if deadline is None else moment("deadline", deadline, blank=math.inf),
            due_from=None if due_from is None else moment("due_from", due_from, blank=math.inf),
            drop_cost=None if drop_cost is None else per_job("drop_cost", drop_cost, blank=math.inf),
            objective=as_objective(objective),
            early_setups=checks.switch("early_setups", early_setups),
            lateness=lateness,
            idle=checks.switch("idle", idle),
            prefer_short_setups=checks.switch("prefer_short_setups", prefer_short_setups),
            columns=_carried_columns({} if columns is None else columns, n),
        )
        fields["precedence"] = checks.precedence_pairs(precedence, n, lambda job: self.names[job])
        setups = {"setup": setup, "initial_setup": initial_setup, "final_setup": final_setup}
        fields.update(checked_setups(n, self._job_at, named_lines, family, family_names, **setups))
        self._check_windows()
        undated = all(each is None for each in (due, due_from, deadline, drop_cost))
        if undated and n and not self.setup_weight and self.objective == as_objective("tardiness"):
            raise InputError(
                'No job has a due date, so any plan costs 0. Give due, or an objective such as "makespan".'
            )
        fields["_terms"] = flatten(fields, self.dates)
        heads = fields["_heads"] = (
            {} if running is None else checked_running(running, self.names, self._terms)
        )
        fields["running"] = tuple(self.names[job] for job in heads.values()) or None
        fields["_scaling"] = scale(self._terms, self.unit, self.prefer_short_setups)

    @staticmethod
    def from_table(table: object, **options: Unpack[TableKeywords]) -> Problem:
        """Return the problem in a table. Headings and cells are read as in a file.

        Args:
            table: A pandas or Polars frame, a dict of columns or a list of dicts.
            options: Those of `dueline.read` that are not about files. `changeovers` and `shifts` may be
                tables too.

        Raises:
            InputError: The table or an option is wrong. The message names the row and column.

        Example:
            >>> problem = Problem.from_table({"job": ["A", "B"], "processing": [4, 2], "due": [5, 3]})
            >>> problem.names, problem.due.tolist()
            (('A', 'B'), [5, 3])
        """
        problem: Problem = conveniences.call("from_table", table, **options)
        return problem

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each job's name. The default is its index, as text."""
        return tuple(map(str, range(len(self))))

    @property
    def jobs(self) -> Jobs:
        """The problem in whole numbers, as the kernels take it. They serve one line, and convex costs."""
        if not isinstance(self._scaling.searched, Jobs):
            raise InputError(
                f"problem.jobs cannot hold {listed(self._terms.beyond_one_line)}. Use solve and evaluate."
            )
        return self._scaling.searched

    @property
    def calendars(self) -> tuple[Calendar | None, ...]:
        """Each line's calendar, counting from the problem's start and in its unit."""
        return tuple(calendar_of(line, self.calendar) for line in self.lines)

    @property
    def features(self) -> tuple[str, ...]:
        """Which of "setups", "earliness", "release", "deadline", "precedence" and "idle" can matter."""
        terms = self._terms
        present = {
            "setups": terms.most_setup > 0,
            "earliness": terms.earliness_weight.any(),
            "release": terms.release.any(),
            "deadline": (terms.deadline < terms.horizon).any(),
            "precedence": len(terms.precedence),
            "idle": terms.idle,
        }
        return tuple(filter(present.get, present))

    def dates(self, field: str) -> Moments:
        """Return one of each job's times as a date, and NaT where it has none.

        A date that was given comes back as it was, even if it falls in a break.

        Args:
            field: "due", "due_from", "release" or "deadline".

        Raises:
            InputError: The problem has no calendar, or `field` is none of those.

        Example:
            >>> problem = Problem([4, 2], due=[5, None], calendar=Calendar(datetime(2027, 3, 8, 6)))
            >>> problem.dates("due").astype(str).tolist()
            ['2027-03-08T11:00:00', 'NaT']
        """
        if field not in ("due", "due_from", "release", "deadline"):
            raise InputError(f'field is {field!r}. Give "due", "due_from", "release" or "deadline".')
        if self.calendar is None:
            raise InputError("The problem has no calendar, so its times are not dates. Give it one.")
        if field in self._dates:
            return self._dates[field].copy()
        times = getattr(self, field)
        if times is None:
            times = np.full(len(self), np.inf)
        elif field == "release":
            times = np.where(times > 0, times, np.inf)
        return self.calendar.to_datetimes(times, ending=field != "release")

    def __len__(self) -> int:
        return len(self.processing)

    def __repr__(self) -> str:
        lines = [f"{len(self.lines)} lines"] * (len(self.lines) > 1)
        objective = [str(self.objective)] * (self.objective != as_objective("tardiness"))
        return f"<Problem: {', '.join([f'{len(self)} jobs', *lines, *objective, *self.features])}>"

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A Problem cannot be changed. Use problem.replace({name}=...).")

    def replace(self, **changes: Any) -> Problem:
        """Return a copy with the given arguments changed.

        Args:
            changes: Any arguments of `Problem`.

        Raises:
            InputError: One is wrong, or does not fit those that stay.

        Example:
            >>> Problem([4, 2], due=[5, 3]).replace(lines=2, objective="makespan")
            <Problem: 2 jobs, 2 lines, makespan>
        """
        arguments = self._arguments()
        if changes.get("calendar", self.calendar) is None:
            arguments |= {field: getattr(self, field) for field in self._dates}
        changed = Problem(**arguments | changes)
        vars(changed)["_sources"] = self._sources
        return changed

    def __setstate__(self, state: dict[str, Any]) -> None:
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False  # which pickling forgets
        vars(self).update(state)

    def _arguments(self) -> dict[str, Any]:
        """Return the arguments that make this problem again."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")} | self._dates

    def _working_times(self, field: str, values: Any, blank: float | None) -> object:
        """Return `values`, turned into working time if they are dates."""
        values = checks.unmasked(values)
        if self.calendar is None or not _holds_dates(values):
            return values
        times = self.calendar.to_working(values)
        self._dates[field] = as_moments(values)
        return times if blank is None else np.where(np.isnan(times), blank, times)

    def _job_at(self, index: tuple[int, ...]) -> str:
        return f' of job "{self.names[index[0]]}"' if "names" in vars(self) else f" of job {index[0]}"

    def _checked_processing(self, processing: Any, lines: tuple[Line, ...]) -> Numbers:
        if not _by_line(processing):
            return checks.number_array("processing", processing, (len(processing),), self._job_at)

        def place(index: tuple[int, ...]) -> str:
            return f'{self._job_at(index)} on line "{lines[index[1]].name}"'

        times = checks.number_array(
            "processing", processing, (len(processing), len(lines)), place, blank=math.inf
        )
        if len(nowhere := np.flatnonzero(np.isinf(times).all(axis=1))):
            raise InputError(
                f"processing{self._job_at((int(nowhere[0]),))} is None on every line, so no line can run it. "
                "Give it a time on one."
            )
        return times

    def _check_windows(self) -> None:
        if self.due_from is None:
            return
        if (wrong := np.isfinite(self.due_from) & (self.due_from > self.due)).any():
            whose = self._job_at((int(wrong.argmax()),))
            raise InputError(f"due_from{whose} is after its due date. Give the window's start.")


def _by_line(processing: Any) -> bool:
    """Say whether there is a row of times for each job."""
    if len(getattr(processing, "shape", ())) > 1:
        return True
    first = next(iter(processing), None)
    return hasattr(first, "__len__") and not isinstance(first, str | bytes)


def _line_count(lines: Any, processing: Any) -> object:
    """Times by line say how many lines there are, unless `lines` does."""
    if not (isinstance(lines, int) and lines == 1 and _by_line(processing)):
        return lines
    shape: Sequence[int] = getattr(processing, "shape", ())
    return shape[1] if len(shape) > 1 else len(next(iter(processing)))


def _agreed_unit(unit: str | None, calendar: object) -> str | None:
    if calendar is None:
        return None if unit is None else checked_unit(unit)
    if not isinstance(calendar, Calendar):
        raise InputError(f"calendar is of type {type(calendar).__name__}. Give a dueline.Calendar.")
    if unit not in (None, calendar.unit):
        raise InputError(f"unit is {unit!r}, but the calendar counts in {calendar.unit!r}. Make them agree.")
    return calendar.unit


def _holds_dates(values: object) -> bool:
    if isinstance(values, np.ndarray) and values.dtype != object:
        return bool(values.dtype.kind == "M")
    given = [value for value in values if value is not None] if isinstance(values, Iterable) else []
    return bool(given) and all(isinstance(value, datetime | np.datetime64) for value in given)


def _carried_columns(columns: Mapping[str, Sequence[Any]], jobs: int) -> dict[str, tuple[Any, ...]]:
    if not isinstance(columns, Mapping):
        raise InputError(f"columns is of type {type(columns).__name__}. Give a dict of lists, by heading.")
    for heading, values in columns.items():
        if checks.length(f'columns["{heading}"]', values) != jobs:
            raise InputError(f'columns["{heading}"] has {len(values)} values, but {jobs} are needed.')
    return {str(heading): tuple(values) for heading, values in columns.items()}
