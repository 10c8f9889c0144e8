"""Breed a fresh population until it stalls, cross it with the elite of those before it, and go on."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.breeding import Population
from dueline.methods.auto.core import Core, cores
from dueline.methods.auto.recipes import Strategy
from dueline.methods.auto.settings import Restarts, Settings
from dueline.methods.auto.turns import CROSSING, WHOLE, Turns, for_work
from dueline.methods.run import Run

if TYPE_CHECKING:
    from dueline.methods.auto.beams import Beamer

_Life = Generator[int, None, Population]


def evolve(run: Run, settings: Settings, starts: list[Orders]) -> Iterator[int]:
    """Search without end, and yield the work of each round of a few generations or beams."""
    breeder = _Breeder(run, settings)
    yield from breeder.lead()
    elites: dict[Core, Population] = {}
    for restarts, core in enumerate(cores(run, settings.restarts)):
        strategy = settings.recipes.strategy(core.jobs, restarts)
        if settings.beams.found(core.jobs, restarts):
            fresh = yield from breeder.found_by_beams(core, strategy, with_best=not restarts)
        else:
            founders = _founders(run, core, strategy.members, [] if restarts else starts)
            fresh = yield from breeder.found(core, strategy, founders)
        fresh = yield from breeder.breed(core, strategy, fresh)
        if core in elites:
            crossing = _for_crossing(strategy, settings.restarts)
            fresh = yield from breeder.breed(core, crossing, _joined(fresh, elites[core]))
        best = np.argsort(fresh.costs, kind="stable")[: strategy.members]
        elites[core] = Population(fresh.members[best], fresh.costs[best], 0)


def _founders(run: Run, core: Core, members: int, starts: list[Orders]) -> Orders:
    jobs = np.arange(core.jobs.n, dtype=np.int32)
    founders = run.rng.permuted(np.tile(jobs, (max(members, len(starts)), 1)), axis=1)
    for row, order in enumerate(starts):
        founders[row] = core.within(order)
    return founders


def _joined(one: Population, other: Population) -> Population:
    return Population(np.vstack([one.members, other.members]), np.append(one.costs, other.costs), 0)


def _for_crossing(strategy: Strategy, settings: Restarts) -> Strategy:
    how = strategy.breeding
    children, patience = settings.elite_children * how.children, max(how.patience, settings.elite_patience)
    return replace(strategy, breeding=replace(how, children=children, patience=patience))


class _Breeder:
    """Runs the kernels in rounds, and offers the best order after each."""

    def __init__(self, run: Run, settings: Settings) -> None:
        self._run, self._rounds, self._beams, self._work = run, settings.rounds, settings.beams, 0
        self._beamers: dict[Core, Beamer] = {}
        self._turns: dict[Core, Turns] = {}

    def _beamer(self, core: Core) -> Beamer:
        from dueline.methods.auto.beams import Beamer  # which a small problem need not load

        if core not in self._beamers:
            self._beamers[core] = Beamer(self._run, core.jobs, self._beams)
        return self._beamers[core]

    def lead(self) -> Iterator[int]:
        """Put the first work into the best order alone, where a population would spread it too thin."""
        if enough := self._beams.lead_work(self._run.jobs):
            from dueline.methods.auto.beams import by_beams

            for work in for_work(enough, by_beams(self._run, self._beams)):
                self._work += work
                yield work

    def found(self, core: Core, strategy: Strategy, founders: Orders) -> _Life:
        run = self._run
        population = run.kernels._found(core.jobs, strategy.breeding, founders, run.threads, run.stop)
        yield self._end_round(core, population, population.visits * strategy.visit_work)
        return population

    def found_by_beams(self, core: Core, strategy: Strategy, *, with_best: bool) -> _Life:
        """Each round takes its prices from the best plan so far, which the one before has likely made."""
        run, beamer = self._run, self._beamer(core)
        population = Population(np.empty((0, core.jobs.n), np.int32), np.empty(0, np.int64), 0)
        while len(population.costs) < self._beams.founders:
            new, work = beamer.found([strategy], core.within(run.best), self._work)
            population = _joined(population, new)
            yield self._end_round(core, population, work)
        if with_best and run.best_cost < population.costs.min():
            return _joined(population, (yield from self.found(core, strategy, core.within(run.best)[None])))
        return population

    def breed(self, core: Core, strategy: Strategy, population: Population) -> _Life:
        jobs, run, rounds, how = core.jobs, self._run, self._rounds, strategy.breeding
        # Until a generation's work is known, guess that each of a child's descents visits every position.
        each = how.children * (1 + how.kicks) * jobs.n * strategy.visit_work
        turns = self._turns.setdefault(core, Turns(self._beams.shares(jobs)))
        while population.stalled < how.patience:
            if (turn := turns.next()) == CROSSING:
                wanted = min(max(self._work // rounds.work_so_far_per_round, rounds.shortest), rounds.longest)
                generations = max(1, min(wanted // each, rounds.most_generations))
                draws = how.draw(run.rng, generations)
                population = run.kernels._evolve(jobs, how, population, draws, run.threads, run.stop)
                crossing = min(generations, how.patience) * how.children * jobs.n * rounds.crossing_work
                work = crossing + population.visits * strategy.visit_work
                each = work // generations + 1
            else:
                population, work = self._beamer(core).improve(
                    [strategy], population, self._work, turn == WHOLE
                )
            turns.record(turn, work)
            yield self._end_round(core, population, work)
        return population

    def _end_round(self, core: Core, population: Population, work: int) -> int:
        core.offer(population)
        self._work += self._rounds.python_work + work
        return self._rounds.python_work + work
