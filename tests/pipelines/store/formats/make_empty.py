"""Writes the empty store in sql/empty_store, of which each new store starts as a copy.

Run: python tests/pipelines/store/formats/make_empty.py
"""

import gzip
import shutil
import tempfile
from pathlib import Path

from sparewise.pipelines import store

packed = store.migrations.empty_store_file()
shutil.rmtree(packed.parent, ignore_errors=True)
with tempfile.TemporaryDirectory() as scratch:
    with store.edit_store(path := Path(scratch) / "empty.duckdb", create=True):
        pass
    packed.parent.mkdir()
    packed.write_bytes(gzip.compress(path.read_bytes(), mtime=0))
print(f"Wrote {packed.name}, {packed.stat().st_size:,} bytes.")
