"""The tuned numbers of a beam search. Work is in about nanoseconds of C."""

from dueline.base.parameters import Count, CountOrZero, Factor, Share, Tuned


class Guessing(Tuned):
    """From what each beam draws its `Guesses`. The defaults are for a cost of lateness."""

    heat: Share = (
        0.17  # at first; colder prices are too sure of themselves, and hotter ones leave wide margins
    )
    setups: Share = 0.6  # at first: a beam needs fewer setups than its guide did
    spread: Factor = 1.5  # of those two, round the values that have done best
    learning: Share = 0.4  # of the way to the values of a round's best beam, as one round says little
    least_shares: Share = 0.4  # where time steers too, the shares are only part of the truth
    loyalty: Share = 0.4  # at most: a beam that is more loyal only copies its guide
    trade: Share = 0  # how far loyalty, which counts the same setups, takes the shares' place
    haste: Factor = 2  # at most, and only while deadlines are missed
    by_time: Share = 0.15  # of the beams; prices nearly always weigh time and cost well
    by_family: Share = 0.9  # of the beams; or else one batch's subsets would fill the beam
    ties: Share = 0.5  # of the beams; they keep a job near its successors, but also near its old place


FOR_LATENESS = Guessing()
# With no prices to steer by, a beam needs more of its guide, and only an early end keeps deadlines open.
FOR_SETUPS = Guessing(heat=0.25, spread=2, least_shares=0.9, loyalty=0.8, trade=1, by_time=1)


class Tables(Tuned):
    """How finely a beam prices time, and how wide it can then be."""

    overrun: Factor = 1.1  # of the guide's length: the last jobs need somewhere to go
    steps_per_job: Count = 2  # a job's urgency changes within its own length
    most_steps_per_job: Count = 16  # where the line mostly waits
    most_cells: Count = 3_000_000  # steps × jobs, which then take about a millisecond
    most_slots: Count = 64  # prices change slowly with time, and more slots settle more slowly
    turns: Count = 40  # at each heat
    stride: Share = 0.7  # of the move that would clear a slot at once, as all slots move together
    momentum: Share = 0.87  # a whole busy period's price moves very slowly without it
    pricing: Share = 0.2  # of a beam's work
    fewest_legs: Count = 6  # pricings in a beam; without them one that falls behind never catches up
    most_legs: Count = 24
    shortest_leg: Count = 16  # jobs
    least_price: Share = 0.1  # of the highest later one
    least_spread: Share = 0.1  # of a job's time: with less heat, prices do not settle
    strictness: Factor = 3  # times the greatest weight, which no fall in price then outweighs
    python_work: CountOrZero = 400_000
    most_biases: Count = 2**23  # plans × jobs, of 4 bytes in each of three tables

    def most_steps(self, jobs: int) -> int:
        return min(self.most_cells // jobs, self.most_steps_per_job * jobs)

    def slots(self, jobs: int) -> int:
        return min(self.most_slots, max(jobs, 4))

    def pricing_work(self, jobs: int, steps: int) -> int:
        return jobs * (steps + self.turns * self.slots(jobs)) // 6

    def leg(self, jobs: int, steps: int, work: int) -> int:
        legs = int(self.pricing * work) // self.pricing_work(jobs, steps)
        return max(-(-jobs // min(max(legs, self.fewest_legs), self.most_legs)), self.shortest_leg)

    def plan_work(self, jobs: int) -> int:
        return 100 + jobs // 2

    def width(self, jobs: int, work: int) -> int:
        return max(1, min(work // (jobs * self.plan_work(jobs)), self.most_biases // jobs))


TABLES = Tables()
