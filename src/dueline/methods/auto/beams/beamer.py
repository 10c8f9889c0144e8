"""Send rounds of beams through the members of a population, each followed by a descent."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.breeding import OUSTED, Population
from dueline.kernel_args.jobs import Jobs
from dueline.methods.auto.beams.guesses import Guesser, Guesses
from dueline.methods.auto.beams.guide import Guide
from dueline.methods.auto.beams.view import reorder
from dueline.methods.auto.recipes import Strategy
from dueline.methods.auto.settings import Beams
from dueline.methods.auto.threads import in_threads
from dueline.methods.run import Run


class _Task(NamedTuple):
    guide: Guide
    span: slice
    guesses: Guesses
    work: int


class Beamer:
    """Its methods take the `descents` to follow each beam, and the work `so_far`, with which beams widen."""

    def __init__(self, run: Run, jobs: Jobs, settings: Beams) -> None:
        self._run, self._jobs, self._settings, self._guesser = run, jobs, settings, Guesser(jobs)

    def found(self, descents: Sequence[Strategy], order: Orders, so_far: int) -> tuple[Population, int]:
        """Return new orders that owe `order` nothing but its prices, and the work that they took."""
        guide = Guide(self._jobs, order, self._run.kernels)
        return self._wholes(descents, [guide] * self._settings.wholes_in_a_round, so_far, loyal=False)

    def improve(
        self, descents: Sequence[Strategy], population: Population, so_far: int, whole: bool
    ) -> tuple[Population, int]:
        """Return the population after a round of beams, and their work. The better members get more."""
        settings, members, costs = self._settings, population.members.copy(), population.costs.copy()
        ranked = np.argsort(costs, kind="stable")[: np.count_nonzero(costs != OUSTED)]
        count = settings.wholes_in_a_round if whole else settings.stretches_in_a_round
        rows = ranked[self._run.rng.integers(len(ranked), size=(2, count)).min(axis=0)].tolist()
        by_row = {row: Guide(self._jobs, population.members[row], self._run.kernels) for row in set(rows)}
        guides = [by_row[row] for row in rows]
        found, work = (partial(self._wholes, loyal=True) if whole else self._stretches)(
            descents, guides, so_far
        )
        for row, order, cost in zip(rows, found.members, found.costs.tolist(), strict=True):
            order, cost = self._merged(population.members[row], members[row], order, cost)
            # A stretch leaves an order too like its guide to earn a place beside it.
            place = int(costs.argmax()) if whole and cost > costs[row] and cost not in costs else row
            if cost <= costs[place]:
                members[place], costs[place] = order, cost
        return Population(
            members, costs, 0, 0 if costs.min() < population.costs.min() else population.stalled
        ), work

    def _merged(self, guide: Orders, now: Orders, order: Orders, cost: int) -> tuple[Orders, int]:
        """Return `order` with the changes that another beam has since made elsewhere, if that is better."""
        changed, taken = order != guide, now != guide
        if not taken.any() or (changed & taken).any():
            return order, cost
        both = np.where(changed, order, now)
        together = int(self._run.kernels.costs(self._jobs, both[None])[0])
        return (both, together) if together < cost else (order, cost)

    def _wholes(
        self, descents: Sequence[Strategy], guides: list[Guide], so_far: int, *, loyal: bool
    ) -> tuple[Population, int]:
        work = self._settings.work(self._jobs, so_far)
        tasks = [_Task(guide, slice(0, self._jobs.n), self._guess(guide, loyal), work) for guide in guides]
        found, work = self._do(descents, tasks)
        self._guesser.learn(tasks[found.costs.argmin()].guesses)
        return found, work

    def _stretches(
        self, descents: Sequence[Strategy], guides: list[Guide], so_far: int
    ) -> tuple[Population, int]:
        """All are equally long, so that threads end together. Each holds a missed deadline, if any is."""
        n, rng, settings = self._jobs.n, self._run.rng, self._settings
        fewest, draw = min(settings.fewest_jobs, n), rng.random()
        size = fewest + int(min((n - fewest) * 0.6, settings.longest_stretch) * draw * draw)
        work, tasks = settings.work(self._jobs, so_far) * max(size, min(n // 10, 30)) // n, []
        for guide in guides:
            near = (
                rng.choice(guide.missed) - rng.integers(size // 2 + 1)
                if len(guide.missed)
                else rng.integers(n)
            )
            first = min(max(int(near) - size // 2 + 1, 0), n - size)
            tasks.append(_Task(guide, slice(first, first + size), self._guess(guide, True), work))
        return self._do(descents, tasks)

    def _guess(self, guide: Guide, loyal: bool) -> Guesses:
        return self._guesser.draw(self._run.rng, loyal=loyal, missing=bool(len(guide.missed)))

    def _do(self, descents: Sequence[Strategy], tasks: list[_Task]) -> tuple[Population, int]:
        run = self._run

        def do(task: _Task) -> tuple[Population, int]:
            order, work = (task.guide.order, 0) if run.stop.reached() else reorder(*task, run.stop)
            awake = slice(0) if (order == task.guide.order).all() else task.span
            for descent in descents:
                found = run.kernels._found(self._jobs, descent.breeding, order[None], 1, run.stop, awake)
                order, work = found.members[0], work + found.visits * descent.visit_work
                if found.costs[0] >= self._jobs.ceiling:  # far moves are dear, and mend few deadlines
                    break
            return found, work

        found, work = zip(*in_threads(run, do, tasks), strict=True)
        members, costs = (
            np.vstack([each.members for each in found]),
            np.hstack([each.costs for each in found]),
        )
        return Population(members, costs, 0), sum(work)


def once(
    run: Run, jobs: Jobs, order: Orders, movable: int, work: int, rng: np.random.Generator
) -> tuple[Orders, int]:
    """Return an order of other `jobs` after one beam through its first few, and the work that it took."""
    guide = Guide(jobs, order, run.kernels)
    guesses = Guesser(jobs).draw(rng, loyal=True, missing=bool(len(guide.missed)))
    return reorder(guide, slice(0, movable), guesses, work, run.stop)
