from types import SimpleNamespace

import pytest

import sparewise
from support.folders import RADAR, ROOT
from support.pages import write_hostile


def _run(work, folder, **options):
    db = work / "store.duckdb"
    plan = sparewise.run(folder, db=db, out=work, prefect=False, **options).systems[0]
    return SimpleNamespace(db=db, plan=plan, page=work / "report.html", book=work / "spares.xlsx")


@pytest.fixture(scope="session")
def radar_run(tmp_path_factory):
    return _run(tmp_path_factory.mktemp("radar_run"), RADAR)


@pytest.fixture(scope="session")
def fleet_run(tmp_path_factory):
    return _run(tmp_path_factory.mktemp("fleet_run"), ROOT / "sample_data" / "fleet")


@pytest.fixture(scope="session")
def hostile_run(tmp_path_factory):
    work = tmp_path_factory.mktemp("hostile_run")
    return _run(work, write_hostile(work / "data"), max_rejects=0.5)
