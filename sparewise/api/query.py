"""`query`: read-only SQL on the store."""

from typing import Any

from sparewise.pipelines import store

from .arguments import AnyPath


def query(sql: str, *, db: AnyPath | None = None) -> list[dict[str, Any]]:
    """Run one read-only SQL query on the store, and return its rows."""
    columns, rows = store.run_query(store.store_path(db), sql)
    return [dict(zip(columns, row, strict=True)) for row in rows]
