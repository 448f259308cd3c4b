"""Notices about running under Prefect."""

from .kinds import declare

PORT_IGNORED = declare(
    "port_ignored",
    "none",
    "--port is ignored, since PREFECT_API_URL names a server.",
    "Drop --port, or unset PREFECT_API_URL to have a server started.",
)
PREFECT_PROFILE_IGNORED = declare(
    "prefect_profile_ignored",
    "none",
    "A Prefect profile or settings file names a server, which was not used.",
    "To use it, set the environment variable PREFECT_API_URL.",
)
