"""Common cause, warm standby and failure modes in the simulator, against the exact engine."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from sparewise import models
from sparewise.models import BlockTree, Hazard, Pools, Wear, simulation

HOURS, RUNS, RATE = 2160.0, 20_000, 5e-4


def block(installed, required, parts=1, *, standby=False, **shares):
    one, pools = np.ones(1, dtype=np.int64), np.arange(parts)
    return BlockTree(
        *(-one, installed * one, required * one, one == standby, 0 * one),
        *(0 * pools, pools, 0 * pools + 1),
        **shares,
    )


def simulated(tree, spares, rates=(RATE,), shape=1.0, **options):
    count = len(rates)
    scenario = simulation.Scenario(
        tree=tree,
        rate_per_hour=np.array(rates),
        rate_shape=np.full(count, np.inf),
        weibull_shape=np.full(count, shape),
        spares=np.full(count, spares),
        **options,
    )
    return approx(simulation.simulate(scenario, HOURS, RUNS, 0).probability, abs=0.012)


@pytest.mark.parametrize("policy", ["replace", "hold"])
@pytest.mark.parametrize("player", ["jobs", "units", "places"])
@pytest.mark.parametrize(
    ("standby", "shares"),
    [
        (False, {"common_cause": 0.3}),
        (True, {"standby_rate": 0.6}),
        (True, {"common_cause": 0.2, "standby_rate": 0.4}),
    ],
)
def test_each_way_of_playing_a_block_matches_the_exact_engine(standby, shares, player, policy):
    tree = block(4, 2, standby=standby, **shares)
    pools = Pools.of(
        installed=4,
        required=2,
        operating=4 - 2 * standby,
        rate_per_hour=RATE,
        spares=2,
        policy=policy,
    ).with_dependence(models.pool_dependence(tree))
    # A shape that is all but 1, or a second part that never fails, changes only the player.
    if player == "places":
        both = block(4, 2, 2, standby=standby, **shares)
        found = simulated(both, 2, (RATE, 0), policy=policy, cannibalize=False)
    else:
        found = simulated(tree, 2, shape=1 + 1e-9 * (player == "units"), policy=policy)
    assert models.pool_survival(pools, HOURS).alive[0, 0] == found


def test_parts_that_stay_in_place_each_have_their_own_common_cause():
    own = np.exp(-0.7 * 2e-4 * HOURS) ** 2
    expected = np.exp(-2 * 0.3 * 2e-4 * HOURS) * (2 * own - own**2)
    assert expected == simulated(
        block(2, 1, 2, common_cause=0.3), 0, (2e-4, 2e-4), cannibalize=False
    )


@pytest.mark.parametrize("parts", [1, 2])
def test_a_unit_in_warm_standby_wears_at_its_share_of_the_pace(parts):
    def alive(hours):
        return np.exp(-((hours / 1400) ** 3))

    def handed_over(hours):
        return 3 * hours**2 / 1400**3 * alive(hours) * alive(HOURS - hours + 0.4 * hours)

    tree = block(2, 1, parts, standby=True, standby_rate=0.4)
    found = simulated(tree, 0, (1 / 1400, 1e-12)[:parts], shape=3, cannibalize=False)
    assert alive(HOURS) + quad(handed_over, 0, HOURS)[0] == found


@pytest.mark.parametrize(("units", "spares", "scale"), [(3, 2, 3000), (300, 8, 9000)])
def test_several_modes_match_their_exact_renewals(units, spares, scale):
    hazard, ages = (
        Hazard.of([0.6, 5], [scale**2 / 30, scale]),
        np.resize([0.0, 900, 2500], 2 * units),
    )
    known = {0: simulation.Ages(ages, np.array([0]), np.array([2 * units]))}
    found = simulated(block(units, units), spares, (1 / scale,), 5, modes={0: hazard}, ages=known)
    exact = Wear.of(hazard, units, [ages]).chance_of_lasting(HOURS, spares)
    assert 0.1 < exact < 0.99
    assert exact == found
