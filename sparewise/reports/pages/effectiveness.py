"""The report of `effectiveness`."""

from pathlib import Path

from sparewise.pipelines import missions

from ..charts import Axis, Bar, Swing, bar_chart, tornado_chart
from ..rendering import write_page
from ..summaries import effectiveness
from ..summaries.missions import source
from .missions import TENTHS


def write_effectiveness_report(result: missions.EffectivenessResult, out: Path) -> Path:
    base = result.simulation.effectiveness
    outcomes = [
        Bar(effectiveness.OUTCOMES[name], share, style=0 if name == "success" else 1)
        for name, share in result.simulation.outcomes.items()
    ]
    swings = [
        Swing(e.input, *(min(max(base + d, 0), 1) for d in (e.change_if_lower, e.change_if_higher)))
        for e in result.sensitivity
    ]
    worth = sum(effort.variance_removed_per_cost for effort in result.test_effort)
    best_buys = [
        Bar(e.input, e.variance_removed_per_cost / result.test_effort[0].variance_removed_per_cost)
        for e in (result.test_effort if worth else ())
    ]
    return write_page(
        out / "effectiveness.html",
        "effectiveness.html",
        effectiveness.of_effectiveness(result),
        result.notices,
        result=result,
        wording=effectiveness,
        source=source,
        outcome_chart=bar_chart(
            "How simulated missions end", outcomes, axis=Axis("Share of missions", percent=True)
        ),
        sensitivity_chart=tornado_chart(
            "What moves effectiveness",
            swings,
            base=base,
            axis=Axis("Simulated effectiveness", percent=True),
            legend=TENTHS,
        ),
        test_chart=best_buys
        and bar_chart(
            "What the next observation is worth",
            best_buys,
            axis=Axis("Variance removed for its cost, against the best", percent=True),
        ),
    )
