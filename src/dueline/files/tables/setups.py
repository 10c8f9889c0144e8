"""Turn the jobs' families and a sheet of changeovers into the setups of a `Problem`."""

from __future__ import annotations

from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Numbers
from dueline.base.errors import InputError
from dueline.files.account import Account, quoted
from dueline.files.sheets.sheet import Sheet
from dueline.files.tables.changeover_matrix import (
    bare_matrix,
    labelled_matrix,
    read_matrix,
    with_labels_first,
)
from dueline.files.tables.changeover_rows import headed_layout, plain_layout, read_rows
from dueline.files.tables.changeovers import Changeovers
from dueline.files.tables.names import loosened
from dueline.files.tables.table import Column
from dueline.files.tables.timescale import Timescale

_MOST_SPARE = 60  # families in a table, up to which the unused ones are kept, and still fit a saved CSV file
_BLOCKING = 8  # times the longest changeover between two families


class Block(NamedTuple):
    """The `times` between the `labels` that jobs have, and each job's `family` among those, or -1."""

    labels: list[str]
    family: NDArray[np.intp]
    times: Numbers


def has_layout(sheet: Sheet) -> bool:
    """Whether a sheet has the shape of changeovers that name their families."""
    return bool(headed_layout(sheet) or labelled_matrix(with_labels_first(sheet)))


def read_changeovers(sheet: Sheet, keys: list[Column], scale: Timescale, decimal: str | None) -> Changeovers:
    """Return the times in the unit of `scale`. A bare square follows the first of `keys` that fits."""
    if layout := headed_layout(sheet):
        return read_rows(sheet, layout, scale, decimal)
    for column in keys:
        if matrix := bare_matrix(sheet, list(dict.fromkeys(column.labels))):
            scale.account.note(
                f"{sheet.place} has no names, so its rows and columns were taken in the order in which "
                f"they first appear under {quoted(column.heading.text)}."
            )
            return read_matrix(sheet, matrix, scale, decimal)
    if matrix := labelled_matrix(ordered := with_labels_first(sheet)):
        return read_matrix(ordered, matrix, scale, decimal)
    if layout := plain_layout(sheet):
        return read_rows(sheet, layout, scale, decimal)
    raise InputError(
        f"{sheet.place} is no table of changeovers. Give a matrix with the same names down its first column "
        'and along its first row, or three columns headed "from", "to" and "time".'
    )


def key_column(table: Changeovers, likely: list[Column], others: list[Column]) -> Column:
    """Return the column whose values name the changeovers: the first that fits best."""

    def share(column: Column) -> float:
        names = set(column.labels)
        return sum(map(table.knows, names)) / max(len(names), 1)

    best = max(likely, key=share)
    return best if share(best) else next((column for column in others if share(column) > 0.5), best)


def family_times(
    table: Changeovers, key: Column, needed: NDArray[np.bool_], listed_diagonal: bool | None, account: Account
) -> Block:
    """Return the times between the `needed` jobs, whose labels in `table` are in the column `key`.

    `listed_diagonal` says whether the times within a family count. By default all do but blocking numbers.
    """
    labels, family = _families(table, key, needed)
    times = _block(table, list(map(table.sources.find, labels)), list(map(table.targets.find, labels)))
    np.fill_diagonal(times, _within_families(table, times.diagonal(), listed_diagonal, account))
    _refuse_gaps(table, times, labels, labels)
    return Block(labels, np.array(family, np.intp), times)


def with_spare(table: Changeovers, block: Block, listed_diagonal: bool | None) -> Block:
    """Return `block` with the table's other families that have all their times, each as one more job's."""
    if len(table.targets.names) > _MOST_SPARE:
        return block
    gaps, spare = np.isnan(table.times), []
    for column, name in enumerate(table.targets.names):
        row = table.sources.find(name)
        if (
            name not in block.labels
            and row is not None
            and gaps[row].sum() + gaps[:, column].sum() == 2 * gaps[row, column]
        ):
            spare.append(name)
    labels, used = block.labels + spare, len(block.labels)
    times = _block(table, list(map(table.sources.find, labels)), list(map(table.targets.find, labels)))
    np.fill_diagonal(times, _within_families(table, times.diagonal(), listed_diagonal, Account()))
    times[:used, :used] = block.times
    if np.isnan(times).any():
        return block
    return Block(labels, np.append(block.family, np.arange(used, len(labels))), times)


def edge_times(table: Changeovers, state: str, block: Block, ending: bool) -> Numbers:
    """Return the time from `state` to each family or, if `ending`, from each to `state`."""
    labels = block.labels
    sources, targets = (labels, [state]) if ending else ([state], labels)
    times = _block(table, list(map(table.sources.find, sources)), list(map(table.targets.find, targets)))
    same = [name == state if state in labels else loosened(name) == loosened(state) for name in labels]
    times.flat[np.flatnonzero(same)] = block.times.diagonal()[same]
    _refuse_gaps(table, times, sources, targets)
    return times.ravel()


def offer_current(table: Changeovers, labels: list[str], account: Account) -> None:
    """Tell of a row that can only be a state to start from."""
    for name in table.sources.names:
        if table.targets.find(name) is None and name not in labels:
            account.note(
                f"The first setup is 0. To start from {quoted(name)}, pass --current {quoted(name)}."
            )
            return


def _within_families(table: Changeovers, stated: Numbers, listed: bool | None, account: Account) -> Numbers:
    """Return the diagonal, with 0 for a blank and for a number that only blocks the cell, such as 9999."""
    times = np.nan_to_num(stated)
    if listed or not times.any():
        return times
    others = np.where(np.isin(table.times, list(table.nines)), 0, np.nan_to_num(table.times))
    for row, name in enumerate(table.sources.names):
        if (column := table.targets.find(name)) is not None:
            others[row, column] = 0
    longest = others.max()
    blocking = np.isin(times, list(table.nines)) & (times > longest)
    blocking |= (longest > 0) & (times >= _BLOCKING * longest)
    dropped = times > 0 if listed is False else blocking
    if dropped.any():
        why = "as the settings say" if listed is False else "where they are far above the others"
        account.note(f"{table.sheet.place}: the times from a family to itself were taken as 0, {why}.")
    return np.where(dropped, 0, times)


def _families(table: Changeovers, key: Column, needed: NDArray[np.bool_]) -> tuple[list[str], list[int]]:
    """Return the families in use, as the changeovers spell them, and each job's."""
    index: dict[str, int] = {}
    families = {}
    distinct = dict.fromkeys(compress(key.labels, needed.tolist()))
    for name in distinct:
        side = table.targets if table.targets.find(name) is not None else table.sources
        at = side.find(name)
        if at is None:
            fault = f"is not in {table.sheet.place}. {table.targets.hint(name)}" if name else "is empty."
            raise key.fault(key.labels.index(name), f"{fault} Give a name that has changeovers, or add them.")
        families[name] = index.setdefault(side.names[at], len(index))
    for name in set(key.labels) - distinct.keys():  # another spelling, on a job that runs elsewhere
        at = table.targets.find(name)
        families[name] = -1 if at is None else index.get(table.targets.names[at], -1)
    return list(index), [families[name] for name in key.labels]


def _block(table: Changeovers, rows: list[int | None], columns: list[int | None]) -> Numbers:
    """Return the times for the given rows and columns, with NaN for those that are None."""
    padded = np.pad(table.times, (0, 1), constant_values=np.nan) if None in rows + columns else table.times
    picked = ([-1 if at is None else at for at in side] for side in (rows, columns))
    return padded[np.ix_(*(np.array(side, dtype=np.intp) for side in picked))]


def _refuse_gaps(table: Changeovers, times: Numbers, sources: list[str], targets: list[str]) -> None:
    gaps = np.isnan(times)
    if gaps.any():
        a, b = np.unravel_index(gaps.argmax(), gaps.shape)
        row, column = table.sources.find(sources[a]), table.targets.find(targets[b])
        cell = (
            f", {table.cell_of(row, column)}"
            if table.cell_of and row is not None and column is not None
            else ""
        )
        more = f", and so are {gaps.sum() - 1:,} more" if gaps.sum() > 1 else ""
        raise InputError(
            f"{table.sheet.place}{cell}: the changeover from {quoted(sources[a])} to {quoted(targets[b])} is "
            f'missing{more}. Give its time, or "-" if it takes none.'
        )
