"""The cheapest path through the time-indexed network."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary, finalize

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dueline.accel._kernels import ffi, lib
from dueline.accel.binding import call, pointer
from dueline.kernel_args.relaxations.network import Network, Path, checked_network

_structs: WeakKeyDictionary[Network, tuple[Any, dict[str, Any]]] = WeakKeyDictionary()
_spares: WeakKeyDictionary[Network, list[NDArray[np.int32]]] = WeakKeyDictionary()
_MOST_SPARE_BYTES = 2**24


def cheapest_path(network: Network, prices: ArrayLike) -> Path:
    """Return the cheapest path when each visit to a job is refunded its price."""
    price = checked_network(network).checked_prices(prices)
    struct = network_struct(network)
    ready, rest = _lend(network, 2 * struct.groups * struct.stride).reshape(2, struct.groups, struct.stride)
    visits, result = np.zeros(len(price), np.int32), ffi.new("dl_path *")
    call(lib.dl_cheapest_path, network.jobs, struct, price, ready, rest, visits, result)
    return Path(result.bound, result.value, visits, rest[:, : network.steps + 1])


def _lend(network: Network, cells: int) -> NDArray[np.int32]:
    """Reuse tables that nothing reads any more. Windows maps each large block anew, which triples a call."""
    spares = _spares.setdefault(network, [])
    try:
        room = spares.pop()
    except IndexError:
        room = np.empty(cells, np.int32)
    lent = np.frombuffer(room.data, np.int32)  # every view of this keeps it alive, and not just `room`
    if room.nbytes <= _MOST_SPARE_BYTES:
        finalize(lent, spares.append, room)
    return lent


def network_struct(network: Network) -> Any:
    known = _structs.get(network)
    if known is None:
        arrays = "group", "open_group", "length", "cost", "beyond", "setup_length", "setup_cost"
        fields = {name: pointer(getattr(network, name)) for name in arrays}
        fields |= {
            name: getattr(network, name) for name in ("unit", "steps", "shift", "waits_until", "ends_from")
        }
        if network.windows is not None:
            fields |= {"opens": pointer(network.windows[0]), "closes": pointer(network.windows[1])}
        columns = network.steps + int(max(network.length.max(), network.setup_length.max())) + 1
        # An odd number of cache lines, so that the rows do not compete for the same sets of the cache.
        fields |= {"groups": network.setup_cost.shape[1], "stride": (-(-columns // 16) | 1) * 16}
        known = _structs.setdefault(network, (ffi.new("dl_network *", fields), fields))
    return known[0]
