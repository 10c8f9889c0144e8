"""One call of each kernel and method, with arguments drawn at random."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from dueline.base.errors import InputError
from dueline.base.limits import MAX_JOBS
from dueline.kernel_args.breeding import Breeding, Wake
from dueline.kernel_args.colony import AntRule, HeuristicName, Insertion, Pairs
from dueline.kernel_args.links import promising_links
from dueline.kernel_args.moves import Neighbourhood
from dueline.kernel_args.relaxations.network import Network
from dueline.kernel_args.relaxations.timeline import BARRED, Timeline
from dueline.kernel_args.relaxations.waits import Waits
from dueline.kernel_args.trails import Trails
from dueline.methods import BY_NAME
from dueline.methods.auto.beams import Guesser, Guide, View
from dueline.methods.proving.sublimation import sublimation_steps
from dueline.methods.run import Run
from dueline.model.problem import Problem
from dueline.solving.solving import solve
from dueline.stop import Stop
from dueline.verifying import shops
from dueline.verifying.case import Case

_MOST_STEPS = 300
_PROOF_BYTES = 10**8


class Call(NamedTuple):
    run: Callable[[Case], object]
    most_jobs: int = MAX_JOBS
    every: int = 1
    """NumPy is slow, so a long call is made only on small instances, or on one in so many."""


def _descend(case: Case) -> object:
    block, reach = case.pick([None, 1, 3, 13]), case.pick([None, None, 2, 9])
    return case.kernels.descend(case.jobs, case.orders(), block=block, reach=reach, threads=case.threads)


def _evolve(case: Case) -> object:
    kernels, jobs = case.kernels, case.jobs
    if jobs.n < 2:
        raise InputError("Breeding needs two jobs.")
    linked = jobs.has_setups and case.pick([False, True, True])
    plain = not jobs.has_setups and not jobs.rules
    moves = Neighbourhood(3, case.pick([4, MAX_JOBS]), links=promising_links(jobs) if linked else None)
    wake = Wake.LATE if plain else Wake.CUTS
    how = Breeding(moves, 2, 2, case.pick([1, 3]), 50, 1, 2, 2, 6, wake, plain and not jobs.has_earliness)
    founders = kernels._found(jobs, how, case.orders(2), case.threads, Stop())
    return founders, kernels._evolve(jobs, how, founders, how.draw(case.rng, 1), case.threads, Stop())


def _beam_search(case: Case) -> object:
    jobs, draw = case.jobs, case.rng.integers
    if jobs.n < 2:
        raise InputError("A beam needs two jobs.")
    guide = Guide(jobs, case.kernels.keep_precedence(jobs, case.orders(1))[0], case.kernels)
    span = slice(case.pick([0, int(draw(jobs.n // 2))]), case.pick([jobs.n, jobs.n - int(draw(jobs.n // 2))]))
    view = View(guide, span, Guesser(jobs).draw(case.rng, loyal=True, missing=case.pick([False, True])))
    market = view.market(0)._replace(turns=case.pick([0, 3]), leg=case.pick([5, jobs.n]))
    beam = view.beam(case.pick([1, 4, 40]))
    return case.kernels._beam_search(jobs, view.stretch(), view.outlook(), market, beam, Stop())


def _dispatch(case: Case) -> object:
    merit = case.rng.integers(-9, 9, case.jobs.n)
    return case.kernels.dispatch(case.jobs, merit, case.pick([0, 1]), case.pick([0, 2]))


def _build_ants(case: Case) -> object:
    direction = case.pick(["forward", "forward", "forward", "backward", "random"])
    heuristics = {"forward": get_args(HeuristicName), "backward": ["deviation"], "random": ["none"]}
    after_job = direction == "forward" and case.pick([False, True])
    choices: dict[str, Sequence[Any]] = {
        "direction": [direction],
        "heuristic": heuristics[direction],
        "alpha": [1, 5],
        "beta": [1, 0.9],
        "summation": [False, direction != "random" and not after_job],
        "candidates": [5, 100],
        "follow": [0, 0.3],
        "greed": [0, 0.5],
        "local_evaporation": [0, 0.1],
        "shortest_due_first": [False, direction == "forward"],
    }
    rule = AntRule(**{name: case.pick(values) for name, values in choices.items()})
    trails = Trails(case.jobs.n, 1, after_job=after_job)
    trails.values[:] = case.rng.uniform(0.01, 1, trails.values.shape)
    return case.kernels.build_ants(case.jobs, trails, rule, 5, case.rng, threads=case.threads), trails.values


def _swap_pass(case: Case) -> object:
    return case.kernels.swap_pass(
        case.jobs, case.orders(), pairs=case.pick(get_args(Pairs)), threads=case.threads
    )


def _random_moves(case: Case) -> object:
    exhaustive = case.pick([False, True])
    return case.kernels.random_moves(case.jobs, case.orders(), 3, 2, case.rng, exhaustive=exhaustive)


def _position_search(case: Case) -> object:
    positions, insertion = case.orders()[:, :5], case.pick(get_args(Insertion))
    return case.kernels.position_search(case.jobs, case.orders(), positions, insertion, threads=case.threads)


def _priced_network(case: Case) -> tuple[Network, NDArray[np.int64]]:
    jobs = case.jobs
    unit = jobs.horizon // _MOST_STEPS + 1
    steps = max(1, (jobs.horizon // unit + 1) // case.pick([1, 2]))
    network = Network(jobs, unit, steps, max(-32, case.pick([22, 28]) - jobs.ceiling.bit_length()))
    reach = network.price_limit // case.pick([1, 100])
    return network, case.rng.integers(-reach // 4, reach + 1)


def _search_subsets(case: Case) -> object:
    network, prices = _priced_network(case) if case.pick([False, True]) else (None, ())
    return case.kernels.search_subsets(case.jobs, case.jobs.ceiling, case.pick([5, 300]), network, prices)


def _cheapest_route(case: Case) -> object:
    n, draw, steps, groups = case.jobs.n, case.rng.integers, case.pick([0, 1, 25]), case.pick([1, 1, 4])
    cost = np.where(draw(0, 4, (steps, n)) == 0, BARRED, draw(0, 9, (steps, n)))
    setups = draw(0, case.pick([1, 4]), (2, n, groups))
    first = case.pick([0, steps // 3])
    timeline = Timeline(cost, draw(1, 6, n), draw(-9, 9, n), draw(0, groups, n), setups[0], setups[1], first)
    return case.kernels._cheapest_route(timeline, draw(-2, 12, n))


def _cheapest_times(case: Case) -> object:
    draw, times = case.rng.integers, (3, case.jobs.n + 1)
    least, (tail, head) = draw(0, 30, times), draw(0, times[1], (2, 3, 2 * times[1]))
    apart = np.take_along_axis(least, head, 1) - np.take_along_axis(least, tail, 1)
    early_at, late_at, room = draw(0, 50, (3, *times))
    early, late, slope = draw(0, 6, times), draw(0, 6, times), draw(0, 2, times)
    length = apart - draw(0, 12, tail.shape)
    return case.kernels._cheapest_times(
        Waits(least, least + room, early_at, early, late_at, late, slope, tail, head, length)
    )


def _sublimate(case: Case) -> object:
    """It has no NumPy twin, so its cost and bound are held against the optimum of a search over subsets."""
    if case.jobs.n < 2:
        raise InputError("A proof needs two jobs.")
    processing = case.jobs.processing % 100 + 1  # its network has a node for each moment
    due = case.rng.integers(0, processing.sum() + 1, case.jobs.n)
    jobs = Problem(processing, due, case.jobs.weight, earliness_weight=case.jobs.earliness_weight).jobs
    if case.kernels.NAME == "ref":
        optimum = case.kernels.search_subsets(jobs, jobs.ceiling, 2**jobs.n * jobs.n).bound
        return optimum, optimum
    unlimited: dict[str, Any] = {"started": 0, "stop": Stop(), "iterations": None, "target": -1}
    run = Run(jobs, case.kernels, **unlimited, seed=0, threads=1, initial=case.orders()[0], observer=None)
    for _ in sublimation_steps(run, _PROOF_BYTES):
        pass
    return run.best_cost, run.bound


def _solve(method: str, case: Case) -> object:
    seed, backend = int(case.rng.integers(2**32)), case.kernels.NAME
    if method == "exact":  # the backends prove by different means, and may end on different optima
        result = solve(case.problem, method, seed=seed, backend=backend, threads=case.threads)
        return result.cost, result.status
    result = solve(case.problem, method, iterations=2, seed=seed, backend=backend, threads=case.threads)
    return result.sequence, result.cost


CALLS = {
    "costs": Call(lambda c: c.kernels.costs(c.jobs, c.orders(9), threads=c.threads)),
    "completions": Call(lambda c: c.kernels.completions(c.jobs, c.orders())),
    "keep_precedence": Call(lambda c: c.kernels.keep_precedence(c.jobs, c.orders())),
    "dispatch": Call(_dispatch),
    "insert_in_turn": Call(lambda c: c.kernels.insert_in_turn(c.jobs, c.orders(), threads=c.threads), 33),
    "swap_changes": Call(lambda c: c.kernels.swap_changes(c.jobs, c.orders()[0])),
    "insertion_changes": Call(lambda c: c.kernels.insertion_changes(c.jobs, c.orders()[0])),
    "block_changes": Call(lambda c: c.kernels.block_changes(c.jobs, c.orders()[0], c.pick([2, 3, 8]))),
    "descend": Call(_descend, 33),
    "evolve": Call(_evolve, 33),
    "beam_search": Call(_beam_search),
    "build_ants": Call(_build_ants),
    "swap_pass": Call(_swap_pass),
    "shuffled_passes": Call(lambda c: c.kernels.shuffled_passes(c.jobs, c.orders(), "ISS", c.rng)),
    "position_search": Call(_position_search),
    "nearby_descent": Call(lambda c: c.kernels.nearby_descent(c.jobs, c.orders(), 5, threads=c.threads), 33),
    "random_moves": Call(_random_moves, 33),
    "deal and shop_costs": Call(shops.deal_and_cost),
    "sweep": Call(shops.sweep, 16),
    "shop_completions": Call(shops.completions),
    "anneal": Call(shops.anneal, 33),
    "cheapest_path": Call(lambda c: c.kernels.cheapest_path(*_priced_network(c))),
    "search_subsets": Call(_search_subsets, 9),
    "cheapest_route": Call(_cheapest_route),
    "cheapest_times": Call(_cheapest_times),
    "sublimation": Call(_sublimate, 12),
    **{f"method {name}": Call(partial(_solve, name), 9 if name == "exact" else 16, 2) for name in BY_NAME},
}
