"""Time the command as a user meets it: its answer to Ctrl-C, and the saving of large plans."""

from __future__ import annotations

import signal
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from pathlib import Path

import numpy as np

import dueline

COMMAND = [sys.executable, "-m", "dueline"]
SIZES = (100, 10_000, 100_000)
SUFFIXES = (".csv", ".json", ".html", ".xlsx")
REPEATS = 2
FAMILIES = 40


def dated_problem(jobs: int) -> dueline.Problem:
    rng = np.random.default_rng(jobs)
    processing = rng.integers(1, 60, jobs)
    return dueline.Problem(
        processing,
        rng.integers(0, processing.sum(), jobs),
        rng.integers(1, 4, jobs),
        family=rng.integers(0, FAMILIES, jobs),
        setup=rng.integers(1, 20, (FAMILIES, FAMILIES)) * (1 - np.eye(FAMILIES, dtype=int)),
        unit="min",
        calendar=dueline.Calendar(datetime(2027, 3, 8, 6), "min"),
    )


def seconds_after_interrupt(path: Path, *options: str) -> float:
    """Send Ctrl-C at the first line of progress, and wait for the plan and the end of the process."""
    with subprocess.Popen(
        [*COMMAND, "solve", str(path), "--time-limit", "60", "--threads", "1", *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        next(line for line in process.stderr or () if b" of 60 s" in line)
        started = time.perf_counter()
        process.send_signal(signal.SIGINT)
        plan, _ = process.communicate()
    if process.returncode != 0 or b"interrupted" not in plan:
        sys.exit(f"{path.name} gave no plan after Ctrl-C.")
    return time.perf_counter() - started


def seconds_to_save(result: dueline.Result, path: Path) -> float:
    started = time.perf_counter()
    result.save(path)
    return time.perf_counter() - started


def main() -> None:
    headings = [
        "Jobs",
        "Ctrl-C to the table",
        "Ctrl-C to `--json`",
        *(f"Saving `{each}`" for each in SUFFIXES),
    ]
    print(f"| {' | '.join(headings)} |\n|{'--:|' * len(headings)}")
    with tempfile.TemporaryDirectory() as folder:
        for jobs in SIZES:
            problem, path = dated_problem(jobs), Path(folder, "problem.json")
            dueline.write_problem(problem, path)
            answers = [
                max(seconds_after_interrupt(path, *options) for _ in range(REPEATS))
                for options in ([], ["--json"])
            ]
            result = dueline.solve(problem, "atcs")
            saves = [seconds_to_save(result, Path(folder, f"plan{suffix}")) for suffix in SUFFIXES]
            print(
                f"| {jobs:,} | {' | '.join(f'{seconds:.2f} s' for seconds in answers + saves)} |", flush=True
            )


if __name__ == "__main__":
    main()
