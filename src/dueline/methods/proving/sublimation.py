"""Prove an order optimal by successive sublimation, where there are no setups and no shop rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import NO_DEADLINE, Jobs
from dueline.methods.run import Run


def sublimation_steps(run: Run, memory_bytes: int) -> Iterator[int]:
    """Yield the work of each step before doing it, in about nanoseconds; nothing where it does not apply."""
    if run.kernels.NAME != "accel" or run.jobs.has_setups or run.jobs.rules:
        return
    yield 1  # so that a search which ends at once is spared the work of preparing
    if (core := _reduce(run.jobs)) is None:
        return
    if core.jobs.n == 0:
        run.offer(core.whole_order(core.members))
        run.raise_bound(core.fixed_cost)
        return

    from dueline.accel.bounds.sublimation import Sublimation

    with Sublimation(core.jobs, memory_bytes) as proof:
        while proof.next_work:
            yield proof.next_work
            order, bound = proof.advance(core.own_order(run.best), run.stop)
            run.offer(core.whole_order(order))
            run.raise_bound(core.fixed_cost + core.unit * bound)


@dataclass(frozen=True)
class _Core:
    """The jobs whose place is in doubt. If their order costs c, the whole costs `fixed_cost + unit × c`."""

    jobs: Jobs
    members: Orders
    head: Orders
    tail: Orders
    fixed_cost: int
    unit: int

    def whole_order(self, order: Orders) -> Orders:
        return np.concatenate([self.head, self.members[order], self.tail])

    def own_order(self, order: Orders) -> Orders:
        return np.argsort(np.argsort(order)[self.members]).astype(np.int32)


def _reduce(jobs: Jobs) -> _Core | None:
    """Set aside the jobs with a known best place, and sort the others by due date."""
    instant = jobs.processing == 0
    # A job that takes no time is best first, unless being early costs something: its cost then hangs on when
    # the others complete, which the relaxations cannot model.
    if (instant & (jobs.earliness_weight > 0) & (jobs.due > 0)).any():
        return None
    head = np.flatnonzero(instant).astype(np.int32)
    members, tail = _split_off_tail(jobs, np.flatnonzero(~instant).astype(np.int32))

    # A due date outside a job's possible completions adds a constant to its cost.
    processing, weight, early = jobs.processing[members], jobs.weight[members], jobs.earliness_weight[members]
    due = np.clip(jobs.due[members], processing, processing.sum())
    moved = due - jobs.due[members]
    fixed_cost = np.maximum(weight * moved, -early * moved).sum()
    fixed_cost += (jobs.weight[head] * np.maximum(-jobs.due[head], 0)).sum()

    unit = max(1, int(np.gcd.reduce(np.concatenate([weight, early]))))
    ranked = np.lexsort((early, -weight, processing, due))
    zeros = np.zeros(len(members), np.int64)
    core = Jobs(
        processing=processing[ranked],
        due=due[ranked],
        weight=weight[ranked] // unit,
        earliness_weight=early[ranked] // unit,
        family=zeros.astype(np.int32),
        setup=np.zeros((1, 1), np.int64),
        initial_setup=zeros,
        setup_weight=0,
        release=zeros,
        deadline=zeros + NO_DEADLINE,
        precedence=jobs.precedence,
        idle=False,
    )
    return _Core(core, members[ranked], head, tail, int(fixed_cost), unit)


def _split_off_tail(jobs: Jobs, members: Orders) -> tuple[Orders, Orders]:
    """Where no job gains by delay, one that costs nothing in last place can stay there."""
    if jobs.has_earliness:
        return members, members[:0]
    free_until = np.where(jobs.weight > 0, jobs.due, jobs.horizon)
    members = members[np.argsort(free_until[members], kind="stable")]
    late = np.flatnonzero(np.cumsum(jobs.processing[members]) > free_until[members])
    count = late[-1] + 1 if len(late) else 0
    return members[:count], members[count:]
