"""A short run loads only what it needs, and the names that load late are still all there."""

import ast
import importlib
import inspect
import pickle

import pytest

import dueline
from dueline.methods import BY_NAME

LAZY = ["dueline", "dueline.files", "dueline.methods", "dueline.ref", "dueline.accel"]


def declared_for_type_checkers(package):
    """Return what a package imports under `if TYPE_CHECKING`, by name."""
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
