"""`effectiveness`: the chance that a mission starts, and ends in time with no failure."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from sparewise import schemas
from sparewise.pipelines import missions, store

from ..acceptance import (
    with_stored_acceptance,
)
from ..reports.pages.effectiveness import write_effectiveness_report
from .arguments import AnyPath, takes

EffectivenessResult: TypeAlias = missions.EffectivenessResult


@takes(schemas.missions.EffectivenessSettings)
def effectiveness(
    file: AnyPath,
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> EffectivenessResult:
    """Work out a file's mission effectiveness, by formula and by simulation, and write a report.

    `system` is that of references which name none.
    """
    settings = schemas.settings_from(schemas.missions.EffectivenessSettings, options)
    path = store.store_path(db)
    records = missions.Records(path, system, options.get("rates"))
    result = missions.assess_effectiveness(Path(file), records, settings)
    result = missions.save_effectiveness(path, result, records)
    result = with_stored_acceptance(result, db, system)
    return replace(result, files=(write_effectiveness_report(result, Path(out or "results")),))
