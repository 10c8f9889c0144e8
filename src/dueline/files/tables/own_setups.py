"""What a reading of setups gives, and the setups of jobs that have no table of changeovers."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Numbers
from dueline.base.errors import InputError
from dueline.base.limits import MAX_MATRIX_SIDE
from dueline.files.tables.table import Column


class State(NamedTuple):
    """What a line is set up for. `place` begins an error, and `heading` may say which attribute it is."""

    value: str
    place: str
    heading: str = ""


class Setups(NamedTuple):
    """The `shared` arguments of `Problem`, and the `own` ones of each `Line`."""

    shared: dict[str, Any]
    own: list[dict[str, Any]]


def plain_families(column: Column) -> dict[str, Any]:
    """Return the families of jobs that have no changeovers. They serve only the reports."""
    index: dict[str, int] = {}
    family = [index.setdefault(name or "(none)", len(index)) for name in column.labels]
    return {"family": family, "family_names": list(index)}


def own_setups(times: Numbers, place: str) -> tuple[NDArray[np.intp], list[dict[str, Any]]]:
    """Return the families of jobs that have their own setups, and the setups of each column of `times`."""
    lengths, family = np.unique(times, axis=0, return_inverse=True)
    if len(lengths) > MAX_MATRIX_SIDE:
        raise InputError(f"{place} is past the limit of {MAX_MATRIX_SIDE:,} different times. Round them.")
    square = len(lengths), len(lengths)
    return family.ravel(), [
        {"setup": np.broadcast_to(each, square), "initial_setup": each} for each in lengths.T
    ]
