"""Damaged stores, odd folder names, and DuckDB's own ways to copy a store."""

import gzip
import os
from pathlib import Path

import duckdb
import pytest

import sparewise
from support.stores import plant, rows

COMMANDS = [
    lambda: sparewise.ingest(plant()),
    sparewise.spares,
    lambda: sparewise.query("SELECT max(niin) FROM core.parts"),
]


def overwrite_the_parts(content):
    (block,) = rows(
        "SELECT DISTINCT block_id FROM pragma_storage_info('core.loaded_parts') "
        "WHERE column_name = 'niin' AND block_id >= 0"
    )[0]
    start = 3 * 4096 + block * 262_144 + 100
    return content[:start] + b"x" * 50 + content[start + 50 :]


@pytest.mark.parametrize("damage", [lambda content: content[:-100_000], overwrite_the_parts])
def test_a_damaged_store_is_named_as_such_and_left_alone(radar, damage):
    damaged = damage(radar.read_bytes())
    radar.write_bytes(damaged)
    for command in COMMANDS:
        with pytest.raises(sparewise.InputError, match=r"is damaged.*Restore it from a backup"):
            command()
    assert radar.read_bytes() == damaged


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows allows few of these in a name")
def test_a_store_works_in_a_folder_with_any_name():
    folder = Path('what? *[x] #%41 it\'s "é" {z};$HOME')
    folder.mkdir()
    db = folder / "store.duckdb"
    (plan,) = sparewise.run(plant(folder / "plant"), db=db, out=folder / "out").systems
    found = sparewise.query("SELECT sum(spares) AS spares FROM current_plan", db=db)
    assert found == [{"spares": plan.total_spares}]
    assert sparewise.export(folder / "parquet", table="current_plan", db=db).tables[0].file.exists()
    assert list(Path().iterdir()) == [folder]
    for name in ("which?.duckdb", "back\\slash/store.duckdb"):
        with pytest.raises(sparewise.InputError, match="Rename it"):
            sparewise.ingest(folder / "plant", db=name)


@pytest.mark.slow
@pytest.mark.parametrize(
    "statements",
    [
        "ATTACH 'copy.duckdb' AS copy; COPY FROM DATABASE sparewise TO copy",
        "EXPORT DATABASE 'dump'; ATTACH 'copy.duckdb' AS copy; USE copy; IMPORT DATABASE 'dump'",
    ],
    ids=["copy", "export and import"],
)
def test_duckdb_can_copy_a_store_that_began_in_format_1(statements):
    """DuckDB imports views in alphabetical order, so one may use only those named before it."""
    fixture = Path(__file__).with_name("formats") / "format-1.gz"
    Path("sparewise.duckdb").write_bytes(gzip.decompress(fixture.read_bytes()))
    events = sparewise.query("FROM core.events ORDER BY ALL")
    with duckdb.connect("sparewise.duckdb") as client:
        client.execute(statements)
    assert events
    assert sparewise.query("FROM core.events ORDER BY ALL", db="copy.duckdb") == events
