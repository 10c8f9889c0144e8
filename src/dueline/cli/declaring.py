"""Make a Click command of a function whose annotations declare its arguments and options.

Typer does this too, but loading it and its Pydantic takes about as long as loading NumPy.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, NamedTuple, get_args, get_origin

import click

ARGUMENTS, OPTIONS = "Arguments", "Options"


class Declared(NamedTuple):
    """How the help shows a parameter. An option with no `flags` takes its name for one."""

    panel: str
    metavar: str | None
    text: str
    flags: tuple[str, ...] = ()


def argument(metavar: str, text: str) -> Declared:
    return Declared(ARGUMENTS, metavar, text)


def option(panel: str, metavar: str | None, text: str, *flags: str) -> Declared:
    """Declare an option whose help stands under the heading `panel`."""
    return Declared(panel, metavar, text, flags)


class Command(click.Command):
    """A command that knows how each of its parameters was declared."""

    def __init__(self, function: Callable[..., None]) -> None:
        parameters = inspect.signature(function, eval_str=True).parameters
        self.declared: dict[str, Declared] = {
            name: get_args(each.annotation)[1] for name, each in parameters.items()
        }

        def call(**given: Any) -> None:
            # Click gives a tuple for what can be repeated, and an empty one where it is absent.
            function(
                **{name: list(each) or None if type(each) is tuple else each for name, each in given.items()}
            )

        super().__init__(
            function.__name__,
            callback=call,
            params=[_parameter(each) for each in parameters.values()],
            help=inspect.getdoc(function),
        )

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from dueline.cli.panels import show_command

        show_command(ctx, self)


class _Whole(click.types.IntParamType):
    """Takes 3.0 for 3, as a script that counts in floats writes it."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isinstance(value, str):
            value = re.sub(r"(?<=\d)\.0+\s*$", "", value)
        return super().convert(value, param, ctx)


_TYPES = {Path: click.Path(path_type=Path), int: _Whole()}


def _parameter(parameter: inspect.Parameter) -> click.Parameter:
    kind, declared = get_args(parameter.annotation)
    if isinstance(kind, UnionType):
        (kind,) = set(get_args(kind)) - {NoneType}
    repeated = get_origin(kind) is list
    if repeated:
        (kind,) = get_args(kind)
    settings: dict[str, Any] = {"metavar": declared.metavar, "required": parameter.default is parameter.empty}
    if not (settings["required"] or repeated):
        settings["default"] = parameter.default
    if kind is not bool:
        settings["type"] = _TYPES.get(kind, kind)
    if declared.panel == ARGUMENTS:
        return click.Argument([parameter.name], nargs=-1 if repeated else 1, **settings)
    name = parameter.name.replace("_", "-")
    flags = declared.flags or [f"--{name}/--no-{name}" if kind is bool else f"--{name}"]
    return click.Option([parameter.name, *flags], multiple=repeated, is_flag=kind is bool or None, **settings)
