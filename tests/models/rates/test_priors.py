import numpy as np
import pytest
from scipy import optimize, stats

from sparewise.models import JobSizes, Pools, fit_mtbf_weight, fit_prior, score_forecast
from sparewise.models.rates.forecast_scores import count_quantile


def gamma_counts(seed, shape, count=3000):
    rng = np.random.default_rng(seed)
    hours = rng.uniform(1e4, 2e5, count)
    return rng.poisson(rng.gamma(shape, 1e-5 / shape, count) * hours).astype(float), hours


@pytest.mark.parametrize("shape", [0.1, 0.7, 3])
def test_the_prior_is_the_peak_of_the_marginal_likelihood(shape):
    failures, hours = gamma_counts(0, shape)

    def misfit(x):
        a, mean = np.exp(x)
        return -stats.nbinom.logpmf(failures, a, a / (a + mean * hours)).sum()

    peak = np.exp(optimize.minimize(misfit, [0, -11], method="Nelder-Mead", tol=1e-8).x)
    prior = fit_prior(failures, hours)
    assert (prior.shape, prior.mean_rate_per_hour) == pytest.approx(tuple(peak), rel=0.005)
    assert prior.shape == pytest.approx(shape, rel=0.25)


def test_counts_with_no_spread_do_not_claim_certainty():
    assert fit_prior(np.ones(12), np.full(12, 1e4)).shape < 20


def test_thin_records_get_a_weak_prior():
    assert fit_prior(np.array([9.0, 0.0]), np.full(2, 1e4)).kind == "jeffreys"
    nothing_failed = fit_prior(np.zeros(1000), np.full(1000, 1e4))
    assert (nothing_failed.kind, nothing_failed.mean_rate_per_hour) == ("weak", 1e-7)


def test_given_mtbfs_weigh_as_much_as_they_have_earned():
    failures, hours = gamma_counts(1, 4)
    assert fit_mtbf_weight(failures, hours, np.full(3000, 1e5)) == pytest.approx(4, rel=0.3)
    assert fit_mtbf_weight(failures, hours, np.full(3000, 1e7)) < 0.1


@pytest.mark.parametrize("level", [0.05, 0.95])
def test_count_quantiles_match_scipy(level):
    mean = np.array([0, 0.01, 3, 800, 3e6])
    assert (
        count_quantile(level, mean, np.full(5, np.inf)).tolist()
        == stats.poisson.ppf(level, mean).tolist()
    )
    expected = stats.nbinom.ppf(level, 0.4, 0.4 / (0.4 + mean))
    assert count_quantile(level, mean, np.full(5, 0.4)).tolist() == expected.tolist()


def test_a_true_forecast_is_seldom_failed_and_a_doubled_one_always():
    rng = np.random.default_rng(0)
    expected, shape = rng.gamma(0.5, 2, 300), np.full(300, 3.0)
    pools = Pools.of(installed=1, rate_per_hour=expected, rate_shape=shape)

    def fails(factor):
        observed = rng.poisson(rng.gamma(shape, factor * expected / shape))
        score = score_forecast(pools, observed, 900)
        return score.total_is_wrong or score.parts_are_wrong

    assert np.mean([fails(1) for _ in range(200)]) <= 0.03
    assert all(fails(2) for _ in range(20))


def test_a_true_forecast_of_jobs_is_seldom_failed_but_the_same_units_taken_singly_always():
    rng = np.random.default_rng(1)
    jobs, sizes = rng.gamma(2, 1, 300), JobSizes.of([1, 20], np.tile([0.8, 0.2], (300, 1)))
    in_jobs = Pools.of(installed=1, rate_per_hour=jobs, job_sizes=sizes)
    singly = Pools.of(installed=1, rate_per_hour=4.8 * jobs)

    def fails(pools):
        score = score_forecast(pools, rng.poisson(0.8 * jobs) + 20 * rng.poisson(0.2 * jobs), 900)
        return score.total_is_wrong or score.parts_are_wrong

    assert sum(fails(in_jobs) for _ in range(30)) <= 1
    assert all(fails(singly) for _ in range(5))
