"""Hold this install against another: the same plans at a seed and `iterations`, and their processor time.

python benchmarks/against.py OTHER_PYTHON [--turns N] [--seconds S] [--only WORD]

The two take turns at each case, and the least time of each counts. DUELINE_ISA applies to both. The exit
status is 1 if a plan differs. Windows counts processor time in steps of 10 ms or more, so there give
--seconds, for which each turn repeats its case.
"""

from __future__ import annotations

import argparse
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from shop_problems import MIXES, shop_problem

import dueline
from dueline import Problem, accel

Case = Callable[[], object]


def _solved(problem: Problem, method: str, iterations: int | None) -> object:
    result = dueline.solve(problem, method, iterations=iterations, seed=3, threads=1, backend="accel")
    return [order.tolist() for order in result.sequences], result.cost, result.lower_bound


def _descended(problem: Problem, count: int) -> object:
    starts = np.random.default_rng(0).permuted(np.tile(np.arange(len(problem)), (count, 1)), axis=1)
    return accel.descend(problem.jobs, starts)[0].tolist()


def _proved(problem: Problem) -> object:
    """Sublimation runs only with no `iterations`, so its optimum is compared and not its plan."""
    return dueline.solve(problem, "exact", threads=1, backend="accel").cost


def cases() -> dict[str, Case]:
    plain, setups = dueline.generate("potts", 200, seed=1), dueline.generate("cicirello", 60, seed=1)
    problems = {
        "plain": plain,
        "plain, 64 bits": plain.replace(weight=plain.weight * 1_000_003 + 1),
        "earliness": plain.replace(earliness_weight=np.arange(200) % 5),
        "setups": setups,
        "setups, 300 jobs": dueline.generate("cicirello", 300, seed=1),
        "setups earliness": setups.replace(earliness_weight=np.arange(60) % 5),
        **{mix: shop_problem(mix, 60, 1) for mix in MIXES},
    }
    found: dict[str, Case] = {}
    for name, problem in problems.items():
        found[f"descend: {name}"] = partial(_descended, problem, 2400 // len(problem))
        found[f"auto: {name}"] = partial(_solved, problem, "auto", 3 if problem.jobs.idle else 8)
    lines = dueline.generate("cicirello", 60, seed=1, lines=3)
    found["auto: 3 lines"] = partial(_solved, lines, "auto", 8)
    found["auto: 3 lines, makespan"] = partial(_solved, lines.replace(objective="makespan"), "auto", 8)
    for method in ("edd", "wspt", "mdd", "atcs", "neh", "acs", "faco", "random-ants", "mmas", "aco-go"):
        for name in ("plain", "setups"):
            found[f"{method}: {name}"] = partial(_solved, problems[name], method, 5)
    found["exact: subsets"] = partial(_solved, dueline.generate("cicirello", 18, seed=1), "exact", 10**6)
    for n in (60, 100):
        found[f"exact: sublimation, {n} jobs"] = partial(_proved, dueline.generate("potts", n, seed=1))
    return found


def serve(seconds: float) -> None:
    """Answer each case's name with its outcome and its seconds."""
    known = cases()
    for line in sys.stdin:
        started, case, runs = time.process_time(), known[line.strip()], 1
        outcome = case()
        while (spent := time.process_time() - started) <= seconds:
            case()
            runs += 1
        print(json.dumps([outcome, spent / runs]), flush=True)


def _ask(server: subprocess.Popen[str], name: str) -> tuple[object, float]:
    assert server.stdin and server.stdout
    print(name, file=server.stdin, flush=True)
    outcome, seconds = json.loads(server.stdout.readline())
    return outcome, seconds


def report(other: str, turns: int, seconds: float, only: str) -> bool:
    start = partial(subprocess.Popen, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    ratios, same = [], []
    serving = [__file__, "--serve", str(seconds)]
    with start([other, *serving]) as old, start([sys.executable, *serving]) as new:
        print(f"{'':52} other ms  this ms  this / other")
        for name in (name for name in cases() if only in name):
            answers = [_ask(server, name) for _ in range(turns) for server in (old, new)]
            before, after = (min(spent for _, spent in answers[side::2]) for side in (0, 1))
            same.append(all(outcome == answers[0][0] for outcome, _ in answers))
            ratios.append(after / before)
            note = "" if same[-1] else "  DIFFERS"
            print(f"{name:52} {1000 * before:8.1f} {1000 * after:8.1f} {ratios[-1]:13.2f}{note}", flush=True)
    mean = statistics.geometric_mean(ratios)
    print(f"{sum(same)} of {len(same)} are the same. The geometric mean of this / other is {mean:.3f}.")
    return all(same)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--serve"]:
        serve(float(sys.argv[2]))
    else:
        parser = argparse.ArgumentParser(description=__doc__)
        parser.add_argument("other", help="the Python that has the other install")
        parser.add_argument("--turns", type=int, default=5)
        parser.add_argument("--seconds", type=float, default=0, help="the least that a turn should take")
        parser.add_argument("--only", default="", help="run the cases whose name holds this")
        sys.exit(not report(**vars(parser.parse_args())))
