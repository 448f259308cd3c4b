"""Bursts, assets and change over time: found where simulated, and not found where not."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from sparewise.models import demand, fit_prior

PARTS, ASSETS, PERIODS, DAYS = 120, 4, 20, 91
HOURS = 24.0 * DAYS
EXPOSURE = demand.Exposure(
    np.zeros(PARTS, np.int64), csr_array(np.full((1, ASSETS * PERIODS), HOURS)), ASSETS, PERIODS
)
EVERY, UNKNOWN, ANY_ASSET = np.ones(PARTS, bool), np.full(PARTS, np.nan), np.full(ASSETS, 0.25)
RATES = np.random.default_rng(0).gamma(1.5, 0.08, (PARTS, 1, 1))


def draws_of(factors=1.0, jobs_per_burst=1, seed=1):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(RATES * factors, (PARTS, ASSETS, PERIODS))
    part, asset, period = (
        np.repeat(each.ravel(), counts.ravel()) for each in np.indices(counts.shape)
    )
    day = period * DAYS + rng.integers(0, DAYS - 3, len(part))
    part, asset, period, day = (np.repeat(c, jobs_per_burst) for c in (part, asset, period, day))
    day = day + rng.integers(0, 3, len(day))
    ones = np.ones_like(part)
    return demand.Draws(part, asset, period, day, ones, ones).take(np.lexsort((day, asset, part)))


def fit(draws):
    tallies = demand.tally_log(draws, EXPOSURE, np.full(ASSETS, PERIODS * DAYS), EVERY)
    sizes = demand.fit_job_sizes(tallies.bursts, UNKNOWN, UNKNOWN)
    records = demand.PartRecords(np.full(PARTS, ASSETS * PERIODS * HOURS), UNKNOWN, UNKNOWN, EVERY)
    return tallies, demand.fit_burst_rates(records, tallies, EXPOSURE, sizes)


@pytest.mark.parametrize("seed", range(3))
def test_plain_failures_get_the_plain_gamma_posterior(seed):
    draws = draws_of(seed=seed)
    counts, hours = np.bincount(draws.part, minlength=PARTS), ASSETS * PERIODS * HOURS
    prior = fit_prior(counts.astype(float), np.full(PARTS, hours))
    rates = fit(draws)[1].on(ANY_ASSET)
    assert rates.shape == pytest.approx(prior.shape + counts)
    expected = (prior.shape + counts) / (prior.shape / prior.mean_rate_per_hour + hours)
    assert rates.mean_per_hour == pytest.approx(expected)


def test_jobs_that_come_in_threes_are_merged_and_no_unit_is_lost():
    draws = draws_of(0.5, jobs_per_burst=3)
    bursts = fit(draws)[0].bursts
    assert bursts.jobs @ bursts.units == len(draws.part)
    assert bursts.jobs[bursts.units == 3].sum() > 0.8 * bursts.jobs.sum()
    assert bursts.jobs.sum() == pytest.approx(len(draws.part) / 3, rel=0.1)


def test_a_hard_asset_and_a_part_that_is_bad_on_one_asset_are_found():
    factors = np.random.default_rng(3).gamma(2, 0.5, (PARTS, ASSETS, 1))
    factors[:, 0] *= 3
    rates = fit(draws_of(2 * factors))[1]
    on_each = np.column_stack([rates.on(one).mean_per_hour for one in np.eye(ASSETS)]) * HOURS
    truth, on_any = (2 * RATES * factors)[..., 0], rates.on(ANY_ASSET)
    assert on_each.sum(0) == pytest.approx(truth.sum(0), rel=0.15)
    assert on_any.mean_per_hour * HOURS == pytest.approx(on_each.mean(1))
    assert np.std(on_each - truth) < 0.5 * np.std(on_each.mean(1, keepdims=True) - truth)
    assert 1.2 < rates.assets.part_shape < 3.5


def test_a_level_that_has_risen_is_followed():
    rates = fit(draws_of(np.where(np.arange(PERIODS) < 14, 1, 3)))[1]
    assert rates.on(ANY_ASSET).mean_per_hour.sum() * HOURS == pytest.approx(
        3 * RATES.sum(), rel=0.15
    )


def test_parts_that_swap_rates_are_forecast_from_their_recent_records():
    later = np.random.default_rng(4).permutation(RATES)
    rates = fit(draws_of(4 * np.where(np.arange(PERIODS) < 12, 1, later / RATES)))[1]
    forecast = rates.on(ANY_ASSET).mean_per_hour
    assert np.corrcoef(forecast, later.ravel())[0, 1] > 0.9


def tally_of(totals):
    part, period = (axis.ravel() for axis in np.indices(totals.shape))
    draws = demand.Draws(part, 0 * part, period, period * DAYS, totals.ravel(), 1 + 0 * part)
    return demand.tally_totals(draws, np.full(totals.size, HOURS), EXPOSURE).jobs


@pytest.mark.parametrize(
    ("mean", "swing", "size"), [(0.2, 0, 1), (300, 0, 1), (100, 0.2, 1), (0.8, 0, 6)]
)
def test_totals_for_periods_are_split_into_the_jobs_that_made_them(mean, swing, size):
    rng = np.random.default_rng(6)
    means = mean * rng.lognormal(0, 0.7, (PARTS, 1)) * rng.lognormal(0, swing, (PARTS, PERIODS))
    totals = size * rng.poisson(means)
    jobs = tally_of(totals)
    assert jobs.jobs @ jobs.units == totals.sum()
    assert jobs.jobs[jobs.units == size].sum() > 0.97 * jobs.jobs.sum()


def test_totals_of_jobs_of_mixed_sizes_keep_their_variance():
    rng = np.random.default_rng(7)
    counts = rng.poisson(1.5, (PARTS, PERIODS))
    totals = counts + rng.negative_binomial(np.maximum(counts, 1), 0.25) * (counts > 0)
    jobs = tally_of(totals)
    assert jobs.jobs @ jobs.units**2 / totals.size == pytest.approx(totals.var(), rel=0.25)
