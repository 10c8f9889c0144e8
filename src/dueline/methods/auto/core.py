"""Leave out of the search the jobs that may as well go last."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.breeding import Population
from dueline.kernel_args.parts import part
from dueline.methods.auto.settings import Restarts
from dueline.methods.run import Run


class Core:
    """The `jobs` that a population orders. The others follow them."""

    def __init__(self, run: Run, aside: Orders) -> None:
        self._run, self._aside = run, aside
        self._is_kept = np.ones(run.jobs.n, bool)
        self._is_kept[aside] = False
        self._kept = np.flatnonzero(self._is_kept).astype(np.int32)
        self.jobs = part(run.jobs, self._kept) if len(aside) else run.jobs

    def within(self, order: Orders) -> Orders:
        """Return an order of the whole problem as one of the core."""
        return np.searchsorted(self._kept, order[self._is_kept[order]]).astype(np.int32)

    def offer(self, population: Population) -> None:
        best = population.costs.argmin()
        if (cost := int(population.costs[best])) < self._run.best_cost:
            self._run.offer(np.concatenate([self._kept[population.members[best]], self._aside]), cost)


def cores(run: Run, settings: Restarts) -> Iterator[Core]:
    """Yield the core of each population in turn.

    A job of no weight costs nothing at the end. Earlier it can only help as a bridge that is shorter than the
    setup it avoids. A long job seldom is, so only some populations try it.
    """
    jobs = run.jobs
    long = jobs.processing >= jobs.setup.mean() / settings.bridges_per_setup
    aside = np.flatnonzero((jobs.weight == 0) & long).astype(np.int32)
    whole = Core(run, aside[:0])
    if jobs.rules or jobs.has_earliness or jobs.setup_weight or not 0 < len(aside) < jobs.n - 1:
        return itertools.repeat(whole)
    core = Core(run, aside)
    if jobs.has_setups and not core.jobs.has_setups:
        return itertools.repeat(whole)
    return itertools.cycle([core] * (settings.whole_every - 1) + [whole] * jobs.has_setups)
