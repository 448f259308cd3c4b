"""The steps as a Prefect flow. Importing this costs seconds, so only those who need it do."""

from pathlib import Path
from typing import Any

from .prefect_settings import keep_prefect_offline

keep_prefect_offline()

from prefect import flow, task  # noqa: E402
from prefect.cache_policies import NO_CACHE  # noqa: E402

from sparewise.schemas import TemporaryError  # noqa: E402

from .steps import RunOutcome, records_to_spares  # noqa: E402

RETRY_DELAYS_SECONDS = [2.0, 10.0, 30.0]


def _may_pass(_task: Any, _run: Any, state: Any) -> bool:
    return isinstance(state.result(raise_on_failure=False), TemporaryError)


def as_task(step: Any) -> Any:
    return task(
        step,
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(RETRY_DELAYS_SECONDS),
        retry_delay_seconds=RETRY_DELAYS_SECONDS,
        retry_condition_fn=_may_pass,
    )


@flow(name="records-to-spares", persist_result=False)
def spares_flow(
    folder: Path,
    db: Path,
    system: str | None = None,
    max_rejects: float | None = None,
    options: dict[str, Any] | None = None,
) -> RunOutcome:
    """Load what is new in a folder, refit the rates and plan each system's spares."""
    return records_to_spares(folder, db, system, max_rejects, options or {}, as_task)
