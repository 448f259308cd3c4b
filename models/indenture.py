"""Assemblies and the parts inside them.

A family is an item that the system uses directly, with everything inside it. A part or a
sub-assembly that serves several assemblies is a member once for each, with that use's share of its
units, so that every family is a tree.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .arrays import Flags, Floats, Ints
from .limits import TooLargeError

_MAX_MEMBERS = 2_000_000
_UNITS = ("running", "installed", "required", "operating")
_JOBS = ("held", "per_assembly", "in_bursts", "in_sets")


@dataclass(frozen=True, eq=False)
class Families:
    """Families (rows) of one shape. Member j (columns) is inside member `parent[j]`.

    The first member is the top. The first `assemblies` have others inside them, and come after
    their own parents. `share` is a member's part of its pool's running units.
    """

    parent: Ints
    assemblies: int
    pool: Ints
    share: Floats

    def __len__(self) -> int:
        return len(self.pool)

    def take(self, rows: Ints | Flags) -> Self:
        return replace(self, pool=self.pool[rows], share=self.share[rows])

    @property
    def top(self) -> Ints:
        return self.pool[:, 0]

    @property
    def innermost(self) -> dict[int, Ints]:
        """The assemblies that hold no other, each with its parts."""
        outer = self.parent[: self.assemblies]
        inner = np.setdiff1d(np.arange(self.assemblies), outer).tolist()
        return {member: np.flatnonzero(self.parent == member) for member in inner}

    def along_paths(self, values: Floats | Ints, combine: np.ufunc = np.add) -> np.ndarray:
        """Each member's value (columns), combined with those of the assemblies above it."""
        totals = values.copy()
        for member, parent in enumerate(self.parent.tolist()[1:], start=1):
            totals[:, member] = combine(totals[:, member], totals[:, parent])
        return totals


@dataclass(frozen=True, eq=False)
class Indenture:
    """The families, and for each pool the units that the system uses directly, in no assembly.

    `running` is each pool's operating units in all, and one spare of its assembly brings `held` of
    them to a job. A pool `in_bursts` has had jobs so close together that its sizes take them as
    one, so each unit that it lacks takes an assembly, at every level. That is only a bound if it is
    also `in_sets`, having had a job of several units. `per_assembly` is `held`, but 1 for such a
    pool and the sub-assemblies around it.

    Unless `in_job_order`, only each member's total counts, so the parts of a lost assembly are
    taken to go on failing.
    """

    groups: tuple[Families, ...]
    running: Floats
    installed: Ints
    required: Ints
    operating: Ints
    held: Ints
    per_assembly: Ints
    in_bursts: Flags
    in_sets: Flags
    in_job_order: bool = True

    @classmethod
    def of(
        cls,
        part: Ints,
        assembly: Ints,
        running: Floats,
        direct: tuple[Ints, Ints, Ints],
        *,
        in_bursts: Flags | bool = False,
        in_sets: Flags | bool = False,
    ) -> Self:
        """Each pool `part` has `running` units inside the pool `assembly`. No part is in itself.

        `direct` is each pool's installed, required and operating units outside any assembly. Each
        unit short takes an assembly for a shared part, and for any sub-assembly that holds one.
        """
        installed, _, operating = direct
        units = np.bincount(part, running, len(installed)) + operating
        inside = defaultdict[int, list[tuple[int, float]]](list)
        uses = zip(part.tolist(), assembly.tolist(), (running / units[part]).tolist(), strict=True)
        for pool, parent, share in uses:
            inside[parent].append((pool, share))

        shapes = defaultdict[tuple[int, ...], list[list[tuple[int, float, int]]]](list)
        count = 0
        for top in np.intersect1d(np.flatnonzero(installed), np.r_[part, assembly]).tolist():
            members = [(top, float(operating[top] / units[top]), -1)]
            leaves: list[tuple[int, float, int]] = []
            for place, (pool, _, _) in enumerate(members):
                for child, share in inside.get(pool, ()):
                    (members if child in inside else leaves).append((child, share, place))
                if (count := count + len(inside.get(pool, ()))) > _MAX_MEMBERS:
                    raise TooLargeError(
                        f"The assemblies hold more than the limit of {_MAX_MEMBERS:,} parts, with "
                        "each counted once for every place. Leave out the lowest levels."
                    )
            shapes[len(members), *(each[2] for each in members + leaves)].append(members + leaves)
        groups = []
        for (assemblies, *parent), families in shapes.items():
            table = np.array(families)
            pool = table[:, :, 0].astype(np.int64)
            groups.append(Families(np.array(parent), assemblies, pool, table[:, :, 1]))
        held = np.ones(len(units), dtype=np.int64)
        held[part] = np.maximum(running // units[assembly], 1)
        bursts, sets = (np.broadcast_to(each, len(units)) for each in (in_bursts, in_sets))
        found = cls(
            tuple(groups), units.astype(np.float64), *direct, held, held.copy(), bursts, sets
        )
        is_shared = found.uses > 1
        for counts, is_singly in (
            (found.held, is_shared),
            (found.per_assembly, is_shared | bursts),
        ):
            while not is_singly[above := assembly[is_singly[part]]].all():
                is_singly[above] = True
            counts[is_singly] = 1
        return found

    def on_ships(self, ships: int) -> Self:
        """For ships that share one shelf."""
        if ships == 1:
            return self
        return replace(self, **{name: getattr(self, name) * ships for name in _UNITS})

    @cached_property
    def at_full_strength(self) -> Self:
        """For the long run, where units wait for resupply one by one and all keep running."""
        one = np.ones_like(self.held)
        return replace(self, held=one, per_assembly=one, in_job_order=False)

    def only(self, tops: Ints) -> tuple[Ints, Self]:
        """The pools in these families, and the families with those pools numbered from 0."""
        groups = [group.take(np.isin(group.top, tops)) for group in self.groups]
        pools = np.unique(np.concatenate([group.pool.ravel() for group in groups]))
        kept = tuple(replace(g, pool=np.searchsorted(pools, g.pool)) for g in groups if len(g))
        own = {name: getattr(self, name)[pools] for name in (*_UNITS, *_JOBS)}
        return pools, replace(self, groups=kept, **own)

    @cached_property
    def unshared_groups(self) -> list[Families]:
        """The families that share no shelf."""
        return [group.take((self.uses[group.pool] == 1).all(axis=1)) for group in self.groups]

    @property
    def redundant(self) -> Ints:
        return self.installed - self.required

    @cached_property
    def tops(self) -> Ints:
        return np.concatenate([group.top for group in self.groups])

    @cached_property
    def uses(self) -> Ints:
        """For each pool, the number of members that it is: 0 outside any family."""
        members = np.concatenate([group.pool.ravel() for group in self.groups])
        return np.bincount(members, minlength=len(self.installed))

    @cached_property
    def is_assembly(self) -> Flags:
        flags = np.zeros(len(self.installed), dtype=bool)
        for group in self.groups:
            flags[group.pool[:, : group.assemblies]] = True
        return flags

    def clusters(self) -> dict[int, list[tuple[int, int]]]:
        """For each top, the families that share a shelf with its own, as (group, row)."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        count = len(self.installed)
        tops = np.concatenate([np.repeat(g.top, g.pool.shape[1]) for g in self.groups])
        members = np.concatenate([g.pool.ravel() for g in self.groups])
        links = coo_array((np.ones(len(tops)), (tops, members)), shape=(count, count))
        label = connected_components(links, directed=False)[1]
        by_label = defaultdict[int, list[tuple[int, int]]](list)
        for number, group in enumerate(self.groups):
            for row, top in enumerate(group.top.tolist()):
                by_label[label[top]].append((number, row))
        return {top: by_label[label[top]] for top in self.tops.tolist()}

    def most_wanted(self, largest_job: Ints) -> Ints:
        """For each pool, the most units that one job of its own, or of a part in it, may want."""
        most = largest_job.copy()
        for group in self.groups:
            for member in range(len(group.parent) - 1, 0, -1):
                pool, above = group.pool[:, member], group.pool[:, group.parent[member]]
                np.maximum.at(most, above, -(-most[pool] // self.held[pool]))
        return most

    def multiplied_down(self, counts: Ints) -> Ints:
        """A count for each pool, times those of the assemblies above it."""
        products = counts.copy()
        for group in self.groups:
            products[group.pool] = group.along_paths(counts[group.pool], np.multiply)
        return products

    def tops_holding(self, pools: Flags) -> Flags:
        """The tops of the families that have any of these pools."""
        flags = np.zeros(len(pools), dtype=bool)
        for group in self.groups:
            flags[group.top] = pools[group.pool].any(axis=1)
        return flags

    def summed_to_tops(self, values: Floats) -> Floats:
        """A value for each pool, with each top's replaced by the sum over its family."""
        totals = values.copy()
        for group in self.groups:
            totals[group.top] = values[group.pool].sum(axis=1)
        return totals
