"""The arguments that the public functions share."""

import inspect
from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from sparewise.schemas import Settings

AnyPath = str | PathLike[str]
Paths = AnyPath | Iterable[AnyPath]
Function = TypeVar("Function", bound=Callable[..., Any])


def flattened(paths: Iterable[Paths]) -> list[Path]:
    """The paths of a function that takes them one by one, or in lists."""
    groups = ([each] if isinstance(each, str | PathLike) else each for each in paths)
    return [Path(path) for group in groups for path in group]


def takes(*settings: type[Settings]) -> Callable[[Function], Function]:
    """Show a function's `**options` as the fields of `settings`, in `help` and in completions.

    Each defaults to None, which leaves it to `[plan]` or to the field's own default.
    """

    def declare(function: Function) -> Function:
        signature = inspect.signature(function)
        own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        flags = [
            inspect.Parameter(
                name,
                inspect.Parameter.KEYWORD_ONLY,
                default=inspect.Parameter.empty if field.is_required() else None,
                annotation=field.annotation,
            )
            for model in settings
            for name, field in model.model_fields.items()
            if name not in signature.parameters
        ]
        function.__signature__ = signature.replace(parameters=[*own, *flags])  # type: ignore[attr-defined]
        return function

    return declare
