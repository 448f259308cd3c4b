"""`loads`: what has been loaded."""

from typing import TypeAlias

from sparewise.pipelines import loading, store

from .arguments import AnyPath

LoadsResult: TypeAlias = loading.LoadsResult


def loads(*, db: AnyPath | None = None) -> loading.LoadsResult:
    """List every load with its files, oldest first."""
    return loading.list_loads(store.store_path(db))
