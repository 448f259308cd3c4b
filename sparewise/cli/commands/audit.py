"""The command that audits the stock aboard."""

from typing import Any

import sparewise
from sparewise.schemas import AuditSettings, NoticeSettings

from ...reports import summaries
from ..declaration import Db, Json, Out, System, command
from ..outcome import answer


@command(
    AuditSettings, NoticeSettings, example="sparewise audit --stock aboard.csv --max-additions 5"
)
def audit(
    out: Out = None, db: Db = None, system: System = None, json: Json = False, **options: Any
) -> None:
    """Score the stock aboard, and find what to add and what can come off."""
    answer(sparewise.audit, summaries.of_audit, json, out=out, db=db, system=system, **options)
