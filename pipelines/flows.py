"""The steps as Prefect tasks in a flow. Importing this costs seconds, so few paths do."""

import logging
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .prefect_settings import keep_prefect_offline

keep_prefect_offline()

from prefect import Flow, State, flow, get_client, get_run_logger, task  # noqa: E402
from prefect.artifacts import create_markdown_artifact  # noqa: E402
from prefect.cache_policies import NO_CACHE  # noqa: E402
from prefect.client.schemas.filters import DeploymentFilter, FlowRunFilter  # noqa: E402
from prefect.events import emit_event  # noqa: E402
from prefect.runtime import deployment  # noqa: E402
from prefect.states import Cancelled, Failed  # noqa: E402
from prefect.variables import Variable  # noqa: E402

from sparewise.schemas import SparewiseError, TemporaryError  # noqa: E402

from . import plan_events, progress  # noqa: E402
from .planning import SparesResult  # noqa: E402
from .scheduling import Artifact, named_server, using_server  # noqa: E402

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
    with using_server(named_server()):
        state = the_flow(**parameters, return_state=True)
    outcome = state.result(raise_on_failure=False)
    outcome = outcome.outcome if isinstance(outcome, _Carried) else outcome
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome


def publish(artifacts: Iterable[Artifact]) -> None:
    for artifact in artifacts:
        create_markdown_artifact(artifact.markdown, key=artifact.key)


def announce(plan: SparesResult, db: Path, folder: Path, silence_days: float) -> None:
    """Emit an event for each thing about a system that is new since the last flow run."""
    key = plan_events.subject_key(db, folder, plan.system)
    kept: Any = Variable.get(key)
    events, announced = plan_events.news(
        plan_events.Announced(**kept) if kept else None,
        plan,
        plan_events.records_digest(db, plan.system),
        datetime.now(UTC),
        silence_days,
    )
    resource = {
        "prefect.resource.id": f"sparewise.system.{key}",
        "prefect.resource.name": plan.system,
    }
    for event in events:
        about = {"message": event.message, "system": plan.system, "plan_id": plan.plan_id}
        emit_event(event.name, resource, payload=about | event.details)
    Variable.set(key, asdict(announced), tags=["sparewise"], overwrite=True)


def is_deployed() -> bool:
    return deployment.id is not None


def progress_in_the_log() -> AbstractContextManager[object]:
    return progress.logged(get_run_logger().info)


def skip_overdue_runs() -> None:
    """This run sees all that they would. Else runs longer than the interval queue without end."""
    # By the time first expected, since one that waits for the concurrency limit is put off.
    due = {
        "state": {"type": {"any_": ["SCHEDULED"]}},
        "expected_start_time": {"before_": datetime.now(UTC)},
    }
    with get_client(sync_client=True) as client:
        overdue = client.read_flow_runs(
            deployment_filter=DeploymentFilter.model_validate({"id": {"any_": [deployment.id]}}),
            flow_run_filter=FlowRunFilter.model_validate(due),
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
