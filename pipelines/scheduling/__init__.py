"""Running the flow unattended. Prefect is imported only when a function here needs it."""

from .connection import ignored_profile, named_server, ui_url, using_server
from .deploying import Deployment, deploy
from .names import Artifact, key_for
from .server import LocalServer, stopping_on_signals
from .serving import serve
from .timetable import Timetable

__all__ = [
    "Artifact",
    "Deployment",
    "LocalServer",
    "Timetable",
    "deploy",
    "ignored_profile",
    "key_for",
    "named_server",
    "serve",
    "stopping_on_signals",
    "ui_url",
    "using_server",
]
