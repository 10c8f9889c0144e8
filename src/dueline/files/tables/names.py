"""Job names, and the references to them in an `after` column."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from dueline.files.account import Account, listing, quoted
from dueline.files.sheets.sheet import Cell, label
from dueline.files.tables import vocabulary
from dueline.files.tables.headings import Heading
from dueline.files.tables.table import NOTHING, BadCell, Column
from dueline.files.tables.words import key, keys

_LINES = set(keys(vocabulary.LINES))


class Index:
    """Finds a name as it is written or, failing that, whatever its case, spacing and leading zeros."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = list(names)
        self._exact = {name: at for at, name in enumerate(self.names)}

    def find(self, name: str) -> int | None:
        return self._exact[name] if name in self._exact else self._loose.get(loosened(name))

    def hint(self, name: str) -> str:
        """Return a sentence that offers the nearest name, or else lists them."""
        import difflib

        nearest = difflib.get_close_matches(name[:80], [each[:80] for each in self.names[:5000]], 1, 0.75)
        return f"Is it {quoted(nearest[0])}?" if nearest else f"There are {listing(self.names, 8) or 'none'}."

    @cached_property
    def _loose(self) -> dict[str, int | None]:
        loose: dict[str, int | None] = {}
        for name, at in self._exact.items():
            spelling = loosened(name)
            loose[spelling] = None if spelling in loose else at
        return loose


def loosened(name: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    text = re.sub("[‐-―−]", "-", text).replace("’", "'").removesuffix(".")
    number = re.fullmatch(r"([0-9]+)(?:[.,]0+)?", text)
    return number[1].lstrip("0") or "0" if number else text


def read_names(column: Column) -> list[str]:
    names = column.labels
    if "" in names:
        raise column.fault(names.index(""), "is empty. Give the job a name, or delete the row.")
    if len(set(names)) < len(names):
        first: dict[str, int] = {}
        again = next(at for at, name in enumerate(names) if first.setdefault(name, at) != at)
        raise column.fault(
            again,
            f"is a duplicate of the job in {column.line(first[names[again]])}. "
            'Give each job its own name, or pass --column job="HEADING" for a column that does.',
        )
    return names


def with_lines(orders: Column, columns: list[Column], account: Account) -> dict[Column, Column] | None:
    """Name jobs as "SO-1/20", if orders repeat and line numbers tell them apart. Return both columns anew."""
    if len(orders.distinct) == len(orders.cells) or "" in orders.distinct:
        return None
    for lines in columns:
        if key(lines.heading.text) in _LINES and all(map(str.isdigit, lines.labels)):
            names = list(map("{}/{}".format, orders.labels, lines.labels))
            if len(set(names)) == len(names):
                account.note(
                    f"{orders.place} has repeats, so {quoted(lines.heading.text)} was added to each name, "
                    f"as in {quoted(names[0])}."
                )
                numbers = replace(lines, heading=Heading(lines.heading.text))  # and so no machines
                return {orders: replace(orders, cells=names), lines: numbers}
    return None


def read_precedence(
    column: Column, names: list[str], numberings: list[Column], finished: Iterable[str], account: Account
) -> list[tuple[int, int]]:
    """Return the pairs (before, after) that a column of predecessors states.

    They go by the jobs' `names` or, if none of them does, by one of the `numberings` that counts from 1.
    A predecessor that is no job is dropped if it is among the `finished`.
    """
    jobs, done = Index(names), Index(finished)
    dropped: list[str] = []
    said = {part for cell in column.sample for part in (label(cell), *re.split(r"[;,|\s]+", label(cell)))}
    known = any(jobs.find(part) is not None or done.find(part) is not None for part in said)
    if not known and all(part[:1] in "-0123456789" for part in said):
        counted = [str(number + 1) for number in range(len(names))]
        jobs = Index(counted) if any(other.labels == counted for other in numberings) else jobs

    def find_all(text: str, separators: list[str]) -> list[int]:
        # Project planners may spell out the ordinary link, finish to start.
        if (job := jobs.find(text)) is not None or (job := jobs.find(text.removesuffix("FS"))) is not None:
            return [job]
        if text in NOTHING:
            return []
        if done.find(text) is not None:
            dropped.append(text)
            return []
        for at, separator in enumerate(separators):
            parts = [part.strip() for part in text.split(separator)]
            # Spaces may be inside one name, and then the error should show all of it.
            if len(parts) > 1 and (separator != " " or any(jobs.find(part) is not None for part in parts)):
                return [job for part in parts for job in find_all(part, separators[at + 1 :])]
        raise BadCell(
            f'names {quoted(text)}, which is not a job. {jobs.hint(text)} Set predecessors apart with ";", '
            "and remove any that is finished."
        )

    def parse(cell: Cell) -> list[int]:
        return find_all(label(cell), [";", "\n", "|", ",", " "])

    pairs = [(before, after) for after, earlier in enumerate(column.read(parse)) for before in earlier]
    if dropped:
        account.note(
            f"{column.place}: no longer listed, and so taken as done: {listing(dict.fromkeys(dropped))}."
        )
    return pairs
