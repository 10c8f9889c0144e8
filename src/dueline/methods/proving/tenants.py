"""Who must pay for the machine's time: the jobs of its costliest busy period, and their families' setups."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs
from dueline.kernel_args.relaxations.durations import entry_setups, last_starved, least_durations
from dueline.methods.proving.settings import TIME_PRICING


class Tenants(NamedTuple):
    """In every order, these jobs and setups take separate stretches of time, none before `start`."""

    rows: Orders
    start: int
    duration: Integers
    """Of every job, with its shortest setup."""
    first_setup: Integers
    """By family: how much longer the setup is before the first of its jobs. Empty if it never is."""


def tenants(jobs: Jobs, order: Orders, costs: Integers) -> Tenants:
    """Return the rows in the sequence of `order`, whose jobs have those `costs`.

    While the machine is starved of work its time is free, and then at once it is dearest. Prices that are
    straight between knots cannot jump, so they start there, and the jobs released before pay nothing.
    """
    least = least_durations(jobs)
    entry = entry_setups(jobs)
    extra = np.zeros(len(jobs.setup), np.int64)
    extra[jobs.family] = entry - (least.duration - jobs.processing)
    if "release" in jobs.rules and (opening := last_starved(jobs)):
        kept = jobs.release[order] >= opening
        if costs[kept].sum() >= TIME_PRICING.busy_share * costs.sum():
            # A job that is left out may have had its family's first setup.
            extra[jobs.family[order[~kept]]] = 0
            before = least.duration - jobs.processing + extra[jobs.family]
            start = opening - int(before[order[kept]].max())
            return Tenants(order[kept], start, least.duration, extra if extra.any() else extra[:0])
    start = int((np.maximum(jobs.initial_setup, jobs.release) - entry).min())
    return Tenants(order, start, least.duration, extra if extra.any() else extra[:0])
