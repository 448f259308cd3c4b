"""The command line's entry point."""

import importlib
import io
import sys

from .commands.app import app

# In the order of the help. Each adds its commands, and imports heavy libraries only to run one.
for module in (
    *("planning", "inspect", "report", "tracing", "loads", "query", "schedule"),
    *("availability", "missions", "deciding"),
):
    importlib.import_module(f".commands.{module}", __package__)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every character in a part's name.
            stream.reconfigure(errors="replace")
    app(prog_name="sparewise")
