"""Jobs of several units and mixtures of gammas, played out against the exact engine."""

from dataclasses import replace

import numpy as np
import pytest

from sparewise.models import JobSizes, RateMixture, lay_out, survival_curves
from sparewise.models.simulation import sections_of, simulate
from sparewise.models.simulation.draws import Draws
from sparewise.models.simulation.in_place import InPlace
from support.block_trees import Node, assert_agrees, exact_pools, random_top, scenario

HOURS, REPLICATIONS = np.array([700.0, 2000.0]), 20_000


def with_jobs(case, rng, *, uncertain):
    count = len(case.spares)
    sizes = JobSizes.of(rng.integers(1, 7, (count, 3)), rng.dirichlet(np.ones(3), count) * 0.99)
    case = replace(case, job_sizes=sizes)
    if not uncertain:
        return case
    mixture = RateMixture.of(*10 ** rng.uniform(-0.5, 1, (3, count, 2)))
    return replace(case, rate_mixture=mixture, rate_shape=mixture.least_shape)


@pytest.mark.parametrize("seed", range(16))
def test_random_trees_agree_with_the_exact_engine(seed):
    rng, uncertain = np.random.default_rng(seed), seed % 4 < 2
    top, count = random_top(rng, choices=not uncertain)
    rules = {"policy": ["replace", "hold"][seed % 2], "ships": 1 + seed % 3, "pooled": seed > 10}
    case = scenario(top, 10 ** rng.uniform(-5.3, -4.3, count), spares=seed % 7, **rules)
    case = with_jobs(case, rng, uncertain=uncertain)
    system = lay_out(case.tree, np.zeros(0, dtype=int)).system
    exact = survival_curves(system, exact_pools(top, case), HOURS)[0]
    assert_agrees(simulate(case, HOURS, REPLICATIONS, seed).alive, exact, REPLICATIONS)


@pytest.mark.parametrize("standby", [False, True])
@pytest.mark.parametrize("policy", ["replace", "hold"])
def test_one_part_left_in_place_lasts_as_its_pool_does(policy, standby):
    top = Node(children=(Node((0,), installed=5, required=2, standby=standby),))
    case = scenario(top, [6e-4], spares=6, policy=policy, cannibalize=False)
    case = with_jobs(case, np.random.default_rng(3), uncertain=True)
    system = lay_out(case.tree, np.zeros(0, dtype=int)).system
    exact = survival_curves(system, exact_pools(top, case), HOURS)[0]
    sections = [replace(each, in_place=True) for each in sections_of(case)]
    found = simulate(case, HOURS, REPLICATIONS, 1, sections=sections)
    assert_agrees(found.alive, exact, REPLICATIONS)


def test_a_set_is_taken_from_one_machine_and_not_from_both():
    """Either of two pumps will do, and each job takes both seals of one."""
    top = Node(children=(Node((0, 0, 1), installed=2, required=1),))
    case = scenario(top, [2e-4, 1e-4], cannibalize=False)
    case = replace(case, job_sizes=JobSizes.of([[2], [1]], [[1], [1]]))
    either = 1 - (1 - np.exp(-5e-4 * HOURS)) ** 2
    assert_agrees(simulate(case, HOURS, REPLICATIONS, 1).alive, either, REPLICATIONS)


def test_replaying_only_the_rows_that_a_spare_changes_gives_the_same_lives():
    top = Node(children=(Node((0, 0, 1), installed=3, required=2),))
    case = scenario(top, [4e-4, 3e-4], spares=4, cannibalize=False)
    case = with_jobs(case, np.random.default_rng(0), uncertain=False)
    (section,), seed = sections_of(case), np.random.SeedSequence(1)
    focused = InPlace(case, section, Draws(case, seed, 500), 2000)
    focused.focus(case.spares)
    for spares in np.array([[5, 4], [2, 7], [4, 3]]):
        afresh = InPlace(case, section, Draws(case, seed, 500), 2000).life_hours(spares)
        assert np.array_equal(focused.life_hours(spares), afresh)
