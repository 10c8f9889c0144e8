import itertools
import math
import signal
import threading

import numpy as np
import pytest
from awkward import seeds
from oracle import FEATURES, cost_of, optimum, random_problem, setup_time
from scipy.optimize import Bounds, LinearConstraint, milp

import dueline
from dueline import Infeasible, InputError, Problem, generate, solve
from dueline.methods import Exact


def milp_optimum(problem):
    """A unit flows through states of last family and time, into each job once. Jobs must take time."""
    n, horizon = len(problem), problem.jobs.horizon
    family = np.zeros(n, int) if problem.family is None else problem.family
    release = np.zeros(n, int) if problem.release is None else problem.release
    deadline = np.full(n, horizon) if problem.deadline is None else np.minimum(problem.deadline, horizon)
    lasts = [None, *np.unique(family, return_index=True)[1]]
    arcs = []  # from, to, job, completion, cost
    for last, time in itertools.product(lasts, range(horizon)):
        state = (0 if last is None else 1 + family[last]) * (horizon + 1) + time
        if problem.idle:
            arcs.append((state, state + 1, -1, 0, 0))
        for job in range(n):
            setup = setup_time(problem, last, job)
            end = max(time + setup, release[job]) + problem.processing[job]
            lateness = end - problem.due[job]
            cost = max(problem.weight[job] * lateness, -problem.earliness_weight[job] * lateness)
            if end <= deadline[job]:
                after = (1 + family[job]) * (horizon + 1) + end
                arcs.append((state, after, job, end, cost + problem.setup_weight * setup))
    tail, head, job, end, cost = np.array(arcs).T
    states, enters = np.arange(head.max() + 1)[:, None], 1 * (job == np.arange(n)[:, None])
    constraints = [
        LinearConstraint(1 * (tail == states) - (head == states), ub=states.ravel() == 0),
        LinearConstraint(enters, 1, 1),
        *(LinearConstraint((enters[b] - enters[a]) * end, 1) for a, b in problem.precedence),
    ]
    options = {"mip_rel_gap": 0, "presolve": False}
    found = milp(cost, constraints=constraints, integrality=1, bounds=Bounds(0, 1), options=options)
    assert found.status in (0, 2)  # optimal or infeasible
    return round(found.fun) if found.success else math.inf


def outcome(problem, method, **options):
    """The proved cost, or infinity if it is proved that no plan exists."""
    try:
        result = solve(problem, method, threads=1, **options)
    except Infeasible as error:
        assert error.proved
        return math.inf
    assert (result.status, result.lower_bound) == ("optimal", result.cost)
    assert cost_of(problem, result.sequence) == result.cost
    return result.cost


@pytest.mark.parametrize("backend", ["ref", "accel"])
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_small_problems_are_proved_optimal_or_infeasible(method, backend):
    for seed in range(6):
        mix = [feature for feature in FEATURES if np.random.default_rng([seed, len(feature)]).random() < 0.6]
        problem = random_problem(seed, 4, mix)
        assert outcome(problem, method, backend=backend) == optimum(problem)


@pytest.mark.parametrize(
    "mix",
    [
        [],
        ["release", "deadline"],
        ["precedence", "earliness"],
        ["idle", "release"],
        ["family", "setup_weight"],
        ["family", "idle", "deadline"],
    ],
    ids="-".join,
)
def test_exact_agrees_with_an_integer_program(mix):
    for seed in seeds(1):
        problem = random_problem(seed, 14, mix, longest=3)
        problem = problem.replace(processing=np.maximum(problem.processing, 1))
        assert outcome(problem, "exact", initial=range(14)) == milp_optimum(problem)


def test_auto_proves_that_no_order_of_twelve_jobs_has_short_enough_setups():
    # Every job has a free setup from its partner, but six pairs need five setups of 10 between them.
    setup = 10 * (np.arange(12)[:, None] // 2 != np.arange(12) // 2)
    assert outcome(Problem([1] * 12, [99] * 12, setup=setup, deadline=[61] * 12), "auto") == math.inf
    assert outcome(Problem([1] * 12, [99] * 12, setup=setup, deadline=[62] * 12), "auto") == 0


def test_exact_proves_a_published_optimum_with_setups(data):
    result = solve(dueline.read(data / "benchmarks/cicirello/wt_sds_83.instance"), "exact", threads=1)
    assert (result.status, result.cost) == ("optimal", 458_752)


# A proof of this takes far longer than any test.
HARD = generate("cicirello", 200, setup_severity=0.75)


def test_exact_returns_its_plan_and_bound_when_time_runs_out():
    result = solve(HARD, "exact", time_limit=0.05, threads=1)
    assert result.status == "feasible"
    assert result.lower_bound < result.cost == cost_of(HARD, result.sequence)


def test_exact_ends_by_itself_at_its_memory_cap():
    problem = random_problem(3, 40, ["setup", "idle"], longest=5)
    result = solve(problem, Exact(memory_mb=1), threads=1)
    assert result.status == "feasible"
    assert 0 < result.lower_bound < result.cost


def test_ctrl_c_ends_exact_with_the_best_plan_so_far():
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    press = threading.Timer(0.05, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(dueline.Interrupted) as caught:
            solve(HARD, "exact", callback=lambda now: now.iteration == 1 and press.start())
    finally:
        press.cancel()
        signal.signal(signal.SIGINT, previous)
    assert caught.value.result.cost == cost_of(HARD, caught.value.result.sequence)


def test_a_memory_cap_of_nothing_is_refused():
    with pytest.raises(InputError, match="memory_mb"):
        Exact(memory_mb=0)
