"""The trade-off curve, with what the page's script needs to show each point's list."""

from typing import Any

from sparewise.pipelines import planning
from sparewise.schemas import counted

from ..charts import Axis, Mark, Rule, Series, line_chart
from ..figures import amount, days_text, percent, target_percent
from ..plain_text import visible
from ..summaries.plan_sentences import is_for_each_ship
from ..summaries.tables import table_of
from .record import PlanRecord

_ROWS_ON_PAPER = 10


def tradeoff_view(record: PlanRecord) -> dict[str, Any] | None:
    plan, points = record.plan, record.plan.tradeoff
    if len(points) < 2:
        return None
    by_count = plan.minimize == "count"
    plan_total = plan.total_spares if by_count else getattr(plan, f"total_{plan.minimize}")
    wanted = record.settings.probability
    chart = line_chart(
        "What more or less would buy",
        [Series("Lists", [p.total for p in points], [p.probability for p in points], dots=True)],
        x=Axis("Spares added" if by_count else f"Total {plan.minimize} added", whole=by_count),
        y=Axis(f"Chance of lasting {days_text(record.settings.days)}", percent=True, high=1),
        marks=[Mark("This plan", plan_total, plan.probability)] if plan.lines else [],
        rules=[Rule(f"Target {target_percent(wanted)}", y=wanted)],
        height_px=260,
    )
    last = len(points) - 1
    spread = sorted({round(last * row / (_ROWS_ON_PAPER - 1)) for row in range(_ROWS_ON_PAPER)})
    printed = [points[index] for index in spread]
    table = table_of(
        {
            "Spares": [point.total_spares for point in printed],
            plan.minimize.capitalize(): [] if by_count else [amount(p.total) for p in printed],
            "Chance": [percent(point.probability) for point in printed],
        }
    )
    each = " on each ship" if is_for_each_ship(record.settings) else ""
    header = ["NIIN", "Name", f"Add{each}", "Against this plan"]
    return {"chart": chart, "table": table, "header": header, "data": _data(record, plan_total)}


def _data(record: PlanRecord, plan_total: float | None) -> dict[str, Any]:
    """A list is the running sum of the points' changes: pairs of a part's index and a count."""
    plan = record.plan
    niins = sorted({*plan.spares, *(niin for point in plan.tradeoff for niin in point.changes)})
    index = {niin: place for place, niin in enumerate(niins)}
    return {
        "parts": [
            [visible(niin), visible(record.names.get(niin) or ""), plan.spares.get(niin, 0)]
            for niin in niins
        ],
        "points": [
            {
                "text": _described(plan, place),
                "budget": f"{point.total:.15g}",
                "changes": [[index[niin], change] for niin, change in point.changes.items()],
            }
            for place, point in enumerate(plan.tradeoff)
        ],
        "start": _first_beyond(plan, plan_total or 0),
    }


def _first_beyond(plan: planning.SparesResult, total: float) -> int:
    """The page opens on the next list up from the plan, whose own list it has already shown."""
    if not plan.lines:
        return len(plan.tradeoff) // 4 + 1
    richer = (index for index, point in enumerate(plan.tradeoff) if point.total > total + 1e-6)
    return next(richer, len(plan.tradeoff) - 1)


def _described(plan: planning.SparesResult, index: int) -> str:
    point = plan.tradeoff[index]
    total = "" if plan.minimize == "count" else f", {plan.minimize} {amount(point.total)}"
    return f"{counted(point.total_spares, 'spare')}{total}: {percent(point.probability)}"
