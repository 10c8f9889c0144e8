"""Time short commands from start to end, side by side with a Python that only imports NumPy."""

from __future__ import annotations

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples"
BASELINE = '`python -c "import numpy"`'


def ten_orders(folder: Path, *, dated: bool) -> str:
    """Write ten orders of which some must be late, so that a search and a proof both run."""
    rows = ["Order,Run time (h),Due,Weight"]
    for job in range(10):
        hour = 4 + 7 * job % 19
        due = f"2027-03-08 {hour:02}:00" if dated else hour
        rows.append(f"A-{101 + job},{1 + 3 * job % 7},{due},{1 + job % 4}")
    path = folder / f"{'dated' if dated else 'ten'}.csv"
    path.write_text("\n".join(rows), encoding="utf-8")
    return str(path)


def commands(folder: Path) -> dict[str, list[str]]:
    dueline = shutil.which("dueline", path=sysconfig.get_path("scripts")) or sys.exit(
        "Install dueline first."
    )
    solve, hours = [dueline, "solve"], ten_orders(folder, dated=False)
    return {
        BASELINE: [sys.executable, "-c", "import numpy"],
        "`dueline --help`": [dueline, "--help"],
        "`dueline solve`, ten orders": [*solve, hours],
        "The same with dates": [*solve, ten_orders(folder, dated=True), "--start", "2027-03-08T00:00"],
        "The same on two lines": [*solve, hours, "--lines", "2"],
        "`dueline solve --help`": [*solve, "--help"],
        "`dueline evaluate examples/week.xlsx`": [dueline, "evaluate", str(EXAMPLES / "week.xlsx")],
    }


def seconds_to_run(command: list[str]) -> float:
    # An install has compiled bytecode. Where it does not, the first run may write it.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    started = time.perf_counter()
    subprocess.run(command, capture_output=True, check=True, env=environment)
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=30, help="how often each command runs, in turn")
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as folder:
        timed = commands(Path(folder))
        _, *runs = [{name: seconds_to_run(each) for name, each in timed.items()} for _ in range(rounds + 1)]
    print("| Command | Median | × NumPy | Quickest | × NumPy |\n|---|--:|--:|--:|--:|")
    for name in timed:
        cells = []
        for summary in (statistics.median, min):
            own, numpy = (summary(run[each] for run in runs) for each in (name, BASELINE))
            cells += [f"{own * 1000:.0f} ms", f"{own / numpy:.2f}"]
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
