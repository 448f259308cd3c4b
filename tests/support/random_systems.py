"""Small seeded systems with every kind of pool."""

import numpy as np

from sparewise.models import Choice, JobSizes, Pools, Series


def random_pools(rng, count, *, uncertain=False, ships=1, most_spares=2):
    required = rng.integers(1, 5, count)
    installed = required + rng.integers(0, 4, count)
    return Pools.of(
        installed=installed,
        required=required,
        operating=rng.integers(required, installed + 1),
        spares=rng.integers(0, most_spares + 1, count),
        ships=ships,
        rate_per_hour=10 ** rng.uniform(-4.2, -3.2, count),
        rate_shape=10 ** rng.uniform(-0.7, 2.5, count) if uncertain else np.inf,
        policy=rng.choice(["replace", "hold"]),
    )


def random_job_pools(rng, count, *, uncertain=False, ships=1, most_spares=6):
    """Jobs of several sizes, some beyond any stock, beside pools with single failures."""
    plain = random_pools(rng, count, ships=ships, most_spares=most_spares)
    units = rng.integers(1, 7, (count, 3))
    chances = rng.dirichlet(np.ones(3), count) * rng.choice([1, 1, 0.995], (count, 1))
    units[rng.random(count) < 0.2] = 1
    gammas = {
        "rate_per_hour": plain.rate_per_hour[:, None] * 10 ** rng.uniform(-1, 0.3, (count, 3)),
        "rate_shape": 10 ** rng.uniform(-0.7, 2.5, (count, 3)),
        "rate_weights": rng.random((count, 3)) * (rng.random((count, 3)) < [1, 0.8, 0.4]),
    }
    return Pools.of(
        installed=plain.installed,
        required=plain.required,
        operating=plain.operating,
        spares=plain.spares,
        ships=ships,
        policy=plain.policy,
        job_sizes=JobSizes.of(units, chances),
        **(gammas if uncertain else {"rate_per_hour": plain.rate_per_hour}),
    )


def random_tree(rng, pools):
    """A series with one choice in it, which may hold further choices."""
    pools = rng.permutation(pools)
    if len(pools) < 2:
        return Series(pools)
    own = rng.integers(0, len(pools) - 1)
    parts = np.array_split(pools[own:], rng.integers(2, len(pools) - own + 1))
    branches = tuple(random_tree(rng, p) if rng.random() < 0.4 else Series(p) for p in parts)
    return Series(pools[:own], (Choice(int(rng.integers(1, len(branches))), branches),))
