"""Taking each row's system from its asset, where only the assets table names the systems."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import polars as pl

from sparewise.schemas import tables

from .. import reading
from ..store import Database

Register = Mapping[str, str | None]
"""Each asset's system by its `code_key`, or None for one that has several."""


def read_register(database: Database, file_ids: Collection[int]) -> Register:
    register: dict[str, str | None] = {}
    for asset, system in database.frame("loading/asset_systems", file_ids=list(file_ids)).rows():
        key = tables.code_key(asset)
        register[key] = system if register.get(key, system) == system else None
    return register


def placed_by_asset(
    batch: reading.Batch, source: reading.Source, register: Register, seen: dict[str, str | None]
) -> reading.Batch:
    """The batch with its systems filled in, and a fault for each row whose asset gives none.

    What the register said of each asset is added to `seen`.
    """
    unnamed = batch.rows.filter(pl.col("system").is_null())["asset"].unique().drop_nulls()
    systems = {asset: register.get(tables.code_key(asset)) for asset in unnamed}
    seen.update({tables.code_key(asset): system for asset, system in systems.items()})
    of_asset = pl.col("asset").replace_strict(systems, default=None, return_dtype=pl.String)
    rows = batch.rows.with_columns(pl.col("system").fill_null(of_asset))
    unplaced = rows.filter(pl.col("system").is_null())
    faults = unplaced.select(
        "row_number",
        column_name=pl.lit(source.headers["asset"]),
        value="asset",
        reason=pl.lit("the row names no system, and the assets table gives it none, or several"),
        remedy=pl.lit("List the asset under one system, add a system column, or use --system"),
    )
    return replace(
        batch,
        rows=rows.filter(pl.col("system").is_not_null()),
        faults=pl.concat([batch.faults, faults]).sort("row_number", maintain_order=True),
        failures_set_aside=batch.failures_set_aside
        + tables.count_failures(unplaced, source.match.table),
    )
