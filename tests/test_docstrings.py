"""Every public function and class explains its arguments and has an example, and every example holds."""

import doctest
import importlib
import inspect
import pkgutil
import re
import shutil
import sys
from pathlib import Path

import pytest

import dueline
from dueline import accel, backends, bench, colony, files, methods, ref
from dueline.stop import Stop

ROOT = Path(__file__).parents[1]


def every_example():
    # The twins are named, since they need not lie in the package's folder.
    names = {
        module.name
        for package in (dueline, ref, accel)
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    }
    inspect.getmembers(accel)  # a kernel gets its docstring when it is first used
    modules = map(importlib.import_module, sorted(names - {"dueline.__main__"}))
    return [test for module in modules for test in doctest.DocTestFinder().find(module) if test.examples]


@pytest.mark.parametrize("example", every_example(), ids=lambda example: example.name)
def test_an_example_gives_what_it_says(example, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    if example.name.startswith("dueline.accel."):
        monkeypatch.setattr(dueline, "ref", accel)  # so that the reference's example runs on C
    report = []
    failed, _ = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
    assert not failed, "".join(report)


def documented_kernels():
    """Return the names in the first column of the manual's table."""
    page = (ROOT / "docs" / "kernels.md").read_text(encoding="utf-8")
    cells = re.findall(r"(?m)^\| (`.*?) \|", page)
    return [name for cell in cells for name in re.findall(r"`(\w+)", cell)]


def public_things():
    """Return the public functions, classes and methods, by name."""
    things = {"choose": backends.choose, "Stop": Stop}
    listed = [(module, module.__all__) for module in (dueline, methods, files, bench, colony)]
    kernels = documented_kernels()
    for module, names in [*listed, (ref, kernels), (accel, kernels + accel.instructions.__all__)]:
        things |= {f"{module.__name__}.{name}": getattr(module, name) for name in names}
    for name, thing in list(things.items()):
        for member, method in inspect.getmembers(thing, inspect.isroutine) if inspect.isclass(thing) else ():
            ours = (getattr(method, "__module__", None) or "").startswith("dueline.")
            if ours and not member.startswith("_") and callable(method):
                things[f"{name}.{member}"] = method
    return {name: thing for name, thing in things.items() if callable(thing)}


def gaps_in(thing):
    """Return what a docstring lacks. A method may inherit its docstring, and a class may not."""
    text = inspect.cleandoc(thing.__doc__ or "") if inspect.isclass(thing) else inspect.getdoc(thing) or ""
    section = re.search(r"(?m)^Args:\n((?: .*\n?)+)", text)
    entries = re.findall(r"(?m)^    \**(\w[\w, ]*): +\S", section[1] if section else "")
    explained = set(re.findall(r"\w+", " ".join(entries)))
    plain_error = (
        inspect.isclass(thing) and issubclass(thing, BaseException) and "__init__" not in vars(thing)
    )
    arguments = set() if plain_error else inspect.signature(thing).parameters.keys() - {"self"}
    return [
        *(f"{name} is not explained" for name in sorted(arguments - explained)),
        *(f"{name} is no argument" for name in sorted(explained - arguments)),
        *(["there is no example"] if ">>> " not in text else []),
    ]


def test_everything_public_has_an_example_and_explains_its_arguments():
    things = public_things()
    assert {"dueline.solve", "dueline.Result.save", "dueline.accel.descend"} <= things.keys()
    gaps = [f"{name}: {gap}" for name, thing in things.items() for gap in gaps_in(thing)]
    assert not gaps, "\n".join(gaps)


def test_a_gap_in_a_docstring_is_noticed():
    def late(due, completion, weight):
        """Return by how much `completion` passes `due`.

        Args:
            due, weight: A job's.
            speed: Its line's.
        """

    assert gaps_in(late) == ["completion is not explained", "speed is no argument", "there is no example"]
