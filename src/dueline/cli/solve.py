"""`dueline solve`."""

from __future__ import annotations

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import dueline
from dueline.base.errors import InputError
from dueline.cli import options
from dueline.cli.delivery import Delivery
from dueline.cli.options import REPLANNING, option
from dueline.cli.parameters import configured
from dueline.cli.progress import Watch
from dueline.cli.reading import Reading, takes_reading
from dueline.report.plan import Plan


@takes_reading
def solve(
    reading: Reading,
    *,
    outputs: options.Outputs = None,
    as_json: options.AsJson = False,
    quiet: options.Quiet = False,
    time_limit: options.TimeLimit = None,
    iterations: options.Iterations = None,
    target: options.Target = None,
    method: options.Method = "auto",
    settings: options.Settings = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    backend: options.Backend = "auto",
    initial: Annotated[Path | None, option(REPLANNING, "PLAN", "An earlier plan to start from.")] = None,
    frozen: Annotated[int, option(REPLANNING, "N", "Keep the first N open jobs of each of its lines.")] = 0,
) -> None:
    """Find the plan that costs least.

    With no limit the search stops by itself, and gives the same plan every time. Ctrl-C ends it early.
    """
    chosen = configured(method, settings or ())
    if frozen and initial is None:
        raise InputError("--frozen keeps the first jobs of an earlier plan. Name that plan with --initial.")
    planned = None
    if initial is not None:
        from dueline.cli.orders import carried_over
        from dueline.files.sequences import read_listing

        planned = read_listing(initial)
    loaded = reading.load(finished=None if planned is None else planned.running)
    problem, order, counts = loaded.problem, None, [0] * len(loaded.problem.lines)
    delivery = Delivery(as_json, outputs or (), quiet)
    delivery.prepare(loaded, initial)
    if initial is not None and planned is not None:
        if isinstance(planned.jobs, list) and len(problem.lines) > 1 and initial.is_file():
            # Only now are the lines known, whose names may show that a column holds them.
            planned = read_listing(initial, [line.name for line in problem.lines])
        order, counts, notices = carried_over(problem, planned, frozen, str(initial))
        delivery.tell(*notices)
    interrupted = False
    try:
        with nullcontext() if quiet else Watch(time_limit) as watch:
            result = dueline.solve(
                problem,
                chosen,
                time_limit=time_limit,
                iterations=iterations,
                target=target,
                seed=seed,
                threads=threads,
                backend=backend,
                initial=order,
                frozen=counts,
                callback=watch,
            )
    except dueline.Interrupted as interruption:
        result, interrupted = interruption.result, True
    earlier = None if order is None else dueline.evaluate(problem, order)
    delivery.deliver(Plan(result.schedule, result, earlier, sum(counts), interrupted), loaded)
