"""The store follows the tables' declarations, and refuses to drift from them."""

import sys
from dataclasses import replace
from pathlib import Path

import duckdb
import pytest

import sparewise
from sparewise.pipelines import planning, store
from sparewise.schemas import SparesSettings, tables
from support.stores import plant, rows

DB = Path("sparewise.duckdb")


def clear_caches():
    keep_declarations = "sparewise.schemas.tables", "sparewise.pipelines.reading"
    for module in [m for name, m in sys.modules.items() if name.startswith(keep_declarations)]:
        for function in vars(module).values():
            if isinstance(function, type(tables.schema)):
                function.cache_clear()


@pytest.fixture
def declare(monkeypatch):
    """Declares one more optional column of the parts table."""

    def add(**fields):
        parts = tables.TABLES["parts"]
        column = tables.Column("shelf_life_days", tables.Kind.NUMBER, "Made up", **fields)
        monkeypatch.setitem(
            tables.TABLES, "parts", replace(parts, columns=(*parts.columns, column))
        )
        clear_caches()

    yield add
    clear_caches()


def next_format():
    return rows("SELECT max(format_version) + 1 FROM core.store_format")[0][0]


@pytest.mark.slow
def test_one_declaration_takes_a_column_from_the_file_to_the_planning_inputs(radar, declare):
    declare(since=next_format(), default=90.0)
    sparewise.ingest(plant(parts="niin,quantity,shelf_life_days\nPUMP,2,365\nSEAL,4,"))
    sparewise.fit(system="plant")
    with store.read_store(DB) as database:
        niins = planning.read_inputs(database, "plant", SparesSettings()).niins
    assert niins.select("niin", "shelf_life_days").rows() == [("PUMP", 365), ("SEAL", 90)]
    assert rows("SELECT DISTINCT shelf_life_days FROM core.parts WHERE system <> 'plant'") == [
        (90,)
    ]


def test_a_column_declared_for_a_format_that_lacks_it_fails_loudly(radar, declare):
    declare(since=next_format() - 1)
    with pytest.raises(sparewise.SparewiseError, match=r"raw\.parts\.shelf_life_days"):
        sparewise.ingest(plant())


def test_a_column_that_is_in_the_store_alone_fails_loudly(radar):
    with duckdb.connect(DB) as client:
        client.execute("ALTER TABLE core.loaded_stock ADD COLUMN bin VARCHAR")
    with pytest.raises(sparewise.SparewiseError, match=r"core\.loaded_stock\.bin"):
        sparewise.ingest(plant())
