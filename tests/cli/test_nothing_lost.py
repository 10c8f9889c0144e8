"""A command that could not write all of its output says so, and leaves no part of a file."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import dueline
from dueline.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text("job,processing,due\nA,1,1\nB,2,9\n")


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_unbuffered_output_that_is_cut_off_is_a_failure(options):
    resource = pytest.importorskip("resource", reason="Windows cannot limit a file's size")
    with Path("out").open("wb") as output:
        ended = subprocess.run(
            [sys.executable, "-B", "-m", "dueline", "evaluate", "orders.csv", "--quiet", *options],
            stdout=output,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)),
        )
    assert (ended.returncode, ended.stderr) == (1, b"Error: The output cannot be used: File too large.\n")


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGBREAK if os.name == "nt" else signal.SIGHUP])
def test_a_process_that_is_ended_while_it_saves_leaves_the_old_plan_and_no_draft(ending):
    Path("plan.csv").write_text("old")
    script = (
        f"import os, signal, dueline.cli; signal.signal({ending:d}, signal.SIG_DFL);"
        f"os.fsync = lambda _: signal.raise_signal({ending:d});"
        "exit(dueline.cli.main(['evaluate', 'orders.csv', '-o', 'plan.csv']))"
    )
    status = subprocess.run([sys.executable, "-c", script], capture_output=True).returncode
    assert status == (128 + ending if os.name == "nt" else -ending)
    assert {path.name for path in Path().iterdir()} == {"orders.csv", "plan.csv"}
    assert Path("plan.csv").read_text() == "old"


@pytest.mark.parametrize("handler", [signal.SIG_DFL, signal.SIG_IGN, print])
def test_saving_leaves_the_handling_of_signals_as_it_was(handler):
    before = signal.signal(signal.SIGTERM, handler)
    dueline.write_problem(dueline.Problem([1], [1]), "problem.json")
    assert signal.signal(signal.SIGTERM, before) == handler


@pytest.mark.parametrize("note", ["x" * 32_768, "😀" * 16_384], ids=["letters", "pairs in UTF-16"])
def test_a_text_too_long_for_a_cell_refuses_the_workbook_and_no_other_format(note, capsys):
    Path("orders.csv").write_text(f"job,processing,due,remark\nA,1,1,{note}\n", encoding="utf-8")
    assert main(["evaluate", "orders.csv", "-o", "plan.xlsx", "-o", "plan.csv"]) == 2
    assert '2 of sheet "Plan" would have 32,768 characters' in capsys.readouterr().err
    assert {path.name for path in Path().iterdir()} == {"orders.csv", "plan.csv"}
    assert note in Path("plan.csv").read_text(encoding="utf-8")


def test_the_longest_name_that_a_cell_holds_is_saved_whole():
    name = "x" * 32_767
    dueline.evaluate(dueline.Problem([2], [1], deadline=[1], names=[name])).save("plan.xlsx")
    assert name in [cell.value for cell in openpyxl.load_workbook("plan.xlsx")["Plan"][2]]


def test_a_saved_plan_reads_back_a_name_of_two_lines():
    names = ("ACME\n1,2,3,4,5,6,7,8,9,10,11,12,13,14", "B")
    dueline.evaluate(dueline.Problem([1, 2], [1, 9], names=names)).save("plan.csv")
    assert dueline.read("plan.csv").names == names
