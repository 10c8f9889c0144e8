"""Measure `auto` where setups meet shop rules, on one thread. Each part prints a Markdown table.

    python benchmarks/setups.py busy --against OTHER_PYTHON [--kept FILE]
    python benchmarks/setups.py harmless | windows | tours | releases | seams
    python benchmarks/setups.py sizes [--plot FILE]

`busy` sets short runs against long ones of another install, which --kept stores and reuses. `tours` needs
DUELINE_DATA, and PyVRP from the `bench` extra.
"""

from __future__ import annotations

import argparse
import json
import math
import subprocess
import sys
from pathlib import Path
from statistics import fmean, median

import numpy as np
from instances import folder
from shop_problems import busy_shop, shop_problem, tight_windows
from shop_rules import Rows, print_table

import dueline
from dueline import Problem, Result
from dueline.bench import read_set
from dueline.methods.auto.settings import TUNED

SEEDS = range(3)
UNSEEN = (8, 101), (16, 102), (24, 103), (32, 104), (45, 105), (60, 106)  # families and seeds, never tuned on
# Late jobs remain in these without the rules. Most have long setups, which vary most from shop to shop.
CURVE = (16, 112), (32, 118), (8, 121), (16, 127), (24, 115), (32, 133), (40, 109), (60, 139)
SIZES = 100, 160, 250, 400, 600, 1000, 1600, 2800, 5000

_LONG_RUN = """
import sys, time, dueline, shop_problems
*shape, seed = map(int, sys.argv[1:])
problem, started = shop_problems.busy_shop(*shape), time.process_time()
over = lambda _: time.process_time() - started > 40
print(dueline.solve(problem, time_limit=1e5, seed=seed, threads=1, callback=over).cost)
"""


def runs(problem: Problem, seconds: float, target: float | None = None) -> list[Result]:
    return [dueline.solve(problem, time_limit=seconds, target=target, seed=seed, threads=1) for seed in SEEDS]


def above(cost: float, other: float) -> float:
    return 100 * (cost - other) / max(other, 1)


def bound_share(results: list[Result]) -> str:
    return f"{median(100 * each.lower_bound / each.cost if each.cost else 100 for each in results):.0f}%"


def busy(options: argparse.Namespace) -> Rows:
    """Short runs against the better of two runs of 40 s of processor time in another install."""
    kept = json.loads(options.kept.read_text()) if options.kept and options.kept.exists() else {}
    yield ["Jobs", "Limit s", "By shop, %", "Mean %", "Worst run %", "Bound"]
    for n, seconds in (200, 1), (500, 2):
        gaps, results = [], []
        for families, seed in UNSEEN:
            if (key := f"{n} {families} {seed}") not in kept:
                if not options.against:
                    sys.exit("Give --against, the Python of the install to measure against.")
                command = [options.against, "-c", _LONG_RUN, *key.split()]
                here = Path(__file__).parent
                kept[key] = [int(subprocess.check_output([*command, own], cwd=here)) for own in "01"]
                if options.kept:
                    options.kept.write_text(json.dumps(kept))
            results += (found := runs(busy_shop(n, families, seed), seconds))
            gaps.append([above(each.cost, min(kept[key])) for each in found])
        by_shop = ", ".join(f"{fmean(row):+.1f}" for row in gaps)
        yield [n, seconds, by_shop, f"{np.mean(gaps):+.2f}", f"{np.max(gaps):+.1f}", bound_share(results)]


def harmless(options: argparse.Namespace) -> Rows:
    """What a rule that cannot bind adds to the cost of 400 jobs with a matrix, in 2 s."""
    yield ["Cost", "Release %", "Deadline %", "Bound"]
    tour = Problem(
        [1] * 400, setup=np.random.default_rng(1).integers(0, 1000, (400, 400)), objective="setups"
    )
    late = dueline.generate("cicirello", 400, seed=101)
    for name, problem in ("setups", tour), ("tardiness", late):
        free, first = runs(problem, 2), np.arange(400) == 0
        # Job 0 could hardly come first, and no order lasts as long as the deadline.
        rules = (
            {"release": first.astype(int)},
            {"deadline": np.where(first, problem.jobs.horizon - 1, np.inf)},
        )
        costs = [fmean(each.cost for each in runs(problem.replace(**rule), 2)) for rule in rules]
        yield [
            name,
            *(f"{above(cost, fmean(each.cost for each in free)):+.2f}" for cost in costs),
            bound_share(free),
        ]


def windows(options: argparse.Namespace) -> Rows:
    """How soon a plan keeps tight windows, within 5 s."""
    yield ["Jobs", "Runs", "With a plan", "Median s", "Worst s", "Bound at the first plan"]
    for n in 320, 500, 1000, 2000:
        seconds, results = [], []
        for families, shop in UNSEEN:
            for seed in SEEDS:
                limits = {"time_limit": 5, "target": 1e15, "seed": seed, "threads": 1}
                try:
                    results.append(dueline.solve(tight_windows(n, families, shop), **limits))
                    seconds.append(results[-1].history[0].seconds)
                except dueline.Infeasible:
                    seconds.append(math.inf)
        yield [
            n,
            len(seconds),
            len(results),
            f"{median(seconds):.2f}",
            f"{max(seconds):.2f}",
            bound_share(results),
        ]


def tours(options: argparse.Namespace) -> Rows:
    """The sets whose cost is their setups, for 2 s each. The first seed runs on, for its bound."""
    from peer_solvers import pyvrp

    yield ["Set", "Solver", "Best known reached", "Mean excess %", "Bound", "Missed"]
    for name in "atsp", "tsptw", "sop", "soplib":
        problems, best = read_set(folder("problems") / f"{name}.jsonl.gz")
        costs: dict[str, list[list[float]]] = {"dueline": [], "PyVRP": []}
        first = []
        for key, problem in problems.items():
            limits = [{"seed": seed, "target": best[key] if seed else None} for seed in SEEDS]
            results = [dueline.solve(problem, time_limit=2, threads=1, **each) for each in limits]
            first.append(results[0])
            costs["dueline"].append([each.cost for each in results])
            if not len(problem.precedence):
                costs["PyVRP"].append([pyvrp(problem, 2, seed, best[key]) for seed in SEEDS])
        for solver, found in costs.items():
            if found:
                gaps = 100 * (np.array(found) / np.array(list(best.values()))[:, None] - 1)
                reached = f"{(gaps <= 0).sum() / len(SEEDS):.1f} of {len(gaps)}"
                missed = [key for key, row in zip(problems, gaps, strict=True) for gap in row if gap > 0]
                excess = (
                    f"{gaps[np.isfinite(gaps)].mean():.3f}"
                    + f", {np.isinf(gaps).sum()} runs with no plan" * int(np.isinf(gaps).any())
                )
                ours = solver == "dueline"
                yield [name, solver, reached, excess, bound_share(first) * ours, " ".join(missed) * ours]


def releases(options: argparse.Namespace) -> Rows:
    """100,000 jobs with releases for 10 s, against the best dispatching rule."""
    yield ["Problem", "Cost against the rule %", "Bound against the rule %"]
    for number in 6, 7, 8:
        problem = shop_problem("release", 100_000, number)
        rule = min(dueline.solve(problem, name).cost for name in ("edd", "wspt", "mdd", "atcs"))
        results = runs(problem, 10)
        cost, bound = fmean(each.cost for each in results), fmean(each.lower_bound for each in results)
        yield [number, f"{above(cost, rule):+.1f}", f"{above(bound, rule):+.1f}"]


def sizes(options: argparse.Namespace) -> Rows:
    """A run of 1 s against the best of it and one of 8 s, on the same shops with and without their rules."""
    yield ["Jobs", "With rules, by shop, %", "Without"]
    gaps = np.empty((len(SIZES), 2, len(CURVE)))
    for n, row in zip(SIZES, gaps, strict=True):
        row[:] = [list(map(_lost_in_a_second, problems)) for problems in _with_and_without_rules(n)]
        yield [f"{n:,}", *(", ".join(f"{gap:.1f}" for gap in each) for each in row)]
    if options.plot:
        plot_sizes(gaps, options.plot)


def _with_and_without_rules(n: int) -> tuple[list[Problem], list[Problem]]:
    shops = [busy_shop(n, families, seed) for families, seed in CURVE]
    return shops, [each.replace(release=None, deadline=None) for each in shops]


def _lost_in_a_second(problem: Problem) -> float:
    short = [each.cost for each in runs(problem, 1)]
    long = dueline.solve(problem, time_limit=8, seed=len(SEEDS), threads=1).cost
    return above(fmean(short), min(long, *short))


def seams(options: argparse.Namespace) -> Rows:
    """What one job more adds to the cost in 2 s, at each size where the search changes. It takes no time."""
    yield ["Jobs", "With rules %", "Without %"]
    beams = TUNED.beams
    for n in beams.plain_above, beams.random_up_to, beams.most_bred, beams.most_bred_plain, beams.prompt_jobs:
        row = []
        for problems in _with_and_without_rules(n):
            pairs = [(_with_a_null_job(each), each) for each in problems]
            costs = [[dueline.solve(each, time_limit=2, threads=1).cost for each in pair] for pair in pairs]
            row.append(fmean(above(*pair) for pair in costs))
        yield [f"{n:,} to {n + 1:,}", *(f"{gap:+.1f}" for gap in row)]


def _with_a_null_job(problem: Problem) -> Problem:
    """It can follow any job of its family at no cost."""
    jobs = problem.jobs
    added = {"processing": 0, "due": jobs.horizon, "weight": 1, "family": jobs.family[0], "release": 0}
    longer = {name: np.append(getattr(jobs, name), value) for name, value in added.items()}
    deadline = np.append(np.where(jobs.deadline < jobs.horizon, jobs.deadline, np.inf), np.inf)
    first = np.zeros(len(jobs.setup))
    first[jobs.family] = jobs.initial_setup
    return Problem(**longer, setup=jobs.setup, initial_setup=first, deadline=deadline)


def plot_sizes(gaps: np.ndarray, path: Path) -> None:
    from matplotlib.figure import Figure

    axes = Figure(figsize=(7, 3.6), layout="constrained").subplots()
    for each, rules, colour in zip(gaps.swapaxes(0, 1), ["rules", "no rules"], ["C0", "C1"], strict=True):
        for parity, setups, style in (1, "Long", "o-"), (0, "Short", "s--"):
            shops = [seed % 2 == parity for _, seed in CURVE]
            axes.semilogx(
                SIZES, each[:, shops].mean(axis=1), style, c=colour, label=f"{setups} setups, {rules}"
            )
    ticks = 100, 200, 500, 1000, 2000, 5000
    axes.set_xticks(ticks, [f"{n:,}" for n in ticks])
    axes.set(
        xlabel="Jobs",
        ylabel="Cost above a run of 8 s (%)",
        title="What a run of 1 s loses",
    )
    axes.set_ylim(bottom=0)
    axes.grid(alpha=0.3)
    axes.legend()
    axes.figure.savefig(path, dpi=130)


def main() -> None:
    parts = {part.__name__: part for part in (busy, harmless, windows, tours, releases, sizes, seams)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--against", metavar="OTHER_PYTHON")
    parser.add_argument("--kept", type=Path, metavar="FILE")
    parser.add_argument("--plot", type=Path, metavar="FILE")
    options = parser.parse_args()
    dueline.solve(busy_shop(130, 8, 0), iterations=3)  # so that no timed run pays for the imports
    print_table(parts[options.part](options))


if __name__ == "__main__":
    main()
