"""The tuned numbers of the search of a shop. Work is in about nanoseconds of C."""

from dueline.base.parameters import Count, Factor, Share, Tuned


class Cooling(Tuned):
    """How a cycle of annealing runs."""

    uphill: Share = 0.1  # of the steps, at the hottest: enough to melt a plan's outline
    linked_uphill: Share = 0.07  # likewise, where it matters only which line has a job, and after which
    span: Factor = 50  # from the hottest to where a plan has frozen
    linked_span: Factor = 8  # such a plan freezes all at once, not from its start to its end
    quench: Share = 0.1  # of a cycle, spent below that
    melting_steps: Count = (
        1500  # for each job; a shorter cycle could not mend a melted plan, and starts colder
    )
    stages: Count = 48  # so that the temperature falls by about a tenth from each to the next
    first_steps: Count = 40  # for each job, in the first cycle: a descent, for a caller in a hurry
    growth: Factor = 4  # from one cycle to the next
    longest_per_pair: Count = (
        60_000  # work for each pair of jobs; more cycles then gain more than longer ones
    )
    probe_work: Count = 1_000_000  # at each temperature that is tried for the hottest
    last_share: Share = 0.99  # of the time left, for the last cycle, so that it ends in time
    round_per_job: Count = 500  # work in a round, at least, as each round lays every line out anew
    least_round: Count = 1_000_000  # work, beside which Python's share is small
    timed_round: Count = 3_000_000  # likewise under a time limit, where no count of rounds is waited for
    most_round: Count = 50_000_000  # work between two calls of a callback
    apart_jobs: Count = 1000  # with more, no work can be spared, and each chain takes its own lines
    chains: Count = 2  # whatever the threads, so that the plan is the same; with a time limit, one for each


class Steps(Tuned):
    """The neighbourhood."""

    kin: Count = 8  # for each job: those of its family that are due nearest
    linked_kin: Count = 20  # where no job cares when it runs: those that are cheapest beside it, on any line
    most_links: Count = 2_000_000  # lines × jobs × jobs that are looked at for those
    reach: Count = 24  # positions; further from its time, a job seldom does well
    roomy_cells: Count = 200_000  # jobs × lines, up to which every line has room for every job


class Prices(Tuned):
    """What steers the search."""

    gain: Count = 64  # on the real cost, so that the other prices can be fractions of it
    miss: Factor = 5  # a unit of time past a deadline, at first, against a typical job's unit late
    dearer: Factor = 1.4  # after a round that ends with a deadline missed
    cheaper: Factor = 1.1  # after one that does not, so that most do not
    setups: Share = 0.3  # against a typical job's unit late, while hot: the time saved is of use to some job
    excess: Factor = 12  # a line's time past the makespan sought, against its other time


class Starts(Tuned):
    """The first plans."""

    looks: Count = 2_000_000  # at jobs, by the first rule: about 10 ms
    least_width: Count = 64  # jobs that it looks at for each, however many there are
    outline_jobs: Count = 400  # with fewer, annealing finds the outline as soon
    outline_share: Share = 0.3  # of a time limit, at most
    outline_work: Count = 50_000  # for each job; by then only details change, which dealing loses anyway
    steps_per_job: Count = 50  # of the one line's time, which is fine enough, and keeps its numbers small
    most_weight: Count = 100  # likewise
    margin: Factor = 10  # mean jobs before a deadline, for what dealing and batching delay a job by
    first_passes: Count = 2  # jobs for each line that one may pass, to save a mean setup
    most_looks: Count = 20_000_000  # at jobs, in one dealing


class Sweeps(Tuned):
    """The beam over one line of optional jobs."""

    slices_per_job: Count = 12  # of the time that a job takes; plans in one slice count as ending together
    most_slices: Count = 40_000  # with more, no beam is wide enough to be of use
    first_width: Count = 16  # which takes a few milliseconds
    widening: Count = 4  # so that all the narrower sweeps cost a third of the last
    fade: Factor = 4  # jobs' times before its window closes, from where a job may not get in any more
    last_share: Share = 0.75  # of the time left, as a wider beam is slower for each plan
    lead: Factor = 8  # times the work of annealing, for as long as the sweeps hold the best plan


class Finishing(Tuned):
    """The colder parts of a cycle."""

    share: Share = 0.15  # of the hot part's work
    waiting_gain: Share = 0.2  # of the cost; if waits save less, the hot part does without, ten times as fast
    setup_heat: Factor = 1.2  # times a mean setup's price; a third of that left the batches as they were


SWEEPS, FINISHING = Sweeps(), Finishing()
COOLING, STEPS, PRICES, STARTS = Cooling(), Steps(), Prices(), Starts()
