"""The least stock for a supply availability, or why there is none."""

from dataclasses import dataclass

import numpy as np

from sparewise.models import BuyingPath, Ints, Terms
from sparewise.models import availability as resupply
from sparewise.schemas import Measure, Notice
from sparewise.schemas import availability as accepted

from .. import planning
from .results import CurvePoint
from .ship import Ship


@dataclass(frozen=True, kw_only=True, eq=False)
class Stocking:
    """The defaults are those of a run that asks for no list."""

    added: Ints
    minimize: Measure | None = None
    optimal: bool | None = None
    gap: float | None = None
    best_probability: float | None = None
    reason: str | None = None
    curve: tuple[CurvePoint, ...] = ()
    notices: tuple[Notice, ...] = ()


def choose_stock(ship: Ship, settings: accepted.AvailabilitySettings, inherent: float) -> Stocking:
    nothing = np.zeros(len(ship.pools), dtype=np.int64)
    if not settings.wants_a_list:
        return Stocking(added=nothing)
    ship = ship.covering_planned_use()
    model = ship.model
    measure, found = planning.choose_measure(model.niins, settings.minimize, settings.budget)
    terms = planning.terms_for(model, settings, measure)
    supply = _supply_requirement(ship, settings.target or 1.0)
    lasting = (
        [planning.endurance_requirement(model, ship.system)] if settings.with_endurance else []
    )
    outcome = planning.find_list(model, ship.system, [supply, *lasting], terms)
    allocation = outcome.allocation
    added = allocation.added if allocation else nothing
    # A bound on the availability proves nothing about the least stock.
    proof = None if ship.has_loose_bound else allocation
    reached = max(outcome.best_probability or supply.probability(added), settings.target or 0.0)
    return Stocking(
        added=added + model.bought if allocation else nothing,
        minimize=measure,
        optimal=bool(proof and proof.optimal) and not ship.cautious_families,
        gap=proof.gap if proof else None,
        best_probability=outcome.best_probability,
        reason=outcome.reason,
        curve=_curve(outcome.curve, terms, reached, inherent, nothing + model.bought, model.lists),
        notices=tuple(filter(None, [outcome.cut_short, *found])),
    )


def _supply_requirement(ship: Ship, target: float) -> planning.Requirement:
    pools, lead_hours = ship.pools, ship.pool_hours[0]
    goal = resupply.supply_goal(pools, lead_hours, target, ship.system)
    return planning.Requirement(
        goal,
        lambda added: resupply.supply_availability(ship.system, pools.adding(added), lead_hours),
        goal.at_best,
        "--target",
    )


def _curve(
    path: BuyingPath, terms: Terms, reached: float, inherent: float, bought: Ints, lists: int
) -> tuple[CurvePoint, ...]:
    reached = min(reached, path.probability[-1] * (1 - 1e-6))
    path = planning.curve_beyond(path, terms.unit_amounts, reached)
    totals, counts = path.totals(terms.unit_amounts), path.totals(np.ones(len(terms.most)))
    totals, counts = totals + bought @ terms.unit_amounts, counts + bought.sum()
    return tuple(
        CurvePoint(
            total=round(total * lists, 6),
            total_spares=round(count) * lists,
            supply_availability=supply,
            availability=supply * inherent,
        )
        for total, count, supply in np.column_stack([totals, counts, path.probability]).tolist()
    )
