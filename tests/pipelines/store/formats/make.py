"""Writes the fixture for the present format from made-up tables. Never rerun it for an old one.

Run: python tests/pipelines/store/formats/make.py
"""

import contextlib
import gzip
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[2]))

import sparewise  # noqa: E402
from support.stores import events, plant, rows, stock  # noqa: E402

with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
    db = Path("sparewise.duckdb")
    log = events(*range(1, 11)) + "\nA,PUMP,soon,failure"
    assets = "asset,observed_from,observed_to\nA,2023-01-01,2024-12-31"
    sparewise.run(plant(stock=stock(PUMP=1), log=log, assets=assets), db=db, prefect=False)
    ((number,),) = rows("SELECT max(format_version) FROM core.store_format")
    fixture = HERE / f"format-{number}.gz"
    fixture.write_bytes(gzip.compress(db.read_bytes(), mtime=0))
print(f"Wrote {fixture.name}, {fixture.stat().st_size:,} bytes.")
