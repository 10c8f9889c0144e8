"""Give a long order its outline, by solving samples of its jobs as if each were the whole problem.

Without setups, a job's best place may be thousands of positions away, which no window reaches. Every k-th
job, with due dates k times as near, is much the same problem in small.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.breeding import Population
from dueline.kernel_args.jobs import NO_DEADLINE, Jobs
from dueline.kernel_args.parts import part
from dueline.kernel_args.relaxations.durations import last_starved
from dueline.methods.auto.settings import Settings
from dueline.methods.auto.threads import in_threads
from dueline.methods.run import Run
from dueline.methods.starts import by_completion


def outline(run: Run, settings: Settings) -> Iterator[int]:
    """Yield the work of each round of a few samples, and offer the orders that they give."""
    jobs, before = run.jobs, run.best_cost
    if "release" in jobs.rules and not jobs.has_earliness:
        yield from _of_the_busy_jobs(run, settings)
    if run.best_cost == before or jobs.n <= settings.samples.many_jobs:
        yield from _by_samples(run, settings)


def _of_the_busy_jobs(run: Run, settings: Settings) -> Iterator[int]:
    """Outline the last busy period as if it had no releases, which a job run just in time mostly keeps.

    A sample with releases is starved for longer than the whole is, and so gives up too many jobs as late.
    """
    jobs, order, opening = run.jobs, run.best, last_starved(run.jobs)
    kept = order[jobs.release[order] >= opening]
    if len(kept) < settings.samples.jobs:
        return
    busy = run.inner(replace(part(jobs, kept, start=opening), release=np.zeros(len(kept), np.int64)))
    completion, offered = np.empty(jobs.n), busy.best_cost
    completion[order] = np.minimum(run.kernels.completions(jobs, order[None])[0], opening)
    for work in _by_samples(busy, settings):
        if busy.best_cost < offered:
            completion[kept[busy.best]] = opening + run.kernels.completions(busy.jobs, busy.best[None])[0]
            offered = busy.best_cost
            run.offer(by_completion(run, settings.starts, completion))
        yield work


def _by_samples(run: Run, settings: Settings) -> Iterator[int]:
    """Yield the work of each round of a few samples. In the end, offer them merged by completion time."""
    jobs, order, in_a_round = run.jobs, run.best, settings.samples.in_a_round
    count = -(-jobs.n // settings.samples.size(jobs))
    # Jobs that are dealt out by due date give every sample the same load up to each due date.
    by_due_date, position = np.argsort(jobs.due, kind="stable").astype(np.int32), np.argsort(order)
    samples = [order[np.sort(position[by_due_date[first::count]])] for first in range(count)]
    completion = np.empty(jobs.n)
    thin = by_due_date[:: settings.samples.thinning * count]
    start = _best_start(run, settings, order[np.sort(position[thin])]) if jobs.idle else 0

    def solve(sample: Orders) -> int:
        own, share = _in_small(run, sample, start)
        found = _descend(run, settings, own)
        completion[sample[found.members[0]]] = start + run.kernels.completions(own, found.members)[0] / share
        return found.visits * settings.recipes.strategy(own).visit_work

    for first in range(0, count, in_a_round):
        work = sum(in_threads(run, solve, samples[first : first + in_a_round]))
        if first + in_a_round >= count:
            run.offer(by_completion(run, settings.starts, completion))
        yield work


def _descend(run: Run, settings: Settings, own: Jobs) -> Population:
    return run.kernels._found(
        own, settings.recipes.strategy(own).breeding, np.arange(own.n)[None], 1, run.stop
    )


def _best_start(run: Run, settings: Settings, sample: Orders) -> int:
    """Return the wait before the first job at which a sample costs least."""

    @functools.cache
    def cost(start: int) -> int:
        return int(_descend(run, settings, _in_small(run, sample, start)[0]).costs[0])

    start = step = max(int(run.jobs.due.max()), 0) // 2
    for _ in range(settings.samples.halvings):
        step //= 2
        if not run.stop.reached():
            start = min(start, start - step, start + step, key=cost)
    return start


def _in_small(run: Run, sample: Orders, start: int) -> tuple[Jobs, float]:
    """Return a sample as a problem that waits only until `start`, and the share by which its times shrank."""
    own = part(run.jobs, sample, start=start)
    share = max(int(own.processing.sum()), 1) / max(int(run.jobs.processing.sum()), 1)
    due, release = (own.due * share).astype(np.int64), (own.release * share).astype(np.int64)
    small = replace(own, due=due, release=release, deadline=np.full(own.n, NO_DEADLINE), idle=False)
    if "deadline" not in run.jobs.rules:
        return small, share
    # Shrinking must not make the sample's own order miss a deadline.
    now = run.kernels.completions(small, np.arange(own.n)[None])[0]
    deadline = np.maximum((own.deadline * share).astype(np.int64), now)
    return replace(small, deadline=np.where(own.deadline == NO_DEADLINE, NO_DEADLINE, deadline)), share
