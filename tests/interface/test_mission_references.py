"""Rates and down times that are taken from the store."""

import math
from pathlib import Path

import pytest

import sparewise
from sparewise import effectiveness, mission
from sparewise.pipelines.missions import Records
from sparewise.pipelines.missions.references import Resolver
from sparewise.schemas.missions import Reference
from support.folders import write_folder

# One ship for 1,000 hours. A copy of the skid needs its valve and one of its two pumps.
PLANT = {
    "rbd": """
        system,block_id,parent_id,name,installed,required
        PLANT,TOP,,Plant,1,1
        PLANT,SKID,TOP,Skid,2,2
        PLANT,PUMPS,SKID,Pump set,2,1
        PLANT,PANEL,TOP,Panel,1,1
    """,
    "parts": """
        system,block_id,niin,quantity,repair_hours
        PLANT,SKID,VALVE,1,
        PLANT,SKID,LAMP,1,
        PLANT,PUMPS,PUMP,1,
        PLANT,PANEL,009858983,1,3
    """,
    "impact": """
        system,niin,part_impact,block_impact
        PLANT,VALVE,critical,critical
        PLANT,LAMP,none,none
        PLANT,PUMP,critical,critical
        PLANT,009858983,critical,critical
    """,
    "assets": "system,asset,observed_from,observed_to\nPLANT,A,2024-01-01 00:00,2024-02-11 16:00",
    "events": """
        system,asset,niin,date,action,severity,downtime_hours,job_id
        PLANT,A,VALVE,2024-01-02 00:00,failure,critical,10,1
        PLANT,A,PUMP,2024-01-03 00:00,failure,critical,10,1
        PLANT,A,PUMP,2024-01-02 02:00,failure,critical,1,2
        PLANT,A,PUMP,2024-01-02 08:00,failure,critical,6,3
        PLANT,A,PUMP,2024-01-09 00:00,failure,critical,,4
        PLANT,A,PUMP,2024-01-12 00:00,failure,noncritical,2,5
        PLANT,A,LAMP,2024-01-15 00:00,failure,noncritical,2,6
        PLANT,A,PUMP,2024-01-20 00:00,preventive,,50,7
    """,
}
VALVE, PUMP = 1 / 2000, 4 / 4000
SKID = Reference(block="skid")


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    sparewise.ingest(write_folder(folder / "data", **PLANT), db=folder / "plant.duckdb")
    return folder / "plant.duckdb"


@pytest.fixture(scope="module")
def point_records(plant):
    return Records(plant, None, "point")


@pytest.fixture
def point(point_records):
    return Resolver(point_records, Path("file.toml"))


def test_a_niin_is_one_copy(point):
    assert point.critical_rate("key", Reference(niin="pump"), 100) == pytest.approx(PUMP)
    assert point.mtbf_hours("key", Reference(niin="pump")) == pytest.approx(1 / PUMP)
    assert point.resolved["key"].source == (
        "NIIN PUMP of PLANT: one over the point rate (4 critical failures on record)"
    )


def test_a_block_is_one_copy_with_the_redundancy_inside_it(point):
    lasting = math.exp(-100 * VALVE) * (1 - (1 - math.exp(-100 * PUMP)) ** 2)
    assert point.critical_rate("key", SKID, 100) == pytest.approx(-math.log(lasting) / 100)
    assert point.mtbf_hours("key", SKID) == pytest.approx(
        2 / (VALVE + PUMP) - 1 / (VALVE + 2 * PUMP)
    )
    assert point.critical_rate("key", Reference(block="Pump set"), 100) == pytest.approx(PUMP)


def test_malfunctions_count_every_fault_and_leave_the_stored_fit_alone(point, plant):
    assert point.malfunction_rate("key", SKID) == pytest.approx(7 / 2000)
    point.critical_rate("key", Reference(niin="PUMP"), 1)
    before = plant.read_bytes()
    Resolver(Records(plant, None, None), Path()).malfunction_rate("key", SKID)
    assert plant.read_bytes() == before


def test_overlapping_downtime_counts_once(point):
    assert point.down_hours("key", SKID, every_fault=False) == pytest.approx(14 / 4)
    assert point.down_hours("key", SKID, every_fault=True) == pytest.approx(18 / 6)
    assert "leaves out 1 failure with no downtime_hours" in point.notices[0].text


def test_with_no_logged_downtime_the_repair_time_stands_in(point):
    assert point.down_hours("key", Reference(niin=9858983), every_fault=False) == 3
    assert "no wait for parts" in point.notices[0].text


def test_a_niin_with_no_failures_never_becomes_a_rate_of_zero(point, plant):
    unfailed = Reference(niin="5960-00-985-8983")
    with pytest.raises(sparewise.InputError, match="point rate would be 0"):
        point.critical_rate("key", unfailed, 100)
    point.critical_rate("key", Reference(system="plant"), 100)
    assert "take as never failing: 009858983" in point.notices[0].text
    assert Resolver(Records(plant, None, None), Path()).critical_rate("key", unfailed, 100) > 0


@pytest.mark.parametrize(
    ("names", "meant"),
    [({"system": "PLNT"}, "PLANT"), ({"block": "PUMS"}, "PUMPS"), ({"niin": "VALV"}, "VALVE")],
)
def test_an_unknown_name_gets_a_suggestion(point, names, meant):
    with pytest.raises(sparewise.InputError, match=f"file.toml, key = .* Did you mean '{meant}'"):
        point.critical_rate("key", Reference(**names), 1)


def test_the_radar_as_one_system_matches_its_endurance(radar):
    Path("radar.toml").write_text(
        'phase = [{ name = "Out", hours = 160, needs = { R = 1 } },\n'
        '  { name = "Rest", hours = 500, needs = {} },\n'
        '  { name = "Back", hours = 2000, needs = { R = 1 } }]\n'
        f'system = [{{ name = "R", failures_per_hour = {{ system = "{_only_system()}" }} }}]\n'
    )
    assert mission("radar.toml").candidates[0].reliability == pytest.approx(0.536716, abs=5e-7)


def test_alternatives_inside_a_block_count_unless_they_share_a_niin():
    folder = write_folder(
        rbd="block_id,parent_id,children_required\n1,,\n2,1,1\n3,2,\n4,2,\n5,1,1\n6,5,\n7,5,",
        parts="block_id,niin,quantity\n3,A,1\n4,B,1\n6,A,1\n7,A,1",
        failure_metrics="niin,mtbf_hours\nA,1000\nB,1000",
        toml="[plan]\ncannibalize = false",
    )
    sparewise.ingest(folder)
    resolver = Resolver(Records(Path("sparewise.duckdb").resolve(), None, None), Path())
    assert resolver.mtbf_hours("key", Reference(block=2)) == pytest.approx(1500)
    assert "the given rates of 2 NIINs" in resolver.resolved["key"].source
    assert resolver.mtbf_hours("key", Reference(block=5)) == pytest.approx(500)
    assert resolver.notices[0].text.endswith("may be optimistic: cannibalize = false.")
    assert "cautious" in resolver.notices[-1].text


def _only_system():
    return sparewise.query("SELECT DISTINCT system FROM out.rates")[0]["system"]


@pytest.mark.slow
def test_new_records_change_the_fleets_answers(fleet):
    def answers():
        patrol = mission("fleet/patrol.toml").candidates[0]
        response = effectiveness("fleet/response.toml", missions=1000)
        return patrol.reliability, patrol.availability, response.effectiveness

    sparewise.init("fleet", sample="fleet")
    before = answers()
    jobs = [(hull, month) for hull in range(1, 7) for month in (3, 5, 7, 9, 11)]
    lines = [f"CORVETTE-PLANT,HULL-{h},SIM000005,2025-{m:02}-15,failure,20" for h, m in jobs]
    header = "system,asset,niin,date,action,downtime_hours"
    sparewise.ingest(write_folder("new", events="\n".join([header, *lines])))
    assert all(new < old - 0.001 for old, new in zip(before, answers(), strict=True))
