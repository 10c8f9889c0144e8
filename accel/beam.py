"""Order a stretch of jobs anew by a beam search. It serves `auto`, and is not public."""

from __future__ import annotations

from typing import Any

import numpy as np

from dueline.accel._kernels import ffi, lib
from dueline.accel.binding import call, pointer
from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Jobs
from dueline.kernel_args.stretch import Beam, Market, Outlook, Stretch, check_beam, padded
from dueline.stop import Stop


def _beam_search(
    jobs: Jobs, stretch: Stretch, outlook: Outlook, market: Market, beam: Beam, stop: Stop
) -> tuple[Orders, int]:
    check_beam(jobs, stretch, outlook, market, beam)
    count = len(stretch.members)
    structs = (
        _struct("dl_stretch", stretch, count=count, stride=padded(count)),
        _struct("dl_outlook", outlook),
        _struct("dl_market", market, slots=len(market.price)),
        _struct("dl_beam", beam),
    )
    order, extended = np.arange(count, dtype=np.int32), np.zeros(1, np.int64)
    call(lib.dl_beam_search, jobs, *structs, order, extended, stop=stop)
    return stretch.members[order], int(extended[0])


def _struct(name: str, fields: Stretch | Outlook | Market | Beam, **more: int) -> Any:
    """Return a struct that points into the arrays of `fields`, and so must not outlive them."""
    own = {
        key: pointer(each) if isinstance(each, np.ndarray) else each for key, each in fields._asdict().items()
    }
    return ffi.new(f"{name} *", own | more)
