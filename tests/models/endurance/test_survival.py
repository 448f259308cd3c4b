import numpy as np
import pytest
from scipy import stats

from sparewise.models import (
    JobSizes,
    Pools,
    TooLargeError,
    pool_endurance_hours,
    pool_life_hours,
    pool_survival,
)
from support import markov
from support.random_systems import random_pools


@pytest.mark.parametrize(
    ("spares", "policy", "expected"),
    [(0, "replace", 0.586136), (6, "replace", 0.817474), (6, "hold", 0.913721)],
)
def test_56_of_99_matches_the_reference(spares, policy, expected):
    pools = Pools.of(
        installed=99, required=56, spares=spares, rate_per_hour=1 / (500 * 24), policy=policy
    )
    assert pool_survival(pools, 280 * 24).alive[0, 0] == pytest.approx(expected, abs=5e-7)


@pytest.mark.parametrize("seed", range(10))
def test_known_rates_match_the_matrix_exponential(seed):
    pools = random_pools(np.random.default_rng(seed), 12, ships=1 + seed % 3, most_spares=8)
    hours = [0, 100, 3000, 20_000]
    expected = [[markov.survival(pools, i, t) for t in hours] for i in range(12)]
    np.testing.assert_allclose(pool_survival(pools, hours).alive, expected, atol=1e-12, rtol=0)


@pytest.mark.parametrize("ships", [1, 3, 1000])
@pytest.mark.parametrize("seed", range(2))
def test_gamma_rates_match_numerical_averaging(seed, ships):
    pools = random_pools(np.random.default_rng(seed), 5, uncertain=True, ships=ships)
    expected = [markov.survival(pools, i, 2000) for i in range(5)]
    np.testing.assert_allclose(pool_survival(pools, 2000).alive[:, 0], expected, atol=1e-8, rtol=0)


@pytest.mark.parametrize(("uncertain", "ships"), [(False, 1), (False, 4), (True, 1), (True, 4)])
def test_density_is_the_slope_of_survival(uncertain, ships):
    pools = random_pools(np.random.default_rng(3), 20, uncertain=uncertain, ships=ships)
    alive, density = pool_survival(pools, 3000 * np.exp([-1e-4, 0, 1e-4]))
    np.testing.assert_allclose(density[:, 1], (alive[:, 0] - alive[:, 2]) / 2e-4, atol=1e-7)


@pytest.mark.parametrize(
    ("installed", "required"), [(2, 1), (500, 1), (18_688, 18_000), (1_000_000, 500_000)]
)
def test_large_active_pools_match_the_binomial(installed, required):
    pools = Pools.of(installed=installed, required=required, rate_per_hour=1.0)
    mean, sd = pool_life_hours(pools)
    hours = mean[0] + sd[0] * np.array([-1.0, 0.0, 3.0])
    expected = stats.binom.sf(required - 1, installed, np.exp(-hours))
    np.testing.assert_allclose(pool_survival(pools, hours).alive[0], expected, atol=1e-8, rtol=0)


def test_a_pool_too_redundant_to_sum_is_refused():
    with pytest.raises(TooLargeError, match="1 of 1,000,000"):
        pool_survival(Pools.of(installed=1_000_000, required=1, rate_per_hour=1.0), 10.0)


@pytest.mark.parametrize("seed", range(4))
def test_moments_are_sums_over_the_stages(seed):
    pools = random_pools(np.random.default_rng(seed), 20, most_spares=5)
    stage_hours = [1 / (markov.stages_of(pools, i) * pools.rate_per_hour[i]) for i in range(20)]
    mean, sd = pool_life_hours(pools)
    np.testing.assert_allclose(mean, [hours.sum() for hours in stage_hours])
    np.testing.assert_allclose(sd, [np.sqrt(hours @ hours) for hours in stage_hours])


@pytest.mark.parametrize("probability", [0.01, 0.85, 0.999999])
@pytest.mark.parametrize("uncertain", [False, True])
def test_the_percentile_inverts_survival(uncertain, probability):
    pools = random_pools(np.random.default_rng(5), 40, uncertain=uncertain, most_spares=30)
    hours = pool_endurance_hours(pools, probability)
    np.testing.assert_allclose(pool_survival(pools, hours[:, None]).alive, probability, atol=1e-10)


def test_a_rate_of_zero_never_fails():
    pools = Pools.of(installed=[1, 3], required=[1, 2], rate_per_hour=0.0)
    assert pool_survival(pools, 1e9).alive.tolist() == [[1.0], [1.0]]
    assert np.isinf([*pool_life_hours(pools), pool_endurance_hours(pools, 0.85)]).all()


@pytest.mark.parametrize("seed", range(6))
def test_many_pools_at_once_match_each_alone(seed):
    """Large arrays take a quicker series for the pools that are far from their end."""
    pools = random_pools(np.random.default_rng(seed), 300, uncertain=seed % 2, most_spares=12)
    hours = np.linspace(0, 10.0 ** (2 + seed / 2), 12)
    alone = [pool_survival(pools.take(np.array([i])), hours) for i in range(300)]
    np.testing.assert_allclose(pool_survival(pools, hours), np.hstack(alone), atol=2e-13, rtol=0)


@pytest.mark.parametrize("policy", ["replace", "hold"])
def test_a_pool_among_many_like_it_has_the_survival_that_it_has_among_few(policy):
    rng, count = np.random.default_rng(0), 1500
    required, running, idle, spares, size = rng.integers(0, 2, (5, count))
    pools = Pools.of(
        required=1 + required,
        operating=1 + required + running,
        installed=1 + required + running + idle,
        spares=spares,
        rate_per_hour=rng.choice([0.3, 0.5], count),
        rate_shape=rng.choice([2.0, np.inf], count),
        job_sizes=JobSizes.of([1, 2], [[1, 0], [0.5, 0.5]]).take(size),
        policy=policy,
    )
    halves = [pool_survival(pools.take(rows), [0.5, 2]) for rows in np.split(np.arange(count), 2)]
    assert np.array(pool_survival(pools, [0.5, 2])) == pytest.approx(np.hstack(halves), abs=1e-12)
