"""`replay`: the promise of a spares list, tested on the records' own past."""

from typing import Any, TypeAlias

from sparewise.pipelines import replaying, scopes, store
from sparewise.schemas import NoticeSettings, ReplaySettings, UsageError

from ..acceptance import judged, without_notice_settings
from .arguments import AnyPath, takes

ReplayResult: TypeAlias = replaying.ReplayResult


@takes(ReplaySettings, NoticeSettings)
def replay(*, db: AnyPath | None = None, system: str | None = None, **options: Any) -> ReplayResult:
    """Plan from the records before a date, and count the later windows that the lists survive.

    Without `split` the date moves on through the history. A shortfall is a notice, so it raises
    nothing unless `strict` is set. Nor does too little history, which `verdict` explains.
    """
    path = store.store_path(db)
    if options.get("together"):
        raise UsageError("A replay plays one system at a time. Drop --together, and name one.")
    system, settings = scopes.resolve(
        path, system, ReplaySettings, without_notice_settings(options)
    )
    return judged(replaying.replay_and_store(path, system, settings), path, system, options)
