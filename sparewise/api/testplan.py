"""`testplan`: how much testing is enough. `sparewise.testplan` exports these functions."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from sparewise.pipelines import decisions
from sparewise.schemas import decisions as flags
from sparewise.schemas import settings_from

from ..acceptance import (
    with_stored_acceptance,
)
from .arguments import AnyPath, takes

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


@takes(flags.ConfidenceSettings)
def confidence(
    *,
    db: AnyPath | None = None,
    system: str | None = None,
    out: AnyPath | None = None,
    **options: Any,
) -> ConfidenceResult:
    """The confidence that the MTBCF exceeds `mtbf`, after `failures` (0) in `hours`.

    `confidence` (0.8) is what is required. The table's columns are `step_hours` apart.
    """
    settings = settings_from(flags.ConfidenceSettings, options)
    result = with_stored_acceptance(decisions.assess_confidence(settings, db, system), db, system)
    return _reported(result, "confidence", out)


@takes(flags.HoursSettings)
def hours(
    *,
    db: AnyPath | None = None,
    system: str | None = None,
    out: AnyPath | None = None,
    **options: Any,
) -> HoursResult:
    """The test hours that show `mtbf` with `confidence` (0.8), allowing `failures` (0)."""
    settings = settings_from(flags.HoursSettings, options)
    result = with_stored_acceptance(decisions.find_hours(settings, db, system), db, system)
    return _reported(result, "hours", out)


@takes(flags.PlanSettings)
def plan(*, out: AnyPath | None = None, **options: Any) -> PlanResult:
    """The shortest test that tells `mtbf` from `ratio` (2) times it, within both risks (0.2)."""
    settings = settings_from(flags.PlanSettings, options)
    return _reported(decisions.find_plan(settings), "plan", out)


@takes(flags.RisksSettings)
def risks(*, out: AnyPath | None = None, **options: Any) -> PlanResult:
    """The risks of a test that passes with at most `failures` (0). `ratio` is as in `plan`."""
    settings = settings_from(flags.RisksSettings, options)
    return _reported(decisions.assess_plan(settings), "risks", out)


@takes(flags.BitSettings)
def bit(*, out: AnyPath | None = None, **options: Any) -> BitResult:
    """Built-in-test effectiveness in a single event, in a timed test, or in both."""
    settings = settings_from(flags.BitSettings, options)
    return _reported(decisions.assess_bit(settings), "bit", out)


@takes(flags.DemoSettings)
def demo(*, out: AnyPath | None = None, **options: Any) -> DemoResult:
    """What a demonstration of `faults` (25) will show, and the size for `probability` (0.9)."""
    settings = settings_from(flags.DemoSettings, options)
    return _reported(decisions.forecast_demo(settings), "demo", out)


@takes(flags.AvailabilitySettings)
def availability(*, out: AnyPath | None = None, **options: Any) -> AvailabilityResult:
    """The distribution of the operational availability that a test will observe."""
    settings = settings_from(flags.AvailabilitySettings, options)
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


def _reported(result: _Result, name: str, out: AnyPath | None) -> _Result:
    if out is None:
        return result
    from ..reports.pages.decisions import write_decision

    return replace(result, files=(write_decision(result, Path(out) / f"testplan_{name}.html"),))
