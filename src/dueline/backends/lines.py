"""The signatures of the kernels for a shop."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from dueline.base.checks import Orders
    from dueline.kernel_args.annealing import Annealed, Annealing
    from dueline.kernel_args.dealing import Dealing
    from dueline.kernel_args.jobs import Integers
    from dueline.kernel_args.shop import Shop
    from dueline.kernel_args.sweeping import Sweeping
    from dueline.stop import Stop


class ShopKernels(Protocol):
    def _shop_costs(self, shop: Shop, plans: ArrayLike) -> Integers: ...

    def _shop_completions(self, shop: Shop, plan: ArrayLike) -> list[Integers] | None: ...

    def _deal(self, shop: Shop, rule: Dealing, *, stop: Stop | None = None) -> Orders: ...

    def _sweep(self, shop: Shop, how: Sweeping, *, stop: Stop | None = None) -> Orders: ...

    def _anneal(
        self,
        how: Annealing,
        plans: ArrayLike,
        seeds: ArrayLike,
        *,
        active: ArrayLike | None = None,
        threads: int = 1,
        stop: Stop | None = None,
    ) -> Annealed: ...
