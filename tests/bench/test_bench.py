"""Running a study: what is stored, and what is taken from the store."""

import json
import math
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pytest
from oracle import cost_of, random_problem

import dueline
from dueline import InputError, bench
from dueline.bench import trial
from dueline.methods import Atcs

PROBLEM = random_problem(3, 8, ["setup"])


@dataclass(frozen=True)
class ByKey:
    name: ClassVar[str] = "by-key"
    key: object

    def search(self, run):
        run.offer(np.argsort(self.key(run.jobs)).astype(np.int32))


def due_date_times(factor):
    return lambda jobs: factor * jobs.due


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs.sqlite"


@pytest.fixture
def reused(store):
    """Run a study of one run, with some arguments changed, and say whether the store had it."""

    def run(problem=PROBLEM, method="atcs", **changes):
        counts = []
        arguments = {"store": store, "progress": lambda finished, total: counts.append(finished)} | changes
        bench.run({"a": problem}, {"m": method}, **arguments)
        return counts[0] == 1

    return run


def test_each_record_is_the_run_that_solve_gives():
    problems = {"a": random_problem(1, 25, ["setup"]), "b": random_problem(2, 20)}
    with ThreadPoolExecutor(2) as executor:
        study = bench.run(problems, ["auto", Atcs(k1=2)], [4, 7], iterations=1, executor=executor)
    cells = [(method, name, seed) for method in ("auto", "atcs") for name in "ab" for seed in (4, 7)]
    assert [(run.method, run.instance, run.seed) for run in study.runs] == cells
    for run in study.runs:
        method = "auto" if run.method == "auto" else Atcs(k1=2)
        alone = dueline.solve(problems[run.instance], method, seed=run.seed, iterations=1)
        assert list(run.sequence) == alone.sequence.tolist()
        assert run.cost == cost_of(problems[run.instance], run.sequence)
        assert (run.backend, run.version, run.options["iterations"]) == ("accel", dueline.__version__, 1)
    assert study.runs[-1].parameters == {"name": "atcs", "k1": 2, "k2": None}


def test_an_interrupted_study_resumes_with_only_the_missing_runs(store):
    def interrupt(finished, total):
        if finished == 3:
            raise KeyboardInterrupt

    arguments = {"problems": [PROBLEM], "methods": ["edd", "wspt"], "seeds": 4, "store": store, "executor": 1}
    with pytest.raises(KeyboardInterrupt):
        bench.run(**arguments, progress=interrupt)
    counts = []
    study = bench.run(**arguments, progress=lambda *count: counts.append(count))
    assert counts == [(finished, 8) for finished in range(3, 9)]
    assert bench.run(**arguments).runs == study.runs


@pytest.mark.parametrize(
    "change",
    [
        {"problem": PROBLEM.replace(due=PROBLEM.due + np.eye(8, dtype=int)[7])},
        {"problem": PROBLEM.replace(setup=PROBLEM.setup.T)},
        {"problem": PROBLEM.replace(setup_weight=1)},
        {"problem": PROBLEM.replace(prefer_short_setups=True)},
        {"problem": PROBLEM.replace(precedence=[(0, 1)])},
        {"method": "edd"},
        {"method": Atcs(k1=1.5)},
        {"seeds": [1]},
        {"iterations": 5},
        {"time_limit": 5},
        {"threads": 2},
        {"backend": "ref"},
        {"best": {"a": 10}, "stop_at_best": True},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_changed_run_is_not_taken_for_a_finished_one(reused, change):
    assert [reused(), reused(**change), reused(**change), reused()] == [False, False, True, True]


def test_what_cannot_change_a_run_does_not_repeat_it(reused):
    assert not reused()
    assert reused(problem=PROBLEM.replace(), method=Atcs(), best={"a": 3}, time_limit=math.inf, executor=2)


def test_another_version_of_dueline_repeats_a_run(reused, monkeypatch):
    reused()
    monkeypatch.setattr(dueline, "__version__", "99")
    monkeypatch.setattr(bench.running, "__version__", "99")
    assert not reused()


def test_a_worker_with_another_version_is_refused(monkeypatch):
    monkeypatch.setattr(trial.dueline, "__version__", "99")
    with pytest.raises(InputError, match="A worker has dueline 99"):
        bench.run(PROBLEM, "edd")


def test_functions_are_told_apart_by_their_code_and_what_they_hold(reused):
    keys = [due_date_times(1), due_date_times(-1), lambda jobs: jobs.weight, due_date_times(1)]
    assert [reused(method=ByKey(key)) for key in keys] == [False, False, False, True]


def test_a_run_with_no_plan_is_stored_as_plain_json(store):
    hopeless = dueline.Problem([5, 5], [0, 0], deadline=[5, 5])
    first, again = (bench.run(hopeless, store=store).runs for _ in range(2))
    assert first == again
    assert (first[0].status, first[0].cost) == ("infeasible", math.inf)
    with closing(sqlite3.connect(store)) as database:
        assert json.loads(database.execute("SELECT record FROM runs").fetchone()[0])["cost"] is None


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRAGMA user_version = 3", "version 3 of the format.*Upgrade"),
        ("PRAGMA application_id = 0", "another program's database"),
        ("UPDATE runs SET record = '{}'", "is damaged"),
    ],
)
def test_a_store_that_cannot_be_trusted_is_refused_and_left_alone(reused, store, statement, message):
    reused()
    with closing(sqlite3.connect(store, isolation_level=None)) as database:
        database.execute(statement)
    before = store.read_bytes()
    with pytest.raises(InputError, match=message):
        reused()
    assert store.read_bytes() == before


def test_a_file_that_is_no_database_is_not_overwritten(reused, store):
    store.write_text("job,processing,due\n" * 20)
    with pytest.raises(InputError, match="cannot be used to store runs"):
        reused()
    assert store.read_text() == "job,processing,due\n" * 20


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"problems": []}, "0 instances"),
        ({"problems": ["wt100.txt"]}, 'Instance "1" is of type str'),
        ({"methods": ["atcs", Atcs(k1=1)]}, "a label for each variant"),
        ({"methods": ["best"]}, "method is 'best'"),
        ({"seeds": 0}, "seeds is 0"),
        ({"seeds": [0, 0]}, "seeds holds 0 twice"),
        ({"seeds": 10**6, "methods": ["edd", "mdd"]}, "at most 1,000,000 runs"),
        ({"best": "best.csv"}, "read_best"),
        ({"best": {"1": math.nan}}, r'best\["1"\] is nan'),
        ({"stop_at_best": True}, "none is given"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"backend": "gpu"}, "backend is 'gpu'"),
    ],
)
def test_wrong_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        bench.run(**{"problems": [PROBLEM]} | arguments)


def test_a_study_needs_one_run_for_each_combination():
    [run] = bench.run(PROBLEM, "edd").runs
    for runs in ([], [run, run], [run, replace(run, method="other", seed=1)]):
        with pytest.raises(InputError, match="one run for each combination"):
            bench.Study(runs)


def test_best_values_are_read_by_heading(tmp_path):
    path = tmp_path / "best.csv"
    path.write_text(
        "\ufeffproven,Value,Instance\nyes,9007199254740993,wt100:42\n\nno,1.5,b\nno,,c\n", "utf-8"
    )
    assert bench.read_best(path) == {"wt100:42": 2**53 + 1, "b": 1.5}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1\n", "header instance,value"),
        ("instance,value\na,nan\n", 'line 2: the value is "nan"'),
        ("instance,value\na,1,234\n", "line 2 has more cells"),
        ("instance,value\na,1\na,2\n", 'line 3: "a" is listed twice'),
    ],
)
def test_a_wrong_best_value_is_refused_by_line(tmp_path, text, message):
    (tmp_path / "best.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        bench.read_best(tmp_path / "best.csv")
