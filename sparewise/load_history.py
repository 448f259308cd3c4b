"""`loads` and `forget`: what has been loaded, and taking some of it back."""

from pathlib import Path

from sparewise.pipelines import loading, store

from .options import AnyPath


def loads(*, db: AnyPath | None = None) -> loading.LoadsResult:
    """List every load with its files, oldest first."""
    return loading.list_loads(store.store_path(db))


def forget(load_or_file: int | AnyPath, *, db: AnyPath | None = None) -> loading.ForgetResult:
    """Undo a load, given its number, or withdraw every version of a file, given its path or name.

    What a load replaced counts again. Withdrawn rows stay in `raw`.
    """
    what = load_or_file if isinstance(load_or_file, int) else Path(load_or_file)
    return loading.withdraw(store.store_path(db), what)
