"""The signatures of the ant kernels."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from numpy.random import Generator
from numpy.typing import ArrayLike

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs
from dueline.stop import Stop

if TYPE_CHECKING:
    from dueline.kernel_args.colony import AntRule, Insertion, Pairs
    from dueline.kernel_args.trails import Trails

Costed = tuple[Orders, Integers]


class AntKernels(Protocol):
    def build_ants(
        self,
        jobs: Jobs,
        trails: Trails,
        rule: AntRule,
        ants: int,
        rng: Generator,
        *,
        guide: ArrayLike | None = None,
        threads: int = 1,
        stop: Stop | None = None,
    ) -> Costed: ...

    def swap_pass(
        self,
        jobs: Jobs,
        orders: ArrayLike,
        *,
        pairs: Pairs = "positions",
        threads: int = 1,
        stop: Stop | None = None,
    ) -> Costed: ...

    def shuffled_passes(
        self, jobs: Jobs, orders: ArrayLike, passes: str, rng: Generator, *, stop: Stop | None = None
    ) -> Costed: ...

    def position_search(
        self,
        jobs: Jobs,
        orders: ArrayLike,
        positions: ArrayLike,
        insertion: Insertion = "IS1",
        *,
        threads: int = 1,
        stop: Stop | None = None,
    ) -> Costed: ...

    def nearby_descent(
        self, jobs: Jobs, orders: ArrayLike, reach: int, *, threads: int = 1, stop: Stop | None = None
    ) -> Costed: ...

    def random_moves(
        self,
        jobs: Jobs,
        orders: ArrayLike,
        restarts: int,
        kick: int,
        rng: Generator,
        *,
        exhaustive: bool = False,
        stop: Stop | None = None,
    ) -> Costed: ...
