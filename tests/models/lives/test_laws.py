"""Inspections, rival laws, modes and replacement, against published values, scipy and lifelines."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from sparewise.models import Hazard, lives
from support.inspections import HEAT_EXCHANGER_TUBES, TURBINE_WHEELS


def sample(good, age, failed, units=1.0, entry=0.0, mode=0):
    columns = np.broadcast_arrays(0, entry, age, failed, units, good, mode)
    types = int, float, float, bool, float, float, int
    return lives.Sample(*(c.astype(t) for c, t in zip(columns, types, strict=True)))


def inspected(rng, count, shape):
    """A third of the lives are seen as they end, and the rest only at two inspections."""
    life = 1000 * rng.weibull(shape, count)
    first, second = np.cumsum(rng.uniform(200, 900, (2, count)), axis=0)
    failed, is_exact = life < second, rng.random(count) < 1 / 3
    age = np.where(failed & is_exact, life, np.where(life < first, first, second))
    return sample(np.where(failed & ~is_exact, first * (life >= first), age), age, failed)


@pytest.mark.parametrize(
    ("rows", "shape", "scale"),
    [(TURBINE_WHEELS, 2.17578, 4677.72), (HEAT_EXCHANGER_TUBES, 1.345515, 23.6199)],
)
def test_the_published_inspections(rows, shape, scale):
    data = sample(*np.array(rows).T)
    screen = lives.screen_lives(data)
    assert (screen.shape[0], screen.scale_hours[0]) == approx((shape, scale), rel=3e-6)
    for estimate, value in zip(lives.fit_weibull(data, shape, scale), (shape, scale), strict=True):
        assert estimate.low < estimate.value == approx(value, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_interval_fits_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    data = inspected(rng, int(rng.integers(25, 150)), rng.uniform(0.6, 4))
    good = np.where(data.good_until_hours > 0, data.good_until_hours, -np.inf)
    theirs = stats.CensoredData.interval_censored(
        good, np.where(data.failed, data.age_hours, np.inf)
    )
    weibull, lognormal = lives.fit_law(data, "weibull"), lives.fit_law(data, "lognormal")
    shape, _, scale = stats.weibull_min.fit(theirs, 1.5, floc=0, scale=1000)
    assert (1 / weibull.spread, weibull.scale_hours) == approx((shape, scale), rel=1e-4)
    sigma, _, median = stats.lognorm.fit(theirs, 1, floc=0, scale=1000)
    assert (lognormal.spread, lognormal.scale_hours) == approx((sigma, median), rel=1e-4)


def test_late_entry_and_counts_agree_with_lifelines():
    from lifelines import ExponentialFitter, LogNormalFitter, WeibullFitter

    rng = np.random.default_rng(7)
    seen = inspected(rng, 120, 2)
    entry, units = seen.good_until_hours * rng.uniform(0, 0.9, 120), rng.integers(1, 5, 120)
    data = sample(
        seen.good_until_hours / 1e3, seen.age_hours / 1e3, seen.failed, units, entry / 1e3
    )
    fitters = {
        "weibull": WeibullFitter,
        "lognormal": LogNormalFitter,
        "constant": ExponentialFitter,
    }
    for law, fitter in fitters.items():
        upper = np.where(data.failed, data.age_hours, np.inf)
        theirs = fitter().fit_interval_censoring(
            data.good_until_hours, upper, entry=data.entry_hours, weights=units
        )
        assert lives.fit_law(data, law).aic == approx(theirs.AIC_, abs=1e-3)


@pytest.mark.parametrize(
    "rows",
    [
        [(0, 100, 1, 9)],
        [(0, 100, 1, 9), (100, 100, 0, 20)],
        [(100, 200, 1, 9), (50, 50, 0, 20)],
        [(0, 100, 1, 9), (200, 200, 0, 20)],
    ],
)
def test_inspections_that_fix_no_shape_give_no_estimate(rows):
    assert np.isnan(lives.screen_lives(sample(*np.array(rows).T)).shape[0])


def test_turnbulls_curve_of_single_inspections_is_their_isotonic_regression():
    from scipy.optimize import isotonic_regression

    rows = np.array(TURBINE_WHEELS)
    curve = lives.kaplan_meier(sample(*rows.T), 100)
    ages, which = np.unique(rows[:, 1], return_inverse=True)
    seen = np.bincount(which, rows[:, 3])
    cracked = isotonic_regression(
        np.bincount(which, rows[:, 3] * rows[:, 2]) / seen, weights=seen
    ).x
    assert 1 - np.interp(ages[1:], curve.age_hours, curve.survival) == approx(cracked[1:], abs=1e-3)


@pytest.mark.parametrize(
    ("law", "count", "expected"),
    [
        (stats.weibull_min(3), 400, ["weibull"]),
        (stats.lognorm(0.5), 400, ["lognormal"]),
        (stats.expon(), 400, ["constant"]),
        (stats.weibull_min(3), 8, ["weibull", "lognormal"]),
    ],
)
def test_the_true_law_wins_unless_the_lives_are_too_few(law, count, expected):
    ages = 1000 * law.ppf((np.arange(count) + 0.5) / count)
    fits = [
        lives.fit_law(sample(ages, ages, 1), each) for each in ("weibull", "lognormal", "constant")
    ]
    assert lives.supported_laws(fits) == expected


def test_the_bound_from_a_stated_shape_holds_as_often_as_it_claims():
    rng, held = np.random.default_rng(0), []
    for _ in range(1000):
        life = 1000 * rng.weibull(2.5, 12)
        ages = np.minimum(life, 700)
        held.append(lives.scale_for_shape(sample(ages, ages, life < 700), 2.5)[1] <= 1000)
    assert 0.95 <= np.mean(held) < 0.995


def test_the_mean_cumulative_function_of_assets_seen_alike_is_their_mean():
    rng, assets = np.random.default_rng(0), 30
    asset, hours = rng.integers(assets, size=200), rng.uniform(0, 100, 200)
    spans = np.arange(assets), np.zeros(assets), np.full(assets, 100.0)
    curve = lives.mean_cumulative(spans, (asset, hours, np.ones(200)), 20)
    counts = np.array([np.bincount(asset[hours <= t], minlength=assets) for t in curve.hours])
    assert curve.repairs == approx(counts.mean(axis=1))
    errors = np.log(curve.high / curve.repairs) * curve.repairs / stats.norm.ppf(0.95)
    assert errors == approx(counts.std(axis=1) / np.sqrt(assets))


def test_the_reference_age_of_replacement():
    best = lives.best_replacement(Hazard.of(2.5, 1000), 5)
    assert (best.age_hours, best.cost_per_hour) == approx((493.047, 0.00346204), rel=2e-6)
    assert best.saving == approx(
        1 - 0.00346204 * stats.weibull_min(2.5, scale=1000).mean() / 5, 1e-5
    )


@pytest.mark.parametrize(("shape", "ratio"), [(1, 50), (0.6, 50), (3, 1), (3, 0.5), (1.05, 1.5)])
def test_replacement_does_not_pay_without_wear_or_a_dearer_failure(shape, ratio):
    assert lives.best_replacement(Hazard.of(shape, 1000), ratio).age_hours is None


def test_replacement_with_two_modes_matches_a_simulation():
    rng = np.random.default_rng(0)
    life = np.minimum(20_000 * rng.weibull(0.6, 200_000), 1000 * rng.weibull(5, 200_000))
    ages = np.arange(200, 1500, 20)
    costs = [(1 + 7 * np.mean(life < age)) / np.minimum(life, age).mean() for age in ages]
    best = lives.best_replacement(Hazard.of([0.6, 5], [20_000, 1000]), 8)
    assert best.age_hours == approx(ages[np.argmin(costs)], abs=40)
    assert best.saving == approx(1 - min(costs) * life.mean() / 8, abs=0.005)
