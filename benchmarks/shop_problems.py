"""Random problems with shop rules, each of which has a plan that keeps them."""

from __future__ import annotations

import numpy as np

import dueline
from dueline import Problem

MIXES = (
    "release",
    "deadline",
    "precedence",
    "idle",
    "idle slack",
    "release idle",
    "release families",
    "deadline setups",
    "release deadline precedence families",
    "release deadline precedence idle families",
)


def shop_problem(mix: str, n: int, seed: int) -> Problem:
    """Return `n` jobs with the features that `mix` names. Seeds take turns at three levels of lateness.

    Deadlines and precedence are drawn so that a hidden order keeps them. With "slack" the due dates spread
    over 10% to 50% more time than the work takes, so that the machine waits often.
    """
    rng, features = np.random.default_rng([seed, n]), mix.split()
    options = {"seed": seed, "tardiness_factor": (0.4, 0.6, 0.25)[seed % 3], "due_range": 0.7}
    if "families" in features or "setups" in features:
        families = min(40, max(2, n // 20)) if "families" in features else None
        problem = dueline.generate("cicirello", n, families=families, **options)
    else:
        problem = dueline.generate("potts", n, **options)
    work = int(problem.processing.sum())
    if "slack" in features:
        problem = problem.replace(due=rng.integers(0, work * (11 + 2 * (seed % 3)) // 10, n))
    if "release" in features:
        problem = problem.replace(release=np.maximum(problem.due - rng.integers(0, work // 3, n), 0))
    if "idle" in features:
        problem = problem.replace(earliness_weight=rng.integers(1, 6, n), idle=True)
    hidden = dueline.evaluate(problem, np.argsort(problem.due + rng.integers(0, work // 4, n), kind="stable"))
    if "deadline" in features:
        deadline = hidden.completion[np.argsort(hidden.sequence)] + rng.integers(0, work // 10, n)
        problem = problem.replace(deadline=np.where(rng.random(n) < 0.3, deadline, np.inf))
    if "precedence" in features:
        before = rng.integers(0, n - 1, n // 2)
        after = np.minimum(before + rng.integers(1, n // 4 + 2, n // 2), n - 1)
        problem = problem.replace(precedence=hidden.sequence[np.column_stack([before, after])])
    return problem


def busy_shop(n: int, families: int, seed: int) -> Problem:
    """Return a full line with families, releases and deadlines. Odd seeds have setups as long as the jobs."""
    rng, severity = np.random.default_rng([seed, n, families]), (0.25, 1.0)[seed % 2]
    options = {"tardiness_factor": (0.4, 0.6, 0.25)[seed % 3], "due_range": 0.7, "setup_severity": severity}
    problem = dueline.generate("cicirello", n, seed=seed, families=families, **options)
    work = int(problem.processing.sum())
    problem = problem.replace(release=np.maximum(problem.due - rng.integers(0, work // 3, n), 0))
    # The hidden plan runs each family once in each of a few periods, as a planner would.
    period = (problem.due + rng.integers(0, work // 8, n)) // (work // 8)
    hidden = dueline.evaluate(problem, np.lexsort((problem.release, problem.jobs.family, period)))
    deadline = hidden.completion[np.argsort(hidden.sequence)] + rng.integers(0, work // 10, n)
    return problem.replace(deadline=np.where(rng.random(n) < 0.3, deadline, np.inf))


def tight_windows(n: int, families: int, seed: int) -> Problem:
    """Return jobs that each have a window round their time in a hidden plan, a quarter within 20 units."""
    rng = np.random.default_rng([seed, n, families])
    problem = dueline.generate("cicirello", n, seed=seed, families=families, setup_severity=0.5)
    period = rng.integers(0, max(1, n // (3 * families)), n)
    hidden = dueline.evaluate(problem, np.lexsort((rng.random(n), problem.jobs.family, period)))
    end = hidden.completion[np.argsort(hidden.sequence)]
    before, after = rng.integers(0, np.where(rng.random(n) < 0.25, 20, 1500) + 1, (2, n))
    return problem.replace(
        due=end + rng.integers(-500, 500, n),
        release=np.maximum(end - problem.processing - before, 0),
        deadline=end + after,
    )
