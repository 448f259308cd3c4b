"""`availability`: readiness with resupply, for one ship or for a depot and its bases."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, overload

from sparewise import pipelines, schemas
from sparewise.pipelines import store

from ..acceptance import (
    with_stored_acceptance,
)
from ..reports.pages.availability import write_availability, write_echelons
from ..reports.reorder_points import write_reorder_points
from .arguments import AnyPath, takes

AvailabilityResult: TypeAlias = pipelines.availability.AvailabilityResult
EchelonsResult: TypeAlias = pipelines.availability.EchelonsResult


@overload
def availability(
    *,
    echelons: None = None,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> AvailabilityResult: ...


@overload
def availability(
    *,
    echelons: AnyPath,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> EchelonsResult: ...


@takes(schemas.availability.AvailabilityFlags)
def availability(
    *,
    echelons: AnyPath | None = None,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> AvailabilityResult | EchelonsResult:
    """Work out availability with resupply and, for a `target` or a `budget`, the best stock.

    `echelons` is a TOML file of a depot and its bases. The report, availability.html, goes to
    `out`, by default `results`, with reorder_points.csv for any consumables. A target that is out
    of reach raises nothing.
    """
    path, page = store.store_path(db), Path(out or "results", "availability.html")
    if echelons is None:
        ship = pipelines.availability.run_for_ship(path, system, options)
        ship = with_stored_acceptance(ship, db, ship.system)
        return replace(ship, files=(write_availability(ship, page),))
    network = pipelines.availability.run_for_network(Path(echelons), path, system, options)
    network = with_stored_acceptance(network, db, network.system)
    reorder_points = write_reorder_points(network, page.with_name("reorder_points.csv"))
    return replace(network, files=(write_echelons(network, page), *reorder_points))
