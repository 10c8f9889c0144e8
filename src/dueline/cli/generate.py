"""`dueline generate`."""

from __future__ import annotations

import json
from itertools import product
from pathlib import Path
from typing import Annotated, Any

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.base.wording import counted
from dueline.cli.declaring import argument
from dueline.cli.failures import notice
from dueline.cli.options import OUTPUT, SWITCH, option
from dueline.files import problem_document, write_problem
from dueline.files.writing import made_folder
from dueline.model import generating

_RECIPE = "The recipe"
_MOST_INSTANCES = 100_000
_IN_FILE_NAMES = {"tardiness_factor": "tf", "due_range": "range", "setup_severity": "setup"}


def generate(
    recipe: Annotated[
        str,
        argument(
            "[RECIPE]",
            "potts (weighted tardiness), cicirello (setups too), merkle (earliness too) "
            "or plant (unequal lines and every hard rule). Default: potts.",
        ),
    ] = "potts",
    jobs: Annotated[int, option(_RECIPE, "N", "Default: 100.", "--jobs", "-n")] = 100,
    lines: Annotated[int | None, option(_RECIPE, "N", "Default: 1, or 4 for plant.")] = None,
    tardiness_factor: Annotated[
        list[float] | None,
        option(_RECIPE, "0..1", "About the share of late jobs. Repeatable. Default: 0.6, or 0.1 for plant."),
    ] = None,
    due_range: Annotated[
        list[float] | None,
        option(_RECIPE, "0..1", "How far due dates spread. Repeatable. Default: 0.4, or 0.25 for cicirello."),
    ] = None,
    setup_severity: Annotated[
        list[float] | None,
        option(
            _RECIPE, "RATIO", "For cicirello: mean setup over mean processing. Repeatable. Default: 0.25."
        ),
    ] = None,
    families: Annotated[
        int | None, option(_RECIPE, "N", "For cicirello and plant: setups between N families.")
    ] = None,
    earliness_scale: Annotated[
        float | None, option(_RECIPE, "E", "For merkle: earliness weights from E to 2E. Default: 1.")
    ] = None,
    tardiness_scale: Annotated[
        float | None, option(_RECIPE, "T", "For merkle: tardiness weights from T to 2T. Default: 1.")
    ] = None,
    earliness: Annotated[
        bool, option(_RECIPE, SWITCH, "For plant: charge for earliness.", "--earliness")
    ] = False,
    idle: Annotated[bool, option(_RECIPE, SWITCH, "For plant: that, and let lines wait.", "--idle")] = False,
    optional: Annotated[
        bool, option(_RECIPE, SWITCH, "For plant: give jobs drop costs.", "--optional")
    ] = False,
    seed: Annotated[
        int, option(_RECIPE, "N", "The first instance's seed; each next adds 1. Default: 0.")
    ] = 0,
    count: Annotated[int, option(OUTPUT, "N", "Instances for each combination of values. Default: 1.")] = 1,
    output: Annotated[
        Path | None,
        option(OUTPUT, "PATH", "A .json file, or a folder. Default: standard output.", "--output", "-o"),
    ] = None,
) -> None:
    """Make random instances by a recipe."""
    varied = _combinations(
        tardiness_factor=tardiness_factor, due_range=due_range, setup_severity=setup_severity
    )
    fixed: dict[str, Any] = {
        "families": families,
        "earliness_scale": earliness_scale,
        "tardiness_scale": tardiness_scale,
        "lines": lines,
        "earliness": earliness,
        "idle": idle,
        "optional": optional,
    }
    for values in varied:  # a wrong value is refused before any file is written
        generating.generate(recipe, 0, seed=seed, **values, **fixed)
    total = len(varied) * checks.whole_number("--count", count, 1, _MOST_INSTANCES)
    to_folder = output is not None and (output.is_dir() or not output.suffix[1:].isalpha())
    if total > 1 and not to_folder:
        raise InputError(f"That makes {total:,} instances. Give --output a folder for them.")
    for own_seed, (values, _) in enumerate(product(varied, range(count)), seed):
        problem = generating.generate(recipe, jobs, seed=own_seed, **values, **fixed)
        if output is None:
            print(json.dumps(problem_document(problem)))
        elif to_folder:
            parts = [f"{_IN_FILE_NAMES[name]}{value:g}" for name, value in values.items()]
            parts = [f"m{lines}", *parts] if lines else parts
            write_problem(
                problem, made_folder(output) / "-".join([recipe, f"n{jobs}", *parts, f"seed{own_seed}.json"])
            )
        else:
            write_problem(problem, output)
    if output is not None:
        notice(f"Wrote {counted(total, 'instance')} to {output}.")


def _combinations(**choices: list[float] | None) -> list[dict[str, Any]]:
    given = {name: values for name, values in choices.items() if values}
    return [dict(zip(given, values, strict=True)) for values in product(*given.values())]
