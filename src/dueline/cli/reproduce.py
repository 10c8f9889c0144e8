"""`dueline reproduce`."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.cli import options
from dueline.cli.declaring import argument
from dueline.cli.failures import FAULT, notice
from dueline.cli.options import OUTPUT, option
from dueline.cli.studies import STUDY, Cluster, Workers, check_places, progress_bar, resumable


def reproduce(
    method: Annotated[str, argument("METHOD", "acs, faco, random-ants, mmas or aco-go.")],
    quick: Annotated[
        bool, option(STUDY, options.SWITCH, "Run a small sample, in under a minute.", "--quick")
    ] = False,
    complete: Annotated[
        bool,
        option(
            STUDY, options.SWITCH, "Run every experiment at the paper's size. May take hours.", "--complete"
        ),
    ] = False,
    runs: Annotated[int | None, option(STUDY, "N", "Repeat every experiment this often.")] = None,
    data: Annotated[
        Path | None, option(STUDY, "FOLDER", "The public instances. Default: the folder in DUELINE_DATA.")
    ] = None,
    workers: Workers = None,
    cluster: Cluster = None,
    output: Annotated[
        Path | None,
        option(OUTPUT, "FOLDER", "For the runs and the report. Default: dueline-METHOD.", "--output", "-o"),
    ] = None,
    quiet: options.Quiet = False,
) -> None:
    """Rerun the experiments of an ant method's paper, and judge its claims. The same command resumes."""
    from dueline.bench import papers
    from dueline.bench.cluster import connected
    from dueline.bench.papers.writing import tallied

    output = output or Path(f"dueline-{method.lower()}")
    check_places(output, workers, cluster)
    if quick and complete:
        raise InputError("--quick runs a sample, and --complete runs everything. Drop one of them.")
    if runs is not None:
        checks.whole_number("--runs", runs, 1, papers.reproduction.MOST_RUNS)
    with resumable(), ExitStack() as stack:
        found = papers.reproduce(
            method,
            output,
            size="quick" if quick else "complete" if complete else "standard",
            runs=runs,
            data=data,
            executor=workers if cluster is None else stack.enter_context(connected(cluster, notice)),
            progress=None if quiet else stack.enter_context(progress_bar()),
        )
    for title, claims in found.claims.items():
        if claims:
            print(
                title,
                *(f"  {claim.verdict + ':':23}{claim.text} {claim.evidence}" for claim in claims),
                sep="\n",
            )
    counts = tallied(claim for claims in found.claims.values() for claim in claims)
    print("On a small sample:" if quick else "In all:", end=" ")
    print(", ".join(f"{count} {verdict.lower()}" for verdict, count in counts.items()) + ".", flush=True)
    if not quiet:
        notice(f"The report is {found.report}.")
    if found.unfinished:
        notice(
            f"Error: The cluster gave up on runs of {'; '.join(found.unfinished)}. The same command retries "
            "them."
        )
        raise SystemExit(FAULT)
