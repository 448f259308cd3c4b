"""What every command shares: its common flags, its help, and how it ends."""

import functools
import inspect
import os
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from pydantic.fields import FieldInfo

from sparewise.schemas import Settings, SparewiseError, UsageError

EXIT_FAULT, EXIT_USAGE, EXIT_UNREACHABLE = 1, 2, 3

Db = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="The store.  [default: $SPAREWISE_DB, else sparewise.duckdb]"
    ),
]
System = Annotated[
    str | None, typer.Option(metavar="NAME", help="The system, where there are several.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
Dask = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Plan on the Dask cluster that has this scheduler."),
]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Where the files go.  [default: results]")
]


def new_group(help_text: str) -> typer.Typer:
    """Help is plain text, which prints several times sooner than boxes."""
    return typer.Typer(
        help=help_text,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


app = new_group(
    "From maintenance records to a spares list that you can defend.\n\n"
    "\b\nExample:\n  sparewise init demo\n  sparewise run demo"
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


def command(
    *settings: type[Settings], example: str, name: str | None = None, group: typer.Typer = app
) -> Callable[[Callable[..., None]], None]:
    """Register a command, with a flag for each field of `settings`.

    The function gets the flags that were given as `**options`. Its errors become exit statuses.
    """
    fields = {key: field for model in settings for key, field in model.model_fields.items()}

    def register(function: Callable[..., None]) -> None:
        @functools.wraps(function)
        def wrapper(**arguments: Any) -> None:
            from ..terminal import show_error, showing_progress

            try:
                given = {key: arguments.pop(key) for key in fields}
                options = {
                    key: _pairs(key, value) if isinstance(value, list) else value
                    for key, value in given.items()
                    if value not in (None, [])
                }
                with showing_progress():
                    function(**arguments, **options)
            except (typer.Exit, BrokenPipeError):
                raise
            except Exception as error:
                if os.environ.get("SPAREWISE_DEBUG"):
                    raise
                is_foreseen = isinstance(error, SparewiseError)
                show_error(str(error if is_foreseen else SparewiseError.unforeseen(error)))
                status = EXIT_USAGE if isinstance(error, UsageError) else EXIT_FAULT
                raise typer.Exit(status) from error

        own = inspect.signature(function).parameters.values()
        parameters = [
            *(parameter for parameter in own if parameter.kind != parameter.VAR_KEYWORD),
            *(_flag(key, field) for key, field in fields.items()),
        ]
        wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        first_sentence = " ".join(str(function.__doc__).split()).partition(". ")[0].rstrip(".")
        group.command(name, short_help=f"{first_sentence}.", epilog=f"\b\nExample:\n  {example}")(
            wrapper
        )

    return register


def _flag(key: str, field: FieldInfo) -> inspect.Parameter:
    """A flag that is None unless given, so that a stored default can apply."""
    kind: Any = field.annotation
    if type(None) in typing.get_args(kind):
        kind = typing.get_args(kind)[0]
    metavar = {float: "NUMBER", int: "N", Path: "FILE", str: "TEXT"}.get(kind)
    if typing.get_origin(kind) is dict:
        kind, metavar = list[str], "NIIN=N"
    elif kind.__name__ in ("date", "datetime"):
        kind, metavar = str, "YYYY-MM-DD"
    has_default = not field.is_required() and field.default not in (None, {})
    default = field.default if has_default and kind is not bool else None
    shown = f"{default:g}" if isinstance(default, float) else default
    help_text = f"{field.description}{'' if default is None else f'  [default: {shown}]'}"
    option = typer.Option(help=help_text, metavar=metavar, show_default=False)
    return inspect.Parameter(
        key,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if field.is_required() else None,
        annotation=Annotated[kind | None, option],
    )


def _pairs(key: str, items: list[str]) -> dict[str, str]:
    if not all("=" in item for item in items):
        raise UsageError(f"--{key.replace('_', '-')} takes NIIN=N, such as 009858983=2.")
    return {name: count for name, _, count in (item.rpartition("=") for item in items)}
