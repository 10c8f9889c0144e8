"""What differs on a planner's computer: files that Excel holds, code pages, and names."""

import errno
import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import openpyxl
import pytest
from plans import EXAMPLES, run

import dueline

on_windows = pytest.mark.skipif(os.name != "nt", reason="only Windows has this rule")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text("job,processing,due\nDvořák,2,9\nZoë 漢,3,1\n", encoding="utf-8")


def files():
    return {path.name for path in Path().iterdir()} - {"orders.csv"}


@contextmanager
def open_in_excel(name, *, readable=True):
    """Hold a file as Excel does. Other systems can only be shown what a Windows share would answer."""
    if os.name == "nt":
        import _winapi

        access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
        handle = _winapi.CreateFile(name, access, int(readable), 0, _winapi.OPEN_EXISTING, 0, 0)
        try:
            yield
        finally:
            _winapi.CloseHandle(handle)
        return
    opened, replaced = Path.open, Path.replace

    def refuse(path):
        if Path(path).name == name:
            raise OSError(errno.EBUSY, os.strerror(errno.EBUSY))

    def open_unless_held(path, mode="r", *arguments, **options):
        if not readable or mode not in ("r", "rb"):
            refuse(path)
        return opened(path, mode, *arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", open_unless_held)
        patch.setattr(Path, "replace", lambda draft, target: refuse(target) or replaced(draft, target))
        yield


def test_a_workbook_open_in_excel_is_left_alone_and_the_plan_is_kept_beside_it(capsys):
    Path("plan.xlsx").write_text("old")
    Path("plan (2).xlsx").write_text("older")
    with open_in_excel("plan.xlsx"):
        ran = run(capsys, "solve", "orders.csv", "-o", "plan.xlsx", "-o", "plan.csv")
    warning, error = (line for line in ran.err.splitlines() if "plan.xlsx is open in another program" in line)
    assert "Unless it is closed first" in warning
    assert 'saved beside it as "plan (3).xlsx"' in error
    assert ran.status == 2
    assert files() == {"plan.xlsx", "plan (2).xlsx", "plan (3).xlsx", "plan.csv"}
    assert (Path("plan.xlsx").read_text(), Path("plan (2).xlsx").read_text()) == ("old", "older")
    assert "Zoë 漢" in [cell.value for cell in openpyxl.load_workbook("plan (3).xlsx")["Plan"][2]]


def test_any_other_file_that_is_held_is_kept_beside_it_too():
    Path("problem.json").write_text("old")
    with open_in_excel("problem.json"), pytest.raises(dueline.InputError, match=r"problem \(2\)\.json"):
        dueline.write_problem(dueline.Problem([7], [1]), "problem.json")
    assert dueline.read("problem (2).json").processing.tolist() == [7]


def test_orders_that_are_open_in_excel_are_read():
    with open_in_excel("orders.csv"):
        assert dueline.read("orders.csv").names == ("Dvořák", "Zoë 漢")


def test_orders_that_nobody_else_may_read_are_said_to_be_open():
    with open_in_excel("orders.csv", readable=False), pytest.raises(dueline.InputError, match="is open in"):
        dueline.read("orders.csv")


@on_windows
def test_a_name_that_windows_forbids_is_refused_before_the_search(capsys):
    ran = run(capsys, "solve", "orders.csv", "-o", "plan 10:30.xlsx")
    assert (ran.status, ran.out, files()) == (2, "", set())
    assert "allows no : in a name" in ran.err


@on_windows
def test_an_error_of_the_system_is_not_taken_for_a_closed_pipe(capsys, monkeypatch):
    def fail(*_, **__):
        raise OSError(None, "Internal error", None, 1359)

    monkeypatch.setattr(dueline, "solve", fail)
    ran = run(capsys, "solve", "orders.csv")
    assert ran.status == 1 and "Internal error" in ran.err


def test_a_drive_that_numbers_no_file_still_tells_a_plan_from_its_input(monkeypatch):
    stat = Path.stat

    def unnumbered(path, **options):
        mode, _, *rest = stat(path, **options)
        return os.stat_result((mode, 0, *rest))

    monkeypatch.setattr(Path, "stat", unnumbered)
    Path("plan.csv").write_text("old")
    plan = dueline.evaluate(dueline.read("orders.csv"))
    plan.save("plan.csv")
    assert dueline.files.read_sequence("plan.csv") == ["Dvořák", "Zoë 漢"]
    with pytest.raises(dueline.InputError, match="is an input"):
        plan.save("orders.csv")


def printed_in(code_page, *arguments):
    command = [sys.executable, "-m", "dueline", *arguments]
    ran = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": code_page})
    assert ran.returncode == 0, ran.stderr
    return ran.stdout.decode(code_page)


@pytest.mark.parametrize(
    ("code_page", "names"),
    [("cp1252", ["Dvorák", "Zoë ?"]), ("cp852", ["Dvořák", "Zoë ?"]), ("cp932", ["Dvorak", "Zoe 漢"])],
)
def test_a_letter_that_the_code_page_lacks_is_printed_as_the_nearest(code_page, names):
    printed = printed_in(code_page, "solve", "orders.csv")
    assert [name for name in names if name in printed] == names


@pytest.mark.parametrize("arguments", [["solve", EXAMPLES / "plant.xlsx", "--iterations", "1"], ["--help"]])
def test_the_commands_own_signs_are_never_lost(arguments):
    assert printed_in("ascii", *arguments).count("?") == printed_in("utf-8", *arguments).count("?")


def test_json_keeps_every_name_in_any_code_page():
    assert json.loads(printed_in("cp437", "solve", "orders.csv", "--json"))["sequence"] == [
        "Zoë 漢",
        "Dvořák",
    ]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".json", ".html"])
def test_a_path_may_have_spaces_and_any_letters(suffix):
    path = Path("Pläne für März", f"Týden 9 漢 [neu]{suffix}")
    path.parent.mkdir()
    problem = dueline.read("orders.csv")
    dueline.solve(problem).save(path)
    assert dueline.evaluate(problem, path).names == ["Zoë 漢", "Dvořák"]
