"""`spares`: the least spares that reach a target."""

from typing import TypeAlias, Unpack

from sparewise.pipelines import planning, steps, store

from .arguments import AnyPath, SparesOptions

SparesResult: TypeAlias = planning.SparesResult


def spares(
    *, db: AnyPath | None = None, system: str | None = None, **options: Unpack[SparesOptions]
) -> planning.SparesResult:
    """Find the least spares that reach the target. One that is out of reach raises nothing."""
    path = store.store_path(db)
    plan_ids, errors = steps.plan_systems(path, [system], options)
    for error in errors.values():
        raise error
    (plan_id,) = plan_ids.values()
    with store.read_store(path) as database:
        return planning.read_plan(database, plan_id)
