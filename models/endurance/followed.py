"""Where a family is followed through the order of its jobs. Elsewhere its totals give a bound."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..indenture import Indenture
from .families import Stocked, stocked_groups
from .pools import Pools
from .walk_work import walk_work

# The work of following a member through a first, second and third lost assembly, where jobs take
# one unit and where they may take several; and what all the families may take together.
_WORK_BY_LOSSES = np.array([[1, 12, 150], [2, 30, np.inf]])
_WORK_PAST_A_SHORTAGE = 5
_MOST_WORK = 2500.0
# The steps that the walks may take for one list of each family: about a second's.
_MOST_WALK_STEPS = 2e6


@dataclass(frozen=True, eq=False)
class Followed:
    """The integrals take `losses` of the running units that each top may lose to stop, and follow
    the `sub_assemblies` of which one spare assembly brings several to a job.

    They leave something out for the tops `in_part`. Such a family's list is walked instead, if the
    work is within its `walk_limit`. A family that shares a shelf is never followed.
    """

    pools: Pools
    losses: Ints
    sub_assemblies: Flags
    in_part: Flags
    walk_limit: Floats

    @classmethod
    def of(cls, pools: Pools) -> Self:
        indenture = pools.indenture
        assert indenture is not None
        losses, by_sets = np.zeros(len(pools), dtype=np.int64), np.zeros(len(pools), dtype=bool)
        in_sets = indenture.is_assembly & (indenture.held > 1)
        if in_sets.any():
            in_sets &= wanted_in_sets(pools)
        if indenture.in_job_order:
            losses = _losses(pools, indenture)
            by_sets = _sub_assemblies(pools, indenture, in_sets & (indenture.per_assembly > 1))
        in_part = indenture.operating - indenture.required > losses
        in_part = indenture.tops_holding(in_part | in_sets & ~by_sets)
        return cls(pools, losses, by_sets, in_part, _walk_limits(pools, indenture, in_part))

    def work(self, lists: Stocked) -> Floats:
        """That of walking each list, or infinite where it is not walked."""
        limit, work = self.walk_limit[lists.families.top], np.full(len(lists.stock), np.inf)
        if (may_be := limit > 0).any():
            work[may_be] = walk_work(self.pools, lists.take(may_be))
        return np.where(work <= limit, work, np.inf)

    @property
    def has_unknown_jobs(self) -> Flags:
        """The tops with a part whose sizes do not say how a burst divides into jobs."""
        indenture = self.pools.indenture
        assert indenture is not None
        is_mixed = indenture.in_bursts & indenture.in_sets & self.pools.is_compound
        return indenture.tops_holding(is_mixed & (indenture.multiplied_down(indenture.held) > 1))

    def bounded_tops(self) -> Flags:
        """Those whose jobs are not followed exactly, with the spares that the pools have."""
        assert self.pools.indenture is not None
        is_bounded = self.in_part.copy()
        for lists in stocked_groups(self.pools.indenture, self.pools.spares):
            is_bounded[lists.families.top] &= np.isinf(self.work(lists))
        return is_bounded | self.has_unknown_jobs


def wanted_in_sets(pools: Pools) -> Flags:
    """The pools of which one job, of their own or of a part in them, may want several."""
    indenture = pools.indenture
    assert indenture is not None
    in_jobs = pools.is_compound & (indenture.in_sets | ~indenture.in_bursts)
    return indenture.most_wanted(np.where(in_jobs, pools.sizes.units.max(axis=1), 1)) > 1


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


def _sub_assemblies(pools: Pools, indenture: Indenture, is_wanted: Flags) -> Flags:
    """Those that hold only parts, in families that cannot lose a running assembly."""
    if not is_wanted.any():
        return is_wanted
    work = np.full(len(pools), np.inf)
    for group in indenture.unshared_groups:
        steady = group.take((indenture.operating == indenture.required)[group.top])
        for member, parts in group.innermost.items():
            work[steady.pool[:, member]] = _WORK_PAST_A_SHORTAGE * (len(parts) + 1)
    return np.isin(np.arange(len(pools)), _within(np.flatnonzero(is_wanted), work, _MOST_WORK))


def _walk_limits(pools: Pools, indenture: Indenture, in_part: Flags) -> Floats:
    """The smallest families share the steps, by what each takes with one spare of every member."""
    work, limits = np.full(len(pools), np.inf), np.zeros(len(pools))
    for group in indenture.unshared_groups if in_part.any() and indenture.in_job_order else ():
        if len(own := group.take(in_part[group.top])):
            lists = Stocked(own, np.ones_like(own.pool), indenture.redundant[own.top])
            work[own.top] = walk_work(pools, lists) + 1
    if len(tops := _within(np.flatnonzero(in_part), work, _MOST_WALK_STEPS)):
        limits[tops] = _MOST_WALK_STEPS * work[tops] / work[tops].sum()
    return limits


def _within(pools: Ints, work: Floats, limit: float) -> Ints:
    """As many of these pools as the limit allows, the quickest first."""
    pools = pools[np.argsort(work[pools], kind="stable")]
    kept: Ints = pools[np.cumsum(work[pools]) <= limit]
    return kept
