"""Every way to raise a run's bound, as one series of short steps.

A series yields the work of its next step before doing it, so that the caller can wait until it is affordable.
A unit of work is about a nanosecond of C. It is counted, never timed, so both backends take the same steps.
"""

from __future__ import annotations

from collections.abc import Iterator

from dueline.kernel_args.relaxations.subsets import MAX_JOBS, MAX_WIDTH
from dueline.methods.proving.assignment import assignment_steps
from dueline.methods.proving.cheap import cheap_bound
from dueline.methods.proving.job_prices import JobPrices
from dueline.methods.proving.settings import SHARES, SUBSETS
from dueline.methods.proving.sublimation import sublimation_steps
from dueline.methods.proving.time_prices import price_time
from dueline.methods.run import Run


def proof_steps(run: Run, memory: int, *, patient: bool) -> Iterator[int]:
    """Take the cheap bound, then yield the work of each step until no more can be proved in `memory` bytes.

    A caller that is not `patient` is spared the steps that are unlikely to repay their work.
    """
    n, prices = run.jobs.n, JobPrices(run)
    if n <= SHARES.small_jobs:
        _search_subsets(run, min(SUBSETS.small_width, _widest(n, memory)), prices)
    cheap_bound(run)
    if run.proved():
        return
    # NumPy has no sublimation, and a given number of iterations must end alike on both backends.
    sublimation = sublimation_steps(run, memory) if run.iterations is None else iter(())
    if n <= SHARES.sublimation_jobs:
        yield from (
            sublimation if patient else (work // SHARES.sublimation_discount + 1 for work in sublimation)
        )
    yield from assignment_steps(run)
    if n <= MAX_JOBS:
        yield from _priced_subset_steps(run, memory, prices, patient=patient)
        return
    yield from price_time(run)
    yield from prices.improve(patient=patient)
    if patient:
        yield from sublimation


def _priced_subset_steps(run: Run, memory: int, prices: JobPrices, *, patient: bool) -> Iterator[int]:
    pricing, subsets = prices.improve(patient=patient), _subset_steps(run, memory, prices)
    ahead, next_subsets = 0, next(subsets)
    for work in pricing:
        # Prices make the subsets far fewer, so they get most of the work until they settle.
        if next_subsets and SUBSETS.pricing_lead * next_subsets <= ahead:
            yield next_subsets
            ahead, next_subsets = ahead - SUBSETS.pricing_lead * next_subsets, next(subsets, 0)
        yield work
        ahead += work
    while next_subsets:
        yield next_subsets
        before, next_subsets = run.bound, next(subsets, 0)
        slow = run.bound - before < SUBSETS.least_gain * (run.best_cost - before)
        if slow and not patient and run.jobs.n > SHARES.provable_jobs and next_subsets > SUBSETS.quick_work:
            return


def _subset_steps(run: Run, memory: int, prices: JobPrices) -> Iterator[int]:
    """Search the subsets with wider and wider layers."""
    n, widest = run.jobs.n, _widest(run.jobs.n, memory)
    width, labels = min(SUBSETS.first_width, widest), n * SUBSETS.first_width // 2
    label_work = (400 + 40 * n) * (3 if run.jobs.idle else 1)
    while True:
        yield 800_000 + prices.pass_work + labels * label_work
        extended = _search_subsets(run, width, prices)
        if width == widest:
            return
        width, labels = min(SUBSETS.widening * width, widest), SUBSETS.widening * extended


def _search_subsets(run: Run, width: int, prices: JobPrices) -> int:
    """Return how many labels were extended."""
    proof = run.kernels.search_subsets(run.jobs, run.best_cost, width, *prices.guide or (), stop=run.stop)
    if proof.order is not None:
        run.offer(proof.order)
    run.raise_bound(proof.bound)
    return proof.labels


def _widest(n: int, memory: int) -> int:
    """Allow for two layers with room to overshoot, a hash table, and a link back for each label."""
    return min(max(memory // (184 + 4 * n), 1), MAX_WIDTH)
