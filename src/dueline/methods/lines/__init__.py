"""The methods on a shop: several lines, or one with a cost that `Jobs` cannot hold."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from dueline.base.errors import InputError
from dueline.base.wording import listed
from dueline.methods.lines.run import ShopRun
from dueline.methods.run import Method

__all__ = ["ShopRun", "check_method", "run_method"]


@runtime_checkable
class ShopMethod(Protocol):
    """A method that serves shops too."""

    def _search_shop(self, run: ShopRun) -> None: ...


def check_method(method: Method, features: Sequence[str]) -> ShopMethod:
    """Return `method`, or refuse it by the name of the `features` that it cannot serve."""
    if not isinstance(method, ShopMethod):
        raise InputError(
            f"The method {method.name} cannot serve {listed(features)}. "
            "Choose auto, exact, edd, wspt, mdd or atcs."
        )
    return method


def run_method(method: Method, run: ShopRun) -> None:
    from dueline.methods.lines.proving import cheap_bound

    if run.shop.n:
        check_method(method, run.shop.terms.beyond_one_line)._search_shop(run)
        cheap_bound(run)
