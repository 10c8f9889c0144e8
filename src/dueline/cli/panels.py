"""The help, and mistakes on the command line, in Rich's panels."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import click
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from dueline.cli.declaring import ARGUMENTS, OPTIONS, Command
from dueline.report.text import printable

_HELP = ("--help", "-h", "", "Show this message and exit.")
_STYLES = ("bold cyan", "bold green", "bold yellow", "")  # of a flag, its short form, value and text


def show_program(context: click.Context, summaries: Mapping[str, str]) -> None:
    commands = [(name, "", "", summary) for name, summary in summaries.items()]
    _show(context, {OPTIONS: [("--version", "", "", "Print the version."), _HELP], "Commands": commands})


def show_command(context: click.Context, command: Command) -> None:
    panels: dict[str, list[tuple[str, str, str, str]]] = {ARGUMENTS: [], OPTIONS: []}
    for parameter in command.params:
        panel, metavar, text, _ = command.declared[str(parameter.name)]
        if panel == ARGUMENTS:
            row = (metavar or "", "", "", text)
        else:
            short = [flag for flag in parameter.opts if not flag.startswith("--")]
            long = [flag for flag in (*parameter.opts, *parameter.secondary_opts) if flag not in short]
            row = ("\n".join(long), " ".join(short), metavar or "", text)
        panels.setdefault(panel, []).append(row)
    panels[OPTIONS].append(_HELP)
    _show(context, panels)


def show_mistake(mistake: click.UsageError) -> None:
    console = Console(stderr=True, highlight=False)
    if context := mistake.ctx:
        console.print(Text(f"{context.get_usage()}\nTry '{context.command_path} -h' for help."))
    message = Text(printable(mistake.format_message()))
    console.print(Panel(message, title="Error", title_align="left", border_style="red"))


def _show(context: click.Context, panels: Mapping[str, Sequence[Sequence[str]]]) -> None:
    paragraphs = [" ".join(each.split()) for each in (context.command.help or "").split("\n\n")]
    parts: list[RenderableType] = [
        Padding(Text(context.get_usage(), "bold"), 1),
        Padding(Text("\n\n".join(paragraphs)), (0, 1, 1, 1)),
        *(_panel(title, rows) for title, rows in panels.items() if rows),
    ]
    # Printed here, since Click would write UTF-8 to a stream that asks for ASCII.
    Console(highlight=False).print(*parts)


def _panel(title: str, rows: Iterable[Sequence[str]]) -> Panel:
    styled = zip(zip(*rows, strict=True), _STYLES, strict=True)
    columns = [(cells, style) for cells, style in styled if any(cells)]
    table = Table.grid(padding=(0, 2))
    for _, style in columns:
        table.add_column(style=style, no_wrap=bool(style), overflow="fold")
    for row in zip(*(cells for cells, _ in columns), strict=True):
        table.add_row(*map(Text, row))
    return Panel(table, title=title, title_align="left", border_style="dim")
