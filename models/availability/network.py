"""Many NIINs over a depot and its bases: which to stock, by the optimiser of the spares list."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.structure import Series, safe_log
from ..sparing.allocation import SparingProblem
from ..sparing.stock_levels import Goal
from ..sparing.terms import Allocation, Terms
from .echelons import Item, Splits

_CURVE_POINTS = 40
_LARGEST_LOSS = 500.0


@dataclass(frozen=True, eq=False)
class Position:
    """One NIIN at a given stock. Each array has an entry for each base."""

    depot_stock: int
    depot_outstanding: float
    depot_backorders: float
    stock: Ints
    outstanding: Floats
    backorders: Floats
    log_up: Floats


def position(item: Item, depot_stock: int, base_stock: Ints) -> Position:
    orders = item.at_bases(np.array(depot_stock))
    return Position(
        depot_stock=depot_stock,
        depot_outstanding=float(item.at_depot.mean),
        depot_backorders=float(item.at_depot.backorders(np.array(depot_stock))),
        stock=base_stock,
        outstanding=orders.mean,
        backorders=orders.backorders(base_stock),
        log_up=safe_log(orders.at_most(base_stock + item.redundant_units)),
    )


class NetworkProblem:
    """The least total for a `target`, or the least loss within a `budget`.

    The target is the geometric mean of the bases' supply availabilities, which keeps the NIINs
    apart and so allows a proof.
    """

    def __init__(
        self,
        splits: Sequence[Splits],
        unit_amounts: Floats,
        *,
        target: float | None = None,
        budget: float | None = None,
        seconds: float = 10.0,
    ) -> None:
        sizes = np.array([len(each.loss) for each in splits])
        self._starts = np.cumsum(sizes) - sizes
        self._loss = np.concatenate([each.loss for each in splits])
        bases = len(splits[0].base_on_hand)
        # The optimiser takes probabilities. Under a budget any scale that avoids underflow will do.
        scale = bases if budget is None else max(bases, self._loss.max() / _LARGEST_LOSS)
        goal = Goal(target or 1.0, lambda item, added: np.exp(-self.losses(item, added) / scale))
        terms = Terms(unit_amounts, np.zeros_like(sizes), sizes - 1, budget, seconds=seconds)
        self._problem = SparingProblem(Series(np.arange(len(splits))), [goal], terms)

    def losses(self, item: Ints, added: Ints) -> Floats:
        losses: Floats = self._loss[self._starts[item] + added]
        return losses

    def allocate(self) -> Allocation | None:
        return self._problem.allocate()

    def curve(self, chosen: Ints) -> Ints:
        """Efficient lists (rows), on until a tenth of the loss that `chosen` leaves is left.

        For one NIIN these are all the totals, since the best split of each is worth seeing.
        """
        items = np.arange(len(chosen))
        enough = max(self.losses(items, chosen).sum() / 10, 1e-6)
        if len(items) == 1:
            last = max(int(np.argmax(self._loss <= enough)), int(chosen[0]))
            return np.unique(np.linspace(0, last, 5 * _CURVE_POINTS).round().astype(int))[:, None]
        changes = self._problem.path().changes
        lengths = range(changes.shape[0] + 1)

        def after(steps: int) -> Ints:
            return np.asarray(changes[:steps].sum(axis=0), dtype=np.int64)

        last = bisect_left(
            lengths, True, 1, key=lambda n: self.losses(items, after(n)).sum() <= enough
        )
        steps = np.unique(np.linspace(1, min(last, lengths[-1]), _CURVE_POINTS).round().astype(int))
        return np.array([after(each) for each in steps])
