"""From a ship to its availability and, if asked for, its list. Nothing here touches the store."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl

from sparewise.models import Ints, Pools, has_exact_form, survival_curves
from sparewise.models import availability as resupply
from sparewise.schemas import Notice, notices
from sparewise.schemas import availability as accepted

from .. import planning
from ..units import HOURS_PER_YEAR
from .results import AvailabilityResult, NiinSupply, Readiness
from .ship import Ship
from .stocking import choose_stock

_NOTABLE_SHARE_OF_TIME = 0.005
_CAUTIOUS_BELOW = 0.8


def assess_ship(
    ship: Ship, settings: accepted.AvailabilitySettings, found: Sequence[Notice]
) -> AvailabilityResult:
    """The result, which has no id until it is saved."""
    before = _steady_state(ship, ship.model)
    stocking = choose_stock(ship, settings, before.inherent)
    added, stocked = stocking.added, ship.model.having_bought(stocking.added)
    pools, after = stocked.pools.at_full_strength(), _steady_state(ship, stocked)
    niins = _niins(ship, added, after)
    lasting = None
    if settings.with_endurance:
        deployed = replace(pools, indenture=stocked.pools.indenture)
        lasting = float(survival_curves(ship.system, deployed, ship.model.settings.hours)[0, 0])
    return AvailabilityResult(
        **vars(_readiness(after)),
        availability_id=0,
        system=ship.model.inputs.system,
        method="lower_bound" if ship.has_loose_bound or ship.cautious_families else "exact",
        target=settings.target,
        feasible=stocking.reason is None,
        best_probability=stocking.best_probability,
        reason=stocking.reason,
        spares=dict(sorted((each.niin, each.spares) for each in niins if each.spares)),
        **planning.list_totals(ship.niins, added, ship.model.lists),
        minimize=stocking.minimize,
        optimal=stocking.optimal,
        gap=stocking.gap,
        endurance_probability=lasting,
        without_spares=_readiness(before),
        niins=niins,
        curve=stocking.curve,
        unrated_niins=ship.model.unrated_niins,
        settings=settings.model_dump(mode="json"),
        notices=(
            *_model_notices(ship, pools, after.supply),
            *(planning.life_notices(ship.model) if settings.with_endurance else []),
            *found,
            *stocking.notices,
            *ship.notices,
            *ship.model.notices,
            *notices.planning.FAMILY_LOWER_BOUND.naming(ship.cautious_families),
            *planning.planned_use_notices(stocked, ship.lead_hours, "a lead time"),
        ),
    )


def _steady_state(ship: Ship, model: planning.SystemModel) -> resupply.SteadyState:
    """Planned draws add to the wait for parts, but they are no failures and need no repair."""
    times = ship.pool_hours
    state = resupply.steady_state(ship.system, model.pools.at_full_strength(), *times)
    if not model.settings.planned:
        return state
    failing = replace(model.under(planned=False).pools, spares=model.pools.spares)
    alone = resupply.steady_state(ship.system, failing.at_full_strength(), *times)
    of_the_shelf = (
        "pool_supply",
        "backorders",
        "fill_rate",
        "waiting",
        "waited_for",
        "overall_fill_rate",
    )
    return replace(alone, **{name: getattr(state, name) for name in of_the_shelf}).with_supply(
        state.supply
    )


def _readiness(state: resupply.SteadyState) -> Readiness:
    return Readiness(
        supply_availability=state.supply,
        availability=state.operational,
        inherent_availability=state.inherent,
        mtbf_hours=_finite(state.mtbf_hours),
        mtbcf_hours=_finite(state.mtbcf_hours),
        mean_repair_hours=_finite(state.mean_repair_hours),
        mean_wait_hours=_finite(state.mean_wait_hours),
        mean_down_hours=_finite(state.mean_down_hours),
        expected_backorders=state.waited_for,
        fill_rate=_finite(state.overall_fill_rate),
    )


def _finite(hours: float) -> float | None:
    return hours if math.isfinite(hours) else None


def _niins(ship: Ship, added: Ints, state: resupply.SteadyState) -> tuple[NiinSupply, ...]:
    down, count = state.waiting + state.repairing, len(ship.niins)
    by_pool = {
        "spares": added,
        "supply_availability": state.pool_supply,
        "expected_backorders": state.backorders,
        "fill_rate": state.fill_rate,
        "wait_hours_per_year": abs(state.waiting) * HOURS_PER_YEAR,
        "repair_hours_per_year": abs(state.repairing) * HOURS_PER_YEAR,
        "down_share": abs(down / (down.sum() or 1.0)),
    }
    rows = (
        ship.niins.with_columns(
            **{name: values[:count] for name, values in by_pool.items()},
            unit_cost=pl.when(pl.col("unit_cost") > 0).then("unit_cost"),
            demands_per_year=pl.col("demands_per_hour") * HOURS_PER_YEAR,
            planned_use=ship.model.planned_per_hour * HOURS_PER_YEAR,
        )
        .with_columns(
            total_cost=(pl.col("unit_cost") * pl.col("spares") * ship.model.lists).round(6)
        )
        .sort("down_share", descending=True, maintain_order=True)
        .select(NiinSupply.__dataclass_fields__.keys())
    )
    return tuple(NiinSupply(**row) for row in rows.iter_rows(named=True))


def _model_notices(ship: Ship, pools: Pools, supply: float) -> Iterator[Notice]:
    yield from notices.availability.AVAILABILITY_LOWER_BOUND.naming(ship.shared_niins)
    if not has_exact_form(ship.system, pools):
        yield notices.availability.GROUP_LOWER_BOUND()
    times = ship.pool_hours
    uncounted = resupply.uncounted_repair_share(ship.system, pools, *times)
    if uncounted > _NOTABLE_SHARE_OF_TIME:
        yield notices.availability.LONG_REDUNDANT_REPAIRS(points=f"{100 * uncounted:.1f}")
    if supply < _CAUTIOUS_BELOW:
        yield notices.availability.FAILING_WHILE_DOWN()
