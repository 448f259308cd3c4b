"""The command line's entry point. It builds only the command that is asked for."""

import gc
import importlib
import io
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from sparewise.pipelines import cores, pandera_imports
from sparewise.schemas import UsageError

# Each command, in the order of the help, and the module of `commands` that declares it.
_MODULES = {
    "init": "init",
    "inspect": "inspect",
    **dict.fromkeys(
        ["run", "ingest", "fit", "backtest", "endurance", "spares", "replay"], "planning"
    ),
    "audit": "audit",
    "replacement": "replacement",
    "report": "report",
    **dict.fromkeys(["explain", "diff"], "tracing"),
    **dict.fromkeys(["loads", "forget"], "loads"),
    "prune": "prune",
    **dict.fromkeys(["query", "export"], "query"),
    "schedule": "schedule",
    "availability": "availability",
    **dict.fromkeys(["mission", "effectiveness"], "missions"),
    "testplan": "testplan",
    "upgrade": "upgrade",
}
_OBJECTS_BETWEEN_COLLECTIONS = 500_000


class _Commands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        # A misspelt name needs them all, to suggest the nearest.
        for name in [cmd_name] if cmd_name in _MODULES else _MODULES:
            module = importlib.import_module(f".commands.{_MODULES[name]}", __package__)
            self.commands[name] = getattr(module, name)()
        return self.commands.get(cmd_name)


# Help is plain text, which prints several times sooner than boxes.
app = typer.Typer(
    cls=_Commands,
    help="From maintenance records to a spares list that you can defend.\n\n"
    "\b\nExample:\n  sparewise init demo\n  sparewise run demo",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"sparewise {version('sparewise')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every character in a part's name.
            stream.reconfigure(errors="replace")
    # The matrices are small, so BLAS's threads only spin. They also make the last digits of a sum
    # depend on the number of cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # pydantic would read the metadata of every installed package, in search of plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Imports make many objects and little garbage. Python would scan them over and over, and
    # again at exit.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    pandera_imports.enable_hiding()
    try:
        with cores.helpers_allowed():
            app(prog_name="sparewise")
    except UsageError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(2)
    finally:
        gc.freeze()
