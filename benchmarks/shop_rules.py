"""Measure `auto` under shop rules, on one thread. Each part prints a Markdown table.

python benchmarks/shop_rules.py bulbul | common-due-date | patience | large [--every K] [--first K]
"""

from __future__ import annotations

import argparse
import math
import re
import statistics
import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from instances import folder, instances
from shop_problems import MIXES, shop_problem

import dueline
from dueline import Problem
from dueline.base.limits import MAX_MATRIX_SIDE

Item = TypeVar("Item")
Rows = Iterator[list[object]]

DUE_FACTORS = 0.2, 0.4, 0.6, 0.8
UNSEEN = 6, 7, 8  # seeds of problems that the search was not tuned on
MISPRINTS = {"11,10       16,357": "11,101       6,357"}  # in OR-Library's table for 20 jobs


def bulbul(options: argparse.Namespace) -> Rows:
    """Releases, earliness and waiting, against the optima. A run ends after 1 s or at the optimum."""
    yield ["Jobs", "Runs", "Optimal", "Mean gap %", "Worst gap %", "Median ms", "Worst ms"]
    for n in 40, 60:
        chosen = _sample([each for each in instances("bulbul") if len(each.problem) == n], options)
        runs = [(each.problem, each.best, seed) for each in chosen for seed in range(options.seeds)]
        yield [n, *_against_known(runs)]


def common_due_date(options: argparse.Namespace) -> Rows:
    """Biskup and Feldmann's instances, against their bounds. A run ends after 1 s or at the bound."""
    yield ["Jobs", "Runs", "At or below", "Mean gap %", "Worst gap %", "Median ms", "Worst ms"]
    bounds = _published_bounds()
    for n in options.jobs or (10, 20, 50, 100, 200):
        path = folder("orlib-sch") / f"sch{n}.txt"
        cases = [(index, factor) for index in range(1, 11) for factor in DUE_FACTORS]
        runs = [
            (dueline.read(path, index=index, due_factor=factor), bounds[n, index, factor], seed)
            for index, factor in _sample(cases, options)
            for seed in range(options.seeds)
        ]
        yield [n, *_against_known(runs)]


def patience(options: argparse.Namespace) -> Rows:
    """What 1 s loses against a long run with another seed, on 200 jobs."""
    yield ["Rules", "Problem", f"Cost at {options.long:g} s", "Mean gap at 1 s, %", "Worst gap %"]
    for mix, number in _sample([(mix, number) for mix in options.mixes for number in UNSEEN], options):
        problem = shop_problem(mix, 200, number)
        long = dueline.solve(problem, time_limit=options.long, seed=options.seeds, threads=1).cost
        gaps = [
            _gap(dueline.solve(problem, time_limit=1, seed=seed, threads=1).cost, long)
            for seed in range(options.seeds)
        ]
        yield [mix, number, long, f"{statistics.mean(gaps):.2f}", f"{max(gaps):.2f}"]


def large(options: argparse.Namespace) -> Rows:
    """The time taken, and the cost as a share of the best dispatching rule's."""
    yield ["Rules", "Jobs", "Limit s", "Took s", "Cost against the best rule's"]
    for n in options.jobs or (5_000, 100_000):
        limit = 1 if n <= 10_000 else 10
        for mix in _sample(options.mixes, options):
            if "setups" in mix.split() and n > MAX_MATRIX_SIDE:
                continue
            problem = shop_problem(mix, n, UNSEEN[0])
            started = time.perf_counter()
            cost = _cost(problem, "auto", limit)
            took = time.perf_counter() - started
            rule = min(_cost(problem, name, limit) for name in ("edd", "wspt", "mdd", "atcs"))
            share = (
                "no plan"
                if cost == math.inf
                else "no rule has a plan"
                if rule == math.inf
                else f"{cost / rule:.3f}"
            )
            yield [mix, f"{n:,}", limit, f"{took:.2f}", share]


def _cost(problem: Problem, method: str, limit: float) -> float:
    try:
        return dueline.solve(problem, method, time_limit=limit, threads=1).cost
    except dueline.Infeasible:
        return math.inf


def _against_known(runs: list[tuple[Problem, int, int]]) -> list[object]:
    gaps, times = [], []
    for problem, known, seed in runs:
        result = dueline.solve(problem, time_limit=1, target=known, seed=seed, threads=1)
        gaps.append(_gap(result.cost, known))
        times.append(1000 * result.seconds)
    figures = f"{statistics.mean(gaps):.3f}", f"{max(gaps):.3f}"
    return [
        len(runs),
        sum(gap <= 0 for gap in gaps),
        *figures,
        round(statistics.median(times)),
        round(max(times)),
    ]


def _published_bounds() -> dict[tuple[int, int, float], int]:
    """Read the tables in the set's documentation: a row for each instance, a column for each factor."""
    text = (folder("orlib-sch") / "ORIGIN.txt").read_text(encoding="utf-8")
    for wrong, right in MISPRINTS.items():
        text = text.replace(wrong, right)
    parts, bounds = re.split(r"(?m)^n=(\d+)", text), {}
    for n, table in zip(parts[1::2], parts[2::2], strict=True):
        for index, row in re.findall(r"(?m)^k = (\d+)(.*)", table):
            values = re.findall(r"\d+", row.replace(",", ""))[-len(DUE_FACTORS) :]
            for factor, value in zip(DUE_FACTORS, values, strict=True):
                bounds[int(n), int(index), factor] = int(value)
    return bounds


def _gap(cost: float, known: float) -> float:
    return 100 * (cost - known) / max(known, 1)


def _sample(items: Sequence[Item], options: argparse.Namespace) -> Sequence[Item]:
    return items[options.first :: options.every]


def print_table(rows: Rows) -> None:
    for number, row in enumerate(rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")


def main() -> None:
    parts = {part.__name__.replace("_", "-"): part for part in (bulbul, common_due_date, patience, large)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("--every", type=int, default=1, help="take every K-th problem")
    parser.add_argument("--first", type=int, default=0, help="the first problem to take, from 0")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--jobs", type=int, nargs="+", help="the sizes for common-due-date and large")
    parser.add_argument("--mixes", nargs="+", choices=MIXES, default=MIXES, metavar="MIX")
    parser.add_argument("--long", type=float, default=60, help="the seconds of patience's long run")
    options = parser.parse_args()
    print_table(parts[options.part](options))


if __name__ == "__main__":
    main()
