"""Good stocks for a cluster of assemblies and parts, from the cheapest to the safest.

At each of a ladder of prices for loss, one NIIN after another takes its best stock at the depot
and at each base, given the others', until none moves. The neighbours of the lists that matter are
then tried, which fills the gaps between the rungs. Nothing here is a proof.
"""

import numpy as np

from ..arrays import Floats, Ints
from ..sparing.core_search import undominated
from .echelons import Aim
from .indentures import Cluster, Sites

_RUNGS = 24
_FINE_RUNGS = 12
_LEAST_LOSS = 1e-8
_MOST_SWEEPS = 40
_LISTS_TO_EXPAND = 24
_MOST_MOVES = 600
_MOST_CELLS_TO_SWAP = 20


class ClusterSearch:
    """`stocks` has the efficient ones so far (rows), by rising `amount` and falling `loss`."""

    def __init__(self, cluster: Cluster, aim: Aim, on_hand: Ints, unit_amounts: Floats) -> None:
        self.cluster, self._aim, self._on_hand, self._amounts = cluster, aim, on_hand, unit_amounts
        self.stocks, self.amount, self.loss = on_hand[None][:0], np.zeros(0), np.zeros(0)
        self._expanded: set[bytes] = set()
        self._is_refined = False
        bare = cluster.sites(on_hand[None])
        self._steps = [
            (
                _steps(bare[item].depot_orders.mean) * (not own.buys_for_itself),
                _steps(bare[item].base_orders.mean),
            )
            for item, own in enumerate(cluster.items)
        ]
        self._keep(on_hand[None])
        highest = unit_amounts.max() / _LEAST_LOSS
        # Most of the rungs go where lists are usually chosen.
        spacing = np.linspace(0, 1, _RUNGS) ** 1.7
        prices = unit_amounts.min() * (highest / unit_amounts.min()) ** spacing
        self._descend(np.repeat(on_hand[None], _RUNGS, axis=0), prices)

    @property
    def added(self) -> Ints:
        """The spares that each efficient stock (rows) adds of each NIIN."""
        added: Ints = (self.stocks - self._on_hand).sum(axis=2)
        return added

    def row_of(self, added: Ints) -> int:
        return int(np.flatnonzero((self.added == added).all(axis=1))[0])

    def explore(self, added: Ints) -> bool:
        """Try stocks near one that has been found. Returns whether any was left to try."""
        row = int(np.searchsorted(self.amount, added @ self._amounts * (1 - 1e-12)))
        if not self._is_refined and len(self.loss) > 1:
            self._is_refined = True
            near = np.arange(max(row - 2, 0), min(row + 3, len(self.loss)))
            slopes = np.diff(self.amount[near]) / -np.diff(self.loss[near])
            prices = np.geomspace(slopes.min() / 1.5, slopes.max() * 1.5, _FINE_RUNGS)
            self._descend(self.stocks[np.resize(near, _FINE_RUNGS)], prices)
            return True
        nearest = np.argsort(np.abs(np.arange(len(self.loss)) - row), kind="stable")
        stocks = self.stocks[nearest[:_LISTS_TO_EXPAND]]
        new = [each for each in stocks if each.tobytes() not in self._expanded]
        if not new or (moves := self._moves()) is None:
            return False
        self._expanded.update(each.tobytes() for each in new)
        tried = (np.array(new)[:, None] + moves).reshape(-1, *self._on_hand.shape)
        self._keep(np.unique(tried[(tried >= self._on_hand).all(axis=(1, 2))], axis=0))
        return True

    def _keep(self, stocks: Ints) -> None:
        amount = np.r_[self.amount, (stocks - self._on_hand).sum(axis=2) @ self._amounts]
        loss = np.r_[self.loss, self.cluster.total_loss(stocks, self._aim)]
        kept = undominated(amount, loss)
        self.stocks = np.concatenate([self.stocks, stocks])[kept]
        self.amount, self.loss = amount[kept], loss[kept]

    def _descend(self, stocks: Ints, prices: Floats) -> None:
        """From parts first and from assemblies first, which end in different places."""
        for order in (self.cluster.parts_first, self.cluster.parts_first[::-1]):
            stock, rows = stocks.copy(), np.arange(len(prices))
            for _ in range(_MOST_SWEEPS):
                # The added axes are for the depot's and the bases' trial levels.
                own = stock[rows]
                wide = own[:, None, None]
                sites: dict[int, Sites] = {}
                for item in self.cluster.parts_first:
                    self._update(sites, wide, item)
                for item in order:
                    own[:, item] = self._best_stock(item, wide, sites, prices[rows])
                    for each in self.cluster.affected[item]:
                        self._update(sites, wide, each)
                has_moved = (own != stock[rows]).any(axis=(1, 2))
                stock[rows] = own
                if not len(rows := rows[has_moved]):
                    break
            self._keep(stock)

    def _update(self, sites: dict[int, Sites], stock: Ints, item: int) -> None:
        own = stock[..., item, :]
        sites[item] = self.cluster.sites_of(item, own[..., :1], own[..., 1:], sites)

    def _best_stock(self, item: int, stock: Ints, sites: dict[int, Sites], prices: Floats) -> Ints:
        """Given the depot's level the bases do not affect each other, so each takes its best."""
        cluster, floor, (depot_steps, base_steps) = (
            self.cluster,
            self._on_hand[item],
            self._steps[item],
        )
        depot = np.maximum(stock[..., item, :1] + depot_steps[:, None, None], floor[:1])
        bases = np.maximum(stock[..., item, 1:] + base_steps[:, None], floor[1:])
        trial = sites | {item: cluster.sites_of(item, depot, bases, sites)}
        loss = cluster.loss(item, trial[item], bases, self._aim)
        for each in cluster.affected[item][1:]:
            self._update(trial, stock, each)
            loss = loss + cluster.loss(each, trial[each], stock[..., each, 1:], self._aim)
        value = bases * self._amounts[item] + prices[:, None, None, None] * loss
        level = (value.min(axis=2).sum(axis=2) + depot[:, :, 0, 0] * self._amounts[item]).argmin(1)
        rows = np.arange(len(prices))
        steps = value[rows, level].argmin(axis=1)
        at_bases = np.take_along_axis(bases[:, 0], steps[:, None], axis=1)[:, 0]
        return np.column_stack([depot[rows, level, 0, 0], at_bases])

    def _moves(self) -> Ints | None:
        """Changes to a stock: one more or fewer at a site or at every base, and pairs of those."""
        count, sites = self._on_hand.shape
        if 2 * count * (sites + 1) > _MOST_MOVES:
            return None
        at_sites = np.vstack([np.eye(sites, dtype=np.int64), np.arange(sites) > 0])
        singles = np.zeros((count, len(at_sites), count, sites), dtype=np.int64)
        for item, own in enumerate(self.cluster.items):
            singles[item, int(own.buys_for_itself) :, item] = at_sites[int(own.buys_for_itself) :]
        singles = np.unique(singles.reshape(-1, count, sites), axis=0)
        swaps = singles[:, None] - singles
        if len(singles) > _MOST_CELLS_TO_SWAP:
            is_own = singles.sum(axis=2) > 0
            swaps = swaps[(is_own @ is_own.T) & (sites <= _MOST_CELLS_TO_SWAP)]
        return np.concatenate([singles, -singles, swaps.reshape(-1, count, sites)])


def _steps(mean: Floats) -> Ints:
    """The changes of level to try, with none first so that a tie stays put."""
    strides = [1, 2, *(4**power for power in range(1, 12) if 4**power <= mean.max() + 1)]
    return np.array([0, *(sign * stride for stride in strides for sign in (-1, 1))])
