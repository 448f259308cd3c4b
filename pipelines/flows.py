"""The steps as Prefect tasks in a flow. Importing this costs seconds, so few paths do."""

import logging
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import UTC, datetime
from typing import Any

from .prefect_settings import keep_prefect_offline

keep_prefect_offline()

from prefect import Flow, State, flow, get_client, get_run_logger, task  # noqa: E402
from prefect.artifacts import create_markdown_artifact  # noqa: E402
from prefect.cache_policies import NO_CACHE  # noqa: E402
from prefect.runtime import deployment  # noqa: E402
from prefect.states import Cancelled, Failed  # noqa: E402

from sparewise.schemas import SparewiseError, TemporaryError  # noqa: E402

from .scheduling import Artifact, using_server  # noqa: E402

RETRY_DELAYS_SECONDS = [2.0, 10.0, 30.0]


def as_flow(function: Callable[..., Any]) -> Flow[..., Any]:
    return flow(name="records-to-spares", persist_result=False)(function)


def as_task(step: Any) -> Any:
    return task(
        step,
        cache_policy=NO_CACHE,
        persist_result=False,
        retries=len(RETRY_DELAYS_SECONDS),
        retry_delay_seconds=RETRY_DELAYS_SECONDS,
        retry_condition_fn=_may_pass,
    )


def failed(name: str, cause: str, outcome: Any) -> State[Any]:
    """The state for a flow to return. `outcome_of` still hands the outcome to its caller."""
    return Failed(name=name, message=cause, data=_Carried(outcome))


def outcome_of(the_flow: Flow[..., Any], parameters: Mapping[str, Any]) -> Any:
    """Run a flow in this process, and return or raise as the plain function would."""
    with using_server(os.environ.get("PREFECT_API_URL")):
        state = the_flow(**parameters, return_state=True)
    outcome = state.result(raise_on_failure=False)
    outcome = outcome.outcome if isinstance(outcome, _Carried) else outcome
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome


def publish(artifacts: Iterable[Artifact]) -> None:
    for artifact in artifacts:
        create_markdown_artifact(artifact.markdown, key=artifact.key)


def is_deployed() -> bool:
    return deployment.id is not None


def skip_overdue_runs() -> None:
    """This run sees all that they would. Else runs longer than the interval queue without end."""
    with get_client(sync_client=True) as client:
        overdue = client.get_scheduled_flow_runs_for_deployments(
            [deployment.id], scheduled_before=datetime.now(UTC)
        )
        # A run that someone started by hand may have other parameters.
        skipped = [run for run in overdue if run.auto_scheduled]
        for run in skipped:
            reason = "A run that started later covers this one."
            client.set_flow_run_state(run.id, Cancelled(name="Skipped", message=reason))
    if skipped:
        get_run_logger().info("Skipped %d overdue runs.", len(skipped))


class _Carried(Exception):  # noqa: N818
    """Prefect expects a failed state to hold an exception."""

    def __init__(self, outcome: Any) -> None:
        super().__init__("The run failed. Its state's message gives the cause.")
        self.outcome = outcome


def _may_pass(_task: Any, _run: Any, state: Any) -> bool:
    """Windows reports a file that Excel holds as a lack of permission."""
    error = state.result(raise_on_failure=False)
    return isinstance(error, TemporaryError) or isinstance(error.__cause__, PermissionError)


def _without_needless_traceback(record: logging.LogRecord) -> bool:
    if record.exc_info and isinstance(record.exc_info[1], SparewiseError):
        record.exc_info = None
    return True


for _logger in ("prefect.flow_runs", "prefect.task_runs"):
    logging.getLogger(_logger).addFilter(_without_needless_traceback)
