"""report.html: a plan's answer, and then the grounds for it."""

from typing import Any

from sparewise.pipelines import planning
from sparewise.schemas import counted

from ..figures import amount, days_text, figure, percent, target_percent, whole
from ..rendering import render_page
from ..summaries import verdicts
from ..summaries.digests import KeyFigure
from .concerns import concerns
from .endurance import endurance_view
from .lives import lives_view
from .quality import quality_view
from .record import PlanRecord
from .risk import remaining_risk
from .spares_list import list_table
from .tradeoff import tradeoff_view
from .tree import tree_view


def plan_page(record: PlanRecord) -> str:
    plan, risk = record.plan, remaining_risk(record)
    return render_page(
        "plan/report.html",
        title=f"{plan.system}: spares for {days_text(plan.settings['days'])}",
        scripts=["plan/report.js"],
        record=record,
        plan=plan,
        settings=plan.settings,
        verdicts=verdicts,
        answer=_answer(plan),
        concerns=concerns(record),
        spares=list_table(record),
        endurance=endurance_view(record, risk),
        tradeoff=tradeoff_view(record),
        risk=risk,
        tree=tree_view(record, risk),
        lives=lives_view(record),
        quality=quality_view(record),
    )


def _answer(plan: planning.SparesResult) -> dict[str, Any]:
    is_met = plan.feasible and plan.probability >= plan.settings["probability"] - 1e-12
    return {
        "sentence": verdicts.what_to_carry(plan)
        if plan.feasible
        else "No list reaches the target.",
        "is_met": is_met,
        "figures": [*_chances(plan), *_totals(plan)],
    }


def _chances(plan: planning.SparesResult) -> list[KeyFigure]:
    before, after = plan.without_spares, plan.with_spares
    reached = f"Days lasted at {target_percent(plan.settings['probability'])}"
    bare = "Chance without it" if plan.lines else "Chance with the stock on hand"
    figures: list[KeyFigure] = [(bare, percent(before.probability), _method(before))]
    if plan.lines:
        figures.insert(0, ("Chance with this list", percent(after.probability), _method(after)))
    if not plan.feasible:
        target = f"against a target of {target_percent(plan.settings['probability'])}"
        figures.insert(0, ("Best possible chance", percent(plan.best_probability), target))
    without = f"{figure(before.endurance_days)} without the list" if plan.lines else "on that stock"
    lasted = "no limit" if after.probability == 1 and not after.endurance_days else None
    return [*figures, (reached, lasted or figure(after.endurance_days), without)]


def _totals(plan: planning.SparesResult) -> list[KeyFigure]:
    if not plan.lines:
        return []
    totals = {"weight": plan.total_weight, "volume": plan.total_volume}
    bulk = ", ".join(f"{name} {figure(total)}" for name, total in totals.items() if total)
    figures: list[KeyFigure] = [
        (
            "Spares to add",
            whole(plan.total_spares),
            bulk or f"of {counted(len(plan.lines), 'NIIN')}",
        )
    ]
    if plan.total_cost is not None:
        cost = amount(plan.total_cost) if plan.total_cost < 1000 else whole(plan.total_cost)
        figures.append(("Cost", cost, "at the parts list's prices"))
    return figures


def _method(result: planning.EnduranceResult) -> str:
    if result.standard_error is None:
        return "exact"
    return f"simulated, standard error {100 * result.standard_error:.2f} points"
