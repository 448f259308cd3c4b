"""Whether parts fail at a constant rate: the records' own curves against the fitted lives."""

from typing import Any

import numpy as np
import polars as pl
from markupsafe import Markup

from sparewise.schemas import counted

from ..charts import Axis, Series, line_chart
from ..figures import figure
from ..summaries.tables import Cell, Table, table_of
from .record import PATTERNS, FitRecord, PlanRecord, Row

_CHARTS, _ROWS, _CURVE_POINTS = 6, 100, 60


def lives_view(record: PlanRecord) -> dict[str, Any] | None:
    """The leading parts are those whose rate changes with age, then those with most failures."""
    fit = record.fit
    if fit is None or not (fit.lives or fit.trends):
        return None
    lives = sorted(fit.lives, key=lambda x: (x["pattern"] not in PATTERNS, -x["failures"]))
    drawn = set(fit.kaplan_meier["niin"])
    leading = [life for life in lives if life["niin"] in drawn][:_CHARTS]
    return {
        "charts": [(_chart(record, fit, life), _caption(life)) for life in leading],
        "table": _life_table(record, lives[:_ROWS]) if any(x["lives"] for x in lives) else None,
        "failed": len(lives),
        "fitted": sum(life["shape"] is not None for life in lives),
        "flagged": sum(life["pattern"] in PATTERNS for life in lives),
        "trends": _trend_table(fit.trends),
    }


def _chart(record: PlanRecord, fit: FitRecord, life: Row) -> Markup:
    is_this = pl.col("niin") == life["niin"]
    steps = fit.kaplan_meier.filter(is_this)
    ages = steps["age_hours"].to_list()
    survival, low, high = (steps[f"survival{end}"].to_list() for end in ("", "_low", "_high"))
    series = [Series("Kaplan-Meier", ages, survival, "steps", low, high)]
    hours = np.linspace(0, ages[-1], _CURVE_POINTS)
    if life["shape"] is not None:
        weibull = np.exp(-((hours / life["scale_hours"]) ** life["shape"]))
        series.append(Series("Weibull", hours.tolist(), weibull.tolist()))
    for rate_per_hour in fit.rates.filter(is_this)["rate_per_hour"]:
        constant = np.exp(-rate_per_hour * hours)
        series.append(Series("Constant rate", hours.tolist(), constant.tolist(), style=2))
    return line_chart(
        record.named(life["niin"]),
        series,
        x=Axis("Age, energised hours", low=0, high=ages[-1]),
        y=Axis("Still working", percent=True, low=0, high=1),
        height_px=150,
    )


def _caption(life: Row) -> str:
    failures = f"{counted(life['failures'], 'failure')} of known age"
    if life["shape"] is None:
        return f"{failures}; no Weibull fit."
    return f"{_pattern(life).capitalize()}: shape {figure(life['shape'])}, from {failures}."


def _pattern(life: Row) -> str:
    if life["shape"] is None:
        return f"no fit: {life['no_estimate_reason']}"
    return PATTERNS.get(life["pattern"], "no clear change with age")


def _life_table(record: PlanRecord, lives: list[Row]) -> Table:
    def with_bounds(value: float | None, low: float | None, high: float | None) -> Cell:
        return Cell(figure(value), note=f"{figure(low)} to {figure(high)}" if low else None)

    return table_of(
        {
            "NIIN": [life["niin"] for life in lives],
            "Name": [record.names.get(life["niin"]) for life in lives],
            "Finding": [_pattern(life) for life in lives],
            "Failures of known age": [life["failures"] for life in lives],
            "Weibull shape": [
                with_bounds(x["shape"], x["shape_low"], x["shape_high"]) for x in lives
            ],
            "Scale, hours": [
                with_bounds(x["scale_hours"], x["scale_low_hours"], x["scale_high_hours"])
                for x in lives
            ],
            "p for a constant rate": [_p_value(x["constant_rate_p_value"]) for x in lives],
        }
    )


def _trend_table(trends: list[Row]) -> Table:
    trends = sorted(trends, key=lambda each: (each["trend"] != "rising", each["p_value"]))[:_ROWS]
    return table_of(
        {
            "Asset": [each["asset"] for each in trends],
            "Rate of repairs": [each["trend"] or "too few to tell" for each in trends],
            "Repairs": [each["repairs"] for each in trends],
            "Hours": [each["hours"] for each in trends],
            "p for a steady rate": [_p_value(each["p_value"]) for each in trends],
        },
        caption="Are repairs coming faster? Laplace's test",
    )


def _p_value(value: float | None) -> Cell | None:
    return None if value is None else Cell("<0.001" if value < 0.001 else f"{value:.3f}", value)
