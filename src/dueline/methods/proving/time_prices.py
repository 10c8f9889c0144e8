"""Put a price on each moment of the machine's time, and let every job choose its completion alone.

Jobs take separate stretches of time, so together they pay no more than the price of all time. Hence

    optimum ≥ Σ min over C of (cost(C) + duration · price(C)) − ∫ price − longest duration · Σ rises in price

for any price ≥ 0. The last term allows for a job's stretch being cheaper than its end. The price is straight
between a few knots, so the work does not depend on the horizon, and the bound suits the largest problems.

A family's first setup is a stretch too, and comes before all its jobs. So each family picks the knot after
which that setup ends, pays for it there, and its jobs choose among the completions that are left.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers, Jobs
from dueline.kernel_args.relaxations.durations import least_durations, least_setup_cost
from dueline.methods.proving.ascent import Floats, ascend
from dueline.methods.proving.settings import TIME_PRICING
from dueline.methods.proving.tenants import Tenants, tenants
from dueline.methods.run import Run

_KNOTS = TIME_PRICING.knots


class Outline(NamedTuple):
    """What the best plan so far suggests about the prices."""

    times: Integers
    price: Floats
    """What it would cost to delay all that runs after each of the `times` by one unit."""
    mean_setup: float
    cost: float
    """With deadlines ignored."""
    costs: Integers
    """Of the job at each position."""
    end: int
    """An optimal plan is unlikely to run past this."""


def outline(run: Run) -> Outline:
    jobs, order = run.jobs, run.best
    completion = run.kernels.completions(jobs, order[None])[0]
    lateness = completion - jobs.due[order]
    slope = np.where(lateness > 0, jobs.weight[order], -jobs.earliness_weight[order])
    price = np.append(np.cumsum(slope[::-1])[::-1], 0.0)
    family = jobs.family[order]
    setups = int(jobs.initial_setup[order[0]] + jobs.setup[family[:-1], family[1:]].sum())
    return Outline(
        times=np.append(0, completion),
        price=np.maximum(price, 0) if jobs.idle else price,
        mean_setup=setups / jobs.n,
        cost=float(slope @ lateness + jobs.setup_weight * setups),
        costs=slope * lateness,
        end=min(jobs.horizon, int(completion[-1]) * 21 // 20),
    )


def own_costs(jobs: Jobs, rows: Orders, knots: Integers, start: Integers) -> tuple[Integers, Integers]:
    """Return for each job the completions at which its cost plus a price can be least, and its cost there."""
    soonest = np.maximum(start, jobs.release[rows] + jobs.processing[rows])[:, None]
    latest = np.maximum(np.minimum(jobs.deadline[rows], jobs.horizon)[:, None], soonest)
    due = jobs.due[rows, None]
    times = np.clip(np.hstack([np.broadcast_to(knots, (len(rows), len(knots))), due]), soonest, latest)
    return times, np.maximum(
        jobs.weight[rows, None] * (times - due), jobs.earliness_weight[rows, None] * (due - times)
    )


class _Market:
    """Some of the jobs. Each completes at a knot, or at its soonest, its latest or its due date."""

    def __init__(self, jobs: Jobs, payers: Tenants, knots: Integers, rows: Orders) -> None:
        self.duration, self.family = payers.duration[rows].astype(float), jobs.family[rows]
        self.first_setup = payers.first_setup.astype(float)
        ends = np.array([knots[0], jobs.horizon])
        times, cost = (each.T for each in own_costs(jobs, rows, ends, payers.start + payers.duration[rows]))
        self.last_knot = np.searchsorted(knots, times, "right") - 1
        self.place = (
            self.last_knot
            + (times - knots[self.last_knot]) / np.append(np.diff(knots), np.inf)[self.last_knot]
        )
        self.own_cost = cost.astype(float)
        lateness = (knots[:, None] - jobs.due[rows]).astype(float)
        early = lateness * -jobs.earliness_weight[rows].astype(float) if jobs.has_earliness else 0.0
        self.knot_cost = np.maximum(lateness * jobs.weight[rows].astype(float), early)
        np.putmask(self.knot_cost, (knots[:, None] < times[0]) | (knots[:, None] > times[1]), np.inf)

    def payments(self, price: Floats) -> Floats:
        """Return `[choice, job]`, with the knots first."""
        paid = np.empty((_KNOTS + len(self.place), len(self.duration)))
        np.multiply(price[:, None], self.duration, out=paid[:_KNOTS])
        paid[:_KNOTS] += self.knot_cost
        paid[_KNOTS:] = self.own_cost + self.duration * np.interp(self.place, np.arange(_KNOTS), price)
        return paid

    def by_family(self, paid: Floats) -> Floats:
        """Return `[knot, family]`: what its jobs pay if none completes before that knot."""
        least, job, families = paid[:_KNOTS].copy(), np.arange(len(self.family)), len(self.first_setup)
        for knot, own in zip(self.last_knot, paid[_KNOTS:], strict=True):
            least[knot, job] = np.minimum(least[knot, job], own)
        least = np.minimum.accumulate(least[::-1])[::-1]
        return np.array([np.bincount(self.family, row, families) for row in least], float)

    def first_setups(self, by_family: Floats, price: Floats) -> tuple[float, Integers, Floats]:
        """Return what the families pay in all, the knot of each, and the time that their setups take."""
        knot = np.arange(_KNOTS)
        cheaper = knot + (np.append(price[1:], np.inf) < price)  # of the two knots round the setup's end
        paid = by_family + price[cheaper, None] * self.first_setup
        chosen = paid.argmin(axis=0)
        taken = np.asarray(np.bincount(cheaper[chosen], self.first_setup, _KNOTS), float)
        return float(paid.min(axis=0).sum()), chosen, taken

    def demand(self, price: Floats, share: float) -> tuple[float, Floats]:
        """Return what all jobs pay if these are a `share` of them, and the time taken about each knot."""
        paid, job, total, setups = self.payments(price), np.arange(len(self.duration)), None, np.zeros(_KNOTS)
        if len(self.first_setup):
            total, chosen, setups = self.first_setups(self.by_family(paid) / share, price)
            paid[:_KNOTS][np.arange(_KNOTS)[:, None] < chosen[self.family]] = np.inf
            paid[_KNOTS:][self.last_knot < chosen[self.family]] = np.inf
        choice = paid.argmin(axis=0)
        place = np.where(choice < _KNOTS, choice, self.place[np.maximum(choice - _KNOTS, 0), job])
        before = np.minimum(place.astype(int), _KNOTS - 2)
        onward = (place - before) * self.duration
        taken = np.bincount(before, self.duration - onward, _KNOTS) + np.bincount(before + 1, onward, _KNOTS)
        return float(paid[choice, job].sum()) / share if total is None else total, taken / share + setups


def _knots(plan: Outline, start: int) -> Integers:
    """Return rising times from `start` to the plan's end, closest where its price changes most."""
    after = plan.times > start
    times = np.concatenate([[start], plan.times[after], [max(plan.end, start) + _KNOTS]])
    change = np.pad(np.abs(np.diff(plan.price[after], prepend=plan.price[after][:1])), 1).cumsum()
    way = (times - start) / (times[-1] - start) + TIME_PRICING.crowding * change / max(change[-1], 1)
    count = np.arange(_KNOTS)
    knots = start + np.interp(count * (way[-1] / (_KNOTS - 1)), way, times - start).astype(np.int64)
    return np.append(start, np.maximum.accumulate(np.maximum(knots - count, start))[1:] + count[1:])


def price_time(run: Run) -> Iterator[int]:
    """Raise the bound in steps, yielding the work of each before doing it."""
    jobs = run.jobs
    yield 2_000_000 + 150 * jobs.n
    plan = outline(run)
    payers = tenants(jobs, run.best, plan.costs)
    rows, by_families = payers.rows, bool(len(payers.first_setup))
    knots = _knots(plan, payers.start)
    supply = np.convolve(np.diff(knots), [0.5, 0.5])
    setup_cost = least_setup_cost(jobs, least_durations(jobs))
    longest = float(max(payers.duration.max(), payers.first_setup.max(initial=0)))
    stride = -(-len(rows) // TIME_PRICING.sample)
    sample = _Market(jobs, payers, knots, rows[stride // 2 :: stride])
    share = max(sample.duration.sum(), 1) / max(int(payers.duration[rows].sum()), 1)
    work_per_job = TIME_PRICING.work_per_job * (1 + by_families)

    def charge(price: Floats) -> tuple[float, Floats]:
        """Return the price of all time with the allowance for rises, and its subgradient."""
        rises = np.diff(price) > 0
        slope = supply - longest * np.diff(rises.astype(float), prepend=0, append=0)
        return float((supply * price).sum() + longest * np.diff(price)[rises].sum()), slope

    def evaluate(price: Floats) -> tuple[float, Floats]:
        (paid, taken), (charged, slope) = sample.demand(price, share), charge(price)
        return paid - charged, taken - slope

    def settle(price: Floats) -> Iterator[int]:
        paid, by_family = 0.0, np.zeros((_KNOTS, len(payers.first_setup)))
        for some in np.array_split(rows, -(-len(rows) // TIME_PRICING.jobs_at_once)):
            yield 300_000 + work_per_job * len(some)
            market = _Market(jobs, payers, knots, some)
            if by_families:
                by_family += market.by_family(market.payments(price))
            else:
                paid += float(market.payments(price).min(axis=0).sum())
        paid += sample.first_setups(by_family, price)[0]
        # No term is negative, and floats lose far less than this share of their sums.
        margin = 2.0**-32 * (paid + float(price.max()) * (supply.sum() + longest * _KNOTS))
        run.raise_bound(math.ceil(paid - charge(price)[0] - margin) + setup_cost)

    highest = np.full(_KNOTS, float(jobs.ceiling))
    highest[-1] *= knots[-1] >= jobs.horizon  # time past the last knot is not charged for, so must be free
    start = np.interp(knots, plan.times, plan.price - plan.price.min())
    work = 400_000 + work_per_job * len(sample.duration)
    next_settled = max(TIME_PRICING.first_settled, stride // 4)
    for count, price in enumerate(
        ascend(
            evaluate,
            start,
            (0 * highest, highest),
            np.triu(np.ones((_KNOTS, _KNOTS)))
            / np.sqrt(supply.cumsum()),  # all time up to a knot moves as one
            lambda: TIME_PRICING.sampling_room * plan.cost,
        )
    ):
        if count == next_settled:
            next_settled += next_settled
            yield from settle(price)
        yield work
    yield from settle(price)
