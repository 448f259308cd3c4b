"""A log with no parts list or no assets table. Day n is n days on."""

import shutil
from pathlib import Path

import pytest

import sparewise
from support.folders import ROOT, write_folder
from support.logs import day, fit, load
from support.stores import rows

ASSUMED = {"parts_assumed": "too_few", "assets_assumed": "either"}


def log(**days_by_asset):
    lines = (f"\n{a},A,@{n},failure" for a, days in days_by_asset.items() for n in days)
    return "asset,niin,date,action" + "".join(lines)


def periods():
    found = rows("SELECT asset, observed_from::DATE, observed_to::DATE FROM core.assumed_assets")
    return sorted((asset, (a - day(0)).days, (b - day(0)).days) for asset, a, b in found)


def assumptions(result):
    return {notice.code: notice.effect for notice in result.notices if notice.code in ASSUMED}


@pytest.mark.slow
def test_the_case_gives_a_list_and_drafts_that_give_it_again():
    folder = shutil.copytree(ROOT / "tests" / "cases" / "log-alone", Path("trucks"))
    (plan,) = sparewise.run(folder, out=folder).systems
    assert set(plan.spares) == {"PUMP", "HOSE"}
    assert assumptions(plan) == assumptions(sparewise.fit()) == ASSUMED
    assert {rate.niin: rate.failures for rate in sparewise.fit().rates} == {"PUMP": 6, "HOSE": 6}
    assert "never failed are missing" in (folder / "report.html").read_text(encoding="utf-8")
    assert [each.role for each in sparewise.explain("PUMP").records].count("failures") == 1
    assert rows("SELECT niin, installed FROM where_used ORDER BY 1") == [("HOSE", 1), ("PUMP", 1)]
    assert assumptions(sparewise.run(folder, out=folder).systems[0]) == ASSUMED

    for name in ("parts.csv", "assets.csv"):
        shutil.copy(folder / "drafts" / name, folder)
    with (folder / "drafts" / "parts.csv").open("a") as draft:
        draft.write("trucks,VALVE,2\n")
    (again,) = sparewise.run(folder, out=folder).systems
    assert (again.spares, again.probability) == (plan.spares, pytest.approx(plan.probability))
    assert assumptions(again) == {}
    assert [path.name for path in folder.glob("drafts/*.csv")] == ["parts.csv"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("days", "expected"),
    [
        ({"S": range(0, 201, 10), "T": range(50, 151, 10)}, [("S", 0, 200), ("T", 50, 150)]),
        (
            {"S": range(0, 201, 20), "T": [100, 120], "U": [195]},
            [("S", 0, 200), ("T", 90, 130), ("U", 185, 200)],
        ),
        ({"S": [0], "T": [90]}, [("S", 0, 90), ("T", 0, 90)]),
        ({"S": [-6000, *range(0, 201, 10), 30_000]}, [("S", -6000, -5999), ("S", 0, 200)]),
        ({"S": [0, 31, 91]}, [("S", 0, 120)]),
        ({"S": [30, 59, 120]}, [("S", 0, 120)]),
        ({"007": [3, 50], "7": [80]}, [("007", 3, 80)]),
    ],
)
def test_observation_periods_lean_towards_less_time(days, expected):
    load(events=log(**days))
    assert periods() == expected
    assert fit()[0]["A"][2] == sum(end - start for _, start, end in expected)


def test_an_asset_that_the_table_lacks_is_assumed_unless_it_looks_like_a_slip():
    events = log(**{"HULL-1": [5], "HULL 01": [7, 90], "HULL-2": [20, 60], "HULL-3": [9]})
    assets = "asset,observed_from,observed_to\nHULL-1,@0,@100"
    load(parts="niin,quantity\nA,1", assets=assets, events=events)
    assert fit() == ({"A": ("events", 3, 140)}, {"event_on_unknown_asset": 3})
    assert any(warning.endswith("to their last: HULL-2.") for warning in sparewise.fit().warnings)


def test_meters_give_an_assumed_period_its_hours():
    readings = "asset,date,meter_hours\nS,@-900,0\nS,@0,1000\nS,@60,1240"
    load(events=log(S=[10, 40]), meters=readings)
    assert fit()[0] == {"A": ("events", 2, 10)}


@pytest.mark.slow
def test_a_log_with_no_equipment_column_is_one_site():
    load(log="part number,date\nA,@10\nA,@50")
    assert fit()[0] == {"A": ("events", 2, 40)}
    table = write_folder(
        "elsewhere", assets="asset,observed_from,observed_to\nS,2020-01-01,2021-01-01"
    )
    sparewise.ingest(table, system="data")
    with pytest.raises(sparewise.InputError, match="names no asset, but its assets table does"):
        sparewise.fit()


def test_one_day_of_records_is_refused():
    load(events=log(S=[55], T=[55]))
    with pytest.raises(sparewise.InputError, match="no assets table"):
        sparewise.fit()


@pytest.mark.slow
def test_other_systems_in_the_log_of_a_listed_one_get_no_parts():
    lines = "".join(f"\n{name},S,A,@{n},failure" for name in "XY" for n in (3, 70))
    load(parts="system,niin,quantity\nX,A,1", events=f"system,asset,niin,date,action{lines}")
    assert sparewise.spares().system == "X"


def test_one_assumed_part_gets_no_life():
    load(events=log(S=range(0, 400, 20)))
    assert [life.shape for life in sparewise.fit().lives] == [None]


def test_the_excavators_log_alone(field_data):
    folder = Path("diggers")
    folder.mkdir()
    for name in ("excavators-cleaned.csv", "sparewise.toml"):
        shutil.copy(field_data / "excavators" / name, folder)
    sparewise.ingest(folder)
    pump = next(rate for rate in sparewise.fit().rates if rate.niin == "PUMP")
    assert pump.failures == 29
    assert 0.7 < pump.exposure_hours / 286_968 < 1
