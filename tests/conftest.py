import gc
import os
import shutil
from pathlib import Path

import pytest

import sparewise
from support.folders import RADAR

# The test workers already fill the cores, and idle library threads would only spin on them.
for _threads in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "POLARS_MAX_THREADS"):
    os.environ.setdefault(_threads, "1")
# Each full collection would walk through every imported library.
gc.set_threshold(50_000, 20, 100)
os.environ.setdefault("SPAREWISE_CORES", "1")


def pytest_collection_modifyitems(items):
    """The longest file goes first, so that it does not run on alone at the end."""
    items.sort(key=lambda item: item.path.name != "test_flows.py")


@pytest.fixture(autouse=True)
def _isolated(tmp_path, monkeypatch):
    """Each test has its own working folder, and so its own default store."""
    monkeypatch.chdir(tmp_path)
    for name in ("SPAREWISE_DB", "SPAREWISE_DEBUG", "PREFECT_API_URL"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def _fitted_radar(tmp_path_factory):
    db = tmp_path_factory.mktemp("radar") / "radar.duckdb"
    sparewise.ingest(RADAR, db=db)
    sparewise.fit(db=db)
    return db


@pytest.fixture
def radar(_fitted_radar, tmp_path):
    """The default store, with the radar sample loaded."""
    return Path(shutil.copy(_fitted_radar, tmp_path / "sparewise.duckdb"))


@pytest.fixture(scope="session")
def field_data():
    folder = os.environ.get("SPAREWISE_FIELD_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("SPAREWISE_FIELD_DATA names no folder")
    return Path(folder)
