"""Check a dataclass of parameters against its own annotations, which give each field's range."""

from __future__ import annotations

import functools
import typing
from collections.abc import Callable
from dataclasses import FrozenInstanceError, dataclass, fields
from typing import Annotated, Any, Literal, NamedTuple, dataclass_transform

import numpy as np

from dueline.base import checks
from dueline.base.errors import InputError


class Range(NamedTuple):
    low: float
    high: float


Share = Annotated[float, Range(0, 1)]
Count = Annotated[int, Range(1, 10**9)]
CountOrZero = Annotated[int, Range(0, 10**9)]
Percent = Annotated[int, Range(0, 100)]
Factor = Annotated[float, Range(1, 1000)]


class Checked:
    """A dataclass that derives from this checks its fields when it is made."""

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass_transform(kw_only_default=True, eq_default=False, frozen_default=True)
class Tuned:
    """Each subclass is a frozen dataclass of private numbers, which checks those that it is given.

    All share these methods, since generating a set for each would add a tenth to a short command.
    """

    def __init_subclass__(cls) -> None:
        dataclass(cls, init=False, repr=False, eq=False)

    def __init__(self, **given: Any) -> None:
        kind: type = type(self)
        for name, value in given.items():
            vars(self)[name] = checked(name, value, _annotations(kind)[name])

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"{name} is shared by every run. Use dataclasses.replace.")


def check_fields(parameters: Any) -> None:
    """Check each field, and store numbers and switches as Python's own."""
    kind: type = type(parameters)
    for name, annotation in _annotations(kind).items():
        vars(parameters)[name] = checked(name, getattr(parameters, name), annotation)


def checked(name: str, value: Any, annotation: Any) -> Any:
    """Return `value`, which must be a bool, a Literal, a number in its Range, or one of those | another."""
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Union:
        first, other = parts
        is_other = callable(value) if typing.get_origin(other) is Callable else value is None
        return value if is_other else checked(name, value, first)
    if origin is Annotated:
        check = checks.whole_number if parts[0] is int else checks.real_number
        return check(name, value, *parts[1])
    if origin is Literal and not (isinstance(value, str) and value in parts):
        raise InputError(f"{name} is {value!r}. Give one of {', '.join(parts)}.")
    if annotation is bool:
        if not isinstance(value, bool | np.bool_):
            raise InputError(f"{name} is {value!r}. Give True or False.")
        return bool(value)
    return value


@functools.cache
def _annotations(kind: type) -> dict[str, Any]:
    hints = typing.get_type_hints(kind, include_extras=True)
    return {field.name: hints[field.name] for field in fields(kind)}
