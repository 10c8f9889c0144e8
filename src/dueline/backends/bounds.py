"""The signatures of the bound kernels."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from dueline.kernel_args.jobs import Integers, Jobs
    from dueline.kernel_args.relaxations.network import Network, Path
    from dueline.kernel_args.relaxations.subsets import Proof
    from dueline.kernel_args.relaxations.timeline import Route, Timeline
    from dueline.kernel_args.relaxations.waits import Waits
    from dueline.stop import Stop


class BoundKernels(Protocol):
    def cheapest_path(self, network: Network, prices: ArrayLike) -> Path: ...

    def search_subsets(
        self,
        jobs: Jobs,
        below: int,
        width: int,
        network: Network | None = None,
        prices: ArrayLike = (),
        *,
        stop: Stop | None = None,
    ) -> Proof: ...

    def _cheapest_route(self, timeline: Timeline, prices: ArrayLike) -> Route: ...

    def _cheapest_times(self, waits: Waits) -> Integers: ...
