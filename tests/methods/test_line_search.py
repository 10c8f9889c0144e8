"""The search of a shop, with the proofs switched off so that it alone finds the plans."""

import math

import numpy as np
import pytest
from shop_oracle import cost_of, optimum, random_features, random_shop

import dueline
from dueline import Infeasible, InputError, Line, Problem, evaluate, generate, solve
from dueline.methods.lines import annealer, starts
from dueline.methods.lines.settings import Cooling, Starts

pytestmark = pytest.mark.kernel


@pytest.fixture(autouse=True)
def no_proofs(monkeypatch):
    monkeypatch.setattr("dueline.methods.lines.proving.proof_steps", lambda *given, **options: iter(()))


def lists(result):
    return [jobs.tolist() for jobs in result.sequences]


@pytest.mark.parametrize("seed", range(40))
def test_it_finds_the_optimum_of_a_small_shop(seed):
    problem = random_shop(seed, 5, 2, random_features(seed, without=("idle",)))
    if (best := optimum(problem)) == math.inf:
        with pytest.raises(Infeasible):
            solve(problem, iterations=8, threads=1)
    else:
        result = solve(problem, iterations=8, threads=1)
        assert result.cost == cost_of(problem, result.sequences) == best


def planted(seed, n, m, families):
    """Every job is due just when a hidden plan ends it, so the least cost is 0."""
    rng = np.random.default_rng(seed)
    family, setup = np.repeat(rng.integers(0, families, n // 4), 4), 20 - 20 * np.eye(families, dtype=int)
    lines = [Line(f"L{k}", speed=1 + k % 2) for k in range(m)]
    unset = Problem(
        2 * rng.integers(5, 30, n),
        np.zeros(n),
        rng.integers(1, 9, n),
        family=family,
        setup=setup,
        lines=lines,
    )
    hidden = evaluate(unset, np.arange(n).reshape(m, -1))
    return unset.replace(due=hidden.completion + 25)


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_a_hidden_plan_of_batches_on_unequal_lines(seed):
    problem = planted(seed, 48, 3, 5)
    assert solve(problem, "atcs").cost > 500
    assert solve(problem, iterations=200, threads=1).cost == 0


def test_it_packs_lines_to_a_makespan_that_leaves_no_gap():
    rng = np.random.default_rng(0)
    cuts = [np.diff([0, *np.sort(rng.choice(np.arange(1, 600), 5, replace=False)), 600]) for _ in range(6)]
    problem = Problem(rng.permutation(np.concatenate(cuts)), lines=6, objective="makespan")
    assert solve(problem, iterations=100, target=600, threads=1).cost == 600


@pytest.mark.parametrize(
    "changes",
    [{}, {"objective": "makespan"}, {"objective": "late-jobs=30,max-tardiness=1", "drop_cost": [70] * 9}],
)
def test_a_seed_and_iterations_fix_the_plan_on_both_backends_and_any_threads(changes, monkeypatch):
    monkeypatch.setattr(annealer, "COOLING", Cooling(least_round=5000, uphill=0.01))
    problem = generate("plant", 9, lines=2, seed=3).replace(**changes)
    plans = [
        lists(solve(problem, iterations=3, seed=5, backend=backend, threads=threads))
        for backend, threads in [("ref", 1), ("accel", 1), ("accel", 3)]
    ]
    assert plans[0] == plans[1] == plans[2]


@pytest.mark.parametrize("rules", [False, True])
def test_a_large_shop_starts_from_an_outline_and_beats_every_rule(rules, monkeypatch):
    monkeypatch.setattr(starts, "STARTS", Starts(outline_work=10_000))
    problem = generate("plant", 1200, lines=8, seed=2).replace(
        deadline=None, **{} if rules else {"precedence": None}
    )
    one, two = (solve(problem, iterations=4, threads=threads) for threads in (1, 2))
    assert lists(one) == lists(two)
    assert one.cost < min(solve(problem, rule).cost for rule in ("edd", "wspt", "mdd", "atcs"))


def test_frozen_jobs_stay_first_on_their_lines():
    problem = random_shop(4, 6, 2, ("family", "release"))
    result = solve(problem, iterations=8, initial=[[5, 4, 3], [2, 1, 0]], frozen=[2, 1], threads=1)
    assert (lists(result)[0][:2], lists(result)[1][:1]) == ([5, 4], [2])
    assert result.cost == optimum(problem, [[5, 4], [2]]) > optimum(problem)


def test_a_callback_sees_each_line():
    seen = []
    problem = generate("plant", 20, lines=3)
    result = solve(problem, iterations=3, callback=seen.append)
    assert [jobs.tolist() for jobs in seen[-1].sequences] == lists(result)
    assert seen[-1].cost == result.cost


def test_each_rule_deals_its_next_job_to_the_line_that_is_through_first():
    problem = Problem(
        [4, 9, 2, 3], [5, 3, 9, 8], [2, 1, 4, 2], lines=[Line("slow"), Line("late", 2, free_from=4)]
    )
    assert lists(solve(problem, "edd")) == [[0, 3, 2], [1]]
    assert lists(solve(problem, "wspt")) == [[2, 3], [0, 1]]


@pytest.mark.parametrize("method", ["neh", "acs", "faco", "mmas", "aco-go", "random-ants"])
def test_a_method_for_one_line_refuses_by_name(method):
    with pytest.raises(InputError, match=f"{method} cannot serve several lines, the objective makespan"):
        solve(Problem([1, 2], lines=2, objective="makespan"), method)


@pytest.mark.parametrize("n", [0, 1])
def test_no_job_and_one_job_are_planned(n):
    result = solve(Problem([3] * n, [1] * n, lines=2))
    assert (result.cost, result.status, sum(map(len, result.sequences))) == (2 * n, "optimal", n)


def test_too_many_jobs_by_lines_are_refused():
    with pytest.raises(InputError, match="100,000 jobs × 101 lines is past the limit"):
        dueline.Problem(np.ones(100_000), np.ones(100_000), lines=101)


def test_with_nothing_late_each_family_gets_one_batch():
    rng = np.random.default_rng(0)
    family, setup = rng.integers(0, 9, 90), 7 - 7 * np.eye(9, dtype=int)
    options = {"family": family, "setup": setup, "lines": 3, "prefer_short_setups": True}
    problem = Problem(rng.integers(1, 9, 90), rng.integers(260, 400, 90), rng.integers(1, 9, 90), **options)
    result = solve(problem, iterations=60, threads=1)
    assert (result.cost, result.schedule.measures.total_setup) == (0, 7 * (9 - 3))


@pytest.mark.parametrize("late", [False, True])
def test_a_full_line_with_narrow_windows_takes_the_jobs_of_a_hidden_plan(late):
    """The hidden jobs fill the line, and gain 10 for each unit of time. The others gain 9."""
    rng = np.random.default_rng(0)
    hidden, others = rng.integers(3, 20, (2, 40))
    ends = np.append(np.cumsum(hidden), rng.integers(20, hidden.sum(), 40))
    processing = np.append(hidden, others)
    deadline = np.minimum(ends + rng.integers(0, 30, 80), hidden.sum())
    release = np.maximum(ends - processing - rng.integers(0, 30, 80), 0)
    problem = Problem(
        processing, deadline, release=release, deadline=deadline, drop_cost=np.append(10 * hidden, 9 * others)
    )
    if late:
        problem = problem.replace(
            weight=problem.drop_cost, drop_cost=None, deadline=None, objective="late-jobs"
        )
    assert solve(problem, iterations=8, threads=1).cost == 9 * others.sum()
