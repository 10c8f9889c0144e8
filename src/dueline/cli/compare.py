"""`dueline compare`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import dueline
from dueline.cli import options
from dueline.cli.declaring import argument
from dueline.cli.delivery import Delivery
from dueline.cli.options import OUTPUT, option
from dueline.report.answer_documents import comparison_document
from dueline.report.comparison import comparison_lines


def compare(
    plans: Annotated[list[Path], argument("PLAN PLAN...", "Saved plans, the usual one first.")],
    *,
    outputs: Annotated[
        list[Path] | None,
        option(OUTPUT, "FILE", "Save the comparison as .html or .json. Repeatable.", "--output", "-o"),
    ] = None,
    as_json: options.AsJson = False,
    quiet: options.Quiet = False,
) -> None:
    """Set plans side by side: what does a Saturday shift or a second line buy?"""
    comparison, delivery = dueline.compare(plans), Delivery(as_json, (), quiet)
    for path in outputs or ():
        comparison.save(path)
    delivery.answer(comparison_document(comparison), comparison_lines(comparison))
    delivery.tell(*(f"Saved {path}." for path in outputs or ()))
