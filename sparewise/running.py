"""`run`: the whole job, from a folder of tables to the output files."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Unpack

from sparewise import pipelines
from sparewise.pipelines import loading, planning, steps, store
from sparewise.schemas import (
    InputError,
    LoadSettings,
    SparesSettings,
    read_folder_defaults,
    settings_from,
)

from .options import AnyPath, SparesOptions
from .outputs import system_folders, write_outputs


@dataclass(frozen=True, kw_only=True)
class RunResult:
    """A plan for each system, and the files written. `errors` says why a system has no plan."""

    systems: tuple[planning.SparesResult, ...]
    load: loading.IngestResult
    files: tuple[Path, ...]
    errors: dict[str, str]
    warnings: tuple[str, ...]


def run(
    folder: AnyPath,
    *,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
    system: str | None = None,
    max_rejects: float | None = None,
    prefect: bool | None = None,
    **options: Unpack[SparesOptions],
) -> RunResult:
    """Load a folder, fit its rates, plan each of its systems and write the results to `out`.

    It runs as a Prefect flow with `prefect=True`, or when PREFECT_API_URL is set.
    """
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(
            f"{folder} is not a folder. Name the folder that holds the tables, or make a sample "
            "with 'sparewise init FOLDER'."
        )
    defaults = read_folder_defaults(folder)
    # Checked now, so that a slip in a flag is not found only after a long load.
    settings_from(SparesSettings, options, defaults.for_the_store())
    settings_from(LoadSettings, {"max_rejects": max_rejects})
    if prefect is None:
        prefect = defaults.prefect or bool(os.environ.get("PREFECT_API_URL"))
    path = store.store_path(db or defaults.db)
    pipeline = pipelines.flows.spares_flow if prefect else steps.records_to_spares
    outcome = pipeline(folder, path, system or defaults.system, max_rejects, dict(options))
    return publish(outcome, path, Path(out or defaults.out or "results"))


def publish(outcome: steps.RunOutcome, db: Path, out: Path) -> RunResult:
    """Write each plan's files, in a sub-folder for each system if there are several."""
    folders = system_folders(out, outcome.load.systems)
    plans, files = [], []
    with store.read_store(db) as database:
        for system, plan_id in outcome.plan_ids.items():
            plans.append(planning.read_plan(database, plan_id))
            folder = folders[system] if outcome.has_several_systems else out
            files += write_outputs(database, plans[-1], folder)
    return RunResult(
        systems=tuple(plans),
        load=outcome.load,
        files=tuple(files),
        errors=outcome.errors,
        warnings=outcome.warnings,
    )
