"""Common cause and failures in standby, against closed forms and the pool's Markov chain."""

from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from sparewise import models
from sparewise.models import BlockTree, Dependence, JobSizes, Pools, Series

HOURS, RATE = 2160.0, 6e-4


def chain(installed, required, operating, spares, dependence, policy, sizes):
    """The generator over (units working, spares left), without the state that is down."""
    states = list(product(range(installed, required - 1, -1), range(spares, -1, -1)))
    rates = np.zeros((len(states), len(states)))
    for row, (working, left) in enumerate(states):
        running = min(working, operating)
        own = dependence.own_share * (running + dependence.standby_share * (working - running))
        losses = [(units, own * chance) for units, chance in sizes.items()]
        losses += [(min(units, working), installed * share) for units, share in dependence.shocks]
        for units, rate in losses:
            wanted = installed if policy == "replace" else required
            used = min(max(wanted - (working - units), 0), left)
            rates[row, row] -= rate
            if working - units + used >= required:
                rates[row, states.index((working - units + used, left - used))] += rate
    return RATE * rates


def one_block(installed, required, *, standby=False, **shares):
    one = np.ones(1, dtype=np.int64)
    tree = BlockTree(
        -one,
        installed * one,
        required * one,
        one == standby,
        0 * one,
        0 * one,
        0 * one,
        one,
        **shares,
    )
    operating = required if standby else installed
    pools = Pools.of(
        installed=installed, required=required, operating=operating, rate_per_hour=1e-4
    )
    return pools.with_dependence(models.pool_dependence(tree))


def test_the_reference_value_for_one_of_two():
    alive = models.pool_survival(one_block(2, 1, common_cause=0.1), HOURS).alive
    assert alive[0, 0] == approx(0.948086, abs=1e-6)


@pytest.mark.parametrize("share", [0.2, 1.0])
def test_warm_standby_has_its_closed_form(share):
    pools, up = one_block(2, 1, standby=True, standby_rate=share), np.exp(-1e-4 * HOURS)
    assert models.pool_survival(pools, HOURS).alive[0, 0] == approx(
        up + up * (1 - up**share) / share
    )
    assert models.pool_life_hours(pools)[0] == approx(1e4 + 1e4 / (1 + share))


@pytest.mark.parametrize("policy", ["replace", "hold"])
@pytest.mark.parametrize("sizes", [{1: 1.0}, {1: 0.7, 3: 0.3}])
@pytest.mark.parametrize(
    ("installed", "required", "operating", "dependence"),
    [
        (4, 2, 4, Dependence(0.8, 0, ((4, 0.05),))),
        (6, 2, 2, Dependence(0.7, 0.4, ((2, 0.05), (3, 0.2 / 3)))),
        (3, 3, 3, Dependence(0.0, 0, ((3, 1 / 3),))),
        (5, 2, 3, Dependence(1.0, 0.25)),
    ],
)
def test_every_stock_matches_the_markov_chain(
    installed, required, operating, dependence, sizes, policy
):
    pools = Pools.of(
        installed=installed,
        required=required,
        operating=operating,
        rate_per_hour=RATE,
        policy=policy,
        job_sizes=JobSizes.of(list(sizes), list(sizes.values())),
    ).with_dependence({0: dependence})
    chains = [chain(installed, required, operating, s, dependence, policy, sizes) for s in range(9)]
    expected = np.array([expm(each * HOURS)[0].sum() for each in chains])
    stocked, system = pools.take(np.zeros(9, dtype=int)).adding(np.arange(9)), Series(np.arange(1))
    assert models.pool_survival(stocked, HOURS).alive[:, 0] == approx(expected, abs=1e-9)
    means = [np.linalg.inv(-each)[0].sum() for each in chains]
    assert models.pool_life_hours(stocked)[0] == approx(means)
    lives = models.system_lives(system, stocked.take(np.array([4])), 0.85)
    assert lives.mean_hours[0] == approx(means[4])
    goal = models.endurance_goal(system, pools, HOURS, expected[6] - 1e-6)
    assert goal.pool_probability(np.zeros(9, dtype=int), np.arange(9)) == approx(expected, abs=1e-9)
    plan = models.allocate(system, [goal], models.Terms.counting(1))
    assert (plan.added[0], plan.optimal) == (np.argmax(expected >= goal.target), True)


def test_nested_blocks_share_the_rate_and_a_pool_averages_its_places():
    tree = BlockTree(
        parent=np.array([-1, 0]),
        installed=np.array([2, 3]),
        required=np.array([1, 3]),
        is_standby=np.array([True, False]),
        children_required=np.zeros(2, dtype=int),
        part_block=np.array([1, 1, -1, -1]),
        part_pool=np.array([0, 1, 1, 2]),
        part_quantity=np.array([1, 1, 6, 1]),
        common_cause=np.array([0.2, 0.5]),
        standby_rate=np.array([0.3, 0]),
    )
    found = models.pool_dependence(tree)
    assert set(found) == {0, 1}
    for pool, share in [(0, 1), (1, 0.5)]:
        assert found[pool].standby_share == approx(0.3)
        assert found[pool].own_share == approx(1 - 0.6 * share)
        assert dict(found[pool].shocks) == approx({2: share * 0.2 / 2, 3: share * 0.4 / 3})
