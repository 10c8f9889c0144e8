"""`dueline explain`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import dueline
from dueline.base.errors import Infeasible, InputError
from dueline.cli import options
from dueline.cli.declaring import argument
from dueline.cli.delivery import Delivery
from dueline.cli.options import OUTPUT, option
from dueline.cli.reading import Reading, takes_reading
from dueline.files.saved_plans import is_saved, open_plan
from dueline.report.answer_documents import explanation_document
from dueline.report.answers import explanation_lines
from dueline.report.plan import Plan
from dueline.report.saving import save


@takes_reading
def explain(
    reading: Reading,
    *,
    job: Annotated[str | None, argument("[JOB]", "Default: the five late jobs that cost most.")] = None,
    outputs: Annotated[
        list[Path] | None,
        option(OUTPUT, "FILE", "Save the plan that has JOB on time. Repeatable.", "--output", "-o"),
    ] = None,
    as_json: options.AsJson = False,
    quiet: options.Quiet = False,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = 0,
    backend: options.Backend = "auto",
) -> None:
    """Say why a job is late, and what having it on time would cost the others.

    FILE is a saved plan. Orders are solved first, and if no plan keeps their hard rules, a few that conflict
    are named.
    """
    if outputs and job is None:
        raise InputError("--output saves the plan that has one job on time. Name that job after the plan.")
    loaded, delivery = reading.load(), Delivery(as_json, outputs or (), quiet)
    delivery.prepare(loaded, None)
    plan = open_plan(reading.file, loaded.problem) if is_saved(reading.file) else loaded.problem
    if plan is loaded.problem:
        delivery.tell(f"{reading.file.name} is no saved plan, so its orders are solved first.")
    why = dueline.explain(plan, job, time_limit=time_limit, seed=seed, backend=backend)
    delivery.tell("")
    delivery.answer(explanation_document(why), explanation_lines(why))
    for path in outputs or ():
        (delay,) = why.jobs
        if delay.remedy is None and (delay.late or delay.line is None):
            raise Infeasible(f"{path} was not saved, since no plan was found that has {job} on time.")
        save(Plan(why.schedule if delay.remedy is None else delay.remedy.schedule), path)
        delivery.tell(f"Saved {path}.")
