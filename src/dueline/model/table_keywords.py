"""The options of `Problem.from_table`, for type checkers and for the reader that checks them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date
from typing import TypedDict

from dueline.model.calendar import Period
from dueline.model.objective import Objective


class TableKeywords(TypedDict, total=False):
    """The options of `Problem.from_table`."""

    changeovers: object
    shifts: object
    lines: object
    products: object
    maintenance: object
    objective: str | Objective | None
    lateness: str | None
    early_setups: bool | None
    final: str | None
    running: Iterable[str] | None
    only: Mapping[str, object] | Iterable[str] | None
    overtime: Iterable[str | Period] | None
    closed: Iterable[date | str | Period] | None
    start: date | str | None
    current: str | None
    finished: Iterable[str] | None
    columns: Mapping[str, str] | None
    unit: str | None
    date_order: str | None
    priority: str | Mapping[str, float] | None
    decimal: str | None
    idle: bool | None
    setup_weight: float | None
    prefer_short_setups: bool | None
    all_families: bool | None
