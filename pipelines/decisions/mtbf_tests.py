"""Confidence in an MTBCF, the hours that it takes, and plans of fixed length."""

from dataclasses import asdict
from os import PathLike

import numpy as np

from sparewise.models import testplan
from sparewise.schemas import Settings, UsageError, decisions, notices

from .priors import read_prior
from .results import (
    Acceptance,
    ConfidenceCell,
    ConfidenceResult,
    HoursResult,
    HoursRow,
    PlanResult,
    Prior,
)

_CONFLICT_LEVEL = 0.05
_CURVE_STEPS = 40


def evidence_of(prior: Prior | None) -> testplan.Evidence:
    return testplan.Evidence(prior.hours, prior.failures) if prior else testplan.NO_EVIDENCE


def assess_confidence(
    settings: decisions.ConfidenceSettings, db: str | PathLike[str] | None, system: str | None
) -> ConfidenceResult:
    prior, found = read_prior(settings, db, system)
    earlier, observed = evidence_of(prior), testplan.Evidence(settings.hours, settings.failures)
    confidence = testplan.confidence(earlier + observed, settings.mtbf)
    if prior and (chance := testplan.chance_of_as_many(earlier, observed)) < _CONFLICT_LEVEL:
        found.insert(0, notices.studies.TEST_CONTRADICTS_PRIOR(chance=f"{chance:.2g}"))
    step = settings.step_hours or settings.hours / 10
    lengths = [round(settings.hours + steps * step, 12) for steps in (-1, 0, 1)]
    return ConfidenceResult(
        confidence=confidence,
        met=confidence >= settings.confidence - testplan.TIE,
        mtbf_lower_hours=testplan.mtbf_lower_bound(earlier + observed, settings.confidence),
        observed_mtbf_hours=settings.hours / settings.failures if settings.failures else None,
        confidence_without_prior=testplan.confidence(observed, settings.mtbf),
        hours_saved=_hours_row(settings, settings.failures, earlier).hours_saved,
        prior=prior,
        table=tuple(
            ConfidenceCell(
                hours=hours,
                failures=failures,
                confidence=testplan.confidence(
                    earlier + testplan.Evidence(hours, failures), settings.mtbf
                ),
            )
            for failures in _counts_around(settings.failures)
            for hours in lengths
            if hours > 0
        ),
        settings=settings.model_dump(mode="json"),
        notices=tuple(found),
    )


def find_hours(
    settings: decisions.HoursSettings, db: str | PathLike[str] | None, system: str | None
) -> HoursResult:
    prior, found = read_prior(settings, db, system)
    earlier = evidence_of(prior)
    return HoursResult(
        **asdict(_hours_row(settings, settings.failures, earlier)),
        prior=prior,
        table=tuple(_hours_row(settings, n, earlier) for n in _counts_around(settings.failures)),
        settings=settings.model_dump(mode="json"),
        notices=tuple(found),
    )


def _counts_around(failures: int) -> range:
    first = max(failures - 3, 0)
    return range(first, first + 6)


def _hours_row(
    settings: decisions.HoursSettings, failures: int, earlier: testplan.Evidence
) -> HoursRow:
    alone = testplan.hours_needed(settings.mtbf, failures, settings.confidence)
    hours = testplan.hours_needed(settings.mtbf, failures, settings.confidence, earlier)
    return HoursRow(
        failures=failures, hours=hours, hours_without_prior=alone, hours_saved=alone - hours
    )


def find_plan(settings: decisions.PlanSettings) -> PlanResult:
    try:
        length, failures = testplan.shortest_plan(
            settings.ratio, settings.producer_risk, settings.consumer_risk
        )
    except ValueError as error:
        raise UsageError(f"{error} Raise --ratio, or allow higher risks.") from error
    return _plan(length * settings.mtbf, failures, settings.mtbf, settings.ratio, settings)


def assess_plan(settings: decisions.RisksSettings) -> PlanResult:
    return _plan(settings.hours, settings.failures, settings.mtbf, settings.ratio, settings)


def _plan(hours: float, failures: int, mtbf: float, ratio: float, settings: Settings) -> PlanResult:
    # The requirement and the good system fall on the quarter points of the curve.
    true_mtbfs = mtbf * ratio ** np.linspace(-0.5, 1.5, _CURVE_STEPS + 1)
    chances = testplan.acceptance(hours, failures, true_mtbfs)
    return PlanResult(
        hours=hours,
        failures=failures,
        good_mtbf_hours=mtbf * ratio,
        producer_risk=1 - float(testplan.acceptance(hours, failures, mtbf * ratio)),
        consumer_risk=float(testplan.acceptance(hours, failures, mtbf)),
        operating_characteristic=tuple(
            Acceptance(true_mtbf_hours=true_mtbf, pass_probability=chance)
            for true_mtbf, chance in zip(true_mtbfs.tolist(), chances.tolist(), strict=True)
        ),
        settings=settings.model_dump(mode="json"),
    )
