"""What a plan costs and gains, in the sentences that the terminal, the page and the workbook share."""

from __future__ import annotations

import math
from datetime import datetime
from typing import NamedTuple

import numpy as np

from dueline.base.checks import Numbers
from dueline.base.wording import counted, listed, number
from dueline.model.problem import Problem
from dueline.model.schedule import Indices, Schedule
from dueline.report.plan import Plan
from dueline.report.text import moment
from dueline.report.timeline import timeline

_BASELINES = {
    "initial": "the initial plan",
    "file_order": "the file's order",
    "earliest_due_date": "earliest due date",
}
_MEASURES = {
    "tardiness": "weighted time late",
    "late-jobs": "the weight of the late jobs",
    "max-tardiness": "the worst lateness",
    "completion": "weighted completion times",
    "makespan": "the end of the plan",
    "setups": "setup time",
}


class Fact(NamedTuple):
    """One line of a summary: a `figure` to catch the eye, and a `detail` that completes it."""

    label: str
    figure: str
    detail: str


def facts(plan: Plan) -> list[Fact]:
    """Return the cost and its gap, the main measures, and the gain over each baseline."""
    schedule, found = plan.schedule, measured(plan)
    for key, baseline in plan.baselines.items() if len(schedule.problem) else ():
        same = np.array_equal(baseline.sequence, schedule.sequence) and (baseline.line == schedule.line).all()
        if plan.result is not None or not same:
            found.append(_gain(schedule, baseline, _BASELINES[key]))
    return found


def measured(plan: Plan) -> list[Fact]:
    """Return the facts that need no other plan, the cost first."""
    schedule, problem = plan.schedule, plan.schedule.problem
    judged = "" if plan.result is None else plan.result.verdict
    found = [Fact("Cost", number(schedule.cost), judged)]
    if len(problem) == 0:
        return found
    measures = schedule.measures
    found.append(_off_time("Late", schedule, schedule.tardiness))
    if "earliness" in problem.features:
        found.append(_off_time("Early", schedule, schedule.earliness))
    if "setups" in problem.features:
        setups = int(np.count_nonzero(schedule.setup) + np.count_nonzero(schedule.final_setup))
        found.append(Fact("Setups", duration(schedule, measures.total_setup), counted(setups, "changeover")))
    last = _last_moment(schedule)
    found.append(
        Fact("End", duration(schedule, measures.makespan), f"on {moment(last, ending=True)}" if last else "")
    )
    if problem.drop_cost is not None:
        price = f"at a cost of {number(measures.drop_cost)}" if len(schedule.dropped) else ""
        found.append(Fact("Dropped", f"{len(schedule.dropped):,} of {counted(len(problem), 'job')}", price))
    return found


def goal(problem: Problem) -> str:
    """Name the objective, and say what the cost is made of."""
    shares = problem.objective.shares
    shares["setups"] = shares.get("setups", 0) + problem.setup_weight * ("setups" in problem.features)
    parts = [
        f"{number(share)} x " * (share != 1) + _MEASURES[name] for name, share in shares.items() if share
    ]
    parts += ["weighted time early"] * ("earliness" in problem.features)
    parts += ["drop costs"] * (problem.drop_cost is not None)
    clock = ", with lateness on the clock" * (problem.lateness == "clock")
    return f"{problem.objective}: the cost is {' + '.join(parts) or '0'}{clock}"


def span(schedule: Schedule) -> str:
    """Say how many jobs there are, and when they run."""
    problem, lines = schedule.problem, len(schedule.problem.lines)
    if len(schedule) == 0:
        return "Every job is dropped." if len(problem) else "There are no jobs to plan."
    jobs = counted(len(schedule), "job") + f" on {lines:,} lines" * (lines > 1)
    if problem.calendar and (last := _last_moment(schedule)):
        return f"{jobs}, from {moment(problem.calendar.start)} to {moment(last, ending=True)}"
    return f"{jobs}, complete at {duration(schedule, schedule.measures.makespan)}"


def duration(schedule: Schedule, time: float) -> str:
    return f"{number(time)} {schedule.problem.unit or ''}".rstrip()


def late_jobs(schedule: Schedule, most: int) -> list[str]:
    """List the costliest late jobs with their tardiness, in phrases that a line should not break."""
    late = np.flatnonzero(schedule.tardiness)
    worst = late[np.argsort(-schedule.costs[late], kind="stable")[:most]]
    jobs = zip(schedule.sequence[worst].tolist(), schedule.tardiness[worst].tolist(), strict=True)
    return _phrases(
        [f"{schedule.problem.names[job]} ({duration(schedule, time)})" for job, time in jobs], len(late)
    )


def costliest_dropped(schedule: Schedule, most: int) -> Indices:
    costs, dropped = schedule.problem.drop_cost, schedule.dropped
    return dropped if costs is None else dropped[np.argsort(-costs[dropped], kind="stable")[:most]]


def dropped_jobs(schedule: Schedule, most: int) -> list[str]:
    """List the costliest dropped jobs with their costs, as `late_jobs` does."""
    names, costs, jobs = schedule.problem.names, schedule.problem.drop_cost, costliest_dropped(schedule, most)
    named = [] if costs is None else [f"{names[job]} ({number(costs[job].item())})" for job in jobs]
    return _phrases(named, len(schedule.dropped))


def broken_rules(schedule: Schedule) -> list[str]:
    names = schedule.problem.names
    missed = [names[job] for job in schedule.missed_deadlines]
    dropped = set(schedule.dropped.tolist())
    swapped = [
        f"{names[after]} runs {'without' if before in dropped else 'before'} {names[before]}"
        for before, after in schedule.broken_precedence
    ]
    faults = {"Deadlines missed": missed, "Precedence broken": swapped}
    return [f"{rule}: {listed(jobs)}." for rule, jobs in faults.items() if jobs]


def search(plan: Plan) -> str:
    """Say what made the plan: nothing for an order that was given."""
    if (result := plan.result) is None:
        return ""
    parts = [f"{result.method} on {result.backend}", f"seed {result.seed}", f"{result.seconds:.2f} s"]
    if plan.frozen:
        parts.append(f"{counted(plan.frozen, 'job')} frozen")
    if plan.interrupted:
        parts.append("interrupted: this is the best plan so far")
    return ", ".join(parts)


def _phrases(named: list[str], count: int) -> list[str]:
    more = [f"and {count - len(named):,} more"] if count > len(named) else []
    return [f"{job}," for job in named[:-1]] + named[-1:] + more


def _last_moment(schedule: Schedule) -> datetime | None:
    moments, lines = timeline(schedule), np.flatnonzero(np.bincount(schedule.line))
    if moments.calendar is None or not len(lines):
        return None
    last: datetime = moments.span(schedule.ends[lines], schedule.ends[lines], lines)[1].max().item()
    return last


def _off_time(label: str, schedule: Schedule, times: Numbers) -> Fact:
    count = np.count_nonzero(times)
    total = f"{duration(schedule, times.sum().item())} in all" if count else ""
    total += f", {duration(schedule, times.max().item())} at worst" if count > 1 else ""
    return Fact(label, f"{count:,} of {counted(len(schedule), 'job')}", total)


def _gain(schedule: Schedule, baseline: Schedule, name: str) -> Fact:
    detail = f"over {name}, which costs {number(baseline.cost)}"
    if not baseline.feasible:
        detail += " and breaks a hard rule"
    if changes := _changes(schedule, baseline):
        detail += f": {', '.join(changes)}"
    saved = baseline.cost - schedule.cost
    # Rounded towards 0, so that 100% means that nothing is left. What no percentage shows is given as it is.
    percent = math.trunc(round(1000 * saved / baseline.cost, 9)) / 10 if baseline.cost else 0
    return Fact("Gain", number(saved) if saved and not percent else f"{number(percent)}%", detail)


def _changes(schedule: Schedule, baseline: Schedule) -> list[str]:
    """Say how each of the main measures moved, if it did: the cost alone may show none of it."""
    old, new = baseline.measures, schedule.measures
    unit = f" {schedule.problem.unit}" if schedule.problem.unit else ""
    moves = [
        ("late jobs", old.late_jobs, new.late_jobs, ""),
        ("lateness", old.total_tardiness, new.total_tardiness, unit),
        ("worst", old.max_tardiness, new.max_tardiness, unit),
        ("setups", old.total_setup, new.total_setup, unit),
        ("end", old.makespan, new.makespan, unit),
        ("dropped", len(baseline.dropped), len(schedule.dropped), ""),
    ]
    return [
        f"{name} {number(was)} to {number(now)}{of}"
        for name, was, now, of in moves
        if number(was) != number(now)
    ]
