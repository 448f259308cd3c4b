"""Assemblies and their parts over a depot and its bases: Sherbrooke's multi-indenture VARI-METRIC.

A repair waits for the part that it needs, so an assembly's orders outstanding at a site are those
in repair or in shipment, plus its share f of each part's backorders B there. A base adds its share
of the depot's backorders in the same way:

    mean     = u + sum of f E[B]
    variance = u + sum of f (1 - f) E[B] + f^2 Var[B]

Each is taken as negative binomial with those two moments. Uncertain rates and jobs of several
units widen the variance of u. A stock has the depot in its first column, and then each base.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from graphlib import TopologicalSorter
from typing import NamedTuple, Self

import numpy as np

from ..arrays import Floats, Ints
from ..endurance.structure import safe_log
from .echelons import Aim, Item, Position
from .lots import in_lots
from .outstanding import Outstanding


@dataclass(frozen=True, eq=False)
class Use:
    """`part` causes `share` of the failures of `assembly` at each base. Both are positions.

    A part that is changed `in_place` sends its assembly nowhere, and holds it up only if missing.
    """

    part: int
    assembly: int
    share: Floats
    in_place: bool = False


class _Shortage(NamedTuple):
    """The moments of backorders. `with_rate` is their covariance with the rate's factor."""

    mean: Floats
    variance: Floats
    with_rate: Floats


class Sites(NamedTuple):
    """One NIIN at the depot and at the bases. The last axis is the sites'."""

    depot_orders: Outstanding
    depot: _Shortage
    base_orders: Outstanding
    base: _Shortage


@dataclass(frozen=True, eq=False)
class _Flows:
    """Units an hour. `removed` at each base go to repair or scrap, and `direct` stop a system."""

    removed: Floats
    direct: Floats
    from_depot_repairs: float


@dataclass(frozen=True, eq=False)
class Cluster:
    """NIINs that are tied together by `uses`.

    Each item's `demands_per_hour` are its failures outside any assembly, its parts' included.
    """

    items: Sequence[Item]
    uses: Sequence[Use]

    @classmethod
    def each_of(cls, items: Sequence[Item], uses: Sequence[Use]) -> list[tuple[Ints, Self]]:
        """The clusters, each with the positions of its items. A NIIN alone is in one only if it
        is bought in lots and has jobs, which the models of single NIINs cannot do together.
        """
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        ends = np.array([(use.part, use.assembly) for use in uses], dtype=np.int64).reshape(-1, 2)
        links = coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(len(items),) * 2)
        label = connected_components(links, directed=False)[1].tolist()
        own_uses: dict[int, list[Use]] = {
            label[row]: [] for row, item in enumerate(items) if item.lot > 1 and item.has_jobs
        }
        for use in uses:
            own_uses.setdefault(label[use.part], []).append(use)
        members: dict[int, dict[int, int]] = {each: {} for each in own_uses}
        for row, each in enumerate(label):
            if each in members:
                members[each][row] = len(members[each])
        return [
            (
                np.array(list(at)),
                cls(
                    [items[row] for row in at],
                    [replace(u, part=at[u.part], assembly=at[u.assembly]) for u in own_uses[each]],
                ),
            )
            for each, at in members.items()
        ]

    @cached_property
    def parts_first(self) -> list[int]:
        order = TopologicalSorter({item: [u.part for u in own] for item, own in self._inside})
        return list(order.static_order())

    @cached_property
    def affected(self) -> list[list[int]]:
        """For each item: itself and the assemblies above it, parts first."""
        above = [{item} for item in range(len(self.items))]
        for item in reversed(self.parts_first):
            for use in self._inside[item][1]:
                above[use.part] |= above[item]
        rank = {item: place for place, item in enumerate(self.parts_first)}
        return [sorted(each, key=rank.__getitem__) for each in above]

    def demands_per_hour(self, item: int) -> Floats:
        """The units that the depot and each base are asked for."""
        flows, sent = self._flows[0][item], self._sent(item)
        return np.append(sent.sum() + flows.from_depot_repairs, flows.removed)

    def sites(self, stock: Ints) -> dict[int, Sites]:
        """Every item's, for stocks (rows) of each item (columns) at each site (last axis)."""
        found: dict[int, Sites] = {}
        for item in self.parts_first:
            found[item] = self.sites_of(item, stock[:, item, :1], stock[:, item, 1:], found)
        return found

    def sites_of(self, item: int, depot: Ints, bases: Ints, parts: dict[int, Sites]) -> Sites:
        """One item at stocks that broadcast with the figures of its parts."""
        own, (at_depot, at_bases, base_share, shares) = self.items[item], self._pipelines[item]
        shape, spread = 1 / float(own.gammas.relative_variance[0] or np.nan), own.unit_spread
        shape = np.inf if np.isnan(shape) else shape

        def orders(mean: Floats, waits: list[tuple[Floats, _Shortage]], lot: int) -> Outstanding:
            excess = mean * (spread - 1) + mean**2 / shape
            own_mean = mean
            for share, short in waits:
                mean = mean + share * short.mean
                excess = excess + share**2 * (short.variance - short.mean)
                excess = excess + share * (1 - share) * short.mean * (spread - 1)
                excess = excess + 2 * own_mean * share * short.with_rate
            return in_lots(Outstanding.of_moments(mean, excess), lot)

        def shortage(orders: Outstanding, stock: Ints) -> _Shortage:
            mean, variance = orders.backorder_moments(stock)
            if np.isinf(shape):
                return _Shortage(mean, variance, 0 * mean)
            # Only the part of the spread that comes from the rate moves with the rate.
            of_rate = np.minimum(orders.shape / shape, 1.0)
            return _Shortage(mean, variance, orders.backorders_with_rate(stock) * of_rate)

        waits = [(of_depot, parts[part].depot) for part, of_depot, _ in shares]
        depot_orders = orders(at_depot, waits, own.depot_lot)
        depot_short = shortage(depot_orders, depot)
        waits = [(of_base, parts[part].base) for part, _, of_base in shares]
        base_orders = orders(at_bases, [*waits, (base_share, depot_short)], own.base_lot)
        return Sites(depot_orders, depot_short, base_orders, shortage(base_orders, bases))

    def loss(self, item: int, sites: Sites, bases: Ints, aim: Aim) -> Floats:
        """At each base, for the systems that use the item directly, with a stock there."""
        share, redundant = self._direct_share(item), self.items[item].redundant_units
        if not share.any():
            return 0 * sites.base.mean
        orders, margin = sites.base_orders, bases + redundant
        if (share < 1).any():
            mean = share * sites.base.mean
            excess = share**2 * (sites.base.variance - sites.base.mean)
            if aim == "backorders" and not redundant.any():
                return mean
            # The systems' part of the backorders, but no worse than if they bore them all.
            alone = Outstanding.of_moments(mean, excess)
            return np.minimum(_loss(alone, redundant, aim), _loss(orders, margin, aim))
        if aim == "backorders" and not redundant.any():
            return sites.base.mean
        return _loss(orders, margin, aim)

    def total_loss(self, stock: Ints, aim: Aim) -> Floats:
        found = self.sites(stock).items()
        losses = [self.loss(item, sites, stock[:, item, 1:], aim) for item, sites in found]
        total: Floats = np.sum(losses, axis=(0, 2))
        return total

    def positions(self, stock: Ints) -> list[Position]:
        """For one stock of each item (rows) at each site."""
        found = self.sites(stock[None])
        return [self._position(item, found[item], own) for item, own in enumerate(stock)]

    def _position(self, item: int, sites: Sites, stock: Ints) -> Position:
        depot, bases = stock[:1], stock[1:]
        return Position(
            depot_stock=int(depot[0]),
            depot_outstanding=float(sites.depot_orders.mean.item()),
            depot_backorders=float(sites.depot.mean.item()),
            stock=bases,
            outstanding=sites.base_orders.mean[0],
            backorders=sites.base.mean[0],
            log_up=-self.loss(item, sites, bases, "availability")[0],
            direct_share=self._direct_share(item),
            fill_rates=np.append(
                sites.depot_orders.fill_rate(depot), sites.base_orders.fill_rate(bases)
            ),
        )

    @cached_property
    def _inside(self) -> list[tuple[int, list[Use]]]:
        inside = [(item, list[Use]()) for item in range(len(self.items))]
        for use in self.uses:
            inside[use.assembly][1].append(use)
        return inside

    @cached_property
    def _flows(self) -> tuple[dict[int, _Flows], dict[Use, tuple[float, Floats]]]:
        """Each item's, and the parts that each use takes at the depot and at each base."""
        direct = [each.demands_per_hour * each.sizes.mean_units for each in self.items]
        at_bases, at_depot = list(direct), [0.0] * len(direct)
        flows, taken = {}, {}
        for item in reversed(self.parts_first):
            own, uses = self.items[item], self._inside[item][1]
            in_place = np.minimum(sum(use.share for use in uses if use.in_place), 1.0)
            flows[item] = _Flows(at_bases[item] * (1 - in_place), direct[item], at_depot[item])
            for use in uses:
                caused = at_bases[item] * use.share
                locally = caused if use.in_place else caused * own.local_fraction
                sent_whole = np.maximum(caused * (1 - own.scrap_fraction) - locally, 0).sum()
                overall = caused.sum() / at_bases[item].sum() if caused.any() else use.share.mean()
                centrally = float(sent_whole + at_depot[item] * (1 - own.scrap_fraction) * overall)
                taken[use] = centrally, locally
                at_bases[use.part] = at_bases[use.part] + locally
                at_depot[use.part] += centrally
        return flows, taken

    def _sent(self, item: int) -> Floats:
        return self._flows[0][item].removed * (1 - self.items[item].local_fraction)

    @cached_property
    def _failures_at_bases(self) -> list[Floats]:
        flows, taken = self._flows
        failures = [flows[item].direct for item in range(len(self.items))]
        for use in self.uses:
            failures[use.part] = failures[use.part] + taken[use][1]
        return failures

    def _direct_share(self, item: int) -> Floats:
        """The part of an item's backorders at each base that systems, and not repairs, wait for."""
        direct, whole = self._flows[0][item].direct, self._failures_at_bases[item]
        return np.divide(
            direct, whole, out=np.full(len(whole), direct.any() * 1.0), where=whole > 0
        )

    @cached_property
    def _pipelines(self) -> list[tuple[Floats, Floats, Floats, list[tuple[int, Floats, Floats]]]]:
        """For each item: the mean in hand at the depot and at each base if nothing is short, each
        base's share of the depot's backorders, and its shares of its parts' at both.
        """
        (flows, taken), found = self._flows, []
        at_depot = [self.demands_per_hour(item)[:1] for item in range(len(self.items))]
        for item, uses in self._inside:
            own, removed = self.items[item], flows[item].removed
            scrapped = own.scrap_fraction * (removed.sum() + flows[item].from_depot_repairs)
            in_hand = (at_depot[item] - scrapped) * own.turnaround_hours + scrapped * own.lead_hours
            shares = [
                (
                    use.part,
                    _ratio(np.array([taken[use][0]]), at_depot[use.part]),
                    _ratio(taken[use][1], self._failures_at_bases[use.part]),
                )
                for use in uses
            ]
            on_the_way = replace(own, demands_per_hour=removed).jobs_on_the_way
            base_share = _ratio(self._sent(item), at_depot[item])
            found.append((np.maximum(in_hand, 0), on_the_way, base_share, shares))
        return found


def _loss(orders: Outstanding, margin: Ints, aim: Aim) -> Floats:
    return orders.backorders(margin) if aim == "backorders" else -safe_log(orders.at_most(margin))


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.zeros(len(part)), where=whole > 0)
