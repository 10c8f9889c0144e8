"""Share out the setups among the jobs: what it takes, at about the least, to get into each and out of it.

A beam that only counted the setups made so far would take the easy jobs first, and be left with the others.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.kernel_args.jobs import Jobs, once_per_jobs
from dueline.kernel_args.relaxations.adjacency import likely_links

_MOST_CELLS = 3_000_000  # of the matrix, over all turns
_MOST_TURNS = 4
_CHEAPEST = 3  # ways in or out, whose mean a job is expected to pay


class Shares(NamedTuple):
    """By job."""

    whole: NDArray[np.float64]  # in and out, less the mean
    exit: NDArray[np.float64]  # the same for the way out
    least: NDArray[np.float64]  # what it takes even with the best neighbours


@once_per_jobs
def setup_shares(jobs: Jobs) -> Shares:
    """Take the cheapest ways out of each family and into it in turn, each above the other's share."""
    used, first, node, sizes = np.unique(
        jobs.family, return_index=True, return_inverse=True, return_counts=True
    )
    turns = min(_MOST_CELLS // len(used) ** 2, _MOST_TURNS)
    out = into = least = np.zeros(len(used) + 1)
    if turns:
        setups = np.zeros((len(used) + 1,) * 2)  # the last node is the start and the end
        setups[:-1, :-1], setups[-1, :-1] = jobs.setup[np.ix_(used, used)], jobs.initial_setup[first]
        likely = np.diag(np.append(sizes > 1, False)) | ~np.eye(len(setups), dtype=bool)
        if len(used) == jobs.n and jobs.rules:
            likely &= likely_links(jobs)[np.ix_(*[np.append(first, jobs.n)] * 2)]
        setups[~likely] = 2 * setups[likely].max(initial=0)
        cheapest = min(_CHEAPEST + (len(used) < jobs.n), len(used))
        least = setups.min(axis=1)
        least = least + (setups.T - least).min(axis=1)
        for _ in range(turns):
            out = _mean_of_least(setups - into, cheapest)
            into = _mean_of_least(setups.T - out, cheapest)
    whole, out = (out + into)[node], out[node]
    return Shares(whole - mean(whole), out - mean(out), least[node])


def mean(values: NDArray[np.float64] | NDArray[np.int64]) -> float:
    """Return a mean that is rounded alike on every machine, which that of `np.mean` need not be."""
    return float(values.cumsum(dtype=float)[-1]) / len(values)


def _mean_of_least(rows: NDArray[np.float64], count: int) -> NDArray[np.float64]:
    least = np.sort(np.partition(rows, count - 1, axis=1)[:, :count], axis=1)
    return np.asarray(least.cumsum(axis=1)[:, -1] / count)
