"""How long the system lasts with and without the list, and where its failures come from."""

from typing import Any

from markupsafe import Markup

from sparewise.pipelines import planning
from sparewise.schemas import SparesSettings

from ..charts import Axis, Bar, Mark, Rule, Series, bar_chart, line_chart
from ..figures import days_text, percent, target_percent
from ..summaries.tables import Cell, Table, percent_cell, table_of
from .record import PlanRecord
from .risk import Risk

_CURVES, _BARS, _RISKY_PARTS = 6, 8, 100
_DAYS = "Days without resupply"
_OTHER = "Other sources, which no spare repairs"
_SHARE = Axis("Share of eventual failures", percent=True)


def endurance_view(record: PlanRecord, risk: Risk) -> dict[str, Any]:
    plan = record.plan
    shares = sorted(risk.shares.items(), key=lambda each: -each[1])[:_RISKY_PARTS]
    leading = {niin: share for niin, share in shares if share > 0}
    bars = [Bar(record.named(niin), share) for niin, share in leading.items()][:_BARS]
    bars += [Bar(_OTHER, risk.other_share, style=1)] if risk.other_share else []
    within = Axis(f"Share of the risk within {days_text(plan.with_spares.days)}", percent=True)
    axis = within if risk.is_within_target else _SHARE
    return {
        "survival": _survival(plan),
        "subsystem_curves": _subsystem_curves(plan),
        "subsystem_shares": _subsystem_shares(plan),
        "subsystems": _subsystem_table(plan),
        "part_shares": bar_chart("The leading parts", bars, axis=axis),
        "parts": _part_table(plan, leading),
    }


def _survival(plan: planning.SparesResult) -> Markup:
    cases = {"With this list": plan.with_spares} if plan.lines else {}
    cases["Stock on hand only"] = plan.without_spares
    days, wanted = plan.with_spares.days, _target(plan)
    return line_chart(
        "Chance of lasting" if plan.lines else "Chance of lasting on the stock on hand",
        [Series(name, case.curve_days, case.curve) for name, case in cases.items()],
        x=Axis(_DAYS, high=plan.with_spares.curve_days[-1]),
        y=Axis("Chance", percent=True, low=0, high=1),
        marks=[Mark(percent(case.probability), days, case.probability) for case in cases.values()],
        rules=[Rule(f"Target {target_percent(wanted)}", y=wanted), _day_rule(plan)],
        height_px=200,
    )


def _target(plan: planning.SparesResult) -> float:
    return SparesSettings.of(plan.settings).probability


def _day_rule(plan: planning.SparesResult) -> Rule:
    return Rule(days_text(plan.with_spares.days), x=plan.with_spares.days)


def _by_share(life: Any) -> float:
    return -float(life.failure_share)


def _subsystem_curves(plan: planning.SparesResult) -> Markup | None:
    subsystems = sorted(plan.with_spares.subsystems, key=_by_share)
    days = plan.with_spares.curve_days
    series = [
        Series(each.name or each.block_id, days, each.curve) for each in subsystems if each.curve
    ][:_CURVES]
    if not series:
        return None
    return line_chart(
        "Chance of lasting, by subsystem" if series[1:] else f"Chance that {series[0].name} lasts",
        series,
        x=Axis(_DAYS, high=days[-1]),
        y=Axis("Chance", percent=True, high=1),
        rules=[_day_rule(plan)],
    )


def _subsystem_shares(plan: planning.SparesResult) -> Markup:
    subsystems = sorted(plan.with_spares.subsystems, key=_by_share)
    bars = [Bar(each.name or each.block_id, each.failure_share) for each in subsystems[:_BARS]]
    other = plan.with_spares.other_failure_share
    rest = sum(each.failure_share for each in subsystems[_BARS:])
    outside = 1 - other - sum(each.failure_share for each in subsystems)
    remainders = {
        "All other subsystems": rest,
        "Parts in no subsystem": outside if any(each.failure_share for each in subsystems) else 0,
        _OTHER: other,
    }
    bars += [Bar(name, share, style=1) for name, share in remainders.items() if share >= 0.0005]
    return bar_chart("What stops the system in the end", bars, axis=_SHARE)


def _subsystem_table(plan: planning.SparesResult) -> Table:
    subsystems = sorted(plan.with_spares.subsystems, key=_by_share)
    bare = {each.block_id: each for each in plan.without_spares.subsystems}
    before = [bare[each.block_id] for each in subsystems] if plan.lines else []
    reached = f"Days at {target_percent(_target(plan))}"
    return table_of(
        {
            "Block": [each.block_id for each in subsystems],
            "Name": [each.name for each in subsystems],
            "Chance": [percent_cell(each.probability) for each in subsystems],
            "Chance without the list": [percent_cell(each.probability) for each in before],
            "Share of failures": [percent_cell(each.failure_share) for each in subsystems],
            "Share without the list": [percent_cell(each.failure_share) for each in before],
            reached: [each.endurance_days for each in subsystems],
            "Mean days": [each.mean_days for each in subsystems],
        }
    )


def _part_table(plan: planning.SparesResult, shares: dict[str, float]) -> Table:
    by_niin = {each.niin: each for each in plan.with_spares.niins}
    parts = [by_niin[niin] for niin in shares]
    return table_of(
        {
            "NIIN": [each.niin for each in parts],
            "Name": [each.nomenclature for each in parts],
            "Share": [percent_cell(share) for share in shares.values()],
            f"Runs out in {days_text(plan.with_spares.days)}": [
                None if each.probability is None else percent_cell(1 - each.probability)
                for each in parts
            ],
            "Needs": [Cell(f"{x.required:,}\xa0of\xa0{x.installed:,}", x.required) for x in parts],
            "Spares aboard": [each.on_shelf for each in parts],
        }
    )
