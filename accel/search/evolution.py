"""Found a population and evolve it. These serve `auto`, and are not public."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dueline.accel._kernels import ffi, lib
from dueline.accel.binding import call
from dueline.accel.search.descent import move_fields
from dueline.base.checks import whole_number
from dueline.kernel_args.breeding import EVERYWHERE, Breeding, Draws, Population
from dueline.kernel_args.jobs import Jobs, order_rows
from dueline.stop import Stop


def _found(
    jobs: Jobs, how: Breeding, orders: ArrayLike, threads: int, stop: Stop, awake: slice = EVERYWHERE
) -> Population:
    """Return the orders after a descent that starts with the jobs at some positions `awake`."""
    members = order_rows(orders, jobs)
    costs, visits = np.empty(len(members), np.int64), np.zeros(1, np.int64)
    call(
        lib.dl_found,
        jobs,
        _struct(jobs, how),
        *awake.indices(jobs.n)[:2],
        len(members),
        members,
        costs,
        visits,
        threads=threads,
        stop=stop,
    )
    return Population(members, costs, int(visits[0]))


def _evolve(
    jobs: Jobs, how: Breeding, population: Population, draws: Draws, threads: int, stop: Stop
) -> Population:
    """Return the population after as many generations as `draws` has, or once it has stalled."""
    members = order_rows(population.members, jobs)
    size = whole_number("The number of members", len(members), 1)
    costs, visits = population.costs.reshape(size).copy(), np.zeros(1, np.int64)
    stalled = ffi.new("int32_t *", population.stalled)
    arguments = size, members, costs, visits, stalled, len(draws), draws.reshape(how.draws_shape(len(draws)))
    call(lib.dl_evolve, jobs, _struct(jobs, how), *arguments, threads=threads, stop=stop)
    return Population(members, costs, int(visits[0]), stalled[0])


def _struct(jobs: Jobs, how: Breeding) -> Any:
    whole_number("The number of jobs that may move", how.moves.movable(jobs), 1)
    return ffi.new("dl_breeding *", {**vars(how), "lag": how.lag, "moves": move_fields(jobs, how.moves)})
