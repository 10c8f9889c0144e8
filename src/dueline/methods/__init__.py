"""The methods that `solve` runs, each a frozen dataclass of its parameters."""

from __future__ import annotations

import sys
from collections import UserDict
from typing import TYPE_CHECKING, Any

from dueline.base.errors import InputError
from dueline.base.lazy import on_first_use
from dueline.methods import lines as lines  # these two now, so that no two threads begin them at once
from dueline.methods import proving as proving
from dueline.methods.run import Method

if TYPE_CHECKING:
    from dueline.methods.ants import AcoGo, Acs, Faco, Mmas, RandomAnts
    from dueline.methods.auto import Auto
    from dueline.methods.exact import Exact
    from dueline.methods.rules import Atcs, Edd, Mdd, Neh, Wspt
else:
    __getattr__, __dir__ = on_first_use(
        __name__,
        {
            "ants": "AcoGo Acs Faco Mmas RandomAnts",
            "auto": "Auto",
            "exact": "Exact",
            "rules": "Atcs Edd Mdd Neh Wspt",
        },
    )

__all__ = ["AcoGo", "Acs", "Atcs", "Auto", "Edd", "Exact", "Faco", "Mdd", "Mmas", "Neh", "RandomAnts", "Wspt"]


class _ByName(UserDict[str, Any]):
    """Each method's class. A name in its place is looked up when it is asked for, which loads the method."""

    def __getitem__(self, name: str) -> type[Method]:
        listed = self.data[name]
        method: type[Method] = getattr(sys.modules[__name__], listed) if isinstance(listed, str) else listed
        return method


BY_NAME = _ByName(
    {"auto": "Auto", "edd": "Edd", "wspt": "Wspt", "mdd": "Mdd", "atcs": "Atcs", "neh": "Neh"}
    | {"acs": "Acs", "faco": "Faco", "random-ants": "RandomAnts", "mmas": "Mmas", "aco-go": "AcoGo"}
    | {"exact": "Exact"}
)


def resolve(method: object) -> Method:
    """Return the method that a name stands for, with its default parameters."""
    if isinstance(method, Method) and not isinstance(method, type):
        return method
    if isinstance(method, str) and method.lower() in BY_NAME:
        return BY_NAME[method.lower()]()
    raise InputError(f"method is {method!r}. Give one of {', '.join(BY_NAME)}, or a method's parameters.")
