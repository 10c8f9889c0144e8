"""The kernels that a backend has, and the choice of backend."""

from __future__ import annotations

import functools
import warnings
from typing import Protocol

from dueline import ref
from dueline.backends.ants import AntKernels
from dueline.backends.beam import BeamKernels
from dueline.backends.bounds import BoundKernels
from dueline.backends.dispatch import DispatchKernels
from dueline.backends.evaluation import EvaluationKernels
from dueline.backends.lines import ShopKernels
from dueline.backends.search import SearchKernels
from dueline.base.errors import BackendError, InputError

__all__ = ["Kernels", "choose"]

FALLBACK_SECONDS = 10


class Kernels(
    EvaluationKernels,
    DispatchKernels,
    SearchKernels,
    BeamKernels,
    AntKernels,
    BoundKernels,
    ShopKernels,
    Protocol,
):
    """The modules `dueline.ref` and `dueline.accel`. The docstrings in `ref` define each kernel."""

    NAME: str


def choose(backend: str = "auto") -> Kernels:
    """Return the kernels of a backend.

    Args:
        backend: "accel" (C), "ref" (NumPy), or "auto" for C where it is built. Where it is not, "auto" gives
            NumPy, and warns once.

    Returns:
        The module `dueline.accel` or `dueline.ref`. Its `NAME` says which.

    Raises:
        InputError: The name is none of those.
        BackendError: It is "accel", and the C is not built.

    Example:
        >>> import dueline
        >>> choose().costs(dueline.Problem([4, 2], due=[5, 3]).jobs, [[0, 1], [1, 0]]).tolist()
        [3, 1]
    """
    if backend not in ("auto", "accel", "ref"):
        raise InputError(f'backend is {backend!r}. Give "auto", "accel" or "ref".')
    if backend == "ref":
        return ref
    loaded = _load_accel()
    if not isinstance(loaded, str):
        return loaded
    if backend == "accel":
        raise BackendError(loaded)
    _warn_once(loaded)
    return ref


def fastest() -> Kernels:
    """Return the faster kernels with no warning, for work that is quick on both."""
    loaded = _load_accel()
    return ref if isinstance(loaded, str) else loaded


@functools.cache
def _load_accel() -> Kernels | str:
    """Return the C kernels, or why they cannot be loaded."""
    try:
        from dueline import accel
    except ImportError as error:
        return f"dueline's C kernels are not built ({error}). Install gcc or clang, then reinstall dueline."
    return accel


@functools.cache
def _warn_once(reason: str) -> None:
    warnings.warn(
        f"{reason} Until then it runs on NumPy, far slower, and a call with no limit stops after "
        f"{FALLBACK_SECONDS} s.",
        RuntimeWarning,
        stacklevel=4,
    )
