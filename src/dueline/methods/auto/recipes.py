"""How a population is bred: one recipe for each kind of problem, which fits its numbers to the jobs.

A `visit_work` is about how many nanoseconds C takes to find and make one position's best move.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dueline.base.limits import MAX_JOBS
from dueline.base.parameters import Checked, Count, CountOrZero, Percent, Tuned
from dueline.kernel_args.breeding import Breeding, Wake
from dueline.kernel_args.jobs import Jobs, once_per_jobs
from dueline.kernel_args.links import Links, LinkSettings, promising_links
from dueline.kernel_args.moves import Neighbourhood


@dataclass(frozen=True)
class Strategy:
    """A recipe, fitted to one population of one problem."""

    breeding: Breeding
    members: int
    visit_work: int


@dataclass(frozen=True)
class Work(Checked):
    """Nanoseconds of C, as a straight line in the number of jobs. Work is counted, and never timed."""

    fixed: CountOrZero
    per_job: CountOrZero

    def of(self, jobs: Jobs) -> int:
        return self.fixed + self.per_job * jobs.n


class WithoutSetups(Tuned):
    """No setups and no shop rules. What matters is which jobs are late, so a kick throws a job far."""

    members: Count = 4  # kicks do the work, and an easy problem ends soon
    kicks: CountOrZero = 8  # a kick is far cheaper than a crossing, as it wakes few jobs
    kick_moves: Count = 2  # populations take turns from this down to 1, as problems differ in what frees them
    wake_late: bool = True  # a job that a far move makes late may now belong elsewhere
    tidy: bool = True  # on-time jobs by due date leave the most room, and make equal plans look equal
    patience: Count = 10  # generations; after that a fresh population is the better bet
    jobs_per_patience: Count = 20  # a longer order has more places left to kick
    visit_work: Work = Work(500, 3)

    def strategy(self, jobs: Jobs, restarts: int) -> Strategy:
        breeding = Breeding(
            Neighbourhood(1),
            children=self.members,
            apart=0,
            kicks=self.kicks,
            kick_moves=self.kick_moves - restarts % self.kick_moves,
            kick_reach=jobs.n,
            wake=Wake.LATE if self.wake_late else Wake.CUTS,
            tidy=self.tidy and not jobs.has_earliness,
            patience=self.patience + jobs.n // self.jobs_per_patience,
        )
        return Strategy(breeding, self.members, self.visit_work.of(jobs))


class WhenLoose(Tuned):
    """With few late jobs the cost is flat, and a population must drift a long way between gains."""

    jobs_per_late_job: CountOrZero = 3  # a problem is loose if it has more than this
    slices: Count = 5  # most crossings make some job late, so more are tried
    following: Percent = 100  # on-time jobs care for their neighbours, and not for their positions
    more_patience: CountOrZero = 12  # generations, as gains are rare

    def applies(self, jobs: Jobs) -> bool:
        return self.jobs_per_late_job * _late_jobs(jobs) < jobs.n


class WithSetups(Tuned):
    """Setups and no shop rules. Crossing does the work, unless the population has too little to cross."""

    links: LinkSettings = LinkSettings()
    tail: CountOrZero = 4  # last positions that try swaps, which links do not make; and one for each late job
    members: Count = 16  # more take longer to settle, and end no better
    jobs_per_member: Count = 2  # a short order has few good shapes
    full_size_jobs: Count = 90  # past this a descent is dear, and members fall with the square of the jobs
    fewest_members: Count = 4  # fewer leave nothing to cross
    restarts_per_growth: Count = 6  # what several populations have all missed needs a larger one
    most_growth: Count = 3
    slices: Count = 3  # costing a crossing is far cheaper than descending from a bad one
    following: Percent = 80  # such a slice keeps the link into it; the others keep their times
    kicks_below: CountOrZero = 8  # members; a larger population gains more by crossing
    kicks: CountOrZero = 8  # as without setups
    kick_moves: Count = 2  # the descent would undo a single move
    kick_reach: Count = 30  # a job thrown further only comes back
    patience: Count = 4  # generations; after that a fresh population is the better bet
    members_per_patience: Count = 8  # a gain takes longer to spread in a large population
    impatient_jobs: CountOrZero = 60  # past this, a slice misses most of what is left to mend
    jobs_per_patience: Count = 5  # of those past `impatient_jobs`
    visit_work: Work = Work(500, 18)

    def strategy(self, jobs: Jobs, loose: WhenLoose, restarts: int) -> Strategy:
        n, late, is_loose = jobs.n, _late_jobs(jobs), loose.applies(jobs)
        affordable = min(n // self.jobs_per_member, self.members * self.full_size_jobs**2 // n**2)
        members = min(max(self.fewest_members, affordable), self.members)
        members *= min(1 + restarts // self.restarts_per_growth, self.most_growth)
        for_length = max(0, n - self.impatient_jobs) // self.jobs_per_patience
        breeding = Breeding(
            Neighbourhood(1, links=replace(_links(self.links)(jobs), tail=self.tail + late)),
            children=members,
            apart=0,
            slices=self.slices,
            following=self.following,
            kicks=self.kicks if members < self.kicks_below else 0,
            kick_moves=self.kick_moves,
            kick_reach=self.kick_reach,
            patience=self.patience + members // self.members_per_patience + for_length,
        )
        if is_loose:
            breeding = replace(
                breeding,
                slices=loose.slices,
                following=loose.following,
                patience=breeding.patience + loose.more_patience,
            )
        return Strategy(breeding, members, self.visit_work.of(jobs))


class UnderRules(Tuned):
    """Shop rules. A descent from a random order is dear under them, so populations are small.

    The defaults are for setups, where long blocks keep good chains whole and pay better than far moves.
    """

    visit_work: Work
    links: LinkSettings | None = None  # rules forbid many exchanges, so every position tries blocks first
    block: Count = 6  # each length costs a scan of its own
    reach: Count = 70  # positions, at least: far moves mostly break a rule
    jobs_per_reach: Count = 3  # but a long order needs longer moves
    members: Count = 6  # each is dear to found
    children: Count = 4  # each is kicked several times, so it is dear
    apart: CountOrZero | None = 5  # a move or two; None for a share of the jobs
    jobs_per_link_apart: Count = 6  # that share: without setups, many orders are the same plan
    slices: Count = 4  # costing a crossing is far cheaper than descending from a bad one
    following: Percent = 50  # setups favour keeping a slice's link, and the rules its times
    kicks: CountOrZero = 6  # a small population has little to cross
    kick_moves: Count = 1  # a moved block breaks three links, which is enough
    kick_block: Count = 6  # a whole chain, so that the descent does not just put it back
    kick_reach: Count = 40  # a block thrown further mostly breaks a rule
    patience: Count = 30  # generations are small, and founding another population is dear

    def strategy(self, jobs: Jobs) -> Strategy:
        links = None if self.links is None else replace(_links(self.links)(jobs), tail=jobs.n)
        breeding = Breeding(
            Neighbourhood(self.block, max(self.reach, jobs.n // self.jobs_per_reach), links=links),
            children=self.children,
            apart=jobs.n // self.jobs_per_link_apart if self.apart is None else self.apart,
            slices=self.slices,
            following=self.following,
            kicks=self.kicks,
            kick_moves=self.kick_moves,
            kick_block=self.kick_block,
            kick_reach=self.kick_reach,
            patience=self.patience,
        )
        return Strategy(breeding, self.members, self.visit_work.of(jobs))


_NO_SETUPS = UnderRules(
    visit_work=Work(600, 12),
    block=2,  # there are no chains to keep whole
    kick_block=2,
    reach=MAX_JOBS,  # a job's best place may be anywhere
    members=4,
    apart=None,
    following=0,  # there is no link to keep
    kicks=5,
    kick_moves=2,  # the descent would undo a single move
    kick_reach=60,
    patience=10,  # descents are cheaper than with setups, and so is a fresh population
)


class Recipes(Tuned):
    """Chooses among the recipes."""

    without_setups: WithoutSetups = WithoutSetups()
    with_setups: WithSetups = WithSetups()
    loose: WhenLoose = WhenLoose()
    rules: UnderRules = _NO_SETUPS
    # Where the machine may wait a move is far dearer to cost, so there are fewer kicks and shorter blocks.
    waiting: UnderRules = replace(_NO_SETUPS, visit_work=Work(6000, 80), members=8, children=8, kicks=2)
    waiting_by_blocks: UnderRules = UnderRules(visit_work=Work(10_000, 80), block=4, kick_block=4)
    # Exchanges do the work of long blocks. They also mend a kick quickly, so kicks take over from crossing.
    by_links: UnderRules = UnderRules(
        visit_work=Work(2000, 50), links=LinkSettings(choices=12), block=3, members=4, kicks=12, patience=20
    )

    def strategy(self, jobs: Jobs, restarts: int = 0) -> Strategy:
        """Return the strategy of the population that follows `restarts` others."""
        if jobs.rules:
            return self._under_rules(jobs).strategy(jobs)
        if jobs.has_setups:
            return self.with_setups.strategy(jobs, self.loose, restarts)
        return self.without_setups.strategy(jobs, restarts)

    def _under_rules(self, jobs: Jobs) -> UnderRules:
        if not jobs.has_setups:
            return self.waiting if jobs.idle else self.rules
        return self.waiting_by_blocks if jobs.idle else self.by_links


def _late_jobs(jobs: Jobs) -> int:
    """Return about how many jobs a random order would make late."""
    return int(jobs.n * np.clip(1 - jobs.due.mean() / (jobs.processing.sum() + 1), 0, 1))


@functools.cache
def _links(settings: LinkSettings) -> Callable[[Jobs], Links]:
    return once_per_jobs(lambda jobs: promising_links(jobs, settings))
