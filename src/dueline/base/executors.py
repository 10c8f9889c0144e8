"""Run independent calls on any `concurrent.futures.Executor`, or on this machine's cores."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

from dueline.base.errors import InputError

Answer = TypeVar("Answer")

# Enough to keep a large cluster busy, without sending it a whole study's problems at once.
_MOST_SUBMITTED = 1000
# Windows waits for at most 63 things at once, and the pool needs some of those for itself.
_MOST_PROCESSES = 60 if os.name == "nt" else sys.maxsize
_SECONDS_BETWEEN_LOOKS = 0.1


def completed(
    calls: Sequence[Callable[[], Answer]],
    executor: Executor | int | None,
    threads: int = 1,
    lost: Callable[[int], Answer] | None = None,
) -> Generator[tuple[int, Answer]]:
    """Yield each call's index and answer as it finishes. Closing the generator cancels the rest.

    `executor` may be a number of local processes. None gives each one `threads` of this machine's cores.
    `lost` answers, by its index, for a call that Dask gives up on because its workers keep dying.
    """
    if isinstance(executor, Executor):
        pending: dict[Future[Answer], int] = {}
        try:
            yield from _completed_on(executor, calls, pending, lost)
        finally:
            for future in pending:
                future.cancel()
        return
    if executor is not None and (not isinstance(executor, int) or executor < 1):
        raise InputError(
            f"executor is {executor!r}. Give a number of processes, or a concurrent.futures.Executor "
            "such as a Dask client's get_executor()."
        )
    # Unlike the standard pool, loky's is safe beside threads, and works in notebooks and unguarded scripts.
    import loky

    processes = min(executor or loky.cpu_count() // threads, len(calls), _MOST_PROCESSES)
    if processes <= 1:
        yield from enumerate(call() for call in calls)
        return
    pool = loky.ProcessPoolExecutor(processes, initializer=_follow_parent, initargs=(os.getpid(),))
    try:
        yield from _completed_on(pool, calls, {})
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    pool.shutdown()


def _completed_on(
    executor: Executor,
    calls: Sequence[Callable[[], Answer]],
    pending: dict[Future[Answer], int],
    lost: Callable[[int], Answer] | None = None,
) -> Generator[tuple[int, Answer]]:
    finished: SimpleQueue[Future[Answer]] = SimpleQueue()
    submitted = 0
    while pending or submitted < len(calls):
        if submitted < len(calls) and len(pending) < _MOST_SUBMITTED and finished.empty():
            future = executor.submit(calls[submitted])
            pending[future] = submitted
            future.add_done_callback(finished.put)
            submitted += 1
        else:
            future = _next(finished)
            index = pending.pop(future)
            yield index, lost(index) if lost and _killed_its_workers(future) else future.result()


def _next(finished: SimpleQueue[Future[Answer]]) -> Future[Answer]:
    """Wait in short spells, since on Windows Ctrl-C cannot end a wait."""
    while True:
        with suppress(Empty):
            return finished.get(timeout=_SECONDS_BETWEEN_LOOKS)


def _killed_its_workers(future: Future[Answer]) -> bool:
    # Dask is optional, and if it is not loaded then the future is none of its own.
    dask = sys.modules.get("distributed")
    return dask is not None and isinstance(future.exception(), dask.KilledWorker)


def _follow_parent(parent: int) -> None:
    """Leave Ctrl-C to the parent process, and end with it even if it is killed."""

    def watch() -> None:
        if sys.platform == "win32":  # where a process keeps its parent's number, which may be a launcher's
            import psutil

            with suppress(psutil.NoSuchProcess):
                psutil.Process(parent).wait()
        else:
            while os.getppid() == parent:
                time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
