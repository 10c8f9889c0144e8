"""Turn whatever ends a command into one message and an exit status."""

from __future__ import annotations

import errno
import io
import math
import os
import re
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from dueline.base.errors import Infeasible, InputError
from dueline.cli.code_pages import NEAREST
from dueline.report.text import printable

FAULT = 1
BAD_INPUT = 2
NO_PLAN = 3
INTERRUPTED = 130

# `solve` names its own arguments, which the user knows as options.
_ARGUMENT = re.compile("^(time_limit|iterations|target|seed|threads|backend|keep|move_cost)(?= is )")
_ECHO_SECONDS = 1
_SHOW_TRACEBACK = "DUELINE_TRACEBACK"


def exit_status(command: Callable[[], None]) -> int:
    """Run `command`, and return the status that the process should end with."""
    _ready_streams()
    try:
        with warnings.catch_warnings(), _one_interrupt_at_a_time():
            warnings.showwarning = lambda message, *_, **__: notice(f"Warning: {message}")
            try:
                command()
            finally:
                sys.stdout.flush()
    except SystemExit as ending:
        return int(ending.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if _is_closed_pipe(error):
            _abandon_output()
            return FAULT
        if os.environ.get(_SHOW_TRACEBACK):
            raise
        status, message = _explained(error)
        notice(f"Error: {message}")
        _abandon_output()
        return status
    return 0


def notice(message: str) -> None:
    """Tell the user something on standard error, where it stays out of the command's own output."""
    with suppress(OSError):
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)


def _ready_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # closed by whatever started the process
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=NEAREST)  # a job's name may not fit the terminal's code page
    out = sys.stdout
    if isinstance(out, io.TextIOWrapper) and out is sys.__stdout__ and isinstance(out.buffer, io.FileIO):
        # Unbuffered, Python drops whatever part of a text the disk did not take, and says nothing.
        sys.stdout = open(out.fileno(), "w", 1, out.encoding, NEAREST, closefd=False)  # noqa: SIM115


@contextmanager
def _one_interrupt_at_a_time() -> Iterator[None]:
    """Take a quick second Ctrl-C for the same one, so that it does not cost the plan being written.

    People press twice, and `timeout` and some launchers pass on a signal that the process got itself too.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > _ECHO_SECONDS:
            last = time.monotonic()
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _is_closed_pipe(error: Exception) -> bool:
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        # Windows' C library has no better word for it. The system's own errors have a `winerror`.
        return error.filename is None and getattr(error, "winerror", None) is None
    return isinstance(error, BrokenPipeError)


def _explained(error: Exception) -> tuple[int, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, _ARGUMENT.sub(lambda name: f"--{name[0].replace('_', '-')}", str(error))
    if isinstance(error, Infeasible):
        return NO_PLAN, str(error)
    if isinstance(error, MemoryError):
        return FAULT, "There is not enough memory. Close other programs, or plan fewer jobs."
    if isinstance(error, OSError):
        return FAULT, f"{error.filename or 'The output'} cannot be used: {error.strerror or error}."
    return FAULT, (
        f"{type(error).__name__}: {error}. This is a fault in dueline, not in your input. "
        f"Set {_SHOW_TRACEBACK}=1 to see where it arose."
    )


def _abandon_output() -> None:
    """Python flushes standard output once more as it ends, and would complain aloud of a second failure."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
