from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from sparewise.models import (
    Cap,
    Choice,
    Goal,
    Pools,
    Series,
    Terms,
    allocate,
    endurance_goal,
    pool_survival,
    survival_curves,
)
from support import markov
from support.random_systems import random_pools, random_tree

HOURS, LEVELS, POOLS = 2160, 7, 5


class Case:
    """A small system with the probability of every possible list."""

    def __init__(self, seed, *, tree=False, priced=False):
        self.rng = rng = np.random.default_rng(seed)
        ships = 1 + seed % 3 // 2
        self.pools = random_pools(rng, POOLS, most_spares=1, ships=ships)
        self.system = random_tree(rng, np.arange(POOLS)) if tree else Series(np.arange(POOLS))
        self.lists = np.indices([LEVELS] * POOLS).reshape(POOLS, -1).T
        one = self.pools.on_one_ship()
        table = [[markov.survival(one, i, HOURS, s) for s in range(LEVELS)] for i in range(POOLS)]
        self.probability = self.of_lists(table) ** ships
        prices = rng.lognormal(3, 1.2, POOLS).round(seed % 4 * 2) + 1 if priced else np.ones(POOLS)
        self.terms = Terms(prices, np.zeros(POOLS, dtype=int), np.full(POOLS, LEVELS - 1))
        self.totals = self.lists @ prices
        low, high = self.probability[[0, -1]]
        self.target = low + (high - low) * rng.uniform(0.5, 0.99)
        self.goal = endurance_goal(self.system, self.pools, HOURS, self.target)

    def of_lists(self, table):
        alive = [np.array(table[i])[self.lists[:, i]] for i in range(POOLS)]
        return markov.tree_probability(self.system, alive)

    def row(self, allocation):
        assert (allocation.optimal, allocation.gap) == (True, 0)
        return np.ravel_multi_index(allocation.added, [LEVELS] * POOLS)

    def assert_least(self, allocation, allowed=True):
        feasible = (self.probability >= self.target) & allowed
        if not feasible.any():
            assert allocation is None
            return
        row, least = self.row(allocation), self.totals[feasible].min()
        assert feasible[row]
        assert self.totals[row] == pytest.approx(least, rel=1e-12)
        best = self.probability[feasible & (self.totals <= least + 1e-9)].max()
        assert self.probability[row] == pytest.approx(best, abs=1e-10)


@pytest.mark.parametrize("priced", [False, True])
@pytest.mark.parametrize("tree", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_the_least_list_matches_brute_force(seed, tree, priced):
    case = Case(seed, tree=tree, priced=priced)
    case.assert_least(allocate(case.system, [case.goal], case.terms))


@pytest.mark.parametrize("seed", range(40))
def test_the_best_list_within_a_budget_matches_brute_force(seed):
    case = Case(seed, tree=seed % 2, priced=seed % 5)
    budget = case.totals[case.rng.integers(len(case.totals))] if seed % 3 else case.totals[-1] / 7
    row = case.row(allocate(case.system, [case.goal], replace(case.terms, budget=budget)))
    assert case.totals[row] <= budget + 1e-9
    best = case.probability[case.totals <= budget + 1e-9].max()
    assert case.probability[row] == pytest.approx(best, abs=1e-10)


@pytest.mark.parametrize("seed", range(40))
def test_caps_and_bounds_match_brute_force(seed):
    case = Case(seed, tree=seed % 4 == 0, priced=True)
    weights = case.rng.uniform(1, 30, POOLS).round(1)
    free = allocate(case.system, [case.goal], case.terms)
    limit = free.added @ weights * case.rng.uniform(0.8, 1.0)
    fewest = (case.rng.random(POOLS) < 0.1).astype(int)
    most = case.rng.integers(3, LEVELS, POOLS)
    terms = replace(case.terms, caps=(Cap(weights, limit),), fewest=fewest, most=most)
    within = np.all((case.lists >= fewest) & (case.lists <= most), axis=1)
    allowed = within & (case.lists @ weights <= limit)
    case.assert_least(allocate(case.system, [case.goal], terms), allowed)


@pytest.mark.parametrize("seed", range(12))
def test_two_goals_match_brute_force(seed):
    case = Case(seed, tree=seed % 2, priced=True)
    means = case.rng.uniform(0.1, 1.5, POOLS)
    second = Goal(0.9, lambda pool, added: stats.poisson.cdf(added, means[pool]))
    allowed = case.of_lists(stats.poisson.cdf(np.arange(LEVELS), means[:, None])) >= 0.9
    case.assert_least(allocate(case.system, [case.goal, second], case.terms), allowed)


@pytest.mark.parametrize("seed", range(20))
def test_gains_that_do_not_diminish_still_give_the_fewest(seed):
    case = Case(seed)
    table = np.sort(case.rng.uniform(0.5, 1, (POOLS, LEVELS)))
    case.probability, case.target = case.of_lists(table), 0.35
    goal = Goal(0.35, lambda pool, added: table[pool, added])
    case.assert_least(allocate(case.system, [goal], case.terms))


def priced_problem(count, seed=0):
    rng = np.random.default_rng(seed)
    pools = random_pools(rng, count, uncertain=True, most_spares=0)
    terms = replace(Terms.counting(count), unit_amounts=rng.integers(1, 60, count).astype(float))
    return pools, terms


def test_200_priced_pools_match_a_table_over_whole_prices():
    pools, terms = priced_problem(200)
    goal = endurance_goal(Series(np.arange(200)), pools, 500, 0.85)
    allocation = allocate(Series(np.arange(200)), [goal], terms)
    cost = int(allocation.added @ terms.unit_amounts)
    best_log = np.zeros(cost + 1)
    for pool, price in enumerate(terms.unit_amounts.astype(int)):
        logs = np.log(goal.pool_probability(np.full(60, pool), np.arange(60)))
        padded = np.r_[np.full(60 * price, -np.inf), best_log]
        best_log = np.max([padded[(60 - s) * price :][: cost + 1] + logs[s] for s in range(60)], 0)
    assert allocation.optimal
    assert best_log[cost] >= np.log(0.85) > best_log[cost - 1]


def test_a_stopped_proof_gives_a_sound_list_and_a_true_bound():
    pools, terms = priced_problem(200)
    system = Series(np.arange(200))
    goal = endurance_goal(system, pools, 500, 0.85)
    least = allocate(system, [goal], terms).added @ terms.unit_amounts
    stopped = allocate(system, [goal], replace(terms, seconds=-1))
    cost = stopped.added @ terms.unit_amounts
    assert not stopped.optimal
    assert cost * (1 - stopped.gap) <= least <= cost
    assert survival_curves(system, pools.adding(stopped.added), 500)[0, 0] >= 0.85


@pytest.mark.slow
def test_a_choice_too_large_to_enumerate_claims_no_proof():
    pools, terms = priced_problem(40)
    branches = tuple(Series(part) for part in np.split(np.arange(40), 5))
    system = Series(np.zeros(0, dtype=int), (Choice(3, branches),))
    allocation = allocate(system, [endurance_goal(system, pools, HOURS, 0.95)], terms)
    assert (allocation.optimal, allocation.gap) == (False, None)
    assert survival_curves(system, pools.adding(allocation.added), HOURS)[0, 0] >= 0.95


def test_a_pool_whose_survival_underflows_gets_its_poisson_quantile():
    pools, system = Pools.of(installed=50_000, rate_per_hour=1e-4), Series(np.arange(1))
    allocation = allocate(system, [endurance_goal(system, pools, HOURS, 0.85)], Terms.counting(1))
    assert allocation.added.tolist() == [stats.poisson.ppf(0.85, 10_800)]
    assert allocation.optimal


@pytest.mark.parametrize("shape", [np.inf, 5000.0])
@pytest.mark.parametrize("policy", ["replace", "hold"])
def test_a_redundant_pool_that_needs_thousands_gets_the_fewest_that_do(policy, shape):
    """Two of 3 units: one failure at 3 units' rate, and the rest at that of 3, or of 2."""
    rate, system = 0.25, Series(np.arange(1))
    pools = Pools.of(installed=3, required=2, rate_per_hour=rate, rate_shape=shape, policy=policy)
    many, once = (3, 2) if policy == "replace" else (2, 3)
    factors = np.ones(1)
    if shape < np.inf:
        factors = stats.gamma.ppf((np.arange(400) + 0.5) / 400, shape, scale=1 / shape)
    first_hours = stats.expon.ppf((np.arange(200) + 0.5) / 200, scale=1 / (once * rate))

    def lasting(spares):
        means = many * rate * (factors[:, None] * HOURS - first_hours)
        return stats.poisson.cdf(spares, means).mean()

    goal = endurance_goal(system, pools, HOURS, 0.85)
    (fewest,) = allocate(system, [goal], Terms.counting(1)).added
    assert lasting(fewest - 1) < 0.85 <= lasting(fewest)


@pytest.mark.parametrize("shape", [np.inf, 3.0])
def test_many_stock_levels_at_once_are_as_each_alone(shape):
    pool = {"installed": 400, "required": 200, "rate_per_hour": 1e-3, "rate_shape": shape}
    levels = np.arange(300, 900)
    together = pool_survival(Pools.of(**pool, spares=levels), HOURS)
    for row in range(0, len(levels), 50):
        alone = pool_survival(Pools.of(**pool, spares=levels[row]), HOURS)
        assert np.array(together)[:, row] == pytest.approx(np.array(alone)[:, 0], rel=1e-9)


def test_a_budget_goes_past_levels_with_no_chance_only_if_it_can_get_beyond_them():
    pools, system = Pools.of(installed=[5000, 1], rate_per_hour=1e-3), Series(np.arange(2))
    goal = endurance_goal(system, pools, HOURS, 0.85)
    poor, rich = (
        allocate(system, [goal], replace(Terms.counting(2), budget=budget)).added
        for budget in (500, 10_900)
    )
    assert poor[0] == 0
    second = np.arange(30)
    chances = stats.poisson.cdf(10_900 - second, 10_800) * stats.poisson.cdf(second, 2.16)
    assert rich.tolist() == [10_900 - chances.argmax(), chances.argmax()]


def test_a_cap_that_admits_no_spare_is_infeasible():
    pools, system = Pools.of(installed=[2, 4], rate_per_hour=3e-4), Series(np.arange(2))
    terms = replace(Terms.counting(2), caps=(Cap(np.array([900.0, 20.0]), 1.0),))
    assert allocate(system, [endurance_goal(system, pools, HOURS, 0.85)], terms) is None
