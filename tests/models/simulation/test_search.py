"""The search by simulation, against every list of a small system."""

import itertools
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import csr_array

from sparewise.models import BuyingPath, Cap, Goal, Terms
from sparewise.models.simulation import SimulatedSearch, sections_of
from sparewise.models.simulation.draws import Draws
from sparewise.models.simulation.in_place import InPlace
from support.block_trees import (
    Node,
    cannibalised_probability,
    in_place_probability,
    random_top,
    scenario,
)

RUNS, MOST = 20_000, 3
NOISE = 3 * np.sqrt(0.25 / RUNS)
SHARED = Node(children=(Node((0, 1)), Node((0, 0, 2))), choose=1)
TRAINS = Node((2,), (Node((0, 1), installed=2),))


def problem(seed, map_batches=map, **limits):
    """The search, started from no spares at all, and the true probability of every list."""
    rng = np.random.default_rng(seed)
    top, truth = [(SHARED, cannibalised_probability), (TRAINS, in_place_probability)][seed % 2]
    case = scenario(top, rng.uniform(0.4, 1.0, 3), cannibalize=top is SHARED)
    lists = np.array(list(itertools.product(range(MOST + 1), repeat=3)))
    chances = np.array([truth(top, replace(case, spares=each), 1) for each in lists])
    terms = Terms(rng.integers(1, 10, 3).astype(float), np.zeros(3, dtype=int), np.full(3, MOST))
    terms = replace(terms, **limits)
    search = SimulatedSearch(
        case,
        sections_of(case),
        1,
        terms,
        Goal(0.8, lambda pools, _: np.ones(len(pools))),
        [BuyingPath(csr_array((1, 3), dtype=np.int64), np.ones(1))],
        replications=RUNS,
        seed=seed,
        map_batches=map_batches,
    )
    return search, terms.unit_amounts, lists, dict(zip(map(tuple, lists), chances, strict=True))


@pytest.mark.parametrize("seed", range(6))
def test_the_least_cost_is_that_of_brute_force(seed):
    search, prices, lists, chance = problem(seed)
    found = tuple(search.least(0.8))
    assert chance[found] > 0.8 - NOISE
    assert prices @ found <= min(prices @ e for e in lists if chance[tuple(e)] > 0.8 + NOISE)


@pytest.mark.parametrize("seed", range(8, 10))
def test_the_best_within_a_budget_a_cap_and_bounds_is_that_of_brute_force(seed):
    weights, fewest = np.array([3.0, 1, 2]), np.array([0, 0, 1])
    limits = {"budget": 22, "caps": (Cap(weights, 9),), "fewest": fewest}
    search, prices, lists, chance = problem(seed, **limits)
    allowed = lists[(lists @ prices <= 22) & (lists @ weights <= 9) & (lists >= fewest).all(axis=1)]
    found = search.best()
    assert found.tolist() in allowed.tolist()
    assert chance[tuple(found)] > max(chance[tuple(each)] for each in allowed) - NOISE
    assert search.least(0.999) is None


@pytest.mark.parametrize("seed", range(8))
def test_replaying_only_the_rows_that_a_change_touches_gives_the_same_lives(seed):
    rng = np.random.default_rng(seed)
    top, count = random_top(rng, choices=True, shared=True, most_units=2)
    top = replace(top, installed=2, required=1)
    case = scenario(top, [0.2] * count, cannibalize=False, policy=["replace", "hold"][seed % 2])
    (section,) = sections_of(case)
    draws = Draws(case, np.random.SeedSequence(seed), 500)
    focused, near = InPlace(case, section, draws, 4), rng.integers(0, 3, count)
    changes = np.r_[np.eye(count, dtype=int)[:3], -np.eye(count, dtype=int)[:3]]
    nearby = list(np.maximum(near + changes, 0))
    focused.focus(near)
    focused.foresee(nearby)
    for spares in [*nearby, *rng.integers(0, 4, (4, count))]:
        afresh = InPlace(case, section, draws, 4).life_hours(spares)
        assert np.array_equal(focused.life_hours(spares), afresh)


@pytest.mark.parametrize("seed", range(2))
def test_a_search_is_the_same_when_its_sections_go_to_other_processes(seed, monkeypatch):
    def elsewhere(function, turns):
        return (pickle.loads(pickle.dumps(function(pickle.loads(pickle.dumps(x))))) for x in turns)

    monkeypatch.setattr("sparewise.models.simulation.search._EFFORT", 5e6)
    monkeypatch.setattr("sparewise.models.simulation.search._SECONDS_WORTH_SHARING", 0)
    searches = problem(seed)[0], problem(seed, map_batches=elsewhere)[0]
    here, there = ((s.least(0.8).tolist(), s.path().probability.tolist()) for s in searches)
    assert here == there
