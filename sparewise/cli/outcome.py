"""How a command ends: what it prints, and its exit status."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import typer

from sparewise.schemas import NoticeError, Result, SparewiseError, UsageError

from ..reports.summaries import Summary

EXIT_FAULT, EXIT_USAGE, EXIT_UNREACHABLE, EXIT_STRICT = 1, 2, 3, 4

Answer = TypeVar("Answer", bound=Result)


def answer(
    function: Callable[..., Answer],
    summarise: Callable[[Answer], Summary],
    as_json: bool,
    /,
    *arguments: Any,
    **options: Any,
) -> None:
    """Call a public function, print its result, and exit with the gravest status that applies."""
    from .terminal import show_error

    refusal = None
    try:
        result: Any = function(*arguments, **options)
    except NoticeError as error:
        result, refusal = error.result, error
    show(result, summarise(result), as_json)
    errors = getattr(result, "errors", {})
    for system, reason in errors.items():
        show_error(f"{system} has no new plan. {reason}")
    if refusal:
        show_error(str(refusal))
    if errors:
        raise typer.Exit(EXIT_FAULT)
    if not getattr(result, "feasible", True):
        raise typer.Exit(EXIT_UNREACHABLE)
    if refusal:
        raise typer.Exit(EXIT_STRICT)


def show(result: Result, summary: Summary, as_json: bool) -> None:
    from .terminal import show_json, show_notices, show_summary

    if as_json:
        show_json(result)
    else:
        show_summary(summary)
    show_notices(result.notices, summary)


@contextmanager
def errors_as_statuses() -> Iterator[None]:
    from .terminal import show_error

    try:
        yield
    except (typer.Exit, BrokenPipeError):
        raise
    except Exception as error:
        if os.environ.get("SPAREWISE_DEBUG"):
            raise
        is_foreseen = isinstance(error, SparewiseError)
        show_error(str(error if is_foreseen else SparewiseError.unforeseen(error)))
        raise typer.Exit(EXIT_USAGE if isinstance(error, UsageError) else EXIT_FAULT) from error
