"""spares.xlsx: the list, the answer, the rates, rejects, settings, files and notices."""

from collections.abc import Sequence
from typing import Any

from ..sheets import Column, Layout, columns_of, notice_columns, side_by_side, workbook_bytes
from ..summaries import plan_sentences as sentences
from ..summaries.demand import jobs_seen
from ..summaries.notices import triage
from ..summaries.spares_columns import EVIDENCE_COLUMNS, spares_columns
from ..summaries.whole_ship import saving_sentence
from .record import PlanRecord

_RATES: Layout = {
    "niin": ("NIIN", "text"),
    "nomenclature": ("Nomenclature", "text"),
    "planned_rate": ("Rate in the plan (per hour)", "rate"),
    "failure_share": ("Share of eventual failures", "percent"),
    "source": ("Source", "text"),
    "exposure_hours": ("Exposure (hours)", "whole"),
    **{column.field: (column.heading, column.kind) for column in EVIDENCE_COLUMNS},
    "weibull_shape": ("Weibull shape", "figure"),
    "weibull_scale_hours": ("Weibull scale (hours)", "figure"),
    "pattern": ("Change with age", "text"),
    "jobs": ("Jobs", "whole"),
    "jobs_seen": ("Jobs on record", "text"),
    "mean_job_units": ("Average job (units)", "figure"),
    "large_job_units": ("1 job in 100 takes more than", "whole"),
}
_REJECTS: Layout = {
    "file": ("File", "text"),
    "row": ("Row", "whole"),
    "column": ("Column", "text"),
    "value": ("Value", "text"),
    "reason": ("Reason", "prose"),
    "remedy": ("Remedy", "prose"),
}
_FILES: Layout = {
    "file": ("File", "text"),
    "table_name": ("Table", "text"),
    "rows_loaded": ("Rows loaded", "whole"),
    "rows_rejected": ("Rows set aside", "whole"),
    "failures_set_aside": ("Failures set aside", "whole"),
    "file_id": ("Id in core.files", "whole"),
}


def plan_workbook(record: PlanRecord) -> bytes:
    plan = record.plan
    layout = {column.field: (column.heading, column.kind) for column in spares_columns(plan)}
    sheets: dict[str, Sequence[Column]] = {
        "Spares": columns_of(layout, [vars(line) for line in plan.lines]),
        "Summary": side_by_side(["Item", "Value"], _summary(record)),
        "Rates": columns_of(_RATES, _rates(record)),
        "Rejects": columns_of(_REJECTS, _rejects(record)),
        "Settings": side_by_side(["Setting", "Value", "Meaning"], sentences.flags(plan.settings)),
        "Files": columns_of(_FILES, record.files),
        "Notices": notice_columns(plan.notices),
    }
    opens_at = "Spares" if plan.lines else "Summary"
    return workbook_bytes(sheets, opens_at=opens_at, made_on=record.made_on)


def _summary(record: PlanRecord) -> list[tuple[str, Any]]:
    plan, replay = record.plan, None if record.replay_has_other_data else record.replay
    return [
        ("System", plan.system),
        ("Target", sentences.target(record.settings)),
        ("Answer", sentences.what_to_carry(plan)),
        ("Proof", sentences.proof(plan) if plan.lines else None),
        ("Chance with the list", sentences.chance(plan.with_spares) if plan.lines else None),
        ("Chance with the stock on hand", sentences.chance(plan.without_spares)),
        ("Replayed on the past", replay.verdict if replay else None),
        ("Total spares", plan.total_spares),
        ("Total cost", plan.total_cost),
        ("Total weight", plan.total_weight),
        ("Total volume", plan.total_volume),
        ("Pooling", sentences.pooling(plan)),
        ("One storeroom", saving_sentence(plan)),
        ("Planned use expected", plan.planned_use or None),
        *(("Caution", text) for group in triage(plan.notices).leading for text in group.texts),
        ("Plan", plan.plan_id),
        ("Made on", f"{record.made_on} by Sparewise {record.product_version}"),
    ]


def _rates(record: PlanRecord) -> list[dict[str, Any]]:
    """Every NIIN that was modelled or fitted. Without its fit, a plan has only its own lines."""
    known = record.fit.rates.to_dicts() if record.fit else map(vars, record.plan.lines)
    rows = {row["niin"]: dict(row) for row in known}
    for each in record.plan.with_spares.niins:
        row = rows.setdefault(each.niin, {"niin": each.niin})
        row.update(planned_rate=each.rate_per_hour, failure_share=each.failure_share)
    for rate in record.fit.rates_with_jobs if record.fit else ():
        rows[rate.niin]["jobs_seen"] = jobs_seen(rate)
    patterns = record.patterns()
    return [
        rows[niin] | {"nomenclature": record.names.get(niin), "pattern": patterns.get(niin)}
        for niin in sorted(rows)
    ]


def _rejects(record: PlanRecord) -> list[dict[str, Any]]:
    if not record.has_more_rejects:
        return record.rejects
    remedy = "The table core.rejects has them all."
    return [*record.rejects, {"reason": "The sheet stops here.", "remedy": remedy}]
