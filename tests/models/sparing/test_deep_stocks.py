"""The optimiser where jobs vary in size, stocks run deep and prices span orders of magnitude."""

from dataclasses import replace

import numpy as np
import pytest

from sparewise.models import (
    Cap,
    JobSizes,
    Pools,
    Series,
    SparingProblem,
    Terms,
    allocate,
    endurance_goal,
    pool_survival,
    survival_curves,
)
from sparewise.models.sparing import deep_stocks
from support import markov
from support.random_systems import random_pools, random_tree

HOURS, LEVELS = 2160, 90


def heavy_tailed(rng, count, largest, **columns):
    units = np.unique(np.geomspace(1, largest, 25).astype(int))
    chances = rng.gamma(0.7, size=(count, len(units))) * units ** -rng.uniform(0.7, 2, (count, 1))
    chances *= (1 - 1e-6) / chances.sum(axis=1, keepdims=True)
    return Pools.of(
        rate_per_hour=10 ** rng.uniform(-4.5, -3.5, (count, 2)),
        rate_shape=10 ** rng.uniform(-0.5, 1.5, (count, 2)),
        rate_weights=rng.random((count, 2)),
        job_sizes=JobSizes.of(units, chances),
        **columns,
    )


def chances_by_level(pools, levels):
    """By the ending event, which shares no step with the optimiser's curves."""
    pool, added = np.indices((len(pools), levels)).reshape(2, -1)
    return pool_survival(pools.take(pool).adding(added), HOURS).alive.reshape(len(pools), levels)


@pytest.mark.parametrize("seed", range(30))
def test_targets_budgets_caps_packs_and_choices_match_brute_force(seed):
    rng = np.random.default_rng(seed)
    plain, has_choice = random_pools(rng, 3), seed % 3 == 0
    columns = {name: getattr(plain, name) for name in ("installed", "required", "operating")}
    ships = 1 if has_choice else 1 + seed % 2
    pools = heavy_tailed(rng, 3, 100, **columns, policy=plain.policy, ships=ships)
    system = random_tree(rng, np.arange(3)) if has_choice else Series(np.arange(3))
    pack, fewest = rng.choice([1, 1, 1, 4, 7], 3), rng.choice([0, 0, 2], 3)
    lists = np.indices([LEVELS] * 3).reshape(3, -1).T
    lists = lists[np.all((lists % pack == 0) & (lists >= fewest), axis=1)]
    table = chances_by_level(pools, LEVELS)
    probability = markov.tree_probability(system, [table[i, lists[:, i]] for i in range(3)])
    prices, weights = (10 ** rng.uniform(-2, 2, 3)).round(2), rng.integers(1, 9, 3) * 1.0
    terms = Terms(prices, fewest, np.full(3, LEVELS - 1), pack=pack)
    if seed % 5 == 0:
        terms = replace(terms, caps=(Cap(weights, weights.sum() * 30),))
        probability = probability * (lists @ weights <= weights.sum() * 30)
    target = probability.max() - (probability.max() - probability[0]) * 10 ** rng.uniform(-2.5, -1)
    goal, totals = endurance_goal(system, pools, HOURS, target), lists @ prices

    least = allocate(system, [goal], terms)
    # Under a cap, or with two branches to keep up, a choice may have too many efficient lists.
    is_provable = all(choice.required == 1 and not terms.caps for choice in system.choices)
    assert least.optimal or not is_provable
    cheapest = totals[probability >= target].min()
    assert least.added @ prices == pytest.approx(cheapest, rel=1e-12 if least.optimal else 0.02)
    assert survival_curves(system, pools.adding(least.added), HOURS)[0, 0] >= target

    budget = least.added @ prices * 0.7 + totals[0]
    best = allocate(system, [goal], replace(terms, budget=budget))
    (row,) = np.flatnonzero(np.all(lists == best.added, axis=1))
    assert best.optimal or not is_provable
    assert totals[row] <= budget + 1e-9
    highest = probability[totals <= budget + 1e-9].max()
    assert probability[row] == pytest.approx(highest, abs=1e-9 if best.optimal else 1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_unbounded_stocks_match_a_table_over_whole_prices(seed):
    rng, system = np.random.default_rng(seed), Series(np.arange(25))
    pools = heavy_tailed(rng, 25, 5000, installed=1)
    prices = np.ceil(10 ** rng.uniform(-0.3, 2, 25))
    terms = replace(Terms.counting(25), unit_amounts=prices)
    found = allocate(system, [endurance_goal(system, pools, HOURS, 0.9)], terms)
    cost = int(found.added @ prices)
    assert found.optimal
    assert found.added.max() > 100

    goal, best_log = endurance_goal(system, pools, HOURS, 0.9), np.zeros(cost + 1)
    for pool, price in enumerate(prices.astype(int)):
        levels = np.arange(cost // price + 1)
        before, best_log = best_log, np.full(cost + 1, -np.inf)
        for level, log in enumerate(np.log(goal.pool_probability(levels * 0 + pool, levels))):
            tail = best_log[level * price :]
            np.maximum(tail, before[: len(tail)] + log, out=tail)
    assert best_log[cost] >= np.log(0.9) > best_log[cost - 1] - 1e-9


def test_belts_are_bought_in_sets_and_a_budget_buys_no_useless_one():
    belts = Pools.of(installed=6, rate_per_hour=40 / 6 / 3650, job_sizes=JobSizes.of([6], [1]))
    system, terms = Series(np.arange(1)), Terms.counting(1)
    goal = endurance_goal(system, belts, 90, 0.95)
    problem = SparingProblem(system, [goal], terms)
    assert problem.allocate().added.tolist() == [18]
    path = problem.path(np.array([18]))
    assert path.totals(np.ones(1)).tolist() == [0, 6, 12, 18]
    assert path.probability.round(6).tolist() == [0.372954, 0.740798, 0.922201, 0.98184]
    assert allocate(system, [goal], replace(terms, budget=17)).added.tolist() == [12]


def test_jobs_larger_than_any_stock_set_a_ceiling():
    pools = Pools.of(installed=1, rate_per_hour=1, job_sizes=JobSizes.of([1, 900], [0.5, 0.3]))
    system = Series(np.arange(1))
    problem = SparingProblem(system, [endurance_goal(system, pools, 1, 0.85)], Terms.counting(1))
    assert problem.allocate() is None
    assert problem.highest_probability() == pytest.approx(np.exp(-0.2))
    assert problem.path().probability[-1] == pytest.approx(np.exp(-0.2), abs=1e-3)


def test_past_the_limit_on_levels_the_list_is_sound_and_its_gap_true(monkeypatch):
    rng, system = np.random.default_rng(1), Series(np.arange(25))
    pools = heavy_tailed(rng, 25, 5000, installed=1)
    terms = replace(Terms.counting(25), unit_amounts=10 ** rng.uniform(-3, 3, 25))
    least = allocate(system, [endurance_goal(system, pools, HOURS, 0.6)], terms)
    monkeypatch.setattr(deep_stocks, "_MAX_LEVELS", 700)
    stopped = allocate(system, [endurance_goal(system, pools, HOURS, 0.6)], terms)
    cost = stopped.added @ terms.unit_amounts
    assert (least.optimal, stopped.optimal, stopped.cut_short) == (True, False, False)
    assert cost * (1 - stopped.gap) <= least.added @ terms.unit_amounts < cost
    assert survival_curves(system, pools.adding(stopped.added), HOURS)[0, 0] >= 0.6
