"""Make a `Problem` of a planner's sheets."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import numpy as np

from dueline.base.errors import InputError, PrecedenceCycle
from dueline.base.units import SECONDS
from dueline.base.wording import counted
from dueline.files.account import Account, ColumnUse, listing, quoted
from dueline.files.options import Options, line_names
from dueline.files.sheets.sheet import Cell, label
from dueline.files.tables import guesses
from dueline.files.tables.assignment import Mask, read_assignment
from dueline.files.tables.book import Book
from dueline.files.tables.clocks import two_clocks
from dueline.files.tables.dates import read_moment
from dueline.files.tables.job_rows import job_rows
from dueline.files.tables.line_columns import TIMES, of_lines
from dueline.files.tables.line_sheet import LineList, read_line_list
from dueline.files.tables.line_times import read_line_times
from dueline.files.tables.names import read_names, read_precedence
from dueline.files.tables.numerals import whole_if_possible
from dueline.files.tables.processing import Processing, read_processing
from dueline.files.tables.progress import Progress
from dueline.files.tables.roles import candidates, exact_times, is_result, is_saved_plan, named_columns
from dueline.files.tables.running import place_running, running_jobs, under_way
from dueline.files.tables.selection import wanted_values
from dueline.files.tables.settings import with_settings
from dueline.files.tables.shop_setups import ShopSetups
from dueline.files.tables.table import BadCell, Column
from dueline.files.tables.timeline import Timeline
from dueline.files.tables.timescale import Timescale, named_unit
from dueline.files.tables.week_numbers import without_numbering
from dueline.files.tables.weights import read_weights
from dueline.model.calendar import Calendar
from dueline.model.line import Line
from dueline.model.objective import as_objective
from dueline.model.problem import Problem

# A report cannot work these out from the problem, so they are carried through like unused columns.
_CARRIED_TOO = ("priority", "quantity", "rate", "time_each", "status", "done", "line")
_NEED_NO_DUE = {"completion", "makespan", "setups"}


def read_orders(book: Book, options: Options, account: Account) -> Problem:
    return _Reading(book, options, account).problem()


def read_orders_after(
    book: Book, options: Options, account: Account, planned: Sequence[str]
) -> tuple[Problem, list[tuple[str, str]]]:
    """Return the orders, and by name the pairs in which one of them waits for one of the `planned`."""
    reading = _Reading(book, options, account)
    reading.planned = planned
    return reading.problem(), reading.links


def read_start(start: date | str | None, date_order: str | None) -> datetime | None:
    """Return the moment that `--start` names, or None for now."""
    if start is None or start == "now":
        return None
    try:
        return read_moment(start.strip() if isinstance(start, str) else start, date_order, date.today())
    except BadCell as error:
        raise InputError(f"--start: {quoted(start)} {error}") from None


class _Reading:
    """One reading of a book. Each step returns some of the arguments of `Problem`, and fills in `how`."""

    def __init__(self, book: Book, options: Options, account: Account) -> None:
        self.book, self.account, self.place = book, account, book.orders.place
        options, self.listed_diagonal = with_settings(options, book.settings, account)
        self.options, self.named = options, named_columns(options.columns)
        self.listed = LineList(line_names(options.lines) or [])
        if book.lines:
            saved = any(
                {"Position", "Job", "Completion"} <= {label(cell).split(" (")[0] for cell in row.cells[:50]}
                for row in book.orders.head[:3]
            )
            self.listed = read_line_list(
                book.lines, wanted_values(options.only), options.decimal, saved, account
            )
        if book.lines and isinstance(options.lines, int) and options.lines != len(self.listed.names):
            account.note(
                f"{book.lines.place} was not used, since the number of lines is given as {options.lines}."
            )
            self.listed = LineList()
        aims = None if options.objective is None else as_objective(options.objective).shares
        self.needs_due = not book.changeovers if aims is None else _NEED_NO_DUE.isdisjoint(aims)
        self.jobs = job_rows(book, options, self.listed, self.needs_due, account)
        self.columns, self.roles, self.numerals = self.jobs.columns, self.jobs.roles, self.jobs.numerals
        self.saved = is_saved_plan(self.columns)
        count = options.lines if isinstance(options.lines, int) else None
        self.assignment = read_assignment(
            self.columns, self.roles, self.named, self.listed.names, count, account
        )
        self.lines = self.assignment.lines
        self.own: list[dict[str, Any]] = [{} for _ in self.lines.names]  # the arguments of each `Line`
        self.how: dict[str, str] = {}
        self.planned: Sequence[str] = ()
        self.links: list[tuple[str, str]] = []

    def problem(self) -> Problem:
        options, roles, names = self.options, self.roles, self._names()
        progress = Progress(self.columns, roles, self.named, self.numerals)
        processing = self._processing(progress)
        times, scale = processing.times, processing.scale
        allowed = self.assignment.allowed(self.columns, np.isfinite(times) if times.ndim > 1 else None)
        self._note_doubts()
        arguments: dict[str, Any] = {"names": names, "prefer_short_setups": True}
        arguments |= self._points_in_time(
            processing._replace(times=times.min(axis=1) if times.ndim > 1 else times)
        )
        arguments |= self._setups(scale, names, allowed)
        weights, how = read_weights(roles, self.numerals, options.priority, scale.unit, self.account)
        self.how |= how
        if "after" in roles:
            finished = [*(options.finished or ()), *self.jobs.gone]
            known = list(dict.fromkeys([*names, *self.planned]))
            pairs = read_precedence(roles["after"], known, self._numbering(), finished, self.account)
            arguments["precedence"] = [pair for pair in pairs if pair[0] < len(names)]
            self.links = [(known[before], names[after]) for before, after in pairs if before >= len(names)]
        arguments |= weights | self._objective(arguments)
        arguments |= options.given("idle", "setup_weight", "prefer_short_setups", "lateness", "early_setups")
        # A saved plan's running job may have been deleted from it since.
        given = [name for name in options.running or () if not self.saved or name in names]
        if running := running_jobs(progress, names, given, roles.get("job", self.columns[0])):
            alike = times.ndim == 1 and all(_are_alike(own, self.own[0]) for own in self.own)
            lines = place_running(running, allowed, self.lines.names, alike, self.saved)
            arguments = under_way(arguments, self.own, lines, None if self.saved else self.account)
        if times.ndim > 1 or not allowed.all():
            times = np.where(allowed, times.reshape(len(names), -1) if len(names) else 0, np.inf)
        roles |= self.assignment.roles | progress.roles
        try:
            arguments["lines"] = self._lines(arguments)
            return Problem(whole_if_possible(times), **arguments, unit=scale.unit, columns=self._carried())
        except PrecedenceCycle as error:
            raise roles["after"].fault(error.cycle[1], f"closes a loop. {error}") from None
        except InputError as error:
            raise InputError(f"{self.place}: {error}") from None

    def _processing(self, progress: Progress) -> Processing:
        """Return the work that is left, which may be for each line."""
        shifts = bool(self.book.shifts) or "shifts" in self.listed.columns
        rest = named_unit(self.options.unit), self.numerals, shifts, self.account
        timed = of_lines(self.columns, *TIMES)
        read = (
            read_line_times(self.columns, self.roles, self.lines, *rest)
            if timed
            else read_processing(self.roles, *rest)
        )
        self.how |= read.how
        speeds = self.listed.column("speed")
        if speeds and not any(column.sheet is speeds.sheet for column in timed):
            for own, speed in zip(self.own, self.listed.speeds(self.saved), strict=True):
                own["speed"] = speed
        return read._replace(times=whole_if_possible(progress.remaining(read.times, read.scale)))

    def _setups(self, scale: Timescale, names: list[str], allowed: Mask) -> dict[str, Any]:
        reader = ShopSetups(
            self.jobs, names, self.listed, self.lines, scale, self.options, self.how, self.account
        )
        found = reader.read(self.book.changeovers, allowed, self.listed_diagonal)
        for own, setups in zip(self.own, found.own, strict=True):
            own |= setups
        return found.shared

    def _lines(self, arguments: dict[str, Any]) -> list[Line]:
        """A first setup that all the lines share becomes the problem's."""
        firsts: list[Any] = [own.get("initial_setup") for own in self.own]
        if all(each is not None and np.array_equal(each, firsts[0]) for each in firsts):
            arguments["initial_setup"] = firsts[0]
            self.own = [own | {"initial_setup": None} for own in self.own]
        return [Line(name, **own) for name, own in zip(self.lines.names, self.own, strict=True)]

    def _objective(self, arguments: dict[str, Any]) -> dict[str, Any]:
        """Return the objective, where one is given or the due dates cannot serve. Tell of blank ones."""
        due, names = arguments.get("due"), arguments["names"]
        blank = np.ones(len(names), bool) if due is None else ~np.isfinite(due)
        if "due_from" in arguments and not self.saved:
            self._check_windows(arguments)
        if self.saved or not blank.any():
            return self.options.given("objective")
        if not blank.all():
            undated = [names[job] for job in np.flatnonzero(blank).tolist()]
            self.account.note(
                f"{self.roles['due'].place} is blank for {counted(len(undated), 'job')}, which cannot be "
                f"late: {listing(undated, 8)}."
            )
        elif self.needs_due:
            raise self.roles["due"].fault(
                0, "is empty, like all below it. Give due dates, or pass --objective makespan."
            )
        elif self.options.objective is None:
            objective, aim = (
                ("makespan", "the end of the last line") if self.own[1:] else ("setups", "setup time")
            )
            self.account.note(
                f"{self.place} has no due dates, so the plan minimises {aim} (--objective {objective}). "
                'If a column has them, pass --column due="HEADING".'
            )
            return {"objective": objective}
        return self.options.given("objective")

    def _check_windows(self, arguments: dict[str, Any]) -> None:
        column, opens, due = self.roles["due_from"], arguments["due_from"], arguments.get("due")
        if (
            due is not None
            and (opens.dtype.kind == "M") == (due.dtype.kind == "M")
            and ((wrong := np.isfinite(opens) & (opens > due)).any())
        ):
            raise column.fault(int(wrong.argmax()), "is after the job's due date. Give the window's start.")
        if "earliness_weight" not in self.roles:
            self.account.note(
                f'{column.place} changes nothing while being early is free. Add a column "Earliness weight".'
            )

    def _names(self) -> list[str]:
        if "job" in self.roles:
            return read_names(self.roles["job"])
        if self.columns[0].cells:
            self.account.note(f"{self.place}: no column names the jobs, so they are numbered from 1.")
        return [str(number + 1) for number in range(len(self.columns[0].cells))]

    def _numbering(self) -> list[Column]:
        """Return the other columns that name the jobs, as a project plan's "ID" does."""
        found = candidates(self.columns, "job", {}, self.saved)
        return [column for column in found if column is not self.roles.get("job")]

    def _note_doubts(self) -> None:
        for meaning in ("processing", "quantity", "rate", "due"):
            if meaning in self.roles and self.roles[meaning].heading.meaning is None:
                self.account.note(
                    f"{self.roles[meaning].place} is no known heading, and was taken for {meaning}. "
                    f'If that is wrong, pass --column {meaning}="HEADING".'
                )
        if "weight" in self.roles and guesses.is_bare_cost(self.roles["weight"]):
            self.account.note(
                f"{self.roles['weight'].place} was read as the cost of being late. "
                "If it is another cost, pass --column weight= to leave it out."
            )
        for column in self.columns:
            if guesses.may_price_dropping(column) and "drop_cost" not in self.roles and not self.saved:
                self.account.note(
                    f"{column.place} was not used. If it is the price of leaving a job out, pass "
                    f"--column drop_cost={quoted(column.heading.text)}."
                )

    def _points_in_time(self, processing: Processing) -> dict[str, Any]:
        book, options, scale = self.book, self.options, processing.scale
        start = read_start(options.start, options.date_order)
        points = {
            meaning: without_numbering(column, meaning, start, scale.unit)
            for meaning, column in self.roles.items()
            if meaning in ("due", "due_from", "release", "deadline")
        }
        timeline = Timeline(self.roles | points, processing, self.numerals, start, options.date_order)
        arguments: dict[str, Any] = {}
        for meaning in timeline.meanings:
            arguments[meaning], self.how[meaning] = timeline.times(meaning)
        moment = start.replace(tzinfo=None) if start else datetime.now().replace(second=0, microsecond=0)
        free = self.listed.free_from(scale, moment, timeline.orders)
        for own, time in zip(self.own, free, strict=False):
            own |= {"free_from": time} if time else {}
        dated = timeline.has_dates or any(isinstance(time, datetime) for time in free)
        if dated or _needs_calendar(book, options, self.listed) or (options.start and scale.unit):
            if start is None:
                self.account.note(
                    f"The plan starts now, at {moment:%Y-%m-%d %H:%M}. Pass --start for another time."
                )
            from dueline.files.tables.calendars import Calendars

            calendars = Calendars(book, options, self.listed, self.lines, self.saved, self.account)
            calendar, by_line = calendars.read(moment, scale.required_unit(), timeline.orders)
            arguments["calendar"] = calendar
            for own, each in zip(self.own, by_line, strict=True):
                own["calendar"] = each
            for meaning in timeline.meanings if self.saved else ():
                arguments[meaning] = self._exact(meaning, arguments[meaning], calendar, scale)
        elif options.start:
            self.account.note("--start was not used, since the times have no unit. Pass --unit to see dates.")
        if "due" in arguments:
            self._refuse_long_clocks(processing, arguments["due"])
        return arguments

    def _refuse_long_clocks(self, processing: Processing, due: Any) -> None:
        """Beside due times in minutes, a 1:30 with no unit is doubtful if every job then outlasts them."""
        work = processing.scale.work
        if self.options.unit or work.heading.unit or self.roles["due"].heading.unit not in ("s", "min"):
            return
        typed = [cell for cell in work.sample if label(cell).count(":") == 1]
        if typed and due.dtype.kind != "M" and 0 < due.max() < np.median(processing.times):
            raise two_clocks(replace(work.heading, meaning="processing"), work.place, typed[0])

    def _exact(self, meaning: str, moments: Any, calendar: Calendar, scale: Timescale) -> Any:
        """Give a saved plan's dates their parts of a second back, unless they were changed since."""
        column = exact_times(self.columns, meaning)
        if column is None or moments.dtype.kind != "M":
            return moments
        exact, shown = (
            scale.amounts(column, self.numerals, blank=np.nan, signed=True)[0],
            calendar.to_working(moments),
        )
        kept = np.abs(exact - shown) * SECONDS[calendar.unit] < 0.501
        times = np.where(kept, exact, shown)
        return (
            np.where(np.isnan(times), 0 if meaning == "release" else np.inf, times) if kept.any() else moments
        )

    def _carried(self) -> dict[str, list[Cell]]:
        """Give the account of the columns, and return those that go through to the reports."""
        carried: dict[str, list[Cell]] = {}
        seen: Counter[str] = Counter()
        for column in self.columns:
            text, line = column.heading.text, column.heading.line
            if column.heading.merged:
                continue
            if line is not None and (text in self.how or "allowed" in str(column.heading.meaning)):
                meaning, how = str(column.heading.meaning).partition(" ")[0], self.how.get(text)
                self.account.columns.append(ColumnUse(text, meaning, f"on {line}" + f", {how}" * bool(how)))
                continue
            meanings = [meaning for meaning, each in self.roles.items() if each is column]
            for meaning in meanings:
                how = "the time of day" if meaning == "due_clock" else self.how.get(meaning, "")
                self.account.columns.append(ColumnUse(text, meaning.removesuffix("_clock").strip(), how))
            if self.saved and is_result(column):
                continue
            if not meanings and text == self.jobs.product:
                self.account.columns.append(ColumnUse(text, "product", "the key to the list of products"))
            elif not meanings:
                self.account.unused.append(text)
            if not meanings or meanings[0] in _CARRIED_TOO or meanings[0].endswith(" "):
                seen[text] += 1
                carried[text if seen[text] == 1 else f"{text} ({seen[text]})"] = list(column.cells)
        return carried


def _are_alike(first: dict[str, Any], second: dict[str, Any]) -> bool:
    return all(
        np.array_equal(first.get(name, ()), second.get(name, ())) for name in first.keys() | second.keys()
    )


def _needs_calendar(book: Book, options: Options, listed: LineList) -> bool:
    dated = book.shifts or book.closed or options.closed or options.overtime or "shifts" in listed.columns
    return bool(dated) or any(
        sheet.head[1:] or re.search(r"\d", str(sheet.head[0].cells))
        for sheet in book.maintenance + book.overtime
        if sheet.head
    )
