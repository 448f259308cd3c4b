"""What a family's chance owes to the order of its failures, which its totals cannot tell.

A job of several units may take a single spare assembly. And once a running assembly is lost, the
parts in it stop failing. That slows every member alike, so the family is one at full strength on a
slower clock. Its chance is that of losing no running assembly, plus an integral over the times of
the jobs that lose some. Given those times the members are independent, and are convolved as ever.
Each such job adds a dimension to the integral.

Distributions here are held as P(X = x), by x, the row and the time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import poch

from ..arrays import Flags, Floats, Ints
from ..compound import JobCounts
from .families import Chances, Stocked, convolved
from .part_jobs import JobTables, PartJobs
from .pools import Pools, distinct_rows, rows_by_kind

_CELLS_AT_ONCE = 2**20
_MOST_NODES = 48
_ANY = -1

Marks = tuple[int, ...]
"""For each marked time, the units that a member is short of just then: 0, so many, or `_ANY`."""


class FamilyPaths:
    """`hours` has a row for each pool, and may have a further axis of times.

    With a `small_step`, that multiple of the density of the log life is the imaginary part.
    """

    def __init__(self, pools: Pools, hours: Floats, small_step: float = 0.0) -> None:
        assert pools.indenture is not None
        self._indenture, self._small_step = pools.indenture, small_step
        self._pools = alone = pools.without_margin()
        self._times = hours.shape[1:]
        self._mean = (alone.operating * alone.rate_per_hour)[:, None] * hours.reshape(
            len(hours), -1
        )
        self.per_assembly: Ints = np.where(alone.is_compound, self._indenture.per_assembly, 1)
        self._tables = JobTables(alone.sizes, self.per_assembly)
        # A search values many of its lists more than once.
        self._shortfalls: dict[tuple[int, int], Chances] = {}
        self._lasting: dict[tuple[int, bytes], Chances] = {}
        self.may_lose: Ints = pools.indenture.followed_losses(
            alone.is_compound, holds_spares=pools.policy == "hold"
        )

    def shortfalls(self, pool: Ints, stock: Ints, width: int) -> Chances:
        """P(assemblies taken <= x), for parts (columns) with these stocks."""
        first, position = distinct_rows(pool, stock)
        pool, stock = pool[first], stock[first]
        keys, known = list(zip(pool.tolist(), stock.tolist(), strict=True)), self._shortfalls
        new = np.flatnonzero([len(known.get(key, ())) < width for key in keys])
        terms = self._terms(pool, stock, width)
        for alike in rows_by_kind(np.log2(terms[new]).astype(np.int64)):
            cells = int(terms[new[alike]].max()) * max(width, self._mean.shape[1])
            for rows in _split(new[alike], cells):
                shelves = self._shelves(pool[rows], stock[rows], width)
                jobs = self._job_chances(pool[rows], np.ones(1), shelves.taken.shape[2])
                at_most = np.cumsum(_weighed(shelves.taken, jobs), axis=0)
                known |= {keys[row]: at_most[:, place] for place, row in enumerate(rows.tolist())}
        found = np.stack([known[key][:width] for key in keys], axis=1)
        return found[:, position].reshape(width, len(position), *self._times)

    def lasting_with_losses(self, stocked: Stocked, width: int) -> Chances:
        """The chance that each family has lost some of its running assemblies, and is still up."""
        keys = list(
            zip(stocked.families.top.tolist(), map(np.ndarray.tobytes, stocked.stock), strict=True)
        )
        if new := {key: row for row, key in enumerate(keys) if key not in self._lasting}:
            found = self._over_all_losses(stocked.take(np.array([*new.values()])), width)
            self._lasting.update(zip(new, found, strict=True))
        return np.array([self._lasting[key] for key in keys]).reshape(len(keys), *self._times)

    def _over_all_losses(self, stocked: Stocked, width: int) -> Chances:
        pool, top = stocked.families.pool, stocked.families.top
        jobs = np.minimum(stocked.stock, self._most_jobs[pool]).sum(axis=1) + stocked.redundant
        nodes = np.minimum(4 * np.ceil(1.75 + np.sqrt(jobs) / 2), _MOST_NODES).astype(np.int64)
        kinds = (
            self._indenture.operating[top],
            self._indenture.required[top],
            self.may_lose[top],
            nodes,
        )
        compound: Ints = np.minimum(self._pools.is_compound[pool].sum(axis=1), 1)
        chances: Chances = np.zeros(
            (len(top), self._mean.shape[1]), complex if self._small_step else float
        )
        for alike in rows_by_kind(*kinds, compound):
            running, required, may_lose, count = (int(each[alike[0]]) for each in kinds)
            cells = width * chances.shape[1] * max(pool.shape[1] // 4, 1)
            for losses in _ways_to_lose(may_lose, in_jobs=bool(compound[alike[0]])):
                clocks = _Clocks.of(losses, running, required + may_lose, count)
                for rows in _split(alike, cells * len(clocks.weight)):
                    for some in _split(np.arange(len(clocks.weight)), cells * len(rows)):
                        chances[rows] += self._integral(
                            stocked.take(rows), width, clocks.take(some)
                        )
        return chances

    def _integral(self, stocked: Stocked, width: int, clocks: "_Clocks") -> Chances:
        families, stock = stocked.families, stocked.stock.copy()
        stock[:, 0] += stocked.redundant - self.may_lose[families.top]
        # An assembly's shelf meets its whole demand, so its own failures are counted without it.
        own_stock = stock * (np.arange(stock.shape[1]) >= families.assemblies)
        first, shelf = distinct_rows(families.pool.ravel(), own_stock.ravel())
        pool = families.pool.ravel()[first]
        shelves = self._shelves(pool, own_stock.ravel()[first], width)
        jobs = self._job_chances(pool, clocks.end, shelves.taken.shape[2] + len(clocks.losses))
        marked = _MarkedFamilies(
            parent=families.parent,
            stock=stock[:, : families.assemblies],
            shelf=shelf.reshape(stock.shape),
            shelves=shelves,
            jobs=jobs,
            marked_at=np.tile(clocks.marked_at, self._mean.shape[1]),
            any_size=_ANY if self._pools.is_compound[pool].any() else 1,
        )
        density = marked.first_short(0, clocks.losses)
        integral: Chances = density.reshape(len(stock), -1, len(clocks.weight)) @ clocks.weight
        return integral

    def _shelves(self, pool: Ints, stock: Ints, width: int) -> PartJobs:
        terms = int(self._terms(pool, stock, width).max())
        return self._tables.of(pool, stock, width, terms)

    def _terms(self, pool: Ints, stock: Ints, width: int) -> Ints:
        terms: Ints = np.minimum(stock + width, self._most_jobs[pool] + 1).astype(np.int64)
        return terms

    def _job_chances(self, pool: Ints, shares: Floats, terms: int) -> Chances:
        """P(n jobs) by the pool, n, and each of these shares of each time."""
        pools, position = np.unique(pool, return_inverse=True)
        mean = (self._mean[pools, :, None] * shares).reshape(len(pools), -1)
        gammas = self._pools.gammas.take(np.repeat(pools, mean.shape[1]))
        chances: Chances = JobCounts(mean.ravel(), gammas).chances_below(terms + 1)
        if self._small_step:
            falling = np.diff(chances * np.arange(terms + 1))
            chances = chances[:, :terms] + 1j * self._small_step * falling
        return chances[:, :terms].reshape(*mean.shape, terms).transpose(0, 2, 1)[position]

    @cached_property
    def _most_jobs(self) -> Floats:
        return JobCounts(self._mean.max(axis=1), self._pools.gammas).most


@dataclass(frozen=True, eq=False)
class _Clocks:
    """Gauss's rule (columns) over the times of jobs that lose so many running assemblies each.

    `end` is the time at full strength that the period is then worth, as a share of it. `marked_at`
    has each job's time on that clock as a share of `end`, and a last row of ones.
    """

    losses: Marks
    end: Floats
    marked_at: Floats
    weight: Floats

    @staticmethod
    @cache
    def of(losses: Marks, running: int, before: int, count: int) -> "_Clocks":
        """The first job leaves `before` less its losses running. Until then all are taken to."""
        count = count if len(losses) < 3 else count * 2 // 3
        position, weights = leggauss(count)
        node = np.indices([count] * len(losses)).reshape(len(losses), -1)
        # Each time is a share of the next, which keeps them in order.
        shares = np.vstack([(position[node] + 1) / 2, np.ones(node.shape[1])])
        times = np.cumprod(shares[::-1], axis=0)[::-1]
        speed = np.r_[running, before - np.cumsum(losses)][:, None] / running
        clock = np.cumsum(speed * np.diff(times, axis=0, prepend=0), axis=0)
        weight = (weights[node] / 2 * times[1:] * speed[:-1] / clock[-1]).prod(axis=0)
        return _Clocks(losses, clock[-1], clock / clock[-1], weight)

    def take(self, nodes: Ints) -> "_Clocks":
        return _Clocks(self.losses, self.end[nodes], self.marked_at[:, nodes], self.weight[nodes])


class _MarkedFamilies:
    """Densities of a member's count at the end, where from the marked time `start` on it rises
    only as the marks say. A start past the last mark asks nothing of the path.

    `shelf` is each member's row in `shelves` and `jobs`, and `stock` is that of the assemblies.
    """

    def __init__(
        self,
        *,
        parent: Ints,
        stock: Ints,
        shelf: Ints,
        shelves: PartJobs,
        jobs: Chances,
        marked_at: Floats,
        any_size: int,
    ) -> None:
        self._parent, self._stock, self._shelf, self._shelves = parent, stock, shelf, shelves
        self._jobs, self._marked_at, self._any_size = jobs, marked_at, any_size
        self._counts = np.arange(len(shelves.taken))
        self._demands: dict[tuple[int, int, Marks], Chances] = {}
        self._own_counts: dict[tuple[int, Marks], Chances] = {}

    def first_short(self, assembly: int, marks: Marks) -> Chances:
        """The density that an assembly is short of just what is marked, and never before.

        Its shelf may have met some of the first job, which was then larger than its mark.
        """
        start, stock = _first_marked(marks), self._stock[:, assembly]
        cells = np.minimum(stock + sum(marks), self._counts[-1]), np.arange(len(stock))

        def with_first(size: int) -> Chances:
            sized = (*marks[:start], size, *marks[start + 1 :])
            density: Chances = self._demand(assembly, start, sized)[cells]
            return density

        return with_first(self._any_size) - sum(map(with_first, range(1, marks[start])))

    def _demand(self, assembly: int, start: int, marks: Marks) -> Chances:
        """Each marked job is one member's, so the marks are shared out in every way."""
        if (assembly, start, marks) not in self._demands:
            ways = [each for each, _ in _shared_out(marks)]
            whole = {each: self._own(assembly, start, each) for each in ways}
            for member in np.flatnonzero(self._parent == assembly).tolist():
                short = {each: self._shortfall(member, start, each) for each in ways}
                whole = {
                    each: np.sum([convolved(whole[a], short[b]) for a, b in _shared_out(each)], 0)
                    for each in ways
                }
            self._demands |= {(assembly, start, each): whole[each] for each in ways}
        return self._demands[assembly, start, marks]

    def _shortfall(self, member: int, start: int, marks: Marks) -> Chances:
        if member >= self._stock.shape[1]:
            return self._own(member, start, marks)
        stock, counts = self._stock[:, member], self._counts[:, None]
        demand, cells = self._demand(member, start, marks), counts + stock
        is_open: Flags = (cells < len(counts)) & (counts > sum(max(each, 0) for each in marks))
        short: Chances = demand[cells * is_open, np.arange(len(stock))] * is_open[..., None]
        if not any(marks):
            anyhow = self._demand(member, len(marks), marks)
            short[0] = (anyhow * (counts <= stock)[..., None]).sum(axis=0)
        elif _ANY not in marks:
            short[sum(marks)] = self.first_short(member, marks)
        return short

    def _own(self, member: int, start: int, marks: Marks) -> Chances:
        if (start, marks) not in self._own_counts:
            self._own_counts[start, marks] = self._of_every_shelf(start, marks)
        return self._own_counts[start, marks][:, self._shelf[:, member]]

    def _of_every_shelf(self, start: int, marks: Marks) -> Chances:
        shelves, marked = self._shelves, [size for size in marks if size]
        counts = _weighed(shelves.taken, self._jobs_before(start, len(marked)))
        if not marked:
            counts[0] = _weighed(shelves.taken[:1], self._jobs_before(len(marks), 0))[0]
            return counts
        counts[0] = 0.0
        first = _weighed(shelves.first, self._jobs_before(_first_marked(marks), len(marked)))
        for place, size in enumerate(marked):
            fits = ((self._counts == size) | (size == _ANY))[:, None, None]
            counts = convolved(shelves.when_empty[..., None] * fits, counts)
            if place == 0:
                counts += first * fits
        return counts

    def _jobs_before(self, start: int, marked: int) -> Chances:
        """The density of n jobs before a marked time, and after it only the marked ones."""
        jobs = np.arange(self._shelves.taken.shape[2])[:, None]
        placings = poch(jobs + 1, marked) * self._marked_at[start] ** jobs
        density: Chances = self._jobs[:, marked : marked + len(jobs)] * placings
        return density


def _weighed(by_jobs: Floats, jobs: Chances) -> Chances:
    """Sum a table of `PartJobs` over the number of jobs."""
    return (by_jobs.transpose(1, 0, 2) @ jobs).transpose(1, 0, 2)


def _ways_to_lose(most: int, *, in_jobs: bool) -> Iterator[Marks]:
    for first in range(1, (most if in_jobs else min(most, 1)) + 1):
        yield (first,)
        yield from ((first, *rest) for rest in _ways_to_lose(most - first, in_jobs=in_jobs))


def _shared_out(marks: Marks) -> Iterator[tuple[Marks, Marks]]:
    for own in product(*((0, size) if size else (0,) for size in marks)):
        yield own, tuple(size - taken for size, taken in zip(marks, own, strict=True))


def _first_marked(marks: Marks) -> int:
    return next(place for place, size in enumerate(marks) if size)


def _split(rows: Ints, cells_each: int) -> list[Ints]:
    return np.array_split(rows, min(-(-len(rows) * cells_each // _CELLS_AT_ONCE), len(rows)))
