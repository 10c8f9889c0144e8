"""What the beam search takes: a stretch of an order, and what to expect of the jobs not yet placed.

The numbers are float32, which only steer: the order that comes out is costed in whole numbers. Time counts in
steps from the stretch's start. Cost counts in units of the search's heat, so that a start which costs one
more is taken to be half as likely. A job is named by its place in the stretch, and each array by job is
padded with zeros to a multiple of `REGISTER`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base import checks
from dueline.base.checks import Orders
from dueline.base.errors import InputError
from dueline.kernel_args.jobs import Jobs

Floats = NDArray[np.float32]

REGISTER = 16
GRAINS = 256  # in a unit of cost, where prospects are whole numbers
_MOST_CELLS = 2**28  # in any table of a beam


class Stretch(NamedTuple):
    """Neighbouring jobs of an order. Their times are those of a job's start, after its setup."""

    members: Orders  # as they are ordered now, which is the guide
    movable: int  # all, or all but the last, which then links the stretch to the rest
    processing: Floats
    shortest: Floats  # with the shortest setup
    release: Floats
    due: Floats
    deadline: Floats
    weight: Floats
    earliness_weight: Floats
    first_setup: Floats
    per_unit: np.float32  # steps in a unit of the jobs' own time
    setup_weight: np.float32
    tail_weight: np.float32  # what the jobs after the stretch pay for each step that it takes


class Outlook(NamedTuple):
    """What a job that is not yet placed is expected to take."""

    load: Floats  # its time on the line, setups included
    credit: Floats  # the cost of those setups, apart from their time
    exit: Floats  # the part of them that comes after it
    loyalty: Floats  # the price of the setup into it, if the jobs left keep the guide's order
    opens: Floats
    closes: Floats  # it is expected to start between these two
    strictness: np.float32  # the cost of a step past `closes`. One before `opens` costs 16 times that


class Market(NamedTuple):
    """Slots of time, each with a price for a step."""

    length: np.float32  # of a slot
    price: Floats  # of each, to start from
    floor: Floats  # its least
    steps: int  # in all slots
    leg: int  # jobs that are placed from one pricing to the next
    turns: int  # of a pricing, at each heat
    stride: np.float32  # how far a price moves when demand is twice the supply
    momentum: np.float32  # the share of its last move that it adds
    least_share: (
        np.float32
    )  # of the highest later price. If time were free, plans would dawdle until it is not
    haste: np.float32  # what a plan pays for each step on top of the price


class Beam(NamedTuple):
    """How partial plans are ranked, and which are kept."""

    width: int
    lead: np.float32  # about a job's load
    margin: np.float32  # by which a plan must end sooner than the better ones of its kind, to be kept
    marks: NDArray[np.uint64]  # plans are of a kind if the sums of their jobs' marks are equal,
    last_marks: NDArray[np.uint64]  # with this added for the last job
    by_deadline: Orders  # the jobs that have one, and then -1


def check_beam(jobs: Jobs, stretch: Stretch, outlook: Outlook, market: Market, beam: Beam) -> None:
    """Check all that C relies on."""
    count = checks.whole_number("The number of members", len(stretch.members), 1, jobs.n)
    stride, urgent, taken = padded(count), beam.by_deadline, np.sort(stretch.members)
    checks.whole_number("movable", stretch.movable, count - 1, count)
    checks.whole_number("width", beam.width, 1, _MOST_CELLS // stride)
    checks.whole_number("leg", market.leg, 1)
    for size in market.steps, len(market.price):
        checks.whole_number("The number of steps or slots", size, 2, _MOST_CELLS // stride)
    by_job = [each for each in (*stretch[1:], *outlook) if isinstance(each, np.ndarray)]
    if any(each.shape != (stride,) for each in by_job) or not np.isfinite(by_job).all():
        raise InputError(f"A stretch of {count} jobs needs {stride} finite numbers in each of its arrays.")
    if taken[0] < 0 or taken[-1] >= jobs.n or (taken[1:] == taken[:-1]).any():
        raise InputError("The members of a stretch must be different jobs of the problem.")
    if market.floor.shape != market.price.shape or not len(beam.marks) == len(beam.last_marks) == count:
        raise InputError("A beam needs a floor for each slot, and marks for each job.")
    if urgent[-1] != -1 or urgent.min() < -1 or urgent.max() >= count:
        raise InputError("by_deadline must list places in the stretch, and end with -1.")


def padded(count: int) -> int:
    return -(-count // REGISTER) * REGISTER
