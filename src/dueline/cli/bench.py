"""`dueline bench`."""

from __future__ import annotations

import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.base.limits import MAX_STUDY_RUNS
from dueline.cli import options
from dueline.cli.declaring import argument
from dueline.cli.failures import notice
from dueline.cli.options import OUTPUT, READING, SEARCH, option
from dueline.cli.parameters import configured, parameter_types
from dueline.cli.studies import STUDY, Cluster, Workers, check_places, progress_bar, resumable
from dueline.files.writing import made_folder, spare_inputs
from dueline.report.text import printable

if TYPE_CHECKING:
    from dueline.bench import Study
    from dueline.bench.running import Entrant

_ROOMY = 110  # columns that hold a figure and its interval on one line
_WRITTEN = (
    *("report.md", "runs.csv", "runs.sqlite", "runs.sqlite-journal", "runs.sqlite-wal", "runs.sqlite-shm"),
    *(f"{table}.{form}" for table in ("summary", "comparisons", "instances") for form in ("csv", "tex")),
    *(f"{plot}.{form}" for plot in ("convergence", "time-to-target") for form in ("png", "pdf")),
)


def bench(
    files: Annotated[list[Path], argument("FILE...", "Instance files, or folders of them.")],
    method: Annotated[
        list[str] | None,
        option(
            STUDY,
            "NAME",
            'Repeatable, or with commas. A variant: "acs ants=10". Your own solver: file.py:function or '
            "module:function. Default: auto.",
            "--method",
            "-m",
        ),
    ] = None,
    seeds: Annotated[int, option(STUDY, "N", "Runs of each method on each instance. Default: 1.")] = 1,
    seed: Annotated[int, option(STUDY, "N", "The first seed. Default: 0.")] = 0,
    best: Annotated[
        Path | None,
        option(STUDY, "FILE", "A CSV of instance,value. Default: best.csv beside the instances."),
    ] = None,
    workers: Workers = None,
    cluster: Cluster = None,
    retry_failed: Annotated[
        bool, option(STUDY, options.SWITCH, "Repeat the runs that the cluster gave up on.", "--retry-failed")
    ] = False,
    settings: options.Settings = None,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    stop_at_best: Annotated[
        bool, option(SEARCH, None, "End a run when it reaches the best known cost.", "--stop-at-best")
    ] = False,
    threads: Annotated[int, option(SEARCH, "N", "Threads for each run. Default: 1.")] = 1,
    backend: options.Backend = "auto",
    index: Annotated[
        list[int] | None, option(READING, "K", "Of a file with many instances, take this one. Repeatable.")
    ] = None,
    format: options.Format = None,
    due_factor: options.DueFactor = None,
    output: Annotated[
        Path,
        option(OUTPUT, "FOLDER", "For the runs and the report. Default: dueline-study.", "--output", "-o"),
    ] = Path("dueline-study"),
    within: Annotated[
        float, option(OUTPUT, "PERCENT", "Put the target this far above the best cost. Default: 0.")
    ] = 0,
    quiet: options.Quiet = False,
) -> None:
    """Run methods × instances × seeds, and compare them. The same command resumes."""
    from dueline.bench import run
    from dueline.bench.cluster import connected
    from dueline.bench.sets import gathered
    from dueline.bench.study import checked_within

    checked_within(within)
    check_places(output, workers, cluster)
    variants = _variants(method or ["auto"], settings or [])
    all_seeds = range(seed, seed + checks.whole_number("--seeds", seeds, 1, MAX_STUDY_RUNS))
    problems, known = gathered(files, index or [], best, format=format, due_factor=due_factor)
    read = [source for problem in problems.values() for source in problem._sources]
    read += [best] if best else {source.with_name("best.csv") for source in read}
    spare_inputs((output / name for name in _WRITTEN), read)
    with resumable(), ExitStack() as stack:
        study = run(
            problems,
            variants,
            all_seeds,
            best=known,
            stop_at_best=stop_at_best,
            time_limit=time_limit,
            iterations=iterations,
            threads=threads,
            backend=backend,
            executor=workers if cluster is None else stack.enter_context(connected(cluster, notice)),
            store=made_folder(output) / "runs.sqlite",
            progress=None if quiet else partial(stack.enter_context(progress_bar()), "Runs"),
            retry_failed=retry_failed,
        )
    study.write(output, within)
    _print(study, within)
    if not quiet:
        notice(f"The report is {output / 'report.md'}, and {output / 'runs.csv'} has a row for each run.")
        if any(each.status == "failed" for each in study.runs):
            notice("To repeat the failed runs, add --retry-failed.")


def _variants(written: list[str], settings: list[str]) -> dict[str, Entrant]:
    """Return the methods by label. A `--set` goes to each method that has its parameter."""
    from dueline.bench.solver_files import found, is_reference

    variants: dict[str, Entrant] = {}
    name, unused = "", dict.fromkeys(settings)
    for text in (part for each in written for part in ([each] if "=" in each else each.split(","))):
        if is_reference(text.strip()):
            variants[text.strip()] = found(text.strip())
            continue
        name, *own = text.split() or [""]
        taken = parameter_types(type(configured(name)))
        shared = [each for each in settings if each.partition("=")[0].strip().replace("-", "_") in taken]
        variants[" ".join([name.lower(), *shared, *own])] = configured(name, [*shared, *own])
        unused = {setting: None for setting in unused if setting not in shared}
    if name:
        configured(name, unused)  # refuses a setting that no method took, and lists the choices
    elif unused:
        raise InputError(f"--set {settings[0]} is for dueline's methods, and the study has none. Drop it.")
    return variants


def _print(study: Study, within: float) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table

    from dueline.bench.table import readable

    console = Console(markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 200)
    overview, *reading = map(printable, study.notes(within))
    console.print(overview, soft_wrap=True)
    for table, remarks in [(study.summary(within), reading), (study.comparisons(), [])]:
        if table.rows:
            headings, sides, rows = readable(table)
            columns = [
                Column(text, justify=side, overflow="fold")
                for text, side in zip(headings, sides, strict=True)
            ]
            shown = Table(*columns, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
            for row in rows:
                shown.add_row(
                    *(cell.replace(" (", "\n(") if console.width < _ROOMY else cell for cell in row)
                )
            console.print(shown)
            for remark in remarks:
                console.print(remark, soft_wrap=True)
