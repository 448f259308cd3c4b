"""What a family's chance owes to the order of its failures, which its totals cannot tell.

A job of several units may take a single spare assembly, which `part_jobs` counts. A family's chance
is then a plain convolution, plus integrals over the times of the jobs that change its course:

- those that lose a running assembly, in `lost_assemblies`;
- the first that finds a shelf short, in `first_shortage`. That is the shelf of a sub-assembly which
  is wanted in sets, or the redundant units of a top whose spares are held back.

Where those leave something out, a list that is small enough is followed by `shelf_walk` instead.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .families import Chances, Stocked, less_stock
from .first_shortage import FirstShortage
from .followed import Followed
from .lost_assemblies import Clocks, MarkedFamilies, over_jobs, ways_to_lose
from .member_jobs import MemberJobs, in_batches
from .part_jobs import JobTables, PartJobs
from .pools import Pools, distinct_rows, rows_by_kind
from .walked_lists import WalkedLists

AtMost = Callable[[Ints, Ints], Chances]
"""P(demand <= count) for pools and counts, with any further axes after theirs."""

_NEGLIGIBLE = 1e-9


class FamilyPaths:
    """`hours` and `small_step` are those of `MemberJobs`."""

    def __init__(self, pools: Pools, hours: Floats, small_step: float = 0.0) -> None:
        assert pools.indenture is not None
        self._indenture, self._small_step = pools.indenture, small_step
        self._pools = alone = pools.without_margin()
        self._times = hours.shape[1:]
        self._jobs = MemberJobs(alone, hours, small_step)
        self.followed = followed = Followed.of(pools)
        indenture = pools.indenture
        self.may_lose, self.by_sets = followed.losses, followed.sub_assemblies
        self._holds_spares = pools.policy == "hold"
        is_counted = alone.is_compound & ~(indenture.is_assembly & indenture.in_job_order)
        self.per_assembly: Ints = np.where(is_counted, indenture.per_assembly, 1)
        self._tables = JobTables(alone.sizes, self.per_assembly)
        self._walked = WalkedLists(pools, self._tables, self._jobs)
        # A search values many of its lists more than once.
        self._shortfalls: dict[tuple[int, int], Chances] = {}
        self._lasting: dict[tuple[int, bytes], Chances] = {}
        self._sets_short: dict[tuple[int, bytes], Chances] = {}

    @cached_property
    def _shortage(self) -> FirstShortage:
        indenture = self._indenture
        held = np.where(indenture.is_assembly & ~self.by_sets, 1, indenture.per_assembly)
        outer = JobTables(self._pools.sizes, indenture.multiplied_down(held))
        required = np.where(self.may_lose > 0, self._indenture.required, 1)
        running = np.where(self.may_lose > 0, self._indenture.operating, 1)
        return FirstShortage(self._jobs, self._tables, outer, running, required)

    def chances(self, groups: list[Stocked], at_most: AtMost) -> Chances:
        """The chance that each family is up, group after group."""
        if not self.followed.walk_limit.any():
            return self._by_integrals(groups, at_most)
        works = [self.followed.work(group) for group in groups]
        is_walked = np.isfinite(np.concatenate(works))
        chances = np.empty((len(is_walked), *self._times), complex if self._small_step else float)
        walked = [
            self._walked.chances(group.take(work < np.inf), work[work < np.inf])
            for group, work in zip(groups, works, strict=True)
        ]
        chances[is_walked] = np.concatenate(walked).reshape(-1, *self._times)
        if not is_walked.all():
            rest = [group.take(np.isinf(work)) for group, work in zip(groups, works, strict=True)]
            chances[~is_walked] = self._by_integrals(rest, at_most)
        return chances

    def _by_integrals(self, groups: list[Stocked], at_most: AtMost) -> Chances:
        starts = np.cumsum([0, *(len(group.stock) for group in groups)])
        parts = [
            (start + rows, part, part.counts(width))
            for start, group in zip(starts, groups, strict=False)
            for rows, part, width in group.by_width()
        ]
        pools = [
            np.broadcast_to(part.families.pool, counts.shape).ravel() for _, part, counts in parts
        ]
        own = at_most(
            np.concatenate(pools), np.concatenate([counts.ravel() for *_, counts in parts])
        )
        chances, done = np.empty((starts[-1], *own.shape[1:]), dtype=own.dtype), 0
        for rows, part, counts in parts:
            each = own[done : (done := done + counts.size)].reshape(*counts.shape, *own.shape[1:])
            width, totals = len(counts), self._as_totals(part, each)
            may_lose = self.may_lose[part.families.top]
            short = totals.top_shortfall(each, self._pools.is_compound)
            chances[rows] = short[part.redundant - may_lose, np.arange(len(rows))]
            if (slows := may_lose > 0).any():
                lists = part.take(slows)
                if self._holds_spares:
                    # Spares that are never reached would only widen the integral.
                    lists.stock[:, 0] = np.minimum(lists.stock[:, 0], _reach(short)[slows])
                chances[rows[slows]] += self._lasting_with_losses(lists, width)
        return chances

    def _as_totals(self, stocked: Stocked, own: Chances) -> Stocked:
        """Correct the members' `own` demands in place, and give the stocks that go with them.

        Plain convolution then gives the chance of lasting with no running assembly lost.
        """
        families, stock, width = stocked.families, stocked.stock.copy(), len(own)
        if (by_jobs := self.per_assembly[families.pool] > 1).any():
            shelves = stocked.part_stock
            own[:, by_jobs] = self.shortfalls(families.pool[by_jobs], shelves[by_jobs], width)
        for member, parts in families.innermost.items() if self.by_sets.any() else ():
            if len(rows := np.flatnonzero(self.by_sets[families.pool[:, member]])):
                lists = stocked.take(rows)
                demand = lists.demands(own[:, rows], self._pools.is_compound)[member]
                singly = less_stock(demand, stock[rows, member])
                own[:, rows, member] = self._taken_for_sets(lists, np.r_[member, parts], singly)
                own[:, rows[:, None], parts], stock[rows, member] = 1.0, 0
        if self._holds_spares:
            stock[self.may_lose[families.top] > 0, 0] = 0
        return replace(stocked, stock=stock)

    def shortfalls(self, pool: Ints, stock: Ints, width: int) -> Chances:
        """P(assemblies taken <= x), for parts (columns) with these stocks."""
        first, position = distinct_rows(pool, stock)
        pool, stock = pool[first], stock[first]
        keys, known = list(zip(pool.tolist(), stock.tolist(), strict=True)), self._shortfalls
        new = np.flatnonzero([len(known.get(key, ())) < width for key in keys])
        terms = self._jobs.terms(pool, stock, width)
        for alike in rows_by_kind(np.log2(terms[new]).astype(np.int64)):
            cells = int(terms[new[alike]].max()) * max(width, self._jobs.times)
            for rows in in_batches(new[alike], cells):
                shelves = self._shelves(pool[rows], stock[rows], width)
                jobs = self._jobs.chances(pool[rows], np.ones(1), shelves.taken.shape[2])
                at_most = np.cumsum(over_jobs(shelves.taken, jobs), axis=0)
                known |= {keys[row]: at_most[:, place] for place, row in enumerate(rows.tolist())}
        found = np.stack([known[key][:width] for key in keys], axis=1)
        return found[:, position].reshape(width, len(position), *self._times)

    def _lasting_with_losses(self, stocked: Stocked, width: int) -> Chances:
        """The chance that each family has lost some of its running assemblies, and is still up."""
        keys = stocked.keys
        if new := {key: row for row, key in enumerate(keys) if key not in self._lasting}:
            lists = stocked.take(np.array([*new.values()]))
            found = (
                self._with_spares_held(lists)
                if self._holds_spares
                else self._over_all_losses(lists, width)
            )
            self._lasting.update(zip(new, found, strict=True))
        return np.array([self._lasting[key] for key in keys]).reshape(len(keys), *self._times)

    def _with_spares_held(self, stocked: Stocked) -> Chances:
        """The redundant units go first. The last of them slows the family, and opens the shelf."""
        spares, stock = stocked.stock[:, 0], stocked.stock.copy()
        stock[:, 0] = stocked.redundant - 1
        at_most = self._shortage.at_most(stocked.families.pool, stock, spares + 2)
        return np.array([each[count + 1] for each, count in zip(at_most, spares, strict=True)])

    def _taken_for_sets(self, stocked: Stocked, members: Ints, singly: Chances) -> Chances:
        """P(assemblies taken <= x) for a sub-assembly, which is the first of these members.

        `singly` is the same if each one short took an assembly, which will do for the far tail.
        """
        families, known = stocked.families, self._sets_short
        pool, stock = families.pool[:, members], stocked.stock[:, members]
        above = families.along_paths(stocked.stock)[:, families.parent[members[0]]]
        widths = np.minimum(above + stocked.redundant + 1, _reach(singly))
        keys = list(zip(pool[:, 0].tolist(), map(np.ndarray.tobytes, stock), strict=True))
        widest_last = [row for row in np.argsort(widths).tolist() if widths[row] > 1]
        new = {keys[row]: row for row in widest_last if len(known.get(keys[row], ())) < widths[row]}
        if rows := [*new.values()]:
            found = self._shortage.at_most(pool[rows], stock[rows], widths[rows])
            known.update(zip(new, found, strict=True))
        at_most = singly.copy()
        for row, width in enumerate(widths.tolist()):
            if width > 1:
                short = known[keys[row]][:width].reshape(width, *self._times)
                at_most[:width, row] = singly[0, row] + short
        return at_most

    def _over_all_losses(self, stocked: Stocked, width: int) -> Chances:
        pool, top = stocked.families.pool, stocked.families.top
        kinds = (
            self._indenture.operating[top],
            self._indenture.required[top],
            self.may_lose[top],
            self._jobs.nodes(pool, stocked.stock, stocked.redundant),
        )
        compound: Ints = np.minimum(self._pools.is_compound[pool].sum(axis=1), 1)
        chances: Chances = np.zeros(
            (len(top), self._jobs.times), complex if self._small_step else float
        )
        for alike in rows_by_kind(*kinds, compound):
            running, required, may_lose, count = (int(each[alike[0]]) for each in kinds)
            cells = width * chances.shape[1] * max(pool.shape[1] // 4, 1)
            for losses in ways_to_lose(may_lose, in_jobs=bool(compound[alike[0]])):
                clocks = Clocks.of(losses, running, required + may_lose, count)
                for rows in in_batches(alike, cells * len(clocks.weight)):
                    for some in in_batches(np.arange(len(clocks.weight)), cells * len(rows)):
                        chances[rows] += self._integral(
                            stocked.take(rows), width, clocks.take(some)
                        )
        return chances

    def _integral(self, stocked: Stocked, width: int, clocks: Clocks) -> Chances:
        families, stock = stocked.families, stocked.stock.copy()
        stock[:, 0] += stocked.redundant - self.may_lose[families.top]
        own_stock = stocked.part_stock
        first, shelf = distinct_rows(families.pool.ravel(), own_stock.ravel())
        pool = families.pool.ravel()[first]
        shelves = self._shelves(pool, own_stock.ravel()[first], width)
        jobs = self._jobs.chances(pool, clocks.end, shelves.taken.shape[2] + len(clocks.losses))
        marked = MarkedFamilies(
            parent=families.parent,
            stock=stock[:, : families.assemblies],
            shelf=shelf.reshape(stock.shape),
            shelves=shelves,
            jobs=jobs,
            marked_at=np.tile(clocks.marked_at, self._jobs.times),
            in_jobs=bool(self._pools.is_compound[pool].any()),
        )
        density = marked.first_short(0, clocks.losses)
        integral: Chances = density.reshape(len(stock), -1, len(clocks.weight)) @ clocks.weight
        return integral

    def _shelves(self, pool: Ints, stock: Ints, width: int) -> PartJobs:
        terms = int(self._jobs.terms(pool, stock, width).max())
        return self._tables.of(pool, stock, width, terms)


def _reach(at_most: Chances) -> Ints:
    """For each row, the first count that is almost never passed at any time."""
    is_risky = (at_most.real < 1 - _NEGLIGIBLE).reshape(*at_most.shape[:2], -1).any(axis=2)
    reach: Ints = is_risky.sum(axis=0)
    return reach
