import numpy as np
import pytest
from scipy import stats

from sparewise.models import (
    Choice,
    Pools,
    Series,
    other_rate_for_mean,
    pool_endurance_hours,
    pool_life_hours,
    survival_curves,
    system_lives,
)
from support import markov
from support.random_systems import random_pools, random_tree


def drawn_lives(rng, pools, draws):
    lives = []
    for i in range(len(pools)):
        running = markov.stages_of(pools, i)
        unit_life = (rng.exponential(size=(draws, len(running))) / running).sum(axis=1)
        lives.append(unit_life / pools.rate_per_hour[i])
    return np.array(lives)


def series_life(series, lives):
    ends = [lives[pool] for pool in series.pools]
    for choice in series.choices:
        ranked = np.sort([series_life(branch, lives) for branch in choice.branches], axis=0)
        ends.append(ranked[-choice.required])
    return np.min(ends, axis=0)


@pytest.mark.parametrize("seed", range(8))
def test_lives_and_shares_match_drawn_lives(seed):
    rng, draws = np.random.default_rng(seed), 100_000
    ships = 1 + seed % 2
    pools = random_pools(rng, 6, ships=ships)
    system = random_tree(rng, np.arange(6)) if seed > 2 else Series(np.arange(6))
    each_ship = np.array([drawn_lives(rng, pools, draws) for _ in range(ships)])
    ended = np.min([series_life(system, lives) for lives in each_ship], axis=0)

    exact = system_lives(system, pools, 0.85)

    assert exact.mean_hours[0] == pytest.approx(ended.mean(), abs=4 * ended.std() / draws**0.5)
    assert exact.sd_hours[0] == pytest.approx(ended.std(), rel=0.02)
    assert np.mean(ended > exact.endurance_hours[0]) == pytest.approx(0.85, abs=0.005)
    causes = (each_ship == ended).any(axis=0).mean(axis=1)
    np.testing.assert_allclose(exact.pool_shares, causes, atol=0.007)
    assert exact.pool_shares.sum() == pytest.approx(1, abs=1e-8)


def test_a_subsystem_covers_every_ship_wherever_it_stands():
    rates, nothing = np.array([1, 2, 3, 4]) / 1000, np.arange(0)
    pools = Pools.of(installed=1, rate_per_hour=rates, ships=3)
    a, b, c, trunk = (Series(np.array([pool])) for pool in range(4))
    inner = Choice(1, (b, c))
    branch = Series(a.pools, (inner,))
    system = Series(trunk.pools, (Choice(1, (branch, Series(nothing))),))
    up = np.exp(-100 * rates)
    either = 1 - (1 - up[1]) * (1 - up[2])
    one_ship = np.array([up[3], up[3], up[1], either, up[0] * either])
    parts = (trunk, b, Series(nothing, (inner,)), branch)
    assert survival_curves(system, pools, 100, parts)[:, 0] == pytest.approx(one_ship**3)
    assert system_lives(system, pools, 0.85, parts).mean_hours[2] == pytest.approx(500 / 3)


@pytest.mark.parametrize("uncertain", [False, True])
def test_a_subsystem_of_one_pool_matches_its_closed_form(uncertain):
    pools = random_pools(np.random.default_rng(1), 30, uncertain=uncertain)
    subsystems = tuple(Series(np.array([i])) for i in range(30))
    lives = system_lives(Series(np.arange(30)), pools, 0.85, subsystems)
    mean, sd = pool_life_hours(pools)
    np.testing.assert_allclose(lives.mean_hours[1:], mean, rtol=1e-6)
    np.testing.assert_allclose(lives.sd_hours[1:], sd, rtol=1e-6)
    np.testing.assert_allclose(lives.endurance_hours[1:], pool_endurance_hours(pools, 0.85), 1e-7)


@pytest.mark.parametrize("shape", [0.02, 0.7, 1.05, 2.05, 30])
def test_a_gamma_rate_gives_the_lomax_distribution(shape):
    pools = Pools.of(installed=1, rate_per_hour=0.001, rate_shape=shape)
    lives = system_lives(Series(np.arange(1)), pools, 0.1)
    lomax = stats.lomax(shape, scale=shape / 0.001)
    assert lives.mean_hours[0] == pytest.approx(lomax.mean(), rel=1e-6)
    assert lives.sd_hours[0] == pytest.approx(lomax.std() if shape > 2 else np.inf, rel=1e-6)
    assert lives.endurance_hours[0] == pytest.approx(lomax.isf(0.1), rel=1e-5)
    assert lives.pool_shares[0] == pytest.approx(1)


def test_a_very_steep_curve_is_resolved():
    pools = Pools.of(installed=1000, spares=999_999, rate_per_hour=0.01)
    lives = system_lives(Series(np.arange(1)), pools, 0.85)
    erlang = stats.gamma(1_000_000, scale=0.1)
    assert lives.mean_hours[0] == pytest.approx(erlang.mean(), rel=1e-9)
    assert lives.sd_hours[0] == pytest.approx(erlang.std(), rel=1e-4)
    assert lives.endurance_hours[0] == pytest.approx(erlang.isf(0.85), rel=1e-9)


def test_what_cannot_fail_has_no_finite_life():
    pools = Pools.of(installed=1, rate_per_hour=[0.0, 0.01])
    parts = (Series(np.array([0])), Series(np.zeros(0, dtype=int)))
    assert system_lives(Series(np.arange(2)), pools, 0.85, parts).mean_hours.tolist() == [
        pytest.approx(100),
        np.inf,
        np.inf,
    ]
    assert system_lives(parts[0], pools, 0.85).endurance_hours.tolist() == [np.inf]


@pytest.mark.parametrize("seed", range(5))
def test_a_tree_matches_enumeration(seed):
    rng = np.random.default_rng(seed)
    pools, system = random_pools(rng, 7), random_tree(rng, np.arange(7))
    alive = [markov.survival(pools, i, 4000) for i in range(7)]
    expected = markov.tree_probability(system, alive)
    assert survival_curves(system, pools, 4000)[0, 0] == pytest.approx(expected, abs=1e-12)


def test_other_sources_make_up_the_missing_rate():
    system, pools = Series(np.arange(1)), Pools.of(installed=2, rate_per_hour=0.001)
    assert other_rate_for_mean(system, pools, 100) == pytest.approx(0.008)
    assert other_rate_for_mean(system, pools, 0.01) == pytest.approx(99.998)
    assert other_rate_for_mean(system, pools, 501) is None


@pytest.mark.parametrize("uncertain", [False, True])
def test_the_curves_read_off_the_panels_match_direct_ones(uncertain):
    pools = random_pools(np.random.default_rng(2), 8, uncertain=uncertain)
    system, parts = Series(np.arange(8)), tuple(Series(np.array([i])) for i in range(8))
    hours = np.r_[0, np.geomspace(1, 1e16, 400)]
    curves = system_lives(system, pools, 0.85, parts, hours).curves
    np.testing.assert_allclose(curves, survival_curves(system, pools, hours, parts), atol=1e-8)
