"""The best split of stock between a depot and its bases. Nothing here touches the store."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sparewise.models import Allocation, Floats, Ints, TooLargeError
from sparewise.models import availability as resupply
from sparewise.schemas import Measure, Notice
from sparewise.schemas import availability as accepted

from .. import planning, progress
from ..units import HOURS_PER_YEAR
from .network_parts import NetworkParts
from .results import BaseReadiness, EchelonsResult, SiteStock, SplitPoint


class _Lists:
    """Where a list's spares go, and what they achieve. Lists on a curve share most lines."""

    def __init__(self, parts: NetworkParts, aim: resupply.Aim | None) -> None:
        self._parts = parts
        self._known: dict[tuple[int, int], resupply.Position] = {}
        self.splits = []
        if aim is None:
            return
        with progress.stage("Splitting each NIIN between the depot and the bases") as advance:
            for row, item in enumerate(parts.items):
                on_hand = int(parts.depot_on_hand[row]), parts.base_on_hand[row]
                self.splits.append(resupply.splits_of(item, aim, *on_hand))
                advance((row + 1) / len(parts.items))

    def positions(self, added: Ints) -> list[resupply.Position]:
        parts = self._parts
        for row, count in enumerate(added.tolist()):
            if (row, count) not in self._known:
                on_hand = int(parts.depot_on_hand[row]), parts.base_on_hand[row]
                self._known[row, count] = (
                    self.splits[row].position(count)
                    if self.splits
                    else resupply.position(parts.items[row], *on_hand)
                )
        return [self._known[key] for key in enumerate(added.tolist())]

    def point(self, added: Ints, unit_amounts: Floats) -> SplitPoint:
        positions = self.positions(added)
        log_supply = np.sum([each.log_up for each in positions], axis=0)
        at_depot = sum(each.depot_stock for each in positions)
        return SplitPoint(
            total=round(float(added @ unit_amounts), 6),
            total_spares=int(added.sum()),
            depot_spares=at_depot - int(self._parts.depot_on_hand.sum()),
            supply_availability=float(np.exp(log_supply.mean())),
            availability=float(np.exp((log_supply + np.log(self._parts.inherent)).mean())),
            expected_backorders=float(np.sum([each.backorders for each in positions])),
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
    if settings.target is None and settings.budget is None:
        lists = _Lists(parts, None)
    else:
        measure, found = planning.choose_measure(parts.prices, settings.minimize, settings.budget)
        amounts = planning.unit_amounts(parts.prices, measure)
        lists = _Lists(parts, "availability" if settings.budget is None else "backorders")
        problem = resupply.NetworkProblem(
            lists.splits,
            amounts,
            target=settings.target,
            budget=settings.budget,
            seconds=settings.time_limit,
        )
        if (allocation := problem.allocate()) is None:
            raise TooLargeError("The target is too near 1 to work out. Lower it.")
        added, lists.splits = allocation.added, problem.splits
        found += filter(None, [planning.cut_short(allocation, settings.time_limit)])
        curve = tuple(lists.point(each, amounts) for each in problem.curve(added))
    chosen, positions = lists.point(added, amounts), lists.positions(added)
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
        stock=tuple(_stock(parts, positions)),
        curve=curve,
        network=network,
        settings=settings.model_dump(mode="json"),
        notices=(*found, *parts.notices),
    )


def _bases(parts: NetworkParts, positions: list[resupply.Position]) -> Iterator[BaseReadiness]:
    supply = np.exp(np.sum([each.log_up for each in positions], axis=0))
    backorders = np.sum([each.backorders for each in positions], axis=0)
    added = np.sum([each.stock for each in positions] - parts.base_on_hand, axis=0)
    for column, name in enumerate(parts.bases):
        yield BaseReadiness(
            name=name,
            supply_availability=float(supply[column]),
            availability=float(supply[column] * parts.inherent[column]),
            expected_backorders=float(backorders[column]),
            total_spares=int(added[column]),
        )


def _stock(parts: NetworkParts, positions: list[resupply.Position]) -> Iterator[SiteStock]:
    for row, (item, at) in enumerate(zip(parts.items, positions, strict=True)):
        mean_units = float(item.sizes.mean_units[0])
        sites = zip(
            [None, *parts.bases],
            np.append(parts.depot_on_hand[row], parts.base_on_hand[row]).tolist(),
            np.append(at.depot_stock, at.stock).tolist(),
            np.append(item.sent_per_hour.sum(), item.demands_per_hour).tolist(),
            np.append(at.depot_outstanding, at.outstanding).tolist(),
            np.append(at.depot_backorders, at.backorders).tolist(),
            strict=True,
        )
        for base, on_hand, stock, jobs_per_hour, outstanding, backorders in sites:
            yield SiteStock(
                niin=parts.niins[row],
                base=base,
                on_hand=on_hand,
                spares=stock - on_hand,
                demands_per_year=jobs_per_hour * mean_units * HOURS_PER_YEAR,
                mean_outstanding=outstanding,
                expected_backorders=backorders,
            )
