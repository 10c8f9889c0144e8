"""What the commands that run studies share: where they run, their progress, and how they are cut short."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from dueline.base import checks
from dueline.base.errors import InputError
from dueline.cli.failures import FAULT, notice
from dueline.cli.options import option

STUDY = "The study"
_RESUME = "The finished runs are stored, and the same command resumes."
_SECONDS_BETWEEN_LINES = 30

Workers = Annotated[int | None, option(STUDY, "N", "Local processes. Default: one for each core.")]
Cluster = Annotated[str | None, option(STUDY, "ADDRESS", "Run on the Dask scheduler there.")]


def check_places(output: Path, workers: int | None, cluster: str | None) -> None:
    if output.suffix.lower() in (".csv", ".json", ".md", ".tex", ".sqlite", ".html") and not output.is_dir():
        raise InputError(f"--output is {output}. Name a folder: runs.csv and the report go into it.")
    if workers is not None:
        checks.whole_number("--workers", workers, 1, 1024)
        if cluster is not None:
            raise InputError("--workers counts local processes, and --cluster uses none. Drop one of them.")


@contextmanager
def resumable() -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        notice(f"Interrupted. {_RESUME}")
        raise
    except BrokenExecutor as error:
        notice(f"Error: The workers failed: {str(error).splitlines()[0].rstrip('.')}. {_RESUME}")
        raise SystemExit(FAULT) from None


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Yield a function that shows a title and the runs finished and in all, as a bar or as lines."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = "{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn()
    logged = not sys.stderr.isatty()
    with Progress(*columns, console=Console(stderr=True), transient=True, disable=logged) as bar:
        task, busy, last_line = bar.add_task("", visible=False), False, time.monotonic()

        def show(title: str, finished: int, total: int) -> None:
            nonlocal busy, last_line
            if not busy:  # this call opens a study
                bar.reset(task, total=total, completed=finished, description=title, visible=True)
                if finished:
                    notice(f"{title}: {finished:,} of the {total:,} runs are stored already.")
            elif logged and (finished == total or time.monotonic() - last_line > _SECONDS_BETWEEN_LINES):
                notice(f"{title}: {finished:,} of {total:,} runs.")
                last_line = time.monotonic()
            bar.update(task, completed=finished)
            busy = finished < total

        yield show
