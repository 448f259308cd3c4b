"""Writing out the tables that were assumed, for the user to correct and load."""

import hashlib
from contextlib import suppress
from pathlib import Path

import polars as pl

from sparewise.pipelines import loading, store

from ..csv_text import csv_bytes
from ..files import replacing


def write_drafts(database: store.Database, system: str, folder: Path) -> list[Path]:
    """They go in a sub-folder, which a load never reads. One that has been edited is left alone."""
    written = []
    for table, rows in loading.assumed_drafts(database, system).items():
        path = folder / "drafts" / f"{table}.csv"
        receipt = path.with_name(f".{table}.sha256")
        if _is_edited(path, receipt):
            continue
        if rows.is_empty():
            with suppress(OSError):
                path.unlink()
                receipt.unlink()
                path.parent.rmdir()
            continue
        times = pl.col(pl.Datetime).dt.to_string("%Y-%m-%d %H:%M:%S").str.strip_suffix(" 00:00:00")
        content = csv_bytes(rows.columns, rows.with_columns(times).iter_rows())
        with replacing(path) as draft, replacing(receipt) as new_receipt:
            draft.write_bytes(content)
            new_receipt.write_text(hashlib.sha256(content).hexdigest(), encoding="ascii")
        written.append(path)
    return written


def _is_edited(path: Path, receipt: Path) -> bool:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest().encode() != receipt.read_bytes()
    except OSError:
        return path.exists()
