"""Final setups on one line."""

import itertools

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from dueline import Problem, accel, evaluate, solve
from dueline.methods.auto.tours import as_tour


def tour(n, **more):
    rng = np.random.default_rng(n)
    setups = rng.integers(0, 50, (6, 4))
    options = {"setup": setups[:4], "initial_setup": setups[4], "final_setup": setups[5]}
    return Problem([3] * n, family=np.arange(n) % 4, objective="setups", **options, **more)


def test_every_order_costs_the_same_amount_more_as_a_tour():
    problem = tour(5, release=[0, 90, 0, 0, 7])
    orders = list(itertools.permutations(range(5)))
    costs = accel.costs(as_tour(problem._scaling.searched), orders)
    assert len({cost - evaluate(problem, order).cost for cost, order in zip(costs, orders, strict=True)}) == 1


@pytest.mark.parametrize(
    "more",
    [
        {"deadline": [60] + [np.inf] * 4, "release": [0, 90, 0, 0, 7], "precedence": [(1, 2)]},
        {"due": [9, 50, 20, 70, 30], "objective": "tardiness", "setup_weight": 2},
        {"due": [9, 50, 20, 70, 30], "objective": "tardiness", "setup_weight": 2, "setup": None},
        {"due": [9, 50, 20, 70, 30], "objective": "tardiness"},
    ],
)
def test_where_time_matters_every_order_costs_the_same_as_a_tour(more):
    problem = tour(5).replace(**more)
    jobs = as_tour(problem._scaling.searched)
    for order in itertools.permutations(range(5)):
        plan, cost = evaluate(problem, order), accel.costs(jobs, [[*order, *range(5, jobs.n)]])[0]
        assert cost == plan.cost if plan.feasible else cost >= jobs.ceiling


@pytest.mark.parametrize("deadline", [None, [2000] * 30])
@pytest.mark.parametrize("frozen", [0, 3])
def test_a_tour_keeps_precedence_and_frozen_jobs(frozen, deadline):
    problem = tour(30, deadline=deadline, precedence=[(3, 29), (4, 5), (9, 20)])
    result = solve(problem, iterations=2, initial=list(range(30)), frozen=frozen)
    assert evaluate(problem, result.sequence).feasible
    assert result.sequence[:frozen].tolist() == list(range(frozen))
    assert result.cost < evaluate(problem, range(30)).cost


def test_a_tour_of_a_grid_takes_only_single_steps():
    points = np.random.default_rng(0).permutation(list(itertools.product(range(10), repeat=2)))
    far = cdist(points, points, "cityblock").astype(int)
    problem = Problem(
        [0] * 99, setup=far[1:, 1:], initial_setup=far[0, 1:], final_setup=far[1:, 0], objective="setups"
    )
    assert solve(problem, iterations=20, target=100).cost == 100
