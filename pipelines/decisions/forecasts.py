"""What a test will observe of the built-in test and of availability."""

import math
from typing import Any

from sparewise.models import testplan
from sparewise.schemas import UsageError, decisions, notices

from .results import AvailabilityResult, BitResult, DemoResult, Interval, Outcome

_LEVELS = (0.8, 0.9, 0.99)


def forecast_fields(outcomes: testplan.Outcomes, required: float) -> dict[str, Any]:
    """The fields that every `Forecast` has."""
    central = {level: outcomes.central_interval(level) for level in _LEVELS}
    pairs = zip(outcomes.values.tolist(), outcomes.probabilities.tolist(), strict=True)
    return {
        "pass_probability": outcomes.chance_of_at_least(required),
        "mean": outcomes.mean,
        "intervals": tuple(
            Interval(level=level, at_least=outcomes.floor(level), low=low, high=high)
            for level, (low, high) in central.items()
        ),
        "distribution": tuple(Outcome(value=value, probability=p) for value, p in pairs),
    }


def assess_bit(settings: decisions.BitSettings) -> BitResult:
    found, hours, mtbf = settings.detection * settings.isolation, settings.hours, settings.mtbf
    single_event = faultless = proportional = None
    if settings.failure_probability is not None:
        chances = settings.failure_probability, settings.false_alarm_probability
        single_event = float(testplan.single_event_effectiveness(found, *chances))
    if hours is not None and mtbf is not None:
        alarms = settings.false_alarms_per_hour
        faultless = float(testplan.faultless_effectiveness(found, hours, mtbf, alarms))
        proportional = float(testplan.proportional_effectiveness(found, hours, mtbf))
    return BitResult(
        single_event=single_event,
        faultless=faultless,
        proportional=proportional,
        demonstration=found,
        settings=settings.model_dump(mode="json"),
    )


def forecast_demo(settings: decisions.DemoSettings) -> DemoResult:
    found = settings.detection * settings.isolation
    needed = testplan.faults_needed(found, settings.required, settings.probability)
    is_above = found > settings.required + testplan.TIE
    notice = notices.studies.DEMO_CANNOT_PASS(
        share=f"{found:.6g}",
        margin="barely" if is_above else "not",
        required=f"{settings.required:g}",
    )
    return DemoResult(
        **forecast_fields(testplan.demo_outcomes(found, settings.faults), settings.required),
        faults_needed=needed,
        settings=settings.model_dump(mode="json"),
        notices=(notice,) if needed is None else (),
    )


def forecast_availability(settings: decisions.AvailabilitySettings) -> AvailabilityResult:
    try:
        outcomes = testplan.availability_outcomes(
            settings.hours, settings.mtbf, settings.mean_down_hours
        )
    except ValueError as error:
        raise UsageError(f"{error} Check that --hours and --mtbf are both in hours.") from error
    required_mtbf = testplan.mtbf_for_availability(settings.required, settings.mean_down_hours)
    return AvailabilityResult(
        **forecast_fields(outcomes, settings.required),
        long_run_availability=float(
            testplan.observed_availability(settings.mtbf, settings.mean_down_hours)
        ),
        required_mtbf_hours=required_mtbf if math.isfinite(required_mtbf) else None,
        settings=settings.model_dump(mode="json"),
    )
