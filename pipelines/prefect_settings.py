"""Settings that must be in place before Prefect is imported."""

import os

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
