import numpy as np
import pytest
from scipy import optimize, stats

from sparewise.models import lives


def drawn(rng, parts, each, shape):
    """Weibull lives with late entry and censoring."""
    part = np.repeat(np.arange(parts), each)
    entry = np.where(rng.random(len(part)) < 0.5, 0.0, rng.uniform(0, 500, len(part)))
    life = 1000 * ((entry / 1000) ** shape + rng.exponential(size=len(part))) ** (1 / shape)
    limit = entry + rng.uniform(200, 2000, len(part))
    return lives.Sample(part, entry, np.minimum(life, limit), life < limit, np.ones(len(part)))


def log_likelihood(sample, shape, scale):
    law = stats.weibull_min(shape, scale=scale)
    ends = np.where(sample.failed, law.logpdf(sample.age_hours), law.logsf(sample.age_hours))
    return sample.units @ (ends - law.logsf(sample.entry_hours))


@pytest.mark.parametrize("shape", [0.3, 1.0, 6.0])
def test_the_screen_and_its_bounds_match_a_direct_search(shape):
    sample = drawn(np.random.default_rng(1), 3, 60, shape)
    screen, one = lives.screen_lives(sample), sample.of_part(2)
    best = optimize.minimize(
        lambda x: -log_likelihood(one, *np.exp(x)), [1, 7], method="Nelder-Mead", tol=1e-10
    )
    np.testing.assert_allclose([screen.shape[2], screen.scale_hours[2]], np.exp(best.x), rtol=1e-6)
    mean = one.units @ (one.age_hours - one.entry_hours) / (one.units @ one.failed)
    ratio = 2 * (-best.fun - log_likelihood(one, 1, mean))
    assert screen.p_value[2] == pytest.approx(stats.chi2.sf(ratio, 1), rel=1e-5)

    fitted_shape, fitted_scale = lives.fit_weibull(one, screen.shape[2], screen.scale_hours[2])
    steps = 1e-3 * np.eye(2)
    hessian = [
        [
            sum(
                -a * b * log_likelihood(one, *np.exp(best.x + a * i + b * j))
                for a in (1, -1)
                for b in (1, -1)
            )
            for j in steps
        ]
        for i in steps
    ]
    margin = 1.644854 * np.sqrt(np.diag(np.linalg.inv(np.array(hessian) / 4e-6)))
    np.testing.assert_allclose([fitted_shape.low, fitted_scale.low], np.exp(best.x - margin), 1e-3)
    np.testing.assert_allclose(
        [fitted_shape.high, fitted_scale.high], np.exp(best.x + margin), 1e-3
    )


def test_steady_parts_are_rejected_at_the_stated_level_and_seldom_flagged():
    p_values = lives.screen_lives(drawn(np.random.default_rng(2), 2000, 40, 1.0)).p_value
    assert np.mean(p_values < 0.05) == pytest.approx(0.05, abs=0.015)
    assert lives.discoveries(p_values).sum() <= 2


def test_discoveries_match_scipy():
    p_values = np.random.default_rng(3).random(200) ** 4
    expected = stats.false_discovery_control(p_values) <= 0.05
    assert lives.discoveries(p_values).tolist() == expected.tolist()


def test_kaplan_meier_with_late_entry_and_counts_by_hand():
    entry, age = np.array([0, 0, 15, 0.0]), np.array([10, 20, 30, 40.0])
    sample = lives.Sample(
        np.zeros(4), entry, age, np.array([1, 1, 1, 0]) > 0, np.array([1, 2, 1, 2.0])
    )
    curve = lives.kaplan_meier(sample, 100)
    assert curve.age_hours.tolist() == [0, 10, 20, 30, 40]
    np.testing.assert_allclose(curve.survival, np.cumprod([1, 4 / 5, 3 / 5, 2 / 3, 1]))
    assert np.all((curve.low[1:] < curve.survival[1:]) & (curve.survival[1:] < curve.high[1:]))


def test_kaplan_meier_where_every_life_enters_late():
    entry, age = np.array([5, 6, 7.0]), np.array([10, 20, 30.0])
    sample = lives.Sample(np.zeros(3), entry, age, np.array([1, 1, 0]) > 0, np.ones(3))
    np.testing.assert_allclose(lives.kaplan_meier(sample, 100).survival, [1, 2 / 3, 1 / 3, 1 / 3])


def test_laplace_statistic_is_standard_normal_across_a_gap():
    rng, assets = np.random.default_rng(4), 5000
    times = rng.uniform(0, 300, (assets, 20))
    times = np.where(times < 100, times + 50, times + 400)
    statistic, _ = lives.laplace_test(
        np.repeat(np.arange(assets), 2),
        np.tile([50.0, 500.0], assets),
        np.tile([150.0, 700.0], assets),
        np.full(assets, 20.0),
        times.sum(axis=1),
    )
    assert (statistic.mean(), statistic.std()) == pytest.approx((0, 1), abs=0.04)
