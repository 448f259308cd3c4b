"""The interval of a replay, against scipy's and against simulated windows whose truth is known."""

import numpy as np
import pytest
from scipy import stats

from sparewise.models import Choice, Series, replay

TRIALS = 400


def test_independent_windows_get_the_clopper_pearson_interval():
    each = np.arange(94)
    found = replay.delivery(each < 43, each, each * 0, np.array([np.inf]))
    assert (found.low, found.high) == pytest.approx(stats.binomtest(43, 94).proportion_ci())


def coverage(draw, truth, windows_fitted):
    """How often the interval holds the truth: ours, and one that takes windows as independent."""
    period, ours, naive = np.repeat(np.arange(10), 40), 0, 0
    for _ in range(TRIALS):
        survived = draw()
        found = replay.delivery(survived, period, period * 0, np.array([windows_fitted]))
        ours += found.low <= truth <= found.high
        plain = replay.delivery(survived, np.arange(400), period * 0, np.array([np.inf]))
        naive += plain.low <= truth <= plain.high
    return ours / TRIALS, naive / TRIALS


def test_the_interval_holds_when_hard_periods_hit_every_asset():
    rng = np.random.default_rng(1)
    ours, naive = coverage(
        lambda: rng.random(400) < rng.beta(8.5, 1.5, 10).repeat(40), 0.85, np.inf
    )
    assert naive < 0.75 < 0.92 < ours


def test_the_interval_holds_when_windows_share_an_uncertain_rate():
    """30 failures in 10 windows leave a gamma posterior, and the list carries 4 spares."""
    rng = np.random.default_rng(2)
    truth = stats.nbinom.cdf(4, 30, 10 / 11)
    ours, naive = coverage(lambda: rng.poisson(rng.gamma(30, 1 / 10), 400) <= 4, truth, 10.0)
    assert naive < 0.5 < 0.95 < ours


def test_a_branch_that_is_down_stops_the_system_only_with_its_stand_in():
    def pool(number):
        return Series(np.array([number]))

    system = Series(np.array([0]), (Choice(1, (pool(1), pool(2))),))
    is_down = np.array([[0, 0, 0], [0, 1, 0], [0, 1, 1], [1, 0, 0]], dtype=bool)
    assert replay.stays_up(system, is_down).tolist() == [True, True, False, False]
