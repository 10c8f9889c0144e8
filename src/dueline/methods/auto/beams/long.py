"""Search an order that is too long to breed: by beams, and by kicks of the best order alone."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from dueline.kernel_args.breeding import Breeding, Population
from dueline.kernel_args.jobs import Jobs
from dueline.kernel_args.moves import Neighbourhood
from dueline.methods.auto.beams.beamer import Beamer
from dueline.methods.auto.recipes import Strategy
from dueline.methods.auto.settings import Beams
from dueline.methods.auto.turns import CROSSING, STRETCHES, WHOLE, Turns
from dueline.methods.run import Run


def by_beams(run: Run, settings: Beams) -> Iterator[int]:
    """Search without end, and yield the work of each round."""
    jobs, beamer, turns = run.jobs, Beamer(run, run.jobs, settings), Turns(settings.for_long)
    near, far = (_moves_within(jobs, reach, settings) for reach in (settings.near, settings.far))
    best, so_far = beamer.found([near, far], run.best, 0)
    run.offer_best(best.members, best.costs)
    yield so_far
    fruitless = 0
    while True:
        mending = not run.feasible() and fruitless < settings.mending_patience
        best = Population(run.best[None], np.array([run.best_cost]), 0)
        if (turn := STRETCHES if mending else turns.next()) == CROSSING:
            draws = near.breeding.draw(run.rng, 1)
            best = run.kernels._evolve(jobs, near.breeding, best, draws, run.threads, run.stop)
            work = best.visits * near.visit_work + near.breeding.children * settings.long_kicks * 4 * jobs.n
        else:
            best, work = beamer.improve([near, far] if turn == WHOLE else [near], best, so_far, turn == WHOLE)
        turns.record(turn, work * (not mending))
        fruitless = 0 if best.costs.min() < run.best_cost else fruitless + 1
        run.offer_best(best.members, best.costs)
        so_far += work
        yield work


def _moves_within(jobs: Jobs, reach: int, settings: Beams) -> Strategy:
    how = Breeding(Neighbourhood(2, reach), 2, 0, kicks=settings.long_kicks, kick_block=6, kick_reach=40)
    return Strategy(how, 1, (150 + min(jobs.n, 2 * reach)) * (8 if jobs.rules else 3))
