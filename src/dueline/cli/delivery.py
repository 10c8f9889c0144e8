"""Where a command's plan and notices go."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dueline import files
from dueline.base.errors import InputError
from dueline.cli.failures import notice
from dueline.cli.reading import account
from dueline.files.locks import held, is_held
from dueline.report.plan import Plan
from dueline.report.saving import checked_writer, save
from dueline.report.text import printable


@dataclass(frozen=True)
class Delivery:
    as_json: bool
    outputs: Sequence[Path]
    quiet: bool

    def prepare(self, loaded: files.Loaded, order_file: Path | None, jobs: int | None = None) -> None:
        """Say how the file was read, and refuse a bad output path now rather than after a long search."""
        inputs = [*loaded.sources, *filter(None, [order_file])]
        for path in self.outputs:
            checked_writer(path, inputs)
        self.tell(*account(loaded, jobs))
        for path in filter(is_held, self.outputs):
            self.tell(f"{held(path)}. Unless it is closed first, the plan will be saved under another name.")
        if not self.as_json:
            importlib.import_module("dueline.report.terminal")  # now, so that Ctrl-C need not wait for it

    def tell(self, *lines: str) -> None:
        if lines and not self.quiet:
            notice("\n".join(map(printable, lines)))

    def answer(self, members: dict[str, Any], lines: Iterable[str]) -> None:
        """Print an answer as JSON or as text."""
        if self.as_json:
            from dueline.report import document

            sys.stdout.write(document.dumped(members))
        else:
            sys.stdout.write("".join(f"{line}\n" for line in lines))
        sys.stdout.flush()

    def deliver(
        self,
        plan: Plan,
        loaded: files.Loaded,
        *,
        members: dict[str, Any] | None = None,
        lines: Iterable[str] = (),
        with_table: bool = True,
    ) -> None:
        """Save and print the plan. Neither a full disk nor a closed pipe costs the user both.

        A command adds its own `members` to the JSON, and its own `lines` below the table.
        """
        saved, refusals = [], []
        try:
            for path in self.outputs:
                try:
                    save(plan, path)
                    saved.append(path)
                except InputError as refusal:  # another format or folder may still take it
                    refusals.append(str(refusal))
        finally:
            self._print(plan, loaded, members or {}, lines, with_table)
        self.tell(*(f"Saved {path}." for path in saved))
        if refusals:
            raise InputError("\n".join(refusals))

    def _print(
        self,
        plan: Plan,
        loaded: files.Loaded,
        members: dict[str, Any],
        lines: Iterable[str],
        with_table: bool,
    ) -> None:
        if self.as_json:
            from dueline.report import document

            how_read = {
                "format": loaded.format,
                "columns": [
                    {"heading": u.heading, "meaning": u.meaning, "how": u.how} for u in loaded.columns
                ],
                "unused": loaded.unused,
                "notices": loaded.notices,
            }
            members = document.described(plan) | members | {"input": how_read}
        else:
            from dueline.report.terminal import show

            self.tell("")
            if with_table:
                show(plan)
        self.answer(members, lines)
