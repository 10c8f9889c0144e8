"""What a program that embeds dueline relies on."""

import multiprocessing
import pickle
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from importlib import resources

import numpy as np
import pytest
from oracle import FEATURES, random_problem

import dueline
from dueline.accel import binding
from dueline.methods import BY_NAME


def python(code):
    ran = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)], capture_output=True, text=True, timeout=120
    )
    assert ran.returncode == 0, ran.stderr
    return ran


def order_of(problem, seed=0):
    return dueline.solve(problem, iterations=3, seed=seed, threads=2).sequence.tolist()


def test_importing_and_solving_load_only_numpy_and_cffi():
    loaded = python("""
        import sys
        before = set(sys.modules)
        import dueline
        dueline.solve(dueline.generate("cicirello", 20), iterations=1)
        files = {name: getattr(module, "__file__", None) for name, module in sys.modules.items()}
        print(*{name.partition(".")[0] for name in files.keys() - before if "-packages" in str(files[name])})
    """)
    assert {"numpy"} <= set(loaded.stdout.split()) <= {"dueline", "numpy", "cffi", "_cffi_backend"}


def test_the_package_says_that_it_is_typed():
    assert (resources.files("dueline") / "py.typed").is_file()


def test_without_the_c_kernels_it_warns_once_and_solves_on_numpy():
    ran = python("""
        import sys, warnings
        sys.modules["dueline.accel._kernels"] = None
        warnings.simplefilter("always")
        import dueline
        problem = dueline.Problem([4, 2], [0, 0])
        for result in [dueline.solve(problem), dueline.solve(problem)]:
            print(result.backend, result.cost)
        try:
            dueline.solve(problem, backend="accel")
        except dueline.BackendError as error:
            print(error)
    """)
    assert ran.stdout.startswith("ref 8\nref 8\ndueline's C kernels are not built")
    assert ran.stderr.count("RuntimeWarning") == 1


@pytest.mark.parametrize("features", [(), ("setup", "earliness"), set(FEATURES) - {"deadline"}])
def test_problems_and_results_survive_pickling(features):
    problem = random_problem(1, 14, features)
    result = dueline.solve(problem, iterations=3)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.cost, copy.status, copy.history) == (result.cost, result.status, result.history)
    assert np.array_equal(copy.schedule.completion, result.schedule.completion)
    assert order_of(copy.schedule.problem) == result.sequence.tolist()


def test_an_unpickled_problem_still_cannot_be_changed():
    problem = pickle.loads(pickle.dumps(random_problem(1, 5, ["setup"])))
    for array in (problem.processing, problem.setup, problem.jobs.processing):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


@pytest.mark.parametrize("name", BY_NAME)
def test_a_method_survives_pickling(name):
    assert pickle.loads(pickle.dumps(BY_NAME[name]())) == BY_NAME[name]()


@pytest.mark.kernel
def test_threads_that_share_a_problem_get_the_orders_that_they_would_alone():
    problem = dueline.generate("cicirello", 40)
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(order_of, [problem] * 6, range(6)))
    assert together == [order_of(problem, seed) for seed in range(6)]


def test_threads_that_first_use_a_problem_at_once_share_the_one_copy_that_is_kept_alive(monkeypatch):
    jobs, both, arcs = random_problem(1, 9, ["precedence"]).jobs, threading.Barrier(2), binding.arcs
    monkeypatch.setattr(binding, "arcs", lambda *given: (both.wait(60), arcs(*given))[1])
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(binding._struct, [jobs, jobs])
    assert first is second is binding._struct(jobs)


@pytest.mark.skipif(sys.platform != "linux", reason="fork is safe only on Linux")
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*:DeprecationWarning")
def test_a_child_forked_in_the_middle_of_a_solve_can_solve_with_threads():
    problem, forked = dueline.generate("cicirello", 60), []
    expected = order_of(problem)
    with ThreadPoolExecutor(1) as background:
        background.submit(dueline.solve, problem, time_limit=60, threads=2, callback=lambda _: bool(forked))
        try:
            with multiprocessing.get_context("fork").Pool(1) as pool:
                assert pool.apply_async(order_of, [problem]).get(60) == expected
        finally:
            forked.append(True)
