"""How parts and assets age: a section of a plan's report, and the page that `fit` can write."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl
from markupsafe import Markup
from pydantic import TypeAdapter

from sparewise.pipelines import fitting, store
from sparewise.schemas import counted

from ..charts.life_charts import probability_plot, repairs_chart, survival_chart
from ..figures import figure
from ..rendering import write_page
from ..summaries import lives as wording
from ..summaries.summary import Summary
from ..summaries.tables import Cell, Table, table_of

PATTERNS = {"wear_out": "wears out", "infant_mortality": "fails young"}
_CHARTS, _ROWS = 6, 100


@dataclass(frozen=True, kw_only=True, eq=False)
class Ageing:
    """A system's stored lives and trends, with its latest replacement study of the same data."""

    lives: list[fitting.LifeFit]
    rates_per_hour: dict[str, float]
    kaplan_meier: pl.DataFrame
    trends: list[fitting.Trend]
    fleet: fitting.FleetTrend | None
    cumulative_repairs: pl.DataFrame
    replacement: fitting.ReplacementResult | None


def read_ageing(database: store.Database, system: str, niins: Collection[str] | None) -> Ageing:
    """The lives are those of `niins`, or all."""
    lives = database.rows("rates/life_fits", system=system)
    fleets = database.rows("rates/fleet_trends", system=system)
    replacement = None
    if study := fitting.REPLACEMENTS.latest_id(database, system):
        used, (fit,) = (
            fitting.REPLACEMENTS.row(database, study),
            database.rows("rates/fit", system=system),
        )
        if used["file_ids"] == fit["file_ids"] and all(
            used["settings"][name] == fit["settings"][name] for name in ("failures", "as_of")
        ):
            replacement = fitting.REPLACEMENTS.read(database, study)
    rates = database.frame("rates/rates", system=system)
    return Ageing(
        lives=TypeAdapter(list[fitting.LifeFit]).validate_python(
            [life for life in lives if niins is None or life["niin"] in niins]
        ),
        rates_per_hour=dict(rates.select("niin", "rate_per_hour").rows()),
        kaplan_meier=database.frame("report/kaplan_meier", system=system),
        trends=[fitting.Trend(**row) for row in database.rows("rates/trends", system=system)],
        fleet=fitting.FleetTrend(**fleets[0]) if fleets else None,
        cumulative_repairs=database.frame("report/cumulative_repairs", system=system),
        replacement=replacement,
    )


def write_lives(database: store.Database, result: fitting.FitResult, path: Path) -> Path:
    systems = list(dict.fromkeys(rate.system for rate in result.rates))
    views = {name: lives_view(read_ageing(database, name, None), {}) for name in systems}
    changing = counted(sum(life.pattern in PATTERNS for life in result.lives), "NIIN")
    summary = Summary(
        subject="Lives and trends", answer=f"The rate changes with age for {changing}."
    )
    return write_page(path, "lives.html", summary, result.notices, views=views)


def lives_view(ageing: Ageing, names: Mapping[str, str | None]) -> dict[str, Any] | None:
    """The leading parts are those whose rate changes with age, then those with most failures."""
    if not (ageing.lives or ageing.trends):
        return None
    lives = sorted(ageing.lives, key=lambda life: (life.pattern not in PATTERNS, -life.failures))
    drawn, fleet, study = set(ageing.kaplan_meier["niin"]), ageing.fleet, ageing.replacement
    leading = [life for life in lives if life.niin in drawn][:_CHARTS]
    failed = [life for life in lives if not life.stated_shape or life.failures]
    return {
        "charts": [chart for life in leading for chart in _charts(ageing, life, names)],
        "table": _life_table(failed[:_ROWS], names) if any(x.lives for x in failed) else None,
        "failed": len(failed),
        "fitted": sum(life.shape is not None for life in lives),
        "flagged": sum(life.pattern in PATTERNS for life in lives),
        "modes": wording.modes_table(lives, _ROWS),
        "stated": wording.stated_shape_table(lives, _ROWS),
        "study": study,
        "paying": wording.replacement_table([x for x in study.niins if x.saving] if study else []),
        "fleet": fleet
        and (repairs_chart(fleet, ageing.cumulative_repairs), wording.fleet_sentence(fleet)),
        "trends": _trend_table([each for each in ageing.trends if each.trend]),
    }


def _charts(
    ageing: Ageing, life: fitting.LifeFit, names: Mapping[str, str | None]
) -> list[tuple[Markup, str]]:
    title = f"{life.niin} {names.get(life.niin) or ''}".strip()
    shown = life, ageing.kaplan_meier.filter(niin=life.niin), ageing.rates_per_hour[life.niin]
    failures = f"{counted(life.failures, 'failure')} of known age"
    if life.shape is None:
        return [(survival_chart(title, *shown), f"{failures}; no Weibull fit.")]
    caption = f"{_pattern(life).capitalize()}: shape {figure(life.shape)}, from {failures}."
    plot = probability_plot(f"{life.niin} on Weibull paper", *shown)
    law = f"Best of the laws drawn: {best}." if (best := wording.law_text(life)) else ""
    return [(survival_chart(title, *shown), caption), *([(plot, law)] if plot else [])]


def _pattern(life: fitting.LifeFit) -> str:
    if life.pattern is None:
        return f"no estimate: {life.no_estimate_reason}"
    return PATTERNS.get(life.pattern, "no clear change with age")


def _life_table(lives: Sequence[fitting.LifeFit], names: Mapping[str, str | None]) -> Table:
    def with_bounds(value: float | None, low: float | None, high: float | None) -> Cell:
        return Cell(figure(value), note=f"{figure(low)} to {figure(high)}" if low else None)

    return table_of(
        {
            "NIIN": [life.niin for life in lives],
            "Name": [names.get(life.niin) for life in lives],
            "Finding": [_pattern(life) for life in lives],
            "Failures of known age": [life.failures for life in lives],
            "Weibull shape": [with_bounds(x.shape, x.shape_low, x.shape_high) for x in lives],
            "Scale, hours": [
                with_bounds(x.scale_hours, x.scale_low_hours, x.scale_high_hours) for x in lives
            ],
            "p for a constant rate": [_p_value(life.constant_rate_p_value) for life in lives],
            "Best law": [wording.law_text(life) for life in lives],
        }
    )


def _trend_table(trends: Sequence[fitting.Trend]) -> Table:
    trends = sorted(trends, key=lambda each: (each.trend != "rising", each.p_value))[:_ROWS]
    return table_of(
        {
            "Asset": [each.asset for each in trends],
            "Rate of repairs": [each.trend for each in trends],
            "Repairs": [each.repairs for each in trends],
            "Hours": [each.hours for each in trends],
            "p for a steady rate": [_p_value(each.p_value) for each in trends],
        },
        caption="Are repairs coming faster? Laplace's test",
    )


def _p_value(value: float | None) -> Cell | None:
    return None if value is None else Cell("<0.001" if value < 0.001 else f"{value:.3f}", value)
