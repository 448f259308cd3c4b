"""Resupply where jobs take several units, against event simulations and brute force."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.special import roots_genlaguerre

from sparewise.models import JobSizes, Pools, RateMixture, Series, Terms, allocate
from sparewise.models import availability as resupply
from sparewise.models.availability import job_echelons
from support.resupply import simulate_network

UNITS, CHANCES = np.array([1, 2, 9]), np.array([0.6, 0.3, 0.1])
SIZES, ONE = JobSizes.of(UNITS, CHANCES), Series(np.arange(1))
MIXTURE = RateMixture.of([0.7, 0.3], [1, 4], [0.8, 6])


@pytest.mark.parametrize("uncertain", [False, True])
@pytest.mark.parametrize("sizes", [SIZES, JobSizes.single(1)])
def test_one_ship_against_sampled_orders(sizes, uncertain):
    rng, draws = np.random.default_rng(1), 400_000
    pools = Pools.of(installed=4, required=2, spares=3, rate_per_hour=0.005, job_sizes=sizes)
    factor = np.ones(draws)
    if uncertain:
        pools = replace(pools, rate_mixture=MIXTURE, rate_shape=MIXTURE.least_shape)
        gamma = rng.choice(2, draws, p=MIXTURE.weights[0])
        factor = rng.gamma(MIXTURE.shapes[0, gamma], (MIXTURE.ratios / MIXTURE.shapes)[0, gamma])
    on_order = rng.poisson(2 * factor[:, None] * sizes.chances) @ sizes.units[0]
    job = rng.choice(sizes.units[0], draws, p=sizes.chances[0])
    state = resupply.steady_state(ONE, pools, np.array([100.0]), np.array([5.0]))

    up, too_large = on_order <= 5, (sizes.chances * (sizes.units > 2)).sum()
    stops = 0.02 * np.mean(factor * up * (job <= 2) * (on_order + job > 5)) / up.mean()
    filled = np.clip(3 - on_order, 0, job) @ factor / (job @ factor)
    assert state.supply == pytest.approx(up.mean(), abs=0.003)
    assert state.backorders[0] == pytest.approx(np.maximum(on_order - 3, 0).mean(), rel=0.02)
    assert state.fill_rate[0] == pytest.approx(filled, abs=0.004)
    assert 1 / state.mtbcf_hours == pytest.approx(stops + 0.02 * too_large, rel=0.03)
    assert state.inherent == pytest.approx(1 / (1 + 0.02 * too_large * 5))


def test_the_least_stock_of_belts_is_a_poisson_number_of_sets():
    pools = Pools.of(installed=6, rate_per_hour=1e-3, job_sizes=JobSizes.of([6], [1]))
    goal = resupply.supply_goal(pools, np.array([500.0]), 0.95)
    assert allocate(ONE, [goal], Terms.counting(1)).added == 6 * stats.poisson.ppf(0.95, 3)


def item_of(rng, bases, **demand):
    return resupply.Item(
        demands_per_hour=rng.uniform(0.2, 2, bases),
        local_fraction=rng.uniform(0, 0.6, bases),
        local_repair_hours=rng.uniform(0.02, 0.2, bases),
        shipping_hours=rng.uniform(0.05, 0.3, bases),
        redundant_units=rng.integers(0, 2, bases),
        turnaround_hours=rng.uniform(0.3, 1),
        **demand,
    )


@pytest.mark.parametrize(("depot", "stock"), [(0, [2, 0, 5]), (4, [1, 1, 1]), (12, [9, 3, 0])])
def test_a_depot_and_its_bases_against_an_event_simulation(depot, stock):
    item = item_of(np.random.default_rng(depot), 3, job_sizes=SIZES)
    columns = item.demands_per_hour, item.local_fraction, item.local_repair_hours
    bases = list(zip(*columns, item.shipping_hours, stock, strict=True))
    simulated = simulate_network(bases, item.turnaround_hours, depot, sizes=(UNITS, CHANCES))
    found = resupply.position(item, depot, np.array(stock)).backorders.sum()
    assert found == pytest.approx(simulated.mean, abs=4 * simulated.standard_error)


def test_a_mixture_is_the_average_over_known_rates():
    item = item_of(np.random.default_rng(0), 2, job_sizes=SIZES)
    stock, chances = np.array([3, 1]), np.zeros(2)
    for weight, ratio, shape in zip(
        *MIXTURE.weights, *MIXTURE.ratios, *MIXTURE.shapes, strict=True
    ):
        nodes, weights = roots_genlaguerre(30, shape - 1)
        for node, share in zip(nodes, weights / weights.sum(), strict=True):
            known = replace(item, demands_per_hour=item.demands_per_hour * node * ratio / shape)
            chances += weight * share * np.exp(resupply.position(known, 5, stock).log_up)
    found = resupply.position(replace(item, rate_mixture=MIXTURE), 5, stock)
    assert np.exp(found.log_up) == pytest.approx(chances, abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_the_split_of_two_niins_matches_brute_force(seed):
    rng = np.random.default_rng(seed)
    items = [item_of(rng, 2, job_sizes=JobSizes.of([1, size], [0.9, 0.1])) for size in (4, 14)]
    prices, none, most = np.array([3.0, 1.0]), np.zeros(2, dtype=int), 70
    splits = [resupply.splits_of(item, "availability", 0, none) for item in items]
    problem = resupply.NetworkProblem(splits, prices, target=0.97)
    found = problem.allocate()

    best = []
    for item in items:
        table = job_echelons._Pipelines.of(item, np.arange(most), most + 1).at_most
        logs = [np.log(table[:-1, item.redundant_units[b] :][:, :most, b]) for b in range(2)]
        by_total = np.full(3 * most, -np.inf)
        totals = np.indices([most] * 3).sum(axis=0)
        np.maximum.at(by_total, totals, (logs[0][:, :, None] + logs[1][:, None]) / 2)
        best.append(by_total)
    lists = itertools.product(range(most), repeat=2)
    least = min(prices @ (a, b) for a, b in lists if best[0][a] + best[1][b] >= np.log(0.97))
    assert (found.added @ prices, found.optimal) == (least, True)
    positions = [s.position(n) for s, n in zip(problem.splits, found.added, strict=True)]
    assert [p.depot_stock + p.stock.sum() for p in positions] == found.added.tolist()
    assert np.exp(np.sum([p.log_up for p in positions]) / 2) >= 0.97


def test_many_bases_get_whole_sets_and_a_true_gap(monkeypatch):
    item = item_of(np.random.default_rng(2), 6, job_sizes=JobSizes.of([1, 6], [0.2, 0.8]))

    def least():
        splits = [resupply.splits_of(item, "availability", 0, np.zeros(6, dtype=int))]
        problem = resupply.NetworkProblem(splits, np.ones(1), target=0.95)
        found = problem.allocate()
        assert np.exp(problem.splits[0].position(found.added[0]).log_up.mean()) >= 0.95
        return found

    exact = least()
    monkeypatch.setattr(job_echelons, "_MAX_PAIRS", 0)
    rough = least()
    assert exact.optimal
    assert rough.added[0] * (1 - rough.gap) - 1e-9 <= exact.added[0] <= rough.added[0]
    assert rough.gap < 0.05
