"""What the prices on time make of family setups, and of a machine that is starved of work at first."""

import itertools

import numpy as np
import pytest
from awkward import optimum_and_poor_order, run_from
from known_optima import released_before_due

from dueline import Problem, solve
from dueline.methods.proving.tenants import tenants
from dueline.methods.proving.time_prices import outline, price_time


def bound_of(problem, order):
    run = run_from(problem.jobs, order)
    list(itertools.islice(price_time(run), 10_000))
    return run.bound


def test_family_setups_and_late_releases_never_lift_the_bound_above_the_optimum():
    by_families = starved = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        setup = rng.integers(seed % 2 * 20, 40, (3, 3)) * (1 - np.eye(3, dtype=int) * (seed % 5 > 0))
        release = rng.integers(0, 12, 7) + 100 * rng.integers(0, 2, 7) if seed % 3 else np.zeros(7, int)
        options = {
            "family": rng.integers(0, 3, 7),
            "initial_setup": rng.integers(0, 40, 3),
            "release": release,
        }
        due = np.where(release < 100, 90 * (seed % 3 > 0), 100)
        problem = Problem(rng.integers(0, 4, 7), due, rng.integers(0, 9, 7), setup=setup, **options)
        best, order = optimum_and_poor_order(problem.jobs)[0], solve(problem).sequence.astype(np.int32)
        assert bound_of(problem, order) <= best, seed
        payers = tenants(problem.jobs, order, outline(run_from(problem.jobs, order)).costs)
        by_families, starved = by_families + bool(len(payers.first_setup)), starved + (len(payers.rows) < 7)
    assert min(by_families, starved) >= 12


@pytest.mark.parametrize("each", [10, 100])
def test_the_bound_counts_each_familys_first_setup(each):
    """The work alone ends just when all is due. The 19 changeovers make the last 19 × 50 of it late."""
    n, setup = 20 * each, 50 * (1 - np.eye(20, dtype=int))
    problem = Problem([10] * n, [10 * n] * n, setup=setup, family=np.arange(n) // each)
    ends = 10 * np.arange(1, n + 1) + 50 * (np.arange(n) // each)
    optimum = np.maximum(ends - 10 * n, 0).sum()
    assert 0.8 * optimum < bound_of(problem, range(n)) <= optimum


def test_the_bound_is_close_where_the_machine_is_starved_at_first():
    problem, optimum = released_before_due(600, 0)
    assert 0.9 * optimum < bound_of(problem, solve(problem, "atcs").sequence) <= optimum
