"""A short run loads only what it needs, and the names that load late are still all there."""

import ast
import importlib.util
import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import dueline
from dueline.methods import BY_NAME

LAZY = ["dueline", "dueline.files", "dueline.methods", "dueline.ref", "dueline.accel"]
LAZY += ["dueline.methods.lines.proving"]

TEN_ORDERS = "Order,Hours,Due (h)\n" + "".join(f"A{job},{1 + job % 4},{7 * job % 19}\n" for job in range(10))
# `benchmarks/start_up.py` shows what each of these would cost.
NOT_FOR_A_SMALL_TABLE = """rich numpy.ma scipy chardet jinja2 xlsxwriter python_calamine logging subprocess
    zipfile dueline.bench dueline.cli.replan dueline.files.sheets.workbook dueline.files.tables.setups
    dueline.files.tables.calendars dueline.methods.ants dueline.methods.lines.proving dueline.ref.ants
    dueline.methods.lines.search dueline.kernel_args.annealing dueline.solving.replanning
    dueline.report.gantt dueline.report.document"""


def loaded_by(code, *arguments):
    """Return the modules that some code adds to those that NumPy loads, which differ between its releases."""
    script = f"import sys, numpy\nbefore = set(sys.modules)\n{code}\nprint(*sys.modules.keys() - before)"
    ran = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, timeout=120)
    assert ran.returncode == 0, ran.stderr
    return set(ran.stdout.splitlines()[-1].decode().split())


def loaded_by_command(*arguments):
    return loaded_by("from dueline.cli import main\nassert main() == 0", *arguments)


def test_solving_a_small_table_loads_nothing_that_it_does_not_use(tmp_path):
    (tmp_path / "ten.csv").write_text(TEN_ORDERS, encoding="utf-8")
    loaded = loaded_by_command("solve", str(tmp_path / "ten.csv"))
    assert {"dueline.files.tables.orders", "dueline.methods.auto"} <= loaded
    assert loaded & set(NOT_FOR_A_SMALL_TABLE.split()) == set()


def test_the_list_of_commands_loads_none_of_them():
    loaded = loaded_by_command("--help")
    assert "dueline.cli.app" in loaded
    assert loaded.isdisjoint({"dueline.cli.solve", "dueline.methods", "dueline.model.problem"})


@pytest.mark.parametrize(
    ("command", "given", "expected"), [("solve", None, "1"), ("solve", "3", "3"), ("bench", None, "None")]
)
def test_blas_gets_one_thread_unless_the_user_may_want_more(monkeypatch, command, given, expected):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    if given:
        monkeypatch.setenv("OPENBLAS_NUM_THREADS", given)
    script = """if True:
        import os, sys
        from dueline.cli import main
        assert "numpy" not in sys.modules, "too late to tell it"
        main()
        print(os.environ.get("OPENBLAS_NUM_THREADS"))"""
    ran = subprocess.run([sys.executable, "-c", script, command, "--help"], capture_output=True, check=True)
    assert ran.stdout.split()[-1].decode() == expected


def test_the_modules_to_avoid_exist():
    assert all(map(importlib.util.find_spec, NOT_FOR_A_SMALL_TABLE.split()))


def test_a_bare_import_reaches_the_parts_that_the_manual_names():
    reach = "dueline.methods.Acs, dueline.files.load, dueline.backends.choose, dueline.stop.Stop"
    assert "dueline.methods.ants" in loaded_by(f"import dueline\n{reach}")


@pytest.mark.parametrize(
    "seed", [*"01", *(pytest.param(each, marks=pytest.mark.slow) for each in "23456789")]
)
def test_threads_may_be_the_first_to_use_any_name(seed):
    script = Path(__file__).with_name("first_use_in_threads.py")
    ran = subprocess.run([sys.executable, script, seed], capture_output=True, timeout=120)
    assert ran.returncode == 0, ran.stderr


def declared_for_type_checkers(package):
    """Return what a package imports under `if TYPE_CHECKING`, and the names in its table under `else`."""
    (branch,) = [node for node in ast.parse(inspect.getsource(package)).body if isinstance(node, ast.If)]
    found = {}
    exec(ast.unparse(branch.body), found)
    del found["__builtins__"]
    return found, {
        name
        for table in ast.walk(ast.Module(branch.orelse, []))
        if isinstance(table, ast.Dict)
        for names in table.values
        for name in names.value.split()
    }


@pytest.mark.parametrize("name", LAZY)
def test_type_checkers_see_the_names_that_load_on_first_use(name):
    package = importlib.import_module(name)
    declared, listed = declared_for_type_checkers(package)
    assert {name for name, thing in declared.items() if not inspect.ismodule(thing)} == listed
    assert {name: getattr(package, name) for name in declared} == declared
    assert listed <= set(dir(package))
    with pytest.raises(AttributeError, match="has no attribute 'unheard_of'"):
        _ = package.unheard_of


def test_a_star_import_takes_the_kernels_that_load_late():
    names = {}
    exec("from dueline.accel import *", names)
    assert {"descend", "swap_pass"} <= names.keys()


def test_every_method_is_listed_under_its_own_name():
    classes = [getattr(dueline.methods, name) for name in dueline.methods.__all__]
    assert dict(BY_NAME) == {each.name: each for each in classes}


def test_a_former_path_leads_to_the_same_module():
    assert dueline.trails is importlib.import_module("dueline.kernel_args.trails")
    assert pickle.loads(b"cdueline.problem\nProblem\n.") is dueline.Problem
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("dueline.unheard_of")
