"""Redundancy that is less than it looks: failures with a common cause, and failures in standby."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints


@dataclass(frozen=True)
class Dependence:
    """How one pool's units fail other than singly and while running. Rates are shares of a unit's.

    A running unit fails on its own at `own_share`, and an idle one at `standby_share` times that.
    For each of `shocks`, a common cause takes that many units at once, and comes at that share
    for each unit installed.
    """

    own_share: float = 1.0
    standby_share: float = 0.0
    shocks: tuple[tuple[int, float], ...] = ()

    @property
    def shock_share(self) -> float:
        return sum(share for _, share in self.shocks)

    def own_rate(self, working: Ints | int, operating: int) -> Floats:
        """The rate at which so many working units fail on their own, as a multiple of a unit's."""
        running = np.minimum(working, operating)
        rate: Floats = self.own_share * (running + self.standby_share * (working - running))
        return rate

    @property
    def most_units(self) -> int:
        return max((units for units, _ in self.shocks), default=1)

    def shock_units(self, uniform: Floats) -> Ints:
        """The sizes of the shocks that these numbers from 0 to 1 stand for."""
        units, shares = np.array(self.shocks or [(0, 1.0)]).T
        which = np.searchsorted(np.cumsum(shares)[:-1], uniform * shares.sum(), side="right")
        drawn: Ints = units.astype(np.int64)[which]
        return drawn
