"""Solve several small problems at once. The kernels release the GIL, so threads serve."""

from __future__ import annotations

import contextvars
from collections.abc import Callable, Iterable
from typing import TypeVar

from dueline.methods.run import Run

_Task = TypeVar("_Task")
_Answer = TypeVar("_Answer")


def in_threads(run: Run, solve: Callable[[_Task], _Answer], tasks: Iterable[_Task]) -> list[_Answer]:
    if run.threads == 1:
        return list(map(solve, tasks))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(run.threads) as pool:
        # The context holds the choice of instruction set.
        futures = [pool.submit(contextvars.copy_context().run, solve, task) for task in tasks]
        try:
            return [future.result() for future in futures]
        except KeyboardInterrupt:
            run.stop.interrupted = True  # so that the tasks still waiting end at once
            raise
