"""The least and the most machine time that each job takes, whatever runs before it."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs, once_per_jobs

_MOST_LINKS = 8
_MOST_PAIRS = 400_000  # over all links


class Durations(NamedTuple):
    """In every order, the first k jobs end no sooner than `start` plus the sum of their `duration`."""

    duration: Integers
    """Processing, plus the shortest setup from another job."""
    start: int
    """Negative if a job that runs first can be set up sooner than after any other."""


@once_per_jobs
def least_durations(jobs: Jobs) -> Durations:
    setup = _least_setups(jobs, np.bincount(jobs.family, minlength=len(jobs.setup)) > 1)
    starts = np.maximum(jobs.initial_setup, jobs.release) - setup
    return Durations(jobs.processing + setup, int(starts.min()) if jobs.n else 0)


def last_starved(jobs: Jobs) -> int:
    """Return the release after which a machine that never waits by choice has work to the end."""
    by_release = np.argsort(jobs.release, kind="stable")[::-1]
    release = jobs.release[by_release]
    return int(release[(release + least_durations(jobs).duration[by_release].cumsum()).argmax()])


def longest_durations(jobs: Jobs) -> Integers:
    """Return each job's processing, plus the longest setup from another job. It takes jobs × jobs of room."""
    setups = jobs.setup[np.ix_(jobs.family, jobs.family)]
    np.fill_diagonal(setups, 0)
    longest: Integers = jobs.processing + setups.max(axis=0)
    return longest


def soonest_completions(jobs: Jobs, least: Durations) -> Integers:
    """Return a time before which each job cannot complete. Chains of precedence count for a few links."""
    soonest: Integers = np.maximum(least.start + least.duration, jobs.release + jobs.processing)
    before, after = jobs.precedence.T
    for _ in range(min(_MOST_LINKS, len(before), _MOST_PAIRS // (len(before) + 1))):
        np.maximum.at(soonest, after, soonest[before] + least.duration[after])
    return soonest


@once_per_jobs
def entry_setups(jobs: Jobs) -> Integers:
    """Return each job's shortest setup from another family."""
    return _least_setups(jobs, np.zeros(len(jobs.setup), bool))


def least_setup_cost(jobs: Jobs, least: Durations) -> int:
    """Each family is entered from another at least once, except that of the first job."""
    if not jobs.setup_weight:
        return 0
    within = least.duration - jobs.processing
    entry = entry_setups(jobs)
    one_of_each = np.unique(jobs.family, return_index=True)[1]
    total = int(within.sum()) + int((entry - within)[one_of_each].sum())
    return jobs.setup_weight * (total + int((jobs.initial_setup - entry).min()))


def _least_setups(jobs: Jobs, repeats: NDArray[np.bool_]) -> Integers:
    """Return each job's shortest setup from another family, or from its own where that `repeats`."""
    side = len(jobs.setup)
    least = np.full(side, jobs.longest_setup)
    used = np.flatnonzero(np.bincount(jobs.family))
    for first in range(0, len(used), 64):  # a few rows at a time, so that a large matrix is never copied
        families = used[first : first + 64]
        rows = jobs.setup[families]
        alone = np.flatnonzero(~repeats[families])
        rows[alone, families[alone]] = jobs.longest_setup
        np.minimum(least, rows.min(axis=0), out=least)
    return least[jobs.family]


def smith_order(duration: Integers, weight: Integers) -> Orders:
    """Return the jobs by falling weight / duration, compared exactly. It minimises Σ weight·C."""
    ratios = [
        (time > 0, -Fraction(rate, max(time, 1)))
        for time, rate in zip(duration.tolist(), weight.tolist(), strict=True)
    ]
    return np.array(sorted(range(len(ratios)), key=ratios.__getitem__), np.int32)
