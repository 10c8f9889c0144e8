"""The few links from each job that are worth trying, where every pair of jobs has its own setup."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Orders
from dueline.base.parameters import Checked, Count, CountOrZero, Range
from dueline.kernel_args.jobs import Jobs
from dueline.kernel_args.relaxations.adjacency import likely_links

_MOST_CHOICES = 64  # as in csrc/api/search.h
_SETUP_BITS, _NO_LINK, _JOB_CODES = 15, 2**19, 2**11  # together they fit in 32 bits
_SLOPE_BITS = 23  # so that a slope times a strictness or a rank fits in 32 bits


@dataclass(frozen=True)
class LinkSettings(Checked):
    """The tuned numbers from which `Links` are made."""

    choices: Annotated[int, Range(1, _MOST_CHOICES)] = 24  # a good order seldom has a link of worse rank
    cheapest: Count = 3  # setups in a row or column, whose mean is what a job must pay in any case
    strictness: Annotated[int, Range(0, 64)] = 30  # above `choices`, so no link may span the whole slope
    calm: CountOrZero = 3  # positions; a nearer late job may gain from a longer setup
    slacks_per_setup: Count = 32  # among jobs on time, only a setup about as short can help
    tail: CountOrZero = 4  # the last jobs have few links left to exchange
    shift_jobs: Count = 2  # an exchange that pays delays others by about this many jobs' time


@dataclass(frozen=True, eq=False)
class Links:
    """Chooses the exchanges of neighbouring stretches that a descent tries from the cut before position u.

    An exchange links the job before u to one of its `nearest`, at cut v, and closes the ring at any other.
    The slope at a cut is what the jobs before it would cost more for each unit of delay. Where it differs
    much between u and v, an exchange is dear, so the later a job comes in `nearest` the less it may differ.
    Where the slope is flat only setups matter, and the new one must be about as short as the old. Under
    shop rules, earliness does not count in the slope.

    Attributes:
        nearest: A row of successors for each job. Job n stands for the start and the end.
        strictness: Of K choices, the one of rank k needs strictness × |difference| ≤ (K − k) × |last slope|.
        dropped_bits: Slopes lose as many bits before that test, so that its products fit in 32 bits.
        calm: The slope is flat at u if it is the same this many positions before and after.
        slack: By how much the new setup may then exceed the old.
        tail: So many last positions first try their blocks and swaps, since any job may be best there.
        usual_shift: About how far an exchange delays jobs. It steers C's bounds and never its answer.
    """

    nearest: Orders
    strictness: int
    dropped_bits: int
    calm: int
    slack: int
    tail: int
    usual_shift: int


def promising_links(jobs: Jobs, settings: LinkSettings = LinkSettings()) -> Links:
    """Return the links of 2 to 2,000 jobs with setups."""
    n = jobs.n
    dropped = max(0, jobs.longest_setup.bit_length() - _SETUP_BITS)
    between = np.minimum(jobs.setup >> dropped, 2**_SETUP_BITS).astype(np.int32)
    setups = np.zeros((n + 1, n + 1), np.int32)
    setups[:n, :n], setups[n, :n] = between[jobs.family][:, jobs.family], jobs.initial_setup >> dropped
    total_weight = int(np.maximum(jobs.weight, jobs.earliness_weight).sum())
    ranked = setups
    if jobs.rules and np.bincount(jobs.family).max() == 1:  # or else a family's own links fill the choices
        ranked = np.where(likely_links(jobs), setups, np.int32(2 * 2**_SETUP_BITS))
        ranked[:, -1] = 0
    return Links(
        nearest=_nearest(ranked, min(settings.choices, n), settings.cheapest),
        strictness=settings.strictness,
        dropped_bits=max(0, total_weight.bit_length() - _SLOPE_BITS),
        calm=settings.calm,
        slack=(int(setups.sum(dtype=np.int64)) << dropped) // (settings.slacks_per_setup * setups.size),
        tail=settings.tail,
        usual_shift=settings.shift_jobs * int(jobs.processing.sum()) // n,
    )


def _nearest(setups: NDArray[np.int32], choices: int, cheapest: int) -> Orders:
    """Rank links by what they cost above the cheapest ways out of one job and into the other."""
    extra = setups * np.int32(4)  # so that means keep two more bits
    real, cheapest = extra[:, :-1], max(1, min(cheapest, len(extra) - 2))
    for view in (real, real.T):
        np.fill_diagonal(extra, _NO_LINK)
        view -= np.sort(view)[:, :cheapest].sum(axis=1, keepdims=True, dtype=np.int32) // cheapest
    np.fill_diagonal(extra, _NO_LINK)
    # Sorting one number that holds both the link and its job is far quicker than argsort.
    keys = np.sort(extra * np.int32(_JOB_CODES) + np.arange(len(extra), dtype=np.int32))
    return keys[:, :choices] % np.int32(_JOB_CODES)
