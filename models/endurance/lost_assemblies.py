"""A family that loses running assemblies, given the times of the jobs that lose them.

Once a running assembly is lost, the parts in it stop failing. That slows every member alike, so the
family is one at full strength on a slower clock. Given the times of the losses the members are
independent, and are convolved as ever. Each such job adds a dimension to the integral.

Distributions here are held as P(X = x), by x, the row and the time.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy.special import poch

from ..arrays import Flags, Floats, Ints
from .families import Chances, convolved
from .part_jobs import PartJobs

_ANY = -1

Marks = tuple[int, ...]
"""For each marked time, the units that a member is short of just then: 0, so many, or `_ANY`."""


@dataclass(frozen=True, eq=False)
class Clocks:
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
    def of(losses: Marks, running: int, before: int, count: int) -> "Clocks":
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
        return Clocks(losses, clock[-1], clock / clock[-1], weight)

    def take(self, nodes: Ints) -> "Clocks":
        return Clocks(self.losses, self.end[nodes], self.marked_at[:, nodes], self.weight[nodes])


class MarkedFamilies:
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
        in_jobs: bool,
    ) -> None:
        self._parent, self._stock, self._shelf, self._shelves = parent, stock, shelf, shelves
        self._jobs, self._marked_at, self._any_size = jobs, marked_at, _ANY if in_jobs else 1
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
        counts = over_jobs(shelves.taken, self._jobs_before(start, len(marked)))
        if not marked:
            counts[0] = over_jobs(shelves.taken[:1], self._jobs_before(len(marks), 0))[0]
            return counts
        counts[0] = 0.0
        first = over_jobs(shelves.first, self._jobs_before(_first_marked(marks), len(marked)))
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


def over_jobs(by_jobs: Floats, jobs: Chances) -> Chances:
    """Sum a table of `PartJobs` over the number of jobs."""
    return (by_jobs.transpose(1, 0, 2) @ jobs).transpose(1, 0, 2)


def ways_to_lose(most: int, *, in_jobs: bool) -> Iterator[Marks]:
    for first in range(1, (most if in_jobs else min(most, 1)) + 1):
        yield (first,)
        yield from ((first, *rest) for rest in ways_to_lose(most - first, in_jobs=in_jobs))


def _shared_out(marks: Marks) -> Iterator[tuple[Marks, Marks]]:
    for own in product(*((0, size) if size else (0,) for size in marks)):
        yield own, tuple(size - taken for size, taken in zip(marks, own, strict=True))


def _first_marked(marks: Marks) -> int:
    return next(place for place, size in enumerate(marks) if size)
