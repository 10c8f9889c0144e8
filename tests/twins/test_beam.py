import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracle import cost_of, optimum, random_problem

from dueline import InputError, Problem, accel, ref, solve
from dueline.methods.auto.beams import Guesser, Guide, View
from dueline.methods.auto.beams.guesses import Guesses
from dueline.ref.beam.prices import Prices
from dueline.stop import Stop

FEATURES = ["release", "deadline", "precedence", "earliness", "setup_weight", "idle"]
THOROUGH = Guesses(0.2, 1, 1, loyalty=0.3, haste=0, by_time=True, by_family=False, ties=False)


def arguments(jobs, span=None, guesses=THOROUGH, width=5000, order=None):
    order = ref.keep_precedence(jobs, [range(jobs.n) if order is None else order])[0]
    view = View(Guide(jobs, order, ref), span or slice(0, jobs.n), guesses)
    return [jobs, view.stretch(), view.outlook(), view.market(0)._replace(turns=4), view.beam(width), Stop()]


@settings(max_examples=50)
@given(
    seed=st.integers(0, 10_000),
    n=st.sampled_from([2, 3, 15, 16, 17, 33, 63, 64, 65, 130]),
    setups=st.sampled_from(["setup", "family"]),
    features=st.sets(st.sampled_from(FEATURES)),
    longest=st.sampled_from([1, 9, 100, 10**6, 10**11]),
    width=st.sampled_from([1, 3, 30]),
)
def test_the_backends_find_the_same_order(seed, n, setups, features, longest, width):
    jobs, rng = (
        random_problem(seed, n, (setups, *sorted(features)), longest).jobs,
        np.random.default_rng(seed),
    )
    span = slice(int(rng.integers(n // 2)) * (seed % 2), n - int(rng.integers(n // 2)) * (seed % 3 > 0))
    guesses = Guesser(jobs).draw(rng, loyal=True, missing=seed % 5 == 0)
    given = arguments(jobs, span, guesses, width, rng.permutation(n))
    with np.errstate(all="raise", under="ignore"):
        expected = ref._beam_search(*given)
    assert sorted(expected[0]) == sorted(given[1].members)
    for name in accel.instruction_sets():
        with accel.use_instruction_set(name):
            np.testing.assert_equal(accel._beam_search(*given), expected)


@pytest.mark.parametrize("seed", range(8))
def test_a_beam_with_room_for_every_plan_finds_the_least_setup_time(kernels, seed):
    rng = np.random.default_rng(seed)
    setup, hidden = rng.integers(0, 30, (7, 7)), rng.permutation(7)
    ends = np.append(0, setup[hidden[:-1], hidden[1:]]).cumsum()[np.argsort(hidden)]
    rules = [{"precedence": hidden[[[0, 3], [1, 6], [2, 3]]]}, {"deadline": ends + 25, "release": ends // 2}]
    problem = Problem([0] * 7, setup=setup, objective="setups", **rules[seed % 2])
    order = kernels._beam_search(*arguments(problem.jobs, order=hidden))[0]
    assert cost_of(problem, order) == optimum(problem)


def test_the_job_after_a_stretch_stays_last_and_its_setup_counts(kernels):
    setup = np.random.default_rng(3).integers(0, 99, (8, 8))
    problem = Problem([1] * 8, setup=setup, objective="setups")
    order = kernels._beam_search(*arguments(problem.jobs, slice(1, 6)))[0].tolist()
    least = min(cost_of(problem, [0, *middle, 6, 7]) for middle in itertools.permutations(range(1, 6)))
    assert order[-1] == 6
    assert cost_of(problem, [0, *order, 7]) == least


def test_the_price_of_time_is_the_weight_of_the_late_jobs_to_come():
    """Of equal jobs that are all late, 40 − k wait for the k-th. The guide's prices are wiped first."""
    jobs = Problem([10] * 40, [0] * 40, [1] * 40, setup=np.ones((40, 40), int)).jobs
    view = View(Guide(jobs, np.arange(40, dtype=np.int32), ref), slice(0, 40), THOROUGH._replace(heat=0.05))
    market = view.market(0)
    prices = Prices(view.stretch(), view.outlook(), market._replace(price=0 * market.price, turns=200))
    prices.clear_market(np.arange(48) < 40, np.float32(0), [8, 4, 2, 1])
    by_job = prices.by_step()[(11 * np.arange(5, 35) / view.step).astype(int)] * view.heat / view.step
    np.testing.assert_allclose(by_job, 40 - np.arange(5, 35), atol=2)


def test_a_beam_with_no_time_leaves_the_order_as_it_was(kernels):
    given = arguments(random_problem(1, 300, ("family",)).jobs, width=100)
    assert kernels._beam_search(*given[:-1], Stop(0))[0].tolist() == list(range(300))


@pytest.mark.parametrize(
    ("place", "change", "words"),
    [
        (1, {"members": np.zeros(5, np.int32)}, "different jobs"),
        (1, {"members": np.arange(1, 6, dtype=np.int32)}, "different jobs"),
        (1, {"due": np.zeros(5, np.float32)}, "16 finite"),
        (2, {"load": np.full(16, np.nan, np.float32)}, "16 finite"),
        (3, {"steps": 1}, "steps"),
        (3, {"leg": 0}, "leg"),
        (4, {"width": 0}, "width"),
        (4, {"by_deadline": np.array([0], np.int32)}, "by_deadline"),
    ],
)
def test_a_beam_that_does_not_fit_its_jobs_is_refused(kernels, place, change, words):
    given = arguments(random_problem(1, 5, ("setup",)).jobs)
    given[place] = given[place]._replace(**change)
    with pytest.raises(InputError, match=words):
        kernels._beam_search(*given)


def test_a_run_with_beams_ends_alike_on_both_backends_and_any_threads():
    problem = random_problem(4, 26, ("family", "release", "precedence"))
    plans = [
        solve(problem, iterations=3, backend=backend, threads=threads).sequence.tolist()
        for backend, threads in [("ref", 1), ("accel", 1), ("accel", 3)]
    ]
    assert plans[0] == plans[1] == plans[2]
