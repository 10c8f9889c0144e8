"""The assignment's bound against enumeration, and the order that is patched from it."""

import itertools

import numpy as np
from awkward import awkward_problem, optimum_and_poor_order
from known_optima import planted_tour
from oracle import optimum

from dueline import Problem, evaluate, solve
from dueline.kernel_args.relaxations.adjacency import possible_links
from dueline.methods.proving.assignment import assignment_bound, patched_order
from dueline.methods.proving.cheap import least_cost


def setups_alone(n, setup, family):
    return Problem([1] * n, [0] * n, [0] * n, setup=setup, family=family, setup_weight=1)


def test_the_bound_is_never_above_the_optimum_of_an_awkward_problem():
    for seed in range(150):
        jobs = awkward_problem(seed, sizes=(2, 7)).jobs
        best, _ = optimum_and_poor_order(jobs)
        assert min(assignment_bound(jobs), jobs.ceiling) <= best, seed
        assert sorted(patched_order(jobs)) == list(range(jobs.n)), seed


def test_the_bound_allows_for_ways_through_earlier_families_and_often_beats_the_cheap_one():
    gains = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        setup = rng.integers(0, 10, (5, 5)) ** 2 * (1 - np.eye(5, dtype=int) * (seed % 2))
        problem = setups_alone(6, setup, rng.integers(0, 5, 6))
        assert assignment_bound(problem.jobs) <= optimum(problem), seed
        gains += assignment_bound(problem.jobs) > least_cost(problem.jobs)
    assert gains >= 15


def test_a_hub_that_is_passed_many_times_makes_the_bound_no_higher():
    setup = np.full((4, 4), 100)
    setup[0] = setup[:, 0] = 1
    np.fill_diagonal(setup, 0)
    problem = setups_alone(5, setup, [0, 0, 1, 2, 3])
    assert 0 < assignment_bound(problem.jobs) <= optimum(problem) == 4


def test_solve_reports_the_bound_where_setups_make_up_the_cost():
    rng = np.random.default_rng(0)
    problem = setups_alone(
        600, rng.integers(1, 100, (40, 40)) * (1 - np.eye(40, dtype=int)), np.arange(600) % 40
    )
    result = solve(problem, iterations=2)
    assert least_cost(problem.jobs) < assignment_bound(problem.jobs) <= result.lower_bound <= result.cost


def test_a_link_is_barred_only_if_no_order_that_keeps_the_rules_has_it():
    barred = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        problem = Problem(
            rng.integers(1, 9, 5),
            [0] * 5,
            setup=rng.integers(0, 5, (5, 5)),
            release=rng.integers(0, 15, 5),
            deadline=rng.integers(23, 60, 5),
            precedence=np.sort(rng.choice(5, (2, 2), replace=False)).tolist() * (seed % 2) or None,
        )
        possible = possible_links(problem.jobs)
        barred += np.count_nonzero(~possible) - 6
        for order in itertools.permutations(range(5)):
            assert possible[(5, *order), (*order, 5)].all() or not evaluate(problem, order).feasible, seed
    assert barred > 100


def test_a_chain_of_precedence_leaves_the_assignment_only_its_own_links():
    setup = np.ones((4, 4), int) + 9 * np.eye(4, k=1, dtype=int)
    problem = setups_alone(4, setup, None).replace(precedence=[(0, 1), (1, 2), (2, 3)])
    assert assignment_bound(problem.jobs) == 30


def test_a_long_tour_starts_close_to_its_optimum():
    problem, best = planted_tour(300, 1)
    assert best == assignment_bound(problem.jobs) <= solve(problem, iterations=0).cost <= 1.005 * best
