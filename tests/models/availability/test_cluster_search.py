"""The stock chosen for assemblies and parts over a depot and its bases, against brute force."""

import numpy as np
import pytest

from sparewise.models.availability import Cluster, ClusterSearch, Item, NetworkProblem, Use

LEVELS = 6


def random_cluster(rng):
    """An assembly with two parts, or with a part that has a part, at one base."""
    items = [
        Item(
            demands_per_hour=np.array([rng.uniform(1, 3) * (number == 0)]),
            local_fraction=rng.uniform(0, 0.8, 1),
            local_repair_hours=rng.uniform(0.05, 0.3, 1),
            shipping_hours=np.array([0.1]),
            redundant_units=np.zeros(1, dtype=int),
            turnaround_hours=rng.uniform(0.2, 0.8),
        )
        for number in range(3)
    ]
    shares = rng.dirichlet([2, 2, 1])
    return Cluster(items, [Use(1, 0, shares[:1]), Use(2, int(rng.integers(2)), shares[1:2])])


@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 16))]
)
def test_the_choice_is_as_good_as_brute_force(seed):
    rng = np.random.default_rng(seed)
    cluster, prices = random_cluster(rng), np.r_[1000, rng.integers(50, 600, 2)].astype(float)
    aim = "backorders" if seed % 2 else "availability"
    stocks = np.indices([LEVELS] * 6).reshape(6, -1).T.reshape(-1, 3, 2)
    totals, losses = stocks.sum(axis=2) @ prices, cluster.total_loss(stocks, aim)
    search = ClusterSearch(cluster, aim, 0 * stocks[0], prices)
    terms = {"budget": rng.uniform(1000, 5000)} if seed % 2 else {"target": rng.uniform(0.8, 0.99)}
    problem = NetworkProblem([None] * 3, prices, clusters=[(np.arange(3), search)], **terms)
    row = search.row_of(problem.allocate().added)
    if seed % 2:
        assert search.amount[row] <= terms["budget"]
        assert search.loss[row] <= losses[totals <= terms["budget"]].min() + 1e-12
    else:
        assert np.exp(-search.loss[row]) >= terms["target"]
        assert search.amount[row] <= totals[np.exp(-losses) >= terms["target"]].min()
