"""How large a list's walk would be, told without taking it."""

import numpy as np

from ..arrays import Floats
from .families import Stocked
from .pools import Pools

_DEEPEST_ASSEMBLY = 400
_LARGEST_JOB_COUNTED = 8


def walk_work(pools: Pools, lists: Stocked) -> Floats:
    """For each list, about the number of steps between states. It is infinite past a depth.

    A job that finds its own shelf short takes at least one unit from a shelf above, so the counts
    of jobs that leave a family up are found by the same convolution as its chance.
    """
    families, stock = lists.families, lists.stock.copy()
    stock[:, 0] += lists.redundant
    depth = families.along_paths(stock)[:, : families.assemblies].max(axis=1)
    counts = np.arange(min(depth.max(), _DEEPEST_ASSEMBLY) + 1)[:, None]
    sizes, fails = pools.sizes, pools.rate_per_hour[families.pool] > 0
    row = sizes.row[families.pool]
    smallest, largest = sizes.table.units[row, 0], sizes.table.largest[row]
    own = stock * (np.arange(stock.shape[1]) >= families.assemblies)
    first_short = (own // smallest - own // largest + 1) * fails
    in_jobs = (pools.is_compound[families.pool] & fails).any(axis=1)

    # By the least number of units that a member has passed up.
    states = np.where(counts[..., None] == 1, first_short, fails) * 1.0
    states[0] = 1.0
    for member in reversed(range(stock.shape[1])):
        passed = states[:, :, member]
        if member < families.assemblies:
            left = stock[:, member] - counts
            covered = (passed * np.where(in_jobs, left + 1, 1) * (left >= 0)).sum(axis=0)
            beyond = np.minimum(counts + stock[:, member], counts[-1])
            passed = np.vstack([covered, np.take_along_axis(passed, beyond, axis=0)[1:]])
        if member:
            above = states[:, :, families.parent[member]]
            above[:] = [
                (above[count::-1] * passed[: count + 1]).sum(axis=0) for count in range(len(counts))
            ]
    moves = (np.minimum(largest, _LARGEST_JOB_COUNTED) * fails).sum(axis=1)
    work: Floats = np.where(
        depth > _DEEPEST_ASSEMBLY, np.inf, covered * moves + (own**2).sum(axis=1) / 16
    )
    return work
