"""Price the line's time, and say what each job may expect to pay if it must wait until some moment.

Each job spreads its demand over the slots of time, by 2 ** −(its cost there + its load × the price). Prices
rise where demand exceeds a slot. These are the prices of a transport problem, smoothed by entropy.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from dueline.kernel_args.stretch import GRAINS, Floats, Market, Outlook, Stretch

F = np.float32


class Prices:
    """The price of each slot, and the tables that follow from it."""

    def __init__(self, stretch: Stretch, outlook: Outlook, market: Market) -> None:
        self.stretch, self.outlook, self.market = stretch, outlook, market
        self.price, self.speed = market.price.copy(), np.zeros_like(market.price)
        middles = (np.arange(len(self.price), dtype=F) + F(0.5)) * market.length
        self.cost = slot_costs(stretch, outlook, middles, F(0.5) * market.length)

    def clear_market(self, left: NDArray[np.bool_], time: np.float32, heats: list[int]) -> None:
        """Move the prices after `time`, for the jobs `left`. They go far while hot, and then settle."""
        market, load = self.market, self.outlook.load[left]
        place = min(time / market.length, F(len(self.price) - 1))
        ahead = slice(int(place), None)
        price, speed, size = self.price[ahead], self.speed[ahead], load / market.length * F(2**20)
        for heat in np.repeat(heats, market.turns).astype(F):
            cost = self.cost[ahead, left] + price[:, None] * load
            appeal = rough_power((cost.min(axis=0) - cost) * (F(1) / heat))
            share = size / appeal.cumsum(axis=0)[-1]  # cumsum adds in turn, and sum in pairs
            demand = (appeal * share).astype(np.uint32).sum(axis=1, dtype=np.uint32).astype(F) * F(2**-20)
            demand[0] += place - F(int(place))
            push = np.clip(rough_logarithm(demand), F(-1.5), F(1.5)) * (market.stride * heat)
            moved = np.maximum(price + (market.momentum * speed + push), market.floor[ahead])
            speed[:], price[:] = moved - price, moved

    def by_step(self) -> Floats:
        """Return the price of each step, straight between the middles of the slots."""
        price, steps = self.price, np.arange(self.market.steps, dtype=F)
        place = np.clip(steps / self.market.length - F(0.5), F(0), F(len(price) - 1))
        before = np.minimum(place.astype(int), len(price) - 2)
        each: Floats = price[before] + (price[before + 1] - price[before]) * (place - before.astype(F))
        return each

    def elapsed(self) -> NDArray[np.int32]:
        """Return the price of all steps before each, in grains. Only differences count, so it may wrap."""
        price = self.by_step()
        least = self.market.least_share * np.maximum.accumulate(price[::-1])[::-1]
        grains = _in_grains(np.where(price < 0, price, np.maximum(price, least)) + self.market.haste)
        return np.asarray(grains.cumsum(dtype=np.int32) - grains)

    def prospects(self) -> NDArray[np.int32]:
        """Return `[step, job]`: a soft minimum of what the job pays for a start from that step on, in grains.

        It is lower the more good starts are left, so a job grows urgent before it is due.
        """
        paid = slot_costs(self.stretch, self.outlook, np.arange(self.market.steps, dtype=F), F(0.5))
        paid += self.by_step()[:, None] * self.outlook.load
        later = paid[-1].copy()
        for now in paid[::-1]:
            least = np.minimum(now, later)
            later = now[:] = least - rough_power(least - np.maximum(now, later))
        return _in_grains(paid + self.outlook.credit)


def _in_grains(cost: Floats) -> NDArray[np.int32]:
    return np.asarray(np.clip(cost * F(GRAINS), F(-(2**29)), F(2**29)), np.int32)


def start_costs(stretch: Stretch, start: Floats) -> Floats:
    lateness = start - stretch.due
    return np.maximum(lateness * stretch.weight, -lateness * stretch.earliness_weight)


def slot_costs(stretch: Stretch, outlook: Outlook, times: Floats, leeway: np.float32) -> Floats:
    """Return `[time, job]`: a start's cost, with a steep charge for more than `leeway` outside the window."""
    soon = np.maximum(outlook.opens - (times[:, None] + leeway), F(0))
    late = np.maximum((times[:, None] - leeway) - outlook.closes, F(0))
    return start_costs(stretch, times[:, None]) + (soon * F(16) + late) * outlook.strictness


def rough_power(exponent: Floats) -> Floats:
    """Return 2 to a power of 0 or less, straight between whole powers: 1, 0.75, 0.5 at 0, −0.5, −1.

    A float's bits are its logarithm in that sense. Unlike `np.exp2`, this is the same on every machine.
    """
    return ((np.maximum(exponent, F(-60)) + F(127)) * F(2**23)).astype(np.int32).view(F)


def rough_logarithm(value: Floats) -> Floats:
    return value.view(np.int32).astype(F) * F(2**-23) - F(127)
