"""Exact wear-out demand against reference values, closed forms and a plain simulation."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from sparewise import models
from sparewise.models import Hazard, Pools, Series, Wear

HOURS = 2160.0


def wearing(wear, spares=0, sharing=1, ships=1):
    units = wear.units * sharing
    pools = Pools.of(installed=units, rate_per_hour=1e-4, spares=spares, ships=ships)
    return pools.with_wear({0: wear})


def failure_hours(rng, hazard, ages, factor, count):
    """The times of a pool's first failures in each replication (rows), mode by mode."""

    def lives(age):
        draws = rng.exponential(size=(*age.shape, len(hazard.shapes))) / factor[..., None, None]
        worn = (age[..., None] / hazard.scales_hours) ** hazard.shapes
        return (hazard.scales_hours * (worn + draws) ** (1 / hazard.shapes)).min(axis=-1) - age

    times = np.cumsum([lives(ages * (turn == 0)) for turn in range(count)], axis=0)
    return np.sort(times.transpose(1, 0, 2).reshape(len(ages), -1), axis=1)[:, :count]


@pytest.mark.parametrize(
    ("scale", "ages", "expected"),
    [
        (1000, [0], [0.001052, 0.233565, 0.770179, 0.972361, 0.998349]),
        (5000, [0, 2000, 4000, 6000], [0.027592, 0.241049, 0.676270, 0.945104, 0.995678]),
    ],
)
def test_the_reference_values(scale, ages, expected):
    wear = Wear.of(Hazard.of(2.5, scale), len(ages), [np.array(ages, float)])
    assert wear.chance_of_lasting(HOURS, np.arange(5)) == approx(expected, abs=6e-7)


@pytest.mark.parametrize(
    ("units", "scale", "shape"),
    [(1, 150, np.inf), (1, 400, 6), (7, 3000, np.inf), (7, 3000, 6), (20_000, 60_000, 900)],
)
def test_a_shape_of_one_is_the_constant_rate_whatever_the_ages(units, scale, shape):
    ages = np.random.default_rng(0).uniform(0, 9000, units)
    wear, mean = Wear.of(Hazard.of(1, scale), units, [ages], shape), units * HOURS / scale
    law = stats.poisson(mean) if np.isinf(shape) else stats.nbinom(shape, shape / (shape + mean))
    spares = law.ppf([0.001, 0.1, 0.5, 0.9, 0.99999]).astype(int)
    assert wear.chance_of_lasting(HOURS, spares) == approx(law.cdf(spares), abs=2e-6)


@pytest.mark.parametrize("spares", [3, 24, 5000])
def test_a_life_with_spares_has_the_moments_of_a_sum_of_lives(spares):
    pools = wearing(Wear.of(Hazard.of(2.5, 1000), 1, [np.zeros(1)]), spares)
    one = stats.weibull_min(2.5, scale=1000)
    expected = approx([(spares + 1) * one.mean(), (spares + 1) ** 0.5 * one.std()], rel=1e-3)
    assert np.ravel(models.pool_life_hours(pools)) == expected
    lives = models.system_lives(Series(np.arange(1)), pools, 0.85)
    assert [lives.mean_hours[0], lives.sd_hours[0]] == expected


@pytest.mark.parametrize(("shape", "failures"), [(0.6, 5), (3.0, 5), (2.0, 400)])
def test_an_uncertain_life_without_spares_is_burrs(shape, failures):
    pools = wearing(Wear.of(Hazard.of(shape, 1000), 1, [np.zeros(1)], failures))
    law = stats.burr12(shape, failures, scale=1000 * failures ** (1 / shape))
    lives = models.system_lives(Series(np.arange(1)), pools, 0.85, curve_hours=[9, 700, 4000])
    mean = law.kwds["scale"] * failures * special.beta(failures - 1 / shape, 1 + 1 / shape)
    assert lives.curves[0] == approx(law.sf([9, 700, 4000]), abs=1e-4)
    assert [lives.mean_hours[0], lives.endurance_hours[0]] == approx([mean, law.isf(0.85)], 1e-3)
    assert models.pool_endurance_hours(pools, 0.85) == approx(law.isf(0.85), 1e-3)


@pytest.mark.parametrize(
    ("shapes", "scales", "sharing", "ships"),
    [([0.6], [4000], 1, 1), ([0.7, 5], [9000, 3000], 2, 1), ([8], [1500], 1, 3)],
)
def test_fleets_modes_and_uncertainty_match_a_simulation(shapes, scales, sharing, ships):
    rng, runs, hazard = np.random.default_rng(1), 20_000, Hazard.of(shapes, scales)
    fleet = np.array([[0, 300, 2500.0], [900, 1400, 1400]])
    wear, factor = Wear.of(hazard, 3, list(fleet), 12), rng.gamma(12, 1 / 12, runs)
    drawn = (fleet[rng.integers(2, size=(runs, sharing))].reshape(runs, -1) for _ in range(ships))
    ends = np.min([failure_hours(rng, hazard, ages, factor, 8) for ages in drawn], axis=0)
    exact = wear.chance_of_lasting(HOURS, np.arange(8), sharing, ships)
    assert exact == approx((ends > HOURS).mean(axis=0), abs=0.012)
    lives = models.system_lives(Series(np.arange(1)), wearing(wear, 4, sharing, ships), 0.85)
    assert lives.mean_hours[0] == approx(ends[:, 4].mean(), rel=0.025)
    assert lives.endurance_hours[0] == approx(np.quantile(ends[:, 4], 0.15), rel=0.03)


def test_units_of_unknown_age_take_the_ages_of_the_others():
    hazard, ages = Hazard.of(3, 4000), np.array([0.0, 3000])
    each = np.exp(hazard.cumulative(ages) - hazard.cumulative(ages + HOURS))
    assert Wear.of(hazard, 3, [ages]).chance_of_lasting(HOURS, 0) == approx(
        each.prod() * each.mean()
    )
    assert Wear.of(hazard, 1, [ages]).chance_of_lasting(HOURS, 0) == approx(each.mean())


def test_the_optimiser_finds_the_cheapest_list_that_brute_force_does():
    rng = np.random.default_rng(2)
    wear = {p: Wear.of(Hazard.of(3, 3000), 2, [rng.uniform(0, 3000, 2)], 20) for p in range(2)}
    pools = Pools.of(installed=[2, 2, 2], rate_per_hour=3e-4).with_wear(wear)
    system, counting, prices = Series(np.arange(3)), models.Terms.counting(3), np.array([9, 2, 4.0])
    goal = models.endurance_goal(system, pools, HOURS, 0.9)
    plan = models.allocate(system, [goal], models.Terms(prices, counting.fewest, counting.most))
    lists = np.indices((8, 8, 8)).reshape(3, -1)
    chances = stats.poisson.cdf(lists[2], 2 * 3e-4 * HOURS)
    chances *= np.prod([wear[p].chance_of_lasting(HOURS, lists[p]) for p in wear], axis=0)
    assert plan.optimal
    assert prices @ plan.added == (prices @ lists)[chances >= 0.9].min()
