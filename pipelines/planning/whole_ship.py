"""Several systems as one ship with one storeroom: their inputs, merged.

Each system becomes a block in series, and so a subsystem of the result. A NIIN that several use
becomes one pool, whose demand is the sum of theirs.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import polars as pl

from sparewise.schemas import EnduranceSettings, Notice, counted, notices

from ..fitting import with_typical_rates
from ..store import WHOLE_SHIP, Database
from .common_parts import common_part_notices, merged_niins
from .inputs import SystemInputs, read_inputs, with_stock_file

_SYSTEMS_NAMED_IN_A_NOTICE = 3
# On one shelf, stock that its own system cannot use may serve another.
_ONLY_OF_A_SYSTEMS_SHELF = "stock_not_in_parts"


def read_ship_inputs(
    database: Database, systems: Sequence[str], settings: EnduranceSettings
) -> SystemInputs:
    """The systems' fits must be current."""
    stored = settings.model_copy(update={"stock": None})
    members = [read_inputs(database, system, stored) for system in systems]
    return with_stock_file(database, _as_one_ship(members, settings), settings.stock)


def _as_one_ship(members: Sequence[SystemInputs], settings: EnduranceSettings) -> SystemInputs:
    """Stock that any system holds serves them all."""
    uses = pl.concat([with_typical_rates(x.niins, x.fit) for x in members], how="vertical_relaxed")
    niins = merged_niins(uses)
    others = pl.concat([each.unmodelled for each in members])
    stock = pl.concat([each.select("niin", "on_hand") for each in (uses, others)])
    others = others.join(niins, on="niin", how="anti").sort("is_listed", descending=True)
    strays = others.filter(~pl.col("is_listed").any().over("niin"), pl.col("on_hand") > 0)["niin"]
    approximations = common_part_notices(uses, settings)
    merged = SystemInputs(
        system=WHOLE_SHIP,
        members=tuple(members),
        is_approximate=bool(approximations),
        ships_differ=any(each.ships_differ for each in members),
        niins=niins,
        unmodelled=others.unique("niin", keep="first"),
        blocks=pl.concat(map(_blocks, members), how="diagonal_relaxed"),
        placements=pl.concat(map(_placements, members)),
        ages=pl.concat([each.ages for each in members]).sort(pl.all()),
        planned_draws=pl.concat([_planned_draws(each, niins) for each in members]),
        assets=tuple(sorted({asset for each in members for asset in each.assets})),
        fit={
            "prior": None,
            "demand": next((x.fit["demand"] for x in members if x.fit["demand"]), None),
            "file_ids": sorted({file for each in members for file in each.fit["file_ids"]}),
        },
        store_notices=tuple(by_system((x.system, x.store_notices) for x in members)),
        stock_notices=(
            *approximations,
            *notices.planning.STOCK_NOT_MODELLED.naming(
                [] if settings.stock else sorted({*strays})
            ),
            *by_system((x.system, x.stock_notices) for x in members),
        ),
    )
    return merged.with_stock(stock)


def by_system(found: Iterable[tuple[str, Iterable[Notice]]]) -> Iterator[Notice]:
    """Each notice once, led by the systems that it is about."""
    systems: dict[Notice, list[str]] = {}
    for system, own in found:
        for notice in (each for each in own if each.code != _ONLY_OF_A_SYSTEMS_SHELF):
            systems.setdefault(notice, []).append(system)
    for notice, names in systems.items():
        is_few = len(names) <= _SYSTEMS_NAMED_IN_A_NOTICE
        subject = ", ".join(names) if is_few else counted(len(names), "system")
        yield replace(notice, text=f"{subject}: {notice.text}")


def _within(system: str, column: str) -> pl.Expr:
    """A block's id on the ship. A blank is the system's own block."""
    return pl.concat_str(pl.lit(system), column, separator=" / ", ignore_nulls=True).alias(column)


def _blocks(member: SystemInputs) -> pl.DataFrame:
    system = member.system
    counts = ("installed", "required", "installed_copies", "required_copies", "operating_copies")
    top = pl.DataFrame(
        {"block_id": system, "level": 1, "is_standby": False} | dict.fromkeys(counts, 1)
    )
    below = member.blocks.with_columns(
        _within(system, "block_id"), _within(system, "parent_id"), pl.col("level") + 1
    )
    return pl.concat([top, below], how="diagonal_relaxed").with_columns(subsystem_id=pl.lit(system))


def _placements(member: SystemInputs) -> pl.DataFrame:
    in_diagram = pl.col("block_id").is_in(member.blocks["block_id"].implode())
    return member.placements.with_columns(pl.when(in_diagram).then("block_id")).with_columns(
        _within(member.system, "block_id"), subsystem_id=pl.lit(member.system)
    )


def _planned_draws(member: SystemInputs, niins: pl.DataFrame) -> pl.DataFrame:
    """With the exposure that gives the same draws an hour over the whole ship's units."""
    units = member.niins.select("niin", own="operating").join(
        niins.select("niin", "operating"), "niin"
    )
    return (
        member.planned_draws.join(units, on="niin", maintain_order="left")
        .with_columns(pl.col("exposure_hours") * pl.col("operating") / pl.col("own"))
        .drop("own", "operating")
    )
