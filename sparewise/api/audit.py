"""`audit`: what the stock aboard delivers, and what to add or take off."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from sparewise.pipelines import auditing, store
from sparewise.schemas import AuditSettings, NoticeError, NoticeSettings

from ..acceptance import judged, without_notice_settings
from ..reports.audit import write_audit
from .arguments import AnyPath, takes

AuditResult: TypeAlias = auditing.AuditResult


@takes(AuditSettings, NoticeSettings)
def audit(
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> auditing.AuditResult:
    """Score the stock on hand, or `stock`. Find the least to add, and the most that can come off.

    It writes audit.html and audit.xlsx to `out`, by default `results`. A target that is out of
    reach raises nothing. With `strict`, a notice that could leave a ship short raises an error.
    """
    path = store.store_path(db)
    result = auditing.audit_and_store(path, system, without_notice_settings(options))
    folder = Path(out or "results")
    try:
        result = judged(result, path, result.system, options)
    except NoticeError as refusal:
        refusal.result = replace(refusal.result, files=write_audit(refusal.result, folder))
        raise
    return replace(result, files=write_audit(result, folder))
