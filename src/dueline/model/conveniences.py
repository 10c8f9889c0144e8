"""How the model reaches the parts above it, for `from_table`, `save`, `plot` and `table`.

The model imports none of them. `dueline/__init__.py` says where each function is, and it is loaded on first
use, which also keeps `import dueline` light.
"""

from __future__ import annotations

from typing import Any

PLACES: dict[str, str] = {}
"""Each convenience's "module:function", by name."""


def call(name: str, /, *arguments: object, **options: object) -> Any:
    import pkgutil

    return pkgutil.resolve_name(PLACES[name])(*arguments, **options)
