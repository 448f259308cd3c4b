"""Fitting a system's demand to the evidence just gathered, for its fleet or for one asset."""

import json
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import polars as pl

from sparewise.models import Floats, demand
from sparewise.schemas import FitSettings

from ..store import Database
from .demand_records import DemandRecords, read_demand_records
from .evidence import Cutoff, gather_evidence
from .forecasts import forecast_column, job_sizes_column
from .rates import estimate_rates
from .results import RatePrior, StoredPattern
from .shared_sizes import SharedSizes, shared_sizes

_LARGE_JOB = 0.99
_JOB_COLUMNS = {
    "jobs": pl.Int64,
    "bursts": pl.Int64,
    "job_sizes": pl.String,
    "mean_job_units": pl.Float64,
    "large_job_units": pl.Int64,
    "forecast": pl.String,
}


@dataclass(frozen=True, kw_only=True, eq=False)
class _Forecast:
    """`sizes` has one more part than the records: a typical one, of which nothing is known."""

    records: DemandRecords
    sizes: demand.SizeChances
    rates: demand.BurstRates
    jobs_exceed_installed: bool
    shared: SharedSizes


@dataclass(frozen=True, kw_only=True, eq=False)
class DemandFit:
    """A fit that is not in the store. `typical_forecast` is for a NIIN with no records."""

    prior: RatePrior | None
    pattern: StoredPattern | None = None
    typical_forecast: dict[str, Any] | None = None
    _rates: pl.DataFrame
    _forecast: _Forecast | None = None

    @property
    def assets(self) -> tuple[str, ...]:
        """Those that can be planned for by their own rates."""
        return () if self._forecast is None else self._forecast.records.assets

    @property
    def columns(self) -> dict[str, Any]:
        """Its columns of `out.fits`, as they are read back."""
        return {
            "prior": self.prior and asdict(self.prior),
            "demand": self.pattern and asdict(self.pattern),
            "typical_forecast": self.typical_forecast,
        }

    def rates(self, asset: str | None = None) -> pl.DataFrame:
        """The rows of `out.rates` without their lives, for this asset or for any in service."""
        if (fit := self._forecast) is None:
            return self._rates
        rates = fit.rates.on(_asset_chances(fit.records, asset))
        mean_units = fit.sizes.mean_units[:-1]
        columns = pl.DataFrame(
            {
                "niin": self._rates.drop_nulls("exposure_hours")["niin"],
                "predictive_rate_per_hour": rates.mean_per_hour * mean_units,
                "predictive_shape": rates.shape,
                "mean_job_units": mean_units,
                "large_job_units": fit.sizes.quantile(_LARGE_JOB)[:-1],
                "forecast": forecast_column(fit.sizes, rates),
            }
        )
        return self._rates.update(columns, on="niin")


def unstored_fit(database: Database, system: str, settings: FitSettings) -> DemandFit:
    """Under other settings than those of the stored fit, which is left as it is."""
    gather_evidence(database, system, settings.failures, Cutoff.up_to(settings.as_of))
    return fit_demand(database, system, settings.demand)


def fit_demand(database: Database, system: str, kind: str) -> DemandFit:
    """Under `single` the jobs are still counted, so that a notice can say what is ignored."""
    rates, prior = estimate_rates(database.frame("rates/rate_inputs"))
    rates = rates.with_columns(pl.lit(None, type).alias(n) for n, type in _JOB_COLUMNS.items())
    if prior is None:
        return DemandFit(prior=None, _rates=rates)
    parts = rates.drop_nulls("exposure_hours")
    records = read_demand_records(database, parts)
    rates = rates.update(_job_counts(parts, records.tallies), on="niin")
    if kind == "single":
        plain = RatePrior(system=system, **vars(prior))
        return DemandFit(prior=plain, pattern=_pattern(system, records, None), _rates=rates)

    forecast = _fit_forecast(database, system, parts, records)
    typical_prior, typical_forecast = _typical(system, forecast)
    return DemandFit(
        prior=typical_prior,
        pattern=_pattern(system, records, forecast),
        typical_forecast=typical_forecast,
        _rates=rates,
        _forecast=forecast,
    )


def _job_counts(parts: pl.DataFrame, tallies: demand.Tallies) -> pl.DataFrame:
    jobs, bursts = (each.jobs_by_part(parts.height) for each in (tallies.jobs, tallies.bursts))
    return parts.select(
        "niin",
        job_sizes_column(tallies.jobs, parts.height),
        jobs=jobs.astype(np.int64),
        bursts=np.minimum(bursts, jobs).astype(np.int64),
    )


def _fit_forecast(
    database: Database, system: str, parts: pl.DataFrame, records: DemandRecords
) -> _Forecast:
    listed = database.frame("rates/demand_parts")
    parts = parts.join(listed, on="niin", how="left", maintain_order="left")

    def column(name: str) -> Floats:
        return parts[name].cast(pl.Float64).to_numpy()

    cost, installed = (np.append(column(name), np.nan) for name in ("unit_cost", "installed"))
    jobs = records.tallies.jobs
    exceed = bool(np.any(jobs.units > installed[jobs.part]))
    if not exceed:
        installed[-1] = jobs.units.max(initial=1)
    shared = shared_sizes(database, system, records.tallies)
    sizes = demand.fit_job_sizes(records.tallies.bursts, cost, installed, shared.prior)
    known = demand.PartRecords(
        exposure_hours=column("exposure_hours"),
        given_mtbf_hours=column("given_mtbf_hours"),
        mtbf_weight=column("prior_weight_failures"),
        peers=parts["is_modelled"].to_numpy(),
    )
    rates = demand.fit_burst_rates(known, records.tallies, records.exposure, sizes)
    return _Forecast(
        records=records, sizes=sizes, rates=rates, jobs_exceed_installed=exceed, shared=shared
    )


def _typical(system: str, fit: _Forecast) -> tuple[RatePrior, dict[str, Any] | None]:
    """The prior as one gamma of units, and in full."""
    prior, typical = fit.rates.prior, fit.rates.typical
    if prior.mean_rate_per_hour is None:
        return RatePrior(system=system, **vars(prior)), None
    is_typical = fit.sizes.part == fit.sizes.part[-1]
    units, chance = fit.sizes.units[is_typical], fit.sizes.chance[is_typical]
    sizes = demand.SizeChances(np.zeros_like(units), units, chance)
    as_one_part = typical.updated(np.zeros(1), np.zeros(1))
    summary = RatePrior(
        system=system,
        kind=prior.kind,
        shape=float(typical.shape),
        mean_rate_per_hour=float(typical.mean_per_hour * (units @ chance)),
    )
    return summary, json.loads(forecast_column(sizes, as_one_part)[0] or "null")


def _asset_chances(records: DemandRecords, asset: str | None) -> Floats:
    """The asset named, or else those that ran in the log's last period, all alike."""
    exposure, names = records.exposure, records.assets
    if asset is not None and (name := find_asset(asset, names)) is not None:
        return np.asarray(np.arange(exposure.assets) == names.index(name), np.float64)
    ran = exposure.hours.sum(0).reshape(exposure.assets, exposure.periods) > 0
    ran[-1] = not ran[:-1].any()
    in_service = ran[:, np.flatnonzero(ran.any(0))[-1]]
    return np.asarray(in_service / in_service.sum())


def find_asset(wanted: str, names: tuple[str, ...]) -> str | None:
    """The name as the records spell it, whatever its case or leading zeros."""
    if wanted in names:
        return wanted
    plain = wanted.strip().casefold().lstrip("0")
    return next((name for name in names if name.casefold().lstrip("0") == plain), None)


def _pattern(system: str, records: DemandRecords, fit: _Forecast | None) -> StoredPattern:
    jobs, parts = records.tallies.jobs, len(records.exposure.profile)
    merged = jobs.jobs_by_part(parts) > records.tallies.bursts.jobs_by_part(parts)
    counts = StoredPattern(
        system=system,
        jobs=int(jobs.jobs.sum()),
        units=int(jobs.jobs @ jobs.units),
        batched_jobs=int(jobs.jobs[jobs.units > 1].sum()),
        batched_niins=len(np.unique(jobs.part[jobs.units > 1])),
        bursty_niins=int(merged.sum()),
        inferred_niins=len(np.intersect1d(jobs.part[jobs.units > 1], records.parts_with_totals)),
        assets=len(records.assets),
    )
    if fit is None:
        return counts
    rates = fit.rates
    chances = _asset_chances(records, None)
    variance = rates.assets.multiplier(chances)[1]
    factors = np.where(chances > 0, rates.assets.factors, np.nan)[:-1]
    has_busiest = np.isfinite(factors).any() and np.nanmax(factors) > np.nanmin(factors)
    half_life_days = rates.recency.half_life * records.period_days
    return replace(
        counts,
        jobs_exceed_installed=fit.jobs_exceed_installed,
        asset_spread=float(np.sqrt(np.median(variance))),
        busiest_asset=records.assets[np.nanargmax(factors)] if has_busiest else None,
        period_spread=float(np.sqrt(rates.recency.shock_variance)),
        half_life_days=half_life_days if np.isfinite(half_life_days) else None,
        recent_level=rates.recent_level,
        lending_systems=fit.shared.lenders if fit.sizes.is_borrowed else 0,
        other_file_ids=fit.shared.other_file_ids,
    )
