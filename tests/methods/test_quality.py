"""The search is as strong as it was. The twins' tests cannot tell, since both twins would weaken alike."""

import pytest
from known_optima import (
    common_due_dates,
    equal_times,
    hidden_in_windows,
    planted,
    planted_batches,
    planted_tour,
    released_before_due,
)
from oracle import optimum
from quality_cases import CASES, excess


@pytest.mark.parametrize("name", CASES)
def test_the_search_comes_close_to_known_optima(name, request):
    case = CASES[name]
    problems = case.build(request.getfixturevalue("data")) if case.public else case.build()
    assert excess(problems, case) <= case.limit


@pytest.mark.parametrize(
    ("problem", "known"),
    [
        planted(6, 1),
        planted(6, 9, ["setup", "weightless"]),
        planted(6, 2, ["setup", "earliness", "release", "deadline", "precedence"]),
        planted_tour(6, 3, pairs=2),
        planted_batches(3, 1, each=2),
        hidden_in_windows(6, 2, families=3),
        equal_times(6, 6),
        equal_times(6, 7, deadlines=0.5),
        equal_times(6, 8, releases=0.5),
        released_before_due(6, 2),
        common_due_dates(4, 4),
        common_due_dates(3, 5, dates=2),
    ],
)
def test_a_known_optimum_is_the_least_cost_of_all_orders(problem, known):
    assert optimum(problem) == known
