"""The times and cost of a given plan, from the user's own numbers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dueline import backends
from dueline.base.checks import Numbers, Orders
from dueline.base.errors import InputError
from dueline.kernel_args.dealing import Dealing
from dueline.kernel_args.jobs import Jobs
from dueline.kernel_args.shop import Shop
from dueline.kernel_args.terms import Terms
from dueline.model.problem import Problem
from dueline.model.running import with_running_first
from dueline.model.schedule import Schedule
from dueline.ref.lines.costing import cost_line, total_cost
from dueline.ref.lines.timing import time_plan
from dueline.solving.given import GivenPlan, orders_of


def evaluate(problem: Problem, sequence: GivenPlan | None = None) -> Schedule:
    """Time and cost a plan. One that breaks a hard rule is timed too: see `Schedule.feasible`.

    Args:
        problem: The jobs and lines.
        sequence: The jobs in running order, by index or by name; on several lines, a list of them for each
            line, or a dict by line name. Or a `Result`, a `Schedule`, or the path of a saved plan. Optional
            jobs that it leaves out are dropped. By default the jobs run in their own order, each on the
            line that is through with it first.

    Returns:
        The plan with its times, in the problem's own units.

    Raises:
        InputError: A job is unknown, missing, given twice, or on a line that may not run it.

    Example:
        >>> import dueline
        >>> problem = dueline.Problem([4, 2, 6], due=[5, 3, 9], names=["cut", "fold", "glue"])
        >>> dueline.evaluate(problem).cost, dueline.evaluate(problem, ["fold", "cut", "glue"]).cost
        (6, 4)
    """
    check_problem(problem)
    if sequence is not None:
        return timed(problem, orders_of(problem, sequence, "sequence"))
    searched, in_turn = problem._scaling.searched, np.arange(len(problem), dtype=np.int32)
    if isinstance(searched, Jobs) or searched.m == 1:
        orders = [in_turn]
    else:
        orders = searched.split(backends.fastest()._deal(searched, Dealing(in_turn)))[:-1]
    return timed(problem, with_running_first(orders, problem._heads))


def timed(problem: Problem, orders: Sequence[Orders]) -> Schedule:
    """Return the schedule of each line's checked jobs.

    Whole steps serve where they are exact, because their sums are. Otherwise the user's floats do.
    """
    scaling = problem._scaling
    terms, per_time, per_cost = scaling.terms, scaling.time.steps, scaling.steps
    completions, broken = _completions(problem, orders)
    if not scaling.exact or scaling.drawn_in:
        terms, per_time, per_cost = problem._terms, 1, 1
        completions = [
            times / (scaling.time.steps if _timed_in_steps(problem) else 1) for times in completions
        ]
    lines = [cost_line(terms, line, *each) for line, each in enumerate(zip(orders, completions, strict=True))]
    sequence, completion = np.concatenate(orders).astype(np.int64), np.concatenate(completions)
    line = np.repeat(np.arange(len(orders)), [len(order) for order in orders])
    cost = total_cost(terms, lines, np.delete(np.arange(len(problem), dtype=np.int32), sequence))

    def joined(field: str, steps: int = per_time) -> Numbers:
        return _in_units(np.hstack([getattr(each, field) for each in lines]), steps)

    return Schedule(
        problem=problem,
        sequence=sequence,
        line=line,
        setup=joined("setup"),
        final_setup=joined("final_setup"),
        start=_in_units(np.maximum(completion - terms.processing[terms.pace[line], sequence], 0), per_time),
        completion=_in_units(completion, per_time),
        tardiness=joined("tardiness"),
        earliness=joined("earliness"),
        costs=joined("costs", per_cost),
        cost=cost if per_cost == 1 else cost / per_cost,
        missed_deadlines=tuple(sequence[joined("missed") > 0].tolist()),
        broken_precedence=tuple(map(tuple, broken.tolist())),
    )


def check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"problem is of type {type(problem).__name__}. Make one with Problem, Problem.from_table or read."
        )


def _timed_in_steps(problem: Problem) -> bool:
    """Weights decide the times only where the lines wait by choice."""
    scaling = problem._scaling
    return scaling.time.exact and (scaling.weight.exact or not scaling.terms.idle)


def _completions(problem: Problem, orders: Sequence[Orders]) -> tuple[list[Numbers], Orders]:
    """Return each line's completion times, in steps if `_timed_in_steps`, and the broken precedence."""
    scaling = problem._scaling
    terms: Terms = scaling.terms if _timed_in_steps(problem) else problem._terms
    if terms is scaling.terms and isinstance(scaling.searched, Jobs):
        before, after = np.argsort(orders[0])[terms.precedence.T] if len(terms.precedence) else ((), ())
        completion = backends.fastest().completions(scaling.searched, orders[0][None])[0]
        return [completion], terms.precedence[np.greater(before, after)]
    completions: list[Numbers] | None = None
    broken, shop = terms.precedence[:0], scaling.searched
    # Without precedence or waits by choice, NumPy needs no loop over the jobs.
    if terms is scaling.terms and isinstance(shop, Shop) and (len(terms.precedence) or terms.idle):
        completions = backends.fastest()._shop_completions(shop, shop.joined(orders))
    if completions is None:
        completions, _, broken = time_plan(terms, orders)
    if terms.idle and len(broken) == 0:
        return _untangled(problem, terms, orders, completions), broken
    return completions, broken


def _untangled(
    problem: Problem, timed_by: Terms, orders: Sequence[Orders], by_line: list[Numbers]
) -> list[Numbers]:
    """Return the cheapest completions, given those with the waits chosen one line at a time."""
    from dueline.methods.lines.proving.settings import TIMING
    from dueline.methods.lines.proving.timing import cheapest_timing, is_tangled, not_before

    if not is_tangled(timed_by) or timed_by.n > TIMING.most_jobs:
        return by_line
    scaling, terms = problem._scaling, problem._terms
    found = cheapest_timing(scaling.terms, orders, backends.fastest()).completions
    if _timed_in_steps(problem):
        return found

    def rank(completions: list[Numbers]) -> tuple[bool, float]:
        lines = [
            cost_line(terms, line, *each) for line, each in enumerate(zip(orders, completions, strict=True))
        ]
        return any(line.missed.any() for line in lines), total_cost(terms, lines, np.zeros(0, np.int32))

    # The waits were chosen in rounded numbers, so they are cut by as much as rounding can have added.
    wanted = [(ends - scaling.drift) / scaling.time.steps for ends in found]
    return min(by_line, not_before(terms, orders, wanted), key=rank)


def _in_units(values: Numbers, steps: int) -> Numbers:
    return values if steps == 1 else values / float(steps)
