"""Run another solver on an instance. Only its orders and times are taken: `evaluate` costs them."""

from __future__ import annotations

import json
import math
import subprocess
import tempfile
import time
from itertools import permutations
from pathlib import Path

import numpy as np
from instances import Instance

from dueline import Improvement, Problem, evaluate
from dueline.bench import Record

CP_SAT_WORKERS = 2  # with one, CP-SAT runs none of its neighbourhood searches

Plans = list[tuple[float, list[int]]]  # each order that a solver reported, and when


def localsearchsolver(binary: Path, instance: Instance, seconds: float) -> Record:
    """Run its best-first local search, which stops early only at the optimum."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.json")
        # It writes its certificate anew at each improvement, so a pipe collects them all.
        options = {"input": instance.path, "output": log, "certificate": "/dev/stdout", "time-limit": seconds}
        options |= {"algorithm": "best-first-local-search", "goal": instance.best}
        options |= {"verbosity-level": 0, "print-checker": 0}
        command = [binary.absolute(), *(f"--{name}={value}" for name, value in options.items())]
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        report = json.loads(log.read_text(encoding="utf-8"))
    orders = np.array(printed.split(), dtype=int).reshape(-1, len(instance.problem)).tolist()
    times = [step["Time"] for step in [*report["IntermediaryOutputs"], report["Output"]]]
    return _record("localsearchsolver", instance, list(zip(times, orders, strict=True)), times[-1])


def pyjobshop(instance: Instance, seconds: float) -> Record:
    """Run PyJobShop's model on CP-SAT. Building the model is not counted.

    It is handed the order by due date, since by itself it may find no plan in 10 s.
    """
    from ortools.sat.python import cp_model
    from pyjobshop.solvers.ortools import CPModel

    data = _shop(instance).data()
    model = CPModel(data)
    by_due_date = np.argsort(instance.problem.due).tolist()
    model.variables.warmstart(_solution(instance, data, by_due_date))
    starts = [task.start for task in model.variables.task_vars[: len(instance.problem)]]
    plans: Plans = []

    # PyJobShop's own `solve` keeps only the last plan.
    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            order = np.argsort([self.value(start) for start in starts])
            plans.append((time.perf_counter() - started, order.tolist()))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = CP_SAT_WORKERS
    started = time.perf_counter()
    solver.solve(model.model, Recorder())
    spent = time.perf_counter() - started
    return _record("PyJobShop", instance, plans or [(spent, by_due_date)], spent)


def pyvrp(problem: Problem, seconds: float, seed: int, best: float) -> float:
    """Return the cost of PyVRP's tour of jobs that take no time, or infinity. It stops early at `best`."""
    import pyvrp as peer
    from pyvrp.stop import MaxRuntime, MultipleCriteria

    n = len(problem)
    times = np.zeros((n + 1, n + 1), int)
    times[1:, 1:], times[0, 1:], times[1:, 0] = problem.setup, problem.initial_setup, problem.final_setup
    np.fill_diagonal(times, 0)
    clients = [peer.Client(job + 1) for job in range(n)]
    if problem.deadline is not None:
        spans = zip(problem.release.tolist(), problem.deadline.tolist(), strict=True)
        clients = [peer.Client(job, tw_early=int(r), tw_late=int(d)) for job, (r, d) in enumerate(spans, 1)]
    places = [peer.Location(0, 0) for _ in range(n + 1)]
    data = peer.ProblemData(places, clients, [peer.Depot(0)], [peer.VehicleType(1)], [times], [times])
    stop = MultipleCriteria([MaxRuntime(seconds), lambda cost: cost <= best])
    route = peer.solve(data, stop, seed=seed, collect_stats=False).best.routes()[0]
    plan = evaluate(problem, [visit.idx for visit in route if visit.is_client()])
    return plan.cost if plan.feasible else math.inf


def _shop(instance: Instance):
    from pyjobshop import Model

    problem, shop = instance.problem, Model()
    machine = shop.add_machine()
    jobs = zip(problem.weight.tolist(), problem.due.tolist(), strict=True)
    tasks = [shop.add_task(shop.add_job(weight=weight, due_date=due)) for weight, due in jobs]
    # It has no initial setups, so a task of no length comes first and carries them.
    opening = shop.add_task(latest_start=0)
    shop.add_mode(opening, machine, 0)
    for job, task in enumerate(tasks):
        shop.add_mode(task, machine, int(problem.processing[job]))
        shop.add_end_before_start(opening, task)
        shop.add_setup_time(machine, opening, task, int(problem.initial_setup[job]))
    for before, after in permutations(range(len(tasks)), 2):
        shop.add_setup_time(machine, tasks[before], tasks[after], int(problem.setup[before, after]))
    shop.set_objective(weight_total_tardiness=1)
    return shop


def _solution(instance: Instance, data, order: list[int]):
    from pyjobshop import ScheduledTask, Solution

    plan = evaluate(instance.problem, order)
    times = np.column_stack([plan.start, plan.completion])[np.argsort(order)].tolist()
    tasks = enumerate([*times, (0, 0)])
    return Solution(data, [ScheduledTask(data.task2modes(k)[0], [0], *span, 0, 0) for k, span in tasks])


def _record(solver: str, instance: Instance, plans: Plans, seconds: float) -> Record:
    history, least, sequence = [], math.inf, ()
    for step, (when, order) in enumerate(plans):
        if (cost := evaluate(instance.problem, order).cost) < least:
            history.append(Improvement(when, step, cost))
            least, sequence = cost, tuple(order)
    return Record(
        instance=instance.name,
        method=solver,
        seed=0,
        cost=least,
        lower_bound=0,
        status="feasible" if history else "infeasible",
        seconds=seconds,
        iterations=len(plans),
        backend=solver,
        version="",
        parameters={},
        options={},
        sequence=sequence,
        history=tuple(history),
    )
