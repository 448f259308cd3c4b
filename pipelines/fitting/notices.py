"""Everything in the store that bears on a system's rates, as notices."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sparewise.schemas import FitSettings, Notice, counted, notices

from ..loading import store_notices
from ..store import Database
from .results import Finding, StoredPattern

# The notice about these rows comes from loading, which knows how many were failures.
_REJECTED_ROW = "rejected_row"
_TREATMENTS = {
    _REJECTED_ROW: "Bad rows set aside at loading, and listed in core.rejects",
    **notices.fitting.TREATMENTS,
}
_FEW_BATCHED_JOBS = 20
_NOTABLE_LEVEL = 1.5
_NOTABLE_RISE = 1.1
_WEAK_PRIORS = {"jeffreys": notices.fitting.JEFFREYS_PRIOR, "weak": notices.fitting.WEAK_PRIOR}


def fit_notices(database: Database, system: str, *, predictive: bool = True) -> list[Notice]:
    """What could make the system's stored rates wrong. Its fit must be current.

    They follow from the state of the store, so every run gives them until they are resolved.
    The prior matters only to `predictive` rates.
    """
    fit = database.rows("rates/fit", system=system)[0]
    backtests = database.rows("rates/backtest", system=system, file_ids=fit["file_ids"])
    return [
        *(notice for backtest in backtests for notice in backtest_notices(backtest)),
        *store_notices(database, system),
        *_trend_notices(database, system),
        *finding_notices(Finding(**finding) for finding in fit["data_quality"]),
        *(prior_notices(fit["prior"]["kind"]) if predictive and fit["prior"] else []),
        *demand_notices(
            StoredPattern.of(fit),
            FitSettings.of(fit["settings"]),
            predictive=predictive,
        ),
    ]


def demand_notices(
    pattern: StoredPattern | None, settings: FitSettings, *, predictive: bool
) -> Iterator[Notice]:
    """What the records show of batches, assets and time, and whether the rates follow it."""
    if pattern is None:
        return
    kinds = notices.fitting
    if settings.demand == "single":
        if niins := max(pattern.batched_niins, pattern.bursty_niins):
            yield kinds.BATCHES_IGNORED(niins=counted(niins, "NIIN"))
        return
    if pattern.inferred_niins:
        yield kinds.SIZES_FROM_TOTALS(niins=counted(pattern.inferred_niins, "NIIN"))
    if not predictive:
        return
    if pattern.jobs_exceed_installed and pattern.batched_jobs < _FEW_BATCHED_JOBS:
        yield kinds.FEW_LARGE_JOBS(jobs=counted(pattern.batched_jobs, "job"))
    if pattern.busiest_asset is not None and settings.asset is None:
        yield kinds.ASSETS_DIFFER(asset=pattern.busiest_asset)
    if abs(math.log(pattern.recent_level)) > math.log(_NOTABLE_LEVEL):
        kind = kinds.DEMAND_RISEN if pattern.recent_level > 1 else kinds.DEMAND_FALLEN
        yield kind(level=pattern.recent_level)


def _trend_notices(database: Database, system: str) -> list[Notice]:
    """A long log makes a slight rise significant, so the rise must also matter."""
    for fleet in database.rows("rates/fleet_trends", system=system):
        if (
            fleet["trend"] == "rising"
            and (ratio := fleet["latest_to_average"] or 0) >= _NOTABLE_RISE
        ):
            return [notices.fitting.FLEET_WORSENING(p_value=fleet["p_value"], ratio=ratio)]
    return notices.fitting.RISING_REPAIRS.naming(
        [
            trend["asset"]
            for trend in database.rows("rates/trends", system=system)
            if trend["trend"] == "rising" and (trend["shape"] or _NOTABLE_RISE) >= _NOTABLE_RISE
        ]
    )


def law_notices(
    database: Database, system: str, *, modelled_only: bool, keeps_bursts: bool = False
) -> list[Notice]:
    """For a result that uses the Weibull lives. Others are no worse for a poor fit.

    One that `keeps_bursts` does not use the short lives of NIINs whose jobs come in bursts.
    """
    scope = {"modelled_only": modelled_only, "keeps_bursts": keeps_bursts}
    return notices.fitting.NOT_WEIBULL.naming(
        database.column("rates/poor_weibull_fits", system=system, **scope)
    )


def summarise_findings(database: Database, system: str) -> list[Finding]:
    """Each kind of finding in the records just gathered, with its count and first examples."""
    return [
        Finding(
            system=system,
            finding=row["finding"],
            count=row["count"],
            treatment=_TREATMENTS[row["finding"]],
            examples=tuple(dict.fromkeys(row["examples"])),
        )
        for row in database.rows("rates/finding_counts")
    ]


def finding_notices(findings: Iterable[Finding]) -> list[Notice]:
    return [
        notices.KINDS[found.finding](count=found.count, examples=found.listed_examples())
        for found in findings
        if found.finding != _REJECTED_ROW
    ]


def prior_notices(kind: str) -> list[Notice]:
    return [_WEAK_PRIORS[kind]()] if kind in _WEAK_PRIORS else []


def backtest_notices(backtest: Mapping[str, Any]) -> list[Notice]:
    """The notice of a backtest that failed, from its row of `out.backtests`."""
    if backtest["passed"] is not False:
        return []
    observed = backtest["observed_failures"]
    if observed > backtest["predicted_high"]:
        kind = notices.fitting.BACKTEST_TOO_LOW
    elif observed < backtest["predicted_low"]:
        kind = notices.fitting.BACKTEST_TOO_HIGH
    else:
        kind = notices.fitting.BACKTEST_MISSED_PARTS
    return [
        kind(
            split=backtest["split"],
            predicted=counted(round(backtest["predicted_failures"]), "failure"),
            observed=observed,
            coverage=backtest["coverage"],
            expected=backtest["expected_coverage"],
        )
    ]
