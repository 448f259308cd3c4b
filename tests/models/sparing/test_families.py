"""Carrying the assembly or its parts: reference values, brute force and the simulator."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate

from sparewise.models import (
    Cap,
    Choice,
    JobSizes,
    Series,
    SparingProblem,
    Terms,
    allocate,
    endurance_goal,
    probability_lost_without,
    survival_curves,
    system_lives,
)
from sparewise.models.simulation import simulate
from support.block_trees import Node, assert_agrees, scenario
from support.families import chance_by_enumeration, every_list, indentured, random_uses

CARDS = [(0, 2), (1, 2)], [1.0, 0.5, 0.0]


def priced(prices, most=None):
    terms = replace(Terms.counting(len(prices)), unit_amounts=np.array(prices, dtype=float))
    return terms if most is None else replace(terms, most=np.full(len(prices), most))


def chance(system, pools, added):
    return survival_curves(system, pools.adding(np.array(added)), 1)[0, 0]


def simulated(top, pools, added, replications=40_000):
    case = replace(
        scenario(top, pools.rate_per_hour, policy=pools.policy),
        spares=np.array(added),
        rate_shape=pools.rate_shape,
        job_sizes=pools.job_sizes,
        indenture=pools.indenture,
    )
    return simulate(case, 1, replications, 1).probability


def test_two_cards_and_their_assembly():
    system, pools = indentured(*CARDS)
    lists = [(0, 0, 3), (1, 0, 1), (2, 1, 0), (2, 1, 1)]
    found = [round(chance(system, pools, each), 6) for each in lists]
    assert found == [0.934358, 0.780956, 0.836738, 0.962249]
    goal, terms = endurance_goal(system, pools, 1, 0.95), priced([300, 400, 500])
    best = allocate(system, [goal], terms)
    assert (best.added.tolist(), best.optimal) == ([2, 1, 1], True)
    cards = allocate(system, [goal], replace(terms, most=np.array([99, 99, 0])))
    assert cards.added @ terms.unit_amounts == 1700


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12, 36))]
)
def test_the_choice_matches_brute_force(seed):
    rng, levels, count, families = np.random.default_rng(seed), 5, 5, 1 + seed % 2
    uses, means = random_uses(rng, count, families), rng.uniform(0, 0.9, count)
    redundant = seed % 5 // 4
    system, pools = indentured(uses, means, redundant=redundant)
    lists, up = every_list(uses, means, system.pools, levels, redundant)
    probability = up.prod(axis=1)
    if seed % 6 == 1:
        either = Choice(1, (Series(np.array([0])), Series(np.array([1]))))
        system, probability = Series(np.zeros(0, dtype=int), (either,)), 1 - (1 - up).prod(axis=1)
    terms = priced((10 ** rng.uniform(1, 3, count)).round(), levels - 1)
    terms = replace(terms, pack=rng.choice([1, 1, 1, 2], count))
    allowed = np.all(lists % terms.pack == 0, axis=1)
    if seed % 4 == 2:
        cap = Cap(np.ones(count), 4.0, owned=rng.integers(0, 3, count))
        terms = replace(terms, caps=(cap,))
        allowed &= np.maximum(lists - cap.owned, 0).sum(axis=1) <= 4
    totals, target = lists @ terms.unit_amounts, probability[allowed].max() * rng.uniform(0.8, 0.99)
    goal = endurance_goal(system, pools, 1, target)

    least = allocate(system, [goal], terms)
    assert least.optimal
    assert least.added @ terms.unit_amounts == totals[allowed & (probability >= target)].min()
    assert chance(system, pools, least.added) >= target
    budget = totals[-1] / 4
    best = allocate(system, [goal], replace(terms, budget=budget))
    assert best.optimal
    highest = probability[allowed & (totals <= budget)].max()
    assert chance(system, pools, best.added) == pytest.approx(highest, abs=1e-9)


def test_a_dozen_parts_with_no_limit_are_proven_and_the_paths_are_true():
    rng = np.random.default_rng(0)
    uses, means = [(part, 0) for part in range(1, 13)], np.r_[0.05, rng.uniform(0.02, 0.6, 12)]
    system, pools = indentured(uses, means)
    terms = priced(np.r_[1500, (10 ** rng.uniform(1, 2.8, 12)).round()])
    problem = SparingProblem(system, [endurance_goal(system, pools, 1, 0.97)], terms)
    best = problem.allocate()
    assert best.optimal
    assert best.added[0] > 0
    for path in (problem.path(), problem.path(best.added)):
        lists = np.cumsum(path.changes.toarray(), axis=0)
        expected = [chance_by_enumeration(uses, means, 0, each, most=60) for each in lists]
        assert path.probability == pytest.approx(expected, abs=1e-8)
    assert lists[-1].tolist() == best.added.tolist()
    without = [chance(system, pools, best.added * (np.arange(13) != pool)) for pool in range(13)]
    lost = probability_lost_without(system, pools, best.added, 1)
    assert lost == pytest.approx(expected[-1] - np.array(without), abs=1e-8)


def test_the_mean_life_is_the_area_under_the_enumerated_curve():
    uses, means, stock = [(1, 0), (2, 1), (3, 1)], np.array([0.1, 0.2, 1, 0.5]), [1, 1, 2, 0]
    system, pools = indentured(uses, means, spares=stock)
    lives = system_lives(system, pools, 0.85)
    area = integrate.quad(lambda t: chance_by_enumeration(uses, means * t, 0, stock), 0, 40)[0]
    assert lives.mean_hours[0] == pytest.approx(area, rel=1e-7)
    assert lives.pool_shares == pytest.approx([1, 0, 0, 0], abs=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_independent_families_agree_with_the_simulator(seed):
    rng = np.random.default_rng(seed)
    sizes = JobSizes.of([1, 3], rng.dirichlet([4, 1], 6)) if seed % 2 else None
    system, pools = indentured(
        random_uses(rng, 6, 2), rng.uniform(0, 0.7, 6), rate_shape=2.0, job_sizes=sizes
    )
    added = rng.integers(0, 3, 6)
    assert_agrees(simulated(Node((0, 1)), pools, added), chance(system, pools, added), 40_000)


@pytest.mark.parametrize("direct", [[0, 1], pytest.param([0, 1, 2], marks=pytest.mark.slow)])
def test_a_shared_part_is_cautious_by_little_and_its_list_has_a_true_gap(direct):
    uses, means = [(2, 0), (2, 1), (3, 0)], [0.1, 0.2, 1.5, 0.4]
    system, pools = indentured(uses, means, direct=direct)
    terms = priced([900, 700, 200, 150], 5)
    best = allocate(system, [endurance_goal(system, pools, 1, 0.9)], terms)
    lists = np.indices([6] * 4).reshape(4, -1).T
    lists = lists[np.argsort(lists @ terms.unit_amounts, kind="stable")]
    goal = endurance_goal(system, pools, 1, 0.9)
    cheapest = next(each for each in lists if goal.families.of_tops(each).prod() >= 0.9)
    assert not best.optimal
    assert best.added @ terms.unit_amounts == cheapest @ terms.unit_amounts
    assert 0 <= best.gap < 0.2
    error = simulated(Node(tuple(direct)), pools, best.added) - chance(system, pools, best.added)
    assert -0.005 < error < 0.02
