import pytest

from support.folders import RADAR
from support.pages import run_in, write_hostile


@pytest.fixture(scope="session")
def radar_run(tmp_path_factory):
    return run_in(tmp_path_factory.mktemp("radar_run"), RADAR)


@pytest.fixture(scope="session")
def hostile_run(tmp_path_factory):
    work = tmp_path_factory.mktemp("hostile_run")
    return run_in(work, write_hostile(work / "data"), max_rejects=0.5)
