"""The options that the optimiser chooses among: spares to add, and the risk left with them.

Losses add up over items in series. An item is a pool, or a whole k-of-n choice, whose options
are the efficient ways to spare its branches.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import csr_array, vstack

from ..arrays import Flags, Floats, Ints
from ..endurance.structure import Choice, Series, safe_log
from .core_search import undominated
from .marginal_allocation import lower_hull
from .stock_levels import Goal, PoolOptions
from .terms import Cap

_MOST_LEVELS_IN_A_CHOICE = 4000
_MOST_PAIRS = 4_000_000
_MOST_COUNTS_COMPARED = 4
_FEW_ROWS = 100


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
    """Efficient options (rows) for part of a choice. `risk` is any columns to keep low.

    Each of `steps` has, for each of its options, the row of the step before and more pools' spares.
    """

    pools: Ints
    amounts: Floats
    risk: Floats
    steps: tuple[tuple[Ints, Ints], ...]

    @property
    def spares(self) -> Ints:
        rows, columns = np.arange(len(self.risk)), []
        for earlier_rows, spares in reversed(self.steps):
            columns.append(spares[rows])
            rows = earlier_rows[rows]
        return np.hstack(columns[::-1])

    def take(self, rows: Ints) -> "_Front":
        *earlier, (earlier_rows, spares) = self.steps
        steps = (*earlier, (earlier_rows[rows], spares[rows]))
        return _Front(self.pools, self.amounts[rows], self.risk[rows], steps)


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
            row, column = np.nonzero(dense := front.spares)
            entries = (dense[row, column], (row, front.pools[column]))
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
            front = self._merge(front, part, partial(_summed, front.risk, part.risk))
        return front

    def _pool_front(self, pool: int) -> _Front:
        if len(rows := np.arange(*np.searchsorted(self._families.top, [pool, pool + 1]))):
            family = self._families.take(rows)
            pools = np.unique(family.spares.indices).astype(np.int64)
            front = self._front(pools, family.spares[:, pools].toarray(), family.loss)
            return front.take(self._efficient(front.amounts, front.risk))
        own = self._options.take(np.arange(*np.searchsorted(self._options.pool, [pool, pool + 1])))
        amounts = self._amounts(np.array([pool]), own.added[:, None])
        affordable = np.all(amounts <= self._ceilings, axis=1)
        own = own.take(np.arange(max(affordable.sum(), 1)))
        if len(own.added) > _MOST_LEVELS_IN_A_CHOICE:
            self._complete = False
            own = own.take(lower_hull(own.added, own.loss.sum(axis=1)))
        return self._front(np.array([pool]), own.added[:, None], own.loss)

    def _choice_front(self, choice: Choice) -> _Front:
        """Merge the branches in turn, tracking P(fewer than j are up) for each j still needed."""
        goals, required = len(self._ships), choice.required
        front, counts = self._nothing(np.zeros(0)), np.zeros(0, dtype=np.int64)
        for merged, branch in enumerate(reversed(choice.branches), start=1):
            front, part = self._within_reach(front, self._series_front(branch))
            # Fewer than none is impossible, and fewer than more than there are is certain.
            first = max(1, merged - choice.may_lose)
            fewer = np.ones((len(front.risk), goals, min(merged, required) - first + 2))
            fewer[..., 0] = 0.0
            fewer[..., counts - first + 1] = front.risk.reshape(len(fewer), goals, len(counts))
            counts = np.arange(first, min(merged, required) + 1)
            up = np.exp(-part.risk)
            sums = fewer[..., 1:].sum(axis=2) @ (1 - up).T + fewer[..., :-1].sum(axis=2) @ up.T
            # With so many columns hardly any option is beaten in all, so only a proof tries that.
            is_wide = not self._complete and len(counts) > _MOST_COUNTS_COMPARED
            front = self._merge(
                front, part, partial(_too_few, fewer, up), sums if is_wide else None
            )
        return replace(front, risk=-safe_log(1 - front.risk))

    def _front(self, pools: Ints, spares: Ints, risk: Floats) -> _Front:
        first_step = np.zeros(len(spares), dtype=np.int64), spares
        return _Front(pools, self._amounts(pools, spares), risk, (first_step,))

    def _amounts(self, pools: Ints, spares: Ints) -> Floats:
        return np.column_stack([cap.totals_of(pools, spares) for cap in self._caps])

    def _nothing(self, risk: Floats) -> _Front:
        none = np.zeros(0, dtype=np.int64)
        return self._front(none, none[None], risk[None])

    def _merge(
        self,
        left: _Front,
        right: _Front,
        risk_of: Callable[[Ints, Ints], Floats],
        ranking: Floats | None = None,
    ) -> _Front:
        """The efficient pairs of rows, judged by their risks or else by a `ranking` of each."""
        amounts = (left.amounts[:, None] + right.amounts[None]).reshape(-1, len(self._ceilings))
        # The first pair has the fewest spares. Keeping it leaves the optimiser to find it too dear.
        affordable = np.all(amounts <= self._ceilings, axis=1)
        affordable[0] = True
        pairs = np.flatnonzero(affordable)
        if ranking is None:
            kept = self._efficient(amounts[pairs], risk_of(*np.divmod(pairs, len(right.risk))))
        else:
            pairs = pairs[_may_be_efficient(amounts[pairs, 0], ranking.ravel()[pairs])]
            kept = undominated(amounts[pairs, 0], ranking.ravel()[pairs])
            kept = kept[self._thinned(len(kept))]
        from_left, from_right = np.divmod(pairs[kept], len(right.risk))
        return _Front(
            np.concatenate([left.pools, right.pools]),
            amounts[pairs[kept]],
            risk_of(from_left, from_right),
            (*left.steps, (from_left, right.spares[from_right])),
        )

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
        return [front.take(self._thinned(len(front.risk))) for front in (left, right)]

    def _thinned(self, count: int) -> Ints:
        if count <= self._front_size:
            return np.arange(count)
        self._complete = False
        # Denser at the cheap end, where each step matters most.
        ranks = np.linspace(0, 1, self._front_size) ** 2 * (count - 1)
        return np.unique(np.rint(ranks).astype(np.int64))


def _summed(left: Floats, right: Floats, from_left: Ints, from_right: Ints) -> Floats:
    return left[from_left] + right[from_right]


def _too_few(fewer: Floats, up: Floats, from_left: Ints, from_right: Ints) -> Floats:
    """From P(fewer than j are up) for a run of j, that with one more branch, but for the first."""
    fewer, up = fewer[from_left], up[from_right, :, None]
    return (fewer[..., 1:] * (1 - up) + fewer[..., :-1] * up).reshape(len(fewer), -1)


def _may_be_efficient(amounts: Floats, risk: Floats) -> Flags:
    """Rules out, with no sort, the rows that one in a cheaper band of amounts equals or beats."""
    least, span = amounts.min(), np.ptp(amounts)
    if not 0 < span < np.inf:
        return np.ones(len(amounts), dtype=bool)
    bands = len(amounts) // 4 + 1
    band = ((amounts - least) / span * bands).astype(np.int64)
    lowest = np.full(bands + 2, np.inf)
    np.minimum.at(lowest, band + 1, risk)
    is_beaten: Flags = (band > 0) & (risk >= np.minimum.accumulate(lowest)[band])
    return ~is_beaten


def _undominated_in_many(columns: Floats, most: int) -> Ints | None:
    """The rows that no other equals or beats in every column; None if there are too many."""
    if not columns.size:
        return np.zeros(1, dtype=np.int64)
    if len(columns) > 100 * most:
        return None
    # A row that no other beats on the first column and the sum of the rest is one of them.
    if len(columns) > most and len(undominated(columns[:, 0], columns[:, 1:].sum(axis=1))) > most:
        return None
    rest = np.lexsort(columns.T[::-1])
    # In this order no row is beaten on the first column by a later one.
    later_columns = np.ascontiguousarray(columns[rest, 1:].T)
    is_left, kept, at = np.ones(len(rest), dtype=bool), list[int](), 0
    while is_left[at]:
        if len(kept) == most:
            return None
        kept.append(int(rest[at]))
        is_left[at:] &= (later_columns[:, at:] < later_columns[:, at, None]).any(axis=0)
        if len(rest) > _FEW_ROWS and 0 < 2 * np.count_nonzero(is_left) < len(rest):
            rest, later_columns = rest[is_left], np.compress(is_left, later_columns, axis=1)
            is_left = is_left[is_left]
        at = int(is_left.argmax())
    return np.array(kept)
