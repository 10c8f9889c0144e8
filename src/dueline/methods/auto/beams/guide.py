"""An order that a beam sets out to improve. It also tells roughly what time and setups are worth."""

from __future__ import annotations

import numpy as np

from dueline.backends import Kernels
from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs, setups_before


class Guide:
    """An order with its times, by position."""

    def __init__(self, jobs: Jobs, order: Orders, kernels: Kernels) -> None:
        self.jobs, self.order, self.kernels = jobs, order, kernels
        self.end = kernels.completions(jobs, order[None])[0]
        self.setup = setups_before(jobs, order[None])[0]
        self.start = self.end - jobs.processing[order]
        lateness = self.end - jobs.due[order]
        slope = np.where(lateness > 0, jobs.weight[order], -jobs.earliness_weight[order])
        self.cost = slope * lateness
        self.slope_from = np.append(slope[::-1].cumsum()[::-1], 0)
        self.waits = np.flatnonzero(self.start > np.append(0, self.end[:-1]) + self.setup)
        self.missed = np.flatnonzero(self.end > jobs.deadline[order])
        busy = (self.setup + jobs.processing[order]).cumsum()
        room = np.minimum(np.maximum(jobs.deadline[order], self.end), 2 * jobs.horizon) - busy
        self.latest = busy + np.minimum.accumulate(room[::-1])[::-1]  # end that makes no later job worse off

    def tail_weight(self, end: int) -> int:
        """Return what the jobs from position `end` pay for a delay, until a wait takes it up."""
        waits = self.waits[self.waits >= end]
        return int(self.slope_from[end] - self.slope_from[waits[0] if len(waits) else -1])

    def windows(self) -> tuple[Integers, Integers]:
        """Return by position when each job may start, if it meets those that it is tied to half way."""
        jobs, order = self.jobs, self.order
        opens, closes = jobs.release[order], (jobs.deadline - jobs.processing)[order]
        before, after = np.argsort(order)[jobs.precedence].T
        between = (self.start[before] + self.start[after]) // 2
        np.maximum.at(opens, after, between)
        np.minimum.at(closes, before, between)
        return opens, closes
