"""`upgrade`: develop the next block, or buy more of this one."""

from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

from sparewise.pipelines import decisions

from ..acceptance import (
    with_stored_acceptance,
)
from ..reports.pages.decisions import write_decision
from .arguments import AnyPath

UpgradeResult: TypeAlias = decisions.UpgradeResult


def upgrade(
    file: AnyPath,
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
) -> UpgradeResult:
    """Find the best development budget, time and tests, against buying the current block.

    It writes upgrade.html to `out`, by default `results`. The store is used only if the file
    takes the current block's chance of success from it.
    """
    result = with_stored_acceptance(decisions.decide_upgrade(Path(file), db, system), db, system)
    return replace(result, files=(write_decision(result, Path(out or "results", "upgrade.html")),))
