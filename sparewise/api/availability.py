"""`availability`: readiness with resupply, for one ship or for a depot and its bases."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Literal, TypeAlias, Unpack, overload

from sparewise import pipelines
from sparewise.pipelines import store

from ..reports.pages.availability import write_availability, write_echelons
from .arguments import AnyPath, ListOptions

AvailabilityResult: TypeAlias = pipelines.availability.AvailabilityResult
EchelonsResult: TypeAlias = pipelines.availability.EchelonsResult


class AvailabilityOptions(ListOptions, total=False):
    target: float | None
    lead_time_days: float | None
    repair_hours: float | None
    rates: Literal["predictive", "point"]
    failures: Literal["critical", "all"]
    as_of: date | str | None
    stock: AnyPath | None
    with_endurance: bool
    days: float
    probability: float
    policy: Literal["replace", "hold"]


@overload
def availability(
    *,
    echelons: None = None,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Unpack[AvailabilityOptions],
) -> AvailabilityResult: ...


@overload
def availability(
    *,
    echelons: AnyPath,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Unpack[AvailabilityOptions],
) -> EchelonsResult: ...


def availability(
    *,
    echelons: AnyPath | None = None,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Unpack[AvailabilityOptions],
) -> AvailabilityResult | EchelonsResult:
    """Work out availability with resupply and, for a `target` or a `budget`, the best stock.

    `echelons` is a TOML file of a depot and its bases. The report, availability.html, goes to
    `out`, by default `results`. A target that is out of reach raises nothing.
    """
    path, page = store.store_path(db), Path(out or "results", "availability.html")
    if echelons is None:
        ship = pipelines.availability.run_for_ship(path, system, options)
        return replace(ship, files=(write_availability(ship, page),))
    network = pipelines.availability.run_for_network(Path(echelons), path, system, options)
    return replace(network, files=(write_echelons(network, page),))
