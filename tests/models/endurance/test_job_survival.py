"""Pools whose jobs take several units, and whose rates follow several gammas."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from sparewise.models import (
    MAX_SPARES,
    JobSizes,
    Pools,
    Series,
    pool_endurance_hours,
    pool_life_hours,
    pool_survival,
    system_lives,
    units_at_most,
    units_quantile,
)
from sparewise.models.endurance.stock_curves import StockCurves
from support import markov
from support.random_systems import random_job_pools, random_tree


def both_ways(pools, hours):
    """By the ending event, and by the curve over all stocks."""
    bare = replace(pools, spares=0 * pools.spares)
    by_stock = StockCurves(bare, hours).probability(np.arange(len(pools)), pools.spares)
    return pool_survival(pools, hours).alive[:, 0], by_stock


def panjer(mean_jobs, shape, units, chances, deepest):
    """P(total <= x) by Panjer's recursion for a negative binomial number of jobs."""
    odds = mean_jobs / (shape + mean_jobs)
    pmf = np.zeros(deepest + 1)
    pmf[0] = (1 - odds) ** shape
    for total in range(1, deepest + 1):
        size, chance = units[units <= total], chances[units <= total]
        pmf[total] = (odds * (1 + (shape - 1) * size / total) * chance) @ pmf[total - size]
    return pmf.cumsum()


def test_six_belts_that_are_always_changed_together():
    pools = Pools.of(
        installed=6,
        rate_per_hour=40 / 6 / 3650,
        spares=[0, 5, 6, 11, 12, 18],
        job_sizes=JobSizes.of([6], [1]),
    )
    for found in both_ways(pools, 90):
        assert found.round(6).tolist() == [*[0.372954] * 2, *[0.740798] * 2, 0.922201, 0.98184]


def test_two_of_four_with_jobs_of_one_two_and_four():
    sizes = JobSizes.of([1, 2, 4], [0.6, 0.3, 0.1])
    pools = Pools.of(
        installed=4, required=2, rate_per_hour=1 / 400, spares=[0, 2, 4], job_sizes=sizes
    )
    for found in both_ways(pools, 90):
        assert found.round(6).tolist() == [0.847325, 0.950721, 0.987635]


@pytest.mark.parametrize("seed", range(12))
def test_against_a_markov_chain(seed):
    rng = np.random.default_rng(seed)
    pools = random_job_pools(rng, 5, uncertain=seed % 2, ships=[1, 1, 3][seed % 3])
    expected = [markov.job_survival(pools, index, 2000) for index in range(5)]
    for found in both_ways(pools, 2000):
        assert found == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("policy", ["replace", "hold"])
def test_a_deep_stock_with_redundancy_against_a_markov_chain(policy):
    sizes = JobSizes.of([1, 2, 7, 40], [0.7, 0.2, 0.09, 0.01])
    pools = Pools.of(
        installed=5,
        required=2,
        operating=4,
        spares=300,
        ships=[1, 4],
        rate_per_hour=1,
        job_sizes=sizes,
        policy=policy,
    )
    hours = 30 if policy == "replace" else 60
    one = markov.job_survival(pools, 0, hours)
    assert 0.2 < one < 0.9
    for found in both_ways(pools, hours):
        assert found == pytest.approx([one, one**4], abs=1e-9)


@pytest.mark.parametrize(("mean_jobs", "shape"), [(0.3, 0.01), (0.5, 4), (300, 50)])
def test_a_heavy_tail_of_thousands_against_panjers_recursion(mean_jobs, shape):
    units = np.unique(np.geomspace(1, 100_000, 60).astype(int))
    chances = units**-1.5 / (units**-1.5).sum() * (1 - 1e-7)
    stocks = np.array([0, 3, 90, 700, 2500, 6000])
    expected = panjer(mean_jobs, shape, units, chances, 6000)
    pools = Pools.of(
        installed=1,
        rate_per_hour=mean_jobs,
        rate_shape=shape,
        spares=stocks,
        job_sizes=JobSizes.of(units, chances),
    )
    for found in both_ways(pools, 1):
        assert found == pytest.approx(expected[stocks], abs=1e-9)
    one = pools.take([0])
    assert units_at_most(one, 1, [[-1, 90]])[0] == pytest.approx([0, expected[90]], abs=1e-11)
    assert units_quantile(one, 1, 0.995).tolist() == [np.searchsorted(expected, 0.995)]
    assert units_quantile(one, 1, 1 - 1e-9).tolist() == [MAX_SPARES]


def test_thousands_of_jobs_at_many_times_are_poisson():
    pairs = Pools.of(installed=1, rate_per_hour=1, spares=4001, job_sizes=JobSizes.of([2], [1]))
    hours = np.array([0, 10, 1900, 2000, 2100, 1e9])
    found = pool_survival(pairs, hours)
    assert found.alive[0] == pytest.approx(stats.poisson.cdf(2000, hours), abs=1e-9)
    assert found.log_time_density[0] == pytest.approx(
        hours * stats.poisson.pmf(2000, hours), abs=1e-7
    )


@pytest.mark.parametrize("seed", range(6))
def test_moments_and_percentiles_against_a_markov_chain(seed):
    pools = random_job_pools(np.random.default_rng(seed), 4, uncertain=seed % 2)
    mean, sd = pool_life_hours(pools)
    reached, gammas = pool_endurance_hours(pools, 0.85), pools.gammas
    for index in range(4):
        assert markov.job_survival(pools, index, reached[index]) == pytest.approx(0.85, abs=1e-8)
        stay = np.linalg.inv(-markov.job_generator(pools, index))
        used = gammas.weights[index] > 0
        weights, shapes = gammas.weights[index, used], gammas.shapes[index, used]
        scales = 1 / (pools.rate_per_hour[index] * gammas.ratios[index, used])
        first = stay[0].sum() * weights @ (scales / (1 - 1 / shapes))
        second = 2 * (stay @ stay)[0].sum() * weights
        second = second @ (scales**2 / (1 - 1 / shapes) / (1 - 2 / shapes))
        assert mean[index] == pytest.approx(first if shapes.min() > 1 else np.inf, rel=1e-8)
        spread = np.sqrt(second - first**2) if shapes.min() > 2 else np.inf
        assert sd[index] == pytest.approx(spread, rel=1e-7)


@pytest.mark.parametrize("shapes", [(3, 40), (2.2, 2.4), (1.3, 1.5), (0.2, 5)])
def test_a_system_of_one_pool_has_the_pools_moments_however_slow_its_tail(shapes):
    pools = Pools.of(
        installed=3,
        required=2,
        spares=4,
        rate_per_hour=[[1e-3, 1e-4]],
        rate_shape=[shapes],
        rate_weights=[[0.1, 0.9]],
        job_sizes=JobSizes.of([1, 3], [0.7, 0.3]),
    )
    lives = system_lives(Series(np.arange(1)), pools, 0.85)
    expected = [*pool_life_hours(pools), pool_endurance_hours(pools, 0.85)]
    found = np.r_[lives.mean_hours, lives.sd_hours, lives.endurance_hours]
    assert found == pytest.approx(np.concatenate(expected), rel=1e-6)
    assert lives.pool_shares == pytest.approx([1], abs=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_a_systems_mean_life_through_choices_and_ships(seed):
    rng = np.random.default_rng(seed)
    pools, system = random_job_pools(rng, 4, ships=1 + seed), random_tree(rng, np.arange(4))
    one_ship = pools.on_one_ship()

    def alive(hours):
        each = [markov.job_survival(one_ship, index, hours) for index in range(4)]
        return markov.tree_probability(system, each) ** (1 + seed)

    lives = system_lives(system, pools, 0.85)
    mean = integrate.quad(alive, 0, 40 * lives.mean_hours[0], epsrel=1e-9)[0]
    assert lives.mean_hours[0] == pytest.approx(mean, rel=1e-7)
    assert alive(lives.endurance_hours[0]) == pytest.approx(0.85, abs=1e-8)
    assert lives.pool_shares.sum() == pytest.approx(1, abs=1e-7)
