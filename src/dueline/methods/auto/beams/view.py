"""Put a stretch of a guide into the beam's own units, and send a beam through it.

Floats here meet only operations that round alike on every machine, so that a seed still fixes the plan.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dueline.base.checks import Orders
from dueline.kernel_args.jobs import Integers
from dueline.kernel_args.relaxations.durations import least_durations
from dueline.kernel_args.stretch import Beam, Floats, Market, Outlook, Stretch, padded
from dueline.methods.auto.beams.guesses import Guesses
from dueline.methods.auto.beams.guide import Guide
from dueline.methods.auto.beams.settings import TABLES
from dueline.methods.auto.beams.shares import mean, setup_shares
from dueline.stop import Stop

F = np.float32
_MOST_COST = 2**18  # of a job, in units of heat, so that grains fit in 32 bits
_FAR = 2.0**30  # steps; a release or a deadline that is further off is as good as none


def reorder(guide: Guide, span: slice, guesses: Guesses, work: int, stop: Stop) -> tuple[Orders, int]:
    """Return the order with `span` made anew, by as wide a beam as `work` pays for, and its real work."""
    view = View(guide, span, guesses)
    jobs, count, market = guide.jobs, len(view.members), view.market(work)
    spent = TABLES.python_work + count * min(count, len(jobs.setup))
    spent += (count // market.leg + 5) * TABLES.pricing_work(count, market.steps) * view.timed
    arguments = view.stretch(), view.outlook(), market, view.beam(TABLES.width(count, work - spent))
    order = guide.order.copy()
    order[view.span], extended = guide.kernels._beam_search(jobs, *arguments, stop)
    return order, spent + extended * TABLES.plan_work(count)


class View:
    """A stretch in the beam's own units. If jobs follow it, it takes in the first, which stays last."""

    def __init__(self, guide: Guide, span: slice, guesses: Guesses) -> None:
        jobs = self.jobs = guide.jobs
        self.guide, self.guesses = guide, guesses
        self.closed = span.stop < jobs.n
        self.span = span = slice(span.start, span.stop + self.closed)
        self.members = members = guide.order[span]
        self.origin = int(guide.end[span.start - 1]) if span.start else 0
        self.tail = max(guide.tail_weight(span.stop - 1), 0) if self.closed else 0
        self.processing = jobs.processing[members]
        self.shortest = least_durations(jobs).duration[members]
        self.timed = bool(
            jobs.weight.any() or jobs.has_earliness or {"release", "deadline"} & set(jobs.rules)
        )
        self.slope = guide.slope_from[span] - guide.slope_from[span.stop - self.closed] + self.tail
        self.rate = np.maximum(self.slope, 0) + float(jobs.setup_weight)
        counting = self.rate + (mean(self.rate) or 1) / 64  # setups count where they are dear
        self.usual_setup = mean(guide.setup[span] * counting) / mean(counting)
        self.load = mean(self.processing) + self.usual_setup + 1 / 64
        self.spread = self._spread()
        rate = mean(self.rate) or max(mean(jobs.weight[members]), 1.0)
        if len(guide.missed):  # fines follow the greatest weight, and prices must be able to answer them
            rate = max(rate, float(jobs.weight[members].max()))
        dearest = float((guide.cost[span] + (self.rate + rate) * (self.processing + self.load)).max())
        self.heat = max(guesses.heat * rate * self.spread, dearest / _MOST_COST)

        length = (int(guide.end[span.stop - 1]) - self.origin) * TABLES.overrun + 2 * self.load
        step = max(self.load / TABLES.steps_per_job, length / TABLES.most_steps(len(members)))
        # A power of two keeps whole times exact. Where time does not matter, all of it is a sliver of a step.
        self.step = math.ldexp(1, math.frexp(step * math.sqrt(0.5) if self.timed else length * 2**24)[1])
        self.steps = int(length / self.step) + 2

    def _spread(self) -> float:
        """Return the time at stake in a choice of setups: between what the guide wastes, and chance."""
        family, least = self.jobs.family[self.members], mean(setup_shares(self.jobs).least[self.members])
        any_waste = mean(self.jobs.setup[family, np.roll(family, len(family) // 2)]) - least
        waste = max(self.usual_setup - least, any_waste / 64, self.load / 256)
        spread = waste * math.sqrt(math.sqrt(max(any_waste / waste, 1)))
        return max(spread, TABLES.least_spread * mean(self.processing) * (mean(self.slope) > 0))

    def times(self, values: ArrayLike) -> Floats:
        return self._padded(np.divide(values, self.step))

    def moments(self, values: Integers) -> Floats:
        return self.times(np.clip(values - self.origin, -_FAR * self.step, _FAR * self.step))

    def rates(self, values: ArrayLike) -> Floats:
        return self._padded(np.multiply(values, self.step / self.heat))

    def _padded(self, values: NDArray[np.float64]) -> Floats:
        row = np.zeros(padded(len(values)), F)
        row[: len(values)] = values
        return row

    def deadlines(self) -> Integers:
        deadline = self.jobs.deadline[self.members]
        return np.minimum(deadline, self.guide.latest[self.span.stop - 1]) if self.closed else deadline

    def stretch(self) -> Stretch:
        jobs, members, first = self.jobs, self.members, self.span.start
        movable = len(members) - self.closed
        is_own = np.arange(len(members)) < movable  # the tail answers for the other
        before = jobs.family[self.guide.order[first - 1]]
        # A due date before the stretch adds the same to every order.
        due = np.clip(jobs.due[members] - self.processing, self.origin, None)
        return Stretch(
            members,
            movable,
            processing=self.times(self.processing),
            shortest=self.times(self.shortest),
            release=self.moments(jobs.release[members]),
            due=np.minimum(self.moments(due), F(4 * self.steps)),
            deadline=self.moments(self.deadlines() - self.processing),
            weight=self.rates(jobs.weight[members] * is_own),
            earliness_weight=self.rates(jobs.earliness_weight[members] * is_own),
            first_setup=self.times(
                jobs.setup[before, jobs.family[members]] if first else jobs.initial_setup[members]
            ),
            per_unit=F(1 / self.step),
            setup_weight=F(jobs.setup_weight * self.step / self.heat),
            tail_weight=F(self.tail * self.step / self.heat),
        )

    def outlook(self) -> Outlook:
        jobs, members, guesses = self.jobs, self.members, self.guesses
        shares = setup_shares(jobs)
        whole, out = guesses.shares * shares.whole[members], guesses.shares * shares.exit[members]
        opens, closes = jobs.release[members], self.deadlines() - self.processing
        if "precedence" in jobs.rules and self.timed and guesses.ties:
            tied = self.guide.windows()
            opens, closes = tied[0][self.span], np.minimum(closes, tied[1][self.span])
        load = np.maximum(self.processing + guesses.setups * self.usual_setup + whole, self.load / 16)
        return Outlook(
            load=self.times(load),
            credit=self._padded(whole * (jobs.setup_weight / self.heat)),
            exit=self.times(out),
            loyalty=self.rates(guesses.loyalty * self.rate),
            opens=np.minimum(self.moments(opens), F(self.steps)),
            closes=np.maximum(self.moments(closes), F(0)),
            strictness=F(4 + TABLES.strictness * int(jobs.weight[members].max()) * self.step / self.heat),
        )

    def market(self, work: int) -> Market:
        """Start from the guide's own prices. Time after its last wait is worth the tail's at least."""
        guide, slots = self.guide, TABLES.slots(len(self.members))
        length = self.steps / slots
        middles = self.origin + (np.arange(slots) + 0.5) * (length * self.step)
        at = np.searchsorted(guide.end[self.span], middles)
        waits = guide.waits[guide.waits < self.span.stop]
        floor = np.where(middles >= (guide.start[waits[-1]] if len(waits) else 0), self.tail, 0)
        if self.jobs.has_earliness:
            floor = np.where(
                at < len(self.slope), -float(self.jobs.earliness_weight[self.members].sum()), floor
            )
        first = np.maximum(np.append(self.slope, self.tail)[at], floor)
        count = len(self.members)
        return Market(
            F(length),
            price=self.rates(first)[:slots],
            floor=self.rates(floor)[:slots],
            steps=self.steps,
            leg=TABLES.leg(count, self.steps, work) if self.timed else count,
            turns=TABLES.turns * self.timed,
            stride=F(TABLES.stride * self.step / self.load),
            momentum=F(TABLES.momentum),
            least_share=F(TABLES.least_price),
            haste=F(self.guesses.haste * self.timed * self.step / self.spread),
        )

    def beam(self, width: int) -> Beam:
        guesses, count = self.guesses, len(self.members)
        family = self.jobs.family[self.members]
        deadline = self.deadlines()
        urgent = np.argsort(deadline, kind="stable")[: np.count_nonzero(deadline < self.jobs.horizon)]
        return Beam(
            width,
            lead=F(self.load / self.step),
            margin=F(0 if guesses.by_time and self.timed else 2**100),
            marks=_mixed(family if guesses.by_family else np.arange(count), 1),
            last_marks=_mixed(family, 2),
            by_deadline=np.append(urgent, -1).astype(np.int32),
        )


def _mixed(numbers: NDArray[np.integer], salt: int) -> NDArray[np.uint64]:
    """Return marks whose sums hardly ever meet by chance, by the last steps of SplitMix64."""
    bits: NDArray[np.uint64] = (numbers.astype(np.uint64) + np.uint64(salt << 32)) * np.uint64(
        0x9E3779B97F4A7C15
    )
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)
