"""The simulator beside the exact engine, wherever both apply."""

import ast
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from sparewise.models import Choice, Series, TooLargeError, lay_out, survival_curves, system_lives
from sparewise.models.simulation import simulate
from support.block_trees import Node, assert_agrees, exact_pools, random_top, scenario
from support.folders import ROOT

RUNS = 10_000


@pytest.mark.parametrize("seed", range(48))
def test_random_systems_agree_on_curves_subsystems_and_causes(seed):
    rng = np.random.default_rng(seed)
    ships, pooled = [(1, False), (3, False), (2, True)][seed % 3]
    uncertain = seed % 4 > 1
    top, count = random_top(rng, choices=pooled or ships == 1 or not uncertain)
    case = scenario(
        top,
        10 ** rng.uniform(-4, -3, count),
        spares=rng.integers(0, 3, count),
        rate_shape=10 ** rng.uniform(-0.3, 1.5, count) if uncertain else np.inf,
        policy=["replace", "hold"][seed % 2],
        ships=ships,
        pooled=pooled,
    )
    layout, pools = lay_out(case.tree, np.array(case.subsystem_blocks)), exact_pools(top, case)
    lives = system_lives(layout.system, pools, 0.5)
    hours = lives.endurance_hours[0] * np.array([0.3, 1, 2, 1e9])
    # A branch covers one ship, and a choice all of them.
    subsystems = [
        Series(np.arange(0), (Choice(1, (each,)),)) if top.choose else each
        for each in layout.subsystems
    ]
    exact = survival_curves(layout.system, pools, hours[:3], subsystems)

    outcome = simulate(case, hours, RUNS, seed)
    assert_agrees(outcome.alive[:3], exact[0], RUNS)
    assert len(outcome.subsystem_alive) == len(layout.subsystems)
    for index, alive in outcome.subsystem_alive.items():
        assert_agrees(alive[:3], exact[1 + index], RUNS)
    causes = np.bincount(outcome.cause + 1, minlength=count + 1)[1:]
    assert_agrees(causes / RUNS, lives.pool_shares, RUNS)


@pytest.mark.parametrize(("policy", "exact"), [("replace", 0.817474), ("hold", 0.913721)])
@pytest.mark.parametrize("scale", [1, 2])
def test_56_of_99_with_six_spares(policy, exact, scale):
    top = Node((0,), installed=99, required=56)
    case = scenario(top, [scale / 12_000], spares=6, policy=policy)
    assert_agrees(simulate(case, 280 * 24 / scale, RUNS, 1).probability, exact, RUNS)


def test_18688_units_with_254_spares_against_the_poisson_distribution():
    case = scenario(Node((0,), installed=18_688, required=18_688), [1e-5], spares=254)
    hours = np.array([238, 255, 270]) / (18_688 * 1e-5)
    outcome = simulate(case, hours, RUNS, 1)
    assert_agrees(outcome.alive, stats.poisson.cdf(254, [238, 255, 270]), RUNS)


@pytest.mark.parametrize("policy", ["replace", "hold"])
@pytest.mark.parametrize("standby", [False, True])
def test_large_redundant_pools_with_an_uncertain_rate(policy, standby):
    top = Node((0,), installed=500, required=420, standby=standby)
    case = scenario(top, [1e-4], spares=90, rate_shape=30, policy=policy)
    layout, hours = lay_out(case.tree, np.arange(0)), [3200, 3900, 4700]
    exact = survival_curves(layout.system, exact_pools(top, case), hours)[0]
    assert 0.1 < exact[1] < 0.9
    assert_agrees(simulate(case, hours, 5000, 1).alive, exact, 5000)


def test_a_part_that_never_fails_and_a_vast_stock():
    case = scenario(Node((0, 1)), [0, 0.01], spares=[0, 1_000_000])
    outcome = simulate(case, 1000, 1000, 1)
    assert outcome.probability == 1
    assert outcome.standard_error == pytest.approx(0.001, rel=0.01)
    assert set(outcome.cause) == {-1}


def test_the_standard_error_is_the_spread_between_seeds():
    case = scenario(Node((0, 1), installed=2), [1e-3, 2e-3], spares=1, rate_shape=2, ships=3)
    outcomes = [simulate(case, 400, 500, seed) for seed in range(200)]
    spread = np.std([each.probability for each in outcomes], ddof=1)
    assert spread == pytest.approx(np.mean([each.standard_error for each in outcomes]), rel=0.15)


def test_batches_give_the_same_lives_wherever_and_in_whatever_order_they_run():
    def elsewhere(function, batches):
        function, batches = pickle.loads(pickle.dumps((function, batches)))
        assert len(batches) > 1
        with ThreadPoolExecutor(2) as workers:
            return list(workers.map(function, batches[::-1]))[::-1]

    top = Node((2,), (Node((0, 1), installed=2),))
    case, shares = scenario(top, [1e-3] * 3, spares=1, cannibalize=False), []
    here = simulate(case, 2000, 25_000, 7, on_progress=shares.append)
    there = simulate(case, 2000, 25_000, 7, map_batches=elsewhere)
    assert np.array_equal(here.life_hours, there.life_hours)
    assert not np.array_equal(here.life_hours, simulate(case, 2000, 25_000, 8).life_hours)
    assert len(set(here.life_hours[np.isfinite(here.life_hours)])) == (here.cause >= 0).sum()
    assert shares == pytest.approx([1 / 3, 2 / 3, 1])


def test_another_spare_shortens_no_life_on_the_same_seed():
    case = scenario(Node((0, 0, 1), installed=3, required=2), [1e-3, 2e-3], spares=1)
    fewer, more = (
        simulate(replace(case, spares=np.array(spares)), 1e9, 2000, 1).life_hours
        for spares in ([1, 1], [2, 1])
    )
    assert np.all(more >= fewer)
    assert np.any(more > fewer)


def test_too_much_work_is_refused_at_once():
    case = scenario(Node((0,)), [1.0], spares=1_000_000)
    with pytest.raises(TooLargeError, match="--replications"):
        simulate(case, 1e6, 40_000, 1)


def test_the_simulator_imports_nothing_of_the_exact_engine():
    outside = {
        node.module
        for path in (ROOT / "models" / "simulation").glob("*.py")
        if path.stem not in ("search", "candidates")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.level > 1
    }
    descriptions = {"endurance.block_tree", "endurance.dependence", "hazards", "indenture", "jobs"}
    assert outside == {"arrays", "limits", *descriptions}
