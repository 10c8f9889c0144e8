"""End a process that takes too much memory or time.

Linux can refuse a process more memory. macOS accepts such a limit and does not keep it, and Windows has none
that a process sets for itself, so there the parent watches.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_GRACE_SECONDS = 0.2  # most answers have come by then, and psutil is never loaded
_SECONDS_BETWEEN_LOOKS = 0.02


@contextmanager
def watched(pid: int, most_bytes: int, most_seconds: float) -> Iterator[None]:
    """Watch a process of one's own for as long as the block lasts."""
    over = threading.Event()

    def watch() -> None:
        if over.wait(_GRACE_SECONDS):
            return
        import psutil

        with suppress(psutil.Error):  # it has ended
            process = psutil.Process(pid)
            # Looks are counted, and not the clock, which runs on while a laptop sleeps.
            for _ in range(round(most_seconds / _SECONDS_BETWEEN_LOOKS)):
                memory = process.memory_info()
                # Windows also counts what has been asked for and not yet filled.
                size = max(memory.rss, memory.vms) if sys.platform == "win32" else memory.rss
                if size > most_bytes:
                    break
                if over.wait(_SECONDS_BETWEEN_LOOKS):
                    return
            process.kill()

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
