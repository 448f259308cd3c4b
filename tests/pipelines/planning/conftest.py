import pytest

import sparewise
from support.planning_systems import write_systems


@pytest.fixture(scope="session")
def _planning_store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("planning")
    db = folder / "systems.duckdb"
    sparewise.ingest(write_systems(folder / "data"), db=db)
    sparewise.fit(db=db)
    return db


@pytest.fixture(autouse=True)
def _systems(_planning_store, _isolated, monkeypatch):
    """Plans are only ever added to the store, so these tests share it."""
    monkeypatch.setenv("SPAREWISE_DB", str(_planning_store))
