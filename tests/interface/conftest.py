import shutil
from pathlib import Path

import pytest

from support.folders import ROOT
from support.pages import run_in


@pytest.fixture(scope="session")
def fleet_run(tmp_path_factory):
    return run_in(tmp_path_factory.mktemp("fleet_run"), ROOT / "sample_data" / "fleet")


@pytest.fixture
def fleet(fleet_run, tmp_path):
    """The default store, with the fleet sample loaded and planned."""
    return Path(shutil.copy(fleet_run.db, tmp_path / "sparewise.duckdb"))
