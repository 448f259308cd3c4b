"""What `availability` reports. A figure that does not exist, or is infinite, is None."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from sparewise.schemas import Measure, Result

from ..planning import SparesList

RepairSource = Literal["parts", "events", "flag", "typical"]


@dataclass(frozen=True, kw_only=True)
class Readiness:
    """One ship, or all of a group at once, in the long run.

    `availability` is operational: supply times inherent.
    `mtbf_hours` is between failures of modelled parts, and `mtbcf_hours` between those that stop
    the system. For each stop, `mean_down_hours` is `mean_repair_hours` plus `mean_wait_hours`.
    """

    supply_availability: float
    availability: float
    inherent_availability: float
    mtbf_hours: float | None
    mtbcf_hours: float | None
    mean_repair_hours: float | None
    mean_wait_hours: float | None
    mean_down_hours: float | None
    expected_backorders: float
    fill_rate: float | None


@dataclass(frozen=True, kw_only=True)
class NiinSupply:
    """One NIIN with its spares added. The hours a year are the system's, down on its account.

    `planned_use` is the units that preventive and no-fault draws are expected to take in a year.
    """

    niin: str
    nomenclature: str | None
    on_hand: int
    spares: int
    unit_cost: float | None
    total_cost: float | None
    demands_per_year: float
    planned_use: float | None
    lead_time_days: float | None
    repair_hours: float | None
    repair_source: RepairSource | None
    supply_availability: float
    expected_backorders: float
    fill_rate: float
    wait_hours_per_year: float
    repair_hours_per_year: float
    down_share: float


@dataclass(frozen=True, kw_only=True)
class CurvePoint:
    """An efficient list. `total` is in what is minimized."""

    total: float
    total_spares: int
    supply_availability: float
    availability: float


@dataclass(frozen=True, kw_only=True)
class AvailabilityResult(SparesList, Readiness, Result):
    """Readiness with `spares` added to the stock on hand, and `without_spares`.

    With no target or budget nothing is added, and `minimize` and `optimal` are None. Where no list
    is `feasible`, `best_probability` is the highest supply availability within the limits.
    `method` is that of the supply availability. `niins` come by falling share of the down time.
    """

    availability_id: int
    system: str
    method: Literal["exact", "lower_bound"]
    target: float | None
    minimize: Measure | None
    optimal: bool | None
    gap: float | None
    endurance_probability: float | None
    without_spares: Readiness
    niins: tuple[NiinSupply, ...]
    curve: tuple[CurvePoint, ...]
    unrated_niins: tuple[str, ...]
    settings: dict[str, Any]
    files: tuple[Path, ...] = ()


@dataclass(frozen=True, kw_only=True)
class BaseReadiness:
    """A base is available while all of its systems are."""

    name: str
    supply_availability: float
    availability: float
    expected_backorders: float
    total_spares: int


@dataclass(frozen=True, kw_only=True)
class SiteStock:
    """One NIIN at one base, or at the depot if `base` is None. `parent` names its assemblies.

    A consumable is ordered, `order_quantity` at a time, when the stock on hand and on order, less
    backorders, falls to `reorder_point`.
    """

    niin: str
    base: str | None
    on_hand: int
    spares: int
    demands_per_year: float
    mean_outstanding: float
    expected_backorders: float
    fill_rate: float | None = None
    parent: str | None = None
    reorder_point: int | None = None
    order_quantity: int | None = None


@dataclass(frozen=True, kw_only=True)
class SplitPoint(CurvePoint):
    """An efficient list, of which `depot_spares` go to the depot."""

    depot_spares: int
    expected_backorders: float


@dataclass(frozen=True, kw_only=True)
class EchelonsResult(Result):
    """A depot and its bases, with `spares` added over all sites as `stock` lays out.

    The availabilities are geometric means over the bases, and the backorders their sum.
    `system` is None unless the store gave demands. `network` is the file as it was understood.
    """

    echelons_id: int
    name: str
    system: str | None
    supply_availability: float
    availability: float
    expected_backorders: float
    method: Literal["vari-metric"]
    target: float | None
    spares: dict[str, int]
    total_spares: int
    total_cost: float | None
    minimize: Measure | None
    optimal: bool | None
    gap: float | None
    bases: tuple[BaseReadiness, ...]
    stock: tuple[SiteStock, ...]
    curve: tuple[SplitPoint, ...]
    network: dict[str, Any]
    settings: dict[str, Any]
    files: tuple[Path, ...] = ()
