"""`forget`: withdraw a load or a file."""

from pathlib import Path
from typing import TypeAlias

from sparewise.pipelines import loading, store

from ..acceptance import (
    with_stored_acceptance,
)
from .arguments import AnyPath

ForgetResult: TypeAlias = loading.ForgetResult


def forget(load_or_file: int | AnyPath, *, db: AnyPath | None = None) -> loading.ForgetResult:
    """Undo a load, given its number, or withdraw every version of a file, given its path or name.

    What a load replaced counts again. Withdrawn rows stay in `raw`.
    """
    what = load_or_file if isinstance(load_or_file, int) else Path(load_or_file)
    return with_stored_acceptance(loading.withdraw(store.store_path(db), what), db)
