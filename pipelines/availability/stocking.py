"""The least stock for a supply availability, or why there is none."""

from dataclasses import dataclass, replace

import numpy as np

from sparewise.models import (
    MAX_SPARES,
    Allocation,
    BuyingPath,
    Goal,
    Ints,
    SparingProblem,
    Terms,
    endurance_goal,
)
from sparewise.models import availability as resupply
from sparewise.schemas import Measure, listed
from sparewise.schemas import availability as accepted

from .. import planning
from .results import CurvePoint
from .ship import Ship

_CURVE_POINTS = 120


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
    warnings: tuple[str, ...] = ()


def choose_stock(ship: Ship, settings: accepted.AvailabilitySettings, inherent: float) -> Stocking:
    nothing = np.zeros(len(ship.pools), dtype=np.int64)
    if not settings.wants_a_list:
        return Stocking(added=nothing)
    measure, warnings = planning.choose_measure(ship.model, settings)
    terms = planning.terms_for(ship.model, settings, measure)
    goals = [resupply.supply_goal(ship.pools, ship.lead_hours, settings.target or 1.0)]
    problem = alone = SparingProblem(ship.system, goals, terms)
    if settings.with_endurance:
        hours = ship.model.settings.hours
        goals = [*goals, endurance_goal(ship.system, ship.pools, hours, settings.probability)]
        problem = SparingProblem(ship.system, goals, terms)
    allocation = problem.allocate()
    found = Stocking(added=nothing, minimize=measure, optimal=False, warnings=tuple(warnings))
    if allocation is None:
        best = SparingProblem(ship.system, goals[:1], terms.for_highest_probability()).allocate()
        reached = _supply(ship, best.added if best else nothing)
        found = replace(found, best_probability=reached, reason=_why(ship, goals, terms, best))
    else:
        reached = _supply(ship, allocation.added)
        # A bound on the availability proves nothing about the least stock.
        if not ship.shared_niins:
            found = replace(found, optimal=allocation.optimal, gap=allocation.gap)
        found = replace(found, added=allocation.added)
    curve = _curve(alone.path(), terms, max(reached, settings.target or 0.0), inherent)
    return replace(found, curve=curve)


def _supply(ship: Ship, added: Ints) -> float:
    pools = ship.pools.adding(added)
    return resupply.supply_availability(ship.system, pools, ship.lead_hours)


def _curve(
    path: BuyingPath, terms: Terms, reached: float, inherent: float
) -> tuple[CurvePoint, ...]:
    """It runs on until nine tenths of the wait that spares can still remove is gone."""
    ceiling = path.probability[-1]
    shortfall = max(ceiling - reached, 1e-6 * ceiling)
    path = path.thinned(terms.unit_amounts, ceiling - shortfall / 10, _CURVE_POINTS)
    totals, counts = path.totals(terms.unit_amounts), path.totals(np.ones(len(terms.most)))
    return tuple(
        CurvePoint(
            total=round(total, 6),
            total_spares=round(count),
            supply_availability=supply,
            availability=supply * inherent,
        )
        for total, count, supply in np.column_stack([totals, counts, path.probability]).tolist()
    )


def _why(ship: Ship, goals: list[Goal], terms: Terms, best: Allocation | None) -> str:
    if best is None:
        return planning.MINIMUMS_PAST_A_LIMIT
    goal, remedy = goals[0], "--target"
    if len(goals) > 1 and (terms.budget is not None or _supply(ship, best.added) >= goal.target):
        goal, remedy = goals[1], "--days or --probability, which --with-endurance asks for too"
    limited = np.flatnonzero(terms.most + ship.pools.spares < MAX_SPARES)
    chances = goal.pool_probability(limited, terms.most[limited]) if len(limited) else np.zeros(0)
    worst = np.argsort(chances, kind="stable")
    held_back = ship.niins["niin"].gather(limited[worst[chances[worst] < 1 - 1e-6]]).to_list()
    limits = [
        *([f"the max_spares of {listed(held_back)}"] if held_back else []),
        *(["the caps on cost, weight or volume"] if terms.caps else []),
        *([] if terms.budget is None else ["the budget"]),
    ]
    return f"Raise {' or '.join(limits) or 'max_spares'}, or lower {remedy}."
