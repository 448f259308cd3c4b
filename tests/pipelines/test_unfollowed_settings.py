"""A model that cannot follow a stored setting says so, whichever way it takes the rates."""

from pathlib import Path

import pytest

import sparewise
from sparewise.pipelines.missions import Records
from sparewise.pipelines.missions.references import Resolver
from sparewise.schemas.missions import Reference
from support.folders import write_folder

SETTINGS = ("life", "cannibalize", "other_mtbf")


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("settings")
    data = write_folder(
        folder / "data",
        rbd="block_id,parent_id,children_required\nTOP,,\nEITHER,TOP,1\nFAN,EITHER,\nOAR,EITHER,",
        parts="block_id,niin,quantity,lead_time_days,repair_hours\nTOP,A,1,9,1\nFAN,B,1,9,1",
        failure_metrics="niin,energized_hours,critical_failures\nA,9000,3\nB,9000,2",
        toml='[plan]\nlife = "weibull"\ncannibalize = false\nother_mtbf = 300',
    )
    sparewise.ingest(data, db=folder / "store.duckdb")
    return folder / "store.duckdb"


def named(warnings):
    said = "\n".join(text for text in map(str, warnings) if "[plan]" in text)
    return tuple(setting for setting in SETTINGS if setting in said)


@pytest.mark.slow
def test_availability_for_a_ship_and_for_a_network(db):
    Path("network.toml").write_text('all_niins = true\n[[base]]\nname = "X"\nshipping_days = 1')
    for options in ({}, {"echelons": "network.toml"}):
        assert named(sparewise.availability(db=db, **options).warnings) == SETTINGS[:2]


def test_every_rate_that_a_mission_takes_from_the_store(db):
    records = Records(db, None, None)
    for reference, expected in [
        (Reference(block="TOP"), SETTINGS),
        (Reference(niin="A"), ("life",)),
    ]:
        critical, mean, malfunctions = (Resolver(records, Path()) for _ in range(3))
        critical.critical_rate("key", reference, 10)
        mean.mtbf_hours("key", reference)
        malfunctions.malfunction_rate("key", reference)
        assert {named(each.notices) for each in (critical, mean, malfunctions)} == {expected}


def test_a_mission_names_a_branch_that_never_fails_for_want_of_parts(db):
    resolver = Resolver(Records(db, None, "point"), Path())
    assert resolver.critical_rate("key", Reference(block="TOP"), 10) == pytest.approx(3 / 9000)
    assert any(warning.text.endswith("so never fail: OAR.") for warning in resolver.notices)


def test_a_systems_prior_for_a_test(db):
    result = sparewise.testplan.hours(mtbf=500, prior_system=True, db=db)
    assert named(result.warnings) == ("other_mtbf",)
