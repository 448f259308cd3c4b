"""Fitting a system's rates from the records in force, unless the stored fit is current."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import polars as pl
from pydantic import TypeAdapter

from sparewise.schemas import FitSettings, InputError, did_you_mean, listed

from .. import cores, progress
from ..shipped import SQL_FOLDER
from ..store import PRODUCT_VERSION, Database, edit_store, read_store, template, utc_now
from .demand import find_asset, fit_demand
from .evidence import Cutoff, complete_findings, gather_event_lives, gather_evidence
from .lives import fit_lives, with_lives
from .notices import fit_notices, summarise_findings
from .planned_draws import fit_planned_draws
from .results import FitResult
from .shared_sizes import lenders_are_current
from .silences import find_silences
from .trends import fit_trends


@contextmanager
def fitted_store(db: Path, wanted: Mapping[str, FitSettings]) -> Iterator[Database]:
    """The store, with the fit of each of these systems current for its settings."""
    with read_store(db) as database:
        if fits_are_current(database, wanted):
            yield database
            return
    with refitted_store(db, wanted) as database:
        yield database


def fits_are_current(database: Database, wanted: Mapping[str, FitSettings]) -> bool:
    return all(_is_current(database, system, settings) for system, settings in wanted.items())


@contextmanager
def refitted_store(db: Path, wanted: Mapping[str, FitSettings]) -> Iterator[Database]:
    """As `fitted_store`, for a caller that has just seen that some fit is out of date."""
    with edit_store(db) as database:
        stale = [each for each in wanted.items() if not _is_current(database, *each)]

        def fit_here(each: tuple[str, FitSettings]) -> dict[str, pl.DataFrame]:
            with progress.stage(f"Fitting rates for {each[0]}"):
                _fit(database, *each)
            return {}

        fits = cores.shared_map(partial(_rows_of_fit, db), stale, fit_here)
        for (system, _), tables in zip(stale, fits, strict=True):
            if tables:
                database.run("rates/clear_fit", system=system)
            for table, rows in tables.items():
                database.append(table, rows)
        yield database


def _rows_of_fit(db: Path, wanted: tuple[str, FitSettings]) -> dict[str, pl.DataFrame]:
    """A fit as rows of its tables, for a process that may only read the store."""
    clearing = (SQL_FOLDER / "rates" / "clear_fit.sql").read_text(encoding="utf-8")
    tables = re.findall(r"DELETE FROM (out\.\w+)", clearing)
    with read_store(db) as database:
        database.run("store/scratch_schema")
        for table in tables:
            database.run(template("store/scratch_table", table=table))
        _fit(database, *wanted)
        rows = {table: pl.DataFrame(database.connection.table(table)) for table in tables}
        database.run("store/drop_scratch_schema")
    return rows


def read_fit(database: Database, systems: Sequence[str]) -> FitResult:
    fits = [database.rows("rates/fit", system=system)[0] for system in systems]
    rates, lives, trends, fleet_trends = (
        [row for system in systems for row in database.rows(f"rates/{script}", system=system)]
        for script in ("rates", "life_fits", "trends", "fleet_trends")
    )
    if not rates:
        raise InputError(
            f"There are no failure records to fit for {', '.join(systems)}. Load a "
            "failure_metrics, installations or lifetimes table, or events with assets and parts."
        )
    found = [
        replace(notice, text=f"{system}: {notice}") if len(systems) > 1 else notice
        for system in systems
        for notice in fit_notices(database, system)
    ]
    return TypeAdapter(FitResult).validate_python(
        {
            "rates": rates,
            "lives": lives,
            "trends": trends,
            "fleet_trends": fleet_trends,
            "priors": [fit["prior"] for fit in fits if fit["prior"]],
            "demand": [fit["demand"] for fit in fits if fit["demand"]],
            "data_quality": [finding for fit in fits for finding in fit["data_quality"]],
            "notices": found,
        }
    )


def _fit_settings(settings: FitSettings) -> dict[str, Any]:
    return settings.model_dump(mode="json", include=set(FitSettings.model_fields))


def _is_current(database: Database, system: str, settings: FitSettings) -> bool:
    file_ids = database.column("store/file_ids", system=system)
    return any(
        (fit["file_ids"], fit["settings"], fit["product_version"])
        == (file_ids, _fit_settings(settings), PRODUCT_VERSION)
        and lenders_are_current(database, system, fit["demand"])
        for fit in database.rows("rates/fit", system=system)
    )


def _fit(database: Database, system: str, settings: FitSettings) -> None:
    database.run("rates/clear_fit", system=system)
    tables = gather_evidence(database, system, settings.failures, Cutoff.up_to(settings.as_of))
    complete_findings(database, tables)
    database.run("rates/structure_findings")
    database.run("rates/rejected_rows")
    if settings.as_of is None:
        database.run("rates/future_dates", tomorrow=utc_now() + timedelta(days=1))
    demand = fit_demand(database, system, settings.demand)
    rates = demand.rates(settings.asset)
    if "events" in tables:
        find_silences(database)
        database.append("out.planned_draws", fit_planned_draws(database, system))
        gather_event_lives(database, with_unfailed=settings.shape is not None)
        fit_trends(database, system)
    lives = fit_lives(database, system, rates, settings)
    database.append("out.rates", with_lives(rates, lives).with_columns(system=pl.lit(system)))
    database.run("rates/store_ages")
    if settings.asset is not None and demand.assets:
        with_ages = database.column("planning/assets", system=system)
        with_parts = database.column("planning/fitted_assets", system=system, asset=None)
        known = {*demand.assets, *with_ages, *with_parts}
        _check_asset(system, settings.asset, tuple(sorted(known)))
    database.run("rates/store_workings")
    fit = SimpleNamespace(
        system=system,
        fitted_at=utc_now(),
        product_version=PRODUCT_VERSION,
        settings=_fit_settings(settings),
        file_ids=database.column("store/file_ids", system=system),
        **demand.columns,
        data_quality=summarise_findings(database, system),
    )
    database.append_records("out.fits", [fit])


def _check_asset(system: str, asset: str, known: tuple[str, ...]) -> None:
    if find_asset(asset, known) is None:
        hint = did_you_mean(asset, known) or " Leave it out to use the whole fleet."
        raise InputError(
            f"--asset {asset!r} names no ship of {system} with records. It has "
            f"{listed(known)}.{hint}"
        )
