"""Each heuristic of the default solver, how to switch it off, and the case in which it should show."""

from __future__ import annotations

from typing import NamedTuple

NEVER = 10**9


class Edit(NamedTuple):
    """Replaces an expression in a file of C or Python."""

    path: str
    usual: str
    off: str


class Heuristic(NamedTuple):
    name: str
    off: Edit | dict[str, object]  # or new values for fields of `Settings`, by their paths
    case: str  # of tests/quality_cases.py


def _c(file: str, usual: str, off: str) -> Edit:
    return Edit(f"csrc/search/{file}.c", usual, off)


def _py(module: str, usual: str, off: str) -> Edit:
    return Edit(f"src/dueline/methods/{module}.py", usual, off)


def _under_rules(**fields: object) -> dict[str, object]:
    recipes = "rules", "waiting", "waiting_by_blocks", "by_links"
    return {f"recipes.{recipe}.{name}": value for recipe in recipes for name, value in fields.items()}


def _plain(**fields: object) -> dict[str, object]:
    return {f"recipes.without_setups.{name}": value for name, value in fields.items()}


def _setups(**fields: object) -> dict[str, object]:
    return {f"recipes.with_setups.{name}": value for name, value in fields.items()}


HEURISTICS = [
    Heuristic(
        "Start by apparent cost",
        _py(
            "starts",
            "_fit(run, settings, _by_apparent_cost(run), _guess(run, settings), both=jobs.has_setups)",
            "run.best",
        ),
        "start",
    ),
    Heuristic(
        "Start in a V", _py("starts", "_around_due_dates(run)", "lambda *_: run.best"), "start, earliness"
    ),
    Heuristic("Fit the rules' parameters", {"starts.fit_above": NEVER}, "start"),
    Heuristic("Repair missed deadlines", {"starts.repair_rounds": 0}, "start, deadlines"),
    Heuristic("Start by assignment", {"starts.assign_above": NEVER}, "long, tour"),
    Heuristic(
        "Ignore harmless rules", _py("auto/harmless", "jobs is run.jobs", "True"), "long, tour, release"
    ),
    Heuristic("Start by deadline", _py("starts", "_by_deadline(run)", "run.best"), "start, tight deadlines"),
    Heuristic(
        "Cross two parents",
        _c("breeding", "1 + walk->movable / 6 + below(draws[2], walk->movable / 2)", "walk->movable"),
        "setups, early",
    ),
    Heuristic(
        "Wake only a child's new links",
        _c("breeding", "(next[from] != to) & (other_next[from] != to)", "true"),
        "short tours",
    ),
    Heuristic(
        "Undo a kick that loses",
        _c("breeding", "first >= end", "(memcpy(kept, walk->order, (size_t)walk->n * sizeof *kept), true)"),
        "tardiness",
    ),
    Heuristic(
        "Wake the jobs beside a move",
        _c("descent", "min64(end, self->n)", "end - first == 2 ? 0 : min64(end, self->n)"),
        "setups, early",
    ),
    Heuristic("Restart a stalled population", _setups(patience=NEVER), "setups"),
    Heuristic(
        "Cross with the elite", _py("auto/population", "core in elites", "False"), "short tours, later"
    ),
    Heuristic(
        "Set weightless jobs aside",
        _py("auto/core", "(jobs.weight == 0) & long", "long & False"),
        "weightless",
    ),
    Heuristic("Try them as bridges", _py("auto/core", "[whole] * jobs.has_setups", "[]"), "bridge"),
    Heuristic("No setups: kicks", _plain(kicks=0), "tardiness"),
    Heuristic("No setups: kicks of two moves", _plain(kick_moves=1), "tardiness"),
    Heuristic("No setups: wake late jobs", _plain(wake_late=False), "tardiness"),
    Heuristic("No setups: tidy", _plain(tidy=False), "tardiness"),
    Heuristic("Setups: exchanges", _setups(**{"links.choices": 1}), "setups, early"),
    Heuristic(
        "Setups: rank links above the cheapest",
        Edit("src/dueline/kernel_args/links.py", "(real, real.T)", "()"),
        "tour",
    ),
    Heuristic("Setups: skip links across a slope", _setups(**{"links.strictness": 0}), "setups, early"),
    Heuristic(
        "Setups: skip long links where flat",
        Edit("src/dueline/kernel_args/links.py", "settings.calm", "n"),
        "loose",
    ),
    Heuristic("Setups: swaps among late jobs", _py("auto/recipes", "self.tail + late", "0"), "setups, early"),
    Heuristic(
        "Setups: cheapest of several slices", _setups(slices=1) | {"recipes.loose.slices": 1}, "short tours"
    ),
    Heuristic(
        "Setups: slices follow the father",
        _setups(following=0) | {"recipes.loose.following": 0},
        "short tours",
    ),
    Heuristic("Setups: fewer members for more jobs", _setups(full_size_jobs=10**4), "tour"),
    Heuristic("Setups: kick a small population", _setups(kicks=0), "tour"),
    Heuristic("Setups: drift where few are late", {"recipes.loose.jobs_per_late_job": NEVER}, "loose"),
    Heuristic("Rules: kicks", _under_rules(kicks=0), "rules"),
    Heuristic("Rules: exchanges", {"recipes.by_links.links": None}, "rules, tour"),
    Heuristic(
        "Rules: rank barred links last",
        Edit("src/dueline/kernel_args/links.py", "np.bincount(jobs.family).max() == 1", "False"),
        "rules, dense tour",
    ),
    Heuristic("Order the families first", {"families.above": NEVER}, "batches"),
    Heuristic("No rules: breed longer orders", {"beams.most_bred_plain": 600}, "long, tour, bred"),
    Heuristic("Beams", {"beams.fewest_jobs": NEVER}, "long, setups"),
    Heuristic("Beams: under rules", {"beams.fewest_jobs": NEVER}, "tight windows"),
    Heuristic(
        "Beams: price time", _py("auto/beams/view", "TABLES.turns * self.timed", "0"), "long, deadlines"
    ),
    Heuristic(
        "Beams: share out the setups",
        _py("auto/beams/guesses", "1 - shares * (1 - settings.least_shares)", "0"),
        "soplib",
    ),
    Heuristic("Beams: loyalty", _py("auto/beams/guesses", "(loyal and not missing)", "False"), "soplib"),
    Heuristic("Beams: mend deadlines first", {"beams.mending_patience": 0}, "longer, tight windows"),
    Heuristic(
        "Beams: more heat while deadlines are missed",
        _py("auto/beams/view", "len(guide.missed)", "False"),
        "longer, tight windows",
    ),
    Heuristic("Beams: through stretches", {"beams.for_long": (0.2, 0, 0.3)}, "long, setups"),
    Heuristic("Waiting: populations", {"stretches.population_jobs": 0}, "waiting"),
    Heuristic("Waiting: kicks", {"stretches.waiting_kicks": 0, "stretches.python_work": 10**6}, "many waits"),
    Heuristic("Waiting: search stretches", {"stretches.fewest_jobs": NEVER}, "stretches"),
    Heuristic("Waiting: try other starts", {"stretches.shifted_effort": NEVER}, "one stretch"),
    Heuristic("Windows", {"windows.with_setups": NEVER}, "windows"),
    Heuristic("Windows: beams", {"windows.beam_work": 0}, "windows"),
    Heuristic(
        "Windows: price the delay",
        _py("auto/windows", "int(self.slope_from[span.stop])", "0"),
        "windows",
    ),
    Heuristic(
        "Windows: move the cuts",
        _py("auto/windows", "int(run.rng.integers(size - 2))", "0"),
        "windows, deadlines",
    ),
    Heuristic("Windows: wide sweeps", {"windows.widening": 1}, "longer tour"),
    Heuristic("Windows: kicks", {"windows.most_kicks": 0}, "windows"),
    Heuristic(
        "Windows: no waiting where none is",
        _py("auto/windows", "end == self.completion[span.stop - 1]", "False"),
        "long, waiting",
    ),
    Heuristic("Samples", _py("auto/__init__", "outline(run, settings)", "()"), "long, waiting"),
    Heuristic("Samples: seek the first wait", {"samples.halvings": 0}, "long, waiting"),
    Heuristic(
        "Samples: the last busy period alone",
        _py("auto/samples", "_of_the_busy_jobs(run, settings)", "()"),
        "longer, releases",
    ),
    Heuristic(
        "Samples: fill waits for releases",
        _py("starts", '"release" in run.jobs.rules', "False"),
        "long, releases",
    ),
]
