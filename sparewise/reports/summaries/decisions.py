"""The summaries of `testplan` and `upgrade`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sparewise.pipelines import decisions

from . import reliability_tests, suitability_tests, upgrade
from .summary import Summary

_SUMMARIES: dict[type, Callable[[Any], Summary]] = {
    decisions.ConfidenceResult: reliability_tests.confidence,
    decisions.HoursResult: reliability_tests.hours,
    decisions.PlanResult: reliability_tests.plan,
    decisions.BitResult: suitability_tests.bit,
    decisions.DemoResult: suitability_tests.demo,
    decisions.AvailabilityResult: suitability_tests.availability,
    decisions.SuitabilityResult: suitability_tests.suitability,
    decisions.DesignResult: suitability_tests.design,
    decisions.ScoreResult: suitability_tests.score,
    decisions.UpgradeResult: upgrade.block_upgrade,
}


def of_decision(result: decisions.Answer) -> Summary:
    return replace(_SUMMARIES[type(result)](result), files=result.files, folds_notices=False)
