"""Make each kind of call for the first time, all at once. `test_start_up.py` runs this with a seed."""

import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import dueline

WAITING_LINES = {"lines": 2, "idle": True, "earliness_weight": [1, 1, 1], "objective": "makespan"}


def problem(**more):
    return dueline.Problem([4, 2, 3], due=[3, 3, 9], **more)


CALLS = [
    lambda: dueline.solve(problem()),
    lambda: dueline.solve(problem(**WAITING_LINES)),
    lambda: dueline.solve(problem(), "acs", iterations=1),
    lambda: dueline.solve(problem(), "exact"),
    lambda: dueline.solve(problem(lines=2), "edd"),
    lambda: dueline.evaluate(problem(**WAITING_LINES)).table(),
    lambda: dueline.replan(problem(), [0, 1, 2]),
    lambda: dueline.read(Path(__file__).parents[1] / "examples" / "week.xlsx", start="2027-03-08"),
    lambda: (dueline.solve_many, dueline.promise, dueline.explain),
    lambda: dueline.methods.Auto,
    lambda: dueline.methods.Mmas,
    lambda: dueline.backends.choose().swap_pass,
    lambda: dueline.ref.swap_pass,
    lambda: dueline.files.read_sequence,
]

if __name__ == "__main__":
    random.Random(sys.argv[1]).shuffle(CALLS)
    sys.setswitchinterval(1e-5)
    together = threading.Barrier(len(CALLS))
    with ThreadPoolExecutor(len(CALLS)) as pool:
        list(pool.map(lambda call: (together.wait(), call()), CALLS))
