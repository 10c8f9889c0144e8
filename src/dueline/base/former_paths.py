"""Programs and pickles may name some modules by the paths that they had in release 0.1."""

from __future__ import annotations

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

NOW = {
    "errors": "dueline.base.errors",
    "jobs": "dueline.kernel_args.jobs",
    "trails": "dueline.kernel_args.trails",
    "calendar": "dueline.model.calendar",
    "generating": "dueline.model.generating",
    "problem": "dueline.model.problem",
    "result": "dueline.model.result",
    "schedule": "dueline.model.schedule",
    "evaluation": "dueline.solving.evaluation",
    "many": "dueline.solving.many",
}


class _Importer:
    """Answer an import of a former path with the module itself, so that there is only one of each class."""

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        package, _dot, former = name.partition(".")
        return ModuleSpec(name, self) if package == "dueline" and former in NOW else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(NOW[module.__name__.partition(".")[2]])


def keep_working() -> None:
    """Come last among the importers, where only a module that does not exist is asked for."""
    sys.meta_path.append(_Importer())
