"""`dueline promise`."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Annotated

import dueline
from dueline.cli import options
from dueline.cli.declaring import argument
from dueline.cli.delivery import Delivery
from dueline.cli.reading import Reading, takes_reading
from dueline.files.new_orders import load_new_orders
from dueline.files.saved_plans import open_plan
from dueline.report.answer_documents import promise_members
from dueline.report.answers import promise_lines
from dueline.report.plan import Plan

# The shop is the plan's own, so only these say anything about the new orders.
_OF_NEW_ORDERS = (
    *("file", "changeovers", "products", "columns", "only", "sheet"),
    *("unit", "date_order", "priority", "decimal", "encoding", "format"),
)


@partial(takes_reading, only=_OF_NEW_ORDERS)
def promise(
    reading: Reading,
    *,
    saved: Annotated[Path, argument("PLAN", "A saved plan, which has none of the orders.")],
    keep: options.Keep = None,
    outputs: options.Outputs = None,
    as_json: options.AsJson = False,
    quiet: options.Quiet = False,
    time_limit: options.TimeLimit = None,
    seed: options.Seed = 0,
    backend: options.Backend = "auto",
) -> None:
    """Give each new order in FILE the earliest date that harms no other.

    No planned order becomes late, or later than it is. --output saves a plan that keeps the promises.
    """
    plan = open_plan(saved)
    loaded = load_new_orders(plan.problem, reading.file, **reading.options())
    delivery = Delivery(as_json, outputs or (), quiet)
    delivery.prepare(loaded, saved, jobs=len(loaded.problem) - len(plan.problem))
    answer = dueline.promise(
        plan,
        loaded.problem,
        keep=loaded.replanning.get("keep", 0) if keep is None else keep,
        time_limit=time_limit,
        seed=seed,
        backend=backend,
    )
    members, lines = promise_members(answer), promise_lines(answer)
    delivery.deliver(Plan(answer.schedule), loaded, members=members, lines=lines, with_table=False)
