"""No command writes over a file that it read."""

import os
from pathlib import Path

import pytest

from dueline.cli import main
from dueline.cli.bench import _WRITTEN

ORDERS = "job,family,processing (h),due\nA,Red,1,1\nB,White,2,9\n"
INPUTS = {
    "orders.csv": ORDERS,
    "changeovers.csv": ",Red,White\nRed,0,1\nWhite,2,0\n",
    "shifts.csv": "day,start,end\nMon,06:00,14:00\n",
    "earlier.csv": "job\nB\nA\n",
}
BENCH = ["bench", "--workers", "1", "--method", "edd"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("st").mkdir()
    for name, text in INPUTS.items():
        Path(name).write_text(text)


def assert_spared(path, arguments, capsys):
    before = Path(path).read_bytes()
    assert main(arguments) == 2
    assert "never written over" in capsys.readouterr().err
    assert Path(path).read_bytes() == before


def symlink(target, name):
    try:
        Path(name).symlink_to(target)
        Path(name).lstat()  # Wine reports success, and makes none
    except OSError:
        if os.name != "nt":
            raise
        pytest.skip("Windows lets only some users make a symbolic link")


@pytest.mark.parametrize("link", [None, symlink, os.link])
@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize(("command", "plan"), [("solve", "--initial"), ("evaluate", "--order")])
def test_a_plan_is_saved_over_none_of_its_inputs(command, plan, name, link, capsys):
    if link:
        link(name, "plan.csv")
    shop = ["--changeovers", "changeovers.csv", "--shifts", "shifts.csv", "--start", "2027-03-08T06:00"]
    output = "plan.csv" if link else f"st/../{name}"
    assert_spared(name, [command, "orders.csv", *shop, plan, "earlier.csv", "-o", output], capsys)


@pytest.mark.parametrize("given", ["st/runs.csv", "st"])
@pytest.mark.parametrize("text", [ORDERS, "2\n1 1 1\n2 9 1\n"], ids=["table", "benchmark"])
@pytest.mark.parametrize("output", ["st", "new/../st"])
def test_a_study_is_not_written_over_an_instance(given, text, output, capsys):
    Path("st/runs.csv").write_text(text)
    assert_spared("st/runs.csv", [*BENCH, given, "--output", output], capsys)
    assert [path.name for path in Path("st").iterdir()] == ["runs.csv"]


@pytest.mark.parametrize("link", [symlink, os.link])
@pytest.mark.parametrize(("name", "option"), [("known.csv", ["--best", "known.csv"]), ("best.csv", [])])
def test_a_study_is_not_written_over_the_best_known_costs(name, option, link, capsys):
    Path(name).write_text("instance,value\norders,0\n")
    link(Path(name).absolute(), "st/summary.csv")
    assert_spared(name, [*BENCH, "orders.csv", *option, "--output", "st"], capsys)


def test_a_study_may_lie_beside_its_instances_and_writes_only_names_that_were_checked():
    Path("st/orders.csv").write_text(ORDERS)
    assert main([*BENCH, "st/orders.csv", "--output", "st"]) == 0
    assert {path.name for path in Path("st").iterdir()} - set(_WRITTEN) == {"orders.csv"}
