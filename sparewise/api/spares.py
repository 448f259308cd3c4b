"""`spares`: the least spares that reach a target."""

from typing import Any, TypeAlias

from sparewise.pipelines import planning, scopes, steps, store
from sparewise.schemas import NoticeSettings, SparesSettings

from ..acceptance import judged, without_notice_settings
from .arguments import AnyPath, takes

SparesResult: TypeAlias = planning.SparesResult


@takes(SparesSettings, NoticeSettings)
def spares(
    *, db: AnyPath | None = None, system: str | None = None, **options: Any
) -> planning.SparesResult:
    """Find the least spares that reach the target. One that is out of reach raises nothing.

    With `strict`, a notice that could leave a ship short raises `NoticeError`.
    """
    path = store.store_path(db)
    scopes.refuse_one_system_together(system, options)
    plan_ids, errors = steps.plan_systems(
        path, None if system is None else [system], without_notice_settings(options)
    )
    for error in errors.values():
        raise error
    (plan_id,) = plan_ids.values()
    with store.read_store(path) as database:
        plan = planning.read_plan(database, plan_id)
    return judged(plan, path, plan.system, options)
