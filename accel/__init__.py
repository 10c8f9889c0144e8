"""The kernels in C: the same names, signatures, answers and docstrings as `dueline.ref`."""

from typing import TYPE_CHECKING

from dueline import ref as _ref
from dueline.accel.bounds import *
from dueline.accel.dispatch import *
from dueline.accel.evaluation import *
from dueline.accel.instructions import *
from dueline.accel.search.descent import *
from dueline.accel.search.evolution import _evolve as _evolve
from dueline.accel.search.evolution import _found as _found
from dueline.accel.search.moves import *
from dueline.base.lazy import on_first_use as _on_first_use

NAME = "accel"


def _documented(name: str, kernel: object) -> object:
    """The reference defines each kernel, so its words serve both."""
    if callable(kernel) and kernel.__doc__ is None and hasattr(_ref, name):
        kernel.__doc__ = getattr(_ref, name).__doc__
    return kernel


for _name, _kernel in list(globals().items()):
    _documented(_name, _kernel)

# The kernels of the ants, of beams and of a shop load on first use, since many runs need none.
if TYPE_CHECKING:
    from dueline.accel.ants.building import *
    from dueline.accel.ants.local_search import *
    from dueline.accel.beam import _beam_search as _beam_search
    from dueline.accel.bounds.shops import _cheapest_route as _cheapest_route
    from dueline.accel.bounds.shops import _cheapest_times as _cheapest_times
    from dueline.accel.lines.annealing import _anneal as _anneal
    from dueline.accel.lines.dealing import _deal as _deal
    from dueline.accel.lines.evaluation import _shop_completions as _shop_completions
    from dueline.accel.lines.evaluation import _shop_costs as _shop_costs
    from dueline.accel.lines.sweeping import _sweep as _sweep
else:
    _load, __dir__ = _on_first_use(
        __name__,
        {
            "ants.building": "build_ants",
            "ants.local_search": "nearby_descent position_search random_moves shuffled_passes swap_pass",
            "beam": "_beam_search",
            "bounds.shops": "_cheapest_route _cheapest_times",
            "lines.annealing": "_anneal",
            "lines.dealing": "_deal",
            "lines.evaluation": "_shop_completions _shop_costs",
            "lines.sweeping": "_sweep",
        },
    )

    def __getattr__(name):
        return _documented(name, _load(name))
