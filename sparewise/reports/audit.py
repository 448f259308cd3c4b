"""audit.html and audit.xlsx: what to add, keep and offload, for a supply officer to sign."""

from collections.abc import Sequence
from pathlib import Path

from markupsafe import Markup

from sparewise.pipelines import auditing, store
from sparewise.schemas import AuditSettings, InputError

from .charts import Axis, Mark, Series, line_chart
from .figures import percent
from .files import replacing
from .rendering import write_page
from .sheets import Column, Layout, columns_of, notice_columns, side_by_side, workbook_bytes
from .summaries import audits, plan_sentences
from .summaries.notices import triage
from .summaries.summary import Summary
from .summaries.tables import table_of

_ACTIONS = ("add", "offload", "keep")
_SIGNED = ("Prepared by", "Approved by", "Date")
_ORDER = (
    "The chance holds for the changes taken together: make the additions before anything comes off."
)
_PART: Layout = {
    "niin": ("NIIN", "text"),
    "nomenclature": ("Nomenclature", "text"),
    "on_hand": ("Aboard", "whole"),
}
_REASON: Layout = {"reason": ("Reason", "prose")}


def write_audit(result: auditing.AuditResult, folder: Path) -> tuple[Path, ...]:
    summary, book = audits.of_audit(result), folder / "audit.xlsx"
    settings = AuditSettings.of(result.settings)
    if settings.stock and book.exists() and settings.stock.samefile(book):
        raise InputError(
            f"{book} is the stock list, and the audit would overwrite it. Rename it, or name "
            "another folder with --out."
        )
    by_action = {a: [line for line in result.lines if line.action == a] for a in _ACTIONS}
    unjudged = {
        heading: [getattr(each, name) for each in result.not_judged]
        for name, (heading, _) in {**_PART, **_REASON}.items()
    }
    page = write_page(
        folder / "audit.html",
        "audit.html",
        summary,
        result.notices,
        result=result,
        comparison=audits.comparison(result),
        remarks=audits.remarks(result),
        systems=audits.systems_table(result),
        curve=_curve(result),
        tables={a: audits.lines_table(x, with_reasons=True) for a, x in by_action.items() if x},
        unjudged=table_of(unjudged),
        is_for_each_ship=plan_sentences.is_for_each_ship(settings),
        signed=_SIGNED,
        order=_ORDER,
        flags=[(flag, value) for flag, value, _ in plan_sentences.flags(result.settings)],
    )
    sheets: dict[str, Sequence[Column]] = {
        "Summary": side_by_side(["Item", "Value"], _summary_rows(result, summary)),
        **{action.capitalize(): _line_columns(action, x) for action, x in by_action.items()},
        "Not judged": columns_of({**_PART, **_REASON}, [vars(x) for x in result.not_judged]),
        "Settings": side_by_side(
            ["Setting", "Value", "Meaning"], plan_sentences.flags(result.settings, AuditSettings)
        ),
        "Notices": notice_columns(result.notices),
    }
    with replacing(book) as draft:
        draft.write_bytes(
            workbook_bytes(sheets, opens_at="Summary", made_on=store.utc_now().date())
        )
    return page, book


def _curve(result: auditing.AuditResult) -> Markup | None:
    freed = {point.total_added: point.value_freed for point in result.additions_curve}
    if len(freed) < 2:
        return None
    added = sorted(freed)
    name = {"count": "Spares", "cost": "Value"}.get(result.minimize, result.minimize.capitalize())
    return line_chart(
        "What further purchases free",
        [Series("Freed", added, [freed[each] for each in added], dots=True)],
        x=Axis("Units added", low=added[0], whole=True),
        y=Axis(f"{name} freed, net of the additions", whole=result.minimize == "count"),
        marks=[Mark("This audit", result.total_added, result.value_freed)],
    )


def _line_columns(action: str, lines: Sequence[auditing.AuditLine]) -> list[Column]:
    layout: Layout = {
        **_PART,
        **({} if action == "keep" else {"units": (action.capitalize(), "whole")}),
        "held": ("Hold", "whole"),
        "unit_cost": ("Unit cost", "amount"),
        "value": ("Value kept" if action == "keep" else "Value of the change", "amount"),
        "item_rule": ("Item rule would hold", "whole"),
        **_REASON,
    }
    units = [abs(line.held - line.on_hand) or line.held for line in lines]
    rows = [
        vars(line) | {"units": count, "value": line.unit_cost and line.unit_cost * count}
        for line, count in zip(lines, units, strict=True)
    ]
    return columns_of(layout, rows)


def _summary_rows(result: auditing.AuditResult, summary: Summary) -> list[tuple[str, object]]:
    comparison = audits.comparison(result)
    stocks = [
        (
            name,
            ", ".join(f"{h}: {c}" for h, c in zip(comparison.header[1:], cells, strict=True) if c),
        )
        for name, *cells in comparison.rows
    ]
    is_for_each = plan_sentences.is_for_each_ship(AuditSettings.of(result.settings))
    return [
        ("Audit", f"{summary.subject} (audit {result.audit_id})"),
        ("Advice", summary.answer),
        *(("Basis", text) for text in summary.details),
        ("Lines", "Each line is for one ship." if is_for_each else None),
        *stocks,
        *((f"Own chance of {name}", percent(x)) for name, x in result.system_probabilities.items()),
        *(("Remark", text) for text in audits.remarks(result)),
        *(("Caution", text) for group in triage(result.notices).leading for text in group.texts),
        ("Order", _ORDER if result.add and result.offload else None),
        *((role, "\n") for role in _SIGNED),
    ]
