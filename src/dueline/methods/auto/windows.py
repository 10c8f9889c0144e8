"""Improve a long order a window at a time. Each window is a small problem, and threads take one each."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from dueline.backends import Kernels
from dueline.base.checks import Orders
from dueline.kernel_args.jobs import CostOverflow, Integers, Jobs
from dueline.kernel_args.parts import part
from dueline.methods.auto.settings import Settings, Windows
from dueline.methods.auto.threads import in_threads
from dueline.methods.run import Run


def sweep(run: Run, settings: Settings) -> Iterator[int]:
    """Search from the best order without end, and yield the work of each round of a few windows."""
    jobs, windows = run.jobs, settings.windows
    order, cost = run.best, run.best_cost
    for sweeps, spans in _rounds(run, windows):
        if run.best_cost < cost:
            order, cost = run.best, run.best_cost
        tasks = zip(spans, run.rng.spawn(len(spans)), strict=True)
        timed = _TimedOrder(jobs, order, run.kernels)
        found = in_threads(run, partial(_search, run, settings, timed, sweeps), tasks)
        # A window only estimates what it does to the later jobs, so the whole order has the last word.
        trial = order.copy()
        for span, (window, _) in zip(spans, found, strict=True):
            trial[span] = window
        trial_cost = int(run.kernels.costs(jobs, trial[None])[0])
        if trial_cost <= cost:
            order, cost = trial, trial_cost
            run.offer(order, cost)
        yield windows.costing_work.of(jobs) + sum(windows.python_work + work for _, work in found)


def _rounds(run: Run, windows: Windows) -> Iterator[tuple[int, list[slice]]]:
    """Yield each round's windows, and how many sweeps came before. Each sweep cuts the order elsewhere."""
    n = run.jobs.n
    each = max(windows.fewest_in_a_round, n // windows.jobs_per_window_in_a_round)
    for sweeps in itertools.count():
        size = windows.width_after(run.jobs, sweeps)
        firsts = range(-int(run.rng.integers(size - 2)), n - 2, size)
        spans = [slice(max(first, 0), min(first + size, n)) for first in firsts]
        for at in range(0, len(spans), each):
            yield sweeps, spans[at : at + each]


class _TimedOrder:
    def __init__(self, jobs: Jobs, order: Orders, kernels: Kernels) -> None:
        self.jobs, self.order, self.kernels = jobs, order, kernels
        self.completion = kernels.completions(jobs, order[None])[0]
        slopes = np.where(
            self.completion > jobs.due[order], jobs.weight[order], -jobs.earliness_weight[order]
        )
        self.slope_from: Integers = np.append(slopes[::-1].cumsum()[::-1], 0)

    def window(self, span: slice) -> Jobs:
        """Return the jobs of `span` as a problem that also answers for those after it.

        Its setups are priced at what a delay costs the later jobs. Under shop rules it may not end later.
        """
        jobs, start = self.jobs, int(self.completion[span.start - 1]) if span.start else 0
        own = part(
            jobs, self.order[span], after=self.order[span.start - 1] if span.start else None, start=start
        )
        if own.idle:
            # Where the machine does not wait by choice, moves are far quicker to cost if it cannot.
            prompt = replace(own, idle=False)
            end = start + self.kernels.completions(prompt, np.arange(own.n)[None])[0, -1]
            own = prompt if end == self.completion[span.stop - 1] else own
        deadline = own.deadline.copy()
        if jobs.rules and span.stop < jobs.n:
            deadline[-1] = min(deadline[-1], self.completion[span.stop - 1] - start)
        price = max(0, int(self.slope_from[span.stop])) if own.has_setups else 0
        # A due date outside the window adds the same to every order, and clipping it keeps the lanes narrow.
        due = np.clip(own.due, 0, own.horizon)
        return replace(own, due=due, deadline=deadline, setup_weight=own.setup_weight + price)


def _search(
    run: Run, settings: Settings, timed: _TimedOrder, sweeps: int, task: tuple[slice, np.random.Generator]
) -> tuple[Orders, int]:
    """Return a window's new order, and the work that it took."""
    span, rng = task
    order = timed.order[span]
    if run.stop.reached():
        return order, 0
    try:
        jobs = timed.window(span)
    except CostOverflow:  # the added deadline can tip a problem that is at the very limit
        return order, 0
    # The link to the next window, and under shop rules the time of it, stay as they are.
    fixed = span.stop < run.jobs.n and (run.jobs.has_setups or bool(run.jobs.rules))
    strategy, kicks = settings.recipes.strategy(jobs), settings.windows.kicks_after(jobs, sweeps)
    moves = replace(strategy.breeding.moves, fixed=int(fixed))
    how = replace(strategy.breeding, moves=moves, children=1, slices=1, kicks=kicks)
    settled, work = run.kernels._found(jobs, how, np.arange(jobs.n)[None], 1, run.stop), 0
    if settings.windows.beam_work and settings.beams.serve(jobs):
        from dueline.methods.auto.beams import once

        allowed = min(settings.windows.beam_work * jobs.n * (sweeps + 1), settings.beams.most_work)
        other, work = once(run, jobs, settled.members[0], jobs.n - fixed, allowed, rng)
        found = run.kernels._found(jobs, how, other[None], 1, run.stop)
        settled = min(settled, found, key=lambda each: each.costs[0])._replace(
            visits=settled.visits + found.visits
        )
    kicked = run.kernels._evolve(jobs, how, settled, how.draw(rng, 1), 1, run.stop)
    return order[kicked.members[0]], work + (settled.visits + kicked.visits) * strategy.visit_work
