"""The tuned numbers of the proofs. None can make a bound wrong: they only share out the work.

Work is in about nanoseconds of C. The formulas that estimate a kernel's work stand beside its call.
"""

from dueline.base.parameters import Count, CountOrZero, Factor, Share, Tuned


class Shares(Tuned):
    """How much of `auto`'s work goes to proofs."""

    usual: Share = 0.05  # of the search's work, which then hardly notices
    small_jobs: CountOrZero = 12  # up to this many, a proof takes no longer than a search
    provable_jobs: CountOrZero = (
        22  # up to about this many, all subsets fit in memory however weak the bounds
    )
    provable: Share = 1.0  # here a proof is near, and ends the run sooner than a search alone
    first_work: CountOrZero = 20_000_000  # a search that ends sooner is left alone
    memory: Count = 2**28  # bytes, which any machine can spare
    sublimation_jobs: CountOrZero = 300  # up to this size sublimation usually ends the run
    sublimation_discount: Count = 4  # so its work counts for only one part in this many


class Subsets(Tuned):
    """How the search over subsets widens."""

    first_width: Count = 256  # quick, and enough where the prices are good
    small_width: Count = 16_384  # nearly always enough for a small problem, with no prices
    widening: Count = 4  # so that all the narrower searches cost a third of the last
    pricing_lead: Count = 4  # prices make the subsets far fewer, so get this many times their work
    least_gain: Share = 0.1  # of the gap, for an impatient caller to widen again
    quick_work: Count = 40_000_000  # a search this short is tried whatever the last one gained


class CheapBounds(Tuned):
    """How many levels the bounds by sorting try."""

    cells: Count = 100_000  # jobs × levels, which NumPy does in a few milliseconds
    weight_levels: Count = 4  # each takes several passes over the jobs
    rate_levels: Count = 24  # all share one pass
    most_overtime: CountOrZero = 10_000_000  # work that is still done once the time is up


class Assigning(Tuned):
    """When the setups are bounded by an assignment."""

    fewest_jobs: Count = 23  # with fewer, the subsets usually prove the optimum
    least_share: Share = 0.25  # of the cost, for setups; with less, their bound hardly narrows the gap
    most_work: Count = 1_000_000_000  # in one step, which cannot be stopped
    prompt_work: Count = 100_000_000  # what is past this must leave time to spare, as its estimate is rough
    spare: Count = 6  # times that part
    work_per_pair: Count = 60  # of families
    waiting_work: Count = 2_000_000  # so that a search which ends soon need not load SciPy
    loading_work: Count = 500_000_000  # of SciPy's solver, which a short time limit has no room for


class JobPricing(Tuned):
    """How large the time-indexed network may be."""

    most_jobs: CountOrZero = 500  # the ascent keeps a matrix of jobs × jobs
    most_cells: Count = 5_000_000  # jobs × steps of time, to limit the memory
    most_work: Count = 50_000_000  # in one pass, which cannot be stopped
    quick_work: Count = 10_000_000  # in a pass of which a short run can afford several
    most_steps_per_job: Count = 400  # with more, rounding already loses next to nothing
    least_steps_per_job: Count = 8  # with fewer, rounding loses more than the network gains


class TimePricing(Tuned):
    """How finely the machine's time is priced."""

    knots: Count = 33  # the price falls smoothly, so a few straight pieces fit it
    crowding: Factor = 1  # knots that follow the changes in price, for each that follows time
    sample: Count = 750  # jobs that stand for the rest while prices are sought
    busy_share: Share = 0.9  # of the cost, for the last busy period to be priced alone
    jobs_at_once: Count = 3000  # in a step, which cannot be stopped
    sampling_room: Factor = 1.05  # a sample may put the bound above the plan's cost
    work_per_job: Count = 700  # that chooses its completion
    first_settled: Count = 8  # evaluations before all jobs are priced, as the first prices are rough


class Ascent(Tuned):
    """The steps of Shor's r-algorithm."""

    stretch: Factor = 4  # of the space at each turn; more would forget the earlier ridges too soon
    longer: Factor = 1.5  # a stride that has not yet crossed the ridge was too short
    shorter: Share = 0.95  # one that crosses it at once was a little long
    least_gain: Share = 0.01  # of the gap, in a window of evaluations, to go on
    window: Count = 30  # evaluations, and one more for two coordinates: the first turns only shape the space


SHARES, SUBSETS, CHEAP, ASSIGNING = Shares(), Subsets(), CheapBounds(), Assigning()
JOB_PRICING, TIME_PRICING, ASCENT = JobPricing(), TimePricing(), Ascent()
