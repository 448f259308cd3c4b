"""Running the flow unattended. Prefect is imported only when a function here needs it."""

from .deploying import Deployment, deploy, serve, ui_url, using_server
from .names import Artifact, key_for
from .server import local_server, stopping_on_signals

__all__ = [
    "Artifact",
    "Deployment",
    "deploy",
    "key_for",
    "local_server",
    "serve",
    "stopping_on_signals",
    "ui_url",
    "using_server",
]
