"""The command that says when to change parts that wear out."""

from typing import Any

import sparewise
from sparewise.schemas import ReplacementSettings

from ...reports import summaries
from ..declaration import Db, Json, System, command
from ..outcome import answer


@command(ReplacementSettings, example="sparewise replacement --cost-ratio 5")
def replacement(db: Db = None, system: System = None, json: Json = False, **options: Any) -> None:
    """Find the age at which to change each part that wears out, and what that saves."""
    answer(sparewise.replacement, summaries.of_replacement, json, db=db, system=system, **options)
