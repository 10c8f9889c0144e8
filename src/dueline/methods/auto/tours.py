"""Search one line with final setups as a problem that has none."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from dueline.base.limits import MAX_JOBS, MAX_MATRIX_SIDE
from dueline.kernel_args.jobs import NO_DEADLINE, CostOverflow, Integers, Jobs, one_line
from dueline.kernel_args.shop import Shop
from dueline.methods.lines.run import ShopRun


def as_tour(shop: Shop) -> Jobs | None:
    """Return jobs whose every order costs what it does in `shop` plus one constant, if there are such.

    They may end with one more job, which stands for the final setup.
    """
    terms, final = shop.terms, shop.terms.final_setup
    fits = 2 <= shop.n < MAX_JOBS and len(final) <= MAX_MATRIX_SIDE
    if terms.beyond_one_line != ("final setups",) or not fits or any(map(len, shop.heads)):
        return None
    try:
        jobs = one_line(terms)
        if not jobs.setup_weight:
            return jobs
        jobs = replace(jobs, family=terms.family, setup=np.broadcast_to(jobs.setup, (len(final),) * 2))
        timed = jobs.weight.any() or jobs.has_earliness or (jobs.deadline != NO_DEADLINE).any()
        return _with_a_last_job(jobs, final) if timed else _with_refunds(jobs, final)
    except CostOverflow:
        return None


def _with_refunds(jobs: Jobs, final: Integers) -> Jobs:
    """Each job pays its final setup on entry, and is refunded it when another follows.

    Then only the last job pays. That adds no rule, but it falsifies the times.
    """
    return replace(
        jobs,
        setup=jobs.setup + final - final[:, None] + np.ptp(final),
        initial_setup=jobs.initial_setup + final[jobs.family],
        release=np.zeros_like(jobs.release),
    )


def _with_a_last_job(jobs: Jobs, final: Integers) -> Jobs:
    setup = np.pad(jobs.setup, (0, 1))
    setup[:-1, -1] = final
    free = "processing", "due", "weight", "earliness_weight", "initial_setup", "release"
    ends = np.setdiff1d(np.arange(jobs.n), jobs.precedence[:, 0])
    longer: dict[str, Any] = {name: np.append(getattr(jobs, name), 0) for name in free}
    return replace(
        jobs,
        **longer,
        family=np.append(jobs.family, len(final)),
        setup=setup,
        deadline=np.append(jobs.deadline, NO_DEADLINE),
        precedence=np.vstack([jobs.precedence, np.column_stack([ends, np.full(len(ends), jobs.n)])]),
    )


class Tour:
    """A run on the `jobs` of a tour, whose plans and bounds go to the shop's `run`."""

    def __init__(self, run: ShopRun, jobs: Jobs) -> None:
        initial = run.initial
        if initial is not None:
            initial = np.append(run.shop.split(initial)[0], np.arange(run.shop.n, jobs.n)).astype(np.int32)
        self._run, self.own = run, run._beside(jobs, initial)
        self.own.iterations = run.iterations  # which keeps out the proofs that only C has

    def passing_on(self, steps: Iterator[int]) -> Iterator[int]:
        """Return the same steps of `own`, having passed on what it has so far."""
        self._pass_on()
        return self._after_each(steps)

    def _after_each(self, steps: Iterator[int]) -> Iterator[int]:
        for work in steps:
            self._pass_on()
            yield work
        self._pass_on()

    def _pass_on(self) -> None:
        run, own = self._run, self.own
        plan = run.shop.joined([own.best[own.best < run.shop.n]])
        run.offer(plan, cost := run.cost_of(plan))
        if own.feasible():
            run.raise_bound(own.bound - (own.best_cost - cost))
        elif own.bound >= own.ceiling:
            run.raise_bound(run.ceiling)
