"""The parts of a network: the file's figures laid over the store's, as the model's arrays."""

from collections.abc import Callable, Collection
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
from .network_uses import Entry, parts_inside, stored_uses, with_file_uses
from .ship import Ship, with_times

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
    uses: list[resupply.Use]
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
    given: Collection[str],
) -> NetworkParts:
    stored = {} if ship is None else _stored_rows(ship)
    number_of = _numbering(ship)
    parts = _by_number(network, path, number_of)
    named = [niin for niin, part in parts.items() if part.is_from_the_store]
    others = stored if network.all_niins else parts_inside(ship, named) if ship else []
    parts |= {
        niin: accepted.Part.model_construct(niin=niin) for niin in others if niin not in parts
    }
    rows = [_row(network, part, stored, path) for part in parts.values()]
    purchases = [_purchase_days(part, stored, settings) for part in parts.values()]
    if any(part.scrapped and part.lead_time_days is None for part in parts.values()):
        given = {*given} - {"lead_time_days"}
    table, found = with_times(pl.DataFrame(rows, _FROM_THE_STORE), settings, given)
    rows = table.rows(named=True)
    items = [
        _item(network, *each, ship) for each in zip(parts.values(), rows, purchases, strict=True)
    ]
    repairs = table["repair_hours"].fill_null(0.0).to_numpy() @ [i.stops_per_hour for i in items]
    if ship is not None:
        ship = ship.with_other_repairs(settings.repair_hours, table)
        repairs += ship.other_repair_load * _running_systems(network)

    at = {niin: row for row, niin in enumerate(parts)}
    taken = {niin: row for niin, row in at.items() if parts[niin].is_from_the_store}
    uses = stored_uses(ship, taken, items) if ship else []
    uses = with_file_uses(_entries(network, number_of), at, items, uses, path)
    _check_times(table, items, uses, purchases, path)
    unknown = [n for n, days in zip(parts, purchases, strict=True) if days is None]
    found += notices.availability.SCRAP_WITHOUT_LEAD_TIME.naming(
        [niin for niin in unknown if 0 < parts[niin].scrapped < 1]
    )
    depot = np.array([part.depot_stock for part in parts.values()])
    bases = np.array([_by_base(network, each, "base_stock") for each in parts.values()], np.int64)
    moved = depot * [item.buys_for_itself for item in items]
    return NetworkParts(
        niins=list(parts),
        bases=[name for base in network.base for name in base.site_names],
        items=items,
        uses=uses,
        prices=table.select("niin", "unit_cost"),
        depot_on_hand=depot - moved,
        base_on_hand=bases + moved[:, None],
        inherent=1 / (1 + repairs),
        notices=(*found, *([] if ship is None else _store_notices(ship, parts, items, uses))),
    )


def _numbering(ship: Ship | None) -> Callable[[str], str]:
    """Gives the store's number for one in the file, or else takes it as a NIIN."""
    known = tables.PartNumbers() if ship is None else part_numbers_of(ship.niins)
    return lambda typed: (
        tables.normalize_niin(typed)
        if known.find(typed, is_niin=True) is None
        else known.resolve(typed)
    )


def _by_number(
    network: accepted.NetworkFile, path: Path, number_of: Callable[[str], str]
) -> dict[str, accepted.Part]:
    """Each NIIN's first entry. It keeps a parent only if the systems never use it directly."""
    parts: dict[str, accepted.Part] = {}
    spellings: dict[str, str] = {}
    for part in network.part:
        niin = number_of(part.niin)
        if spellings.setdefault(niin, part.niin) != part.niin:
            raise InputError(f"{path.name}: Two parts have the niin {niin!r}. Remove one.")
        if part.parent is None:
            direct = {"parent": None, "demands_per_year": part.demands_per_year}
            parts[niin] = parts.get(niin, part).model_copy(update={"niin": niin} | direct)
        elif niin not in parts:
            parts[niin] = part.model_copy(update={"niin": niin, "demands_per_year": 0.0})
    return parts


def _entries(network: accepted.NetworkFile, number_of: Callable[[str], str]) -> list[Entry]:
    return [
        Entry(
            number,
            number_of(part.niin),
            number_of(part.parent),
            part.share,
            None
            if part.demands_per_year is None
            else _by_base(network, part, "demands_per_year")
            * _running_systems(network)
            / HOURS_PER_YEAR,
        )
        for number, part in enumerate(network.part, start=1)
        if part.parent is not None
    ]


def _purchase_days(
    part: accepted.Part, stored: dict[str, dict[str, Any]], settings: accepted.EchelonSettings
) -> float | None:
    """The time to buy a unit, if it is known apart from the depot's turnaround."""
    choices = (
        part.lead_time_days,
        part.turnaround_days if part.scrapped == 1 else None,
        stored.get(part.niin, {}).get("lead_time_days"),
        settings.lead_time_days,
    )
    return next((days for days in choices if days is not None), None)


def _check_times(
    table: pl.DataFrame,
    items: list[resupply.Item],
    uses: list[resupply.Use],
    purchases: list[float | None],
    path: Path,
) -> None:
    """A turnaround is needed only where the depot repairs, or buys with no lead time."""
    at_depot = np.array([item.sent_per_hour.sum() for item in items])
    for rows, cluster in resupply.Cluster.each_of(items, uses):
        at_depot[rows] = [cluster.demands_per_hour(item)[0] for item in range(len(rows))]
    is_bought = [
        i.scrap_fraction == 1 and days is not None for i, days in zip(items, purchases, strict=True)
    ]
    needs = table.filter((at_depot > 0) & ~np.array(is_bought))
    if lacking := needs.filter(pl.col("lead_time_days").is_null())["niin"].to_list():
        raise InputError(
            f"These NIINs of {path.name} have no depot turnaround: {listed(lacking)}. Give "
            "turnaround_days under [depot] or [[part]], or --lead-time-days."
        )


def _stored_rows(ship: Ship) -> dict[str, dict[str, Any]]:
    rows = ship.niins.with_columns(
        pl.col("repair_hours", "logged_hours").gather(ship.model.swapped_for),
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
        if part.parent is not None and part.niin in stored:
            row |= {key: stored[part.niin][key] for key in ("unit_cost", "lead_time_days")}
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
            part.lead_time_days,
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


def _running_systems(network: accepted.NetworkFile) -> Floats:
    return _written_out(network, [base.systems * base.duty_cycle for base in network.base])


def _item(
    network: accepted.NetworkFile,
    part: accepted.Part,
    row: dict[str, Any],
    purchase_days: float | None,
    ship: Ship | None,
) -> resupply.Item:
    systems, shipping_days = (
        _written_out(network, [getattr(base, key) for base in network.base])
        for key in ("systems", "shipping_days")
    )
    turnaround_days, lot = row["lead_time_days"] or 0.0, part.order_quantity or 1
    demands = row["demands_per_hour"]
    if part.demands_per_year is not None:
        demands = _by_base(network, part, "demands_per_year") / HOURS_PER_YEAR
    item = resupply.Item(
        demands_per_hour=demands * _running_systems(network),
        local_fraction=np.minimum(
            _by_base(network, part, "local_repair_fraction"), 1 - part.scrapped
        ),
        local_repair_hours=_by_base(network, part, "local_repair_days") * HOURS_PER_DAY,
        shipping_hours=shipping_days * HOURS_PER_DAY,
        redundant_units=row["redundant_units"] * systems.astype(np.int64),
        turnaround_hours=turnaround_days * HOURS_PER_DAY,
        scrap_fraction=part.scrapped,
        lead_hours=(turnaround_days if purchase_days is None else purchase_days) * HOURS_PER_DAY,
        lot=lot,
        buys_for_itself=(part.scrapped == 1 or lot > 1) and shipping_days.tolist() == [0],
    )
    if ship is None or row["pool"] is None:
        return item
    pool = ship.pools.take(np.array([row["pool"]]))
    item = replace(
        item,
        demands_per_hour=item.demands_per_hour / pool.sizes.mean_units,
        rate_shape=float(pool.rate_shape[0]),
        job_sizes=pool.job_sizes,
        rate_mixture=pool.rate_mixture,
    )
    # The model of jobs, which takes no lots, chooses between the two shelves itself.
    return replace(item, buys_for_itself=False) if item.has_jobs and lot == 1 else item


def _store_notices(
    ship: Ship,
    parts: dict[str, accepted.Part],
    items: list[resupply.Item],
    uses: list[resupply.Use],
) -> list[Notice]:
    taken = [niin for niin, part in parts.items() if part.is_from_the_store]
    tied = {row for use in uses for row in (use.part, use.assembly)}
    rough = [
        niin
        for row, (niin, item) in enumerate(zip(parts, items, strict=True))
        if item.has_jobs and (item.lot > 1 or row in tied)
    ]
    placed = [niin for niin, part in parts.items() if part.depot_stock or part.base_stock]
    niin, row = pl.col("niin"), pl.int_range(pl.len())
    in_branch = ~row.is_in(
        np.flatnonzero(resupply.ends_the_system(ship.model.system, ship.pools)).tolist()
    )
    is_unplaced = (pl.col("on_hand") > 0) & ~niin.is_in(placed)
    used = ship.niins.with_columns(in_branch=in_branch).filter(niin.is_in(taken))
    return [
        *notices.availability.BRANCH_TAKEN_AS_NEEDED.naming(
            used.filter("in_branch")["niin"].to_list()
        ),
        *notices.availability.STOCK_WITHOUT_SITE.naming(used.filter(is_unplaced)["niin"].to_list()),
        *notices.availability.JOBS_BY_TWO_MOMENTS.naming(rough),
        *ship.notices,
        *ship.model.notices,
    ]
