"""Every tuned number of the default solver, by the part of the search that it steers.

Work is in about nanoseconds of C. `benchmarks/ablations.py` switches the heuristics off through these fields.
"""

import math

import numpy as np

from dueline.base.parameters import Count, CountOrZero, Factor, Share, Tuned
from dueline.kernel_args.jobs import Jobs
from dueline.methods.auto.recipes import Recipes, Work
from dueline.methods.starts import Starts


def times_matter(jobs: Jobs) -> bool:
    return bool(jobs.rules or jobs.weight.any() or jobs.has_earliness)


class Rounds(Tuned):
    """How work is cut into iterations, and how much a run with no limit does."""

    work_per_job: Count = 10_000_000  # with no limit: about a second at 100 jobs
    full_jobs: Count = 100  # past this the work grows with the root of the jobs, as a user is waiting
    most_jobs: Count = 10_000  # and past this not at all: about ten seconds
    shortest: Count = 1_000_000  # early rounds are short, so that an easy problem ends soon
    longest: Count = 60_000_000  # later ones leave Python little to do, yet show progress
    work_so_far_per_round: Count = 6  # so a run overshoots what it needed by a sixth at most
    most_generations: Count = 50  # in a round, whose random numbers are drawn ahead
    python_work: CountOrZero = 150_000  # of a round
    crossing_work: CountOrZero = 60  # for each job of a child

    def usual_work(self, n: int) -> int:
        """Return the work of a run with no limit."""
        by_root = math.isqrt(self.full_jobs) * math.isqrt(min(n, self.most_jobs))
        return self.work_per_job * min(n, by_root)


class Restarts(Tuned):
    """What follows a population that has stalled."""

    elite_children: Count = 2  # times the usual, since two populations are joined
    elite_patience: Count = 8  # at least: the first children of strangers are poor
    whole_every: Count = 6  # populations; only so often are jobs of no weight tried as bridges
    bridges_per_setup: Count = 2  # a job shorter than the mean setup over this is always tried as a bridge


class Beams(Tuned):
    """Where setups call for beam searches, and the work that those get. See also `auto.beams.settings`."""

    fewest_jobs: Count = 24  # in a problem or a stretch; a descent orders fewer well enough
    plain_above: CountOrZero = 100  # jobs; with no rules, crossing does better up to here
    random_up_to: CountOrZero = 130  # jobs: every other population is random, which has no blind spots
    most_bred: CountOrZero = 600  # jobs under rules; past this a child's descent costs more than a beam
    most_bred_plain: CountOrZero = 2000  # with no rules: as many as `Links` can be made for
    lead: CountOrZero = 6  # work for each job cubed, so at `most_bred` a short run breeds no population
    plain_lead: CountOrZero = 1  # with no rules: for each job squared × each job past `most_bred`
    prompt_jobs: CountOrZero = 12_000  # past this even a narrow beam through the whole order takes seconds
    windows_lead: CountOrZero = 2  # work for each job × each job past those: about what the beams then take
    # The shares of crossing, beams through stretches, and beams through the whole order.
    for_lateness: tuple[float, ...] = (0.3, 0.4, 0.3)
    for_setups: tuple[float, ...] = (0.7, 0.15, 0.15)  # a tour's descents are quick, its beams short-sighted
    for_long: tuple[float, ...] = (0.2, 0.5, 0.3)  # kicks take the place of crossing
    wholes_in_a_round: Count = 2  # each is wide, and the next should learn from it
    stretches_in_a_round: Count = 4
    founders: Count = 4  # beams differ little, so more add little
    least_work: Count = 1_000_000  # of a beam, so that Python's part is small
    work_per_job: CountOrZero = 10_000  # at least, or its descent would take far longer than it
    growth: Count = 12  # a beam gets one part in this many of all work so far
    growth_for_setups: Count = 30  # where many guesses beat a few wide beams
    most_work: Count = 1_000_000_000  # so that rounds still end
    longest_stretch: Count = 400  # jobs past the fewest; short ones are drawn more often
    near: Count = 200  # positions that a move spans in a long order
    far: Count = 3000  # the same, once after each beam through the whole of it
    long_kicks: CountOrZero = 24
    mending_patience: CountOrZero = 6  # rounds with no gain; until then only stretches mend missed deadlines

    def serve(self, jobs: Jobs) -> bool:
        return (
            jobs.has_setups and jobs.n >= self.fewest_jobs and bool(jobs.rules or jobs.n > self.plain_above)
        )

    def most_to_breed(self, jobs: Jobs) -> int:
        return self.most_bred if jobs.rules else self.most_bred_plain

    def lead_work(self, jobs: Jobs) -> int:
        """Return the work that one order gets before any population. Rules make breeding slow far sooner."""
        if jobs.n <= self.random_up_to or jobs.idle or not (self.serve(jobs) and jobs.weight.any()):
            return 0
        if jobs.rules:
            return self.lead * jobs.n**3
        return self.plain_lead * jobs.n**2 * max(jobs.n - self.most_bred, 0)

    def windows_work(self, jobs: Jobs) -> int:
        """Return the work that windows get first, as they gain long before the first beams would end."""
        return self.windows_lead * jobs.n * (jobs.n - self.prompt_jobs)

    def found(self, jobs: Jobs, restarts: int) -> bool:
        return self.serve(jobs) and (jobs.n > self.random_up_to or restarts % 2 == 0)

    def shares(self, jobs: Jobs) -> tuple[float, ...]:
        return (self.for_lateness if jobs.weight.any() else self.for_setups) if self.serve(jobs) else (1,)

    def work(self, jobs: Jobs, so_far: int) -> int:
        grown = so_far // (self.growth if jobs.weight.any() else self.growth_for_setups)
        return min(max(self.least_work, self.work_per_job * jobs.n, grown), self.most_work)


class Families(Tuned):
    """Where only setups cost and there are no rules, a few leaders stand for each family at first."""

    above: CountOrZero = 120  # jobs; with fewer, the search moves whole batches itself
    most_leaders: Count = 3  # of a family, which can so be a bridge between others twice
    most_share: Share = 0.7  # of the jobs; more leaders than this are hardly quicker to order
    work_per_pair: CountOrZero = 20_000  # of leaders: by then their search has mostly settled

    def leaders(self, jobs: Jobs) -> int:
        """Return how many lead each family, which is 0 where all the jobs are searched from the start."""
        if times_matter(jobs) or not jobs.has_setups or jobs.n <= self.above:
            return 0
        sizes, most = np.bincount(jobs.family), self.most_share * jobs.n
        few = (each for each in (self.most_leaders, 1) if 1 < np.minimum(sizes, each).sum() <= most)
        return next(few, 0)


class Windows(Tuned):
    """How a long order is cut up. Without beams, a width is also the most jobs that are searched whole."""

    without_setups: Count = 2000  # moves are cheap, and jobs go far
    with_setups: Count = 250  # a beam is then wide, and a descent quick
    under_rules: Count = 1000  # releases and precedence need far moves, and a window cuts those off
    narrow_under_rules: Count = 300  # where moves are dear (waiting), or near ones do (setups)
    wide_every: Count = 3  # sweeps, with setups: narrow windows gain quickly, but carry no chain far
    widening: Count = 3  # a wider window is too slow to settle
    jobs_per_kick: Count = 20  # each sweep adds a kick for so many jobs, as descents alone gain ever less
    most_kicks: CountOrZero = 200  # so that the cuts still move on
    fewest_in_a_round: Count = 8  # one for each of the default threads
    jobs_per_window_in_a_round: Count = 4000  # so that costing the whole order is a small part of a round
    beam_work: CountOrZero = 20_000  # for each job and each sweep so far, with setups
    python_work: CountOrZero = 500_000  # of a window
    costing_work: Work = Work(0, 100)  # of timing and costing the whole order

    def width(self, jobs: Jobs) -> int:
        if jobs.rules:
            narrow = jobs.idle or jobs.has_setups
            return self.narrow_under_rules if narrow else self.under_rules
        return self.with_setups if jobs.has_setups else self.without_setups

    def width_after(self, jobs: Jobs, sweeps: int) -> int:
        wide = jobs.has_setups and not jobs.rules and (sweeps + 1) % self.wide_every == 0
        return self.width(jobs) * (self.widening if wide else 1)

    def kicks_after(self, window: Jobs, sweeps: int) -> int:
        return min(sweeps * (1 + window.n // self.jobs_per_kick), self.most_kicks)


class Samples(Tuned):
    """How a long order without setups gets its outline."""

    jobs: Count = 1000  # enough to look like the whole, and few enough to descend in a moment
    slow_jobs: Count = 400  # a release weakens the bounds on moves, above all with earliness
    many_jobs: Count = 20_000  # past this, releases alone make large samples too slow
    in_a_round: Count = 8  # one for each of the default threads
    halvings: CountOrZero = 7  # in the search for the first wait, which ends within 1% of the last due date
    thinning: Count = 2  # that search solves its sample many times, so it takes a smaller one

    def size(self, jobs: Jobs) -> int:
        slow = "release" in jobs.rules and (jobs.has_earliness or jobs.n > self.many_jobs)
        return self.slow_jobs if slow else self.jobs


class Stretches(Tuned):
    """How work is shared where the machine may wait. A budget is an effort times some pairs of jobs."""

    most_jobs: CountOrZero = 2000  # past this, a stretch is too long to search whole
    fewest_jobs: Count = 25  # in a stretch that repays a search of its own
    first_effort: Count = 1500  # low, so that every kind of step has an early turn
    effort_growth: Factor = 1.5  # each round, as gains get harder
    most_effort: Count = 16_000  # so that the turns keep coming
    kick_partners: Count = 20  # kicks get this many pairs for each job, doubled by each round without gain
    most_partners: Count = 200  # no job counts in more pairs, as moves seldom go further
    population_jobs: CountOrZero = 110  # populations get so many jobs' pairs, and so lead on small problems
    founding_visits: CountOrZero = 50  # for each job; populations wait until their budget covers that
    shifted_effort: Count = 100  # for each try of another start: a descent and a few kicks
    kick_reaches: tuple[int, ...] = (60, 15, 200)  # in turn, since waits may be near or far apart
    waiting_kicks: CountOrZero = 10  # in a call, which then takes about as long as a round
    prompt_kicks: CountOrZero = 40  # the same, where moves are cheaper
    python_work: CountOrZero = 300_000  # of a call


class Settings(Tuned):
    """All of the search's. The proofs' are in `dueline.methods.proving.settings`."""

    starts: Starts = Starts()
    beams: Beams = Beams()
    families: Families = Families()
    recipes: Recipes = Recipes()
    rounds: Rounds = Rounds()
    restarts: Restarts = Restarts()
    windows: Windows = Windows()
    samples: Samples = Samples()
    stretches: Stretches = Stretches()


TUNED = Settings()
