"""The bound kernels for a shop. They work on plain arrays."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from dueline.accel._kernels import ffi, lib
from dueline.accel.binding import pointer
from dueline.kernel_args.jobs import Integers
from dueline.kernel_args.relaxations.timeline import Route, Timeline
from dueline.kernel_args.relaxations.waits import Waits, checked_waits

_structs: WeakKeyDictionary[Timeline, tuple[Any, dict[str, Any]]] = WeakKeyDictionary()


def _cheapest_times(waits: Waits) -> Integers:
    """Return the earliest of the cheapest times of each row."""
    waits = checked_waits(waits)
    fields, times = {name: pointer(field) for name, field in waits._asdict().items()}, waits.least.copy()
    sizes = {"rows": len(times), "count": times.shape[1], "arcs": waits.tail.shape[1]}
    _check(lib.dl_cheapest_times(ffi.new("dl_waits *", fields | sizes), pointer(times)))
    return times


def _cheapest_route(timeline: Timeline, prices: ArrayLike) -> Route:
    """Return the cheapest route when each run of a job is refunded its price."""
    price, line = timeline.checked_prices(prices), _struct(timeline)
    visits, rest = np.zeros(line.n, np.int64), np.empty((line.steps + 1, line.groups), np.int64)
    _check(lib.dl_cheapest_route(line, pointer(price), pointer(rest), pointer(visits)))
    return Route(int(rest[timeline.first, -1]), visits, rest)


def _struct(timeline: Timeline) -> Any:
    if timeline not in _structs:
        fields = {name: pointer(field) for name, field in vars(timeline).items() if name != "first"}
        (steps, n), groups = timeline.cost.shape, timeline.setup_cost.shape[1]
        fields |= {"steps": steps, "n": n, "groups": groups, "first": timeline.first}
        _structs.setdefault(timeline, (ffi.new("dl_timeline *", fields), fields))
    return _structs[timeline][0]


def _check(status: int) -> None:
    if status == lib.DL_NO_MEMORY:
        raise MemoryError("There is not enough memory for a shop's bound. Free some.")
