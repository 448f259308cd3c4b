"""Block trees for the simulator, and slow but independent ways of working out their chances."""

import itertools
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse, stats
from scipy.sparse.linalg import expm_multiply

from sparewise.models import BlockTree, Pools, simulation

from .markov import chain_survival, running_units


@dataclass(frozen=True)
class Node:
    """`parts` has a pool's number once for each copy of it. `choose` is children_required."""

    parts: tuple = ()
    children: tuple = ()
    installed: int = 1
    required: int = 1
    standby: bool = False
    choose: int = 0


def flattened(top):
    """(node, its parent's position, installed, required and operating units), parents first."""
    rows = [(top, -1, np.ones(3, dtype=int))]
    for position, (node, parent, above) in enumerate(rows):
        running = node.required if node.standby else node.installed
        units = above * [node.installed, node.required, running]
        rows[position] = (node, parent, units)
        rows += [(child, position, units) for child in node.children]
    return rows


def scenario(top, rates, *, spares=0, rate_shape=np.inf, weibull_shape=1.0, **rules):
    rows = flattened(top)
    nodes = [node for node, _, _ in rows]
    parts = [(i, *each) for i, node in enumerate(nodes) for each in Counter(node.parts).items()]
    blocks = [(up, n.installed, n.required, n.standby, n.choose) for n, up, _ in rows]
    tree = BlockTree(*map(np.array, zip(*blocks, strict=True)), *np.array(parts).T)
    rates = np.array(rates, dtype=float)
    return simulation.Scenario(
        tree=tree,
        rate_per_hour=rates,
        rate_shape=np.full(len(rates), rate_shape, dtype=float),
        weibull_shape=np.full(len(rates), weibull_shape, dtype=float),
        spares=np.full(len(rates), spares),
        subsystem_blocks=tuple(np.flatnonzero(tree.parent == 0).tolist()),
        **rules,
    )


def exact_pools(top, case):
    units = np.zeros((len(case.spares), 3), dtype=int)
    for node, _, each in flattened(top):
        np.add.at(units, list(node.parts), each * case.ships_to_a_shelf)
    pools = Pools.of(
        installed=units[:, 0],
        required=units[:, 1],
        operating=units[:, 2],
        spares=case.spares,
        ships=case.separate_ships,
        rate_per_hour=case.rate_per_hour,
        rate_shape=case.rate_shape,
        policy=case.policy,
    )
    return replace(pools, job_sizes=case.job_sizes, rate_mixture=case.rate_mixture)


def random_top(rng, *, choices, shared=False, depth=2, most_units=3):
    """A tree and its number of pools. Unless `shared`, only pools outside choices recur."""
    pools, trunk = [], []

    def pool(in_choice):
        known = pools if shared else [] if in_choice else trunk
        if known and rng.random() < 0.45:
            return int(rng.choice(known))
        pools.append(len(pools))
        trunk.extend([] if in_choice else pools[-1:])
        return pools[-1]

    def node(level, in_choice):
        count = (
            int(rng.integers(2, 4)) if level == 0 or (level < depth and rng.random() < 0.5) else 0
        )
        choose = int(rng.integers(1, count)) if count and choices and rng.random() < 0.6 else 0
        installed = int(rng.integers(1, most_units + 1)) if level or rng.random() < 0.2 else 1
        return Node(
            tuple(pool(in_choice) for _ in range(rng.integers(0 if count else 1, 3))),
            tuple(node(level + 1, in_choice or choose > 0) for _ in range(count)),
            installed,
            int(rng.integers(1, installed + 1)),
            bool(rng.random() < 0.4),
            choose,
        )

    return node(0, False), len(pools)


def selections(node, units=1):
    """The units needed of each pool, for every way of picking branches."""
    units *= node.required
    own = Counter({pool: count * units for pool, count in Counter(node.parts).items()})
    for picked in itertools.combinations(node.children, node.choose or len(node.children)):
        for below in itertools.product(*(selections(child, units) for child in picked)):
            yield sum(below, own)


def cannibalised_probability(top, case, hours):
    """Sum over every count of working units of every pool. Known rates, one ship."""
    pools = exact_pools(top, case)
    needs = np.array([[each[p] for p in range(len(pools))] for each in selections(top)])
    levels, chances = [], []
    for p in range(len(pools)):
        n, k, h, s = (
            x[p] for x in (pools.installed, pools.required, pools.operating, pools.spares)
        )
        stages = np.r_[running_units(n, k, h, s, case.policy), np.arange(k - 1, 0, -1)]
        levels.append(np.union1d(needs[:, p], [0]))
        exposure = case.rate_per_hour[p] * hours
        enough = [chain_survival(stages[: n + s - need + 1], exposure) for need in levels[-1][1:]]
        chances.append(-np.diff([1, *enough, 0]))
    states = np.stack(np.meshgrid(*levels, indexing="ij"), axis=-1).reshape(-1, len(pools))
    weights = np.prod(np.meshgrid(*chances, indexing="ij"), axis=0).ravel()
    return weights @ (states[:, None] >= needs).all(axis=2).any(axis=1)


def in_place_probability(top, case, hours):
    """A Markov chain on which parts have failed and what is on the shelf. Known rates.

    Under `hold` it serves only trees whose redundant blocks are all in series.
    """

    def units_up(node, path, failed):
        return [
            copy
            for copy in range(node.installed)
            if all((*path, copy, "part", i, p) not in failed for i, p in enumerate(node.parts))
            and sum(is_up(c, (*path, copy, i), failed) for i, c in enumerate(node.children))
            >= (node.choose or len(node.children))
        ]

    def is_up(node, path, failed):
        return len(units_up(node, path, failed)) >= node.required

    def running(node, path, failed):
        up = units_up(node, path, failed)
        for copy in up[: node.required if node.standby else None] * (len(up) >= node.required):
            yield from ((*path, copy, "part", i, pool) for i, pool in enumerate(node.parts))
            for i, child in enumerate(node.children):
                yield from running(child, (*path, copy, i), failed)

    def after(failed, shelf, place):
        failed |= {place}
        if case.policy == "hold" and is_up(top, (), failed):
            return failed, shelf
        for hole in [place, *(failed if case.policy == "hold" else ())]:
            if shelf[hole[-1]] and is_up(top, (), failed - {hole}):
                return failed - {hole}, tuple(n - (p == hole[-1]) for p, n in enumerate(shelf))
        return failed, shelf

    states = [(frozenset(), tuple(case.spares.tolist()))]
    number, flows = {states[0]: 0}, []
    for here, (failed, shelf) in enumerate(states):
        for place in running(top, (), failed):
            rate, following = case.rate_per_hour[place[-1]], after(failed, shelf, place)
            flows.append((-rate, here, here))
            if is_up(top, (), following[0]):
                if following not in number:
                    number[following] = len(states)
                    states.append(following)
                flows.append((rate, here, number[following]))
    rate, start, end = zip(*flows, strict=True)
    generator = sparse.csr_array((rate, (start, end)), shape=(len(states), len(states)))
    return expm_multiply(generator * hours, np.ones(len(states)))[0]


def assert_agrees(share, probability, replications):
    """Fail a count that a binomial would pass only once in 100,000, in either direction."""
    low, high = stats.binom.interval(1 - 2e-5, replications, np.clip(probability, 0, 1))
    count = np.rint(np.asarray(share) * replications)
    assert np.all((low <= count) & (count <= high)), (share, probability)
