"""Orders outstanding where stock is bought in lots (Hadley and Whitin's (r, Q) policy).

With a reorder point R and lots of Q, the stock on hand and on order, less backorders, is evenly
spread over R + 1 to R + Q. So the shelf behaves as one of R + Q that orders one for one, but also
lacks the 0 to Q - 1 units that are used and not yet ordered.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .outstanding import Outstanding


@dataclass(frozen=True, eq=False)
class InLots(Outstanding):
    """`mean` and `shape` are those of the demand in a lead time. A stock is R + Q.

    A lot is ordered at the latest when a demand has to wait, so R is never below -1.

    >>> orders = InLots(np.array(3.0), np.array(np.inf), 5)
    >>> [round(float(figure(np.array(8))), 6) for figure in (orders.backorders, orders.fill_rate)]
    [0.105433, 0.866633]
    """

    lot: int

    def at_most(self, count: Ints) -> Floats:
        return self._averaged(Outstanding.at_most, count)

    def fill_rate(self, stock: Ints) -> Floats:
        return self._averaged(Outstanding.fill_rate, stock)

    def backorders(self, stock: Ints) -> Floats:
        return self._averaged(Outstanding.backorders, stock)

    def backorder_moments(self, stock: Ints) -> tuple[Floats, Floats]:
        def square(orders: Outstanding, level: Ints) -> Floats:
            mean, variance = orders.backorder_moments(level)
            return variance + mean**2

        mean = self.backorders(stock)
        return mean, np.maximum(self._averaged(square, stock) - mean**2, 0.0)

    def backorders_with_rate(self, stock: Ints) -> Floats:
        return self._averaged(Outstanding.backorders_with_rate, stock)

    def _averaged(self, figure: Callable[[Outstanding, Ints], Floats], stock: Ints) -> Floats:
        """A figure's mean over the lot, from one table for each distinct demand."""
        mean, shape, top = np.broadcast_arrays(self.mean, self.shape, stock)
        top = np.maximum(top, self.lot - 1)
        kinds, kind = np.unique(mean + 1j / shape, return_inverse=True)
        with np.errstate(divide="ignore"):
            orders = Outstanding(kinds.real[:, None], 1 / kinds.imag[:, None])
        first, kind = int(top.min()) - self.lot + 1, kind.reshape(top.shape)
        table = figure(orders, np.arange(first, top.max() + 1))
        # Summed from the far end, so that a figure near zero keeps its digits.
        sums = np.pad(np.cumsum(table[:, ::-1], axis=1)[:, ::-1], [(0, 0), (0, 1)])
        past = top - first + 1
        averaged: Floats = (sums[kind, past - self.lot] - sums[kind, past]) / self.lot
        return averaged


def in_lots(orders: Outstanding, lot: int) -> Outstanding:
    return orders if lot == 1 else InLots(orders.mean, orders.shape, lot)
