import itertools
import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from typing import ClassVar, Literal

import pytest
from ctrl_c import IN_ITS_OWN_TERMINAL, press_ctrl_c
from plans import AWKWARD_NAMES, EXAMPLES, awkward, busy, run

import dueline
from dueline import methods
from dueline.cli import app, main
from dueline.cli.parameters import configured, parameter_types

COMMAND = [sys.executable, "-m", "dueline"]
JOBS = {"A": (4, 5, 1), "B": (2, 3, 3), "C": (6, 9, 2), "D": (1, 20, 1)}  # processing, due, weight


def write_orders(path, jobs):
    rows = [f"{name},{p},{d},{w},note on {name}" for name, (p, d, w) in jobs.items()]
    path.write_text("\n".join(["Order,Run time,Due,Penalty,Remark", *rows]))
    return path


def cost_of(order, jobs=JOBS):
    completions = itertools.accumulate(jobs[name][0] for name in order)
    return sum(
        jobs[name][2] * max(0, end - jobs[name][1]) for name, end in zip(order, completions, strict=True)
    )


@pytest.fixture
def orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_orders(tmp_path / "orders.csv", JOBS)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(dueline, "solve", lambda *_, **__: pytest.fail("the search began"))


def test_json_is_one_object_with_the_optimum(capsys, orders):
    plan = run(capsys, "solve", orders, "--json").json
    assert plan["cost"] == plan["lower_bound"] == min(map(cost_of, itertools.permutations(JOBS)))
    assert plan["cost"] == cost_of(plan["sequence"]) == sum(job["cost"] for job in plan["jobs"])
    assert (plan["status"], plan["verdict"], plan["gap"], plan["backend"]) == (
        "optimal",
        "optimal",
        0,
        "accel",
    )
    assert [job["Remark"] for job in plan["jobs"]] == [f"note on {name}" for name in plan["sequence"]]
    assert plan["baselines"]["file_order"]["cost"] == cost_of("ABCD")
    assert plan["baselines"]["earliest_due_date"]["cost"] == cost_of("BACD")


def test_a_whole_number_may_be_written_as_a_float(capsys, orders):
    plan = run(
        capsys, "solve", orders, "--method", "acs", "--iterations", "20.00", "--seed", "10.0", "--json"
    ).json
    assert (plan["iterations"], plan["seed"]) == (20, 10)


def test_the_terminal_shows_the_plan_the_late_jobs_and_the_gains(capsys, orders):
    out = run(capsys, "solve", orders).out
    assert re.findall(r"^\d +(\w)", out, re.MULTILINE) == list("BACD")
    assert "7, optimal" in out
    assert "2 of 4 jobs, 4 in all, 3 at worst\n        C (3), A (1)" in out
    assert "53.3% over the file's order, which costs 15" in out
    assert "0% over earliest due date, which costs 7" in out


def test_the_command_says_how_it_read_each_column_unless_quiet(capsys, orders):
    err = run(capsys, "solve", orders, "--json").err
    for meaning, heading in [("processing", "Run time"), ("weight", "Penalty"), ("not used", "Remark")]:
        assert re.search(f'{meaning} +"{heading}"', err)
    assert run(capsys, "solve", orders, "--quiet").err == ""


def test_the_command_says_which_changeovers_and_hours_it_plans_with(capsys, orders):
    week = ["evaluate", EXAMPLES / "week.xlsx", "--start", "2027-03-08T06:00"]
    err = run(capsys, *week, "--closed", "2027-03-10").err
    assert "between 4 families; none before the first job" in err
    assert "5 shifts a week, 1 closed day" in err
    assert "first job" not in run(capsys, *week, "--current", "Foil").err
    orders.write_text("job,processing (h),due\nA,1,2027-03-09\n")
    assert "round the clock" in run(capsys, "evaluate", orders).err


def test_a_column_can_be_chosen(capsys, orders):
    plan = run(capsys, "evaluate", orders, "--column", "due=Penalty", "--column", "weight=Due", "--json").json
    assert plan["cost"] == cost_of("ABCD", {name: (p, w, d) for name, (p, d, w) in JOBS.items()})


@pytest.mark.parametrize("order", ["D,C,B,A", "D C B A", "D, C, B, A", "order.txt"])
def test_evaluate_costs_a_given_order(capsys, orders, order):
    (orders.parent / "order.txt").write_text("D\nC\nB\nA\n")
    assert run(capsys, "evaluate", orders, "--order", order, "--json").json["cost"] == cost_of("DCBA")


def test_evaluate_shows_an_order_that_breaks_a_rule_and_exits_3(capsys, orders):
    orders.write_text("job,processing,due,deadline,after\nA,4,5,,B\nB,2,3,5,\n")
    ran = run(capsys, "evaluate", orders, "--json")
    plan = json.loads(ran.out)
    assert (ran.status, plan["status"]) == (3, "infeasible")
    assert (plan["missed_deadlines"], plan["broken_precedence"]) == (["B"], [["B", "A"]])
    assert "A runs before B" in ran.err


def test_hard_rules_that_cannot_be_met_exit_3_and_write_nothing(capsys, orders):
    orders.write_text("job,processing,due,deadline\nA,4,5,\nRush,6,3,5\n")
    ran = run(capsys, "solve", orders, "--json", "--output", "plan.csv")
    assert (ran.status, ran.out) == (3, "")
    assert "Rush" in ran.err
    assert "proved" in ran.err
    assert list(orders.parent.iterdir()) == [orders]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("solve missing.csv", "missing.csv"),
        ("solve .", "cannot be read"),
        ("solve orders.csv --method best", "atcs"),
        ("solve orders.csv --backend gpu", "gpu"),
        ("solve orders.csv --time-limit -1", "--time-limit"),
        ("solve orders.csv --time-limit nan", "--time-limit"),
        ("solve orders.csv --time-limit soon", "--time-limit"),
        ("solve orders.csv --threads 0", "--threads"),
        ("solve orders.csv --seed 1.05", "--seed"),
        ("solve orders.csv --method atcs --set k3=1", "k1, k2"),
        ("solve orders.csv --method atcs --set k1=wide", "a number"),
        ("solve orders.csv --method atcs --set k1=-1", "k1"),
        ("solve orders.csv --set k1", "name=value"),
        ("solve orders.csv --column due", "Ship by"),
        ("solve orders.csv --column due=Due --column due=Penalty", "twice"),
        ("solve orders.csv --frozen 1", "--initial"),
        ("solve orders.csv --initial orders.csv --frozen 5", "0 to 4"),
        ("solve orders.csv --initial missing.csv", "missing.csv"),
        ("evaluate orders.csv --order A,B,C", "leaves out D"),
        ("evaluate orders.csv --order A,B,C,C", "C more than once"),
        ("evaluate orders.csv --order A,B,C,E", "lacks: E"),
        ("evaluate orders.csv --order missing.csv", "no file"),
    ],
)
def test_bad_input_exits_2_and_names_the_fault(capsys, orders, arguments, named):
    ran = run(capsys, *arguments.split(), "--json")
    assert (ran.status, ran.out) == (2, "")
    assert named in ran.err


@pytest.mark.parametrize(
    "output",
    [
        "plan.txt",
        "plan",
        "nowhere/plan.csv",
        "folder.csv",
        "orders.csv",
        "link.csv",
        "old.csv",
        "x" * 300 + ".csv",
    ],
)
def test_a_bad_output_path_is_refused_before_the_search(capsys, orders, no_search, output):
    before = orders.read_bytes()
    (orders.parent / "folder.csv").mkdir()
    (orders.parent / "link.csv").hardlink_to(orders)
    shutil.copy(orders, "old.csv")
    ran = run(capsys, "solve", orders, "--initial", "old.csv", "--output", output)
    assert ran.status == 2
    assert os.path.normpath(output) in ran.err
    assert orders.read_bytes() == (orders.parent / "old.csv").read_bytes() == before


def test_the_changeovers_are_not_written_over_either(capsys, tmp_path, no_search):
    changeovers = shutil.copy(EXAMPLES / "paint-changeovers.csv", tmp_path)
    ran = run(capsys, "solve", EXAMPLES / "paint-orders.csv", "--changeovers", changeovers, "-o", changeovers)
    assert ran.status == 2
    assert "is an input" in ran.err


@pytest.mark.parametrize("suffix", [".csv", ".json", ".xlsx", ".html"])
def test_replanning_drops_finished_jobs_freezes_the_next_and_fits_in_new_ones(capsys, orders, suffix):
    assert run(capsys, "evaluate", orders, "--order", "B,D,C,A", "--output", f"monday{suffix}").status == 0
    jobs = {name: JOBS[name] for name in "ACD"} | {"Rush": (1, 1, 9)}
    write_orders(orders, jobs)
    ran = run(capsys, "solve", orders, "--initial", f"monday{suffix}", "--frozen", 2, "--json")
    assert ran.json["sequence"] == ["D", "C", "Rush", "A"]
    assert ran.json["baselines"]["initial"]["cost"] == cost_of(["D", "C", "A", "Rush"], jobs)
    for line in ["1 job finished since: B", "1 job added since: Rush", "2 jobs frozen: D, C"]:
        assert line in ran.err


def test_no_job_waits_for_one_that_is_finished_since_the_initial_plan(capsys, orders):
    orders.write_text("job,processing,due,after\nB,2,2,A; C\nC,1,9,\n")
    (orders.parent / "old.txt").write_text("A\nC\nB\n")
    assert run(capsys, "solve", orders, "--initial", "old.txt", "--json").json["sequence"] == ["C", "B"]
    (orders.parent / "old.txt").write_text("C\nB\n")
    assert run(capsys, "solve", orders, "--initial", "old.txt").status == 2


def test_a_problem_that_is_no_table_is_replanned_too(capsys, orders):
    dueline.write_problem(dueline.read(orders), "problem.json")
    plan = run(capsys, "solve", "problem.json", "--initial", orders, "--frozen", 4, "--json").json
    assert plan["sequence"] == list("ABCD")


def test_a_new_job_is_never_frozen(capsys, orders):
    (orders.parent / "old.txt").write_text("Gone\nAlso gone\nD\n")
    plan = run(capsys, "solve", orders, "--initial", "old.txt", "--frozen", 3, "--json").json
    assert (plan["frozen"], plan["sequence"][0]) == (1, "D")
    assert plan["cost"] == min(cost_of(["D", *rest]) for rest in itertools.permutations("ABC"))


def test_an_initial_plan_of_other_jobs_is_refused(capsys, orders):
    (orders.parent / "old.txt").write_text("X\nY\n")
    assert "no job in common" in run(capsys, "solve", orders, "--initial", "old.txt").err


@pytest.mark.parametrize("jobs", [0, 1])
def test_zero_jobs_and_one_job_are_planned(capsys, orders, jobs):
    write_orders(orders, dict(list(JOBS.items())[:jobs]))
    assert "0, optimal" in run(capsys, "solve", orders).out
    assert run(capsys, "solve", orders, "--json").json["sequence"] == ["A"][:jobs]


def test_names_stay_text_in_the_terminal(capsys, tmp_path):
    names = [*AWKWARD_NAMES[:-1], "\x1b[2Jclear"]
    dueline.write_problem(awkward().replace(names=names), tmp_path / "problem.json")
    ran = run(capsys, "evaluate", tmp_path / "problem.json")
    assert all(f"  {name}  " in ran.out for name in [*names[:-1], "\\x1b[2Jclear"])
    assert "[bold] (" in ran.out.replace("\n", " ")
    assert "\x1b" not in ran.out + ran.err


@pytest.mark.parametrize(
    ("width", "first_row"),
    [
        (61, "1 W-201 08 Mar 07:00 08 Mar 12:00 08 Mar 24:00"),
        (80, "1 W-201 Kraft 1.00 08 Mar 07:00 08 Mar 12:00 08 Mar 24:00"),
        (92, "1 W-201 Kraft 1.00 Mon 08 Mar 07:00 Mon 08 Mar 12:00 Mon 08 Mar 24:00"),
    ],
)
def test_a_narrow_terminal_drops_weekdays_and_columns_and_cuts_none_short(
    capsys, monkeypatch, width, first_row
):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("COLUMNS", str(width))
    out = run(
        capsys, "evaluate", EXAMPLES / "week.xlsx", "--start", "2027-03-08T06:00", "--current", "Foil"
    ).out
    lines = re.sub("\x1b\\[[0-9;]*m", "", out).splitlines()
    assert max(map(len, lines)) <= width
    assert " ".join(lines[1].split()) == first_row


def test_a_date_has_its_year_only_when_it_is_far_from_the_start(capsys, orders):
    orders.write_text("job,processing (h),due\nA,1,2027-01-04\nB,1,2027-12-20\n")
    out = run(capsys, "evaluate", orders, "--start", "2026-12-21T08:00").out
    assert "Mon 04 Jan 24:00" in out
    assert "Mon 20 Dec 2027 24:00" in out


def test_a_long_plan_is_abridged_in_the_terminal(capsys, tmp_path):
    dueline.write_problem(busy(1000), tmp_path / "problem.json")
    out = run(capsys, "evaluate", tmp_path / "problem.json").out
    assert "955 more jobs" in out
    assert re.search(r"^1000 +W-999 ", out, re.MULTILINE)


def test_a_fault_of_our_own_gives_no_traceback(capsys, orders, monkeypatch):
    monkeypatch.setattr(dueline, "solve", lambda *_, **__: 1 / 0)
    monkeypatch.delenv("DUELINE_TRACEBACK", raising=False)
    ran = run(capsys, "solve", orders)
    assert ran.status == 1
    assert "ZeroDivisionError" in ran.err
    assert "Traceback" not in ran.err


def test_a_long_run_shows_progress_and_ctrl_c_keeps_its_plan(tmp_path):
    problem = busy(300)
    dueline.write_problem(problem, tmp_path / "problem.json")
    with subprocess.Popen(
        [*COMMAND, "solve", "problem.json", "-t", "50", "--threads", "1", "--json", "-o", "plan.csv"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **IN_ITS_OWN_TERMINAL,
    ) as process:
        assert any("of 50 s: cost" in line for line in process.stderr)
        press_ctrl_c(process, times=2)
        plan = json.loads(process.communicate()[0])
    assert (process.returncode, plan["interrupted"]) == (0, True)
    assert plan["cost"] == dueline.evaluate(problem, list(map(problem.names.index, plan["sequence"]))).cost
    assert plan["cost"] < plan["baselines"]["earliest_due_date"]["cost"]
    assert (tmp_path / "plan.csv").exists()


def test_a_closed_pipe_is_quiet_and_the_plan_is_still_saved(orders):
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [*COMMAND, "solve", orders, "--quiet", "-o", "plan.csv"]
    ended = subprocess.run(arguments, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert ended.stderr == b""
    assert (orders.parent / "plan.csv").exists()


def test_closed_streams_are_no_fault(orders, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(["solve", "orders.csv", "--output", "plan.csv"]) == 0
    assert (orders.parent / "plan.csv").exists()


@pytest.mark.parametrize(
    ("weights", "gain"), [((1, 3), "28.5%"), ((3, 1), "-40%"), ((9999, 10000), "1"), ((10000, 9999), "-1")]
)
def test_a_gain_too_small_for_a_percentage_is_given_as_it_is(capsys, orders, weights, gain):
    write_orders(orders, {"A": (1, 0, weights[0]), "B": (1, 0, weights[1])})
    assert f" {gain} over the file's order" in run(capsys, "evaluate", orders, "--order", "B,A").out


def test_the_command_starts_without_the_heavy_libraries(orders):
    script = "import sys, dueline.cli; dueline.cli.main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    arguments = [sys.executable, "-c", script, "solve", orders, "--json", "--quiet"]
    modules = subprocess.run(arguments, capture_output=True, text=True, check=True).stderr.split()
    assert "dueline.report.document" in modules
    assert not {"scipy", "matplotlib", "jinja2", "xlsxwriter", "dask"} & set(modules)


def test_version_and_help(capsys):
    assert run(capsys, "--version")[:2] == (0, f"dueline {dueline.__version__}\n")
    text = run(capsys, "solve", "--help").out
    assert "--changeovers" in text
    assert "…" not in text


@pytest.mark.parametrize("command", ["solve", "evaluate"])
def test_every_option_is_in_the_manual(command):
    manual = (EXAMPLES.parent / "docs" / "command-line.md").read_text()
    parameters = app.command(command).params
    flags = {flag for parameter in parameters for flag in parameter.opts if flag.startswith("--")}
    assert flags - set(re.findall(r"--[a-z-]+", manual)) == set()


@pytest.mark.parametrize("command", app.SUMMARIES)
def test_a_commands_help_has_its_summary_and_all_its_flags(capsys, command):
    declared = app.command(command)
    assert " ".join(declared.help.partition("\n\n")[0].split()) == app.SUMMARIES[command]
    flags = {flag for each in declared.params for flag in each.opts + each.secondary_opts if flag[0] == "-"}
    assert flags <= set(run(capsys, command, "-h").out.split())
    assert f" {command} " in run(capsys, "--help").out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solv"], "No such command 'solv'. Did you mean 'solve'?"),
        (["solve"], "Missing argument 'FILE'."),
        (["solve", "a.csv", "--seed", "[b]"], "Invalid value for '--seed': '[b]'"),
        (["solve", "a.csv", "--tme-limit", "3"], "--time-limit"),
    ],
)
def test_a_mistake_on_the_command_line_is_named(capsys, arguments, words):
    status, out, err = run(capsys, *arguments)
    assert (status, out) == (2, "")
    assert words in err


@dataclass(frozen=True)
class Tunable:
    name: ClassVar[str] = "tunable"
    ants: int = 1
    rate: float | None = 0.5
    swap_pass: bool = True
    kind: Literal["forward", "none"] | None = None
    turns: tuple[int, int] = (1, 1)


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("ants=20", Tunable(ants=20)),
        ("rate=1e-2", Tunable(rate=0.01)),
        ("rate=None", Tunable(rate=None)),
        ("swap-pass=off", Tunable(swap_pass=False)),
        ("kind=none", Tunable(kind="none")),
        ("turns=(2, 3)", Tunable(turns=(2, 3))),
        ("ants=2.5", "a whole number"),
        ("swap_pass=maybe", "true or false"),
        ("kind=sideways", "one of forward, none"),
        ("turns=1,2,3", "2 values"),
    ],
)
def test_set_reads_a_value_by_its_parameter_s_type(monkeypatch, setting, expected):
    monkeypatch.setitem(methods.BY_NAME, "tunable", Tunable)
    if isinstance(expected, Tunable):
        assert configured("tunable", [setting]) == expected
    else:
        with pytest.raises(dueline.InputError, match=expected):
            configured("tunable", [setting])


@pytest.mark.parametrize("name", methods.BY_NAME)
def test_every_default_of_every_method_can_be_set(name):
    default = methods.BY_NAME[name]()
    settings = [f"{each}={getattr(default, each)}" for each in parameter_types(type(default))]
    assert configured(name, settings) == default
