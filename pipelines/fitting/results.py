"""What a fit reports."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Rate:
    """One NIIN's failure rate, for one copy. A figure that does not exist is None.

    `rate_per_hour` is failures over exposure or, with no exposure, one over the given MTBF. The
    bounds are two-sided at 90%. The predictive rate is the mean of a gamma posterior with
    `predictive_shape`, which is None for a rate that is taken as given.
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
    predictive_rate_per_hour: float
    predictive_shape: float | None
    weibull_shape: float | None = None
    weibull_scale_hours: float | None = None


@dataclass(frozen=True, kw_only=True)
class RatePrior:
    """The gamma prior behind a system's predictive rates: `fitted`, `weak` or `jeffreys`."""

    system: str
    kind: str
    shape: float
    mean_rate_per_hour: float | None


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One kind of oddity in a system's data, and what was done about it."""

    system: str
    finding: str
    count: int
    treatment: str
    examples: tuple[str, ...]

    def __str__(self) -> str:
        more = ", ..." if self.count > len(self.examples) else ""
        return f"{self.treatment}: {self.count:,}, at {', '.join(self.examples)}{more}"


@dataclass(frozen=True, kw_only=True)
class FitResult:
    rates: tuple[Rate, ...]
    priors: tuple[RatePrior, ...]
    data_quality: tuple[Finding, ...]
    warnings: tuple[str, ...]
