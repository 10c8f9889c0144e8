"""`dueline verify`."""

from __future__ import annotations

import sys
from collections import Counter
from typing import Annotated

from dueline.base import checks
from dueline.cli.declaring import OPTIONS, option
from dueline.cli.failures import FAULT

_MOST_LISTED = 20


def verify(
    instances: Annotated[int, option(OPTIONS, "N", "How many instances to try. Default: 34.")] = 34,
    seed: Annotated[
        int, option(OPTIONS, "N", "The first instance's seed; each next adds 1. Default: 0.")
    ] = 0,
) -> None:
    """Check that C and NumPy agree on this machine. The exit status is 1 if they differ."""
    from rich.console import Console
    from rich.progress import track
    from tabulate import tabulate

    from dueline.verifying import comparisons

    seeds = range(
        checks.whole_number("--seed", seed, 0), seed + checks.whole_number("--instances", instances, 1, 10**6)
    )
    hidden = not sys.stderr.isatty()
    shown = track(seeds, "Instances", console=Console(stderr=True), transient=True, disable=hidden)
    made = [comparison for each in shown for comparison in comparisons(each)]
    print(_instruction_sets(), end="\n\n")
    tried = Counter((each.subject, each.instruction_set) for each in made)
    agreed = Counter((each.subject, each.instruction_set) for each in made if each.agrees)
    subjects, builds = (list(dict.fromkeys(names)) for names in zip(*tried, strict=True))
    rows = [[name, *(f"{agreed[name, isa]} of {tried[name, isa]}" for isa in builds)] for name in subjects]
    print(
        tabulate(rows, ["Equal to NumPy", *builds], colalign=["left", *["right"] * len(builds)]), end="\n\n"
    )
    differences = [each for each in made if not each.agrees]
    if not differences:
        print(f"The backends agree in all {len(made):,} comparisons.")
        return
    for each in differences[:_MOST_LISTED]:
        print(f"{each.subject} differs with {each.instruction_set} on seed {each.seed}: {each.instance}.")
    print(
        f"The backends differ in {len(differences):,} of {len(made):,} comparisons. Repeat one with "
        f"--seed {differences[0].seed} --instances 1. Until that is mended, solve with --backend ref."
    )
    raise SystemExit(FAULT)


def _instruction_sets() -> str:
    from dueline.accel.instructions import BUILT, ON_THIS_CPU, TO_BUILD_ALL

    lines = [f"This install has: {', '.join(BUILT)}", f"This CPU can run: {', '.join(ON_THIS_CPU)}"]
    if ON_THIS_CPU[0] not in BUILT:
        lines.append(f"To use {ON_THIS_CPU[0]}, this CPU's widest, {TO_BUILD_ALL}.")
    return "\n".join(lines)
