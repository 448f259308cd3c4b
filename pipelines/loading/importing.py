"""Copying one file into `raw` and `core`, a batch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from sparewise.schemas import Fault, counted, tables

from .. import reading
from ..store import Database, appending, streaming
from .identical import identical_rows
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
    notes: Sequence[str] = ()


def import_source(
    database: Database,
    source: reading.Source,
    file_id: int,
    spelled: SystemNames,
    default_system: str | None,
) -> Imported:
    """Store every row. Rows that name no system get `default_system`, if it is known yet."""
    tag = pl.lit(file_id, dtype=pl.Int64).alias("file_id")
    systems: set[str] = set()
    unnamed: list[int] = []
    faults: list[Fault] = []
    notes: dict[str, None] = {}
    loaded = rejected = failures_set_aside = 0
    with (
        streaming(database) as allow_for,
        identical_rows() as identical,
        appending(database, f"raw.{source.table}") as add_raw,
        appending(database, f"core.loaded_{source.table}") as add_core,
    ):
        for batch in reading.read_batches(source):
            rows = _with_systems(batch.rows, spelled, default_system)
            allow_for(batch.raw)
            add_raw(batch.raw.with_columns(tag))
            add_core(rows.with_columns(tag))
            database.append("core.loaded_rejects", batch.faults.with_columns(tag))

            systems.update(rows["system"].unique().drop_nulls())
            unnamed += rows["row_number"].filter(rows["system"].is_null()).head(5).to_list()
            identical.add(rows.drop("row_number"))
            loaded += rows.height
            rejected += batch.faults["row_number"].n_unique()
            failures_set_aside += batch.failures_set_aside
            notes.update(dict.fromkeys(batch.notes))
            faults += faults_of(source, batch.faults.head(max(_FAULTS_KEPT - len(faults), 0)))
        notes.update(dict.fromkeys(_repeats_note(source, identical.count())))
    return Imported(
        systems=sorted(systems),
        rows_without_system=unnamed[:5],
        rows_loaded=loaded,
        rows_rejected=rejected,
        failures_set_aside=failures_set_aside,
        faults=faults,
        notes=list(notes),
    )


def faults_of(source: reading.Source, faults: pl.DataFrame) -> list[Fault]:
    columns = faults.select("row_number", "column_name", "value", "reason", "remedy")
    return [Fault(source.label, *row) for row in columns.iter_rows()]


def _with_systems(rows: pl.DataFrame, spelled: SystemNames, default: str | None) -> pl.DataFrame:
    names = rows["system"].unique(maintain_order=True).drop_nulls()
    system = pl.col("system")
    if respelled := {name: spelled(name) for name in names if spelled(name) != name}:
        system = system.replace(respelled)
    return rows.with_columns(system if default is None else system.fill_null(default))


def _repeats_note(source: reading.Source, repeats: int) -> list[str]:
    # Repeats in the other snapshots change nothing, and those of stock are ordinary.
    if not repeats or (tables.TABLES[source.table].is_snapshot and source.table != "parts"):
        return []
    return [
        f"{source.label} has {counted(repeats, 'row')} identical to another, kept as real "
        "repeats. Remove any that were pasted twice."
    ]
