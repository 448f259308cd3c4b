"""`mission`: a phased mission's reliability, availability and cost."""

from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from sparewise import schemas
from sparewise.pipelines import missions, store

from ..acceptance import (
    with_stored_acceptance,
)
from ..reports.pages.missions import write_mission_report
from .arguments import AnyPath, Paths, flattened, takes

MissionResult: TypeAlias = missions.MissionResult


@takes(schemas.missions.MissionSettings)
def mission(
    *files: Paths,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    **options: Any,
) -> MissionResult:
    """Work out each file's phased mission, availability and cost, rank them and write a report.

    `system` is that of references which name none. It raises nothing if all are ruled out.
    """
    settings = schemas.settings_from(schemas.missions.MissionSettings, options)
    paths = list(dict.fromkeys(flattened(files)))
    if not paths:
        raise schemas.UsageError("Name at least one mission file.")
    path = store.store_path(db)
    records = missions.Records(path, system, options.get("rates"))
    result = missions.compare_missions(paths, records, settings)
    result = missions.save_mission(path, result, records)
    result = with_stored_acceptance(result, db, system)
    return replace(result, files=(write_mission_report(result, Path(out or "results")),))
