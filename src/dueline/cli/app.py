"""The list of commands. Only the one that runs is loaded."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from typing import Any

import click

from dueline import __version__
from dueline.cli.declaring import Command
from dueline.cli.failures import BAD_INPUT, INTERRUPTED

# Each is the function of its name, in the module of its name. This is how its docstring begins.
SUMMARIES = {
    "solve": "Find the plan that costs least.",
    "evaluate": "Give the times and cost of an order of your own.",
    "replan": "Plan today's orders, and move as few as it can from an old plan.",
    "promise": "Give each new order in FILE the earliest date that harms no other.",
    "compare": "Set plans side by side: what does a Saturday shift or a second line buy?",
    "explain": "Say why a job is late, and what having it on time would cost the others.",
    "board": "Open a planning board in the browser.",
    "bench": "Run methods × instances × seeds, and compare them. The same command resumes.",
    "reproduce": "Rerun the experiments of an ant method's paper, and judge its claims. "
    "The same command resumes.",
    "generate": "Make random instances by a recipe.",
    "verify": "Check that C and NumPy agree on this machine. The exit status is 1 if they differ.",
}


def command(name: str) -> Command:
    return Command(getattr(importlib.import_module(f"dueline.cli.{name}"), name))


class _Program(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(SUMMARIES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> Command:
        if cmd_name in SUMMARIES:
            return command(cmd_name)
        from difflib import get_close_matches

        guess = "".join(f" Did you mean {each!r}?" for each in get_close_matches(cmd_name, SUMMARIES, 1))
        raise click.UsageError(f"No such command {cmd_name!r}.{guess}", ctx)

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        from dueline.cli.panels import show_program

        show_program(ctx, SUMMARIES)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:  # which Click would answer with a blank line
            raise SystemExit(INTERRUPTED) from None


@click.group(
    cls=_Program,
    invoke_without_command=True,
    subcommand_metavar="COMMAND [ARGS]...",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, message="dueline %(version)s")
@click.pass_context
def _program(context: click.Context) -> None:
    """Plan the jobs of one line or many, so that lateness and changeovers cost least."""
    if context.invoked_subcommand is None:
        click.echo(context.get_help())
        raise SystemExit(BAD_INPUT)


def run(arguments: Sequence[str] | None) -> None:
    try:
        _program.main(arguments, "dueline", standalone_mode=False)
    except click.Abort:
        raise SystemExit(INTERRUPTED) from None
    except click.UsageError as mistake:
        from dueline.cli.panels import show_mistake

        show_mistake(mistake)
        raise SystemExit(BAD_INPUT) from None
