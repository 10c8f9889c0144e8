"""The methods that `solve` runs, each a frozen dataclass of its parameters."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from dueline.base.errors import InputError
from dueline.base.lazy import on_first_use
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

_NAMES = (
    *("auto", "edd", "wspt", "mdd", "atcs", "neh"),
    *("acs", "faco", "random-ants", "mmas", "aco-go", "exact"),
)


class _ByName(Mapping[str, type[Method]]):
    """Each method's class, loaded when it is asked for. That of "aco-go" is called `AcoGo`."""

    def __getitem__(self, name: str) -> type[Method]:
        if name not in _NAMES:
            raise KeyError(name)
        method: type[Method] = getattr(sys.modules[__name__], name.title().replace("-", ""))
        return method

    def __iter__(self) -> Iterator[str]:
        return iter(_NAMES)

    def __len__(self) -> int:
        return len(_NAMES)


BY_NAME = _ByName()


def resolve(method: object) -> Method:
    """Return the method that a name stands for, with its default parameters."""
    if isinstance(method, Method) and not isinstance(method, type):
        return method
    if isinstance(method, str) and method.lower() in BY_NAME:
        return BY_NAME[method.lower()]()
    raise InputError(f"method is {method!r}. Give one of {', '.join(BY_NAME)}, or a method's parameters.")
