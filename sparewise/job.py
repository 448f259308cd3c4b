"""The work of `run`, which the API does directly and `deployment` does as a Prefect flow."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sparewise.pipelines import loading, planning, replaying, steps, store
from sparewise.schemas import (
    InputError,
    LoadSettings,
    Notice,
    NoticeSettings,
    RunSettings,
    SparesSettings,
    read_folder_defaults,
    settings_from,
)

from .acceptance import notice_settings, with_accepted, without_notice_settings
from .reports.files import system_folders
from .reports.plan.files import write_outputs
from .results import RunResult, named_notices


@dataclass(frozen=True, kw_only=True)
class Job:
    """A run's arguments, checked. `options` has only those that were given."""

    folder: Path
    db: Path
    out: Path
    system: str | None
    max_rejects: float | None
    options: dict[str, Any]
    dask: str | None

    def wants_replay(self) -> bool:
        default = {"replay": read_folder_defaults(self.folder).replay}
        return settings_from(RunSettings, {"replay": self.options.get("replay")}, default).replay

    def notice_settings(self) -> NoticeSettings:
        return notice_settings(self.options, read_folder_defaults(self.folder).for_the_store())


def job_for(
    folder: str | os.PathLike[str],
    out: str | os.PathLike[str] | None,
    db: str | os.PathLike[str] | None,
    system: str | None,
    max_rejects: float | None,
    options: dict[str, Any],
    dask: str | None,
) -> Job:
    """Checked now, so that a slip in a flag is not found only after a long load."""
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(
            f"{folder} is not a folder. Name the folder that holds the tables, or make a sample "
            "with 'sparewise init FOLDER'."
        )
    defaults = read_folder_defaults(folder)
    settings_from(SparesSettings, _plan_options(options), defaults.for_the_store())
    settings_from(RunSettings, {"replay": options.get("replay")})
    settings_from(LoadSettings, {"max_rejects": max_rejects})
    return Job(
        folder=folder,
        db=store.store_path(db or defaults.db),
        out=Path(out or defaults.out or "results"),
        system=system or defaults.system,
        max_rejects=max_rejects,
        options=options,
        dask=dask,
    )


def _plan_options(options: dict[str, Any]) -> dict[str, Any]:
    return {k: v for k, v in without_notice_settings(options).items() if k != "replay"}


def carry_out(
    job: Job, as_step: Callable[[Any], Any] = steps.directly, *, is_unattended: bool = False
) -> RunResult:
    """Runs on one store take turns, so that an older plan never overwrites a newer one's files."""
    options, accept = _plan_options(job.options), job.notice_settings().accept
    with store.sole_run(job.db):
        outcome = steps.records_to_spares(
            *(job.folder, job.db, job.system, job.max_rejects, options, as_step),
            is_unattended=is_unattended,
            dask=job.dask,
            replay=job.wants_replay(),
        )
        result: RunResult = as_step(write_files)(outcome, job.db, job.out, accept)
        return result


def write_files(outcome: steps.RunOutcome, db: Path, out: Path, accept: Sequence[str]) -> RunResult:
    """Write each plan's files, in a sub-folder for each system if there are several."""
    folders = system_folders(out, outcome.load.systems)
    plans, with_folders = [], []
    with store.read_store(db) as database:
        replays = [replaying.REPLAYS.read(database, each) for each in outcome.replay_ids.values()]
        inputs = loading.loaded_paths(database)
        for system, plan_id in outcome.plan_ids.items():
            plans.append(with_accepted(planning.read_plan(database, plan_id), accept))
            folder = folders[system] if outcome.has_several_systems else out
            _refuse_to_overwrite(inputs, folder, plans[-1])
            with_folders.append((plans[-1], folder))
        files = write_outputs(database, db, with_folders)
    result = RunResult(
        systems=tuple(plans),
        replays=tuple(replays),
        load=outcome.load,
        files=tuple(files),
        errors=outcome.errors,
        notices=tuple(_all_notices(outcome, plans)),
    )
    return with_accepted(result, accept)


def _all_notices(
    outcome: steps.RunOutcome, plans: Sequence[planning.SparesResult]
) -> Iterator[Notice]:
    """The load's, and then each plan's others, named by their system if there are several."""
    yield from outcome.notices
    of_the_load = {notice.text for notice in outcome.notices}
    for plan in plans:
        yield from named_notices(plan, of_the_load) if outcome.has_several_systems else plan.notices


def _refuse_to_overwrite(inputs: set[Path], folder: Path, plan: planning.SparesResult) -> None:
    stock = SparesSettings.of(plan.settings).stock
    for path in filter(Path.exists, [*inputs, *([stock] if stock else [])]):
        has_our_name = path.name.casefold() in ("spares.csv", "spares.xlsx")
        if has_our_name and path.parent.resolve() == folder.resolve():
            raise InputError(
                f"{path} is an input, and the plan would overwrite it. Rename it, or name another "
                "folder with --out."
            )
