"""One ship with resupply, against sums over states, brute force and an event simulation."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from sparewise import models
from sparewise.models import Choice, Pools, Series, Terms, allocate, endurance_goal, survival_curves
from support.random_systems import random_pools, random_tree
from support.resupply import simulate_ship

resupply = models.availability
COUNTS = np.arange(3000)


def distribution(mean, shape):
    return stats.poisson(mean) if np.isinf(shape) else stats.nbinom(shape, shape / (shape + mean))


def is_up(series, up):
    return all(up[pool] for pool in series.pools) and all(
        sum(is_up(branch, up) for branch in choice.branches) >= choice.required
        for choice in series.choices
    )


def chance_by_states(system, chances):
    return sum(
        np.prod(np.where(up, chances, 1 - np.array(chances)))
        for up in itertools.product([True, False], repeat=len(chances))
        if is_up(system, up)
    )


def pool_chances(pools, lead_hours):
    means = pools.operating * pools.rate_per_hour * lead_hours
    margins = pools.spares + pools.installed - pools.required
    return [
        distribution(*each).cdf(m)
        for *each, m in zip(means, pools.rate_shape, margins, strict=True)
    ]


def as_rows(pools):
    columns = pools.installed, pools.required, pools.operating, pools.spares, pools.rate_per_hour
    return list(zip(*(column.tolist() for column in columns), strict=True))


@pytest.mark.parametrize("shape", [np.inf, 0.4, 7.0])
@pytest.mark.parametrize("mean", [0.003, 1.7, 30.0])
def test_backorders_and_their_variance_match_the_plain_sums(mean, shape):
    orders, chances = (
        resupply.Outstanding(np.array(mean), np.array(shape)),
        distribution(mean, shape).pmf(COUNTS),
    )
    stock = np.array([0, 1, 2, 5, 40])
    short = np.maximum(COUNTS - stock[:, None], 0)
    assert orders.backorders(stock) == pytest.approx(short @ chances, rel=1e-8)
    variance = short**2 @ chances - (short @ chances) ** 2
    assert orders.backorder_moments(stock)[1] == pytest.approx(variance, rel=1e-7)


def test_the_fill_rate_weighs_an_uncertain_rate_by_its_demands():
    rate = stats.gamma(0.8, scale=1.5 / 0.8)
    filled, _ = integrate.quad(lambda m: m * stats.poisson.cdf(1, m) * rate.pdf(m), 0, np.inf)
    orders = resupply.Outstanding(np.array(1.5), np.array(0.8))
    assert orders.fill_rate(np.array([0, 2])) == pytest.approx([0, filled / 1.5])


@pytest.mark.parametrize("seed", range(12))
def test_choices_match_a_sum_over_every_state_and_the_down_time_adds_up(seed):
    rng = np.random.default_rng(seed)
    pools, system = random_pools(rng, 6, uncertain=seed % 2), random_tree(rng, np.arange(6))
    lead, repair = rng.uniform(500, 3000, 6), rng.uniform(1, 30, 6)
    state = resupply.steady_state(system, pools, lead, repair)
    assert state.supply == pytest.approx(chance_by_states(system, pool_chances(pools, lead)))
    assert state.waiting.sum() + state.repairing.sum() == pytest.approx(1 - state.operational)
    cycle = state.mtbcf_hours + state.mean_repair_hours + state.mean_wait_hours
    assert state.mtbcf_hours / cycle == pytest.approx(state.operational)


@pytest.mark.parametrize("seed", range(10))
def test_one_list_for_both_targets_is_the_cheapest_by_brute_force(seed):
    rng = np.random.default_rng(seed)
    pools = random_pools(rng, 3, uncertain=seed % 2, most_spares=0)
    system = random_tree(rng, np.arange(3)) if seed % 3 == 0 else Series(np.arange(3))
    lead, prices = rng.uniform(500, 9000, 3), rng.integers(1, 30, 3).astype(float)
    lists = np.array(list(itertools.product(range(5), repeat=3)))
    chances = np.array([pool_chances(pools.adding(np.full(3, n)), lead) for n in range(5)])
    supply = np.array([chance_by_states(system, chances[added, range(3)]) for added in lists])
    lasting = np.array([survival_curves(system, pools.adding(a), 3000)[0, 0] for a in lists])
    target, probability = (np.quantile(each, 0.6) - 1e-9 for each in (supply, lasting))
    goals = [
        resupply.supply_goal(pools, lead, target),
        endurance_goal(system, pools, 3000, probability),
    ]
    terms = Terms(prices, np.zeros(3, dtype=int), np.full(3, 4))
    for count, meets in enumerate(
        [supply >= target, (supply >= target) & (lasting >= probability)], 1
    ):
        found = allocate(system, goals[:count], terms)
        assert found.optimal
        assert found.added @ prices == (lists[meets] @ prices).min()


SHIP = Pools.of(
    installed=[1, 3, 2, 4],
    required=[1, 2, 1, 4],
    operating=[1, 3, 1, 4],
    rate_per_hour=[4e-4, 3e-4, 6e-4, 1e-4],
)


def test_supply_availability_and_mtbcf_are_exact_for_steady_failures():
    pools = SHIP.take(np.array([1, 2])).adding(np.array([1, 0]))
    state = resupply.steady_state(Series(np.arange(2)), pools, np.full(2, 900.0), np.zeros(2))
    run = simulate_ship(as_rows(pools), 900, 0, keeps_failing=True)
    assert abs(state.supply - run.availability.mean) < 4 * run.availability.standard_error
    assert state.mtbcf_hours == pytest.approx(run.mtbcf_hours, rel=0.03)
    assert state.mean_down_hours == pytest.approx(run.mean_down_hours, rel=0.03)


@pytest.mark.parametrize(("spares", "worst_error"), [(0, 0.2), (1, 0.03), (2, 0.004)])
def test_operational_availability_is_cautious_and_closes_in_on_a_simulated_ship(
    spares, worst_error
):
    pools = SHIP.adding(np.full(4, spares))
    state = resupply.steady_state(Series(np.arange(4)), pools, np.full(4, 720.0), np.full(4, 12.0))
    simulated, error = simulate_ship(as_rows(pools), 720, 12).availability
    assert -3 * error < simulated - state.operational < worst_error


def test_long_repairs_of_redundant_parts_are_the_error_that_is_owned_up_to():
    pools = Pools.of(installed=2, required=1, rate_per_hour=1e-3, spares=1)
    arguments = Series(np.arange(1)), pools, np.array([200.0]), np.array([100.0])
    simulated, _ = simulate_ship(as_rows(pools), 200, 100, keeps_failing=True).availability
    missed = resupply.steady_state(*arguments).operational - simulated
    assert missed > 0.01
    assert resupply.uncounted_repair_share(*arguments) == pytest.approx(missed, rel=0.2)


def test_without_a_wait_it_is_the_textbook_inherent_availability():
    pools = Pools.of(installed=[1, 2], rate_per_hour=[1 / 400, 1 / 1600])
    state = resupply.steady_state(Series(np.arange(2)), pools, np.zeros(2), np.array([3.0, 9.0]))
    assert (state.supply, state.mean_wait_hours) == (1, 0)
    assert (state.mtbcf_hours, state.mean_repair_hours) == pytest.approx((800 / 3, 5))
    assert state.operational == pytest.approx((800 / 3) / (800 / 3 + 5))


@pytest.mark.parametrize(("rate", "expected"), [(0.0, 1.0), (50.0, 0.0)])
def test_parts_that_never_or_always_fail_give_no_nonsense(rate, expected):
    pools = replace(SHIP, rate_per_hour=np.full(4, rate))
    system = Series(np.arange(2), (Choice(1, (Series(np.array([2])), Series(np.array([3])))),))
    state = resupply.steady_state(system, pools, np.full(4, 720.0), np.ones(4))
    assert state.operational == pytest.approx(expected)
    assert state.waiting.sum() + state.repairing.sum() == pytest.approx(1 - expected)


def test_a_shared_pool_is_moved_into_series():
    system = Series(
        np.array([0]), (Choice(1, (Series(np.array([1, 2])), Series(np.array([1, 3])))),)
    )
    moved = resupply.with_pools_in_series(system, np.array([1]))
    assert moved.pools.tolist() == [0, 1]
    assert [branch.pools.tolist() for branch in moved.choices[0].branches] == [[2], [3]]
