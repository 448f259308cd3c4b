"""A PostgreSQL server of its own on loopback, for tests and benchmarks. Unix only."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import sqlalchemy as sa

PASSWORD = "made-up p@ss/w0rd"


def programs():
    """The folder of the server's programs, which Debian keeps off the path, or None."""
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
    return next((Path(each).parent for each in found if each), None)


@contextmanager
def postgres_server():
    """Yields the URL of an empty database, which asks for a password."""
    # The server refuses to run as root.
    user = {"user": "nobody"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as scratch, socket.socket() as probe:
        home = Path(scratch)
        (home / "password").write_text(PASSWORD)
        if user:
            shutil.chown(home, "nobody")
        create = [programs() / "initdb", "-D", "data", "-U", "analyst", "--pwfile", "password"]
        create += ["--auth", "scram-sha-256", "--encoding", "UTF8", "--locale", "C", "--no-sync"]
        subprocess.run(create, cwd=home, check=True, capture_output=True, **user)
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        start = [programs() / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(port)]
        server = subprocess.Popen(
            [*start, "-k", "", "-F"], cwd=home, stderr=subprocess.DEVNULL, **user
        )
        try:
            url = f"postgresql://analyst:{quote(PASSWORD, safe='')}@127.0.0.1:{port}/postgres"
            _wait_for(url, server)
            yield url
        finally:
            server.send_signal(signal.SIGINT)
            server.wait(60)


def execute(url, *statements):
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        for statement in statements:
            connection.execute(sa.text(statement))


def _wait_for(url, server):
    deadline = time.monotonic() + 60
    while True:
        try:
            return execute(url, "SELECT 1")
        except sa.exc.OperationalError:
            if server.poll() is not None or time.monotonic() > deadline:
                raise
            time.sleep(0.1)
