"""Copying one file into `raw` and `core`, a batch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import polars as pl

from sparewise.schemas import Fault, Notice, counted, notices, tables

from .. import reading
from ..store import Database, appending, streaming
from .asset_systems import Register, placed_by_asset
from .identical_rows import identical_rows
from .spellings import Spellings
from .systems import SystemNames

_FAULTS_KEPT = 1000


@dataclass(frozen=True, kw_only=True)
class Imported:
    """What was found in a file. `faults` is cut short in a file with very many."""

    systems: Sequence[str] = ()
    rows_without_system: Sequence[int] = ()
    rows_loaded: int = 0
    rows_rejected: int = 0
    failures_set_aside: int = 0
    faults: Sequence[Fault] = ()
    notices: Sequence[Notice] = ()
    has_niins: bool = False
    asset_systems: Register = field(default_factory=dict)
    first_day: date | None = None
    last_day: date | None = None


def import_source(
    database: Database,
    source: reading.Source,
    file_id: int,
    spelled: SystemNames,
    default_system: str | None,
    register: Register | None,
) -> Imported:
    """Store every row. Rows that name no system get their asset's from `register`, if there is one.

    Otherwise they get `default_system`, if it is known yet.
    """
    tag = pl.lit(file_id, dtype=pl.Int64).alias("file_id")
    systems: set[str] = set()
    unnamed: list[int] = []
    faults: list[Fault] = []
    asset_systems: dict[str, str | None] = {}
    noticed: list[Notice] = []
    days: list[Any] = []
    spellings, dated_by = Spellings(source), source.match.table.dated_by
    loaded = rejected = failures_set_aside = 0
    with (
        streaming(database) as allow_for,
        identical_rows() as identical,
        appending(database, f"raw.{source.table}") as add_raw,
        appending(database, f"core.loaded_{source.table}") as add_core,
    ):
        for batch in reading.read_batches(source):
            if register:
                batch = placed_by_asset(batch, source, register, asset_systems)
            rows = spellings.standardise(_with_systems(batch.rows, spelled, default_system))
            allow_for(batch.raw)
            add_raw(batch.raw.with_columns(tag))
            add_core(rows.with_columns(tag))
            database.append("core.loaded_rejects", batch.faults.with_columns(tag))

            systems.update(rows["system"].unique().drop_nulls())
            unnamed += rows["row_number"].filter(rows["system"].is_null()).head(5).to_list()
            identical.add(_whole_rows(batch))
            if dated_by:
                dates = rows[dated_by].dt.date()
                days += [dates.min(), dates.max()]
            loaded += rows.height
            rejected += batch.faults["row_number"].n_unique()
            failures_set_aside += batch.failures_set_aside
            noticed += batch.notices
            faults += faults_of(source, batch.faults.head(max(_FAULTS_KEPT - len(faults), 0)))
        noticed += _identical_rows_notice(source, identical.count())
    return Imported(
        systems=sorted(systems),
        rows_without_system=unnamed[:5],
        rows_loaded=loaded,
        rows_rejected=rejected,
        failures_set_aside=failures_set_aside,
        faults=faults,
        notices=noticed,
        asset_systems=asset_systems,
        has_niins=spellings.has_niins,
        first_day=min(filter(None, days), default=None),
        last_day=max(filter(None, days), default=None),
    )


def faults_of(source: reading.Source, faults: pl.DataFrame) -> list[Fault]:
    columns = faults.select("row_number", "column_name", "value", "reason", "remedy")
    return [Fault(source.label, source.file_row(row), *rest) for row, *rest in columns.iter_rows()]


def _with_systems(rows: pl.DataFrame, spelled: SystemNames, default: str | None) -> pl.DataFrame:
    names = rows["system"].unique(maintain_order=True).drop_nulls()
    system = pl.col("system")
    if respelled := {name: spelled(name) for name in names if spelled(name) != name}:
        system = system.replace(respelled)
    return rows.with_columns(system if default is None else system.fill_null(default))


def _whole_rows(batch: reading.Batch) -> pl.DataFrame:
    """The typed rows with their unread cells, in which two jobs may be all that differs."""
    rows, others = batch.rows, batch.raw.select("row_number", "other_cells")
    if rows["row_number"].equals(others["row_number"]):
        return rows.drop("row_number").with_columns(others["other_cells"])
    return rows.join(others, on="row_number", how="left").drop("row_number")


def _identical_rows_notice(source: reading.Source, repeats: int) -> list[Notice]:
    # Repeats in the other snapshots change nothing, and those of stock are ordinary.
    if not repeats or (tables.TABLES[source.table].is_snapshot and source.table != "parts"):
        return []
    return [notices.loading.IDENTICAL_ROWS(file=source.label, rows=counted(repeats, "row"))]
