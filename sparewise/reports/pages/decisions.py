"""The pages of `upgrade` and of the `testplan` commands."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from sparewise.pipelines import decisions

from ..figures import given
from ..rendering import write_page
from ..summaries import of_decision
from . import reliability_charts, suitability_charts, upgrade_charts
from .decision_charts import Charts

_CHARTS: dict[type, Callable[[Any], Charts]] = {
    decisions.ConfidenceResult: reliability_charts.confidence_charts,
    decisions.HoursResult: reliability_charts.hours_charts,
    decisions.PlanResult: reliability_charts.plan_charts,
    decisions.BitResult: suitability_charts.bit_charts,
    decisions.DemoResult: suitability_charts.demo_charts,
    decisions.AvailabilityResult: suitability_charts.availability_charts,
    decisions.SuitabilityResult: suitability_charts.suitability_charts,
    decisions.DesignResult: suitability_charts.design_charts,
    decisions.ScoreResult: suitability_charts.score_charts,
    decisions.UpgradeResult: upgrade_charts.upgrade_charts,
}


def write_decision(result: decisions.Answer, path: Path) -> Path:
    return write_page(
        path,
        "decision.html",
        of_decision(result),
        result.notices,
        charts=list(_CHARTS[type(result)](result)),
        inputs=list(_inputs(result.settings)),
    )


def _inputs(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        items = value if isinstance(value, list) else [value]
        if isinstance(value, dict):
            yield from _inputs(value, f"{prefix}{key}.")
        elif items and isinstance(items[0], dict):
            for number, table in enumerate(items, 1):
                yield from _inputs(table, f"{prefix}{key}[{number}].")
        elif items and value is not None and value is not False:
            shown = (given(item) if isinstance(item, float) else str(item) for item in items)
            yield f"{prefix}{key}", "; ".join(shown)
