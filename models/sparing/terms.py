"""What a list is judged by and limited to, and the list that the optimiser gives."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..limits import MAX_SPARES


@dataclass(frozen=True, eq=False)
class Cap:
    """A limit on a total, such as weight, given the amount of one spare of each pool.

    With `owned`, only the spares above those count, as for a limit on what is bought.
    """

    unit_amounts: Floats
    limit: float
    owned: Ints | None = None

    def amounts(self, pool: Ints, spares: Ints) -> Floats:
        """What each number of spares of each pool counts."""
        counted = spares if self.owned is None else np.maximum(spares - self.owned[pool], 0)
        return counted * self.unit_amounts[pool]

    def totals(self, lists: csr_array) -> Floats:
        """The total of each list (row)."""
        if self.owned is not None:
            lists = lists.copy()
            lists.data = np.maximum(lists.data - self.owned[lists.indices], 0)
        return np.asarray(lists @ self.unit_amounts)

    def totals_of(self, pools: Ints, spares: Ints) -> Floats:
        """The same for lists that have a column for each of these pools only."""
        counted = spares if self.owned is None else np.maximum(spares - self.owned[pools], 0)
        return np.asarray(counted @ self.unit_amounts[pools])


@dataclass(frozen=True, eq=False)
class Terms:
    """What one spare of each pool counts towards the total, and the limits on the list.

    `fewest` and `most` bound the spares added to each pool. With a `budget`, the first goal's
    probability is made as high as that total allows, whatever its target. With `pack`,
    each pool's spares are added in whole packs of that many.
    """

    unit_amounts: Floats
    fewest: Ints
    most: Ints
    budget: float | None = None
    caps: tuple[Cap, ...] = ()
    seconds: float = 10.0
    pack: Ints | None = None

    @classmethod
    def counting(cls, pool_count: int) -> "Terms":
        none = np.zeros(pool_count, dtype=np.int64)
        return cls(np.ones(pool_count), none, none + MAX_SPARES)

    @property
    def limits(self) -> tuple[Cap, ...]:
        """The budget, if any, and the caps."""
        budget = () if self.budget is None else (Cap(self.unit_amounts, self.budget),)
        return (*budget, *self.caps)

    def in_whole_packs(self) -> tuple[Ints, Ints, Ints]:
        """The fewest and the most spares to add, and the pack. The fewest wins if they cross."""
        pack = np.ones_like(self.fewest) if self.pack is None else self.pack
        fewest = -(-self.fewest // pack) * pack
        return fewest, np.maximum(self.most // pack * pack, fewest), pack

    def for_highest_probability(self) -> "Terms":
        """The same limits, with one of them as the budget."""
        ample = Cap(self.unit_amounts, float(self.unit_amounts @ self.most) + 1)
        first, *others = self.limits or (ample,)
        return replace(
            self, unit_amounts=first.unit_amounts, budget=first.limit, caps=tuple(others)
        )


@dataclass(frozen=True, eq=False)
class Allocation:
    """The spares to add to each pool.

    `gap` is the distance to the proven bound, as a share of the total or, under a budget, of the
    probability. It is None where no bound is known. `cut_short` says that the time limit stopped
    a step, so that a quicker machine might give another list.
    """

    added: Ints
    optimal: bool
    gap: float | None
    cut_short: bool = False
