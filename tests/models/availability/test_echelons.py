"""VARI-METRIC against its reference table, brute force and an event simulation."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from sparewise import models
from support.resupply import simulate_network

echelons = models.availability
FIVE = np.ones(5)
# The model has no unit of its own, and these times are in years.
TEXTBOOK = echelons.Item(
    23.2 * FIVE, 0.2 * FIVE, 0.01 * FIVE, 0.01 * FIVE, np.zeros(5, int), 0.02531
)


def random_item(rng, bases, uncertain=False):
    return echelons.Item(
        demands_per_hour=rng.uniform(0.2, 3, bases),
        local_fraction=rng.uniform(0, 0.8, bases),
        local_repair_hours=rng.uniform(0.02, 0.2, bases),
        shipping_hours=rng.uniform(0.01, 0.3, bases),
        redundant_units=rng.integers(0, 2, bases),
        turnaround_hours=rng.uniform(0.2, 1),
        rate_shape=rng.uniform(0.6, 5) if uncertain else np.inf,
    )


def loss_of(item, aim, depot, bases):
    if aim == "availability":
        return -echelons.position(item, depot, bases).log_up.sum()
    return echelons.position(item, depot, bases + item.redundant_units).backorders.sum()


def least_by_brute_force(item, aim, total, depot=0, bases=0):
    ways = itertools.product(range(total + 1), repeat=len(item.redundant_units))
    return min(
        loss_of(item, aim, depot + total - sum(way), bases + np.array(way))
        for way in ways
        if sum(way) <= total
    )


def test_sherbrookes_five_bases():
    splits = echelons.best_splits(TEXTBOOK, "backorders", 0, np.zeros(5, int))
    assert splits.to_depot[:9].tolist() == [0, 1, 2, 3, 3, 2, 1, 2, 3]
    expected = [3.5088, 2.6043, 1.9240, 1.5072, 1.2511, 0.9862, 0.6058, 0.3610, 0.2266]
    assert splits.loss[:9] == pytest.approx(expected, abs=5e-5)


def test_the_means_alone_give_the_metric_row():
    found = []
    for total, depot in enumerate([0, 1, 2, 3, 3, 2, 1, 2, 3]):
        poisson = replace(TEXTBOOK.at_bases(np.array(depot)), shape=np.inf * FIVE)
        found.append(poisson.backorders((np.arange(5) < total - depot).astype(int)).sum())
    expected = [3.5088, 2.6043, 1.9240, 1.5072, 1.2469, 0.9658, 0.5743, 0.3269, 0.2060]
    assert found == pytest.approx(expected, abs=5e-5)


@pytest.mark.parametrize("aim", ["availability", "backorders"])
@pytest.mark.parametrize("seed", range(6))
def test_each_split_is_the_best_by_brute_force(seed, aim):
    rng = np.random.default_rng(seed)
    item = random_item(rng, 3, uncertain=seed % 2)
    depot, bases = seed % 3, rng.integers(0, 2, 3)
    splits = echelons.best_splits(item, aim, depot, bases)
    for total in range(6):
        least = least_by_brute_force(item, aim, total, depot, bases)
        at_depot, at_bases = splits.stock(total)
        assert at_depot + at_bases.sum() == depot + bases.sum() + total
        assert (splits.loss[total], loss_of(item, aim, at_depot, at_bases)) == pytest.approx(
            (least, least)
        )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_several_niins_get_the_cheapest_list_and_the_best_for_a_budget(seed):
    rng = np.random.default_rng(seed)
    items, prices = [random_item(rng, 2) for _ in range(3)], rng.integers(3, 8, 3).astype(float)
    lists = np.array(list(itertools.product(range(10), repeat=3)))

    def solved(aim, **goal):
        least = np.array([[least_by_brute_force(i, aim, n) for n in range(10)] for i in items])
        splits = [echelons.best_splits(item, aim, 0, np.zeros(2, int)) for item in items]
        added = echelons.NetworkProblem(splits, prices, **goal).allocate().added
        return added, least[range(3), added].sum(), least[range(3), lists].sum(axis=1)

    added, _, losses = solved("availability", target=0.8)
    assert added @ prices == (lists @ prices)[np.exp(-losses / 2) >= 0.8].min()
    added, loss, losses = solved("backorders", budget=29)
    assert added @ prices <= 29
    assert loss == pytest.approx(losses[lists @ prices <= 29].min())


@pytest.mark.parametrize(("depot", "stock"), [(0, [1, 2, 0]), (2, [1, 1, 0]), (4, [2, 2, 1])])
def test_unlike_bases_agree_with_an_event_simulation(depot, stock):
    rates, local = np.array([12.0, 30.0, 5.0]), np.array([0.0, 0.4, 0.1])
    repair, shipping = np.array([0.0, 0.02, 0.05]), np.array([0.03, 0.01, 0.06])
    item = echelons.Item(rates, local, repair, shipping, np.zeros(3, int), 0.1)
    bases = list(zip(rates, local, repair, shipping, stock, strict=True))
    simulated, error = simulate_network(bases, 0.1, depot, draws=600_000)
    modelled = echelons.position(item, depot, np.array(stock)).backorders.sum()
    # With no depot stock the model is exact. Otherwise it matches only two moments.
    assert abs(modelled - simulated) < 3 * error + (0.02 * simulated if depot else 0)


def test_an_uncertain_rate_has_the_moments_of_the_mixture_over_it():
    item = replace(random_item(np.random.default_rng(1), 3), rate_shape=2.5)
    means, squares = [], []
    for factor in stats.gamma(2.5, scale=1 / 2.5).ppf((np.arange(2000) + 0.5) / 2000):
        known = replace(item, demands_per_hour=factor * item.demands_per_hour, rate_shape=np.inf)
        orders = known.at_bases(np.array(2))
        means.append(orders.mean)
        squares.append(orders.mean + orders.mean**2 * (1 + 1 / orders.shape))
    mixed = item.at_bases(np.array(2))
    assert mixed.mean == pytest.approx(np.mean(means, axis=0), rel=1e-3)
    square = mixed.mean + mixed.mean**2 * (1 + 1 / mixed.shape)
    assert square == pytest.approx(np.mean(squares, axis=0), rel=3e-3)


def test_an_item_with_no_demand_needs_nothing_and_a_vast_one_is_refused():
    idle = replace(TEXTBOOK, demands_per_hour=0 * FIVE)
    assert echelons.best_splits(idle, "availability", 0, np.zeros(5, int)).loss.tolist() == [0]
    with pytest.raises(models.TooLargeError, match="limit"):
        vast = replace(TEXTBOOK, demands_per_hour=1e6 * FIVE)
        echelons.best_splits(vast, "backorders", 0, np.zeros(5, int))
