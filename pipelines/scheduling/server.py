"""A Prefect server of our own, on this machine only and for as long as it is needed."""

import os
import signal
import socket
import subprocess
import sys
import threading
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

from sparewise.schemas import SparewiseError

from .. import progress
from ..prefect_settings import OFFLINE, own_database, own_home

HOST = "127.0.0.1"
START_SECONDS = 300
STOP_SECONDS = 15
_NEW_PROCESS_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


class LocalServer:
    """The server with its UI, which runs and answers for the length of a `with` block."""

    def __init__(self, port: int) -> None:
        self.port = port
        self.address = f"http://{HOST}:{port}"
        self.api_url = f"{self.address}/api"

    def __enter__(self) -> Self:
        self._start(log_mode="wb")
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def revive(self) -> None:
        """Start it anew, once it has died or stopped answering."""
        if not _answers(self.api_url):
            self._stop()
            self._start(log_mode="ab")

    def _start(self, log_mode: str) -> None:
        _check_free(self.port)
        home = own_home()
        log = home / f"sparewise-server-{self.port}.log"
        settings = {
            "PREFECT_API_URL": self.api_url,
            "PREFECT_SERVER_UI_API_URL": self.api_url,
            # By default any web page that the user opens could call the API.
            "PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS": f"{self.address},http://localhost:{self.port}",
            # By default the UI is unpacked among the installed packages, which may be read-only.
            "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(own_home("ui")),
        }
        command = [sys.executable, "-P", "-m", f"{__package__}.server_process", "server", "start"]
        try:
            output = log.open(log_mode)
        except OSError as error:
            raise SparewiseError(f"Cannot write {log}: {error.strerror}.") from error
        with output:
            self._process = subprocess.Popen(
                [*command, "--host", HOST, "--port", str(self.port), "--analytics-off"],
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=subprocess.STDOUT,
                env=os.environ | OFFLINE | own_database() | settings,
                # Ctrl-C must not reach it before the schedule has been paused.
                start_new_session=True,
                creationflags=_NEW_PROCESS_GROUP,
            )
        try:
            with progress.stage("Starting the Prefect server"):
                _wait_for(self._process, self.api_url, log)
        except BaseException:
            self._stop()
            raise

    def _stop(self) -> None:
        if self._process.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                self._process.communicate(timeout=STOP_SECONDS)
        self._process.kill()
        self._process.wait()


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """End the block quietly on Ctrl-C or SIGTERM, after its own cleaning up."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
    before = {number: signal.signal(number, signal.default_int_handler) for number in numbers}
    try:
        with suppress(KeyboardInterrupt):
            yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _check_free(port: int) -> None:
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        raise SparewiseError(
            f"Port {port} is in use or not allowed. Choose another with --port. If a Prefect "
            f"server is already there, set PREFECT_API_URL=http://{HOST}:{port}/api to use it."
        ) from error


def _answers(api_url: str) -> bool:
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with suppress(OSError), without_proxy.open(f"{api_url}/health", timeout=5):
        return True
    return False


def _wait_for(process: "subprocess.Popen[bytes]", api_url: str, log: Path) -> None:
    deadline = time.monotonic() + START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        if _answers(api_url):
            return
        time.sleep(0.25)
    raise SparewiseError(f"The Prefect server did not start. The cause is in {log}.")
