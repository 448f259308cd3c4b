"""The options that the optimiser chooses among: spares to add, and the risk left with them.

Losses add up over items in series. An item is a pool, or a whole k-of-n choice, whose options
are the efficient ways to spare its branches.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from ..arrays import Floats, Ints
from ..endurance.structure import Choice, Series, safe_log
from .core_search import undominated
from .marginal_allocation import lower_hull
from .stock_levels import Goal, PoolOptions
from .terms import Cap

_MOST_LEVELS_IN_A_CHOICE = 4000
_MOST_PAIRS = 4_000_000


@dataclass(frozen=True, eq=False)
class OptionTable:
    """Every item's options (rows), sorted by item. Not `complete` if a choice had too many."""

    item: Ints
    spares: csr_array
    loss: Floats
    complete: bool

    def total_spares(self, options: Ints) -> Ints:
        return np.asarray(self.spares[options].sum(axis=0), dtype=np.int64)


@dataclass(frozen=True, eq=False)
class FamilyOptions:
    """Lists (rows) for the members of families, sorted by each family's top."""

    top: Ints
    spares: csr_array
    loss: Floats

    @classmethod
    def none(cls, pool_count: int, goal_count: int) -> "FamilyOptions":
        nothing = csr_array((0, pool_count), dtype=np.int64)
        return cls(np.zeros(0, dtype=np.int64), nothing, np.zeros((0, goal_count)))

    def joined(self, *others: "FamilyOptions") -> "FamilyOptions":
        parts = self, *others
        top = np.concatenate([part.top for part in parts])
        spares = vstack([part.spares for part in parts], format="csr")
        every = FamilyOptions(top, spares, np.concatenate([part.loss for part in parts]))
        return every.take(np.argsort(top, kind="stable"))

    def take(self, rows: Ints) -> "FamilyOptions":
        return FamilyOptions(self.top[rows], self.spares[rows], self.loss[rows])


@dataclass(frozen=True, eq=False)
class _Front:
    """Efficient options (rows) for part of a choice. `risk` is any columns to keep low."""

    pools: Ints
    spares: Ints
    risk: Floats


class OptionTableBuilder:
    """Builds an option table, dropping options whose amounts, such as cost, pass their caps."""

    def __init__(
        self,
        options: PoolOptions,
        goals: Sequence[Goal],
        caps: Sequence[Cap],
        front_size: int,
        size_for_a_proof: int = 0,
        families: FamilyOptions | None = None,
    ) -> None:
        """A front is thinned to `front_size`, unless a proof still hangs on it and it is smaller
        than `size_for_a_proof`.
        """
        self._size_for_a_proof = size_for_a_proof
        self._options = options
        self._families = families or FamilyOptions.none(len(caps[0].unit_amounts), len(goals))
        self._ships = np.array([goal.ships for goal in goals])
        self._caps = caps
        self._ceilings = np.array([cap.limit for cap in caps])
        self._front_size = front_size
        self._complete = True

    def table(self, system: Series) -> OptionTable:
        options, pool_count = self._options, len(self._caps[0].unit_amounts)
        rows = np.isin(options.pool, np.setdiff1d(system.pools, self._families.top))
        pool = options.pool[rows]
        items = [np.searchsorted(np.sort(system.pools), pool)]
        shape = (len(pool), pool_count)
        spares = [csr_array((options.added[rows], pool, np.arange(len(pool) + 1)), shape=shape)]
        losses = [options.loss[rows]]
        if len(own := np.flatnonzero(np.isin(self._families.top, system.pools))):
            families = self._families.take(own)
            item = np.r_[items[0], np.searchsorted(np.sort(system.pools), families.top)]
            order = np.argsort(item, kind="stable")
            items, losses = [item[order]], [np.r_[losses[0], families.loss][order]]
            spares = [vstack([spares[0], families.spares], format="csr")[order]]
        for number, choice in enumerate(system.choices, start=len(system.pools)):
            front = self._choice_front(choice)
            row, column = np.nonzero(front.spares)
            entries = (front.spares[row, column], (row, front.pools[column]))
            items.append(np.full(len(front.risk), number))
            spares.append(csr_array(entries, shape=(len(front.risk), pool_count)))
            losses.append(front.risk * self._ships)
        every = vstack(spares, format="csr") if system.choices else spares[0]
        return OptionTable(np.concatenate(items), every, np.concatenate(losses), self._complete)

    def _series_front(self, series: Series) -> _Front:
        front = self._nothing(np.zeros(len(self._ships)))
        parts = [self._pool_front(pool) for pool in series.pools]
        for part in parts + [self._choice_front(choice) for choice in series.choices]:
            front, part = self._within_reach(front, part)
            front = self._merge(front, part, front.risk[:, None] + part.risk[None])
        return front

    def _pool_front(self, pool: int) -> _Front:
        if len(rows := np.arange(*np.searchsorted(self._families.top, [pool, pool + 1]))):
            family = self._families.take(rows)
            pools = np.unique(family.spares.indices).astype(np.int64)
            spares = family.spares[:, pools].toarray()
            kept = self._efficient(self._amounts(pools, spares), family.loss)
            return _Front(pools, spares[kept], family.loss[kept])
        own = self._options.take(np.arange(*np.searchsorted(self._options.pool, [pool, pool + 1])))
        amounts = self._amounts(np.array([pool]), own.added[:, None])
        affordable = np.all(amounts <= self._ceilings, axis=1)
        own = own.take(np.arange(max(affordable.sum(), 1)))
        if len(own.added) > _MOST_LEVELS_IN_A_CHOICE:
            self._complete = False
            own = own.take(lower_hull(own.added, own.loss.sum(axis=1)))
        return _Front(np.array([pool]), own.added[:, None], own.loss)

    def _choice_front(self, choice: Choice) -> _Front:
        """Merge the branches in turn, tracking P(fewer than j are up) for each j still needed."""
        goals = len(self._ships)
        counts = np.arange(1, choice.required + 1)
        front = self._nothing(np.ones(goals * len(counts)))
        for left, branch in reversed(list(enumerate(choice.branches))):
            front, part = self._within_reach(front, self._series_front(branch))
            fewer = np.zeros((len(front.risk), 1, goals, choice.required + 1))
            fewer[..., counts] = front.risk.reshape(len(front.risk), 1, goals, -1)
            counts = np.arange(max(1, choice.required - left), choice.required + 1)
            up = np.exp(-part.risk)[None, :, :, None]
            risk = fewer[..., counts] * (1 - up) + fewer[..., counts - 1] * up
            front = self._merge(front, part, risk.reshape(*risk.shape[:2], -1))
        return _Front(front.pools, front.spares, -safe_log(1 - front.risk))

    def _amounts(self, pools: Ints, spares: Ints) -> Floats:
        return np.column_stack([cap.totals_of(pools, spares) for cap in self._caps])

    def _nothing(self, risk: Floats) -> _Front:
        return _Front(np.zeros(0, dtype=np.int64), np.zeros((1, 0), dtype=np.int64), risk[None])

    def _merge(self, left: _Front, right: _Front, pair_risk: Floats) -> _Front:
        left_amounts, right_amounts = (
            self._amounts(front.pools, front.spares) for front in (left, right)
        )
        amounts = (left_amounts[:, None] + right_amounts[None]).reshape(-1, len(self._ceilings))
        risk = pair_risk.reshape(len(amounts), -1)
        # The first pair has the fewest spares. Keeping it leaves the optimiser to find it too dear.
        affordable = np.all(amounts <= self._ceilings, axis=1)
        affordable[0] = True
        pairs = np.flatnonzero(affordable)
        pairs = pairs[self._efficient(amounts[pairs], risk[pairs])]
        from_left, from_right = np.divmod(pairs, len(right.risk))
        spares = np.hstack([left.spares[from_left], right.spares[from_right]])
        return _Front(np.r_[left.pools, right.pools], spares, risk[pairs])

    def _efficient(self, amounts: Floats, risk: Floats) -> Ints:
        columns = np.hstack([amounts, risk])
        columns = columns[:, np.ptp(columns, axis=0) > 0]
        if amounts.shape[1] > 1 or columns.shape[1] > 2 or np.ptp(amounts) == 0:
            exact = _undominated_in_many(columns, self._front_size)
            if exact is not None:
                return exact
            self._complete = False
        kept = undominated(amounts[:, 0], risk.sum(axis=1))
        if self._complete and len(kept) < self._size_for_a_proof:
            return kept
        return kept[self._thinned(len(kept))]

    def _within_reach(self, left: _Front, right: _Front) -> list[_Front]:
        """Thin two fronts that have too many pairs."""
        if len(left.risk) * len(right.risk) <= _MOST_PAIRS:
            return [left, right]
        fronts = [(front, self._thinned(len(front.risk))) for front in (left, right)]
        return [_Front(front.pools, front.spares[rows], front.risk[rows]) for front, rows in fronts]

    def _thinned(self, count: int) -> Ints:
        if count <= self._front_size:
            return np.arange(count)
        self._complete = False
        # Denser at the cheap end, where each step matters most.
        ranks = np.linspace(0, 1, self._front_size) ** 2 * (count - 1)
        return np.unique(np.rint(ranks).astype(np.int64))


def _undominated_in_many(columns: Floats, most: int) -> Ints | None:
    """The rows that no other equals or beats in every column; None if there are too many."""
    if not columns.size:
        return np.zeros(1, dtype=np.int64)
    if len(columns) > 100 * most:
        return None
    rest = np.lexsort(columns.T[::-1])
    kept: list[int] = []
    while len(rest):
        if len(kept) == most:
            return None
        kept.append(int(rest[0]))
        rest = rest[np.any(columns[rest] < columns[rest[0]], axis=1)]
    return np.array(kept)
