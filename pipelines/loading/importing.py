"""Copying one file into `raw` and `core`, a batch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

import polars as pl

from sparewise.schemas import Fault, Notice, counted, notices, tables

from .. import reading
from .asset_systems import Register, placed_by_asset
from .identical_rows import identical_rows
from .row_writer import RowWriter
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
    writer: RowWriter,
    source: reading.Source,
    file_id: int,
    spelled: SystemNames,
    default_system: str | None,
    register: Register | None,
) -> Imported:
    """Store every row. Rows that name no system get their asset's from `register`, if there is one.

    Otherwise they get `default_system`, if it is known yet.
    """
    systems: set[str] = set()
    unnamed: list[int] = []
    faults: list[Fault] = []
    asset_systems: dict[str, str | None] = {}
    noticed: list[Notice] = []
    days: list[Any] = []
    spellings, dated_by = Spellings(source), source.match.table.dated_by
    loaded = rejected = failures_set_aside = 0
    with identical_rows() as identical:
        for batch in reading.read_batches(source, writer.schema_check):
            if register:
                batch = placed_by_asset(batch, source, register, asset_systems)
            rows = spellings.standardise(_with_systems(batch.rows, spelled, default_system))
            writer.write(source.table, file_id, batch, rows)

            systems.update(tables.distinct_values(rows["system"]))
            if rows["system"].has_nulls():
                unnamed += rows["row_number"].filter(rows["system"].is_null()).head(5).to_list()
            identical.add(_whole_rows(batch))
            if dated_by:
                days += [_day_of(rows[dated_by].min()), _day_of(rows[dated_by].max())]
            loaded += rows.height
            failures_set_aside += batch.failures_set_aside
            noticed += batch.notices
            if batch.faults.height:
                rejected += batch.faults["row_number"].n_unique()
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


def _day_of(when: object) -> object:
    return when.date() if isinstance(when, datetime) else when


def _with_systems(rows: pl.DataFrame, spelled: SystemNames, default: str | None) -> pl.DataFrame:
    names = tables.distinct_values(rows["system"])
    if respelled := {name: spelled(name) for name in names if spelled(name) != name}:
        rows = rows.with_columns(pl.col("system").replace(respelled))
    if default is not None and rows["system"].has_nulls():
        rows = rows.with_columns(pl.col("system").fill_null(default))
    return rows


def _whole_rows(batch: reading.Batch) -> pl.DataFrame:
    """The typed rows with their unread cells, in which two jobs may be all that differs."""
    rows, raw = batch.rows, batch.raw
    if rows["row_number"].equals(raw["row_number"]):
        rows = rows.hstack([raw["other_cells"]])
    else:
        rows = rows.join(raw.select("row_number", "other_cells"), on="row_number", how="left")
    rows.drop_in_place("row_number")
    return rows


def _identical_rows_notice(source: reading.Source, repeats: int) -> list[Notice]:
    # Repeats in the other snapshots change nothing, and those of stock are ordinary.
    if not repeats or (tables.TABLES[source.table].is_snapshot and source.table != "parts"):
        return []
    return [notices.loading.IDENTICAL_ROWS(file=source.label, rows=counted(repeats, "row"))]
