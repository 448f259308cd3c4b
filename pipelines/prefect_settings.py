"""The settings that keep Prefect off the network, and away from the user's own database."""

import os
from pathlib import Path

from sparewise.schemas import SparewiseError

OFFLINE = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
}

# The usual 20 seconds is too short on a busy machine.
_PATIENCE = {"PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS": "180"}


def keep_prefect_offline() -> None:
    """Prefect reports usage from the moment that it is imported, unless told not to."""
    for name, value in (OFFLINE | _PATIENCE).items():
        os.environ.setdefault(name, value)
    # Else a proxy would be sent what is meant for a server on this machine.
    direct = os.environ.get("no_proxy") or os.environ.get("NO_PROXY") or ""
    if direct != "*" and "127.0.0.1" not in direct.split(","):
        for name in ("no_proxy", "NO_PROXY"):
            os.environ[name] = f"{direct},127.0.0.1".lstrip(",")


def own_home(subfolder: str = "") -> Path:
    """The folder of Sparewise's own Prefect server, which is made if need be."""
    chosen = os.environ.get("PREFECT_HOME")
    home = Path(chosen, "sparewise") if chosen else Path("~", ".sparewise", "prefect")
    home = home.expanduser().resolve()
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        (home / subfolder).mkdir(exist_ok=True)
    except OSError as error:
        raise SparewiseError(
            f"Cannot write in {home}: {error.strerror}. Set PREFECT_HOME to another folder."
        ) from error
    return home / subfolder


def own_database() -> dict[str, str]:
    """A newer Prefect migrates any database that it opens, and an older one then cannot."""
    home = own_home()
    url = f"sqlite+aiosqlite:///{home / 'prefect.db'}"
    return {
        "PREFECT_HOME": str(home),
        "PREFECT_SERVER_DATABASE_CONNECTION_URL": url,
        "PREFECT_API_DATABASE_CONNECTION_URL": url,
        "PREFECT_SERVER_MEMO_STORE_PATH": str(home / "memo_store.toml"),
    }
