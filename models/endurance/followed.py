"""Where a family is followed through the order of its jobs. Elsewhere its totals give a bound."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..indenture import Indenture
from .pools import Pools

# The work of following a member through a first, second and third lost assembly, where jobs take
# one unit and where they may take several; and what all the families may take together.
_WORK_BY_LOSSES = np.array([[1, 12, 150], [2, 30, np.inf]])
_WORK_PAST_A_SHORTAGE = 5
_MOST_WORK = 2500.0


@dataclass(frozen=True, eq=False)
class Followed:
    """For each top, how many of the running units that it may lose are taken to stop; and the
    sub-assemblies of which one spare assembly brings several to a job.

    A family that shares a shelf is never followed.
    """

    losses: Ints
    sub_assemblies: Flags

    @classmethod
    def of(cls, pools: Pools) -> Self:
        indenture = pools.indenture
        assert indenture is not None
        if not indenture.in_job_order:
            return cls(np.zeros(len(pools), dtype=np.int64), np.zeros(len(pools), dtype=bool))
        return cls(_losses(pools, indenture), _sub_assemblies(pools, indenture))


def largest_jobs(pools: Pools) -> Ints:
    return np.where(pools.is_compound, pools.sizes.units.max(axis=1), 1)


def _losses(pools: Pools, indenture: Indenture) -> Ints:
    """All of them unless the sums would take too long, and then the last few.

    Every family gets its first before any gets a second, the quickest first.
    """
    may_lose = indenture.operating - indenture.required
    followed, left = np.zeros_like(may_lose), _MOST_WORK
    if not may_lose.any():
        return followed
    work = np.full((len(may_lose), _WORK_BY_LOSSES.shape[1]), np.inf)
    for group in indenture.unshared_groups:
        if pools.policy == "replace":
            has_jobs = pools.is_compound[group.pool].any(axis=1)
            work[group.top] = _WORK_BY_LOSSES[has_jobs * 1] * len(group.parent)
        elif group.assemblies == 1:
            work[group.top, 0] = _WORK_PAST_A_SHORTAGE * len(group.parent)
    # The last step is too dear for a family that it would leave a lower bound.
    work[may_lose > work.shape[1], -1] = np.inf
    for done, step in enumerate(work.T):
        tops = _within(np.flatnonzero((may_lose > done) & (followed == done)), step, left)
        followed[tops], left = done + 1, left - step[tops].sum()
    return followed


def _sub_assemblies(pools: Pools, indenture: Indenture) -> Flags:
    """Those that hold only parts, in families that cannot lose a running assembly."""
    is_wanted = indenture.is_assembly & (indenture.per_assembly > 1)
    if not is_wanted.any():
        return is_wanted
    work = np.full(len(pools), np.inf)
    for group in indenture.unshared_groups:
        steady = group.take((indenture.operating == indenture.required)[group.top])
        for member, parts in group.innermost.items():
            work[steady.pool[:, member]] = _WORK_PAST_A_SHORTAGE * (len(parts) + 1)
    wanted = np.flatnonzero(is_wanted & (indenture.most_wanted(largest_jobs(pools)) > 1))
    return np.isin(np.arange(len(pools)), _within(wanted, work, _MOST_WORK))


def _within(pools: Ints, work: Floats, limit: float) -> Ints:
    """As many of these pools as the limit allows, the quickest first."""
    pools = pools[np.argsort(work[pools], kind="stable")]
    kept: Ints = pools[np.cumsum(work[pools]) <= limit]
    return kept
