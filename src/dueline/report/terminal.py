"""A plan in the terminal."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from dueline.base.wording import counted
from dueline.report import screen, summary
from dueline.report.display import Shown, displayed
from dueline.report.loads import Load, load_columns, load_in_words, loads
from dueline.report.plan import Plan
from dueline.report.screen import Segment, Style, cell_len
from dueline.report.text import printable

_MOST_ROWS = 200
_FIRST_ROWS, _LAST_ROWS = 40, 5  # of a plan with more than the most
_MOST_LISTS = 20  # of such a plan. With more lines, only their loads are shown
_MOST_LATE_NAMED, _MOST_DROPPED_NAMED = 10, 50
_NARROWEST_CHART, _WIDEST_CHART = 16, 72
_GAP = "  "
_LABEL_WIDTH = 7

_ALWAYS = ("position", "job", "completion", "tardiness")
_WORTH_NARROWING = ("start", "due", "family", "setup")
_IF_ROOM = (
    *_WORTH_NARROWING,
    "due_from",
    "final_setup",
    "cost",
    "earliness",
    "weight",
    "drop_cost",
    "rules",
    "carried",
)  # in turn

_BOLD, _DIM, _LATE, _PROVED = screen.BOLD, screen.DIM, screen.RED, screen.GREEN
_BARS = {
    "processing": ("=", screen.BLUE),
    "setup": ("+", screen.YELLOW),
    "late": ("!", _LATE),
    "break": (".", _DIM),
    "": (" ", None),
}

_Line = list[Segment]
_Phrase = tuple[str, Style | None]


class _Strip(NamedTuple):
    """A column's heading and cells, padded to one width."""

    key: str
    lines: list[str]
    width: int


def show(plan: Plan) -> None:
    """Print the jobs and then the summary, which so stays in view below a long plan.

    Rich's tables would cut names and numbers short to fit, and take far longer.
    """
    width = screen.width()
    jobs = [[Segment(summary.span(plan.schedule))]]
    if len(plan.schedule):
        jobs = _job_lines(plan, width) if len(plan.schedule.problem.lines) == 1 else _shop_lines(plan, width)
    screen.write([*jobs, [], *_summary_lines(plan, width)])


def _job_lines(plan: Plan, width: int) -> list[_Line]:
    schedule = plan.schedule
    jobs = len(schedule)
    rows = [*range(jobs)] if jobs <= _MOST_ROWS else [*range(_FIRST_ROWS), *range(jobs - _LAST_ROWS, jobs)]
    lines = _table_lines(plan, rows, width)
    if hidden := jobs - len(rows):
        lines.insert(1 + _FIRST_ROWS, _more(hidden))
    return lines


def _shop_lines(plan: Plan, width: int) -> list[_Line]:
    """Return a list for each line, and then a row of the chart for each."""
    each, lines = loads(plan.schedule), []
    most = _MOST_ROWS if len(plan.schedule) <= _MOST_ROWS else _FIRST_ROWS // len(each)
    if most < _MOST_ROWS and len(each) > _MOST_LISTS:
        return [
            *_chart_lines(plan, each, width),
            [Segment("--output and --json list each line's jobs", _DIM)],
        ]
    heading, *rows = _table_lines(plan, [k for load in each for k in load.rows[:most]], width)
    for load in filter(lambda load: load.rows, each):
        count = len(load.rows[:most])
        title = [Segment(printable(load.name), _BOLD), Segment(f": {load_in_words(load)}")]
        lines += [
            title,
            heading,
            *rows[:count],
            *[_more(len(load.rows) - count)] * (count < len(load.rows)),
            [],
        ]
        del rows[:count]
    return lines + _chart_lines(plan, each, width)


def _chart_lines(plan: Plan, each: list[Load], width: int) -> list[_Line]:
    strips = [_strip(column) for column in load_columns(plan.schedule, each)]
    texts = [_GAP.join(cells) for cells in zip(*(strip.lines for strip in strips), strict=True)]
    lines = [[Segment(text, None if row else _BOLD)] for row, text in enumerate(texts)]
    room = min(width - cell_len(texts[0]) - len(_GAP), _WIDEST_CHART)
    if room < _NARROWEST_CHART:
        return lines
    from dueline.report.gantt import Gantt

    gantt = Gantt(plan.schedule)
    edges = np.linspace(gantt.setup_start.min(), gantt.final_end.max(), room + 1)
    key = _GAP.join(f"{_BARS[kind][0]} {kind.replace('processing', 'work')}" for kind in gantt.legend())
    lines[0].append(Segment(_GAP + key if len(key) <= room else "", _DIM))
    for line, load in enumerate(each):
        runs = [(*_BARS[kind], len(list(run))) for kind, run in groupby(gantt.cells(line, load.rows, edges))]
        runs = [(" ", None, len(_GAP)), *runs[: -1 if runs[-1][0] == " " else None]]
        lines[line + 1] += [Segment(mark * length, style) for mark, style, length in runs if len(runs) > 1]
    return lines


def _more(hidden: int) -> _Line:
    return [Segment(f"... {counted(hidden, 'more job')}: --output and --json give all", _DIM)]


def _table_lines(plan: Plan, rows: list[int], width: int) -> list[_Line]:
    schedule = plan.schedule
    table = displayed(schedule, rows)
    layouts = _fitted(table, width), _fitted([column.narrowed() for column in table], width)
    strips = max(layouts, key=lambda layout: sum(strip.key in _WORTH_NARROWING for strip in layout))
    texts = (_GAP.join(cells).rstrip() for cells in zip(*(strip.lines for strip in strips), strict=True))
    styles = [_BOLD, *(_LATE if late else None for late in schedule.tardiness[rows])]
    return [[Segment(text, style)] for text, style in zip(texts, styles, strict=True)]


def _strip(column: Shown) -> _Strip:
    texts = [column.label, *column.texts]
    width = max(map(cell_len, texts))
    pads = [" " * (width - cell_len(text)) for text in texts]
    lines = [pad + text if column.numeric else text + pad for pad, text in zip(pads, texts, strict=True)]
    return _Strip(column.key, lines, width)


def _fitted(table: list[Shown], width: int) -> list[_Strip]:
    strips = list(map(_strip, table))
    kept = [strip for strip in strips if strip.key in _ALWAYS]
    room = width - sum(strip.width + len(_GAP) for strip in kept) + len(_GAP)
    for key in _IF_ROOM:
        for strip in strips:
            if strip.key == key and strip.width + len(_GAP) <= room:
                kept.append(strip)
                room -= strip.width + len(_GAP)
    return [strip for strip in strips if strip in kept]


def _summary_lines(plan: Plan, width: int) -> Iterator[_Line]:
    if plan.schedule.problem.calendar and len(plan.schedule):
        yield from _wrapped("Plan", _words(summary.span(plan.schedule), None), width)
    if len(plan.schedule.problem):
        yield from _wrapped("Goal", _words(summary.goal(plan.schedule.problem), None), width)
    for label, figure, detail in summary.facts(plan):
        lead = figure + ("," if detail and label != "Gain" else "")
        yield from _wrapped(
            label, [(lead, _BOLD), *_words(detail, _PROVED if detail == "optimal" else None)], width
        )
        if label == "Late":
            jobs = summary.late_jobs(plan.schedule, _MOST_LATE_NAMED)
            yield from _wrapped("", [(job, _LATE) for job in jobs], width)
        if label == "Dropped":
            jobs = summary.dropped_jobs(plan.schedule, _MOST_DROPPED_NAMED)
            yield from _wrapped("", [(job, None) for job in jobs], width)
    for fault in summary.broken_rules(plan.schedule):
        yield from _wrapped("Broken", _words(fault, _LATE), width)
    yield from _wrapped("Search", _words(summary.search(plan), None), width)


def _words(text: str, style: Style | None) -> list[_Phrase]:
    return [(word, style) for word in text.split()]


def _wrapped(label: str, phrases: list[_Phrase], width: int) -> Iterator[_Line]:
    """Yield `phrases` beside `label`, breaking lines only between them."""
    line = [Segment(label.ljust(_LABEL_WIDTH), _DIM)]
    for text, style in phrases:
        phrase = Segment(f" {printable(text)}", style)
        if len(line) > 1 and sum(cell_len(each.text) for each in [*line, phrase]) > width:
            yield line
            line = [Segment(" " * _LABEL_WIDTH)]
        line.append(phrase)
    if phrases:
        yield line
