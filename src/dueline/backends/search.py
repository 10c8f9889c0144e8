"""The signatures of the search kernels."""

from typing import Protocol

from numpy.typing import ArrayLike

from dueline.base.checks import Orders
from dueline.kernel_args.breeding import Breeding, Draws, Population
from dueline.kernel_args.jobs import Integers, Jobs
from dueline.stop import Stop


class SearchKernels(Protocol):
    def swap_changes(self, jobs: Jobs, order: ArrayLike) -> Integers: ...

    def insertion_changes(self, jobs: Jobs, order: ArrayLike) -> Integers: ...

    def block_changes(self, jobs: Jobs, order: ArrayLike, length: int) -> Integers: ...

    def descend(
        self,
        jobs: Jobs,
        orders: ArrayLike,
        *,
        block: int | None = None,
        reach: int | None = None,
        threads: int = 1,
        stop: Stop | None = None,
    ) -> tuple[Orders, Integers]: ...

    def _found(
        self, jobs: Jobs, how: Breeding, orders: ArrayLike, threads: int, stop: Stop, awake: slice = ...
    ) -> Population: ...

    def _evolve(
        self, jobs: Jobs, how: Breeding, population: Population, draws: Draws, threads: int, stop: Stop
    ) -> Population: ...
