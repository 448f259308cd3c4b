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

from sparewise.schemas import SparewiseError

from .. import progress
from ..prefect_settings import OFFLINE

HOST = "127.0.0.1"
START_SECONDS = 300
STOP_SECONDS = 15
_NEW_PROCESS_GROUP = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


@contextmanager
def local_server(port: int) -> Iterator[str]:
    """Start the server with its UI, and give the address of its API once it answers."""
    _check_free(port)
    address = f"http://{HOST}:{port}"
    home = Path(os.environ.get("PREFECT_HOME") or "~/.prefect").expanduser()
    log = home / f"sparewise-server-{port}.log"
    settings = OFFLINE | {
        "PREFECT_API_URL": f"{address}/api",
        "PREFECT_SERVER_UI_API_URL": f"{address}/api",
        # By default any web page that the user opens could call the API.
        "PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS": f"{address},http://localhost:{port}",
        # By default the UI is unpacked among the installed packages, which may be read-only.
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(home / "sparewise-ui"),
    }
    command = [sys.executable, "-P", "-m", f"{__package__}.server_process", "server", "start"]
    try:
        (home / "sparewise-ui").mkdir(parents=True, exist_ok=True)
        output = log.open("wb")
    except OSError as error:
        raise SparewiseError(
            f"Cannot write in {home}: {error.strerror}. Set PREFECT_HOME to another folder."
        ) from error
    with output:
        process = subprocess.Popen(
            [*command, "--host", HOST, "--port", str(port), "--analytics-off"],
            stdin=subprocess.PIPE,
            stdout=output,
            stderr=subprocess.STDOUT,
            env=os.environ | settings,
            # Ctrl-C must not reach it before the schedule has been paused.
            start_new_session=True,
            creationflags=_NEW_PROCESS_GROUP,
        )
    try:
        with progress.stage("Starting the Prefect server"):
            _wait_for(process, f"{address}/api/health", log)
        yield f"{address}/api"
    finally:
        with suppress(subprocess.TimeoutExpired):
            process.communicate(timeout=STOP_SECONDS)
        process.kill()
        process.wait()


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


def _wait_for(process: "subprocess.Popen[bytes]", health_url: str, log: Path) -> None:
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), without_proxy.open(health_url, timeout=5):
            return
        time.sleep(0.25)
    raise SparewiseError(f"The Prefect server did not start. The cause is in {log}.")
