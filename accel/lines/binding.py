"""A shop as C takes it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from dueline.accel._kernels import ffi
from dueline.accel.binding import arcs, call_on, pointer
from dueline.kernel_args.shop import Shop
from dueline.stop import Stop

_JOB_TERMS = (
    "due",
    "due_from",
    "release",
    "deadline",
    "weight",
    "earliness_weight",
    "late_fee",
    "completion_weight",
)
_structs: WeakKeyDictionary[Shop, tuple[Any, list[Any]]] = WeakKeyDictionary()


def call(
    kernel: Callable[..., int], shop: Shop, *arguments: object, threads: int = 1, stop: Stop | None = None
) -> None:
    """Run a C kernel `int kernel(dl_call *, const dl_shop *, ...)` with the GIL released."""
    if shop not in _structs:
        _structs.setdefault(shop, _struct(shop))
    call_on(kernel, _structs[shop][0], shop.n, *arguments, threads=threads, stop=stop)


def _struct(shop: Shop) -> tuple[Any, list[Any]]:
    """Return the struct, and the views that keep its arrays alive."""
    terms, none = shop.terms, np.zeros(0, np.int64)
    families = len(terms.final_setup)
    tables = (
        terms.setup
        if terms.setup.shape[1] == families
        else np.zeros((len(terms.setup), 1, families), np.int64)
    )
    arrays = {name: getattr(terms, name) for name in ("pace", "clock", "family", "free_from", "processing")}
    arrays |= {
        "frozen": shop.frozen,
        "shortest": shop.shortest,
        "final_setup": terms.final_setup,
        "drop_cost": terms.drop_cost,
        "jobs": np.stack(np.broadcast_arrays(*(getattr(terms, name) for name in _JOB_TERMS)), axis=-1),
        "setup": np.concatenate([tables.ravel(), terms.initial_setup.ravel()]),
        "initial_row": tables.size + families * np.arange(shop.m, dtype=np.int64),
        "first_row": tables[0].size * terms.table.astype(np.int64),
        "first_stretch": np.cumsum([0, *(len(each.worked) for each in terms.timetables)], dtype=np.int64),
        "worked": np.concatenate([none, *(each.worked for each in terms.timetables)]),
        "elapsed": np.concatenate([none, *(each.elapsed for each in terms.timetables)]),
        "clock_due": none if terms.clock_due is None else terms.clock_due,
        **arcs(terms.precedence, shop.n),
    }
    views = {name: pointer(np.ascontiguousarray(array)) for name, array in arrays.items()}
    late_by_clock, has_earliness = terms.clock_due is not None, bool(terms.earliness_weight.any())
    not_convex = bool(terms.late_fee.any() or terms.worst_weight or late_by_clock)
    fields = {
        **views,
        **{name: getattr(terms, name) for name in ("setup_weight", "worst_weight", "makespan_weight")},
        **{name: getattr(terms, name) for name in ("n", "m", "idle", "early_setups", "shares_no_clock")},
        "jobs": ffi.cast("dl_job_terms *", views["jobs"]),
        "row_stride": families * (tables.shape[1] > 1),
        "ceiling": shop.ceiling,
        "has_families": families > 1,
        "horizon": terms.horizon,
        "has_instant_jobs": not shop.shortest.all(),
        "has_release": bool(terms.release.any()),
        "has_earliness": has_earliness,
        "has_precedence": len(terms.precedence) > 0,
        "late_by_clock": late_by_clock,
        "waits_spare_due_dates": not_convex,
        "only_tardiness": not (
            not_convex or terms.completion_weight.any() or (has_earliness and not terms.idle)
        ),
    }
    return ffi.new("dl_shop *", fields), list(views.values())
