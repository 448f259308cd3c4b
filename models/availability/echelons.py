"""A depot and its bases, by Sherbrooke's VARI-METRIC.

Base j sends the share f of the depot's demand. Its orders outstanding are those in local repair or
in shipment, with mean u, and its part of the depot's backorders B:

    mean     = u + f E[B]
    variance = u + f (1 - f) E[B] + f^2 Var[B]  +  u^2 / a + 2 u f Cov[t, B]

They are taken as negative binomial with those two moments. The last two terms are for a rate that
is uncertain by a gamma factor t, of mean 1 and shape a, common to all bases.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.structure import safe_log
from ..jobs import JobSizes, RateMixture
from ..limits import TooLargeError
from .lots import InLots, in_lots
from .outstanding import Outstanding

Aim = Literal["availability", "backorders"]

_NEGLIGIBLE = 1e-11
_MAX_CELLS = 20_000_000


@dataclass(frozen=True, eq=False)
class Item:
    """One NIIN. Each array has an entry for each base.

    A base is up while its backorders do not pass `redundant_units`: installed less required.
    With `job_sizes`, for one pool, the demands are jobs.

    `scrap_fraction` of the failed units are bought again by the depot, which takes `lead_hours`.
    It buys a `lot` at a time, unless the one base does because it `buys_for_itself`.
    """

    demands_per_hour: Floats
    local_fraction: Floats
    local_repair_hours: Floats
    shipping_hours: Floats
    redundant_units: Ints
    turnaround_hours: float
    rate_shape: float = np.inf
    job_sizes: JobSizes | None = None
    rate_mixture: RateMixture | None = None
    scrap_fraction: float = 0.0
    lead_hours: float = 0.0
    lot: int = 1
    buys_for_itself: bool = False

    @property
    def depot_lot(self) -> int:
        return 1 if self.buys_for_itself else self.lot

    @property
    def base_lot(self) -> int:
        return self.lot if self.buys_for_itself else 1

    @property
    def unit_spread(self) -> float:
        """The variance of the units that jobs take, over their mean, at a known rate."""
        return float(self.sizes.moment(2)[0] / self.sizes.mean_units[0])

    @property
    def sizes(self) -> JobSizes:
        return JobSizes.single(1) if self.job_sizes is None else self.job_sizes

    @property
    def gammas(self) -> RateMixture:
        return self.rate_mixture or RateMixture.one_gamma(np.array([self.rate_shape]))

    @property
    def has_jobs(self) -> bool:
        """Whether the demand is more than single failures at a rate with one gamma."""
        is_mixed = self.rate_mixture is not None and self.rate_mixture.weights.max() < 1
        return bool(is_mixed or (self.job_sizes is not None and not self.job_sizes.is_single[0]))

    @property
    def stops_per_hour(self) -> Floats:
        """At each base, the jobs that take more than its redundant units."""
        at_each = self.sizes.take(np.zeros_like(self.redundant_units))
        return self.demands_per_hour * at_each.chance_above(self.redundant_units)

    @property
    def jobs_on_the_way(self) -> Floats:
        """Each base's mean number in local repair or in shipment."""
        in_repair = self.demands_per_hour * self.local_fraction * self.local_repair_hours
        return in_repair + self.sent_per_hour * self.shipping_hours

    @property
    def sent_per_hour(self) -> Floats:
        return self.demands_per_hour * (1 - self.local_fraction)

    @property
    def at_depot(self) -> Outstanding:
        scrapped = self.demands_per_hour.sum() * self.scrap_fraction
        repaired = max(self.sent_per_hour.sum() - scrapped, 0.0)
        mean = repaired * self.turnaround_hours + scrapped * self.lead_hours
        return in_lots(Outstanding(np.array(mean), np.array(self.rate_shape)), self.depot_lot)

    def at_bases(self, depot_stock: Ints) -> Outstanding:
        """The bases run along the last axis, against which `depot_stock` broadcasts."""
        depot, sent = self.at_depot, self.sent_per_hour
        share = sent / (sent.sum() or 1.0)
        own = self.jobs_on_the_way
        backorders, variance = depot.backorder_moments(depot_stock)
        excess = share**2 * (variance - backorders) + own**2 / self.rate_shape
        excess = excess + 2 * own * share * depot.backorders_with_rate(depot_stock)
        return in_lots(Outstanding.of_moments(own + share * backorders, excess), self.base_lot)


@dataclass(frozen=True, eq=False)
class Position:
    """One NIIN at a given stock. Each array has an entry for each base.

    Systems wait for `direct_share` of a base's backorders, and repairs for the rest. `fill_rates`,
    where they are known, start with the depot's.
    """

    depot_stock: int
    depot_outstanding: float
    depot_backorders: float
    stock: Ints
    outstanding: Floats
    backorders: Floats
    log_up: Floats
    direct_share: Floats | float = 1.0
    fill_rates: Floats | None = None


def two_moment_position(item: Item, depot_stock: int, base_stock: Ints) -> Position:
    orders = item.at_bases(np.array(depot_stock))
    return Position(
        depot_stock=depot_stock,
        depot_outstanding=float(item.at_depot.mean),
        depot_backorders=float(item.at_depot.backorders(np.array(depot_stock))),
        stock=base_stock,
        outstanding=orders.mean,
        backorders=orders.backorders(base_stock),
        log_up=safe_log(orders.at_most(base_stock + item.redundant_units)),
        fill_rates=np.append(
            item.at_depot.fill_rate(np.array(depot_stock)), orders.fill_rate(base_stock)
        ),
    )


@dataclass(frozen=True, eq=False)
class Splits:
    """The best use of 0, 1, 2, ... more spares of an item, on top of its stock on hand.

    `loss` is summed over the bases: -log of the chance of being up, or the expected backorders
    that redundancy does not cover.
    """

    item: Item
    aim: Aim
    depot_on_hand: int
    base_on_hand: Ints
    base_levels: int
    loss: Floats
    to_depot: Ints

    @property
    def least_loss(self) -> Floats:
        return self.loss

    def deeper(self, added: int) -> None:
        """The tables already go as deep as any spare can help."""

    def position(self, added: int) -> Position:
        return two_moment_position(self.item, *self.stock(added))

    def stock(self, added: int) -> tuple[int, Ints]:
        """The stock at the depot and at each base, with that on hand."""
        depot = self.depot_on_hand + int(self.to_depot[added])
        losses = _losses(
            self.item, self.aim, np.array([depot]), self.base_on_hand, self.base_levels
        )
        bases = len(self.base_on_hand)
        taken = _best_first(losses)[0, : added - self.to_depot[added]]
        return depot, self.base_on_hand + np.bincount(taken % bases, minlength=bases)


def best_splits(item: Item, aim: Aim, depot_on_hand: int, base_on_hand: Ints) -> Splits:
    """Split each total between depot and bases, by trying every depot stock.

    At the bases gains diminish, so the largest come first.

    >>> each = np.ones(5)
    >>> item = Item(23.2 * each, 0.2 * each, 0.01 * each, 0.01 * each, np.zeros(5, int), 0.02531)
    >>> splits = best_splits(item, "backorders", 0, np.zeros(5, int))
    >>> splits.to_depot[:9].tolist(), round(float(splits.loss[6]), 4)
    ([0, 1, 2, 3, 3, 2, 1, 2, 3], 0.6058)
    """
    bases = len(base_on_hand)
    depot_levels = 1 if item.buys_for_itself else _levels(item.at_depot, np.array([depot_on_hand]))
    worst = item.at_bases(np.array(depot_on_hand))
    base_levels = _levels(worst, base_on_hand + item.redundant_units)
    if depot_levels * base_levels * bases > _MAX_CELLS:
        raise TooLargeError(
            f"The search is past its limit of {_MAX_CELLS:,} stock levels for one NIIN. "
            "Check the demands, the times and their units."
        )
    losses = _losses(item, aim, depot_on_hand + np.arange(depot_levels), base_on_hand, base_levels)
    gains = -np.diff(losses, axis=1).reshape(depot_levels, -1)
    gains = np.take_along_axis(gains, _best_first(losses), axis=1)
    # Summed from the small end, so that a loss near zero keeps its digits.
    left = np.column_stack([losses[:, -1].sum(axis=1), gains[:, ::-1]]).cumsum(axis=1)[:, ::-1]

    loss, to_depot = best_level(left, np.arange(depot_levels))
    return Splits(item, aim, depot_on_hand, base_on_hand, base_levels, loss, to_depot)


def best_level(left: Floats, costs: Ints) -> tuple[Floats, Ints]:
    """The least loss at each total, and the depot level (a row of `left`) that gives it."""
    loss = np.full(costs[-1] + left.shape[1], np.inf)
    levels = np.zeros(len(loss), dtype=np.int64)
    for level, (cost, row) in enumerate(zip(costs.tolist(), left, strict=True)):
        better = cost + np.flatnonzero(row < loss[cost : cost + len(row)])
        loss[better], levels[better] = row[better - cost], level
    return loss, levels


def _levels(orders: Outstanding, start: Ints) -> int:
    """How many stock levels, from `start` up, it takes to leave a negligible backorder."""
    lot, orders = (
        orders.lot if isinstance(orders, InLots) else 1,
        Outstanding(orders.mean, orders.shape),
    )
    tried = np.unique(np.geomspace(1, _MAX_CELLS, 60).astype(np.int64))
    enough = orders.backorders(start + tried[:, None] - 1).max(axis=1) < _NEGLIGIBLE
    return int(tried[enough][0]) + lot - 1 if enough.any() else _MAX_CELLS + 1


def _losses(item: Item, aim: Aim, depot_stock: Ints, on_hand: Ints, levels: int) -> Floats:
    """The loss at each depot stock, number of spares added at a base, and base (three axes)."""
    orders = item.at_bases(depot_stock[:, None, None])
    margin = on_hand + item.redundant_units + np.arange(levels)[:, None]
    return orders.backorders(margin) if aim == "backorders" else -safe_log(orders.at_most(margin))


def _best_first(losses: Floats) -> Ints:
    """For each depot stock, the order in which to buy, as level x bases + base."""
    gains = -np.diff(losses, axis=1)
    # Rounding, or a chance too small to hold, must not put a base's later spare before an earlier.
    gains = np.maximum.accumulate(gains[:, ::-1], axis=1)[:, ::-1]
    return np.argsort(-gains.reshape(len(gains), -1), axis=1, kind="stable")
