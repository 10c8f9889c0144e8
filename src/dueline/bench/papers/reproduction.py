"""Run a paper's experiments, and write their report."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import get_args

from dueline import backends
from dueline.base import checks
from dueline.base.errors import InputError
from dueline.bench.papers import aco_go, acs, faco, mmas, random_ants, writing
from dueline.bench.papers.data import Data
from dueline.bench.papers.findings import Claim, Findings
from dueline.bench.papers.lab import Lab, LostRuns, Size
from dueline.files.writing import made_folder, spare_inputs

PAPERS = {each.PAPER.method: each.PAPER for each in (acs, faco, random_ants, mmas, aco_go)}
MOST_RUNS = 1000  # the random-ants instances of one class take their seeds from a range of this length


@dataclass(frozen=True)
class Reproduction:
    """What `reproduce` found."""

    report: Path
    """The HTML file."""
    claims: dict[str, list[Claim]]
    """Each claim's `text`, `verdict` and `evidence`, by table or figure."""
    unfinished: list[str]
    """The tables and figures that lack runs, because the cluster gave up on some."""


def reproduce(
    method: str,
    output: str | os.PathLike[str],
    *,
    size: Size = "standard",
    runs: int | None = None,
    data: str | os.PathLike[str] | None = None,
    executor: Executor | int | None = None,
    progress: Callable[[str, int, int], object] | None = None,
) -> Reproduction:
    """Run the experiments of an ant method's paper, and judge its claims. The same call resumes.

    Args:
        method: "acs", "faco", "random-ants", "mmas" or "aco-go".
        output: The folder for `report.html`, its numbers as CSV, and the stored runs.
        size: "quick" is a small sample. "standard" takes minutes, and so repeats some experiments less often
            than the paper. "complete" is the paper's size throughout.
        runs: Repeat every experiment this often. For "random-ants" it counts the instances of each class.
        data: The folder of public instances. The default is the one that `DUELINE_DATA` names.
        executor: As in `bench.run`.
        progress: Called with an experiment's title, and its numbers of runs finished and in all.

    Returns:
        The report's path, and the verdicts.

    Raises:
        InputError: An argument is wrong, or the instances, Matplotlib or the C kernels are missing. All that
            is checked before the first run.

    Example:
        >>> from dueline.bench.papers import reproduce
        >>> found = reproduce("faco", "faco-report", size="quick")  # doctest: +SKIP
        >>> found.report.name  # doctest: +SKIP
        'report.html'
    """
    if not isinstance(method, str) or method.lower() not in PAPERS:
        raise InputError(f"There is no paper for the method {method!r}. Give one of {', '.join(PAPERS)}.")
    if size not in get_args(Size):
        raise InputError(f"size is {size!r}. Give one of {', '.join(get_args(Size))}.")
    if runs is not None:
        runs = checks.whole_number("runs", runs, 1, MOST_RUNS)
    if find_spec("matplotlib") is None:
        raise InputError('The report\'s plots need Matplotlib. Install it with: pip install "dueline[plot]"')
    backends.choose("accel")  # NumPy would take weeks
    paper = PAPERS[method.lower()]
    instances = Data(data, paper.sets, paper.tables)
    spare_inputs((Path(output, name) for name in (*writing.FILES, "runs.sqlite")), instances.read)
    folder = made_folder(output)
    lab = Lab(instances, size, runs, folder / "runs.sqlite", executor, progress)
    parts, unfinished = {}, []
    for number, (title, experiment) in enumerate(paper.parts.items(), 1):
        lab.part = f"{number}/{len(paper.parts)} {title}"
        try:
            parts[title] = experiment(lab)
        except LostRuns as error:
            parts[title] = Findings(f"Unfinished: {error} The same command tries them again.")
            unfinished.append(title)
    command = ["dueline reproduce", paper.method, *[f"--{size}"] * (size != "standard")]
    command += [f"--runs {runs}"] * (runs is not None)
    writing.write(folder, paper, parts, lab, " ".join(command))
    claims = {title: list(part.claims) for title, part in parts.items()}
    return Reproduction(folder / "report.html", claims, unfinished)
