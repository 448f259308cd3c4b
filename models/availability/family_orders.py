"""One ship's assemblies in the long run, each waiting for its own orders and for its parts.

A part that is out of stock takes a spare of its assembly until the part comes. So the assembly's
orders outstanding are its own plus its parts' backorders, which is the sum of a family without
resupply, with each member's lead time in place of the deployment. It is convolved whole.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.families import less_stock, stocked_groups
from ..endurance.pools import Pools
from ..endurance.stock_curves import StockCurves
from ..indenture import Indenture
from .orders import Orders

_MOMENT_HOURS = 0.01


@dataclass(frozen=True, eq=False)
class FamilyOrders:
    """Each array has an entry for each pool, and is of one ship.

    `backorders` counts what an assembly's parts make it lack too. Systems wait for `direct_share`
    of them. For a top, `up` is the family's chance, and the two rates are how often a unit is
    wanted that no shelf of the family can give, and how often the family goes down.
    """

    up: Floats
    backorders: Floats
    in_stock: Floats
    direct_share: Floats
    unmet_per_hour: Floats
    stops_per_hour: Floats

    @classmethod
    def of(cls, pools: Pools, indenture: Indenture, lead_hours: Floats) -> Self:
        """A moment more on every lead time adds that moment's jobs, which gives the rates."""
        up, backorders, in_stock = _figures(pools, indenture, lead_hours)
        later_up, later_backorders, _ = _figures(pools, indenture, lead_hours + _MOMENT_HOURS)
        share = np.where(
            indenture.uses > 0, indenture.operating / np.maximum(indenture.running, 1), 1
        )
        unmet = np.maximum(later_backorders - backorders, 0) * share / _MOMENT_HOURS
        stops = np.maximum(up - later_up, 0) / _MOMENT_HOURS
        return cls(up, backorders, in_stock, share, unmet, stops)


def _figures(pools: Pools, indenture: Indenture, hours: Floats) -> tuple[Floats, Floats, Floats]:
    orders, curves = Orders(pools, hours), StockCurves(pools.without_margin(), hours)
    backorders, mean = orders.backorders(pools.spares), orders.mean
    up, in_stock = np.ones((2, len(pools)))

    def at_most(pool: Ints, count: Ints) -> Floats:
        cells = np.broadcast_to(pool, count.shape).ravel()
        return curves.probability(cells, count.ravel()).reshape(count.shape)

    for group in stocked_groups(indenture, pools.spares):
        for rows, stocked, width in group.by_width():
            families, every = stocked.families, np.arange(len(rows))
            own = at_most(families.pool, stocked.counts(width))
            whole = stocked.demands(own.copy(), pools.is_compound)
            for member in reversed(range(families.assemblies)):
                pool, stock = families.pool[:, member], stocked.stock[:, member]
                inside = families.parent == member
                waiting = (backorders[families.pool] * families.share)[:, inside].sum(axis=1)
                filled = ((1 - whole[member]) * (np.arange(width)[:, None] < stock)).sum(axis=0)
                backorders[pool] = np.maximum(mean[pool] + waiting - filled, 0.0)
                in_stock[pool] = less_stock(whole[member], stock - 1)[0] * (stock > 0)
            up[families.top] = stocked.top_shortfall(own, pools.is_compound)[
                stocked.redundant, every
            ]
    return np.clip(up, 0, 1), backorders, in_stock
