"""The manual's examples run, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

import dueline
from dueline.cli import app

ROOT = Path(__file__).parents[1]
PAGES = {
    page.relative_to(ROOT).as_posix(): page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
}


def python_in(page):
    return "\n".join(re.findall(r"(?ms)^```python\n(.*?)^```$", page.read_text(encoding="utf-8")))


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if python_in(page)])
def test_a_pages_examples_run(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    Path("page.py").write_text(python_in(PAGES[name]), encoding="utf-8")
    runpy.run_path("page.py", run_name="__main__")


@pytest.mark.parametrize("name", PAGES)
def test_a_pages_links_lead_to_files(name):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", PAGES[name].read_text(encoding="utf-8"))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []


def commands_in(page):
    blocks = re.findall(r"(?ms)^```sh\n(.*?)^```$", page.read_text(encoding="utf-8").replace("\\\n", ""))
    return re.findall(r"(?m)(?:^|&& )dueline (\w.*)$", "".join(blocks))


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if commands_in(page)])
def test_a_pages_commands_take_their_options_and_their_example_files_exist(name):
    for line in commands_in(PAGES[name]):
        command, *arguments = shlex.split(line, comments=True)
        app.command(command).make_context(command, list(arguments))  # raises at a wrong option
        assert [
            each for each in arguments if each.startswith("examples/") and not (ROOT / each).exists()
        ] == []


def test_the_table_of_objectives_holds_optimal_plans_and_their_measures():
    page, names = PAGES["docs/objectives.md"], {}
    exec(python_in(page).partition("\nfor objective in")[0], names)
    rows = re.findall(r"(?m)^\| `(\S+)` \| ([A-H ]+) \| ([A-H ]+) \| (.*) \|$", page.read_text("utf-8"))
    assert len(rows) == 6
    for objective, first, second, figures in rows:
        shop = names["shop"].replace(objective=objective)
        plan = dueline.evaluate(shop, [first.split(), second.split()])
        late, total, worst, setups, end, _ = plan.measures
        shown = [int(each) for each in re.findall(r"\d+", figures)]
        assert shown == [total, late, worst, plan.completion.sum(), end, setups]
        assert f"**{plan.cost}**" in figures
        assert dueline.solve(shop, threads=1).cost == plan.cost
