"""`dueline reproduce`, on made-up instances with the public ones' names and with runs of two iterations."""

import csv
import re
import shutil
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import KilledWorker

import dueline
from dueline import bench
from dueline.bench.papers import aco_go, cicirello, mmas, reproduce
from dueline.bench.papers.data import Data
from dueline.bench.papers.lab import Lab
from dueline.cli import main

PARTS = {"acs": 6, "faco": 4, "random-ants": 6, "mmas": 4, "aco-go": 5}


@pytest.fixture(scope="module")
def instances(tmp_path_factory):
    """Only `cicirello` has a best.csv, which gives every instance the cost 100."""
    root = tmp_path_factory.mktemp("instances")
    names = {
        "cicirello": [f"wt_sds_{k}" for k in range(1, 121)],
        "rubin-gagne": [f"PROB{size}{k}" for size in (40, 50, 60, 70, 55, 65, 75, 85) for k in range(1, 9)],
    }
    for seed in range(3):
        problem = dueline.generate("cicirello", 6, seed=seed, tardiness_factor=0.9)
        dueline.write_problem(problem, root / f"{seed}.json")
    for folder, stems in names.items():
        (root / folder).mkdir()
        for k, stem in enumerate(stems):
            shutil.copy(root / f"{k % 3}.json", root / folder / f"{stem}.json")
    (root / "cicirello/best.csv").write_text("instance,value\n" + ",100\n".join([*names["cicirello"], ""]))
    (root / "orlib-wt").mkdir()
    rng = np.random.default_rng(0)
    numbers = np.hstack([rng.integers(1, most, (125, 100)) for most in (100, 10, 3000)])
    np.savetxt(root / "orlib-wt/wt100.txt", numbers.reshape(-1, 20), fmt="%d")
    return root


@pytest.fixture(autouse=True)
def short_runs(instances, tmp_path, monkeypatch):
    def run(*arguments, iterations, **options):
        return bench.run(*arguments, iterations=0 if iterations == 0 else 2, **options)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("DUELINE_DATA", str(instances))
    monkeypatch.setattr("dueline.bench.papers.lab.run", run)


@pytest.fixture
def blank_plots(monkeypatch):
    """Plots are drawn, but not turned into pixels, which is slow."""
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)


def command(*arguments):
    return main(["reproduce", *arguments, "--quick", "--workers", "1", "--output", "out"])


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.mark.slow
@pytest.mark.parametrize("method", PARTS)
def test_a_quick_report_has_every_part_and_verdict_and_says_that_it_is_a_sample(
    method, tmp_path, capsys, blank_plots
):
    assert command(method) == 0
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "This is a small sample" in page
    assert page.count('<section id="part-') == PARTS[method]
    assert re.findall(r'(?:src|href)="(?!data:image/png|#)', page) == []
    assert not re.search(r"\b(nan|inf)\b", page)
    printed, claims = capsys.readouterr().out, rows(tmp_path / "out/claims.csv")
    assert len(claims) == page.count('class="evidence"') > 5
    assert all(claim["evidence"] in printed for claim in claims)
    assert {row["size"] for row in claims + rows(tmp_path / "out/figures.csv")} == {"quick"}


def test_a_figure_is_the_mean_of_its_runs_beside_the_papers_and_is_plotted(tmp_path):
    found = reproduce("aco-go", "out", size="quick", executor=1)
    costs = [
        float(run["cost"])
        for run in rows(tmp_path / "out/runs.csv")
        if run["method"] == "aco-go" and int(run["instance"].split("_")[2]) % 20 == 11
    ]
    first = rows(tmp_path / "out/figures.csv")[0]
    assert float(first["dueline"]) == pytest.approx(np.mean(costs) - 100)
    assert (first["row"], first["paper"]) == ("all", "7.889")
    assert found.claims["Table 1: the benchmark"][0].verdict == "Not reproduced"
    assert found.report.read_text(encoding="utf-8").count("base64,iVBORw0KGgo") == 5


def test_a_papers_own_table_gives_its_figure_for_the_sample(instances, tmp_path, blank_plots, capsys):
    shutil.copytree(instances / "cicirello", tmp_path / "mine/benchmarks/cicirello")
    table = tmp_path / "mine/benchmarks/published/aco-go.csv"
    table.parent.mkdir()
    table.write_text(
        "instance,best_of_10,mean_of_10\n" + "".join(f"wt_sds_{k},100,{100 + k}\n" for k in range(1, 121))
    )
    assert command("aco-go", "--data", "mine") == 0
    assert float(rows(tmp_path / "out/figures.csv")[0]["paper"]) == np.mean([11, 31, 51, 71, 91, 111])
    table.write_text("instance,best_of_10,mean_of_10\nwt_sds_1,many,1\n")
    assert command("aco-go", "--data", "mine") == 2
    assert "aco-go.csv, line 2" in capsys.readouterr().err


def test_the_same_command_resumes_and_more_runs_add_to_those_stored(tmp_path, blank_plots):
    assert command("aco-go") == 0
    stored, page = bench.read_runs("out/runs.sqlite"), (tmp_path / "out/report.html").read_bytes()
    assert command("aco-go") == 0
    assert (bench.read_runs("out/runs.sqlite"), (tmp_path / "out/report.html").read_bytes()) == (stored, page)
    assert command("aco-go", "--runs", "2") == 0
    more = bench.read_runs("out/runs.sqlite")
    assert (more[: len(stored)], len(more)) == (stored, 2 * len(stored))


def test_a_part_whose_runs_the_cluster_lost_is_left_unfinished_until_the_next_call(blank_plots):
    class Cluster(ThreadPoolExecutor):
        def submit(self, call):
            if "genetic=False" not in call.__self__.label:
                return super().submit(call)
            lost = Future()
            lost.set_exception(KilledWorker("run", None, 3))
            return lost

    with Cluster(1) as cluster:
        found = reproduce("aco-go", "out", size="quick", executor=cluster)
    assert found.unfinished == ["Figure 2: the genetic operators"]
    assert "Unfinished: 2 runs failed" in found.report.read_text(encoding="utf-8")
    assert found.claims["Figure 3: the local search"]
    assert reproduce("aco-go", "out", size="quick", executor=1).unfinished == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("auto", "Give one of acs, faco, random-ants, mmas, aco-go"),
        ("acs --complete", "Drop one of them"),
        ("acs --runs 0", "--runs is 0"),
        ("acs --data nowhere", "nowhere has no orlib-wt. Get OR-Library's wt100.txt from http"),
        ("mmas --data .", "lacks wt_sds_1, wt_sds_2, wt_sds_3 and 117 more. Get Cicirello's"),
    ],
)
def test_bad_input_is_refused_before_any_run(arguments, message, tmp_path, capsys):
    (tmp_path / "cicirello").mkdir()
    assert command(*arguments.split()) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_missing_instances_and_a_missing_matplotlib_are_named_before_any_run(tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("DUELINE_DATA")
    assert command("faco") == 2
    assert "Name FOLDER with --data or in DUELINE_DATA" in capsys.readouterr().err
    monkeypatch.setattr("dueline.bench.papers.reproduction.find_spec", lambda name: None)
    assert command("random-ants") == 2
    assert 'pip install "dueline[plot]"' in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_the_typed_means_are_those_of_the_papers_tables(data, tmp_path):
    lab = Lab(Data(data, ["cicirello"], ["aco-go.csv", "mmas.csv"]), "complete", None, tmp_path, 1, None)
    cases = lab.data.cases["cicirello"]
    typed = {
        ("aco-go.csv", "mean_of_10"): aco_go._TABLE_1[cicirello.MEAN_RUN],
        ("aco-go.csv", "best_of_10"): aco_go._TABLE_1[cicirello.BEST_RUN],
        ("mmas.csv", "job_job_mean"): mmas._TABLE_3["job-job"][cicirello.MEAN_RUN],
        ("mmas.csv", "job_job_best"): mmas._TABLE_3["job-job"][cicirello.BEST_RUN],
        ("mmas.csv", "job_position_mean"): mmas._TABLE_3["job-position"][cicirello.MEAN_RUN],
        ("mmas.csv", "job_position_best"): mmas._TABLE_3["job-position"][cicirello.BEST_RUN],
    }
    for (file, column), figures in typed.items():
        percent = lab.published(file, column, cases).percent
        means = [np.nanmean(percent[members]) for *_, members in cicirello.groups(cases)]
        assert means == pytest.approx(figures, rel=1e-3)
