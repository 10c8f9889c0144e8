"""Switch off each heuristic of the default solver, and show which test of quality notices.

    python benchmarks/ablations.py [--seeds 2] [--build FOLDER] [WORD ...]

Words choose heuristics by name. Some are no setting, so this builds a copy of dueline with a switch in each.
"""

from __future__ import annotations

import argparse
import functools
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from unittest import mock

from heuristics import HEURISTICS, Edit, Heuristic

ROOT = Path(__file__).parents[1]
SWITCHES = {
    each.off: "DUELINE_OFF_" + re.sub(r"\W", "_", each.name)
    for each in HEURISTICS
    if isinstance(each.off, Edit)
}


def build_with_switches(folder: Path) -> Path:
    """Return where to import a dueline in which each `Edit` obeys a variable of the environment."""
    for name in "src", "ref", "accel", "csrc":
        shutil.copytree(ROOT / name, folder / name, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.so"))
    for name in "setup.py", "pyproject.toml", "README.md":
        shutil.copy(ROOT / name, folder)
    for edit, switch in SWITCHES.items():
        path = folder / edit.path
        text = path.read_text(encoding="utf-8")
        if text.count(edit.usual) != 1:
            sys.exit(
                f"{edit.path} must hold `{edit.usual}` once. Mend its entry in benchmarks/heuristics.py."
            )
        if path.suffix == ".c":
            text = "#include <stdlib.h>\n" + text
            either = f'(getenv("{switch}") ? ({edit.off}) : ({edit.usual}))'
        else:
            either = f'(({edit.off}) if __import__("os").getenv("{switch}") else ({edit.usual}))'
        path.write_text(text.replace(edit.usual, either), encoding="utf-8")
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", "lib", "."]
    subprocess.run(command, cwd=folder, env=os.environ | {"DUELINE_STRICT": "1"}, check=True)
    return folder / "lib"


def switched_off(heuristic: Heuristic) -> Any:
    from quality_cases import changed

    from dueline.methods import Auto

    if isinstance(heuristic.off, Edit):
        return mock.patch.dict(os.environ, {SWITCHES[heuristic.off]: "1"})
    return mock.patch.object(Auto, "_settings", changed(Auto._settings, heuristic.off))


def report(chosen: list[Heuristic], seeds: int) -> None:
    """Print a row for each heuristic. Seed 0, the first, is the tests'."""
    from instances import folder
    from quality_cases import CASES, excess

    from dueline.methods.auto.recipes import _links

    @functools.cache
    def problems(name: str) -> Any:
        return (
            CASES[name].build(folder("cicirello").parents[1]) if CASES[name].public else CASES[name].build()
        )

    def measure(name: str) -> tuple[list[float], float]:
        _links.cache_clear()  # or a problem would keep the links of the last setting
        built, started = problems(name), time.process_time()
        excesses = [excess(built, CASES[name], seed) for seed in range(seeds)]
        return excesses, time.process_time() - started

    usual = functools.cache(measure)
    print("| Heuristic | Case | Limit | On | Off | Test fails | Time |\n|---|---|---|---|---|---|---|")
    for heuristic in chosen:
        (on, on_seconds), limit = usual(heuristic.case), CASES[heuristic.case].limit
        with switched_off(heuristic):
            off, off_seconds = measure(heuristic.case)
        cells = (
            heuristic.name,
            heuristic.case,
            f"{limit:g}",
            *(", ".join(f"{value:.3g}" for value in each) for each in (on, off)),
            f"{sum(value > limit for value in off)} of {seeds}",
            f"{off_seconds / on_seconds:.1f}",
        )
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("words", nargs="*", metavar="WORD", default=[""])
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--build", type=Path, help="keep the copy here, and use it again if it is there")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        where = arguments.build or Path(temporary)
        library = where / "lib" if (where / "lib").is_dir() else build_with_switches(where)
        sys.path[:0] = str(library), str(ROOT / "tests")
        named = [each for each in HEURISTICS if any(word in each.name for word in arguments.words)]
        report(named, arguments.seeds)
