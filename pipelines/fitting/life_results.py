"""What a fit reports of lives and trends."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class WeibullFit:
    """A Weibull life with 90% bounds, from the lives whose ages are known.

    `pattern` is `wear_out` or `infant_mortality` where a constant rate is rejected, else
    `constant`. A NIIN that was only screened has no bounds.
    """

    failures: int
    shape: float | None = None
    shape_low: float | None = None
    shape_high: float | None = None
    scale_hours: float | None = None
    scale_low_hours: float | None = None
    scale_high_hours: float | None = None
    constant_rate_p_value: float | None = None
    pattern: str | None = None
    no_estimate_reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class ModeFit(WeibullFit):
    """One way of failing, which the others only censor. Failures that name none share None."""

    failure_mode: str | None
    rate_per_hour: float


@dataclass(frozen=True, kw_only=True)
class LifeFit(WeibullFit):
    """A NIIN's life. With `modes`, its shape and scale are those of all failures pooled.

    `supported_laws` are those of `weibull`, `lognormal` and `constant` that the lives cannot tell
    from the best, which is first. The `stated_` figures follow from `--shape`.
    """

    system: str
    niin: str
    lives: int
    modes: tuple[ModeFit, ...] = ()
    supported_laws: tuple[str, ...] = ()
    weibull_aic: float | None = None
    lognormal_aic: float | None = None
    constant_aic: float | None = None
    lognormal_median_hours: float | None = None
    lognormal_sigma: float | None = None
    stated_shape: float | None = None
    stated_scale_hours: float | None = None
    stated_scale_low_hours: float | None = None


@dataclass(frozen=True, kw_only=True)
class RepairTrend:
    """Repairs over time: Laplace's test, and the power law (hours / scale) ^ shape for one asset.

    `trend` is `rising`, `falling` or `steady`; None with too few repairs to tell.
    """

    system: str
    repairs: int
    hours: float
    laplace_statistic: float
    p_value: float
    shape: float | None
    scale_hours: float | None
    trend: str | None


@dataclass(frozen=True, kw_only=True)
class Trend(RepairTrend):
    """One asset's repairs."""

    asset: str


@dataclass(frozen=True, kw_only=True)
class FleetTrend(RepairTrend):
    """All the assets' repairs as one process, by the age of each.

    `latest_to_average` is the power law's rate at the assets' last ages over the average rate.
    """

    assets: int
    latest_to_average: float | None
