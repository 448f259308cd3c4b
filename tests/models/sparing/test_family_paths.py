"""Families with running redundancy or jobs of several units, against a Markov chain."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, special

from sparewise.models import (
    Followed,
    JobSizes,
    Terms,
    allocate,
    endurance_goal,
    survival_curves,
    system_lives,
)
from sparewise.models.endurance import followed
from support.families import chance_by_markov_chain, held_in_units, random_uses

# Installed, required and running.
TOPS = [(1, 1, 1), (2, 1, 2), (3, 2, 3), (4, 2, 3), (3, 1, 3), (5, 2, 4), (9, 8, 9)]


def random_family(seed, count):
    """What describes it to the chain, and its system and pools."""
    rng, top = np.random.default_rng(seed), TOPS[seed % len(TOPS)]
    uses, quantities = random_uses(rng, count), rng.integers(1, 4, count - 1)
    described = uses, quantities, rng.uniform(0, 1.2, count)
    if seed % 2 and top[0] > 1:
        return (*described, top), None, *held_in_units(*described, top)
    quantities[[assembly - 1 for _, assembly in uses if assembly]] = 1
    return with_jobs(rng, (*described, top))


def with_jobs(rng, described, **columns):
    count = len(described[2])
    units, chances = [1, 2, 3, 5], rng.dirichlet([4, 2, 1, 1], count)
    sizes = [dict(zip(units, row, strict=True)) for row in chances]
    built = held_in_units(*described, job_sizes=JobSizes.of(units, chances), **columns)
    return described, sizes, *built


def with_sub_assemblies(seed, count):
    """Several of each sub-assembly that holds only parts, and no running redundancy."""
    rng, top = np.random.default_rng(seed), [(1, 1, 1), (3, 2, 2)][seed % 2]
    above = [[0, 1, 1, 0], [0, 1, 0, 3], [0, 1, 1, 1], [0, 1, 2, 2]][seed % 4][: count - 1]
    quantities = rng.integers(1, 4, count - 1)
    quantities[[assembly - 1 for assembly in above if assembly]] = rng.integers(2, 4)
    quantities[0] = 1 if 2 in above else quantities[0]
    uses = list(enumerate(above, start=1))
    return with_jobs(rng, (uses, quantities, rng.uniform(0, 1.2, count), top))


def with_spares_held(seed, count):
    """Two levels, and one running assembly that may be lost."""
    rng = np.random.default_rng(seed)
    top = [(2, 1, 2), (3, 2, 3), (4, 2, 3), (4, 1, 2), (9, 8, 9)][seed % 5]
    uses = [(part, 0) for part in range(1, count)]
    described = uses, rng.integers(1, 4, count - 1), rng.uniform(0, 1.2, count), top
    if seed % 2:
        return described, None, *held_in_units(*described, policy="hold")
    return with_jobs(rng, described, policy="hold")


def of_any_kind(seed, count):
    """Any depth, several of every member, and up to five running assemblies that may be lost."""
    rng, policy = np.random.default_rng(seed), ["replace", "hold"][seed % 2]
    top = [(6, 2, 6), (4, 2, 4), (2, 1, 2), (1, 1, 1), (7, 2, 5), (30, 25, 30), (5, 1, 5)][seed % 7]
    uses = [(part, part - 1) for part in range(1, count)] if top[0] < 3 else random_uses(rng, count)
    described = uses, rng.integers(2, 4, count - 1), rng.uniform(0, 1.5, count), top
    if seed % 3 == 0 and top[0] > 2:
        return described, None, *held_in_units(*described, policy=policy)
    return with_jobs(rng, described, policy=policy)


KINDS = [random_family, with_sub_assemblies, with_spares_held, of_any_kind]


@pytest.fixture
def too_large_to_walk(monkeypatch):
    monkeypatch.setattr(followed, "_MOST_WALK_STEPS", 0)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(14))
def test_the_chance_is_that_of_the_markov_chain(kind, seed):
    described, sizes, system, pools = kind(seed, 5)
    stock = np.random.default_rng(seed).integers(0, 3, 5)
    chance = chance_by_markov_chain(*described, stock, sizes, pools.policy)
    expected = pytest.approx(chance, abs=1e-10)
    assert survival_curves(system, pools.adding(stock), 1)[0, 0] == expected
    assert endurance_goal(system, pools, 1, 0.9).chances(stock)[0] == expected


def test_the_integrals_follow_three_lost_assemblies_and_bound_more(too_large_to_walk):
    family, stock = ([(1, 0), (2, 1), (3, 0)], [1, 2, 1], [0.3, 0.5, 2.5, 2.0]), [1, 1, 2, 1]

    def too_low_by(top):
        system, pools = held_in_units(*family, top, spares=stock)
        return chance_by_markov_chain(*family, top, stock) - survival_curves(system, pools, 1)[0, 0]

    assert [too_low_by((4, 1, 4)), too_low_by((7, 3, 6))] == pytest.approx([0, 0], abs=1e-8)
    assert 0 < too_low_by((6, 2, 6)) < 0.05


@pytest.mark.parametrize(
    ("steps", "described", "sizes"),
    [
        (0, ([(1, 0), (2, 0)], [1, 1], [0.5, 5.0, 3.0], (6, 2, 6)), [1]),
        (300, ([(1, 0), (2, 0)], [1, 1], [0.5, 5.0, 3.0], (6, 2, 6)), [1]),
        (0, ([(1, 0), (2, 1)], [2, 2], [0.0, 0.3, 0.8], (2, 1, 2)), [4]),
    ],
)
def test_the_gap_of_a_bounded_family_reaches_the_true_best_list(
    steps, described, sizes, monkeypatch
):
    monkeypatch.setattr(followed, "_MOST_WALK_STEPS", steps)
    lists, prices = np.indices([5] * 3).reshape(3, -1).T, np.array([500.0, 200, 300])
    jobs = [{1: 1}, {1: 1}, {sizes[0]: 1}]
    lasts = np.array([chance_by_markov_chain(*described, each, jobs) >= 0.9 for each in lists])
    system, pools = held_in_units(*described, job_sizes=JobSizes.of([[1], [1], sizes], [[1]] * 3))
    terms = replace(Terms.counting(3), unit_amounts=prices, most=lists[-1])
    found = allocate(system, [endurance_goal(system, pools, 1, 0.9)], terms)
    total = found.added @ prices
    assert (found.optimal, 0 < found.gap <= 1) == (False, True)
    assert total * (1 - found.gap) <= (lists @ prices)[lasts].min() <= total


def test_a_list_is_walked_until_it_has_too_many_states():
    uses, top = [(part, 0) for part in range(1, 8)], (6, 2, 6)
    _, pools = held_in_units(uses, [1] * 7, [1.0] * 8, top)
    few, many = (Followed.of(pools.adding(np.r_[tops, [3] * 7])) for tops in (3, 30))
    assert (few.bounded_tops()[0], many.bounded_tops()[0]) == (False, True)


@pytest.mark.parametrize(("required", "is_walked"), [(250, True), (1, False)])
def test_a_wide_array_is_walked_unless_its_losses_slow_it_too_far(required, is_walked):
    described, stock = ([(1, 0)], [1], [5.0, 70.0], (300, required, 300)), [2, 20]
    system, pools = held_in_units(*described, spares=stock)
    assert Followed.of(pools).bounded_tops()[0] != is_walked
    if is_walked:
        expected = chance_by_markov_chain(*described, stock)
        assert survival_curves(system, pools, 1)[0, 0] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("top", [(1, 1, 1), (2, 1, 2)])
def test_a_burst_takes_an_assembly_for_each_unit_and_its_neighbour_does_not(top):
    described = [(1, 0), (2, 1), (3, 1)], [2, 2, 2], [0.1, 0.2, 0.7, 0.9], top
    sizes, stock = [{1: 1}, {1: 1}, {2: 0.5, 4: 0.5}, {1: 0.5, 3: 0.5}], np.array([2, 1, 2, 1])
    jobs = JobSizes.of([[1, 1], [1, 1], [2, 4], [1, 3]], [0.5, 0.5])
    system, pools = held_in_units(*described, spares=stock, job_sizes=jobs, in_bursts=[0, 0, 0, 1])
    expected = chance_by_markov_chain(*described, stock, sizes, in_bursts=[3])
    assert survival_curves(system, pools, 1)[0, 0] == pytest.approx(expected, abs=1e-10)
    assert not Followed.of(pools).bounded_tops().any()


@pytest.mark.slow
@pytest.mark.parametrize("top", [*TOPS[1:5], (6, 2, 6), (10, 1, 10)])
@pytest.mark.parametrize("stock", [(0, 60), (25, 30), (40, 0)])
def test_deep_stocks_keep_their_digits(top, stock):
    described = [(1, 0)], [1], [2.0, 65.0], top
    system, pools = held_in_units(*described, spares=stock)
    expected = chance_by_markov_chain(*described, stock)
    assert survival_curves(system, pools, 1)[0, 0] == pytest.approx(expected, abs=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize("stock", [(25, 0, 20), (15, 15, 1), (0, 45, 10)])
def test_deep_stocks_keep_their_digits_past_a_first_shortage(stock):
    sizes, jobs = [{1: 0.7, 3: 0.3}] * 3, JobSizes.of([1, 3], [0.7, 0.3])
    described = [(1, 0), (2, 1)], [2, 1], [0.1, 3.0, 35.0], (1, 1, 1)
    system, pools = held_in_units(*described, spares=stock, job_sizes=jobs)
    expected = chance_by_markov_chain(*described, stock, sizes)
    assert survival_curves(system, pools, 1)[0, 0] == pytest.approx(expected, abs=1e-9)
    described, stock = ([(1, 0)], [1], [2.0, 75.0], (3, 1, 2)), (sum(stock[:2]), stock[2])
    system, pools = held_in_units(*described, spares=stock, policy="hold")
    expected = chance_by_markov_chain(*described, stock, policy="hold")
    assert survival_curves(system, pools, 1)[0, 0] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("above", "top", "policy"),
    [
        ([0, 1, 1], (2, 1, 2), "replace"),
        ([0, 1, 2], (1, 1, 1), "replace"),
        ([0, 1, 1], (2, 1, 2), "hold"),
        ([0, 0, 0], (3, 1, 3), "hold"),
    ],
)
def test_what_is_not_followed_is_below_the_markov_chain(above, top, policy, too_large_to_walk):
    family = list(enumerate(above, start=1)), [2, 2, 1], [0.1, 0.3, 0.6, 0.6], top
    described, sizes, system, pools = with_jobs(np.random.default_rng(0), family, policy=policy)
    stock = np.array([2, 1, 1, 1])
    chance = chance_by_markov_chain(*described, stock, sizes, policy)
    assert chance - 0.2 < survival_curves(system, pools.adding(stock), 1)[0, 0] < chance - 1e-4


@pytest.mark.parametrize(
    ("above", "top", "policy"),
    [
        (0, (2, 1, 2), "replace"),
        (0, (4, 2, 4), "replace"),
        (1, (1, 1, 1), "replace"),
        (0, (2, 1, 2), "hold"),
        (1, (6, 2, 6), "replace"),
        (1, (3, 1, 3), "hold"),
    ],
)
def test_uncertain_rates_average_the_markov_chain(above, top, policy):
    means, stock, sizes = np.array([0.2, 1.1, 0.6]), [1, 2, 0], [{1: 0.7, 3: 0.3}] * 3
    family = [(1, 0), (2, above)], [2, 1]
    jobs = JobSizes.of([1, 3], [0.7, 0.3])
    system, pools = held_in_units(
        *family,
        means,
        top,
        spares=stock,
        rate_shape=[np.inf, 1.5, 4],
        job_sizes=jobs,
        policy=policy,
    )
    first, second = (zip(*special.roots_genlaguerre(16, a - 1), strict=True) for a in (1.5, 4))
    second = list(second)
    expected = sum(
        w
        * v
        * chance_by_markov_chain(*family, means * [1, x / 1.5, y / 4], top, stock, sizes, policy)
        for x, w in first
        for y, v in second
    ) / (special.gamma(1.5) * special.gamma(4))
    assert survival_curves(system, pools, 1)[0, 0] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("kind", "seed"), [(random_family, 2), (random_family, 11), *((kind, 0) for kind in KINDS)]
)
def test_the_mean_life_is_the_area_under_the_chains_curve(kind, seed):
    (uses, quantities, means, top), sizes, system, pools = kind(seed, 3)
    stock = np.array([1, 1, 2])

    def lasting(hours):
        return chance_by_markov_chain(
            uses, quantities, means * hours, top, stock, sizes, pools.policy
        )

    lives = system_lives(system, pools.adding(stock), 0.85)
    assert lives.mean_hours[0] == pytest.approx(integrate.quad(lasting, 0, np.inf)[0], rel=1e-7)
    assert lives.pool_shares == pytest.approx([1, 0, 0], abs=1e-6)


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 21))]
)
@pytest.mark.parametrize("kind", KINDS)
def test_the_choice_matches_brute_force(kind, seed):
    count, rng = 3 + (seed > 13), np.random.default_rng(seed)
    described, sizes, system, pools = kind(seed, count)
    lists = np.indices([7 - count] * count).reshape(count, -1).T
    chances = np.array(
        [chance_by_markov_chain(*described, each, sizes, pools.policy) for each in lists]
    )
    prices = (10 ** rng.uniform(2, 3, count)).round()
    terms = replace(Terms.counting(count), unit_amounts=prices, most=lists[-1])
    totals, target = lists @ prices, chances.max() * rng.uniform(0.85, 0.99)
    goal = endurance_goal(system, pools, 1, target)

    least = allocate(system, [goal], terms)
    assert (least.added @ prices, least.optimal) == (totals[chances >= target].min(), True)
    best = allocate(system, [goal], replace(terms, budget=totals[-1] / 3))
    highest = chances[totals <= totals[-1] / 3].max()
    assert (goal.chances(best.added)[0], best.optimal) == (pytest.approx(highest, abs=1e-9), True)
