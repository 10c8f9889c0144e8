"""The tuned numbers of changing a plan. Heats and prices are shares of a typical step's change in energy."""

from dueline.base.parameters import Count, Factor, Share, Tuned


class Revising(Tuned):
    """Work is in about nanoseconds of C."""

    work_per_job: Count = 3_000_000  # with no time limit
    most_work: Count = 1_000_000_000
    spare_work: Factor = 20  # times the usual work, after which a time limit is not used up
    rounds: Count = 24  # in a cycle, between which the prices are set anew
    most_round: Count = 40_000_000  # work between two calls of a callback
    heat: Share = 1
    price: Share = 0.45  # of moving a job. Without one, jobs wander off for nothing and seldom come back
    warmth: Share = 0.4  # at the hottest, against a melted plan's
    span: Factor = 20  # from the hottest to the coldest
    astray_share: Share = 0.3  # of the rounds, whose steps start only from jobs that are new or moved


class Hastening(Tuned):
    """How one job is pushed ahead. Prices are against a unit of time past a deadline."""

    heat: Share = (
        0.012  # of a job's time. A late order has no slack, so a warmer plan seldom comes right again
    )
    setups: Share = 0.5
    stronger: Factor = 1.3  # the price of the job's time, after a round that keeps every deadline
    weaker: Factor = 1.5  # after one that does not
    most_push: Factor = 200


REVISING, HASTENING = Revising(), Hastening()
