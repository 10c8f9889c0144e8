"""The default solver."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Annotated, ClassVar

from dueline.base.checks import Orders
from dueline.base.parameters import Checked, Range, Share
from dueline.methods.auto.families import by_families
from dueline.methods.auto.harmless import ignoring_rules
from dueline.methods.auto.population import evolve
from dueline.methods.auto.samples import outline
from dueline.methods.auto.settings import TUNED, Settings, times_matter
from dueline.methods.auto.stretches import alternate
from dueline.methods.auto.tours import Tour, as_tour
from dueline.methods.auto.turns import for_work
from dueline.methods.auto.windows import sweep
from dueline.methods.lines.run import ShopRun
from dueline.methods.proving import Prover
from dueline.methods.proving.settings import SHARES
from dueline.methods.proving.steps import proof_steps
from dueline.methods.run import BaseRun, Run
from dueline.methods.starts import starting_orders

__all__ = ["Auto"]


@dataclass(frozen=True)
class Auto(Checked):
    """A population of orders, bred by crossover, descents and kicks. It fits itself to the problem.

    Args:
        effort: With no `time_limit` and no `iterations`, how many times the usual work to do, from 0.001 to
            1,000. Unlike a time limit, it gives the same plan on every machine.
        proof_share: The work that goes to the lower bound, as a share of the search's, from 0 to 1. More
            narrows the gap sooner, and 0 leaves only the cheap bounds. Up to 22 jobs a proof ends the run
            soonest, so it gets as much as the search in any case.

    Raises:
        InputError: A parameter is out of its range.

    Example:
        >>> import dueline
        >>> problem = dueline.Problem(processing=[4, 2, 3], due=[4, 2, 9])
        >>> dueline.solve(problem, dueline.methods.Auto(effort=3, proof_share=0.5)).cost
        2
    """

    name: ClassVar[str] = "auto"
    _settings: ClassVar[Settings] = TUNED

    effort: Annotated[float, Range(0.001, 1000)] = 1.0
    proof_share: Share = SHARES.usual

    def search(self, run: Run) -> None:
        """Search until the run ends. `solve` calls this, and so may a method of your own.

        Args:
            run: The jobs, the limits and the best plan so far.

        Example:
            >>> import dueline
            >>> class Mine:
            ...     name = "mine"
            ...     def search(self, run):
            ...         run.offer(run.jobs.processing.argsort())
            ...         dueline.methods.Auto().search(run)
            >>> dueline.solve(dueline.Problem([2, 4], due=[9, 4]), Mine(), iterations=5).cost
            0
        """
        self._share_out(
            run,
            run.jobs.n,
            search_rounds(run, self._settings),
            proof_steps(run, SHARES.memory, patient=False),
        )

    def _search_shop(self, run: ShopRun) -> None:
        # Imported here, so that a run on one line need not load them.
        from dueline.methods.lines.proving import proof_steps as shop_proof_steps
        from dueline.methods.lines.proving import proved_by_rule
        from dueline.methods.lines.search import search_rounds as shop_rounds

        if proved_by_rule(run):
            return
        if (jobs := as_tour(run.shop)) is None:
            rounds = shop_rounds(run, search_rounds, self._enough(run, run.shop.n))
            steps = shop_proof_steps(run, SHARES.memory, patient=False)
        else:
            tour = Tour(run, jobs)
            rounds = tour.passing_on(search_rounds(tour.own, self._settings))
            steps = tour.passing_on(proof_steps(tour.own, SHARES.memory, patient=False))
        self._share_out(run, run.shop.n, rounds, steps)

    def _enough(self, run: BaseRun, jobs: int) -> float:
        return math.inf if run.limited else self.effort * self._settings.rounds.usual_work(jobs)

    def _share_out(self, run: BaseRun, jobs: int, rounds: Iterator[int], proof: Iterator[int]) -> None:
        enough = self._enough(run, jobs)
        prover, work = Prover(run, jobs, proof, self.proof_share), 0
        while work < enough and not run.finished():
            work = next(rounds)
            prover.advance(work)
            run.end_iteration()


def search_rounds(run: Run, settings: Settings = TUNED) -> Iterator[int]:
    """Offer the starting orders, and return an endless search from them.

    After each round the search yields its work so far, in about nanoseconds of C.
    """
    starts = _offer_starts(run, settings)
    free = ignoring_rules(run, settings.starts, partial(_from_the_start, settings))
    return itertools.accumulate(itertools.chain(free, _rounds(run, settings, starts)))


def _from_the_start(settings: Settings, run: Run) -> Iterator[int]:
    return _rounds(run, settings, _offer_starts(run, settings))


def _rounds(run: Run, settings: Settings, starts: list[Orders]) -> Iterator[int]:
    jobs = run.jobs
    yield from by_families(run, settings.families, partial(_from_the_start, settings))
    if not any((order == run.best).all() for order in starts):
        starts = [*starts, run.best]
    beams = settings.beams
    beamed = beams.serve(jobs) and not jobs.idle
    if jobs.n <= (beams.most_to_breed(jobs) if beamed else settings.windows.width(jobs)):
        yield from (alternate if jobs.idle else evolve)(run, settings, starts)
    elif beamed and times_matter(jobs):  # or else the exchanges in windows do better
        from dueline.methods.auto.beams import by_beams

        yield from for_work(beams.windows_work(jobs), sweep(run, settings))
        yield from by_beams(run, beams)
    else:
        yield from () if jobs.has_setups else outline(run, settings)
        by_stretches = jobs.idle and jobs.n <= settings.stretches.most_jobs
        yield from alternate(run, settings, starts) if by_stretches else sweep(run, settings)


def _offer_starts(run: Run, settings: Settings) -> list[Orders]:
    starts = [] if run.initial is None else [run.initial]
    for order in starting_orders(run, settings.starts):
        starts.append(order)
        run.offer(order)
        if run.proved() or run.stop.reached():
            break
    return starts
