"""The setups of a book: from its changeovers, or else from the jobs' own columns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from dueline.base.checks import Numbers
from dueline.base.errors import InputError
from dueline.base.limits import MAX_MATRIX_SIDE
from dueline.files.account import Account, quoted
from dueline.files.options import Options
from dueline.files.sheets.sheet import Sheet, label
from dueline.files.tables.assignment import Mask
from dueline.files.tables.headings import Heading
from dueline.files.tables.job_rows import JobRows
from dueline.files.tables.line_columns import of_lines
from dueline.files.tables.line_names import LineNames
from dueline.files.tables.line_sheet import LineList
from dueline.files.tables.line_times import columns_by_line
from dueline.files.tables.own_setups import Setups, State, own_setups, plain_families
from dueline.files.tables.roles import candidates, is_saved_plan, named_columns
from dueline.files.tables.table import NOTHING, Column
from dueline.files.tables.timescale import Timescale


@dataclass
class ShopSetups:
    """Settles the roles "family" and "setup" of the `jobs`, and tells in `how` how they were read."""

    jobs: JobRows
    names: list[str]
    listed: LineList
    lines: LineNames
    scale: Timescale
    options: Options
    how: dict[str, str]
    account: Account

    def read(self, sheets: tuple[Sheet, ...], allowed: Mask, listed_diagonal: bool | None) -> Setups:
        roles, self._saved = self.jobs.roles, is_saved_plan(self.jobs.columns)
        if sheets:
            roles.pop("setup", None)
            found = self._changeovers(sheets, allowed, listed_diagonal)
        else:
            found = self._own()
        if "final_setup" in roles:
            found = _with_final(found, self._times(roles["final_setup"]), roles["final_setup"])
        return found

    def _own(self) -> Setups:
        roles, count = self.jobs.roles, len(self.lines.names)
        for name in ("current", "final"):
            if (value := getattr(self.options, name)) is not None and not self._saved:
                raise InputError(
                    f"--{name} is {quoted(value)}, but there are no changeovers. Pass --changeovers."
                )
        for column in () if self._saved else self.listed.columns.get("current", ()):
            self.account.note(f"{column.place} was not used, since there are no changeovers.")
        by_line = [] if self._saved else of_lines(self.jobs.columns, "setup")
        columns = (
            columns_by_line(by_line, self.lines) if by_line else [roles["setup"]] if "setup" in roles else []
        )
        times = np.array([self._times(column) for column in columns]).reshape(len(columns), len(self.names)).T
        if by_line:
            roles.pop("setup", None)
        if times.any() or roles.get("family") is roles.get("job"):
            roles.pop("family", None)
        if not times.any():
            return Setups(
                plain_families(roles["family"]) if "family" in roles else {},
                [{} for _ in range(count)],
            )
        if self._saved:
            self.account.note(
                f"{columns[0].sheet.place} is a saved plan, and each job keeps the setup that it has there. "
                "To let the setups follow a new order, pass --changeovers."
            )
        family, each = own_setups(times, columns[0].place)
        return (
            Setups({"family": family}, each)
            if by_line
            else Setups({"family": family, **each[0]}, [{} for _ in range(count)])
        )

    def _times(self, column: Column) -> Numbers:
        times, how = self.scale.amounts(column, self.jobs.numerals, blank=0, signed=False)
        final = column.heading.meaning == "final_setup"
        when = "after a line's last job" if final else "before each job, whatever comes before it"
        self.how[column.heading.text if column.heading.line else str(column.heading.meaning)] = (
            f"{how} {when}".strip()
        )
        return times

    def _changeovers(self, sheets: tuple[Sheet, ...], allowed: Mask, listed_diagonal: bool | None) -> Setups:
        from dueline.files.tables.setup_sums import Sums
        from dueline.files.tables.setup_tables import SetupTables

        roles, columns, options = self.jobs.roles, self.jobs.columns, self.options
        first, named = columns[0], named_columns(options.columns)
        job = roles.get("job") or Column(
            first.sheet, Heading("job"), self.names, first.positions, first.across
        )
        likely = candidates(columns, "family", named, self._saved)
        others = [each for each in columns if each not in roles.values() and each.heading.line is None]
        finder = SetupTables(
            job, likely, others, bool(named.get("family")), self.scale, options.decimal, self.account
        )
        given = options.changeovers is not None
        own = {} if given and self._saved else self.listed.sheets_named("changeovers", sheets, required=True)
        tables, used = finder.read(sheets, own, self.lines)
        roles.pop("family", None)
        for at, key in enumerate(dict.fromkeys(keyed.key for keyed in tables)):
            meaning = "job" if key is job else "family" + " " * at
            self.how[meaning] = "the key to the changeovers"
            roles |= {} if key is job else {meaning: key}
        final = None if options.final is None else State(label(options.final).strip(), "--final is")
        sums = Sums(
            tables,
            used,
            allowed,
            [job, *likely],
            listed_diagonal,
            self.account,
            bool(self.options.all_families),
        )
        return sums.setups([self._states(line) for line in range(len(used))], final)

    def _states(self, line: int) -> list[State]:
        """Return what a line is set up for: by its row in the list of lines, or else by `--current`."""
        stale = self._saved and self.options.changeovers is not None
        states = [
            State(
                each.labels[line],
                f"{each.sheet.place}, {each.line(line)}, column {quoted(each.heading.text)} is",
                each.heading.text,
            )
            for each in self.listed.columns.get("current", ())
            if each.cells[line] not in NOTHING and not (stale and each.labels[line].startswith("(start"))
        ]
        current = self.options.current
        given = [] if current is None else [State(label(current).strip(), "--current is")]
        return (given or states) if len(self.lines.names) == 1 else states or given


def _with_final(found: Setups, times: Numbers, column: Column) -> Setups:
    """Give each job its own final setup. A family whose jobs differ in that is split."""
    shared = found.shared
    before: Any = shared.get("family")
    if before is None:
        return Setups(shared | {"final_setup": times}, found.own)
    pairs, first, family = np.unique(
        np.column_stack([before, times]), axis=0, return_index=True, return_inverse=True
    )
    old = pairs[:, 0].astype(int)
    if len(old) > MAX_MATRIX_SIDE and shared.get("setup") is not None:
        raise InputError(f"{column.place} has too many different times. Round them.")

    def split(arguments: dict[str, Any]) -> dict[str, Any]:
        return arguments | {
            name: np.asarray(values)[np.ix_(old, old) if name == "setup" else old]
            for name in ("setup", "initial_setup")
            if (values := arguments.get(name)) is not None
        }

    changes: dict[str, Any] = {"family": family.ravel(), "final_setup": times[first]}
    if names := shared.get("family_names"):
        whole = np.bincount(old) == 1
        changes["family_names"] = [
            names[k] if whole[k] else f"{names[k]} / {time}"
            for k, time in zip(old, times[first].tolist(), strict=True)
        ]
    return Setups(split(shared) | changes, list(map(split, found.own)))
