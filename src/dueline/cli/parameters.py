"""Build a method from its name and the `--set name=value` options."""

from __future__ import annotations

import dataclasses
import re
import types
import typing
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, Literal

from dueline import methods
from dueline.base.errors import InputError
from dueline.methods.run import Method

_SWITCHES = {
    **dict.fromkeys(["true", "yes", "on", "1"], True),
    **dict.fromkeys(["false", "no", "off", "0"], False),
}
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "a word", type(None): "none"}


def configured(name: str, settings: Iterable[str] = ()) -> Method:
    """Return the method called `name`, with each `parameter=value` of `settings` applied."""
    if name.lower() not in methods.BY_NAME:
        raise InputError(f'There is no method "{name}". Give one of {", ".join(methods.BY_NAME)}.')
    method = methods.BY_NAME[name.lower()]
    values = {}
    for setting in settings:
        kinds = parameter_types(method)
        written, equals, text = setting.partition("=")
        parameter = written.strip().replace("-", "_")
        if not equals:
            raise InputError(f"--set {setting} gives no value. Write --set name=value.")
        if parameter not in kinds:
            choice = f"Give one of {', '.join(kinds)}." if kinds else "It has none to set."
            raise InputError(f'--set {setting}: {method.name} has no parameter "{written}". {choice}')
        try:
            values[parameter] = _parsed(text.strip(), kinds[parameter])
        except ValueError:
            raise InputError(f"--set {setting}: give {_described(kinds[parameter])}.") from None
    return method(**values)


def parameter_types(method: type[Any]) -> dict[str, Any]:
    """Return the type of each parameter that text can give. A function of the user's is not among them."""
    hints = typing.get_type_hints(method)
    fields = [field.name for field in dataclasses.fields(method) if field.init]
    return {name: hints[name] for name in fields if _described(hints[name]) not in ("", "none")}


def _parsed(text: str, kind: Any) -> object:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        # Any text is a word, so that reading comes last.
        for part in sorted(parts, key=lambda part: part is str):
            with suppress(ValueError):
                return _parsed(text, part)
    elif origin is Literal:
        for choice in parts:
            if str(choice).lower() == text.lower():
                return choice
    elif origin in (tuple, Sequence):
        items = re.split(r"\s*,\s*", text.strip("()[] "))
        each = parts[:1] * len(items) if origin is Sequence or parts[-1] is ... else parts
        return tuple(_parsed(item, part) for item, part in zip(items, each, strict=True))
    elif kind is bool and text.lower() in _SWITCHES:
        return _SWITCHES[text.lower()]
    elif kind is type(None) and text.lower() == "none":
        return None
    elif kind in (int, float, str):
        return kind(text)
    raise ValueError(text)


def _described(kind: Any) -> str:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if origin in (typing.Union, types.UnionType):
        return ", or ".join(filter(None, map(_described, parts)))
    if origin is Literal:
        return f"one of {', '.join(map(str, parts))}"
    if origin in (tuple, Sequence):
        count = "values" if origin is Sequence or parts[-1] is ... else f"{len(parts)} values"
        return f"{count} with commas between, each {_described(parts[0])}"
    return _KINDS.get(kind, "")
