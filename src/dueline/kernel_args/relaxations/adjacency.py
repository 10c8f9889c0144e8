"""Which jobs the hard rules allow to be neighbours."""

from __future__ import annotations

import graphlib

import numpy as np
from numpy.typing import NDArray

from dueline.kernel_args.jobs import Jobs, once_per_jobs


@once_per_jobs
def possible_links(jobs: Jobs) -> NDArray[np.bool_]:
    """Return `[from, to]`, which is false where no order that keeps the rules has that link.

    Job n stands for the start and the end.
    """
    possible = _under_precedence(jobs) if "precedence" in jobs.rules else ~np.eye(jobs.n + 1, dtype=bool)
    if "deadline" in jobs.rules:
        soonest, between = jobs.release + jobs.processing, jobs.setup[np.ix_(jobs.family, jobs.family)]
        possible[:-1, :-1] &= soonest[:, None] + between + jobs.processing <= jobs.deadline
        possible[-1, :-1] &= jobs.release <= jobs.deadline.min()
        possible[:-1, -1] &= jobs.deadline >= soonest.max()
    return possible


@once_per_jobs
def likely_links(jobs: Jobs) -> NDArray[np.bool_]:
    """Return those of the `possible_links` that force no wait."""
    likely = possible_links(jobs).copy()
    if "deadline" in jobs.rules:
        likely[:-1, :-1] &= (
            jobs.deadline[:, None] + jobs.setup[np.ix_(jobs.family, jobs.family)] >= jobs.release
        )
    return likely


def _under_precedence(jobs: Jobs) -> NDArray[np.bool_]:
    """A link is barred if its second job must come first, or a third between the two."""
    n = jobs.n
    successors: dict[int, list[int]] = {job: [] for job in range(n)}
    for before, after in jobs.precedence.tolist():
        successors[before].append(after)
    later, beyond = [0] * n, [0] * n  # sets of jobs as bits: all that follow, and those that follow another
    for job in graphlib.TopologicalSorter(successors).static_order():
        for after in successors[job]:
            later[job] |= 1 << after | later[after]
            beyond[job] |= later[after]
    follows, possible = _as_rows(later), np.empty((n + 1, n + 1), bool)
    possible[:-1, :-1] = ~follows.T & ~_as_rows(beyond)
    possible[-1, :-1], possible[:-1, -1] = ~follows.any(axis=0), ~follows.any(axis=1)
    np.fill_diagonal(possible, False)
    return possible


def _as_rows(sets: list[int]) -> NDArray[np.bool_]:
    packed = np.frombuffer(b"".join(bits.to_bytes(len(sets) // 8 + 1, "little") for bits in sets), np.uint8)
    return np.unpackbits(packed.reshape(len(sets), -1), axis=1, count=len(sets), bitorder="little").view(bool)
