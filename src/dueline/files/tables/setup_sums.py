"""Add up the tables of changeovers: one for each attribute, such as colour and width, and for each line."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Numbers
from dueline.base.errors import InputError
from dueline.base.limits import MAX_CELLS, MAX_MATRIX_SIDE
from dueline.files.account import Account, listing, quoted
from dueline.files.tables import setups
from dueline.files.tables.changeovers import Changeovers
from dueline.files.tables.names import loosened
from dueline.files.tables.numerals import whole_if_possible
from dueline.files.tables.own_setups import Setups, State
from dueline.files.tables.setups import Block
from dueline.files.tables.table import Column
from dueline.files.tables.words import words

_ENDS = ("(end)", "end", "(final)", "final")


class Keyed(NamedTuple):
    """A `table` whose names are in the jobs' column `key`. It is for a `line`, or for all."""

    table: Changeovers
    key: Column
    line: int | None


@dataclass
class Sums:
    """`used` lists the `tables` of each line. `allowed` is jobs × lines. `aliases` name jobs or products."""

    tables: list[Keyed]
    used: list[tuple[int, ...]]
    allowed: NDArray[np.bool_]
    aliases: list[Column]
    listed_diagonal: bool | None
    account: Account
    all_families: bool = False

    def setups(self, states: list[list[State]], final: State | None) -> Setups:
        """`states` are those that the lines start in, and `final` the one in which all must end."""
        self._blocks = [self._block(at) for at in range(len(self.tables))]
        family, names = self._families()
        self._members = np.unique(family, return_index=True)[1]
        by_one_table = len(self.tables) == 1 and names == self._blocks[0].labels != self.aliases[0].labels
        if self.all_families and by_one_table:
            names = self._with_spare_families()
        sums = {tables: self._sum(tables, len(names)) for tables in dict.fromkeys(self.used)}
        common = next((tables for tables in sums if all(self.tables[at].line is None for at in tables)), None)
        common = self.used[0] if len(sums) == 1 else common
        shared: dict[str, Any] = {"setup": None if common is None else sums[common]}
        if names != self.aliases[0].labels:
            shared |= {"family": family, "family_names": names}
        shared["final_setup"] = self._final(final)
        own = [
            {"setup": None if tables == common else sums[tables], "initial_setup": self._first(tables, state)}
            for tables, state in zip(self.used, states, strict=True)
        ]
        if not any(states):
            for keyed, block in zip(self.tables, self._blocks, strict=True):
                setups.offer_current(keyed.table, block.labels, self.account)
        return Setups(shared, own)

    def _block(self, at: int) -> Block:
        """A line's table needs only the names of the jobs that may run there."""
        lines = [line for line, tables in enumerate(self.used) if at in tables]
        table, key, _ = self.tables[at]
        return setups.family_times(
            table, key, np.asarray(self.allowed[:, lines].any(axis=1)), self.listed_diagonal, self.account
        )

    def _families(self) -> tuple[list[int], list[str]]:
        """Return each job's family, which is what it has under every key, and the families' names."""
        spelt: dict[Column, list[str]] = {}
        for (_, key, _), block in reversed(list(zip(self.tables, self._blocks, strict=True))):
            pairs = zip(block.family.tolist(), spelt.get(key, key.labels), strict=True)
            spelt[key] = [name or "(none)" if at < 0 else block.labels[at] for at, name in pairs]
        keys = dict.fromkeys(keyed.key for keyed in self.tables)
        names = (
            spelt[self.tables[0].key]
            if len(keys) == 1
            else map(" / ".join, zip(*map(spelt.get, keys), strict=True))
        )
        index: dict[str, int] = {}
        return [index.setdefault(name, len(index)) for name in names], list(index)

    def _with_spare_families(self) -> list[str]:
        """Keep the families that no job has today, so that a saved plan can take a new order of one."""
        block, jobs = self._blocks[0], len(self.allowed)
        wider = self._blocks[0] = setups.with_spare(self.tables[0].table, block, self.listed_diagonal)
        self._members = np.append(self._members, np.arange(jobs, len(wider.family)))
        self.allowed = np.pad(self.allowed, [(0, len(wider.family) - jobs), (0, 0)], constant_values=True)
        return wider.labels

    def _sum(self, tables: tuple[int, ...], side: int) -> Numbers | None:
        if len(self.tables) == 1 and tables and len(self._blocks[0].labels) == side:
            return whole_if_possible(self._blocks[0].times)
        if side > MAX_MATRIX_SIDE or side**2 * len(set(self.used)) > MAX_CELLS:
            keys = listing(dict.fromkeys(keyed.key.heading.text for keyed in self.tables))
            raise InputError(
                f"The jobs have {side:,} different {keys}, which is too many families. Group them into fewer."
            )
        total = np.zeros((side, side))
        for at in tables:
            own = self._blocks[at].family[self._members]
            total += np.pad(self._blocks[at].times, (0, 1))[np.ix_(own, own)]
        return whole_if_possible(total) if tables else None

    def _edge(self, tables: tuple[int, ...], names: dict[int, str], ending: bool) -> Numbers | None:
        """Return each family's time from, or if `ending` to, what `names` gives for each table."""
        parts = [
            np.append(setups.edge_times(self.tables[at].table, names[at], self._blocks[at], ending), 0)[
                self._blocks[at].family[self._members]
            ]
            for at in tables
            if at in names
        ]
        return whole_if_possible(np.sum(parts, axis=0)) if parts else None

    def _first(self, tables: tuple[int, ...], states: list[State]) -> Numbers | None:
        return self._edge(tables, self._names(tables, states), ending=False) if tables else None

    def _final(self, final: State | None) -> Numbers | None:
        found = []
        for tables in dict.fromkeys(self.used):
            names = self._names(tables, [final]) if final and tables else {}
            for at in () if final else tables:
                spare = (
                    set(self.tables[at].table.targets.names)
                    - set(self.tables[at].table.sources.names)
                    - set(self._blocks[at].labels)
                )
                names |= (
                    {at: ends[0]}
                    if (ends := sorted(name for name in spare if loosened(name) in _ENDS))
                    else {}
                )
            found.append(self._edge(tables, names, ending=True))
        if all(each is None for each in found):
            return None
        lines = [
            [line for line, each in enumerate(self.used) if each == tables]
            for tables in dict.fromkeys(self.used)
        ]
        runs = np.array([self.allowed[self._members][:, each].any(axis=1) for each in lines])
        times = np.array([np.zeros(len(self._members)) if each is None else each for each in found])
        longest = np.where(runs, times, 0).max(axis=0)
        if (runs & (times != longest) & np.array([each is not None for each in found])[:, None]).any():
            raise InputError(
                f"{self.tables[-1].table.sheet.place}: the final setups differ from line to line. "
                "Make them agree."
            )
        return whole_if_possible(longest)

    def _names(self, tables: tuple[int, ...], states: list[State]) -> dict[int, str]:
        """Return the name in each table that "Red", "Red / 1000" or a job's name stands for."""
        names: dict[int, str] = {}
        for value, place, heading in states:
            headed = tuple(
                at
                for at in tables
                if set(words(self.tables[at].key.heading.text.partition("(")[0])) <= set(words(heading))
            )
            meant = headed or tables
            found = {at: value for at in meant if self.tables[at].table.knows(value)} or self._of_job(
                meant, value
            )
            parts = [value] if found else re.split(" *[/,;+] *", value)
            for k, part in enumerate([] if found else parts):
                knowing = [at for at in meant if self.tables[at].table.knows(part) and at not in found]
                if not knowing:
                    table = self.tables[meant[min(k, len(meant) - 1)]].table
                    raise InputError(
                        f"{place} {quoted(part)}, which is not in {table.sheet.place}. "
                        f"{table.sources.hint(part)}"
                    )
                found |= {at: part for at in knowing if self.tables[at].key is self.tables[knowing[0]].key}
            names |= found
        for at in tables if states else ():
            if at not in names:
                self.account.note(
                    f"{states[0].place} {quoted(states[0].value)}, which says nothing of "
                    f"{quoted(self.tables[at].key.heading.text)}. That part of the setup is 0. "
                    'To give both, write "A / B".'
                )
        return names

    def _of_job(self, tables: tuple[int, ...], value: str) -> dict[int, str]:
        job = next((each.labels.index(value) for each in self.aliases if value in each.labels), None)
        names = {} if job is None else {at: self.tables[at].key.labels[job] for at in tables}
        return {at: name for at, name in names.items() if self.tables[at].table.knows(name)}
