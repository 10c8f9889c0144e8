import itertools
import math

import numpy as np
import pytest
from awkward import any_network, awkward_problem, seeds
from oracle import FEATURES, cost_of, optimum, random_problem

from dueline import InputError, Problem, accel, ref
from dueline.kernel_args.relaxations.network import Network
from dueline.stop import Stop

MIXES = [mix for size in range(len(FEATURES) + 1) for mix in itertools.combinations(FEATURES, size)]


def random_network(jobs, rng):
    """Any network, with prices up to their limits."""
    network = any_network(jobs, rng)
    reach = np.minimum(network.price_limit, int(rng.choice([40 * 2.0**network.shift, 2**30])))
    return network, rng.integers(-reach // 4, reach + 1)


def test_subsets_find_the_optimum_of_enumeration_for_every_mix_of_rules():
    for seed, mix in enumerate(MIXES):
        problem = random_problem(seed, 4 if "idle" in mix else 5, mix)
        jobs, best = problem.jobs, optimum(problem)
        for guide in (), random_network(jobs, np.random.default_rng(seed)):
            proof = accel.search_subsets(jobs, jobs.ceiling, 10_000, *guide)
            if best == math.inf:
                assert (proof.bound, proof.order) == (jobs.ceiling, None)
            else:
                assert proof.bound == cost_of(problem, proof.order) == best


def test_both_backends_search_subsets_alike_at_any_width():
    for seed in seeds(40):
        rng = np.random.default_rng(seed)
        jobs = awkward_problem(seed, sizes=(1, 9)).jobs
        arguments = jobs, jobs.ceiling, int(rng.choice([1, 5, 40, 10_000]))
        guide = random_network(jobs, rng) if rng.random() < 0.5 else ()
        np.testing.assert_equal(
            ref.search_subsets(*arguments, *guide), accel.search_subsets(*arguments, *guide)
        )


@pytest.mark.parametrize("shortest", [0, 8, 40, 70])  # no register, and one, two or four of the widest
def test_both_backends_find_the_same_path(isa, shortest):
    for seed, mix in list(enumerate(MIXES))[shortest % 7 :: 7]:
        problem = random_problem(seed, 1 + seed % 9, mix, longest=12)
        jobs = problem.replace(processing=problem.processing + shortest).jobs
        guide = random_network(jobs, np.random.default_rng(seed))
        np.testing.assert_equal(ref.cheapest_path(*guide), accel.cheapest_path(*guide))


def test_later_paths_leave_a_kept_row_of_a_path_alone():
    network, prices = random_network(random_problem(0, 8, ["setup"]).jobs, np.random.default_rng(0))
    kept = accel.cheapest_path(network, prices)[-1][0]
    for _ in range(3):
        assert not np.array_equal(accel.cheapest_path(network, 0 * prices)[-1][0], kept)
    np.testing.assert_equal(kept, ref.cheapest_path(network, prices)[-1][0])


def test_subsets_use_every_bit_of_a_word(kernels):
    # Every job is late, so Smith's order is best. No job is both shorter and heavier than another.
    processing = np.arange(10, 74)
    jobs = Problem(processing, [0] * 64, processing**2).jobs
    best = int(processing[::-1] ** 2 @ np.cumsum(processing[::-1]))
    proof = kernels.search_subsets(jobs, best + 1, 100)
    assert (proof.bound, proof.order.tolist()) == (best, list(range(63, -1, -1)))


def test_a_search_of_subsets_that_is_stopped_proves_nothing(kernels):
    jobs = random_problem(0, 12, ["setup"]).jobs
    assert kernels.search_subsets(jobs, jobs.ceiling, 10_000, stop=Stop(0))[:2] == (0, None)


def test_bound_kernels_refuse_what_they_cannot_trust(kernels):
    jobs = Problem([3, 4], [1, 2]).jobs
    network = Network(jobs, 1, 8, 0)
    for wrong in (
        lambda: kernels.cheapest_path(jobs, [0, 0]),
        lambda: kernels.cheapest_path(network, [0]),
        lambda: kernels.cheapest_path(network, [0.5, 0]),
        lambda: kernels.cheapest_path(network, network.price_limit + 1),
        lambda: kernels.search_subsets(jobs, 9, 0),
        lambda: kernels.search_subsets(jobs, 9, 9, network),
        lambda: kernels.search_subsets(Problem([3, 4], [1, 2]).jobs, 9, 9, network, [0, 0]),
        lambda: kernels.search_subsets(Problem([1] * 65, [1] * 65).jobs, 9, 9),
        lambda: Network(jobs, 1, 9, 0),
    ):
        with pytest.raises(InputError):
            wrong()
