"""Where only setups cost, order a few jobs of each family, and let the others follow them.

A move of single jobs or short blocks cannot carry a large batch, but here a batch is one job.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from dueline.kernel_args.jobs import Integers, Jobs
from dueline.kernel_args.parts import part
from dueline.methods.auto.settings import Families
from dueline.methods.auto.turns import for_work
from dueline.methods.run import Run


def by_families(run: Run, settings: Families, search: Callable[[Run], Iterator[int]]) -> Iterator[int]:
    """Yield the work of each round of a `search` of the few, if there are far fewer of them than jobs."""
    if not (each := settings.leaders(run.jobs)):
        return
    leaders, leader = np.unique(_leader_of_each(run.jobs, each), return_inverse=True)
    few = run._beside(part(run.jobs, leaders.astype(np.int32)), None)
    offered = None
    for work in for_work(settings.work_per_pair * len(leaders) ** 2, search(few)):
        if few.best_cost != offered:
            offered = few.best_cost
            run.offer(np.lexsort((run.jobs.initial_setup, np.argsort(few.best)[leader])).astype(np.int32))
        yield work


def _leader_of_each(jobs: Jobs, each: int) -> Integers:
    """A family's leaders are the jobs that could best start the line. The others follow the first."""
    ranked = np.lexsort((jobs.initial_setup, jobs.family))
    family = jobs.family[ranked]
    first = np.searchsorted(family, family)
    leader = np.empty(jobs.n, np.int64)
    leader[ranked] = np.where(np.arange(jobs.n) - first < each, ranked, ranked[first])
    return leader
