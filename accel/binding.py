"""Hand checked arrays to C, and turn what comes back into Python's terms."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from dueline.accel._kernels import ffi, lib
from dueline.accel.instructions import CODES, instruction_set
from dueline.base.checks import whole_number
from dueline.kernel_args.jobs import Jobs, checked_jobs
from dueline.stop import Stop

_C_TYPES = {
    np.dtype(name): ffi.typeof(f"{c_type}[]")
    for name, c_type in [
        ("uint8", "uint8_t"),
        ("int32", "int32_t"),
        ("uint32", "uint32_t"),
        ("int64", "int64_t"),
        ("uint64", "uint64_t"),
        ("float32", "float"),
        ("float64", "double"),
    ]
}
_ARRAYS = "processing due weight earliness_weight family setup initial_setup release deadline".split()  # noqa: SIM905

_structs: WeakKeyDictionary[Jobs, tuple[Any, list[Any]]] = WeakKeyDictionary()
_raised = threading.local()


def call(
    kernel: Callable[..., int], jobs: Jobs, *arguments: object, threads: int = 1, stop: Stop | None = None
) -> None:
    """Run a C kernel `int kernel(dl_call *, const dl_jobs *, ...)` with the GIL released.

    Arrays go as pointers. cffi refuses one of another type or layout; their sizes are the caller's to check.
    """
    call_on(kernel, _struct(jobs), jobs.n, *arguments, threads=threads, stop=stop)


def call_on(
    kernel: Callable[..., int], problem: Any, n: int, *arguments: object, threads: int, stop: Stop | None
) -> None:
    """Run a kernel on the C struct of a problem of `n` jobs."""
    seconds = math.inf if stop is None else stop.seconds_left()
    threads = min(whole_number("threads", threads, 1), 1024)
    context = ffi.new("dl_call *", (CODES[instruction_set()], threads, seconds, lib.dl_poll_python))
    _raised.stop = stop
    status = kernel(context, problem, *[pointer(a) if isinstance(a, np.ndarray) else a for a in arguments])
    error = vars(_raised).pop("error", None)
    if isinstance(error, KeyboardInterrupt) and stop is not None:
        stop.interrupted = True
    elif error is not None:
        raise error
    if status == lib.DL_NO_MEMORY:
        raise MemoryError(f"There is not enough memory for {n:,} jobs. Free some, or use fewer threads.")


def pointer(array: NDArray[Any]) -> Any:
    """Return a C view of a contiguous array, which it keeps alive."""
    return ffi.from_buffer(_C_TYPES[array.dtype], array)


def arcs(precedence: NDArray[np.int32], n: int) -> dict[str, NDArray[np.int32]]:
    """Return each job's successors and predecessors, as C's structs hold them."""
    arrays = {}
    for name, (own, other) in {"successor": precedence.T, "predecessor": precedence.T[::-1]}.items():
        by_job = np.argsort(own, kind="stable")
        arrays[f"{name}s"] = other[by_job]
        arrays[f"first_{name}"] = np.searchsorted(own[by_job], np.arange(n + 1)).astype(np.int32)
    return arrays


def _struct(jobs: Jobs) -> Any:
    known = _structs.get(checked_jobs(jobs))
    if known is None:
        arrays = {name: getattr(jobs, name) for name in _ARRAYS} | arcs(jobs.precedence, jobs.n)
        fields = {name: pointer(array) for name, array in arrays.items()}
        for name in (
            "n",
            "setup_weight",
            "longest_setup",
            "horizon",
            "ceiling",
            "has_setups",
            "has_earliness",
            "idle",
        ):
            fields[name] = getattr(jobs, name)
        fields |= {f"has_{rule}": rule in jobs.rules for rule in ("release", "deadline", "precedence")}
        fields |= {"families": len(jobs.setup), "has_rules": bool(jobs.rules)}
        # To replace what another thread has just put there would free the arrays that its kernel reads.
        known = _structs.setdefault(jobs, (ffi.new("dl_jobs *", fields), list(fields.values())))
    return known[0]


def keep_error(kind: object, error: BaseException, traceback: object) -> None:
    _raised.error = error


@ffi.def_extern(error=1, onerror=keep_error)  # type: ignore[untyped-decorator]
def dl_poll_python() -> int:
    """Let Python run its signal handlers. The kernel stops if one raises, here or in another thread."""
    return int(_raised.stop is not None and _raised.stop.interrupted)
