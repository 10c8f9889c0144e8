"""Problems whose optimum is known without any search: planted, by another algorithm, or published."""

import csv

import numpy as np
from scipy.optimize import linear_sum_assignment

import dueline
from dueline import Problem
from dueline.bench import read_set


def planted(n, seed, features=()):
    """Return a problem and its optimum, which is planted.

    For any u ≤ weight, a plan costs at least Σ u·(C − due), and Smith's order by u / processing makes that
    least. Here that order attains it: each job is late with weight u, or is heavier and ends when it is due.
    Setups, earliness and rules can only add to a plan's cost, and they add nothing to this one's.
    """
    rng = np.random.default_rng(seed)
    processing, u = rng.integers(1, 101, n), rng.integers(1, 11, n)
    smith = np.argsort(processing / u, kind="stable")
    processing, u = processing[smith], u[smith]
    completion, punctual = processing.cumsum(), rng.random(n) < 0.5
    due = np.where(punctual, completion, (completion * rng.uniform(0.3, 1, n)).astype(int))
    weight, shuffled = u + punctual * rng.integers(1, 11, n), rng.permutation(n)
    if "weightless" in features:
        u[n // 3 :] = weight[n // 3 :] = 0
    place, options = np.argsort(shuffled), {"idle": "idle" in features}
    if "setup" in features:
        options["setup"] = np.maximum(rng.integers(-3, 50, (n, n)), 0)
        options["setup"][place[:-1], place[1:]] = 0
    if "earliness" in features:
        options["earliness_weight"] = rng.integers(0, 10, n)
    if "release" in features:
        options["release"] = np.maximum(completion - processing - rng.integers(0, 20 * n, n), 0)[shuffled]
    if "deadline" in features:
        options["deadline"] = np.where(rng.random(n) < 0.3, completion + 3 * n, np.inf)[shuffled]
    if "precedence" in features:
        options["precedence"] = place[np.sort(rng.choice(n, (n // 4, 2), replace=False))]
    problem = Problem(processing[shuffled], due[shuffled], weight[shuffled], **options)
    return problem, int(u @ (completion - due))


def planted_tour(n, seed, pairs=0):
    """Return a problem whose cost is its setups, and its optimum, which is planted.

    A setup is a price for the job that follows, and an extra. One order has no extras, and keeps `pairs` of
    precedence.
    """
    rng = np.random.default_rng(seed)
    price, order = rng.integers(1, n, n), rng.permutation(n)
    extra = np.where(rng.random((n, n)) < 2 / n, 0, rng.integers(1, n, (n, n)))
    extra[order[:-1], order[1:]] = 0
    ends = rng.choice(n, (pairs, 2), replace=2 * pairs > n)
    precedence = order[np.sort(ends[ends[:, 0] != ends[:, 1]])] if pairs else None
    options = {"setup": price + extra, "initial_setup": price, "setup_weight": 1, "precedence": precedence}
    return Problem([1] * n, [0] * n, [0] * n, **options), int(price.sum())


def planted_batches(n, seed, each):
    """Return a planted tour in which every job has become a family. Each must still be paid for once."""
    tour, optimum = planted_tour(n, seed)
    setup, family = tour.jobs.setup * (1 - np.eye(n)), np.random.default_rng(seed).permutation(n * each) % n
    options = {"setup": setup, "initial_setup": tour.jobs.initial_setup, "family": family}
    return Problem([1] * n * each, [0] * n * each, [0] * n * each, setup_weight=1, **options), optimum


def common_due_dates(n, seed, dates=1):
    """Return a problem where the machine may wait, and its optimum by a dynamic programme.

    Groups of jobs share due dates that lie far apart, and a job's two weights are equal. Then a group is best
    in a V with one job on time. So its jobs can join either side in turn, by rising time per weight.
    """
    rng = np.random.default_rng(seed)
    processing, weight = rng.integers(1, 21, n), rng.integers(1, 16, n)
    group, optimum = np.arange(n) % dates, 0
    for jobs in (np.flatnonzero(group == each) for each in range(dates)):
        least = np.zeros(1)  # by the time that the early side takes
        for job in sorted(jobs, key=lambda job: processing[job] / weight[job]):
            early, never = np.arange(len(least)), np.full(processing[job], np.inf)
            as_early = np.append(never, least + weight[job] * early)
            as_late = np.append(least + weight[job] * (early[::-1] + processing[job]), never)
            least = np.minimum(as_early, as_late)
        optimum += int(least.min())
    due = (2 + 2 * group) * processing.sum()
    return Problem(processing, due, weight, earliness_weight=weight, idle=True), optimum


def equal_times(n, seed, deadlines=0.0, releases=0.0):
    """Return jobs of one length and their optimum, which is an assignment of jobs to positions.

    A share of the jobs have `deadlines` or `releases` that one random order just keeps. With neither, they
    share a due date and are costly when early.
    """
    rng = np.random.default_rng(seed)
    completion, (weight, early) = 10 * np.arange(1, n + 1), rng.integers(1, 20, (2, n))
    due, kept = np.full(n, 5 * n), rng.permutation(completion)
    if deadlines or releases:
        due, early = rng.integers(0, 8 * n, n), 0 * early
    deadline = np.where(rng.random(n) < deadlines, kept, np.inf)
    release = np.where(rng.random(n) < releases, kept - 10, 0)
    lateness = completion - due[:, None]
    cost = np.maximum(weight[:, None] * lateness, -early[:, None] * lateness)
    cost = np.where((release[:, None] < completion) & (completion <= deadline[:, None]), cost, np.inf)
    problem = Problem([10] * n, due, weight, earliness_weight=early, release=release, deadline=deadline)
    return problem, int(cost[linear_sum_assignment(cost)].sum())


def released_before_due(n, seed):
    """Return jobs of one length, each released before it is due, and their optimum by assignment."""
    rng = np.random.default_rng(seed)
    completion, weight = 10 * np.arange(1, 2 * n + 1), rng.integers(1, 20, n)
    due = 10 * rng.integers(n // 4, 1 + 9 * n // 10, n)
    release = np.maximum(due - 10 * rng.integers(0, 1 + n // 3, n), 0)
    cost = weight[:, None] * np.maximum(completion - due[:, None], 0)
    cost = np.where(release[:, None] < completion, cost, np.inf)
    return Problem([10] * n, due, weight, release=release), int(cost[linear_sum_assignment(cost)].sum())


def hidden_in_windows(n, seed, families=20):
    """Return jobs in narrow windows round a hidden plan, and the optimum. Only one job costs anything."""
    rng = np.random.default_rng(seed)
    processing, family = rng.integers(50, 150, n), rng.integers(0, families, n)
    setup = rng.integers(20, 100, (families, families)) * (1 - np.eye(families, dtype=int))
    order = np.lexsort((family, rng.integers(0, 1 + n // (3 * families), n)))
    end = (processing[order] + np.append(0, setup[family[order[:-1]], family[order[1:]]])).cumsum()[
        np.argsort(order)
    ]
    before, after = rng.integers(0, np.where(rng.random(n) < 0.25, 20, 1500), (2, n))
    first = np.arange(n) == order[0]
    windows = {"release": np.maximum(end - processing - before, 0), "deadline": end + after * ~first}
    return Problem(processing, [0] * n, 1 * first, setup=setup, family=family, **windows), int(end[order[0]])


def bridged_families():
    """Return two families and the optimum. A changeover takes 1000, or 300 by a weightless job."""
    setup = [[0, 1000, 0], [1000, 0, 1000], [1000, 0, 0]]
    problem = Problem(
        [1] * 30 + [300], [0] * 31, [1] * 30 + [0], setup=setup, family=[0] * 15 + [1] * 15 + [2]
    )
    return problem, sum(range(1, 31)) + 15 * 300


def published(data, name, numbers):
    """Return the instances of a public set that have these numbers, from 1, each with its optimum."""
    folder = data / "benchmarks" / name
    files = {path.stem: path for path in folder.iterdir()}
    rows = list(csv.DictReader(files["best"].read_text(encoding="utf-8").splitlines()))
    return [(dueline.read(files[rows[k - 1]["instance"]]), int(rows[k - 1]["value"])) for k in numbers]


def published_set(data, name, ending):
    """Return those problems of a public set whose names have this ending, each with its best known cost."""
    problems, best = read_set(data / "benchmarks" / "problems" / f"{name}.jsonl.gz")
    return [(problem, best[key]) for key, problem in problems.items() if key.endswith(ending)]
