"""What a fit reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from pathlib import Path
from typing import Any, Self

from sparewise.schemas import Result

from .life_results import FleetTrend, LifeFit, Trend


@dataclass(frozen=True, kw_only=True)
class JobSize:
    """How many of a NIIN's jobs took this many units."""

    units: int
    jobs: int


@dataclass(frozen=True, kw_only=True)
class Rate:
    """One NIIN's failure rate, for one unit. A figure that does not exist is None.

    `rate_per_hour` is failures over exposure or, with no exposure, one over the given MTBF. The
    bounds are two-sided at 90%. The point rate is the same, except that a given MTBF stands until
    the first failure. The predictive rate is the mean of a gamma posterior with
    `predictive_shape`, which is None for a rate that is taken as given. Where the posterior is a
    mixture, that is the shape of the gamma with its mean and variance.

    `failures` and every rate count units. `bursts` counts `jobs` that came close together on one
    asset once. A coming job or burst takes `mean_job_units` on average, and at most 1 in 100 takes
    more than `large_job_units`.
    """

    system: str
    niin: str
    source: str
    failures: int | None
    exposure_hours: float | None
    given_mtbf_hours: float | None
    rate_per_hour: float
    rate_low: float | None
    rate_high: float | None
    mdbcf_days: float | None
    mdbcf_low_days: float | None
    mdbcf_high_days: float | None
    point_rate_per_hour: float
    predictive_rate_per_hour: float
    predictive_shape: float | None
    weibull_shape: float | None
    weibull_scale_hours: float | None
    life_pattern: str | None
    jobs: int | None = None
    bursts: int | None = None
    job_sizes: tuple[JobSize, ...] | None = None
    mean_job_units: float | None = None
    large_job_units: int | None = None


@dataclass(frozen=True, kw_only=True)
class RatePrior:
    """The gamma prior behind a system's predictive rates: `fitted`, `weak` or `jeffreys`."""

    system: str
    kind: str
    shape: float
    mean_rate_per_hour: float | None


@dataclass(frozen=True, kw_only=True)
class DemandPattern:
    """What a system's records show of its demand. The defaults are those of plain failures.

    A batched job takes several units, and `inferred_niins` have theirs inferred from totals for
    periods. A spread is a standard deviation over the mean: of a typical part's rate between the
    assets in service, or of a period's rate around its forecast. `recent_level` is the latest rate
    of all parts over their average, and a record's weight halves in `half_life_days`. The spread
    of job sizes was learnt with the help of `lending_systems` others.
    """

    system: str
    assets: int
    jobs: int
    units: int
    batched_jobs: int
    batched_niins: int
    bursty_niins: int
    inferred_niins: int
    asset_spread: float = 0.0
    busiest_asset: str | None = None
    period_spread: float = 0.0
    half_life_days: float | None = None
    recent_level: float = 1.0
    lending_systems: int = 0


@dataclass(frozen=True, kw_only=True)
class StoredPattern(DemandPattern):
    """The column `demand` of `out.fits`, which also has what only the fit's own checks need.

    `other_file_ids` are the files of the systems that it may borrow job sizes from, or None if it
    had no use for them.
    """

    jobs_exceed_installed: bool = False
    other_file_ids: tuple[int, ...] | None = None

    @classmethod
    def of(cls, fit: Mapping[str, Any]) -> Self | None:
        stored = fit["demand"]
        return cls(**{each.name: stored[each.name] for each in fields(cls)}) if stored else None


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One kind of finding in a system's data, and what was done about it."""

    system: str
    finding: str
    count: int
    treatment: str
    examples: tuple[str, ...]

    def listed_examples(self) -> str:
        return ", ".join([*self.examples, *(["..."] if self.count > len(self.examples) else [])])

    def __str__(self) -> str:
        return f"{self.treatment} ({self.count:,}): {self.listed_examples()}"


@dataclass(frozen=True, kw_only=True)
class FitResult(Result):
    rates: tuple[Rate, ...]
    lives: tuple[LifeFit, ...]
    trends: tuple[Trend, ...]
    priors: tuple[RatePrior, ...]
    data_quality: tuple[Finding, ...]
    demand: tuple[DemandPattern, ...] = ()
    fleet_trends: tuple[FleetTrend, ...] = ()
    files: tuple[Path, ...] = ()


@dataclass(frozen=True, kw_only=True)
class NiinForecast:
    niin: str
    exposure_hours: float
    predicted_failures: float
    predicted_low: int
    predicted_high: int
    observed_failures: int


@dataclass(frozen=True, kw_only=True)
class BacktestResult(Result):
    """The forecast made before `split`, scored from there. The intervals are 90%.

    `coverage` is the share of NIINs whose count fell in its interval. Whole counts make the
    intervals wide, so it is judged against `expected_coverage`. `passed` is None where there were
    too few failures to tell.
    """

    system: str
    split: date
    until: date
    rates: str
    failures_before: int
    exposure_before_hours: float
    predicted_failures: float
    predicted_low: int
    predicted_high: int
    observed_failures: int
    coverage: float
    expected_coverage: float
    passed: bool | None
    verdict: str
    niins: tuple[NiinForecast, ...]
    settings: dict[str, Any] = field(default_factory=dict)
