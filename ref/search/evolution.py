"""Found a population and evolve it. These serve `auto`, and are not public."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dueline.base.checks import Orders
from dueline.kernel_args.breeding import EVERYWHERE, OUSTED, Breeding, Draws, Population
from dueline.kernel_args.jobs import Integers, Jobs, order_rows
from dueline.ref.search.breeding import breed, previous_jobs
from dueline.ref.search.descent import Descent
from dueline.stop import Stop


def _found(
    jobs: Jobs, how: Breeding, orders: ArrayLike, threads: int, stop: Stop, awake: slice = EVERYWHERE
) -> Population:
    """Return the orders after a descent that starts with the jobs at some positions `awake`."""
    walks = [Descent(jobs, order, how.moves, stop, how.wake) for order in order_rows(orders, jobs)]
    for walk in walks:
        walk.descend_within(awake)
    members, costs = np.array([walk.order for walk in walks]), np.array([walk.cost for walk in walks])
    return Population(members, costs, sum(walk.visits for walk in walks))


def _evolve(
    jobs: Jobs, how: Breeding, population: Population, draws: Draws, threads: int, stop: Stop
) -> Population:
    """Return the population after as many generations as `draws` has, or once it has stalled."""
    members, costs, visits, stalled = (
        population.members.copy(),
        population.costs.copy(),
        0,
        population.stalled,
    )
    rows = draws.reshape(len(draws) * how.children, draws.shape[2]).tolist()
    born: list[Descent] = []
    least = costs.min()
    for k in range(len(rows)):
        if stalled >= how.patience or stop.reached():
            break
        born += [breed(jobs, how, members, iter(row), stop) for row in rows[len(born) : k + how.lag]]
        _admit(members, costs, born[k], how.apart)
        visits += born[k].visits
        if (k + 1) % how.children == 0:
            least, stalled = costs.min(), 0 if costs.min() < least else stalled + 1
    return Population(members, costs, visits, stalled)


def _admit(members: Orders, costs: Integers, child: Descent, apart: int) -> None:
    """Let a child oust the members close to it, or else the worst, unless one of those costs less."""
    distance = (previous_jobs(members) != previous_jobs(child.order[None])).sum(axis=1)
    close = np.flatnonzero(distance <= apart)
    rivals = close if len(close) else costs.argmax(0, keepdims=True)
    if child.cost <= costs[rivals].min():
        costs[rivals] = OUSTED
        members[rivals[-1]], costs[rivals[-1]] = child.order, child.cost
