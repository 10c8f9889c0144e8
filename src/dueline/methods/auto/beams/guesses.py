"""What a beam assumes of the jobs that it has not yet placed. No one choice suits every problem."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from dueline.kernel_args.jobs import Jobs
from dueline.methods.auto.beams.settings import FOR_LATENESS, FOR_SETUPS


class Guesses(NamedTuple):
    heat: float  # how unsure the prices are, as a share of what a usual choice between setups is worth
    setups: float  # the time of those to come, as a share of the guide's
    shares: float  # how far each job is expected to take its own share of them
    loyalty: float  # how far the jobs left are expected to keep the guide's order
    haste: float  # a price on time for its own sake
    by_time: bool  # whether a dearer plan is kept if it ends sooner
    by_family: bool  # whether plans compete if they have run as many jobs of each family
    ties: bool  # whether a job is expected to meet those that it is tied to half way


class Guesser:
    """Draws guesses, round those that have given the best orders."""

    def __init__(self, jobs: Jobs) -> None:
        self._settings = settings = FOR_LATENESS if jobs.weight.any() else FOR_SETUPS
        self._heat, self._setups = settings.heat, settings.setups

    def draw(self, rng: np.random.Generator, *, loyal: bool, missing: bool) -> Guesses:
        """A guide that is `missing` deadlines gets no loyalty, and time then counts above all."""
        settings = self._settings
        heat, setups, shares, loyalty, haste, by_time, by_family, ties = rng.random(8).tolist()
        loyalty *= settings.loyalty * (loyal and not missing)
        return Guesses(
            heat=self._heat * _factor(heat, settings.spread),
            setups=self._setups * _factor(setups, settings.spread),
            shares=(1 - shares * (1 - settings.least_shares)) * (1 - settings.trade * loyalty),
            loyalty=loyalty,
            haste=haste * haste * settings.haste * missing,
            by_time=missing or by_time < settings.by_time,
            by_family=by_family < settings.by_family and not missing,
            ties=ties < settings.ties,
        )

    def learn(self, best: Guesses) -> None:
        """Where guesses make no odds this is a random walk, so it is kept near where it began."""
        settings = self._settings
        heat = self._heat + settings.learning * (best.heat - self._heat)
        setups = self._setups + settings.learning * (best.setups - self._setups)
        self._heat = min(max(heat, settings.heat / 4), 8 * settings.heat)
        self._setups = min(max(setups, settings.setups / 4), 2 * settings.setups)


def _factor(draw: float, most: float) -> float:
    """Return a number between 1 / `most` and `most`, as often below 1 as above."""
    size = 1 + (most - 1) * abs(2 * draw - 1)
    return size if draw >= 0.5 else 1 / size
