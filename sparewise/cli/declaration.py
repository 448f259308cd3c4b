"""What every command shares: its common flags and its help."""

import functools
import inspect
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from pydantic.fields import FieldInfo

from sparewise.schemas import FolderDefaults, Settings, UsageError

from .outcome import errors_as_statuses

# The flags that state the question stand first in the help.
_LEADING = {
    "split",
    "until",
    "cron",
    "every",
    "target",
    "days",
    "probability",
    "minimize",
    "budget",
}

Builder = Callable[[], Any]
"""Makes a command when it is first wanted, since making them all would slow every start."""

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


def command(*settings: type[Settings], example: str) -> Callable[[Callable[..., None]], Builder]:
    """Declare a command, with a flag for each field of `settings`.

    The function gets the flags that were given as `**options`. Its errors become exit statuses.
    """
    fields = {key: field for model in settings for key, field in model.model_fields.items()}
    return lambda function: functools.cache(lambda: _build(function, fields, example))


def _build(function: Callable[..., None], fields: dict[str, FieldInfo], example: str) -> Any:
    @functools.wraps(function)
    def wrapper(**arguments: Any) -> None:
        from .progress_bars import showing_progress

        with errors_as_statuses(), showing_progress():
            given = {key: arguments.pop(key) for key in fields}
            options = {
                key: _pairs(key, value) if _is_by_niin(fields[key]) else value
                for key, value in given.items()
                if value not in (None, [])
            }
            function(**arguments, **options)

    own = [
        parameter.replace(kind=parameter.KEYWORD_ONLY)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.kind != parameter.VAR_KEYWORD
    ]
    keys = sorted(fields, key=lambda key: (not fields[key].is_required(), key not in _LEADING))
    parameters = [*(_flag(key, fields[key]) for key in keys), *own]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    first_sentence = " ".join(str(function.__doc__).split()).partition(". ")[0].rstrip(".")
    alone = typer.Typer(add_completion=False, rich_markup_mode=None)
    alone.command(short_help=f"{first_sentence}.", epilog=f"\b\nExample:\n  {example}")(wrapper)
    return typer.main.get_command(alone)


def _flag(key: str, field: FieldInfo) -> inspect.Parameter:
    """A flag that is None unless given, so that a stored default can apply."""
    kind: Any = field.annotation
    if type(None) in typing.get_args(kind):
        kind = typing.get_args(kind)[0]
    metavar = {float: "NUMBER", int: "N", Path: "FILE", str: "TEXT"}.get(kind)
    if _is_by_niin(field):
        kind, metavar = list[str], "NIIN=N"
    elif typing.get_origin(kind) is tuple:
        kind, metavar = list[str], "TEXT"
    elif kind.__name__ in ("date", "datetime"):
        kind, metavar = str, "YYYY-MM-DD"
    has_default = not field.is_required() and field.default not in (None, {}, ())
    default = field.default if has_default and kind is not bool else None
    shown = f"{default:g}" if isinstance(default, float) else default
    help_text = f"{field.description}{'' if default is None else f'  [default: {shown}]'}"
    # A switch has a --no- form only where [plan] may have turned it on.
    is_one_way = kind is bool and key not in FolderDefaults.model_fields
    names = [f"--{key.replace('_', '-')}"] if is_one_way else []
    option = typer.Option(*names, help=help_text, metavar=metavar, show_default=False)
    return inspect.Parameter(
        key,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if field.is_required() else None,
        annotation=Annotated[kind | None, option],
    )


def _is_by_niin(field: FieldInfo) -> bool:
    return typing.get_origin(field.annotation) is dict


def _pairs(key: str, items: list[str]) -> dict[str, str]:
    if not all("=" in item for item in items):
        raise UsageError(f"--{key.replace('_', '-')} takes NIIN=N, such as 009858983=2.")
    return {name: count for name, _, count in (item.rpartition("=") for item in items)}
