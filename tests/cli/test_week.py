"""The commands that change a plan, and the manual's week of the example plant."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from dueline.cli import main

ROOT = Path(__file__).parents[2]
ORDERS = "Job,Hours,Due,Colour\nA,4,4,red\nB,2,9,blue\nC,3,8,red\n"
CHANGEOVERS = "From,red,blue,green\nred,0,1,2\nblue,1,0,2\ngreen,3,3,0\n"
SOLVE = "solve orders.csv --changeovers changeovers.csv"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS)
    Path("changeovers.csv").write_text(CHANGEOVERS)

    def command(line, status=0):
        ended = main(shlex.split(line))
        out, err = capsys.readouterr()
        assert ended == status, err
        return err if status else json.loads(out) if "--json" in line else out

    return command


def test_the_manuals_week_runs(run):
    shutil.copytree(ROOT / "examples", "examples")
    page = (ROOT / "docs" / "week.md").read_text(encoding="utf-8").replace("\\\n", "")
    answers = {}
    for line in re.findall(r"(?m)^dueline (.*examples/.*|(?:compare|explain) \w+\.xlsx.*)$", page):
        limit = " --time-limit 0.3" * (not line.startswith("compare"))
        answers[line.split()[0]] = run(f"{line}{limit} --json")
    assert answers.keys() == {"solve", "replan", "explain", "compare", "promise"}
    assert answers["replan"]["new"] == ["F-399"]
    assert "F-302" in answers["replan"]["gone"]
    assert list(answers["promise"]["promises"]) == ["Q-1", "Q-2"]
    repair, saturday = answers["compare"]["plans"]
    assert saturday["cost"] <= repair["cost"] > 0


@pytest.mark.parametrize(("kind", "lines"), [("csv", 1), ("csv", 2), ("xlsx", 2), ("json", 2), ("html", 1)])
def test_each_command_takes_a_plan_in_each_format(run, kind, lines):
    first = run(f"{SOLVE} --lines {lines} -o old.{kind} --json")
    again = run(f"replan orders.csv --changeovers changeovers.csv --lines {lines} --plan old.{kind} --json")
    assert (again["moved"], again["newly_late"], again["sequences"]) == ([], [], first["sequences"])
    # No planned order is green. Two lines have room for it at once, and one only at the end.
    Path("new.csv").write_text("Job,Hours,Colour\nN,1,green\n")
    assert run(f"promise old.{kind} new.csv --json")["promises"] == {"N": 13 if lines == 1 else 1}
    assert run(f"explain old.{kind} --json")["late"] == ["B"] * (lines == 1)
    assert [plan["cost"] for plan in run(f"compare old.{kind} old.{kind} --json")["plans"]] == [2 - lines] * 2


def test_replan_lists_what_is_new_gone_moved_and_newly_late(run):
    run(f"{SOLVE} -o old.csv")
    Path("today.csv").write_text("Job,Hours,Due,Weight\nB,2,3,9\nC,3,5,1\nR,1,1,9\n")
    lines = [" ".join(line.split()) for line in run("replan today.csv --plan old.csv").splitlines()]
    assert lines[-5:] == ["New 1: R", "Gone 1: A", "Moved 1: B", "Newly late 1: C", "No longer late 1: B"]


def test_a_settings_sheet_keeps_hours_unless_the_option_says_otherwise(run):
    xlsxwriter = pytest.importorskip("xlsxwriter")
    sheets = {
        "Orders": [["Job", "Hours", "Due"], ["A", 4, 9], ["B", 2, 2]],
        "Settings": [["Setting", "Value"], ["Keep hours", 1], ["Move cost", 0.5]],
    }
    with xlsxwriter.Workbook("today.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    Path("old.txt").write_text("A\nB\n")
    kept = run("replan today.xlsx --plan old.txt --json")
    assert (kept["sequence"], kept["kept"], kept["move_cost"]) == (["A", "B"], ["A"], 0.5)
    assert run("replan today.xlsx --plan old.txt --keep 0 --json")["sequence"] == ["B", "A"]


@pytest.mark.parametrize(
    ("plan", "cell"),
    [
        ("Job,Machine\nA,Line 1\nB,Line 9\n", 'row 3, column "Machine": "Line 9" is none of'),
        ("Job,Machine\nX,Line 1\nY,Line 2\n", 'row 2, column "Job": "X" is not among'),
        ("A\nB\nA\n", 'row 3, column A: "A" is in the plan more than once'),
    ],
)
def test_an_old_plan_that_does_not_match_is_refused_by_its_cell(run, plan, cell):
    Path("old.csv").write_text(plan)
    assert f"old.csv, {cell}" in run("replan orders.csv --lines 2 --plan old.csv", 2)


@pytest.mark.parametrize(
    "line",
    [
        "replan orders.csv --plan old.json -o old.json",
        "promise old.json new.csv -o old.json",
        "promise old.json new.csv -o new.csv",
        "compare old.json old.json -o old.json",
        "explain old.json B -o old.json",
    ],
)
def test_no_command_overwrites_its_input(run, line):
    run(f"{SOLVE} -o old.json")
    Path("new.csv").write_text("Job,Hours,Colour\nN,1,red\n")
    target = Path(line.split()[-1])
    before = target.read_bytes()
    assert target.name in run(line, 2)
    assert target.read_bytes() == before


def test_explain_saves_the_plan_that_has_the_job_on_time(run):
    run(f"{SOLVE} -o old.json")
    assert "B is 1 h late" in run("explain old.json B -o other.json")
    assert run("compare old.json other.json --json")["jobs"]["B"][1]["late"] == 0


def test_explain_names_the_rules_that_make_orders_impossible(run):
    Path("hard.csv").write_text("Job,Hours,Due,Deadline\nA,4,4,5\nB,2,9,5\nC,3,8,99\n")
    assert re.findall(r"- (.*)", run("explain hard.csv")) == ["A must end by 5 h", "B must end by 5 h"]


def test_names_stay_text_on_the_page_and_the_terminal(run):
    Path("orders.csv").write_text("Job,Hours,Due\n<script>\x1b[2J,4,4\nB,2,2\n")
    run("solve orders.csv -o a.json")
    run("evaluate orders.csv -o b.json")
    assert "\x1b" not in run("compare a.json b.json -o both.html") + run("explain a.json")
    page = Path("both.html").read_text(encoding="utf-8")
    assert ("&lt;script&gt;" in page, "<script" in page) == (True, False)
