"""What the default solver must reach with a given amount of work, on problems with known optima.

`benchmarks/ablations.py` runs the same cases with each heuristic off, and over several seeds.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from known_optima import (
    bridged_families,
    common_due_dates,
    equal_times,
    hidden_in_windows,
    planted,
    planted_batches,
    planted_tour,
    published,
    published_set,
    released_before_due,
)

from dueline import Infeasible, solve
from dueline.methods import Auto


class Case(NamedTuple):
    build: Callable  # returns problems, each with its optimum
    work: int | float  # iterations; or as a float an effort, where a heuristic changes their length
    limit: float  # of the excess over the optima, in percent
    public: bool = False  # whether `build` takes the folder of public instances
    settings: dict | None = None  # that switch off a part which would hide the one under test


def changed(settings, fields):
    """Return settings with new values for some fields, which are named by their paths."""
    for path, value in fields.items():
        name, _, rest = path.partition(".")
        settings = replace(
            settings, **{name: changed(getattr(settings, name), {rest: value}) if rest else value}
        )
    return settings


def excess(problems, case, seed=0):
    """Return by how many percent the costs' sum exceeds the optima's. No proof helps the search."""
    effort, iterations = (case.work, None) if isinstance(case.work, float) else (1, case.work)

    class Search(Auto):
        _settings = changed(Auto._settings, case.settings or {})

    search, total = Search(effort, proof_share=0), 0
    for number, (problem, optimum) in enumerate(problems):
        try:
            cost = solve(
                problem, search, iterations=iterations, target=optimum, seed=1000 * seed + number, threads=1
            ).cost
        except Infeasible:
            return math.inf
        assert cost >= optimum
        total += cost
    return 100 * (total / sum(optimum for _, optimum in problems) - 1)


def made(build, count, n, *more):
    return lambda: [build(n, seed, *more) for seed in range(count)]


def with_a_release(problem, optimum):
    """The cost of a tour does not depend on when its jobs run."""
    return problem.replace(release=[500] + [0] * (len(problem) - 1)), optimum


def public(name, numbers, work, limit):
    return Case(lambda data: published(data, name, numbers), work, limit, public=True)


# Tanaka's instances with 40 to 80% of the jobs late. The rest are easy.
HARD = [number for number in range(1, 126) if 5 <= (number - 1) % 25 < 20]

UNASSIGNED = {"starts.assign_above": 10**9}
BRED = UNASSIGNED | {"beams.fewest_jobs": 10**9}
# As a far longer order would be searched.
BY_BEAMS = {"beams.most_bred": 0, "beams.most_bred_plain": 0}
BY_WINDOWS = BY_BEAMS | {"beams.prompt_jobs": 0, "beams.windows_lead": 10**9}
WINDOWS_FIRST = BY_WINDOWS | {"beams.windows_lead": 1}

# A limit lies between what the first seed reaches, and what it reaches with a heuristic off.
CASES = {
    "start": Case(made(planted, 4, 1000), 0, 1),
    "start, earliness": Case(made(equal_times, 3, 200), 0, 1),
    "start, deadlines": Case(made(equal_times, 4, 200, 0.3), 0, 30),
    "start, tight deadlines": Case(made(equal_times, 4, 200, 0.9), 0, 30),
    "tardiness": public("tanaka-wt150", HARD, 3, 0.036),
    "earliness": public("tanaka-wet40", range(1, 126), 2, 0.06),
    "setups, early": public("cicirello", range(41, 121), 4, 1.62),
    "setups": public("cicirello", range(42, 121, 4), 34, 0.15),
    "loose": public("cicirello", [1, 2, 5, 7, 11, 13, 14, 15] * 2, 14, 5.3),
    "tour": Case(made(planted_tour, 4, 200), 6, 0.43, settings=BRED),
    "short tours": Case(made(planted_tour, 30, 80), 0.05, 0.142),
    "short tours, later": Case(made(planted_tour, 12, 80), 0.2, 0.0165),
    "weightless": Case(made(planted, 8, 210, ["setup", "weightless"]), 8, 4.5, settings=BRED),
    "bridge": Case(lambda: [bridged_families()], 200, 0),
    "rules": Case(made(equal_times, 10, 100, 0.3), 4, 0.085),
    "rules, tour": Case(made(planted_tour, 10, 80, 20), 6, 1.15),
    "soplib": Case(lambda data: published_set(data, "soplib", ".15"), 8, 4.5, public=True),
    "rules, dense tour": Case(made(planted_tour, 4, 100, 500), 2, 8.8, settings=BRED),
    "tight windows": Case(made(hidden_in_windows, 1, 400), 30, 0),
    "longer, tight windows": Case(made(hidden_in_windows, 1, 900), 0.2, 0),
    "waiting": public("bulbul", range(1, 55, 4), 40, 0.28),
    "many waits": Case(made(common_due_dates, 6, 100, 8), 10, 0.6),
    "stretches": Case(made(common_due_dates, 3, 150, 2), 40, 0.09),
    "one stretch": Case(made(common_due_dates, 12, 50), 0.2, 0.012),
    "long, tour": Case(made(planted_tour, 2, 400), 3, 0.1),
    "longer tour": Case(made(planted_tour, 1, 1400), 3, 1.2, settings=BY_WINDOWS | UNASSIGNED),
    "longer tour, assigned": Case(made(planted_tour, 1, 1400), 0, 0.05),
    "long, tour, bred": Case(made(planted_tour, 1, 620), 0.05, 0.47, settings=UNASSIGNED),
    "batches": Case(made(planted_batches, 3, 60, 40), 0.05, 0.03),
    "long, tour, release": Case(lambda: [with_a_release(*planted_tour(400, 0))], 3, 0.2),
    "long, setups": Case(made(planted, 1, 700, ["setup"]), 6, 5.1, settings=BY_BEAMS),
    "long, waiting": Case(made(common_due_dates, 1, 2100), 3, 0.1),
    "long, releases": Case(made(released_before_due, 1, 1100), 1, 3),
    "long, deadlines": Case(made(planted, 1, 400, ["deadline", "setup"]), 0.15, 2.5),
    "longer, releases": Case(made(released_before_due, 1, 1600), 1, 3),
    "windows": Case(made(planted, 1, 700, ["setup"]), 4, 3.8, settings=BY_WINDOWS),
    "windows, then beams": Case(made(planted, 1, 700, ["setup"]), 7, 5.1, settings=WINDOWS_FIRST),
    "windows, deadlines": Case(made(planted, 1, 400, ["deadline", "setup"]), 6, 1.3, settings=BY_WINDOWS),
}
