"""The parts of a network: the file's figures laid over the store's, as the model's arrays."""

from collections.abc import Container
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from sparewise.models import Floats, Ints
from sparewise.models import availability as resupply
from sparewise.schemas import InputError, Notice, did_you_mean, listed, notices, tables
from sparewise.schemas import availability as accepted

from ..loading import part_numbers_of
from ..units import HOURS_PER_DAY, HOURS_PER_YEAR
from .ship import Ship, with_times, without_lead_time

_FROM_THE_STORE = {
    "niin": pl.String,
    "demands_per_hour": pl.Float64,
    "pool": pl.Int64,
    "redundant_units": pl.Int64,
    "unit_cost": pl.Float64,
    "lead_time_days": pl.Float64,
    "repair_hours": pl.Float64,
    "logged_hours": pl.Float64,
    "longest_job_hours": pl.Float64,
}


@dataclass(frozen=True, kw_only=True, eq=False)
class NetworkParts:
    """Rows are NIINs and columns are bases, with alike bases written out."""

    niins: list[str]
    bases: list[str]
    items: list[resupply.Item]
    prices: pl.DataFrame
    depot_on_hand: Ints
    base_on_hand: Ints
    inherent: Floats
    notices: tuple[Notice, ...]


def network_parts(
    network: accepted.NetworkFile,
    path: Path,
    ship: Ship | None,
    settings: accepted.EchelonSettings,
    given: Container[str],
) -> NetworkParts:
    stored = {} if ship is None else _stored_rows(ship)
    parts = _by_number(network, path, ship)
    if network.all_niins:
        blank = accepted.Part.model_construct
        parts |= {niin: blank(niin=niin) for niin in stored if niin not in parts}
    rows = [_row(network, part, stored, path) for part in parts.values()]
    table, found = with_times(pl.DataFrame(rows, _FROM_THE_STORE), settings, given)
    if lacking := without_lead_time(table):
        raise InputError(
            f"These NIINs of {path.name} have no depot turnaround: {listed(lacking)}. Give "
            "turnaround_days under [depot] or [[part]], or --lead-time-days."
        )
    rows = table.rows(named=True)
    items = [_item(network, *each, ship) for each in zip(parts.values(), rows, strict=True)]
    stops = np.array([item.stops_per_hour for item in items])
    return NetworkParts(
        niins=list(parts),
        bases=[name for base in network.base for name in base.site_names],
        items=items,
        prices=table.select("niin", "unit_cost"),
        depot_on_hand=np.array([part.depot_stock for part in parts.values()]),
        base_on_hand=np.array(
            [_by_base(network, part, "base_stock") for part in parts.values()], dtype=np.int64
        ),
        inherent=1 / (1 + table["repair_hours"].fill_null(0.0).to_numpy() @ stops),
        notices=(*found, *([] if ship is None else _store_notices(ship, parts))),
    )


def _by_number(
    network: accepted.NetworkFile, path: Path, ship: Ship | None
) -> dict[str, accepted.Part]:
    """The file's parts, each under the store's number for it, or else as a NIIN."""
    known = tables.PartNumbers() if ship is None else part_numbers_of(ship.niins)
    parts: dict[str, accepted.Part] = {}
    for part in network.part:
        is_stored = known.find(part.niin, is_niin=True) is not None
        niin = known.resolve(part.niin) if is_stored else tables.normalize_niin(part.niin)
        if niin in parts:
            raise InputError(f"{path.name}: Two parts have the niin {niin!r}. Remove one.")
        parts[niin] = part.model_copy(update={"niin": niin})
    return parts


def _stored_rows(ship: Ship) -> dict[str, dict[str, Any]]:
    rows = ship.niins.with_columns(
        pool=pl.int_range(pl.len()),
        redundant_units=pl.col("installed") - pl.col("required"),
        unit_cost=pl.when(pl.col("unit_cost") > 0).then("unit_cost"),
    ).select(_FROM_THE_STORE.keys())
    return {row["niin"]: row for row in rows.iter_rows(named=True)}


def _row(
    network: accepted.NetworkFile,
    part: accepted.Part,
    stored: dict[str, dict[str, Any]],
    path: Path,
) -> dict[str, Any]:
    row: dict[str, Any]
    if part.demands_per_year is not None:
        mean = _by_base(network, part, "demands_per_year").mean() / HOURS_PER_YEAR
        row = dict.fromkeys(_FROM_THE_STORE)
        row |= {
            "niin": part.niin,
            "demands_per_hour": mean,
            "redundant_units": 0,
        }
    elif part.niin in stored:
        row = stored[part.niin]
    else:
        raise InputError(
            f"{path.name} names {part.niin!r}, which is not a modelled NIIN with a rate in the "
            f"store.{did_you_mean(part.niin, stored)} Correct it, or give its demands_per_year."
        )
    choices = {
        "unit_cost": (part.unit_cost, row["unit_cost"]),
        "repair_hours": (part.repair_hours, row["repair_hours"]),
        "lead_time_days": (
            part.turnaround_days,
            network.depot.turnaround_days,
            row["lead_time_days"],
        ),
    }
    return row | {
        key: next((v for v in each if v is not None), None) for key, each in choices.items()
    }


def _by_base(network: accepted.NetworkFile, part: accepted.Part, key: str) -> Floats:
    return _written_out(network, [part.at(base, key) or 0 for base in network.base])


def _written_out(network: accepted.NetworkFile, values: list[float]) -> Floats:
    return np.repeat(np.array(values, dtype=np.float64), [base.count for base in network.base])


def _item(
    network: accepted.NetworkFile, part: accepted.Part, row: dict[str, Any], ship: Ship | None
) -> resupply.Item:
    systems, duty_cycle, shipping_days = (
        _written_out(network, [getattr(base, key) for base in network.base])
        for key in ("systems", "duty_cycle", "shipping_days")
    )
    demands = row["demands_per_hour"]
    if part.demands_per_year is not None:
        demands = _by_base(network, part, "demands_per_year") / HOURS_PER_YEAR
    item = resupply.Item(
        demands_per_hour=demands * systems * duty_cycle,
        local_fraction=_by_base(network, part, "local_repair_fraction"),
        local_repair_hours=_by_base(network, part, "local_repair_days") * HOURS_PER_DAY,
        shipping_hours=shipping_days * HOURS_PER_DAY,
        redundant_units=row["redundant_units"] * systems.astype(np.int64),
        turnaround_hours=(row["lead_time_days"] or 0.0) * HOURS_PER_DAY,
    )
    if ship is None or row["pool"] is None:
        return item
    pool = ship.pools.take(np.array([row["pool"]]))
    return replace(
        item,
        demands_per_hour=item.demands_per_hour / pool.sizes.mean_units,
        rate_shape=float(pool.rate_shape[0]),
        job_sizes=pool.job_sizes,
        rate_mixture=pool.rate_mixture,
    )


def _store_notices(ship: Ship, parts: dict[str, accepted.Part]) -> list[Notice]:
    taken = [niin for niin, part in parts.items() if part.demands_per_year is None]
    placed = [niin for niin, part in parts.items() if part.depot_stock or part.base_stock]
    niin, row = pl.col("niin"), pl.int_range(pl.len())
    in_branch = ~row.is_in(ship.model.system.pools.tolist())
    is_unplaced = (pl.col("on_hand") > 0) & ~niin.is_in(placed)
    used = ship.niins.with_columns(in_branch=in_branch).filter(niin.is_in(taken))
    return [
        *notices.availability.BRANCH_TAKEN_AS_NEEDED.naming(
            used.filter("in_branch")["niin"].to_list()
        ),
        *notices.availability.STOCK_WITHOUT_SITE.naming(used.filter(is_unplaced)["niin"].to_list()),
        *ship.model.notices,
    ]
