"""The orders that the default search starts from.

A search repairs an order's details quickly and its outline slowly. So the larger the problem, the more tries
go into fitting a rule's parameters to it.
"""

from collections.abc import Callable, Iterator

import numpy as np

from dueline.base.checks import Numbers, Orders
from dueline.base.parameters import Count, CountOrZero, Factor, Share, Tuned
from dueline.kernel_args.priorities import apparent_cost
from dueline.methods.proving.assignment import assignment_bound, patched_order, repays_assignment
from dueline.methods.rules import lowest_first, time_per_weight
from dueline.methods.run import Run

Rule = Callable[[float, float], Orders]  # builds an order from two positive parameters


class Starts(Tuned):
    """The tuned numbers of the starting orders."""

    jobs_per_look_ahead: Count = 16  # a longer queue needs a rule that looks further ahead
    least_look_ahead: Count = 2  # jobs; with less, the rule sees a due date too late
    setup_scale: Share = 0.5  # of the mean setup: the first guess at how long a setup the rule puts up with
    fit_above: CountOrZero = 100  # jobs; with fewer, the search itself mends the outline
    jobs_per_try: Count = 20  # the larger the problem, the longer its start shows in the plan
    most_tries: Count = 24  # about what two parameters take to settle
    most_steps: Count = 10**8  # in all tries, of which each looks at every family for every job
    first_step: Factor = 4.0  # the first guess may be off by an order of magnitude
    last_step: Factor = 1.1  # a finer one hardly changes the order
    assign_above: CountOrZero = 120  # jobs; with fewer, the search finds the short setups itself
    repair_rounds: CountOrZero = 12  # deadlines still missed after that are left to the search


def starting_orders(run: Run, settings: Starts) -> Iterator[Orders]:
    """Yield a few good orders that keep precedence, the quickest to build first."""
    jobs, look_ahead = run.jobs, run.jobs.n / settings.jobs_per_look_ahead
    yield _meet_deadlines(run, settings, lowest_first(run, np.minimum(jobs.due, jobs.deadline)))
    if jobs.has_earliness:
        yield _fit(run, settings, _around_due_dates(run), (look_ahead, 1.0), both=True)
    yield _fit(run, settings, _by_apparent_cost(run), _guess(run, settings), both=jobs.has_setups)
    if "deadline" in jobs.rules:
        yield _by_deadline(run)
    if jobs.n > settings.assign_above and jobs.rules in ((), ("precedence",)) and repays_assignment(run):
        run.raise_bound(assignment_bound(jobs))  # it comes with the order, at no cost
        yield run.kernels.keep_precedence(jobs, patched_order(jobs)[None])[0]


def first_guess(run: Run, settings: Starts) -> Orders:
    """Return the order by apparent cost, with parameters that are not fitted."""
    rule = _by_apparent_cost(run)
    return _meet_deadlines(run, settings, rule(*_guess(run, settings)))


def _guess(run: Run, settings: Starts) -> tuple[float, float]:
    return max(settings.least_look_ahead, run.jobs.n / settings.jobs_per_look_ahead), settings.setup_scale


def by_completion(run: Run, settings: Starts, completion: Numbers) -> Orders:
    """Return an order in which each job completes near the time given, as far as the hard rules allow."""
    order = _in_time(run, completion)
    if "release" in run.jobs.rules and not run.jobs.has_earliness:
        # A wait for a release delays every later job, so another job runs meanwhile if one can.
        order = lowest_first(run, np.argsort(order))
    return _meet_deadlines(run, settings, order)


def _by_apparent_cost(run: Run) -> Rule:
    return lambda k1, k2: run.kernels.dispatch(run.jobs, *apparent_cost(run.jobs, k1, k2), stop=run.stop)


def _around_due_dates(run: Run) -> Rule:
    """Jobs that share a due date are best in a V: those of most time per weight furthest from it.

    A job goes to the early side if its earliness weight is below `lean` times its tardiness weight.
    """
    jobs = run.jobs
    early, late = (time_per_weight(jobs.processing, each) for each in (jobs.earliness_weight, jobs.weight))
    weight = float(np.maximum(jobs.weight, jobs.earliness_weight).mean())

    def order(spread: float, lean: float) -> Orders:
        side = np.where(jobs.earliness_weight < lean * jobs.weight, -early, late)
        return _in_time(run, jobs.due + spread * weight * side)

    return order


def _fit(run: Run, settings: Starts, rule: Rule, centre: tuple[float, float], *, both: bool) -> Orders:
    """Return the cheapest order that a pattern search finds over the first parameter, or over `both`."""
    best, n = _meet_deadlines(run, settings, rule(*centre)), run.jobs.n
    if n <= settings.fit_above:
        return best
    tries = min(
        n // settings.jobs_per_try, settings.most_tries, settings.most_steps // (n * len(run.jobs.setup))
    )
    costs, step = {centre: run.kernels.costs(run.jobs, best[None])[0]}, settings.first_step
    while len(costs) < tries and costs[centre] > 0 and step > settings.last_step and not run.stop.reached():
        run.offer(best, int(costs[centre]))  # the tries can take seconds
        x, y = centre
        around = [(x * step, y), (x / step, y)] + [(x, y / step), (x, y * step)] * both
        point = next((point for point in around if point not in costs), None)
        if point is None:
            step **= 0.5
            continue
        order = _meet_deadlines(run, settings, rule(*point))
        costs[point] = run.kernels.costs(run.jobs, order[None])[0]
        if costs[point] < costs[centre]:
            centre, best = point, order
    return best


def _meet_deadlines(run: Run, settings: Starts, order: Orders) -> Orders:
    """Return `order` with the jobs that miss a deadline moved up, further each time that they miss it."""
    jobs = run.jobs
    if "deadline" not in jobs.rules:
        return order
    aim = jobs.deadline.astype(float)
    completion = np.empty(jobs.n, np.int64)
    for turn in range(settings.repair_rounds):
        completion[order] = run.kernels.completions(jobs, order[None])[0]
        missed = np.maximum(completion - jobs.deadline, 0)
        if not missed.any() or run.stop.reached():
            break
        aim -= np.where(missed > 0, missed * (aim < jobs.deadline) + turn / 2 * jobs.processing + 1, 0)
        order = _in_time(run, np.minimum(completion, aim))
    return order


def _by_deadline(run: Run) -> Orders:
    """Without setups and releases, this order meets the deadlines if any does (Lawler 1973)."""
    jobs = run.jobs
    order: Orders = run.kernels.keep_precedence(jobs, np.lexsort((jobs.due, jobs.deadline))[None])[0]
    return lowest_first(run, np.argsort(order)) if "release" in jobs.rules else order


def _in_time(run: Run, completion: Numbers) -> Orders:
    """Return the jobs by the time at which each should complete, as far as releases and precedence allow."""
    jobs = run.jobs
    if "release" in jobs.rules:
        completion = np.maximum(completion, jobs.release + jobs.processing)
    order = np.argsort(completion, kind="stable").astype(np.int32)
    return run.kernels.keep_precedence(jobs, order[None])[0] if "precedence" in jobs.rules else order
