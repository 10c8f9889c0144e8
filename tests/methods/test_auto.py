import importlib
import pkgutil
from dataclasses import FrozenInstanceError, fields, replace

import numpy as np
import pytest
from oracle import FEATURES, cost_of, random_problem

import dueline
from dueline import InputError, Problem, accel, solve
from dueline.base.parameters import Tuned
from dueline.kernel_args.breeding import Breeding
from dueline.kernel_args.moves import Neighbourhood
from dueline.methods import Auto
from dueline.methods.auto import windows
from dueline.methods.auto.recipes import Recipes, Strategy
from dueline.methods.auto.settings import TUNED, Samples, Windows


@pytest.fixture
def small_windows(monkeypatch):
    """Make 20 jobs a large problem."""
    monkeypatch.setattr(Windows, "width", lambda self, jobs: 8)
    monkeypatch.setattr(Auto, "_settings", replace(TUNED, samples=Samples(jobs=8)))


def assert_one_order_everywhere(problem, iterations):
    expected = solve(problem, iterations=iterations, seed=3, backend="ref", threads=1)
    for name in accel.instruction_sets():
        for threads in (1, 2):
            with accel.use_instruction_set(name):
                result = solve(problem, iterations=iterations, seed=3, backend="accel", threads=threads)
            assert result.sequence.tolist() == expected.sequence.tolist()
    return expected


@pytest.mark.parametrize(
    "features", [(), ("earliness",), ("setup",), ("family", "earliness", "setup_weight")]
)
def test_a_seed_and_iterations_fix_the_order_on_any_backend_and_threads(features):
    assert_one_order_everywhere(random_problem(1, 16, features, 50), 3)


@pytest.mark.parametrize(
    "features", [(), ("setup",), ("family", "earliness"), ("release", "precedence"), ("idle",)]
)
def test_windows_agree_everywhere_and_improve_on_the_start(small_windows, features):
    problem = random_problem(2, 20, features, 20)
    result = assert_one_order_everywhere(problem, 3)
    assert result.cost == cost_of(problem, result.sequence.tolist())
    assert result.cost < solve(problem, iterations=0).cost


@pytest.mark.parametrize("features", [("setup",), ("family", "earliness", "setup_weight"), ("release",)])
def test_the_last_window_changes_in_cost_as_the_whole_order_does(features):
    problem, rng = random_problem(3, 14, features), np.random.default_rng(3)
    order = rng.permutation(14).astype(np.int32)
    window = windows._TimedOrder(problem.jobs, order, accel).window(slice(6, 14))
    inner = np.array([rng.permutation(8) for _ in range(20)])
    whole = [cost_of(problem, [*order[:6], *order[6:][each]]) for each in inner]
    assert len(set(whole)) > 1
    assert len(set(whole - accel.costs(window, inner))) == 1


@pytest.mark.parametrize("families", [None, 12])
def test_thousands_of_jobs_get_a_plan_better_than_every_rules(families):
    recipe = {"recipe": "cicirello", "families": families} if families else {"recipe": "potts"}
    problem = dueline.generate(n=2500, **recipe)
    rules = min(solve(problem, rule).cost for rule in ("edd", "wspt", "mdd", "atcs"))
    assert solve(problem, iterations=2).cost < rules


@pytest.mark.parametrize("number", [43, 70, 104])
def test_published_optima_with_setups_are_found(data, number):
    folder = data / "benchmarks" / "cicirello"
    rows = [line.split(",") for line in (folder / "best.csv").read_text().splitlines()]
    best = next(int(row[1]) for row in rows if row[0] == f"wt_sds_{number}")
    assert (
        solve(dueline.read(folder / f"wt_sds_{number}.instance"), iterations=3000, target=best).cost == best
    )


def test_with_no_limit_the_same_call_gives_the_same_plan():
    problem = random_problem(4, 16, ("setup",), 99)
    first, second = solve(problem, threads=1), solve(problem, threads=2)
    assert (first.sequence.tolist(), first.iterations) == (second.sequence.tolist(), second.iterations)


def test_effort_lengthens_a_run_with_no_limit_and_no_other():
    problem = dueline.generate("cicirello", 60)
    brief, longer = (solve(problem, Auto(effort=effort)) for effort in (0.01, 0.1))
    assert brief.iterations < longer.iterations
    assert solve(problem, Auto(effort=0.001), iterations=longer.iterations).cost == longer.cost


def test_a_larger_share_for_the_proof_raises_the_bound():
    problem = dueline.generate("cicirello", 40)
    none, full = (solve(problem, Auto(proof_share=share), iterations=30) for share in (0, 1))
    assert none.lower_bound == solve(problem, "edd").lower_bound < full.lower_bound <= full.cost


@pytest.mark.parametrize(
    ("kind", "field", "value"),
    [
        (Auto, "effort", 0),
        (Auto, "effort", "high"),
        (Auto, "proof_share", 5),
        (Auto, "proof_share", float("nan")),
        (Windows, "with_setups", 0),
        (Samples, "jobs", 2.5),
    ],
)
def test_a_setting_out_of_its_range_is_refused_by_name(kind, field, value):
    with pytest.raises(InputError, match=field):
        kind(**{field: value})


def test_every_tuned_default_is_in_its_range_and_cannot_be_changed():
    for module in pkgutil.walk_packages(dueline.methods.__path__, "dueline.methods."):
        importlib.import_module(module.name)
    assert {Windows, Recipes} < set(Tuned.__subclasses__())
    for kind in Tuned.__subclasses__():
        defaults = {each.name: getattr(kind, each.name) for each in fields(kind) if hasattr(kind, each.name)}
        assert vars(kind(**defaults)) == defaults
    with pytest.raises(FrozenInstanceError):
        TUNED.windows.with_setups = 10


def test_a_run_ends_at_its_target_its_iterations_or_its_callbacks_word():
    problem, seen = dueline.generate("cicirello", 50), []
    full = solve(problem, iterations=6, callback=lambda progress: seen.append(progress.cost))
    assert (full.iterations, len(seen), seen[-1]) == (6, 6, full.cost)
    assert [step.cost for step in full.history] == sorted({step.cost for step in full.history}, reverse=True)
    assert solve(problem, iterations=99, target=seen[0]).iterations == 1
    assert solve(problem, iterations=99, callback=lambda progress: progress.iteration == 2).iterations == 2


@pytest.mark.parametrize("features", [("setup",), set(FEATURES) - {"deadline"}])
def test_with_no_time_at_all_there_is_still_a_plan_no_worse_than_initial(features):
    problem = random_problem(5, 30, features)
    good = solve(problem, iterations=3)
    assert solve(problem, time_limit=0).cost < np.inf
    assert solve(problem, time_limit=0, initial=good.sequence).cost <= good.cost


@pytest.mark.parametrize("backend", ["ref", "accel"])
def test_no_job_and_one_job_are_solved(backend):
    nothing, one = solve(Problem([], []), backend=backend), solve(Problem([5], [2], [3]), backend=backend)
    assert (nothing.cost, nothing.status, nothing.sequence.tolist()) == (0, "optimal", [])
    assert (one.cost, one.status, one.sequence.tolist()) == (9, "optimal", [0])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"time_limit": -1}, "time_limit"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"iterations": 1.5}, "iterations"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
        ({"backend": "gpu"}, "backend"),
        ({"method": "atuo"}, "auto"),
        ({"initial": [0, 0, 1]}, "initial"),
        ({"frozen": 1}, "initial"),
        ({"callback": 3}, "callback"),
        ({"target": "low"}, "target"),
    ],
)
def test_bad_arguments_are_refused_by_name(options, words):
    with pytest.raises(ValueError, match=words) as raised:
        solve(Problem([1, 2, 3], [1, 1, 1]), **options)
    assert isinstance(raised.value, InputError)


def test_restarts_and_elites_agree_everywhere_and_offer_true_costs(monkeypatch):
    brief = Strategy(Breeding(Neighbourhood(1), children=2, apart=1, patience=1), members=2, visit_work=1000)
    monkeypatch.setattr(Recipes, "strategy", lambda self, jobs, restarts: brief)
    problem, costs = random_problem(6, 24, ("setup",), 40), []
    assert_one_order_everywhere(problem, 14)
    solve(problem, iterations=14, callback=lambda now: costs.append((now.cost, now.sequence.tolist())))
    assert len(costs) == 14
    assert all(cost == cost_of(problem, order) for cost, order in costs)
