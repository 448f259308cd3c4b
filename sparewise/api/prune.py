"""`prune`: delete old results and unneeded rows, and compact the store."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from sparewise.pipelines import pruning, store
from sparewise.schemas import PruneSettings, settings_from

from .arguments import AnyPath, takes

PruneResult: TypeAlias = pruning.PruneResult


@takes(PruneSettings)
def prune(
    *, keep_plan: int | Sequence[int] = (), db: AnyPath | None = None, **options: Any
) -> pruning.PruneResult:
    """Delete the results and replaced rows that are older than `keep_days`, and compact the store.

    It keeps the rows in force, each system's latest results, the plans in `keep_plan`, and every
    row that those trace to. It cannot be undone.
    """
    settings = settings_from(PruneSettings, options)
    plan_ids = [keep_plan] if isinstance(keep_plan, int) else keep_plan
    return pruning.prune_store(
        store.store_path(db), settings.keep_days, plan_ids, dry_run=settings.dry_run
    )
