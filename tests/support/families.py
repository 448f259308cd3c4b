"""Small families of assemblies and parts, and their chances by plain enumeration."""

import itertools
import math
from dataclasses import replace

import numpy as np
from scipy import linalg, stats

from sparewise.models import Indenture, Pools, Series


def indentured(uses, means, *, direct=None, redundant=0, **columns):
    """`uses` are (part, assembly), with one unit for each of the assembly's. Time runs from 0 to 1.

    The pools that are in no assembly, or else those in `direct`, are the system's own.
    """
    part, assembly = np.array(uses).T
    tops = np.setdiff1d(np.arange(len(means)), part) if direct is None else np.array(direct)
    own = np.isin(np.arange(len(means)), tops).astype(int)
    units = own
    for _ in means:
        units = own + np.bincount(part, units[assembly], len(means)).astype(int)
    standby = own * redundant
    indenture = Indenture.of(part, assembly, units[assembly] * 1.0, (own + standby, own, own))
    pools = Pools.of(
        installed=units + standby,
        required=units,
        operating=units,
        rate_per_hour=np.array(means) / units,
        **columns,
    )
    return Series(tops), replace(pools, indenture=indenture)


def random_uses(rng, count, families=1):
    """Each pool after the tops is inside one earlier pool."""
    return [
        (pool, int(rng.integers(pool)) if pool >= 2 * families else pool - families)
        for pool in range(families, count)
    ]


def chance_by_enumeration(uses, means, top, stock, redundant=0, most=24):
    """For Poisson demands and no shared part."""

    def shortfall(pool):
        chances = stats.poisson.pmf(np.arange(most), means[pool])
        for part in (part for part, assembly in uses if assembly == pool):
            chances = np.convolve(chances, shortfall(part))[:most]
        return np.r_[chances[: stock[pool] + 1].sum(), chances[stock[pool] + 1 :]]

    return shortfall(top)[: redundant + 1].sum()


def every_list(uses, means, tops, levels, redundant=0):
    """All lists with fewer than `levels` of each pool, and each top's chance (columns)."""
    lists = np.array(list(itertools.product(range(levels), repeat=len(means))))
    counts = np.arange(levels * len(means) + redundant)

    def shortfall(pool):
        chances = np.tile(stats.poisson.pmf(counts, means[pool]), (len(lists), 1))
        for part in (part for part, assembly in uses if assembly == pool):
            other, before = shortfall(part), chances
            chances = np.column_stack(
                [(before[:, : n + 1] * other[:, n::-1]).sum(1) for n in counts]
            )
        moved = np.zeros_like(chances)
        np.add.at(
            moved,
            (np.arange(len(lists))[:, None], np.maximum(counts - lists[:, [pool]], 0)),
            chances,
        )
        return moved

    return lists, np.column_stack([shortfall(top)[:, : redundant + 1].sum(axis=1) for top in tops])


def held_in_units(uses, quantities, means, top=(1, 1, 1), in_bursts=False, **columns):
    """One family, whose pool 0 has `top` installed, required and running units.

    Each assembly holds `quantities` of its parts, and `means` are the jobs at full strength.
    """
    part, assembly = np.array(uses).T
    units = np.full(len(means), top[2])
    for (pool, above), quantity in zip(uses, quantities, strict=True):
        units[pool] = units[above] * quantity
    direct = tuple(each * (np.arange(len(means)) == 0) for each in top)
    pools = Pools.of(installed=units, rate_per_hour=np.array(means) / units, **columns)
    indenture = Indenture.of(
        part, assembly, units[part] * 1.0, direct, in_bursts=np.array(in_bursts, bool)
    )
    return Series(np.array([0])), replace(pools, indenture=indenture)


def chance_by_markov_chain(
    uses, quantities, means, top, stock, sizes=None, policy="replace", in_bursts=()
):
    """The same family's chance at known rates, from a chain over what is left on every shelf.

    `sizes` has a dictionary of chances by size for each pool. Each unit of a pool `in_bursts` is a
    job of its own.
    """
    above = dict(uses)
    holds = {pool: quantity for (pool, _), quantity in zip(uses, quantities, strict=True)}
    installed, required, running = top
    shape = (stock[0] + installed - required + 1, *(each + 1 for each in stock[1:]))
    states = {state: row for row, state in enumerate(np.ndindex(shape))}
    rates = np.zeros((len(states), len(states)))
    for state, row in states.items():
        for failing, mean in enumerate(means):
            for size, chance in (sizes[failing] if sizes else {1: 1}).items():
                held_back = stock[0] * (policy == "hold")
                working = required + max(state[0] - held_back, 0)
                rate = mean * chance * min(working, running) / running
                left, pool, wanted = list(state), failing, size
                while pool:
                    taken = min(wanted, left[pool])
                    left[pool] -= taken
                    brought = 1 if failing in in_bursts else holds[pool]
                    pool, wanted = above[pool], math.ceil((wanted - taken) / brought)
                left[0] -= wanted
                rates[row, row] -= rate
                if left[0] >= 0:
                    rates[row, states[tuple(left)]] += rate
    return linalg.expm(rates)[-1].sum()
