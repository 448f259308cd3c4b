"""Any small family, followed through every state that its shelves can be in.

The integrals of `family_paths` grow slowly with a family's members and steeply with its losses.
This does the opposite, and takes any depth, any jobs and either policy.

A state is what each assembly's shelf has left, and the jobs that each member has had. A part is
quiet until it first runs short, and its jobs until then are counted in one step. Given the counts
the jobs fall evenly over the running time, whatever the rates, so the walk needs no rate or time.

Lost assemblies slow a family down, so each state holds the distribution of its `stretch`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from .families import Chances, Stocked
from .member_jobs import MemberJobs
from .part_jobs import JobTables
from .pools import Pools, distinct_rows, rows_by_kind
from .stretch import since_last_job, stretches
from .walk_work import stretch_points

_ROUNDING = 1e-14


@dataclass(frozen=True, eq=False)
class _Half:
    """The distinct job counts (rows) of some of the members (columns), with their shelves."""

    row: Ints
    shelf: Ints
    jobs: Ints


@dataclass(frozen=True, eq=False)
class Walk:
    """The states in which some lists are up, as links between the counts of two halves of the
    members. `weights` has a row for each point of the `stretch`, and a column for each link.

    `quiet` is the chance that the shelf of each `pool` covers so many jobs.
    """

    pool: Ints
    quiet: Floats
    halves: tuple[_Half, _Half]
    links: csr_array
    stretch: Floats
    weights: Floats

    def chances(self, jobs: MemberJobs) -> Chances:
        """The chance that each list (rows) is up at each time."""
        first = self.halves[0]
        terms = max(self.quiet.shape[1], *(each.jobs.max() + 1 for each in self.halves))
        counts = jobs.chances(self.pool, 1 / self.stretch, int(terms))
        counts[:, 0] = (self.quiet[..., None] * counts[:, : self.quiet.shape[1]]).sum(axis=1)
        by_point = counts.reshape(*counts.shape[:2], jobs.times, -1).transpose(3, 0, 1, 2)
        total = np.zeros((len(first.row), jobs.times), counts.dtype)
        for table, weights in zip(by_point, self.weights, strict=True):
            self.links.data = weights
            own, others = (table[each.shelf, each.jobs].prod(axis=1) for each in self.halves)
            total += own * (self.links @ others)
        chances = np.zeros((first.row.max() + 1, jobs.times), counts.dtype)
        np.add.at(chances, first.row, total)
        return chances


class _Rows:
    """Arrays with the same rows."""

    def take(self, rows: Ints) -> Self:
        return type(self)(*(each[rows] for each in vars(self).values()))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(each).values() for each in parts), strict=True)))


@dataclass(frozen=True, eq=False)
class _States(_Rows):
    """States (rows) of the lists `row`. `left` has a column for each assembly, and the top's counts
    its redundant units too. `key` is a random sum of the rest, which tells states apart."""

    row: Ints
    jobs: Ints
    left: Ints
    key: Ints


@dataclass(frozen=True, eq=False)
class _Steps(_Rows):
    """From the states `source`, a member's count rises to `jobs` and the shelves fall to `left`."""

    source: Ints
    member: Ints
    jobs: Ints
    left: Ints
    key: Ints
    chance: Floats


def walks(
    pools: Pools, tables: JobTables, lists: Stocked, batch: Ints
) -> Iterator[tuple[Ints, Walk]]:
    """The rows of the lists that are walked together, which are of one `batch`, with their walk."""
    indenture, families = pools.indenture, lists.families
    assert indenture is not None
    running, required = indenture.operating[families.top], indenture.required[families.top]
    points = stretch_points(pools, lists)
    for rows in rows_by_kind(running, required, points, batch):
        yield rows, _Walker(pools, tables, lists.take(rows), int(points[rows[0]])).walk()


class _Walker:
    """For lists of one shape, whose tops have the same running and required units."""

    def __init__(self, pools: Pools, tables: JobTables, lists: Stocked, points: int) -> None:
        indenture, families = pools.indenture, lists.families
        assert indenture is not None
        self._families, self._points = families, points
        self._held, self._in_bursts = indenture.held, indenture.in_bursts
        self._running = int(indenture.operating[families.top[0]])
        self._required = int(indenture.required[families.top[0]])
        self._held_back = lists.stock[:, 0] * (pools.policy == "hold")
        self._full = lists.stock[:, : families.assemblies].copy()
        self._full[:, 0] += lists.redundant
        self._marks = np.random.default_rng(0).integers(
            -(2**63), 2**63, 1 + len(families.parent) + families.assemblies
        )

        stock = lists.part_stock.ravel()
        first, shelf = distinct_rows(families.pool.ravel(), stock)
        self._pool, self._shelf = families.pool.ravel()[first], shelf.reshape(families.pool.shape)
        width = int(min(self._most_met().max(), pools.sizes.largest[self._pool].max())) + 1
        shelves = tables.of(self._pool, stock[first], width, int(stock.max()) + 1)
        self._quiet = shelves.taken[0]
        # By the shelf, whether it is empty, the jobs before this one, and the assemblies taken.
        moves = np.zeros((len(first), 2, *shelves.first.shape[::-2]))
        moves[:, 0], moves[:, 1, 0] = shelves.first.transpose(1, 2, 0), shelves.when_empty.T
        moves[(moves < _ROUNDING) | (pools.rate_per_hour[self._pool] == 0)[:, None, None, None]] = 0
        self._moves = csr_array(moves.reshape(2 * len(first), -1))
        self._width = width

    def walk(self) -> Walk:
        """Each step takes something from a shelf, so states are met in order of what is left."""
        rows = np.arange(len(self._full))
        met = states = _States(rows, np.zeros_like(self._shelf), self._full, rows * self._marks[0])
        weights = np.tile(np.eye(1, self._points), (len(rows), 1))
        waiting = defaultdict[int, list[_Steps]](list)
        while True:
            for steps in self._steps(states, len(met.row) - len(states.row)):
                used = (self._full[met.row[steps.source]] - steps.left).sum(axis=1)
                for each in np.unique(used).tolist():
                    waiting[each].append(steps.take(np.flatnonzero(used == each)))
            if not waiting:
                return self._summed(met.row, met.jobs, weights / self._speed(met)[:, None])
            steps = _Steps.joined(waiting.pop(min(waiting)))
            key, first, target = np.unique(steps.key, return_index=True, return_inverse=True)
            new = steps.take(first)
            states = _States(met.row[new.source], met.jobs[new.source], new.left, key)
            states.jobs[np.arange(len(key)), new.member] = new.jobs
            # Any of the member's jobs so far could have been the last.
            flows = steps.chance * steps.jobs, (target, steps.source)
            entering = csr_array(flows, (len(key), len(met.row))) @ weights
            weights = np.vstack([weights, self._settled(states, entering)])
            met = _States.joined([met, states])

    def _most_met(self) -> Ints:
        """For each assembly (columns), the most units of it that one job can want and be given."""
        families, most = self._families, self._full.copy()
        for member in range(1, families.assemblies):
            held = self._held[families.pool[:, member]]
            most[:, member] += held * most[:, families.parent[member]]
        return most

    def _steps(self, states: _States, numbered_from: int) -> Iterator[_Steps]:
        """For each member, the jobs that take something from above it and leave the family up."""
        families, members = self._families, len(self._families.parent)
        for member in range(members):
            had = states.jobs[:, member]
            moves = self._moves[2 * self._shelf[states.row, member] + (had > 0)].tocoo()
            state, (before, wanted) = moves.row, np.divmod(moves.col, self._width)
            pool, left = families.pool[states.row[state]], states.left[state]
            shelf = member if member < families.assemblies else families.parent[member]
            while shelf:
                drawn = np.minimum(wanted, left[:, shelf])
                left[:, shelf] -= drawn
                held = np.where(self._in_bursts[pool[:, member]], 1, self._held[pool[:, shelf]])
                wanted, shelf = -((drawn - wanted) // held), families.parent[shelf]
            left[:, 0] -= wanted
            is_up = left[:, 0] >= 0
            state, left, added = state[is_up], left[is_up], before[is_up] + 1
            key = states.key[state] + added * self._marks[1 + member]
            key += (left - states.left[state]) @ self._marks[1 + members :]
            source, which = state + numbered_from, np.full(len(state), member)
            yield _Steps(source, which, had[state] + added, left, key, moves.data[is_up])

    def _speed(self, states: _States) -> Floats:
        working = self._required + np.maximum(states.left[:, 0] - self._held_back[states.row], 0)
        speed: Floats = np.minimum(working / self._running, 1)
        return speed

    def _settled(self, states: _States, entering: Floats) -> Floats:
        """The weights in these states, from those on entering them."""
        jobs, speed = states.jobs.sum(axis=1), self._speed(states)
        for rows in rows_by_kind(jobs, speed):
            kind = int(jobs[rows[0]]), 1 / float(speed[rows[0]])
            entering[rows] @= since_last_job(*kind, self._running / self._required, self._points)
        return entering

    def _summed(self, row: Ints, jobs: Ints, weights: Floats) -> Walk:
        """States that differ only in their shelves become one link."""
        halves, ends = [], []
        for members in np.array_split(np.arange(jobs.shape[1]), 2):
            key = row * self._marks[0] + jobs[:, members] @ self._marks[1 + members]
            _, first, end = np.unique(key, return_index=True, return_inverse=True)
            shelf, counts = self._shelf[row[first]][:, members], jobs[first][:, members]
            halves.append(_Half(row[first], shelf, counts))
            ends.append(end)
        shape = len(halves[0].row), len(halves[1].row)
        cells, link = np.unique(np.ravel_multi_index(ends, shape), return_inverse=True)
        links = csr_array((np.ones(len(cells)), np.unravel_index(cells, shape)), shape)
        into_links = csr_array((np.ones(len(link)), (link, np.arange(len(link)))))
        stretch = stretches(self._running / self._required, self._points)
        summed = np.ascontiguousarray((into_links @ weights / stretch).T)
        return Walk(self._pool, self._quiet, (halves[0], halves[1]), links, stretch, summed)
