"""Registering a flow on a Prefect server, and serving its runs from this process."""

import asyncio
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, cast
from uuid import UUID

from sparewise.schemas import SparewiseError, UsageError, listed

from ..prefect_settings import OFFLINE

_POLL_SECONDS = 5.0


@dataclass(frozen=True, kw_only=True)
class Deployment:
    """A flow, its parameters and when it runs: by `cron` in `timezone`, or `every` few seconds."""

    flow: Any
    name: str
    parameters: dict[str, Any]
    cron: str | None
    every: float | None
    timezone: str

    def __post_init__(self) -> None:
        self._schedule()

    def for_prefect(self, **placement: Any) -> Any:
        from prefect.types.entrypoint import EntrypointType

        # By module, so that it runs wherever Sparewise is installed, with no code to fetch.
        return self.flow.to_deployment(
            self.name,
            schedules=[self._schedule()],
            parameters=self.parameters,
            paused=False,
            entrypoint_type=EntrypointType.MODULE_PATH,
            **placement,
        )

    def _schedule(self) -> Any:
        from prefect.client.schemas.schedules import CronSchedule, IntervalSchedule

        if self.every is not None:
            return IntervalSchedule(interval=timedelta(seconds=self.every))
        try:
            return CronSchedule(cron=self.cron or "", timezone=self.timezone)
        except ValueError as error:
            raise UsageError(
                f"{self.cron!r} is not a cron schedule. Give the minute, hour, day, month and "
                'weekday in quotes, such as --cron "0 2 * * *" for 02:00 each day.'
            ) from error


def deploy(deployment: Deployment, api_url: str, work_pool: str) -> None:
    """Leave the runs to the pool's workers."""
    from prefect import get_client

    with using_server(api_url):
        with get_client(sync_client=True) as client:
            pools = {pool.name: pool for pool in client.read_work_pools()}
        if work_pool not in pools:
            raise SparewiseError(
                f"The Prefect server has no work pool {work_pool!r}. "
                f"Its pools are: {listed(sorted(pools)) or 'none'}."
            )
        template = pools[work_pool].base_job_template
        takes_env = "env" in template.get("variables", {}).get("properties", {})
        variables = {"env": OFFLINE} if takes_env else {}
        deployment.for_prefect(work_pool_name=work_pool, job_variables=variables).apply()


def serve(deployment: Deployment, api_url: str, on_ready: Callable[[], None]) -> None:
    """Carry out the runs one at a time, until Ctrl-C or SIGTERM. Then pause the schedule."""
    from prefect import get_client
    from prefect.runner import Runner

    with using_server(api_url):
        poll_seconds = min(_POLL_SECONDS, deployment.every or _POLL_SECONDS)
        runner = Runner(name=deployment.name, limit=1, query_seconds=poll_seconds)
        deployment_id = runner.add_deployment(deployment.for_prefect())
        if deployment.every is not None:
            # Prefect's own first run comes only after a whole interval.
            with get_client(sync_client=True) as client:
                client.create_flow_run_from_deployment(cast(UUID, deployment_id))
        on_ready()
        if threading.current_thread() is threading.main_thread():
            # The runner then ends a run in progress, as it does for SIGTERM.
            signal.signal(signal.SIGINT, runner.handle_sigterm)
        try:
            asyncio.run(runner.start(webserver=False))
        except SystemExit as early_stop:
            raise KeyboardInterrupt from early_stop


def ui_url(api_url: str) -> str | None:
    from prefect.settings import get_current_settings

    with using_server(api_url):
        return get_current_settings().ui_url


@contextmanager
def _errors_explained() -> Iterator[None]:
    import httpx

    try:
        yield
    except Exception as error:
        cause = _first_of(httpx.HTTPError, error)
        if cause is None:
            raise
        raise SparewiseError(
            f"Cannot use the Prefect server: {cause}. Check that it is running and that "
            "PREFECT_API_URL is right, or unset that variable to do without it."
        ) from error


@contextmanager
def using_server(api_url: str | None) -> Iterator[None]:
    """Prefect reads its settings on import, and a profile may name some other server."""
    from prefect.settings import PREFECT_API_URL, temporary_settings

    with temporary_settings({PREFECT_API_URL: api_url} if api_url else {}), _errors_explained():
        yield


def _first_of(kind: type[Exception], error: BaseException | None) -> BaseException | None:
    if error is None or isinstance(error, kind):
        return error
    inner = error.exceptions if isinstance(error, BaseExceptionGroup) else [error.__cause__]
    return next(filter(None, (_first_of(kind, each) for each in inner)), None)
