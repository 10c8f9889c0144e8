import functools
import itertools
import math
import signal
import threading

import numpy as np
import pytest
from oracle import cost_of, optimum, random_problem

import dueline
from dueline import InputError, Problem, accel, solve
from dueline.accel.bounds.sublimation import Sublimation
from dueline.methods.proving.sublimation import sublimation_steps
from dueline.methods.run import Run
from dueline.stop import Stop

PLENTY = 10**9  # bytes


def job_costs(problem, jobs, completion):
    lateness = completion - problem.due[jobs]
    return np.maximum(problem.weight[jobs] * lateness, -problem.earliness_weight[jobs] * lateness)


def by_subsets(problem):
    """Return the optimal cost and an order that has it. Every subset is kept, with no bounds or dominance."""
    jobs = np.arange(len(problem))
    holds = np.arange(1 << len(jobs))[:, None] >> jobs & 1
    ends, sizes = holds @ problem.processing, holds.sum(axis=1)
    best, last = np.zeros((2, len(holds)), np.int64)
    for size in jobs + 1:
        sets = np.flatnonzero(sizes == size)
        costs = best[sets[:, None] ^ 1 << jobs] + job_costs(problem, jobs, ends[sets, None])
        costs[holds[sets] == 0] = 2**62
        best[sets], last[sets] = costs.min(axis=1), costs.argmin(axis=1)
    order, left = [], len(holds) - 1
    while left:
        order.append(last[left])
        left ^= 1 << last[left]
    return best[-1], np.array(order[::-1])


def barely_worse(problem, order):
    """The cheapest swap of two jobs that raises the cost. It leaves the pruning least room for error."""
    orders = np.tile(order, (math.comb(len(order), 2) + 1, 1))
    for row, pair in zip(orders[1:], itertools.combinations(range(len(order)), 2), strict=True):
        row[list(pair)] = row[list(pair[::-1])]
    costs = job_costs(problem, orders, problem.processing[orders].cumsum(axis=1)).sum(axis=1)
    return orders[np.where(costs > costs[0], costs, 2**62).argmin()]


def awkward_problem(seed, n):
    """Ties, zero weights, jobs around a block long, and the kinds of due dates that make bounds weak."""
    rng = np.random.default_rng(seed)
    shortest, longest = [(1, 3), (1, 12), (6, 10), (1, 100), (50, 60)][rng.integers(5)]
    processing = rng.integers(shortest, longest + 1, n)
    span = processing.sum()
    weight = [rng.integers(0, 4, n), rng.integers(1, 11, n), processing, processing + rng.integers(0, 3, n)]
    due = [
        rng.integers(-longest, span + longest, n),
        rng.integers(span // 3, span // 2 + 1, n),
        rng.choice(rng.integers(0, span, 3), n),
        span // 2 + processing,
    ]
    early = [None, None, rng.integers(0, 4, n), processing]
    due, weight, early = (kinds[rng.integers(4)] for kinds in (due, weight, early))
    return Problem(processing, due, weight, earliness_weight=early)


def start_run(problem, start, stop=None):
    limits = {"started": 0, "stop": stop or Stop(), "iterations": None, "target": -1}
    return Run(problem.jobs, accel, **limits, seed=0, threads=1, initial=np.int32(start), observer=None)


def sublimate(problem, start, memory=PLENTY, stop=None):
    """Run the method alone, with no search to find the optimum for it."""
    run = start_run(problem, start, stop)
    for _ in sublimation_steps(run, memory):
        pass
    assert sorted(run.best) == list(range(len(problem)))
    return run


def assert_proves(problem, start, best):
    run = sublimate(problem, start)
    assert run.bound == cost_of(problem, run.best) == best


@pytest.fixture(params=[0, 2, 3], ids=["searching at once", "searching late", "never searching"])
def each_way(request, monkeypatch):
    opener = functools.partial(Sublimation, searches_from=request.param)
    monkeypatch.setattr("dueline.accel.bounds.sublimation.Sublimation", opener)


def with_optimum(problem):
    """The problem, its optimal cost, and an order that is barely worse."""
    best, order = by_subsets(problem)
    return problem, best, barely_worse(problem, order)


def poor_start(problem):
    return np.argsort(-problem.due)


@pytest.mark.parametrize("features", [[], ["earliness"]])
def test_it_agrees_with_enumeration(features):
    for seed in range(40):
        problem = random_problem(seed, 2 + seed % 4, features)
        if features:
            problem = problem.replace(earliness_weight=problem.earliness_weight * (problem.processing > 0))
        assert_proves(problem, poor_start(problem), optimum(problem))


@pytest.fixture(scope="module")
def solved():
    return [with_optimum(awkward_problem(seed, 9 + seed % 5)) for seed in range(160)]


def test_it_finds_and_proves_the_optimum_from_a_poor_start(solved, isa, each_way):
    for problem, best, _ in solved[:60]:
        assert_proves(problem, poor_start(problem), best)


def test_it_finds_and_proves_the_optimum_from_a_start_that_is_barely_worse(solved, isa, each_way):
    for problem, best, start in solved:
        assert_proves(problem, start, best)


def test_the_search_is_bounded_by_the_cheapest_copy_of_a_split_node(each_way):
    """Few small problems tell the copies apart. This one does."""
    problem, best, start = with_optimum(awkward_problem(20780, 13))
    assert_proves(problem, start, best)
    assert_proves(problem, np.random.default_rng(20780).permutation(13), best)


@pytest.fixture(scope="module")
def heavy():
    """Costs on both sides of what 32-bit lanes hold, in weights with no common factor."""
    problems = []
    for seed, factor in itertools.product(range(10), [10**2, 10**3, 10**4, 10**9]):
        light = awkward_problem(seed, 10)
        problems.append(light.replace(weight=light.weight * factor + np.arange(10) % 2))
    return [with_optimum(problem) for problem in problems]


def test_heavy_weights_overflow_no_lane(heavy, isa, each_way):
    for problem, best, start in heavy:
        assert_proves(problem, start, best)


def test_common_factors_of_times_and_weights_cost_no_memory():
    problem = awkward_problem(1, 10)
    due = problem.due * 10**6 + np.arange(10) * 77_777
    problem = Problem(problem.processing * 10**6, due, problem.weight * 30)
    run = sublimate(problem, poor_start(problem), memory=10**7)
    assert run.bound == cost_of(problem, run.best) == by_subsets(problem)[0]


def test_the_bound_holds_under_every_memory_cap(solved, each_way):
    proofs = []
    for (problem, best, _), memory in itertools.product(solved[:24], np.geomspace(10**3, 10**6, 14)):
        run = sublimate(problem, poor_start(problem), int(memory))
        assert run.bound <= best
        proofs.append(run.proved())
    assert any(proofs)
    assert not all(proofs)


class Countdown(Stop):
    """Gives each step all the time it wants, but for one."""

    def __init__(self, steps, seconds):
        super().__init__()
        self.allowances = itertools.chain([math.inf] * steps, itertools.repeat(seconds))

    def seconds_left(self):
        return next(self.allowances)


def test_the_bound_holds_wherever_the_time_runs_out(solved, each_way):
    proofs = []
    for (problem, best, start), steps in itertools.product(solved[:10], range(8)):
        for seconds in 0, 3e-6, 2e-5, 1e-4:
            run = sublimate(problem, start, stop=Countdown(steps, seconds))
            assert run.bound <= best
            proofs.append(run.proved())
    assert not all(proofs)


def test_every_instruction_set_takes_the_same_steps(each_way):
    for problem in [awkward_problem(seed, 24) for seed in range(6)]:
        traces = []
        for name in accel.instruction_sets():
            with accel.use_instruction_set(name):
                run = start_run(problem, poor_start(problem))
                steps = itertools.islice(sublimation_steps(run, PLENTY), 20)
                traces.append([(work, run.bound, run.best.tolist()) for work in steps])
        assert traces[0]
        assert all(trace == traces[0] for trace in traces)


@pytest.mark.parametrize("features", [["setup"], ["release"], ["deadline"], ["precedence"], ["idle"]])
def test_it_leaves_setups_and_shop_rules_to_other_methods(features):
    run = start_run(random_problem(2, 20, features), range(20))
    assert list(sublimation_steps(run, PLENTY)) == []


def test_it_leaves_alone_a_job_that_takes_no_time_and_can_be_early():
    run = start_run(Problem([0, 3, 4], [5, 1, 2], earliness_weight=[1, 0, 0]), range(3))
    list(sublimation_steps(run, PLENTY))
    assert (run.bound, run.best.tolist()) == (0, [0, 1, 2])


@pytest.mark.parametrize(
    "problem", [Problem([2, 2], [4, 2]), Problem([0, 2], [1, 2]), Problem([1, 1], [1, 3])]
)
def test_the_kernel_refuses_jobs_that_were_not_reduced(problem):
    with pytest.raises(InputError, match="Reduce them first"):
        Sublimation(problem.jobs, PLENTY)


def test_a_closed_proof_cannot_be_advanced():
    with Sublimation(Problem([2, 3], [2, 3]).jobs, PLENTY) as proof:
        assert proof.next_work
    with pytest.raises(InputError, match="no step left"):
        proof.advance(np.int32([0, 1]))


@pytest.mark.parametrize("folder", ["orlib-wt", "tanaka-wet40"])
def test_it_proves_published_optima_from_a_poor_start(data, folder):
    files = {path.stem: path for path in (data / "benchmarks" / folder).iterdir()}
    for line in files["best"].read_text(encoding="utf-8").splitlines()[1::19]:
        name, value, _ = line.split(",")
        stem, _, index = name.partition(":")
        if stem != "wt100":
            problem = dueline.read(files[stem], index=int(index) if index else None)
            assert_proves(problem, poor_start(problem), int(value))


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_solve_proves_a_published_optimum_of_a_hundred_jobs(data, method):
    result = solve(dueline.read(data / "benchmarks/orlib-wt/wt100.txt", index=1), method, threads=1)
    assert (result.status, result.cost, result.lower_bound) == ("optimal", 5988, 5988)


@pytest.fixture(scope="module")
def hard():
    """A proof of this takes far longer than any test."""
    return dueline.generate("potts", 600, tardiness_factor=0.6, due_range=0.2)


def test_a_time_limit_leaves_a_plan_and_a_bound(hard):
    run = sublimate(hard, poor_start(hard), stop=Stop(0.05))
    assert run.stop.reached()
    assert run.bound < run.best_cost == cost_of(hard, run.best)


def test_it_ends_by_itself_with_a_bound_when_the_network_outgrows_the_cap():
    problem = dueline.generate("potts", 60, tardiness_factor=0.6, due_range=0.2)
    run = sublimate(problem, poor_start(problem), memory=120_000)
    assert 0 < run.bound < run.best_cost == cost_of(problem, run.best)


def test_ctrl_c_ends_a_step_and_keeps_the_bound(hard):
    run = start_run(hard, poor_start(hard))
    steps = sublimation_steps(run, PLENTY)
    next(steps), next(steps), next(steps)
    bound, heard = run.bound, threading.Event()

    def keep_pressing():
        while not heard.wait(0.01):
            signal.raise_signal(signal.SIGINT)

    def interrupt(_, frame):
        """Wait for a signal that arrives while the kernel runs."""
        if frame.f_code.co_name == "dl_poll_python" and not heard.is_set():
            heard.set()
            raise KeyboardInterrupt

    previous, presser = signal.signal(signal.SIGINT, interrupt), threading.Thread(target=keep_pressing)
    try:
        presser.start()
        list(itertools.islice(steps, 10))
    finally:
        heard.set()
        presser.join()
        signal.signal(signal.SIGINT, previous)
    assert run.stop.interrupted
    assert next(steps, None) is None
    assert 0 < bound <= run.bound < run.best_cost
