"""The best split of stock between a depot and its bases. Nothing here touches the store."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np

from sparewise.models import Allocation, Floats, Ints, TooLargeError
from sparewise.models import availability as resupply
from sparewise.schemas import InputError, Measure, Notice
from sparewise.schemas import availability as accepted

from .. import planning, progress
from ..units import HOURS_PER_YEAR
from .network_parts import NetworkParts
from .results import BaseReadiness, EchelonsResult, SiteStock, SplitPoint


class _Lists:
    """Where a list's spares go, and what they achieve. Lists on a curve share most lines.

    Any list starts with `first_lots`: what brings each NIIN that is bought in lots to its lowest
    reorder point. The optimiser adds to those.
    """

    def __init__(self, parts: NetworkParts) -> None:
        self._parts = parts
        self._known: dict[tuple[int, ...], list[resupply.Position]] = {}
        self._on_hand = np.column_stack([parts.depot_on_hand, parts.base_on_hand])
        self.clusters = resupply.Cluster.each_of(parts.items, parts.uses)
        self._tied = {row for rows, _ in self.clusters for row in rows.tolist()}
        self.first_lots = np.zeros(len(parts.items), dtype=np.int64)
        self.problem: resupply.NetworkProblem | None = None
        self._searches: list[tuple[Ints, resupply.ClusterSearch]] = []

    @cached_property
    def demands_per_hour(self) -> list[Floats]:
        """For each NIIN, the units that the depot and each base are asked for."""
        demands = [
            np.append(item.sent_per_hour.sum(), item.demands_per_hour) * item.sizes.mean_units
            for item in self._parts.items
        ]
        for rows, cluster in self.clusters:
            for member, row in enumerate(rows.tolist()):
                demands[row] = cluster.demands_per_hour(member)
        return demands

    def allocate(self, settings: accepted.EchelonSettings, amounts: Floats) -> Allocation | None:
        aim: resupply.Aim = "availability" if settings.budget is None else "backorders"
        items, splits = self._parts.items, []
        for row, (item, demands) in enumerate(zip(items, self.demands_per_hour, strict=True)):
            if demands[site := int(item.buys_for_itself)] > 0:
                self.first_lots[row] = max(item.lot - 1 - self._on_hand[row, site], 0)
                self._on_hand[row, site] += self.first_lots[row]
        committed = float(self.first_lots @ amounts)
        budget = None if settings.budget is None else settings.budget - committed
        if budget is not None and budget < 0:
            raise InputError(
                f"Stocking each order_quantity takes {committed:,.10g}, which is "
                "more than the budget. Raise it, or lower the order quantities."
            )
        with progress.stage("Splitting each NIIN between the depot and the bases") as advance:
            for row, item in enumerate(items):
                on_hand = int(self._on_hand[row, 0]), self._on_hand[row, 1:]
                splits.append(
                    None if row in self._tied else resupply.splits_of(item, aim, *on_hand)
                )
                advance((row + 1) / len(items))
        with progress.stage("Choosing between assemblies and their parts") as advance:
            for rows, cluster in self.clusters:
                search = resupply.ClusterSearch(cluster, aim, self._on_hand[rows], amounts[rows])
                self._searches.append((rows, search))
                advance(len(self._searches) / len(self.clusters))
        self.problem = resupply.NetworkProblem(
            splits,
            amounts,
            target=settings.target,
            budget=budget,
            seconds=settings.time_limit,
            clusters=self._searches,
        )
        return self.problem.allocate()

    def positions(self, added: Ints) -> list[resupply.Position]:
        found: dict[int, resupply.Position] = {}
        for number, (rows, cluster) in enumerate(self.clusters):
            if (key := (rows[0], *added[rows].tolist())) not in self._known:
                stock = self._on_hand[rows]
                if self._searches:
                    search = self._searches[number][1]
                    stock = search.stocks[search.row_of(added[rows])]
                self._known[key] = cluster.positions(stock)
            found |= dict(zip(rows.tolist(), self._known[key], strict=True))
        for row, count in enumerate(added.tolist()):
            if row not in found:
                if (row, count) not in self._known:
                    self._known[row, count] = [self._position(row, count)]
                (found[row],) = self._known[row, count]
        return [found[row] for row in range(len(added))]

    def _position(self, row: int, count: int) -> resupply.Position:
        if self.problem and (splits := self.problem.splits[row]):
            return splits.position(count)
        depot, bases = int(self._on_hand[row, 0]), self._on_hand[row, 1:]
        return resupply.position(self._parts.items[row], depot, bases)

    def point(self, added: Ints, unit_amounts: Floats) -> SplitPoint:
        positions, added = self.positions(added), added + self.first_lots
        log_supply = np.sum([each.log_up for each in positions], axis=0)
        at_depot = sum(each.depot_stock for each in positions)
        return SplitPoint(
            total=round(float(added @ unit_amounts), 6),
            total_spares=int(added.sum()),
            depot_spares=at_depot - int(self._parts.depot_on_hand.sum()),
            supply_availability=float(np.exp(log_supply.mean())),
            availability=float(np.exp((log_supply + np.log(self._parts.inherent)).mean())),
            expected_backorders=float(_waited_for(positions).sum()),
        )


def split_stock(
    parts: NetworkParts,
    settings: accepted.EchelonSettings,
    *,
    name: str,
    system: str | None,
    network: dict[str, Any],
) -> EchelonsResult:
    """A budget buys the fewest backorders, and a target is met at the least total."""
    added, amounts = np.zeros(len(parts.niins), dtype=np.int64), np.ones(len(parts.niins))
    allocation: Allocation | None = None
    measure: Measure | None = None
    curve: tuple[SplitPoint, ...] = ()
    found: list[Notice] = []
    lists = _Lists(parts)
    if settings.target is not None or settings.budget is not None:
        measure, found = planning.choose_measure(parts.prices, settings.minimize, settings.budget)
        amounts = planning.unit_amounts(parts.prices, measure)
        if (allocation := lists.allocate(settings, amounts)) is None:
            raise TooLargeError("The target is too near 1 to work out. Lower it.")
        assert lists.problem is not None
        added = allocation.added
        found += filter(None, [planning.cut_short(allocation, settings.time_limit)])
        curve = tuple(lists.point(each, amounts) for each in lists.problem.curve(added))
    chosen, positions = lists.point(added, amounts), lists.positions(added)
    added = added + lists.first_lots
    return EchelonsResult(
        echelons_id=0,
        name=name,
        system=system,
        supply_availability=chosen.supply_availability,
        availability=chosen.availability,
        expected_backorders=chosen.expected_backorders,
        method="vari-metric",
        target=settings.target,
        spares={n: count for n, count in zip(parts.niins, added.tolist(), strict=True) if count},
        total_spares=chosen.total_spares,
        total_cost=planning.total(parts.prices, added, "cost"),
        minimize=measure,
        optimal=allocation.optimal if allocation else None,
        gap=allocation.gap if allocation else None,
        bases=tuple(_bases(parts, positions)),
        stock=tuple(_stock(parts, positions, lists.demands_per_hour)),
        curve=curve,
        network=network,
        settings=settings.model_dump(mode="json"),
        notices=(*found, *parts.notices),
    )


def _waited_for(positions: list[resupply.Position]) -> Floats:
    """Each base's backorders, without the parts that only an assembly waits for."""
    total: Floats = np.sum([each.backorders * each.direct_share for each in positions], axis=0)
    return total


def _bases(parts: NetworkParts, positions: list[resupply.Position]) -> Iterator[BaseReadiness]:
    supply = np.exp(np.sum([each.log_up for each in positions], axis=0))
    backorders = _waited_for(positions)
    added = np.sum([each.stock for each in positions] - parts.base_on_hand, axis=0)
    for column, name in enumerate(parts.bases):
        yield BaseReadiness(
            name=name,
            supply_availability=float(supply[column]),
            availability=float(supply[column] * parts.inherent[column]),
            expected_backorders=float(backorders[column]),
            total_spares=int(added[column]),
        )


def _stock(
    parts: NetworkParts, positions: list[resupply.Position], demands: list[Floats]
) -> Iterator[SiteStock]:
    parents = defaultdict[int, list[str]](list)
    for use in parts.uses:
        parents[use.part].append(parts.niins[use.assembly])
    for row, (item, at) in enumerate(zip(parts.items, positions, strict=True)):
        sites = zip(
            [None, *parts.bases],
            np.append(parts.depot_on_hand[row], parts.base_on_hand[row]).tolist(),
            np.append(at.depot_stock, at.stock).tolist(),
            demands[row].tolist(),
            np.append(at.depot_outstanding, at.outstanding).tolist(),
            np.append(at.depot_backorders, at.backorders).tolist(),
            [None] * len(demands[row]) if at.fill_rates is None else at.fill_rates.tolist(),
            strict=True,
        )
        for base, on_hand, stock, units_per_hour, outstanding, backorders, fill_rate in sites:
            lot = item.depot_lot if base is None else item.base_lot
            has_shelf = units_per_hour > 0 and not (base is None and item.buys_for_itself)
            is_ordered = has_shelf and (item.scrap_fraction == 1 or lot > 1)
            yield SiteStock(
                niin=parts.niins[row],
                base=base,
                on_hand=on_hand,
                spares=stock - on_hand,
                demands_per_year=units_per_hour * HOURS_PER_YEAR,
                mean_outstanding=outstanding,
                expected_backorders=backorders,
                fill_rate=fill_rate if has_shelf else None,
                parent=", ".join(parents[row]) or None,
                reorder_point=max(stock - lot, -1) if is_ordered else None,
                order_quantity=lot if is_ordered else None,
            )
