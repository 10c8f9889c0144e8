"""The tuned numbers of a shop's proofs. None can make a bound wrong: they only share out the work."""

from dueline.base.parameters import Count, Factor, Share, Tuned


class Timing(Tuned):
    """How far the cheapest waits of one plan are sought."""

    most_jobs: Count = 500  # a trial's work grows with about the square of this
    small_jobs: Count = 12  # up to this many, waits are tried on both sides of fees and breaks
    most_trials: Count = 64
    trial_work: Count = 1_000_000

    def trials(self, jobs: int) -> int:
        return self.most_trials if jobs <= self.small_jobs else 1


class Subsets(Tuned):
    """How the search over partial plans widens."""

    most_jobs: Count = 62  # a set of jobs is the bits of one integer
    most_lines: Count = 32
    first_width: Count = 64  # finds a good plan, which makes the next pass short
    widening: Count = 6
    labels_per_trial: Count = 32  # of the width, for each trial of waits in the plans of a layer
    work_at_once: Count = 8_000_000  # in a step, which cannot be stopped
    rivals: Count = 24  # of a partial plan, at most, that are tried for dominating it
    plain_jobs: Count = 12  # up to this many, prices often take longer than they save
    plain_work: Count = 25_000_000  # so they are sought only after a pass that is longer than this
    usual_work: Count = 500_000_000  # after a longer pass, only a time limit or patience earns a wider one
    quick_work: Count = 200_000_000  # a shorter pass is widened whatever it gained
    least_gain: Share = 0.1  # of the gap, for such a caller to widen again


class CheapBounds(Tuned):
    """How closely the bounds by sorting look."""

    most_cells: Count = 50_000  # jobs × lines, which NumPy does in a few milliseconds
    most_setups: Count = 2_500_000  # in all the tables, likewise
    most_levels: Count = 24  # of price per time
    level_cells: Count = 600_000  # jobs × levels
    most_overtime_jobs: Count = 20_000  # that are still bounded once the time is up


class Classics(Tuned):
    """How much the classic rules do at a time."""

    jobs_at_once: Count = 10_000  # in a step, which cannot be stopped
    cells_at_once: Count = 3_000_000  # jobs × times, for weighted late jobs
    most_cells: Count = 400_000_000  # each keeps a bit


class JobPricing(Tuned):
    """How large the lines' timelines may be."""

    most_jobs: Count = 500  # the ascent keeps a matrix of jobs × jobs
    most_cells: Count = 1_500_000  # jobs × steps × kinds of line
    most_setup_cells: Count = 20_000_000  # and × families, in one pass, which cannot be stopped
    most_steps_per_job: Count = 200  # on a line; with more, rounding already loses next to nothing
    least_steps_per_job: Count = 3  # with fewer, it loses more than the timeline gains
    least_gain: Share = 0.05  # of the gap, in a climb, to start another


class TimePricing(Tuned):
    """How finely the shop's time is priced."""

    least_jobs: Count = 150  # with no more, prices on jobs are as quick, and better
    periods: Count = 64  # a power of two
    sample: Count = 1000  # jobs that stand for the rest while prices are sought
    jobs_at_once: Count = 4000  # in a step, which cannot be stopped
    sampling_room: Factor = 1.05  # a sample may put the bound above the plan's cost


class LinePricing(Tuned):
    """How large a shop gets prices on its lines."""

    most_cells: Count = 1_000_000  # jobs × kinds of line, in a step that cannot be stopped


TIMING, SUBSETS, CHEAP, CLASSICS = Timing(), Subsets(), CheapBounds(), Classics()
JOB_PRICING, TIME_PRICING, LINE_PRICING = JobPricing(), TimePricing(), LinePricing()
