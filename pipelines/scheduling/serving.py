"""Carrying out a deployment's runs from this process, through any absence of the server."""

import asyncio
import logging
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import redirect_stdout
from typing import Any
from uuid import UUID

from .connection import using_server
from .deploying import Deployment

_POLL_SECONDS = 5.0
_log = logging.getLogger("prefect.runner")


def serve(
    deployment: Deployment,
    api_url: str,
    on_ready: Callable[[], None],
    revive_server: Callable[[], None] = lambda: None,
) -> None:
    """Carry out the runs one at a time, until Ctrl-C or SIGTERM. Then pause the schedule."""
    with using_server(api_url):
        runner, deployment_id = _register(deployment)
        try:
            deployment.start_first_run(deployment_id)
            on_ready()
            while not _run_until_stopped(runner):
                runner, deployment_id = _await_server(deployment, revive_server)
        except SystemExit as early_stop:
            raise KeyboardInterrupt from early_stop
        finally:
            _pause(deployment_id)


def _register(deployment: Deployment, *, paused: bool = False) -> tuple[Any, UUID]:
    from prefect.runner import Runner

    runner: Any = Runner(
        name=deployment.name,
        limit=1,
        query_seconds=min(_POLL_SECONDS, deployment.timetable.every or _POLL_SECONDS),
        # It would pause on losing the server too.
        pause_on_shutdown=False,
    )
    return runner, runner.add_deployment(deployment.for_prefect(paused=paused))


def _run_until_stopped(runner: Any) -> bool:
    """False if the runner gave up, as it does after three failed polls of the server."""
    if threading.current_thread() is threading.main_thread():
        # The runner then ends a run in progress, as it does for SIGTERM.
        signal.signal(signal.SIGINT, runner.handle_sigterm)
    try:
        # It prints its errors, and standard output may be JSON.
        with redirect_stdout(sys.stderr):
            asyncio.run(runner.start(webserver=False))
    except Exception:
        _log.debug("The runner gave up.", exc_info=True)
        return bool(runner.stopping)
    return True


def _await_server(deployment: Deployment, revive_server: Callable[[], None]) -> tuple[Any, UUID]:
    """Register anew, in case the server comes back without the deployment."""
    _log.warning("The Prefect server does not answer. The schedule will go on when it does.")
    last_cause = None
    while True:
        time.sleep(_POLL_SECONDS)
        try:
            revive_server()
            registered = _register(deployment, paused=_is_paused(deployment))
        except Exception as error:
            if str(error) != last_cause:
                last_cause = str(error)
                _log.warning("Still waiting for the Prefect server: %s", last_cause)
        else:
            _log.warning("The Prefect server is back, and the schedule goes on.")
            return registered


def _is_paused(deployment: Deployment) -> bool:
    """Whether someone has paused it on the server, which an outage must not undo."""
    from prefect import get_client
    from prefect.exceptions import ObjectNotFound

    with get_client(sync_client=True) as client:
        try:
            found = client.read_deployment_by_name(deployment.full_name)
        except ObjectNotFound:
            return False
    return found.paused or not any(schedule.active for schedule in found.schedules)


def _pause(deployment_id: UUID) -> None:
    from prefect import get_client
    from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings

    try:
        # Its retries would hold up Ctrl-C for a minute.
        with (
            temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 1}),
            get_client(sync_client=True) as client,
        ):
            client.pause_deployment(deployment_id)
    except Exception as error:
        _log.warning("The schedule could not be paused on the server: %s", error)
