"""`testplan`: how much testing is enough. `sparewise.testplan` exports these functions."""

from dataclasses import replace
from pathlib import Path
from typing import TypeAlias, TypedDict, TypeVar, Unpack

from sparewise import schemas
from sparewise.pipelines import decisions

from .arguments import AnyPath

AvailabilityResult: TypeAlias = decisions.AvailabilityResult
BitResult: TypeAlias = decisions.BitResult
ConfidenceResult: TypeAlias = decisions.ConfidenceResult
DemoResult: TypeAlias = decisions.DemoResult
DesignResult: TypeAlias = decisions.DesignResult
HoursResult: TypeAlias = decisions.HoursResult
PlanResult: TypeAlias = decisions.PlanResult
ScoreResult: TypeAlias = decisions.ScoreResult
SuitabilityResult: TypeAlias = decisions.SuitabilityResult

_Result = TypeVar("_Result", bound=decisions.Answer)
_Settings = TypeVar("_Settings", bound=schemas.Settings)


class _PriorOptions(TypedDict, total=False):
    prior_hours: float | None
    prior_failures: int | None
    prior_niin: str | None
    prior_system: bool
    prior_weight: float


def confidence(
    *,
    hours: float,
    mtbf: float,
    failures: int | None = None,
    confidence: float | None = None,
    step_hours: float | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    out: AnyPath | None = None,
    **prior: Unpack[_PriorOptions],
) -> ConfidenceResult:
    """The confidence that the MTBCF exceeds `mtbf`, after `failures` (0) in `hours`.

    `confidence` (0.8) is what is required. The table's columns are `step_hours` apart.
    """
    settings = _checked(
        schemas.decisions.ConfidenceSettings,
        hours=hours,
        mtbf=mtbf,
        failures=failures,
        confidence=confidence,
        step_hours=step_hours,
        **prior,
    )
    return _reported(decisions.assess_confidence(settings, db, system), "confidence", out)


def hours(
    *,
    mtbf: float,
    failures: int | None = None,
    confidence: float | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    out: AnyPath | None = None,
    **prior: Unpack[_PriorOptions],
) -> HoursResult:
    """The test hours that show `mtbf` with `confidence` (0.8), allowing `failures` (0)."""
    model = schemas.decisions.HoursSettings
    settings = _checked(model, mtbf=mtbf, failures=failures, confidence=confidence, **prior)
    return _reported(decisions.find_hours(settings, db, system), "hours", out)


def plan(
    *,
    mtbf: float,
    ratio: float | None = None,
    producer_risk: float | None = None,
    consumer_risk: float | None = None,
    out: AnyPath | None = None,
) -> PlanResult:
    """The shortest test that tells `mtbf` from `ratio` (2) times it, within both risks (0.2)."""
    settings = _checked(
        schemas.decisions.PlanSettings,
        mtbf=mtbf,
        ratio=ratio,
        producer_risk=producer_risk,
        consumer_risk=consumer_risk,
    )
    return _reported(decisions.find_plan(settings), "plan", out)


def risks(
    *,
    hours: float,
    mtbf: float,
    failures: int | None = None,
    ratio: float | None = None,
    out: AnyPath | None = None,
) -> PlanResult:
    """The risks of a test that passes with at most `failures` (0). `ratio` is as in `plan`."""
    model = schemas.decisions.RisksSettings
    settings = _checked(model, hours=hours, mtbf=mtbf, failures=failures, ratio=ratio)
    return _reported(decisions.assess_plan(settings), "risks", out)


def bit(
    *,
    detection: float,
    isolation: float,
    failure_probability: float | None = None,
    false_alarm_probability: float | None = None,
    hours: float | None = None,
    mtbf: float | None = None,
    false_alarms_per_hour: float | None = None,
    out: AnyPath | None = None,
) -> BitResult:
    """Built-in-test effectiveness in a single event, in a timed test, or in both."""
    settings = _checked(
        schemas.decisions.BitSettings,
        detection=detection,
        isolation=isolation,
        failure_probability=failure_probability,
        false_alarm_probability=false_alarm_probability,
        hours=hours,
        mtbf=mtbf,
        false_alarms_per_hour=false_alarms_per_hour,
    )
    return _reported(decisions.assess_bit(settings), "bit", out)


def demo(
    *,
    detection: float,
    isolation: float,
    required: float,
    faults: int | None = None,
    probability: float | None = None,
    out: AnyPath | None = None,
) -> DemoResult:
    """What a demonstration of `faults` (25) will show, and the size for `probability` (0.9)."""
    settings = _checked(
        schemas.decisions.DemoSettings,
        detection=detection,
        isolation=isolation,
        required=required,
        faults=faults,
        probability=probability,
    )
    return _reported(decisions.forecast_demo(settings), "demo", out)


def availability(
    *,
    hours: float,
    mtbf: float,
    mean_down_hours: float,
    required: float,
    out: AnyPath | None = None,
) -> AvailabilityResult:
    """The distribution of the operational availability that a test will observe."""
    model = schemas.decisions.AvailabilitySettings
    settings = _checked(
        model, hours=hours, mtbf=mtbf, mean_down_hours=mean_down_hours, required=required
    )
    return _reported(decisions.forecast_availability(settings), "availability", out)


def suitability(file: AnyPath, *, out: AnyPath | None = None) -> SuitabilityResult:
    """The distribution of the suitability that the file's test will observe, across the weight."""
    return _reported(decisions.forecast_suitability(Path(file)), "suitability", out)


def design(file: AnyPath, *, out: AnyPath | None = None) -> DesignResult:
    """The cheapest test that passes the file's good system. Finding none raises nothing."""
    return _reported(decisions.design_test(Path(file)), "design", out)


def score(file: AnyPath, *, out: AnyPath | None = None) -> ScoreResult:
    """The suitability of the file's test results, against its requirement."""
    return _reported(decisions.score_results(Path(file)), "score", out)


def _checked(model: type[_Settings], /, **options: object) -> _Settings:
    return schemas.settings_from(model, options)


def _reported(result: _Result, name: str, out: AnyPath | None) -> _Result:
    if out is None:
        return result
    from ..reports.pages.decisions import write_decision

    return replace(result, files=(write_decision(result, Path(out) / f"testplan_{name}.html"),))
