"""The command line's entry point."""

import importlib
import io
import pkgutil
import sys

from . import commands
from .commands.app import app

# Each module adds its own commands, and imports the heavy libraries only when one is run.
for module in pkgutil.iter_modules(commands.__path__):
    importlib.import_module(f"{commands.__name__}.{module.name}")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every character in a part's name.
            stream.reconfigure(errors="replace")
    app(prog_name="sparewise")
