"""How large a list's walk would be, told without taking it."""

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..indenture import Families
from .families import Stocked
from .pools import Pools, rows_by_kind
from .stretch import points_needed

_DEEPEST_ASSEMBLY = 400
_USUAL_POINTS, _MOST_POINTS = 48, 128
_LARGEST_JOB_COUNTED = 8
_TABLE_CELLS_A_STEP = 16


def walk_work(pools: Pools, lists: Stocked) -> Floats:
    """For each list, about the number of steps between its states. It is infinite where the
    shelves are too deep, or the stretch has too many points."""
    families, stock = lists.families, lists.stock.copy()
    stock[:, 0] += lists.redundant
    sizes, fails = pools.sizes, pools.rate_per_hour[families.pool] > 0
    smallest, largest = sizes.smallest[families.pool], sizes.largest[families.pool]
    own = lists.part_stock
    first_short = (own // smallest - own // largest + 1) * fails
    in_jobs = np.asarray((pools.is_compound[families.pool] & fails).any(axis=1))
    depth = families.along_paths(stock)[:, : families.assemblies].max(axis=1)
    states = np.full(len(stock), np.inf)
    for rows in rows_by_kind(
        np.log2(depth + 1).astype(np.int64), np.sign(depth // _DEEPEST_ASSEMBLY)
    ):
        if (deepest := int(depth[rows].max())) < _DEEPEST_ASSEMBLY:
            states[rows] = _states(families, stock[rows], first_short[rows], in_jobs[rows], deepest)
    moves = (np.minimum(largest, _LARGEST_JOB_COUNTED) * fails).sum(axis=1)
    work = states * np.maximum(moves, 1) + (own**2).sum(axis=1) / _TABLE_CELLS_A_STEP
    points = stretch_points(pools, lists)
    return np.where(points > _MOST_POINTS, np.inf, work * np.maximum(points / _USUAL_POINTS, 1))


def stretch_points(pools: Pools, lists: Stocked) -> Ints:
    indenture, families = pools.indenture, lists.families
    assert indenture is not None
    jobs = (lists.stock * (pools.rate_per_hour[families.pool] > 0)).sum(axis=1) + lists.redundant
    return points_needed(indenture.operating[families.top] / indenture.required[families.top], jobs)


def _states(
    families: Families, stock: Ints, first_short: Ints, in_jobs: Flags, depth: int
) -> Floats:
    """At most so many. A member may first run short at `first_short` different counts of jobs.

    That job and each later one take at least a unit from a shelf above, so the counts that leave a
    family up are convolved as its chance is. `in_jobs`, a shelf may hold anything less than that.
    """
    units = np.arange(depth + 1)[:, None]
    states = np.where(units[..., None] == 1, first_short, first_short > 0) * 1.0
    states[0] = 1.0
    for member in reversed(range(stock.shape[1])):
        passed = states[:, :, member]
        if member < families.assemblies:
            left = stock[:, member] - units
            covered: Floats = (passed * np.where(in_jobs, left + 1, 1) * (left >= 0)).sum(axis=0)
            beyond = np.minimum(units + stock[:, member], depth)
            passed = np.vstack([covered, np.take_along_axis(passed, beyond, axis=0)[1:]])
        if member:
            # Term by term, since a transform would lose the small counts beside the large.
            above = states[:, :, families.parent[member]]
            above[:] = [(above[n::-1] * passed[: n + 1]).sum(axis=0) for n in range(depth + 1)]
    return covered
