"""Choose each job's line and place so that lateness and changeovers cost least."""

from typing import TYPE_CHECKING

from dueline.base import former_paths as _former_paths
from dueline.base import lazy as _lazy
from dueline.base.version import __version__ as __version__
from dueline.model import conveniences as _conveniences

if TYPE_CHECKING:
    from dueline import backends as backends
    from dueline import files as files
    from dueline import methods as methods
    from dueline import stop as stop
    from dueline.base.errors import BackendError, Infeasible, InputError
    from dueline.files import read, write_problem
    from dueline.model.calendar import Calendar, Shift
    from dueline.model.changes import Changes, Replan
    from dueline.model.comparison import Compared, Comparison, Outcome
    from dueline.model.explanation import Cause, Conflict, Delay, Explanation, Remedy, Rule
    from dueline.model.generating import generate
    from dueline.model.line import Line
    from dueline.model.objective import Objective
    from dueline.model.problem import Problem
    from dueline.model.promises import Promise, Promises
    from dueline.model.result import Improvement, Interrupted, Progress, Result
    from dueline.model.schedule import Measures, Schedule
    from dueline.solving.comparing import compare
    from dueline.solving.evaluation import evaluate
    from dueline.solving.explaining import explain
    from dueline.solving.many import solve_many
    from dueline.solving.promising import promise
    from dueline.solving.replanning import replan
    from dueline.solving.solving import solve
else:
    __getattr__, __dir__ = _lazy.on_first_use(
        __name__,
        {
            "base.errors": "BackendError Infeasible InputError",
            "files": "read write_problem",
            "model.calendar": "Calendar Shift",
            "model.changes": "Changes Replan",
            "model.comparison": "Compared Comparison Outcome",
            "model.explanation": "Cause Conflict Delay Explanation Remedy Rule",
            "model.generating": "generate",
            "model.line": "Line",
            "model.objective": "Objective",
            "model.problem": "Problem",
            "model.promises": "Promise Promises",
            "model.result": "Improvement Interrupted Progress Result",
            "model.schedule": "Measures Schedule",
            "solving.comparing": "compare",
            "solving.evaluation": "evaluate",
            "solving.explaining": "explain",
            "solving.many": "solve_many",
            "solving.promising": "promise",
            "solving.replanning": "replan",
            "solving.solving": "solve",
        },
        modules=("backends", "files", "methods", "ref", "solving", "stop", *_former_paths.NOW),
    )

__all__ = [
    "BackendError",
    "Calendar",
    "Cause",
    "Changes",
    "Compared",
    "Comparison",
    "Conflict",
    "Delay",
    "Explanation",
    "Improvement",
    "Infeasible",
    "InputError",
    "Interrupted",
    "Line",
    "Measures",
    "Objective",
    "Outcome",
    "Problem",
    "Progress",
    "Promise",
    "Promises",
    "Remedy",
    "Replan",
    "Result",
    "Rule",
    "Schedule",
    "Shift",
    "compare",
    "evaluate",
    "explain",
    "generate",
    "promise",
    "read",
    "replan",
    "solve",
    "solve_many",
    "write_problem",
]

_conveniences.PLACES.update(
    from_table="dueline.files.reading:read_table",
    read_plan="dueline.files.sequences:read_plan",
    read_listing="dueline.files.sequences:read_listing",
    open_plan="dueline.files.saved_plans:open_plan",
    plan_as_made="dueline.files.saved_plans:plan_as_made",
    plan_or_problem="dueline.files.saved_plans:plan_or_problem",
    plan_fault="dueline.files.saved_plans:plan_fault",
    with_new_orders="dueline.files.new_orders:with_new_orders",
    save_comparison="dueline.report.comparison_page:save",
    table="dueline.report.conveniences:table",
    save="dueline.report.conveniences:save",
    plot="dueline.report.conveniences:plot",
)

_former_paths.keep_working()
