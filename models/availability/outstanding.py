"""Orders outstanding: Poisson at a known rate (Palm's theorem), else negative binomial."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc, pdtrc

from ..arrays import Floats, Ints
from ..counts import probability_at_most, probability_of

_POISSON_FROM_SHAPE = 1e7


@dataclass(frozen=True, eq=False)
class Outstanding:
    """A count X with variance mean + mean^2 / shape. The arrays broadcast with any argument."""

    mean: Floats
    shape: Floats

    @classmethod
    def of_moments(cls, mean: Floats, excess: Floats) -> "Outstanding":
        """With a variance of `mean` plus `excess`, or Poisson where that is next to none."""
        mean, excess = np.broadcast_arrays(mean, excess)
        is_wider = (excess * _POISSON_FROM_SHAPE > mean**2) & (mean**2 > 0)
        return cls(
            mean, np.divide(mean**2, excess, out=np.full(mean.shape, np.inf), where=is_wider)
        )

    def at_most(self, count: Ints) -> Floats:
        chance = probability_at_most(np.maximum(count, 0), self.mean, self.shape)
        return np.where(count < 0, 0.0, chance)

    def exactly(self, count: Ints) -> Floats:
        """For counts from 1 up."""
        return probability_of(count, self.mean, self.shape)

    def above(self, count: Ints) -> Floats:
        """P(X > count), precise far into the tail."""
        count, mean, shape = np.broadcast_arrays(count, self.mean, self.shape)
        chance = np.ones(mean.shape)
        known, mixed = (count >= 0) & np.isinf(shape), (count >= 0) & np.isfinite(shape)
        chance[known] = pdtrc(count[known], mean[known])
        a, m = shape[mixed], mean[mixed]
        chance[mixed] = betainc(count[mixed] + 1.0, a, m / (a + m))
        return chance

    def seen_by_a_demand(self) -> "Outstanding":
        """The orders that an arriving demand finds.

        Demands come more often where the unknown rate is high, which adds 1 to its shape.
        """
        return Outstanding(self.mean * (1 + 1 / self.shape), self.shape + 1)

    def fill_rate(self, stock: Ints) -> Floats:
        """The share of demands that find a spare on the shelf."""
        return self.seen_by_a_demand().at_most(stock - 1)

    def backorders(self, stock: Ints) -> Floats:
        """E[max(X - s, 0)] = mean P(X' >= s) - s P(X > s), where X' is as seen by a demand.

        >>> orders = Outstanding(np.array(1.0), np.array(np.inf))
        >>> orders.backorders(np.arange(3)).round(4).tolist()
        [1.0, 0.3679, 0.1036]
        """
        beyond = self.mean * self.seen_by_a_demand().above(stock - 1)
        return np.maximum(beyond - stock * self.above(stock), 0.0)

    def backorder_moments(self, stock: Ints) -> tuple[Floats, Floats]:
        """The mean and the variance of max(X - s, 0)."""
        once = self.seen_by_a_demand()
        pairs = self.mean * once.mean * once.seen_by_a_demand().above(stock - 2)
        singles, short = self.mean * once.above(stock - 1), self.above(stock)
        mean = np.maximum(singles - stock * short, 0.0)
        square = pairs + (1 - 2 * stock) * singles + stock**2 * short
        return mean, np.maximum(square - mean**2, 0.0)

    def backorders_with_rate(self, stock: Ints) -> Floats:
        """The covariance of the backorders with the unknown factor of the rate."""
        plain = Outstanding(self.mean, self.shape)
        return plain.seen_by_a_demand().backorders(stock) - plain.backorders(stock)
