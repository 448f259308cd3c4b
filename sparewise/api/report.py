"""`report`: the output files of a plan that is already in the store."""

from pathlib import Path

from sparewise.pipelines import planning, store
from sparewise.schemas import InputError, Notice, UsageError

from ..acceptance import (
    stored_defaults,
    with_accepted,
)
from ..reports.files import system_folders
from ..reports.plan.files import write_outputs
from ..results import ReportResult, named_notices
from .arguments import AnyPath


def report(
    *,
    plan: int | None = None,
    system: str | None = None,
    out: AnyPath | None = None,
    db: AnyPath | None = None,
) -> ReportResult:
    """Write `report.html`, `spares.xlsx` and `spares.csv` for a stored plan. Nothing is planned.

    By default it takes each system's latest plan, with a sub-folder for each if there are several.
    """
    if plan is not None and (isinstance(plan, bool) or not isinstance(plan, int)):
        raise UsageError(f"plan must be the plan_id of a plan, a whole number, not {plan!r}.")
    folder = Path(out or "results")
    path, found = store.store_path(db), list[Notice]()
    with store.read_store(path) as database:
        plans = [
            with_accepted(each, stored_defaults(database, each.system).get("accept", ()))
            for each in _chosen_plans(database, plan, system)
        ]
        folders = system_folders(folder, [each.system for each in plans])
        with_folders = [(each, folders[each.system] if plans[1:] else folder) for each in plans]
        files = write_outputs(database, path, with_folders)
    for each in plans:
        found += named_notices(each) if plans[1:] else each.notices
    return ReportResult(
        plan_ids={each.system: each.plan_id for each in plans},
        files=tuple(files),
        notices=tuple(found),
    )


def _chosen_plans(
    database: store.Database, plan_id: int | None, system: str | None
) -> list[planning.SparesResult]:
    latest = {row["system"]: row["plan_id"] for row in database.rows("report/latest_plans")}
    if system is not None:
        with_data = database.column("store/systems", table=None)
        system = store.match_system(system, sorted({*latest, *with_data}))
    if plan_id is not None:
        plan = planning.read_plan(database, plan_id)
        if system not in (None, plan.system):
            raise InputError(f"Plan {plan_id} is of {plan.system}, not {system}. Drop one flag.")
        return [plan]
    plan_ids = [plan_id for name, plan_id in latest.items() if system in (None, name)]
    if not plan_ids:
        raise InputError(
            f"{system or 'The store'} has no plan yet. Make one with 'sparewise spares'."
        )
    return [planning.read_plan(database, plan_id) for plan_id in plan_ids]
