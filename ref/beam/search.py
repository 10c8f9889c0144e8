"""Build orders a job at a time, and keep only the most promising partial plans of each length.

A plan's score is what it has paid, plus the prospects of the jobs left, plus the price of the time gone. For
loyalty to the guide, it also pays a share of the setups that the jobs left would take in the guide's order.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs
from dueline.kernel_args.stretch import GRAINS, Beam, Floats, Market, Outlook, Stretch, check_beam
from dueline.ref.beam.prices import F, Prices, start_costs
from dueline.stop import Stop

_URGENT = 8


class _Plans(NamedTuple):
    """A row for each partial plan, the best first."""

    orders: Integers
    left: NDArray[np.bool_]
    time: Floats
    paid: Floats


def _beam_search(
    jobs: Jobs, stretch: Stretch, outlook: Outlook, market: Market, beam: Beam, stop: Stop
) -> tuple[Orders, int]:
    """Return the members in a new order, and how many partial plans were extended.

    Of the 2 × width best extensions, up to width are kept: each that no better one of its kind outdoes in
    time. Ties go to the better parent, and then the earlier job. If `stop` is reached the order stays.
    """
    check_beam(jobs, stretch, outlook, market, beam)
    count, search = len(stretch.members), _Search(jobs, stretch, outlook, market, beam)
    plans = _Plans(np.empty((1, 0), np.int64), np.ones((1, count), bool), np.zeros(1, F), np.zeros(1, F))
    extended = 0
    while plans.orders.shape[1] < count:
        if stop.reached() or not len(plans.orders):
            return stretch.members.copy(), extended
        if plans.orders.shape[1] % market.leg == 0:
            search.reprice(plans)
        extended += len(plans.orders)
        plans = search.extend(plans)
    best = (plans.paid + stretch.tail_weight * plans.time).argmin()
    return stretch.members[plans.orders[best]], extended


def _unpadded(fields: tuple[Any, ...], count: int) -> list[Any]:
    return [each[:count] if np.ndim(each) else each for each in fields]


class _Search:
    def __init__(self, jobs: Jobs, stretch: Stretch, outlook: Outlook, market: Market, beam: Beam) -> None:
        count, family = len(stretch.members), jobs.family[stretch.members]
        self.stretch = stretch = Stretch(*_unpadded(stretch, count))
        self.outlook = outlook = Outlook(*_unpadded(outlook, count))
        self.beam, self.prices = beam, Prices(stretch, outlook, market)
        between = jobs.setup[np.ix_(family, family)].astype(F) * stretch.per_unit
        self.setups = np.vstack([between, stretch.first_setup])
        self.links = np.pad(outlook.loyalty * between, (0, 1))  # with zeros from and to no job
        place = np.full(jobs.n, -1)
        place[stretch.members] = np.arange(count)
        pairs = place[jobs.precedence]
        self.comes_before = np.zeros((count, count), F)
        self.comes_before[tuple(pairs[(pairs >= 0).all(axis=1)].T)] = 1
        self.comes_before[: stretch.movable, stretch.movable :] = 1

    def reprice(self, plans: _Plans) -> None:
        """Prices go by the best plan, which shows how the search has kept to the last ones."""
        self.prices.clear_market(plans.left[0], plans.time[0], [2, 1] if plans.orders.size else [8, 4, 2, 1])
        self.prospects, self.elapsed = self.prices.prospects(), self.prices.elapsed()

    def extend(self, plans: _Plans) -> _Plans:
        """Each array here has a row for each plan, and a column for each job that might come next."""
        own, left, exits = self.stretch, plans.left, self.outlook.exit
        setup = self.setups[plans.orders[:, -1] if plans.orders.size else [-1]]
        start = np.maximum(plans.time[:, None] + setup, own.release)
        end, bias = start + own.processing, self.biases(left)
        paid = (plans.paid - plans.paid[0])[:, None] + start_costs(own, start)
        fine = self.fine_for(start - own.deadline)
        score = paid + own.setup_weight * (setup + exits) + self.rest(plans, end + exits) + bias
        score += fine + self.fine_for(end - self.limits(left))
        paid = paid + own.setup_weight * setup + bias + fine

        parent, job = np.nonzero(left & (left @ self.comes_before == 0))
        best = np.argsort(score[parent, job], kind="stable")[: 2 * self.beam.width]
        parent, job = parent[best], job[best]
        marks = (self.beam.marks * ~left).sum(axis=1)[parent] + self.beam.marks[job]
        kept = _are_new(marks + self.beam.last_marks[job], end[parent, job], self.beam.margin)
        parent, job = parent[kept][: self.beam.width], job[kept][: self.beam.width]
        left = left[parent] & (np.arange(left.shape[1]) != job[:, None])
        return _Plans(np.column_stack([plans.orders[parent], job]), left, end[parent, job], paid[parent, job])

    def rest(self, plans: _Plans, time: Floats) -> Floats:
        """Return the other jobs' prospects and the price of the time gone, on a line through two steps."""
        step = np.minimum(plans.time + self.beam.lead, F(len(self.prospects) - 2)).astype(np.int64)
        sums = []
        for at in step, step + 1:
            whole = (self.prospects[at] * plans.left).sum(axis=1, dtype=np.int32) + self.elapsed[at]
            sums.append((whole[:, None], self.prospects[at]))
        (all_now, now), (all_then, then) = sums
        rise = (all_then - then) - (all_now - now)
        rest: Floats = (all_now - all_now[0] - now).astype(F) + (
            time - step.astype(F)[:, None]
        ) * rise.astype(F)
        return rest * F(1 / GRAINS)

    def biases(self, left: NDArray[np.bool_]) -> Floats:
        """Return what taking each job out of the guide's order of the jobs left changes in their setups."""
        count = left.shape[1]
        job = np.arange(count)
        before = np.maximum.accumulate(np.where(left, job, -1), axis=1)
        after = np.minimum.accumulate(np.where(left, job, count)[:, ::-1], axis=1)[:, ::-1]
        before, after = (
            np.insert(before[:, :-1], 0, -1, axis=1),
            np.insert(after[:, 1:], count - 1, count, axis=1),
        )
        change: Floats = self.links[before, after] - self.links[before, job] - self.links[job, after]
        return change

    def limits(self, left: NDArray[np.bool_]) -> Floats:
        """Return when each job must end, so that the most urgent of the others can follow by deadline."""
        own, jobs = self.stretch, self.beam.by_deadline[:-1]
        urgent = left[:, jobs] & (left[:, jobs].cumsum(axis=1) <= _URGENT)
        work = (own.shortest[jobs] * urgent).cumsum(axis=1)
        latest = np.where(urgent, own.deadline[jobs] + own.processing[jobs] - work, F(np.inf))
        ahead = np.minimum.accumulate(np.insert(latest, 0, np.inf, axis=1), axis=1)
        limits = np.repeat(ahead[:, -1:], left.shape[1], axis=1)
        limits[:, jobs] = np.where(urgent, ahead[:, :-1], ahead[:, -1:])
        return limits

    def fine_for(self, overdue: Floats) -> Floats:
        """It rises like an overdue job's prospects, or a plan would gain by putting that job off."""
        return np.where(overdue > 0, F(32) + self.outlook.strictness * overdue, F(0))


def _are_new(keys: NDArray[np.uint64], times: Floats, margin: np.float32) -> list[bool]:
    """Say of each plan whether it ends sooner, by `margin`, than all those before it with the same key."""
    soonest: dict[int, float] = {}
    new = []
    for key, time, padded in zip(keys.tolist(), times.tolist(), (times + margin).tolist(), strict=True):
        new.append(padded < soonest.get(key, np.inf))
        soonest[key] = min(time, soonest.get(key, np.inf))
    return new
