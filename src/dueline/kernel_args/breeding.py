"""How `auto` breeds a population, in a form that both backends take."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers
from dueline.kernel_args.moves import Neighbourhood

Draws = NDArray[np.uint32]  # by generation and child

OUSTED = np.iinfo(np.int64).max  # the cost of a member whose place any child may take
EVERYWHERE = slice(None)

_DRAWS_TO_CROSS, _DRAWS_TO_MOVE = 4, 3


class Wake(IntEnum):
    """Which jobs a move wakes, so that the descent visits them again."""

    CUTS = 0  # those beside its cuts
    LATE = 1  # also those that it makes late; only where there are no setups or shop rules


class Population(NamedTuple):
    members: Orders
    costs: Integers
    visits: int  # of positions, by the descents of the call that returned it
    stalled: int = 0  # generations since the best cost last fell


@dataclass(frozen=True)
class Breeding:
    """How a generation is made.

    Attributes:
        moves: What its descents try.
        children: How many it has.
        apart: Orders that differ in no more links than this compete for one place.
        slices: A child starts as the cheapest of this many crossings of its parents.
        following: The percentage of children whose slice goes where the father has its first job.
        kicks: How often a child is kicked and descends again.
        kick_moves: The random moves in a kick.
        kick_block: The most jobs in the block of such a move.
        kick_reach: How many neighbouring positions a kick touches.
        wake: Which jobs a move wakes.
        tidy: Whether runs of jobs that are on time are sorted by due date; only with tardiness alone.
        patience: A population that has stalled for this many generations breeds no more.
    """

    moves: Neighbourhood
    children: int
    apart: int
    slices: int = 1
    following: int = 0
    kicks: int = 0
    kick_moves: int = 1
    kick_block: int = 1
    kick_reach: int = 1
    wake: Wake = Wake.CUTS
    tidy: bool = False
    patience: int = 10

    @property
    def lag(self) -> int:
        """A child's parents are chosen once the child this many before it is in, so threads seldom wait."""
        return min(self.children, max(3, self.children // 2))

    def draws_shape(self, generations: int) -> tuple[int, int, int]:
        each = _DRAWS_TO_CROSS + self.slices + self.kicks * (1 + _DRAWS_TO_MOVE * self.kick_moves)
        return generations, self.children, each

    def draw(self, rng: np.random.Generator, generations: int) -> Draws:
        return rng.bit_generator.random_raw(self.draws_shape(generations)).astype(np.uint32)
