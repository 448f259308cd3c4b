"""Fitting on what was known before a date, and scoring the forecast on what came after."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import polars as pl

from sparewise.models import ForecastScore, Pools, score_forecast
from sparewise.schemas import BacktestSettings, InputError, counted, notices

from .. import progress
from ..loading import store_notices
from ..store import Database, edit_store, read_store
from ..stored_results import ResultTable
from .demand import fit_demand
from .evidence import Cutoff, complete_findings, gather_evidence
from .forecasts import pool_demand, with_typical_rates
from .notices import backtest_notices, finding_notices, prior_notices, summarise_findings
from .results import BacktestResult, NiinForecast
from .silences import find_silences

BACKTESTS = ResultTable(
    BacktestResult,
    "out.backtests",
    "backtest_id",
    BacktestSettings,
    row_tables={"niins": "out.backtest_niins"},
)


def backtest_system(db: Path, system: str, settings: BacktestSettings) -> BacktestResult:
    with progress.stage(f"Backtesting {system}"), read_store(db) as database:
        result = _backtest(database, system, settings)
        file_ids = database.column("store/file_ids", system=system)
    with edit_store(db) as database:
        return BACKTESTS.save(database, result, file_ids)


def _backtest(database: Database, system: str, settings: BacktestSettings) -> BacktestResult:
    split, latest = settings.split, database.value("rates/latest_date", system=system)
    if latest is None:
        raise InputError(
            f"{system} has no dated records. A backtest needs events, installations or dated "
            "failure_metrics."
        )
    until = settings.until if settings.until and settings.until <= latest.date() else None
    tables = gather_evidence(database, system, settings.failures, Cutoff.dated_before(split))
    before = database.frame("rates/all_evidence")
    if before.is_empty():
        raise InputError(f"{system} has no exposure on record before {split}. Split later.")
    fit = fit_demand(database, system, settings.demand)
    rates, prior = fit.rates(), fit.prior
    gather_evidence(database, system, settings.failures, Cutoff.dated_before(until, since=split))
    complete_findings(database, tables)
    after = _evidence_after_split(database.frame("rates/all_evidence"), before)

    known = rates.drop("failures", "exposure_hours")
    forecast = after.join(known, on="niin", how="left", maintain_order="left")
    if settings.rates == "predictive" and prior and prior.mean_rate_per_hour:
        forecast = with_typical_rates(forecast, fit.columns)
    unscored = forecast.filter(pl.col("source").is_null())["niin"].to_list()
    forecast = forecast.drop_nulls("source")
    if forecast.is_empty():
        raise InputError(
            f"{system} has no exposure to score after {split}; its exposure ends on "
            f"{latest.date()}. Split earlier."
        )
    if "events" in tables:
        find_silences(database)
    result = _result(system, settings, until or latest.date(), rates, forecast)
    found = [
        *backtest_notices(vars(result)),
        *store_notices(database, system),
        *notices.fitting.NOT_SCORED.naming(unscored),
        *([notices.fitting.UNDATED_LIFETIMES()] if "lifetimes" in tables else []),
        *finding_notices(
            finding
            for finding in summarise_findings(database, system)
            if finding.finding != "period_past_as_of"
        ),
        *(prior_notices(prior.kind) if prior and settings.rates == "predictive" else []),
    ]
    return replace(result, notices=tuple(found))


def _evidence_after_split(whole: pl.DataFrame, before: pl.DataFrame) -> pl.DataFrame:
    """Each NIIN's failures and exposure after the split: the whole, less what came before.

    Reporting periods need no subtraction, since only those after the split were gathered.
    """
    earlier = before.filter(pl.col("source") != "failure_metrics")
    since = [
        pl.col(name) - pl.col(f"{name}_right").fill_null(0)
        for name in ("failures", "exposure_hours")
    ]
    return (
        whole.join(earlier, on=["niin", "source"], how="left", maintain_order="left")
        .select("niin", *since)
        .filter(pl.col("exposure_hours") > 1e-6)
        .unique("niin", keep="first", maintain_order=True)
    )


def _result(
    system: str,
    settings: BacktestSettings,
    until: date,
    rates: pl.DataFrame,
    forecast: pl.DataFrame,
) -> BacktestResult:
    pools = Pools.of(
        installed=np.ones(forecast.height), **pool_demand(forecast, settings.rates, settings.demand)
    )
    pools = replace(
        pools, rate_per_hour=pools.rate_per_hour * forecast["exposure_hours"].to_numpy()
    )
    expected = pools.rate_per_hour * pools.sizes.mean_units
    observed, failures_before = forecast["failures"].to_numpy(), int(rates["failures"].sum())
    learnt_from = failures_before if settings.demand == "single" else int(rates["bursts"].sum())
    score = score_forecast(pools, observed, learnt_from)
    passed, verdict = _verdict(score, float(expected.sum()), int(observed.sum()))
    niins = forecast.select(
        "niin",
        "exposure_hours",
        predicted_failures=expected,
        predicted_low=score.low,
        predicted_high=score.high,
        observed_failures="failures",
    )
    return BacktestResult(
        system=system,
        split=settings.split,
        until=until,
        rates=settings.rates,
        failures_before=failures_before,
        exposure_before_hours=float(rates["exposure_hours"].sum()),
        predicted_failures=float(expected.sum()),
        predicted_low=score.total_low,
        predicted_high=score.total_high,
        observed_failures=int(observed.sum()),
        coverage=score.coverage,
        expected_coverage=score.expected_coverage,
        passed=passed,
        verdict=verdict,
        niins=tuple(NiinForecast(**row) for row in niins.iter_rows(named=True)),
        settings=settings.model_dump(mode="json"),
    )


def _verdict(score: ForecastScore, predicted: float, observed: int) -> tuple[bool | None, str]:
    figures = (
        f"it predicted {counted(round(predicted), 'failure')} (90% interval {score.total_low:,} "
        f"to {score.total_high:,}), and {observed:,} occurred"
    )
    if score.total_is_wrong:
        advice = (
            "A plan from these rates would have fallen short. Look for wear-out in 'sparewise fit'"
            if observed > predicted
            else "A plan from these rates would have carried too much. Check that the later "
            "records are complete"
        )
        return False, f"The forecast failed: {figures}. {advice}."
    if score.parts_are_wrong:
        return False, (
            f"The forecast failed for single NIINs: only {score.coverage:.0%} fell in their "
            f"intervals, against {score.expected_coverage:.0%} expected. In total {figures}."
        )
    if not score.can_judge:
        return None, f"There were too few failures to judge the forecast: {figures}."
    return True, f"The forecast held: {figures}."
