"""Load a package's names when they are first used, so that a short run pays only for what it needs."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable, Collection, Mapping
from typing import Any


def on_first_use(
    package: str, homes: Mapping[str, str], modules: Collection[str] = ()
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """Return a package's `__getattr__` and `__dir__`.

    `homes` gives the names in each of its modules, as `{"rules": "Edd Wspt"}`. Type checkers and the manual
    cannot read that, so the package also imports them under `TYPE_CHECKING`, and a test compares the two.
    The `modules` become attributes of the package too.
    """
    home_of = {name: home for home, names in homes.items() for name in names.split()}
    loaded = vars(sys.modules[package])

    def get(name: str) -> Any:
        if name == "__all__":  # asked for by `import *`, of a package that has none of its own
            return [each for each in names() if not each.startswith("_")]
        if name in modules:
            return importlib.import_module(f"{package}.{name}")
        if name not in home_of:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        # One package at a time. Python locks a module before its package, so two threads that asked for
        # different modules at once could each hold what the other needs.
        home = package
        for part in home_of[name].split("."):
            home = importlib.import_module(f"{home}.{part}").__name__
        loaded[name] = getattr(sys.modules[home], name)
        return loaded[name]

    def names() -> list[str]:
        return sorted({*loaded, *home_of, *modules})

    return get, names
