"""What `testplan` and `upgrade` say, the same in the terminal and on the page."""

from collections.abc import Callable
from typing import Any

from sparewise.pipelines import decisions

from . import reliability_tests, suitability_tests, upgrade
from .digests import Digest

_DIGESTS: dict[type, Callable[[Any], Digest]] = {
    decisions.ConfidenceResult: reliability_tests.confidence,
    decisions.HoursResult: reliability_tests.hours,
    decisions.PlanResult: reliability_tests.plan,
    decisions.BitResult: suitability_tests.bit,
    decisions.DemoResult: suitability_tests.demo,
    decisions.AvailabilityResult: suitability_tests.availability,
    decisions.SuitabilityResult: suitability_tests.suitability,
    decisions.DesignResult: suitability_tests.design,
    decisions.ScoreResult: suitability_tests.score,
    decisions.UpgradeResult: upgrade.upgrade_digest,
}


def digest(result: decisions.Answer) -> Digest:
    return _DIGESTS[type(result)](result)
