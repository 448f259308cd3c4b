"""Fitting a system's rates from the records in force, unless the stored fit is current."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import polars as pl
from pydantic import TypeAdapter

from sparewise.schemas import FitSettings, InputError

from .. import progress
from ..store import PRODUCT_VERSION, Database, edit_store, read_store, utc_now
from .findings import summarise_findings
from .rates import estimate_rates
from .results import Finding, FitResult, RatePrior

_WEAK_PRIORS = {
    "jeffreys": "There are too few NIINs with records to learn a prior from, so predictive rates "
    "use a weak one (Jeffreys').",
    "weak": "There are too few failures to learn a prior from, so predictive rates use a weak one "
    "around the pooled rate.",
}


@contextmanager
def fitted_store(db: Path, wanted: Mapping[str, FitSettings]) -> Iterator[Database]:
    """The store, with the fit of each of these systems current for its settings."""
    with read_store(db) as database:
        if all(_is_current(database, system, settings) for system, settings in wanted.items()):
            yield database
            return
    with edit_store(db) as database:
        for system, settings in wanted.items():
            if not _is_current(database, system, settings):
                with progress.stage(f"Fitting rates for {system}"):
                    _fit(database, system, settings)
        yield database


def read_fit(database: Database, systems: Sequence[str]) -> FitResult:
    fits = [database.rows("rates/fit", system=system)[0] for system in systems]
    rates = [row for system in systems for row in database.rows("rates/rates", system=system)]
    if not rates:
        raise InputError(
            f"There are no failure records to fit for {', '.join(systems)}. Load a "
            "failure_metrics, events, installations or lifetimes table."
        )
    warnings = [
        f"{fit['system']}: {warning}" if len(systems) > 1 else warning
        for fit in fits
        for warning in fit_warnings(fit, predictive=True)
    ]
    return TypeAdapter(FitResult).validate_python(
        {
            "rates": rates,
            "priors": [fit["prior"] for fit in fits if fit["prior"]],
            "data_quality": [finding for fit in fits for finding in fit["data_quality"]],
            "warnings": warnings,
        }
    )


def fit_warnings(fit: Mapping[str, Any], *, predictive: bool) -> list[str]:
    """What a reader should know of a row of `out.fits`."""
    warnings = [str(Finding(**finding)) for finding in fit["data_quality"]]
    if predictive and fit["prior"] and fit["prior"]["kind"] in _WEAK_PRIORS:
        warnings.append(_WEAK_PRIORS[fit["prior"]["kind"]])
    return warnings


def _fit_settings(settings: FitSettings) -> dict[str, Any]:
    return settings.model_dump(mode="json", include=set(FitSettings.model_fields))


def _is_current(database: Database, system: str, settings: FitSettings) -> bool:
    file_ids = database.column("store/file_ids", system=system)
    return any(
        (fit["file_ids"], fit["settings"], fit["product_version"])
        == (file_ids, _fit_settings(settings), PRODUCT_VERSION)
        for fit in database.rows("rates/fit", system=system)
    )


def _fit(database: Database, system: str, settings: FitSettings) -> None:
    database.run("rates/begin", system=system)
    database.run("rates/workspace")
    database.run("rates/periods", system=system, count_all=settings.failures == "all")
    database.run("rates/structure_findings", system=system)
    rates, prior = estimate_rates(database.frame("rates/evidence", system=system))
    no_estimate = pl.lit(None, pl.Float64)
    database.append(
        "out.rates",
        rates.with_columns(
            system=pl.lit(system),
            life_pattern=pl.lit(None, pl.String),
            weibull_shape=no_estimate,
            weibull_scale_hours=no_estimate,
        ),
    )
    database.run("rates/keep_workings", system=system)
    fit = SimpleNamespace(
        system=system,
        fitted_at=utc_now(),
        product_version=PRODUCT_VERSION,
        settings=_fit_settings(settings),
        file_ids=database.column("store/file_ids", system=system),
        prior=prior and RatePrior(system=system, **asdict(prior)),
        data_quality=summarise_findings(database, system),
    )
    database.append_records("out.fits", [fit])
