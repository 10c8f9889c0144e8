"""The kernels in NumPy: the definition of correct."""

from typing import TYPE_CHECKING

from dueline.base.lazy import on_first_use as _on_first_use
from dueline.ref.bounds import *
from dueline.ref.dispatch import *
from dueline.ref.evaluation import *
from dueline.ref.search.descent import *
from dueline.ref.search.evolution import _evolve as _evolve
from dueline.ref.search.evolution import _found as _found
from dueline.ref.search.moves import *

NAME = "ref"

# The kernels of the ants, of beams and of a shop load on first use, since many runs need none.
if TYPE_CHECKING:
    from dueline.ref.ants.building import *
    from dueline.ref.ants.local_search import *
    from dueline.ref.beam.search import _beam_search as _beam_search
    from dueline.ref.bounds.routes import _cheapest_route as _cheapest_route
    from dueline.ref.bounds.waits import _cheapest_times as _cheapest_times
    from dueline.ref.lines.annealing import _anneal as _anneal
    from dueline.ref.lines.dealing import _deal as _deal
    from dueline.ref.lines.evaluation import _shop_completions as _shop_completions
    from dueline.ref.lines.evaluation import _shop_costs as _shop_costs
    from dueline.ref.lines.sweeping import _sweep as _sweep
else:
    __getattr__, __dir__ = _on_first_use(
        __name__,
        {
            "ants.building": "build_ants",
            "ants.local_search": "nearby_descent position_search random_moves shuffled_passes swap_pass",
            "beam.search": "_beam_search",
            "bounds.routes": "_cheapest_route",
            "bounds.waits": "_cheapest_times",
            "lines.annealing": "_anneal",
            "lines.dealing": "_deal",
            "lines.evaluation": "_shop_completions _shop_costs",
            "lines.sweeping": "_sweep",
        },
    )
