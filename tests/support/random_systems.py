"""Small seeded systems with every kind of pool."""

import numpy as np

from sparewise.models import Choice, Pools, Series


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


def random_tree(rng, pools):
    """A series with one choice in it, which may hold further choices."""
    pools = rng.permutation(pools)
    if len(pools) < 2:
        return Series(pools)
    own = rng.integers(0, len(pools) - 1)
    parts = np.array_split(pools[own:], rng.integers(2, len(pools) - own + 1))
    branches = tuple(random_tree(rng, p) if rng.random() < 0.4 else Series(p) for p in parts)
    return Series(pools[:own], (Choice(int(rng.integers(1, len(branches))), branches),))
