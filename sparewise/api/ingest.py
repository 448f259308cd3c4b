"""`ingest`: load files into the store."""

from typing import TypeAlias

from sparewise.pipelines import loading, store
from sparewise.schemas import (
    LoadSettings,
    UsageError,
    read_folder_defaults,
    settings_from,
)

from ..acceptance import (
    with_stored_acceptance,
)
from .arguments import AnyPath, Paths, flattened

IngestResult: TypeAlias = loading.IngestResult


def ingest(
    *paths: Paths,
    db: AnyPath | None = None,
    system: str | None = None,
    max_rejects: float | None = None,
) -> loading.IngestResult:
    """Load and validate files and folders. A failed load leaves the store as it was."""
    settings_from(LoadSettings, {"max_rejects": max_rejects})
    found = flattened(paths)
    if not found:
        raise UsageError("Name at least one file or folder to load.")
    db = db or read_folder_defaults(found[0] if found[0].is_dir() else found[0].parent).db
    result = loading.load_paths(found, store.store_path(db), system=system, max_rejects=max_rejects)
    return with_stored_acceptance(result, db, *result.systems)
