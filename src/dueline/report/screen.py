"""Coloured lines on standard output.

Rich does this too, but loading its console takes a tenth of a short run. It serves where it knows more: for
wide characters, and for the consoles of Windows.
"""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

Style = str  # the number in an ANSI code
BOLD, DIM, RED, GREEN, YELLOW, BLUE = "1", "2", "31", "32", "33", "34"

_WIDTH_OF_A_PIPE = 120


class Segment(NamedTuple):
    text: str
    style: Style | None = None


def cell_len(text: str) -> int:
    """Return how many cells of the screen a printable text fills."""
    if text.isascii():
        return len(text)
    from rich import cells

    return cells.cell_len(text)


def width() -> int:
    columns = shutil.get_terminal_size().columns
    return columns if _is_terminal() else max(columns, _WIDTH_OF_A_PIPE)


def write(lines: Iterable[Iterable[Segment]]) -> None:
    styles: tuple[Style, ...] = ()
    if _is_terminal() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown"):
        styles = (BOLD, DIM) if os.environ.get("NO_COLOR") else (BOLD, DIM, RED, GREEN, YELLOW, BLUE)
    text = "".join(f"{_styled(line, styles)}\n" for line in lines)
    if styles and os.name == "nt":
        from rich.console import Console
        from rich.text import Text

        Console().print(Text.from_ansi(text.removesuffix("\n")), soft_wrap=True)
    else:
        sys.stdout.write(text)


def _is_terminal() -> bool:
    return bool(os.environ.get("FORCE_COLOR")) or sys.stdout.isatty()


def _styled(line: Iterable[Segment], styles: tuple[Style, ...]) -> str:
    parts = []
    for style, run in groupby(line, lambda each: each.style):
        text = "".join(each.text for each in run)
        parts.append(f"\x1b[{style}m{text}\x1b[0m" if text and style in styles else text)
    return "".join(parts)
