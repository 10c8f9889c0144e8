"""Hand a file to the reader of its format."""

from __future__ import annotations

import gc
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

from dueline.base.errors import InputError
from dueline.files import instances
from dueline.files.account import Account, Loaded
from dueline.files.documents import (
    PLAN_FORMAT,
    PROBLEM_FORMAT,
    checked_format,
    parse_json,
    problem_from_document,
)
from dueline.files.instances.numbers import Passage
from dueline.files.options import SIDE_TABLES, Options, flag, line_names, one_of
from dueline.files.packed import unpacked_sheets
from dueline.files.sheets.delimited import delimited_sheet
from dueline.files.source import FORMATS, FilePath, Source, open_source
from dueline.files.tables.book import SEVERAL, Book, sort_sheets
from dueline.files.tables.header import Headings
from dueline.files.tables.orders import read_orders, read_start
from dueline.files.tables.roles import named_columns
from dueline.files.tables.timescale import named_unit
from dueline.model.calendar import Calendar, Period
from dueline.model.objective import Objective
from dueline.model.problem import Problem
from dueline.model.table_keywords import TableKeywords

_ONLY_FOR_TABLES = (
    *("changeovers", "shifts", "closed", "overtime", "maintenance", "products", "only", "running"),
    *("current", "final", "columns", "priority", "sheet"),
)


def read(
    path: FilePath,
    *,
    changeovers: object = None,
    shifts: object = None,
    closed: Iterable[date | str | Period] | None = None,
    overtime: Iterable[str | Period] | None = None,
    maintenance: object = None,
    lines: object = None,
    products: object = None,
    only: Mapping[str, object] | Iterable[str] | None = None,
    running: Iterable[str] | None = None,
    objective: str | Objective | None = None,
    lateness: str | None = None,
    early_setups: bool | None = None,
    final: str | None = None,
    start: date | str | None = None,
    current: str | None = None,
    finished: Iterable[str] | None = None,
    columns: Mapping[str, str] | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    priority: str | Mapping[str, float] | None = None,
    decimal: str | None = None,
    idle: bool | None = None,
    setup_weight: float | None = None,
    prefer_short_setups: bool | None = None,
    all_families: bool | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
    index: int | None = None,
    due_factor: float | None = None,
) -> Problem:
    """Return the problem in a CSV file, a workbook, a JSON file, a saved plan or a benchmark file.

    Each row skipped and each thing assumed is logged as a warning on the logger "dueline".
    `dueline.files.load` returns those notices instead, with how each column was read.

    Args:
        path: The file. Its kind is told from its content.
        changeovers, shifts, maintenance, products: A file or a table. The default is the workbook's sheet
            of that name. `changeovers` may be a list of them, whose times add.
        closed: Dates on which no shift begins, or downtime: "2027-03-10 10:00-14:00", or two datetimes.
            "L2=2027-03-10" is for one line.
        overtime: Hours of work beyond the shifts, written like downtime.
        lines: A count of equal lines, a list of names, or a file or a table that lists them.
        only: The rows to plan, by the value or values in a column: `{"Plant": "North"}`.
        running: Names of jobs that are under way, where no status says so. Each stays first on its line.
        objective, lateness, early_setups: As in `Problem`.
        final: The family that each line must be left set up for.
        start: When the plan starts. The default is now, where the jobs have dates.
        current: The family or job that the lines are set up for. Without it the first setup is 0.
        finished: Names of jobs that may be done. No job waits for one that the table no longer lists.
        columns: The heading for a meaning, as `{"due": "Ship by"}`. An empty one means no column.
        unit: The unit of the processing times: "s", "min", "h", "d" or "wk".
        date_order: "dmy", "mdy" or "ymd", where the dates do not show it.
        priority: "1-is-highest" or "1-is-lowest" for numbers, or the weight of each word.
        decimal: "point" or "comma", where the numbers do not show it.
        idle, setup_weight, prefer_short_setups: As in `Problem`. The last is on by default for a table.
        all_families: Keep the changeovers of families that no job has, so that `promise` can take an order
            of one. The commands always do. It serves a single table of up to 60 families.
        sheet: The workbook's sheet of jobs.
        encoding: That of a text file, where it is not UTF-8 and the guess is wrong.
        format: One of `dueline.files.FORMATS`. The default is told from the content.
        index: Which of a benchmark file's instances, from 1.
        due_factor: The common due date of an `orlib-sch` file, as a share of the total processing time.

    Returns:
        The problem, with the orders that still have work left.

    Raises:
        InputError: The file or an option is wrong. The message says where, and how to mend it.

    Example:
        >>> import dueline
        >>> problem = dueline.read("examples/paint-orders.csv", changeovers="examples/paint-changeovers.csv")
        >>> len(problem), problem.features
        (14, ('setups',))
    """
    return _logged(load(**locals()))


def load(path: FilePath, **options: Any) -> Loaded:
    """Return the problem in a file, with an account of its reading. Unlike `read`, it logs nothing.

    Args:
        path: Any file that `read` takes.
        options: Those of `read`.

    Raises:
        InputError: The file or an option is wrong. The message says where, and how to mend it.

    Example:
        >>> loaded = load("examples/orders.csv")
        >>> len(loaded.problem), loaded.format
        (20, 'csv')
    """
    chosen, account = _checked_options(options), Account()
    try:
        source = open_source(path, chosen.format, chosen.encoding, account)
        if source.format in instances.READERS:
            found = _instances(source, chosen)
            problem = _instance(source, found[_place(source, chosen.index, len(found))], chosen, account)
        else:
            problem = _single(source, chosen, account)
    except MemoryError:
        raise InputError(f"{path} is too large for the memory at hand. Plan a shorter period.") from None
    return account.close(problem, source.format)


def read_all(path: FilePath, **options: Any) -> dict[str, Problem]:
    """Return every problem in a file, by name: `wt_sds_41`, or `wt100:42` where there are several.

    Args:
        path: Any file that `read` takes. Only benchmark files hold more than one.
        options: Those of `read`.

    Raises:
        InputError: The file or an option is wrong. The message says where, and how to mend it.

    Example:
        >>> {name: len(problem) for name, problem in read_all("examples/orders.csv").items()}
        {'orders': 20}
    """
    chosen, account = _checked_options(options), Account()
    source = open_source(path, chosen.format, chosen.encoding, account)
    stem = Path(path).stem
    if source.format not in instances.READERS:
        return {stem: _logged(account.close(_single(source, chosen, account), source.format))}
    found = [_instance(source, each, chosen, account) for each in _instances(source, chosen)]
    found = [account.close(problem, source.format).problem for problem in found]
    return {stem: found[0]} if len(found) == 1 else {f"{stem}:{at}": each for at, each in enumerate(found, 1)}


def read_table(table: object, **options: Any) -> Problem:
    """Do the work of `Problem.from_table`."""
    from dueline.files.sheets.frames import frame_sheet

    chosen, account = _checked_options(options, TableKeywords.__annotations__), Account()
    if isinstance(table, str | os.PathLike):
        raise InputError(f"table is the path {table}. Use dueline.read for a file.")
    with _collector_paused(), ExitStack() as stack:
        problem = _from_book(Book(frame_sheet("The table", table)), chosen, account, stack)
    return _logged(account.close(problem, "table"))


def _logged(loaded: Loaded) -> Problem:
    """Return the problem, and log the notices: a caller who gets no account still learns of a skipped row."""
    import logging

    for notice in loaded.notices:
        logging.getLogger("dueline").warning("%s", notice)
    return loaded.problem


def _checked_options(options: dict[str, Any], known: Iterable[str] = Options.__annotations__) -> Options:
    if unknown := options.keys() - set(known):
        raise InputError(f"There is no option {min(unknown)}. The options are {', '.join(known)}.")
    one_of("format", options.get("format"), FORMATS)
    return Options(**options)


def _place(source: Source, index: int | None, count: int) -> int:
    if (index is None and count != 1) or (index or 1) > count:
        mend = (
            f"Pass --index, from 1 to {count}."
            if count > 1
            else "Leave out --index."
            if count
            else "Copy it again."
        )
        raise InputError(f"{source.name} holds {count} instance{'s' * (count != 1)}. {mend}")
    return (index or 1) - 1


def _instances(source: Source, options: Options) -> list[dict[str, Any]]:
    return instances.READERS[source.format](Passage.whole(source.name, source.text), options)


def _instance(source: Source, arguments: dict[str, Any], options: Options, account: Account) -> Problem:
    try:
        problem = Problem(**arguments)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None
    return _adjusted(source, problem, options, account)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A table is a list for each row and has no cycles, yet Python would search it for them over and over."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


@_collector_paused()
def _single(source: Source, options: Options, account: Account) -> Problem:
    """Read a format that holds one problem."""
    _place(source, options.index, 1)
    if options.due_factor is not None:
        account.note(f"--due-factor was not used, since {source.name} has its own due dates.")
    with ExitStack() as stack:
        book = book_in(source, options, account, stack)
        return book if isinstance(book, Problem) else _from_book(book, options, account, stack)


def book_in(source: Source, options: Options, account: Account, stack: ExitStack) -> Book | Problem:
    """Return a file's sheets, which stay open with `stack`, or the problem that it holds whole."""
    headings = Headings(named_columns(options.columns))
    if source.format == "workbook":
        from dueline.files.sheets.workbook import workbook_sheets

        sheets = stack.enter_context(workbook_sheets(source.name, source.data))
        return sort_sheets(source.name, sheets, options, headings, account)
    if source.format == "csv":
        sheets = unpacked_sheets(delimited_sheet(source.name, source.text, headings.sense))
        return sort_sheets(source.name, sheets, options, headings, account) if sheets[1:] else Book(sheets[0])
    document = parse_json(source.name, source.text)
    format = checked_format(document, source.name)
    if format in (PROBLEM_FORMAT, PLAN_FORMAT):
        from dueline.files.saved_problem import problem_of_plan

        reader = problem_of_plan if format == PLAN_FORMAT else problem_from_document
        return _adjusted(source, reader(document, source.name), options, account, whole=True)
    return _json_book(source.name, document)


def _json_book(name: str, document: Any) -> Book:
    """Read JSON that is in none of our formats as a table, or as tables under "jobs" and "changeovers"."""
    from dueline.files.sheets.frames import frame_sheet

    for title in ("jobs", "orders"):
        rows = document.get(title) if isinstance(document, dict) else None
        if isinstance(rows, list) and all(isinstance(row, dict) for row in rows):
            if unknown := document.keys() - {title, *SIDE_TABLES}:
                raise InputError(
                    f'{name}: the key "{min(unknown)}" is unknown. Keep to {title}, {", ".join(SIDE_TABLES)}.'
                )
            sheets = {
                kind: frame_sheet(f"{name}, {kind}", document[kind])
                for kind in SIDE_TABLES
                if kind in document
            }
            sides: dict[str, Any] = {
                kind: (each,) if kind in SEVERAL else each for kind, each in sheets.items()
            }
            return Book(frame_sheet(name, rows), **sides)
    return Book(frame_sheet(name, document))


def _from_book(book: Book, options: Options, account: Account, stack: ExitStack) -> Problem:
    if options.given(*SIDE_TABLES):
        from dueline.files.side_tables import with_side_tables

        book = with_side_tables(book, options, account, stack)
    return read_orders(book, options, account)


def _adjusted(
    source: Source, problem: Problem, options: Options, account: Account, *, whole: bool = False
) -> Problem:
    """Apply the options to a problem that did not come from a table.

    A stored problem is `whole`, and the options that first made it may well be passed again.
    """
    if unfit := ", ".join(map(flag, options.given(*_ONLY_FOR_TABLES))):
        if not whole:
            raise InputError(
                f"{source.name} is a {source.format} file, and {unfit} is only for tables. Leave it out."
            )
        account.note(f"{source.name} holds the whole problem, so {unfit} was not used.")
    if options.due_factor is not None and source.format != "orlib-sch":
        account.note(f"--due-factor was not used, since {source.name} has its own due dates.")
    changes = options.given(
        "idle", "setup_weight", "prefer_short_setups", "objective", "lateness", "early_setups"
    )
    if options.lines is not None and options.lines != len(problem.lines):
        if not (isinstance(options.lines, int) or line_names(options.lines)):
            if not whole:
                raise InputError(f"{source.name} is a {source.format} file, so --lines takes a count.")
            account.note(f"{source.name} holds the whole problem, so --lines was not used.")
        elif problem.processing.ndim > 1:
            raise InputError(f"{source.name} has a time for each of its own lines. Leave out --lines.")
        else:
            changes["lines"] = options.lines
    unit = named_unit(options.unit) or problem.unit
    if problem.unit not in (None, unit):
        raise InputError(f"{source.name} counts in {problem.unit}. Leave out --unit.")
    if options.start is not None:
        if unit is None:
            raise InputError(
                f"{source.name} has no unit, and --start needs one. Pass --unit h or --unit min."
            )
        start = (read_start(options.start, options.date_order) or datetime.now()).replace(tzinfo=None)
        changes["calendar"] = (
            replace(problem.calendar, start=start) if problem.calendar else Calendar(start, unit)
        )
    return problem.replace(**changes, unit=unit) if changes or unit != problem.unit else problem
