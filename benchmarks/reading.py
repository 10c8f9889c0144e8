"""How fast 100,000 rows are read, and how fast input past each limit is refused.

    python benchmarks/reading.py [--only speed|limits] [--folder FOLDER]

Each time is the median of three. Speed is that of `dueline.read`. A refusal is timed over the whole command
`dueline evaluate`, with 1 GB of address space on Linux. The exit status is 1 if anything takes over 2 s, or
is not refused by the name of its limit. Files that are already in the folder are used again.
"""

from __future__ import annotations

import argparse
import csv
import logging
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import xlsxwriter

import dueline

ROWS, SECONDS, MEMORY = 100_000, 2, 10**9
START = datetime(2027, 3, 12, 8)


def plain_rows() -> Iterator[list[Any]]:
    yield ["job", "processing", "due", "weight"]
    for job, row in enumerate(np.random.default_rng(0).integers(1, [100, 50 * ROWS, 11], (ROWS, 3)).tolist()):
        yield [f"J{job}", *row]


def planner_rows() -> Iterator[list[Any]]:
    """Nearly every due date is different, which is the slow case."""
    yield ["Order No.", "Customer", "Run time [h]", "Due Date", "Priority"]
    draws = np.random.default_rng(0).integers(0, [500, 900, 10**6, 3], (ROWS, 4)).tolist()
    for job, (customer, work, minutes, level) in enumerate(draws):
        due = START + timedelta(minutes=minutes)
        yield [f"W-{job}", f"Bäckerei {customer}", work / 100, due, ("low", "medium", "high")[level]]


def write_plain(path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(plain_rows())


def write_continental(path: Path) -> None:
    def shown(cell: Any) -> str:
        return f"{cell:%d.%m.%Y %H:%M}" if isinstance(cell, datetime) else str(cell).replace(".", ",")

    with path.open("w", encoding="cp1252", newline="") as file:
        csv.writer(file, delimiter=";").writerows(map(shown, row) for row in planner_rows())


def write_workbook(path: Path) -> None:
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        sheet = book.add_worksheet("Orders")
        for number, row in enumerate(planner_rows()):
            sheet.write_row(number, 0, row)


def write_json(path: Path) -> None:
    names, processing, due, weight = zip(*list(plain_rows())[1:], strict=True)
    dueline.write_problem(dueline.Problem(processing, due, weight, names=names, unit="h"), path)


def write_text(head: str, line: str, count: int, tail: str, path: Path) -> None:
    with path.open("w", encoding="ascii") as file:
        file.writelines([head, line * count, tail])


def write_large(path: Path) -> None:
    with path.open("wb") as file:
        file.truncate(201_000_000)


def write_sheet(rows: Iterable[bytes], path: Path) -> None:
    """Write a workbook whose one sheet has a header, and then the given XML."""
    xlsxwriter.Workbook(path).close()
    with zipfile.ZipFile(path) as empty:
        parts = {name: empty.read(name) for name in empty.namelist()}
    head, _, tail = parts.pop("xl/worksheets/sheet1.xml").partition(b"<sheetData/>")
    header = b'<row><c t="str"><v>processing</v></c><c t="str"><v>due</v></c></row>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        for name, content in parts.items():
            book.writestr(name, content)
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.writelines([head, b"<sheetData>", header, *rows, b"</sheetData>", tail])


def write_changeovers(path: Path) -> None:
    names = [f"F{family}" for family in range(5_001)]
    with path.open("w", encoding="ascii") as file:
        file.write(",".join(["", *names]) + "\n")
        file.writelines(name + ",1" * len(names) + "\n" for name in names)
    path.with_name("one-job.csv").write_text("job,family,processing,due\nA,F1,1,1\n", encoding="ascii")


Writer = Callable[[Path], None]
_ROW = b"<row><c><v>4</v></c><c><v>9</v></c></row>"
_FAR_CELL = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
_TABLE = partial(write_text, "processing,due\n", "4,9\n")
_JOBS = "100,000"

SPEED: dict[str, tuple[str, Writer]] = {
    "plain.csv": ("CSV of whole numbers", write_plain),
    "continental.csv": ("CSV in cp1252 with dates, decimal commas and priorities", write_continental),
    "orders.xlsx": ("xlsx with the same", write_workbook),
    "problem.json": ("JSON problem", write_json),
}
# What the file is, how to write it, and what the refusal must name.
LIMITS: dict[str, tuple[str, Writer, str]] = {
    "one-more.csv": ("CSV with 100,001 jobs", partial(_TABLE, ROWS + 1, ""), _JOBS),
    "millions.csv": ("CSV with 10 million jobs", partial(_TABLE, 10**7, ""), _JOBS),
    "cells.csv": ("CSV with 90 million cells, in 180 MB", partial(_TABLE, 45 * 10**6, ""), "26,000,000"),
    "large.csv": ("File of 201 MB", write_large, "200 MB"),
    "one-more.xlsx": ("xlsx with 100,001 jobs", partial(write_sheet, [_ROW * (ROWS + 1)]), _JOBS),
    "million.xlsx": ("xlsx with a million jobs", partial(write_sheet, [_ROW * 1000] * 1000), _JOBS),
    "unpacks.xlsx": ("xlsx that unpacks to 205 MB", partial(write_sheet, [_ROW * 1000] * 5000), "200 MB"),
    "far-cell.xlsx": ("xlsx with a cell at XFD1048576", partial(write_sheet, [_FAR_CELL]), "26,000,000"),
    "millions.json": (
        "JSON with 10 million jobs",
        partial(write_text, '{"format":"dueline-problem","version":1,"processing":[', "4,", 10**7, "4]}"),
        _JOBS,
    ),
    "billion.txt": (
        "Instance that claims a billion jobs",
        partial(write_text, "1000000000\n", "4 9 1\n", 9, ""),
        _JOBS,
    ),
    "matrix.txt": (
        "Instance with setups for 5,001 jobs",
        partial(write_text, "5001 jobs\n", "1 " * 5001 + "\n", 5004, ""),
        "5,000",
    ),
    "changeovers.csv": ("Changeovers for 5,001 families", write_changeovers, "5,000"),
}


def made(path: Path, write: Writer) -> Path:
    if not path.exists():
        write(path)
    return path


def reading_seconds(path: Path) -> float:
    began = time.perf_counter()
    problem = dueline.read(path, start=START)
    seconds = time.perf_counter() - began
    assert len(problem) == ROWS
    return seconds


def _confine() -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def refusal(path: Path) -> tuple[float, str]:
    """Return the seconds that the command takes, and what it says if it refuses the file as bad input."""
    files = [path.with_name("one-job.csv"), "--changeovers", path] if path.stem == "changeovers" else [path]
    began = time.perf_counter()
    ran = subprocess.run(
        [sys.executable, "-m", "dueline", "evaluate", *files],
        capture_output=True,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # it reserves address space for each core
        preexec_fn=_confine if sys.platform == "linux" else None,
    )
    return time.perf_counter() - began, " ".join(ran.stderr.split()) if ran.returncode == 2 else ""


def measure(parts: list[str], folder: Path) -> bool:
    """Print a table for each part, and return whether every row meets its target."""
    met = []
    if "speed" in parts:
        print(f"| {ROWS:,} jobs | Seconds |\n|---|---|")
        for name, (title, write) in SPEED.items():
            seconds = statistics.median(reading_seconds(made(folder / name, write)) for _ in range(3))
            print(f"| {title} | {seconds:.2f} |", flush=True)
            met.append(seconds < SECONDS)
    if "limits" in parts:
        print("\n| Input | Seconds to refuse |\n|---|---|")
        for name, (title, write, limit) in LIMITS.items():
            seconds, message = sorted(refusal(made(folder / name, write)) for _ in range(3))[1]
            fault = "" if limit in message else f", but {limit} is not named: {message}"
            print(f"| {title} | {seconds:.2f}{fault} |", flush=True)
            met.append(seconds < SECONDS and not fault)
    return all(met)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=["speed", "limits"])
    parser.add_argument("--folder", type=Path, help="where to keep the files, 400 MB in all")
    arguments = parser.parse_args()
    logging.getLogger("dueline").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        sys.exit(not measure([arguments.only] if arguments.only else ["speed", "limits"], folder))


if __name__ == "__main__":
    main()
