"""Choices among many unlike blocks, against scipy's Poisson binomial."""

import numpy as np
from pytest import approx
from scipy import stats

from sparewise.models import (
    Choice,
    Pools,
    Series,
    Terms,
    allocate,
    endurance_goal,
    probability_lost_without,
    survival_curves,
    system_lives,
)

HOURS = 2160


def one_pool_each(count, required, ships=1):
    rates = np.random.default_rng(count).lognormal(0, 0.6, count) / 8000
    branches = tuple(Series(np.array([pool])) for pool in range(count))
    system = Series(np.zeros(0, dtype=np.int64), (Choice(required, branches),))
    return system, Pools.of(installed=1, rate_per_hour=rates, ships=ships)


def chance(pools, required, added):
    up = stats.poisson.cdf(added, pools.rate_per_hour * HOURS)
    return stats.poisson_binom.pmf(np.arange(required, len(up) + 1), up).sum() ** pools.ships[0]


def test_250_of_300_have_their_chance_and_every_ending_has_a_cause():
    system, pools = one_pool_each(300, 250)
    assert survival_curves(system, pools, HOURS)[0, 0] == approx(chance(pools, 250, 0), rel=1e-9)
    assert system_lives(system, pools, 0.85).pool_shares.sum() == approx(1, abs=1e-7)


def test_a_list_reaches_its_target_and_each_line_has_its_worth():
    system, pools = one_pool_each(40, 32, ships=2)
    added = allocate(system, [endurance_goal(system, pools, HOURS, 0.85)], Terms.counting(40)).added
    reached = chance(pools, 32, added)
    without = [chance(pools, 32, added * (np.arange(40) != pool)) for pool in range(40)]
    assert reached >= 0.85 > max(each for each, count in zip(without, added, strict=True) if count)
    lost = probability_lost_without(system, pools, added, HOURS)
    assert lost == approx(reached - np.array(without), abs=1e-12)
