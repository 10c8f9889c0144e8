"""Bound the setups by an assignment: each family picks the next one, though the picks may form cycles.

Every job owes its shortest setup. Beyond that, an order pays for the way from each family's first job to the
next new family. The way may lead through families that have come before, and so have several jobs.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs, once_per_jobs, setups_before
from dueline.kernel_args.relaxations.adjacency import possible_links
from dueline.kernel_args.relaxations.durations import least_durations, least_setup_cost
from dueline.methods.proving.cheap import least_cost
from dueline.methods.proving.settings import ASSIGNING
from dueline.methods.run import Run

_COST_BITS = 36  # so that sums over all the families are exact in floats


class Assignment(NamedTuple):
    """Nodes are the families in use, and then one that stands for the start and the end."""

    node: Integers  # of each job
    costs: NDArray[np.float64]  # from node to node
    successor: Integers  # of each node
    least_setup: int  # in total, of any order


def assignment_steps(run: Run) -> Iterator[int]:
    """Yield the work of the assignment, if it is worth any, and then raise the bound by it."""
    if repays_assignment(run):
        yield _work(run.jobs) + ASSIGNING.waiting_work
        if repays_assignment(run):
            run.raise_bound(assignment_bound(run.jobs))


def assignment_bound(jobs: Jobs) -> int:
    """Return the cheap bound, with the assignment's setups in place of its own."""
    rest = least_cost(jobs) - least_setup_cost(jobs, least_durations(jobs))
    return rest + jobs.setup_weight * assignment(jobs).least_setup


def _work(jobs: Jobs) -> int:
    sizes = np.bincount(jobs.family)
    return int(np.count_nonzero(sizes)) ** 2 * (ASSIGNING.work_per_pair + int(np.count_nonzero(sizes > 1)))


def repays_assignment(run: Run) -> bool:
    """Say whether setups make up much of the best plan's cost, and an assignment is affordable."""
    jobs = run.jobs
    if not (jobs.setup_weight and jobs.has_setups and run.feasible()):
        return False
    work, loading = _work(jobs), ASSIGNING.loading_work * ("scipy.optimize" not in sys.modules)
    needed = work + loading + ASSIGNING.spare * max(work - ASSIGNING.prompt_work, 0)
    priced = jobs.setup_weight * int(setups_before(jobs, run.best[None]).sum())
    return (
        jobs.n >= ASSIGNING.fewest_jobs
        and work <= ASSIGNING.most_work
        and priced >= ASSIGNING.least_share * run.best_cost
        and needed <= 1e9 * run.stop.seconds_left()
    )


@once_per_jobs
def assignment(jobs: Jobs) -> Assignment:
    from scipy.optimize import linear_sum_assignment  # slow to load, and seldom needed

    used, first, node, sizes = np.unique(
        jobs.family, return_index=True, return_inverse=True, return_counts=True
    )
    owed = least_durations(jobs).duration - jobs.processing
    between = jobs.setup[np.ix_(used, used)] - owed[first]
    np.fill_diagonal(between, 0)
    for via in np.flatnonzero(sizes > 1):
        np.minimum(between, between[:, via, None] + between[via], out=between)
    extra = np.zeros((len(used) + 1, len(used) + 1), np.int64)
    extra[:-1, :-1], extra[-1, :-1] = between, jobs.longest_setup
    np.minimum.at(extra[-1], node, jobs.initial_setup - owed)
    dropped = max(0, jobs.longest_setup.bit_length() - _COST_BITS)
    costs = (extra >> dropped).astype(float)
    np.fill_diagonal(costs, np.inf)
    if jobs.rules and len(used) == jobs.n:
        # Too dear to be chosen, yet finite, so that cycles can always be joined.
        barred = ~possible_links(jobs)[np.ix_(*[np.append(first, jobs.n)] * 2)]
        costs[barred] += 2.0**_COST_BITS
    nodes, successor = linear_sum_assignment(costs)
    least = int(owed.sum()) + (int(costs[nodes, successor].sum()) << dropped)
    return Assignment(node, costs, successor, least)


def patched_order(jobs: Jobs) -> Orders:
    """Join the assignment's cycles (Karp 1979): each time the shortest, by its best swap of successors."""
    node, costs, successor, _ = assignment(jobs)
    successor, nodes = successor.copy(), np.arange(len(successor))
    cycle = np.full(len(nodes), -1)
    for start in range(len(nodes)):
        if cycle[start] < 0:
            cycle[_cycle(successor, start)] = start
    while (sizes := np.bincount(cycle)[cycle]).min() < len(nodes):
        own, now = np.flatnonzero(cycle == cycle[sizes.argmin()]), costs[nodes, successor]
        added = costs[own][:, successor] + costs[:, successor[own]].T - now[own, None] - now
        added[:, own] = np.inf
        row, other = divmod(int(added.argmin()), len(nodes))
        successor[[own[row], other]] = successor[[other, own[row]]]
        cycle[own] = cycle[other]
    return np.lexsort((jobs.due, np.argsort(_cycle(successor, len(nodes) - 1))[node])).astype(np.int32)


def _cycle(successor: Integers, start: int) -> Integers:
    following, path = successor.tolist(), [start]
    while following[path[-1]] != start:
        path.append(following[path[-1]])
    return np.array(path)
