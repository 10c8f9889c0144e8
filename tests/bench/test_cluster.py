"""`dueline bench` as a process that is killed, on local workers and on a real Dask cluster on loopback."""

import csv
import json
import os
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, suppress

import dask
import psutil
import pytest
from ctrl_c import IN_ITS_OWN_TERMINAL, press_ctrl_c
from distributed import Client, LocalCluster

import dueline
from dueline import bench
from dueline.cli import main

PROBLEM = dueline.generate("cicirello", 60, tardiness_factor=0.9)
SEEDS, ITERATIONS = 30, 40
STUDY = f"dueline bench problem.json --output . --method acs --seeds {SEEDS} --iterations {ITERATIONS}"
ENDLESS = "dueline bench problem.json --output . --method edd,acs --seeds 3 --time-limit 3600 --workers 2"
PATIENCE = 120


@pytest.fixture
def start(tmp_path):
    """Start `python -m COMMAND` in a group of its own, which ends with the test."""
    dueline.write_problem(PROBLEM, tmp_path / "problem.json")

    def end(process):
        process.kill()  # on Windows, the launcher's children end with it
        if os.name == "posix":
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

    with ExitStack() as stack:

        def run(command, stderr=subprocess.DEVNULL):
            arguments = [sys.executable, "-m", *command.split()]
            options = {"cwd": tmp_path, "text": True, **IN_ITS_OWN_TERMINAL}
            process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=stderr, **options)
            stack.enter_context(process)
            stack.callback(end, process)
            return process

        yield run


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def stored(folder):
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(folder / "runs.sqlite")) as database:
        return dict(database.execute("SELECT key, record FROM runs"))
    return {}


@pytest.mark.slow
def test_a_study_on_dask_outlives_a_worker_and_the_command_and_equals_a_local_one(start, tmp_path):
    quiet = "--host 127.0.0.1 --no-dashboard --dashboard-address 127.0.0.1:0"
    contact = tmp_path / "scheduler.json"
    scheduler = start(f"dask scheduler {quiet} --port 0 --scheduler-file {contact.name}")
    wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    workers = [
        start(f"dask worker {address} {quiet} --nthreads 1 --no-nanny --local-directory .") for _ in range(2)
    ]
    with Client(address) as client:
        client.wait_for_workers(2, PATIENCE)
        doomed = next(name for name, pid in client.run(os.getpid).items() if pid == workers[0].pid)
        # A stopped worker keeps the runs that it is sent, so it is certain to die with some unfinished.
        psutil.Process(workers[0].pid).suspend()
        command = start(f"{STUDY} --seeds 6 --cluster {address}")
        wait_until(lambda: stored(tmp_path) and client.processing()[doomed])
        workers[0].kill()
        assert (command.wait(PATIENCE), len(stored(tmp_path))) == (0, 6)

        command = start(f"{STUDY} --cluster {address}")
        wait_until(lambda: len(stored(tmp_path)) > 6)
        command.kill()
        command.wait()
        before = stored(tmp_path)
        assert len(before) < SEEDS

        command = start(f"{STUDY} --cluster {address}", subprocess.PIPE)
        assert (
            f"{len(before)} of the {SEEDS} runs are stored already"
            in command.communicate(timeout=PATIENCE)[1]
        )
        assert command.returncode == 0
        [result] = dueline.solve_many([PROBLEM], client.get_executor(), method="acs", iterations=ITERATIONS)

    assert before.items() < stored(tmp_path).items() and len(stored(tmp_path)) == SEEDS
    rows = csv.DictReader((tmp_path / "runs.csv").read_text().splitlines())
    local = bench.run(PROBLEM, "acs", seeds=SEEDS, iterations=ITERATIONS, executor=1).runs
    assert [
        (int(row["seed"]), int(row["cost"]), tuple(map(int, row["sequence"].split()))) for row in rows
    ] == [(run.seed, run.cost, run.sequence) for run in local]
    assert tuple(result.sequence) == local[0].sequence

    command = start(f"{STUDY} --seeds 3000 --cluster {address}", subprocess.PIPE)
    wait_until(lambda: len(stored(tmp_path)) > SEEDS)
    scheduler.kill()
    assert "the same command resumes" in command.communicate(timeout=PATIENCE)[1]
    assert command.returncode == 1


@pytest.mark.slow
def test_a_run_that_dask_gives_up_on_is_recorded_as_failed_and_the_rest_go_on(start, tmp_path, capsys):
    """The solver ends its worker on seed 0 while a flag is set, and the worker's nanny starts another."""
    flag, solver = tmp_path / "flag", tmp_path / "fatal.py"
    flag.touch()
    solver.write_text(
        "import os\n"
        "def solver(problem, seed):\n"
        f"    if seed == 0 and os.path.exists({str(flag)!r}):\n"
        "        os._exit(1)\n"
        "    return range(len(problem))\n"
    )
    # Dask gives up after one death and not the usual four, also on the runs that wait on that worker.
    settings = {"distributed.scheduler.allowed-failures": 0}
    # An older Dask would close the restarted worker once it had given up on the dead one.
    settings["distributed.deploy.lost-worker-timeout"] = "1h"
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": str(tmp_path)}
    with dask.config.set(settings), LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        study = ["bench", str(tmp_path / "problem.json"), "-m", f"{solver}:solver", "--seeds", "3"]
        study += ["-o", str(tmp_path / "out"), "--cluster", cluster.scheduler_address]

        def statuses(*more):
            assert main([*study, *more]) == 0
            return sorted((run.seed, run.status) for run in bench.read_runs(tmp_path / "out/runs.sqlite"))

        assert statuses() == [(0, "failed"), (1, "feasible"), (2, "feasible")]
        assert "1 run failed, because every worker that tried died" in capsys.readouterr().out
        flag.unlink()
        assert statuses()[0] == (0, "failed")
        assert statuses("--retry-failed") == [(seed, "feasible") for seed in range(3)]


def test_an_address_with_no_scheduler_is_bad_input(tmp_path, capsys):
    dueline.write_problem(PROBLEM, tmp_path / "problem.json")
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.1s"}):
        deaf.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{deaf.getsockname()[1]}", "tcp://127.0.0.1:port"):
            assert (
                main(["bench", str(tmp_path / "problem.json"), "-o", str(tmp_path), "--cluster", address])
                == 2
            )
            assert "No Dask scheduler answers" in capsys.readouterr().err


@pytest.mark.parametrize("ending", ["Ctrl-C", "command killed", "worker killed"])
def test_local_workers_end_with_the_command_and_finished_runs_stay(start, tmp_path, ending):
    command = start(ENDLESS, subprocess.PIPE)
    wait_until(lambda: len(stored(tmp_path)) == 2)
    # On Windows the process that was started is a launcher, whose one child is the command.
    family = psutil.Process(command.pid).children(recursive=True)
    workers = [each for each in family if "loky.backend.popen" in str(each.cmdline())]
    assert len(workers) == 2
    if ending == "Ctrl-C":
        press_ctrl_c(command)
    else:
        (workers[0].parent() if ending == "command killed" else workers[0]).kill()
    # The workers share the pipe, so it closes only when the last of them has ended.
    errors = command.communicate(timeout=PATIENCE)[1]
    killed = signal.SIGTERM if os.name == "nt" else -signal.SIGKILL
    assert command.returncode == {"Ctrl-C": 130, "command killed": killed, "worker killed": 1}[ending]
    assert ending == "command killed" or ("the same command resumes" in errors and "Traceback" not in errors)
    assert len(stored(tmp_path)) == 2
