"""Ships that differ, and parts that came or went: their exposure, and each ship's own plan."""

import math
from datetime import date, timedelta

import numpy as np
import pytest

import sparewise
from support.command_line import invoke
from support.folders import write_folder

YEAR = 365 * 24
ASSETS = """
    asset,observed_from,observed_to,duty_cycle
    A,2021-01-01,2023-01-01,1
    B,2021-01-01,2023-01-01,0.5
    C,2021-01-01,2023-01-01,1
"""
PARTS = """
    niin,quantity,asset,fitted_from,fitted_to
    PUMP,1,,,
    SONAR,1,A,,
    SONAR,2,B,,
    OLD,1,,,2022-01-01
    NEW,1,,2022-01-01,
    FAN,1,,,2022-01-01
    FAN,3,,2022-01-01,
"""


@pytest.fixture(autouse=True)
def _systems(_isolated):
    """These tests have stores of their own."""


def failures(asset, niin, first, count):
    days = (date.fromisoformat(first) + timedelta(53 * step) for step in range(count))
    return [f"{asset},{niin},{day},failure" for day in days]


LOG = [
    *failures("C", "PUMP", "2021-02-01", 5),
    *failures("A", "SONAR", "2021-03-01", 6),
    *failures("B", "SONAR", "2021-09-01", 6),
    *failures("B", "OLD", "2021-02-01", 3),
    *failures("A", "NEW", "2022-02-01", 2),
    *failures("C", "FAN", "2021-08-01", 4),
]


def fleet(name="fleet", parts=PARTS, log=LOG):
    events = "\n".join(["asset,niin,date,action", *log])
    return write_folder(name, parts=parts, assets=ASSETS, events=events)


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fitments")
    sparewise.ingest(fleet(folder / "fleet"), db=folder / "store.duckdb")
    return folder / "store.duckdb"


def codes(result):
    return {notice.code for notice in result.notices}


def test_a_part_is_exposed_only_where_and_while_it_was_fitted(db):
    rates = {rate.niin: rate for rate in sparewise.fit(db=db).rates}
    years = {"PUMP": 5, "SONAR": 2 + 2 * 1, "OLD": 2.5, "NEW": 2.5, "FAN": 2.5 + 3 * 2.5}
    assert {niin: rate.exposure_hours / YEAR for niin, rate in rates.items()} == pytest.approx(
        years
    )


def test_fitted_demand_recovers_the_rates_of_a_simulated_fleet():
    rng, ships = np.random.default_rng(3), [f"S{number}" for number in range(10)]
    fits = {"PUMP": (ships, 0), "SONAR": (ships[:2], 0), "NEW": (ships, 1095)}
    log = [
        f"{ship},{niin},{date(2020, 1, 1) + timedelta(int(day))},failure"
        for niin, (carriers, first) in fits.items()
        for ship in carriers
        for day in rng.uniform(first, 1460, rng.poisson((1460 - first) * 20 / 365))
    ]
    folder = write_folder(
        parts="niin,quantity,asset,fitted_from\nPUMP,1,,\nSONAR,1,S0,\nSONAR,1,S1,\nNEW,1,,2022-12-31",
        assets="\n".join(
            [
                "asset,observed_from,observed_to",
                *(f"{ship},2020-01-01,2023-12-31" for ship in ships),
            ]
        ),
        events="\n".join(["asset,niin,date,action", *log]),
    )
    sparewise.ingest(folder)
    rates = [rate.predictive_rate_per_hour * YEAR for rate in sparewise.fit().rates]
    assert rates == pytest.approx([20, 20, 20], rel=0.2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "installed"),
    [
        ({}, {"PUMP": 1, "SONAR": 2, "NEW": 1, "FAN": 3}),
        ({"asset": "a"}, {"PUMP": 1, "SONAR": 1, "NEW": 1, "FAN": 3}),
        ({"asset": "C"}, {"PUMP": 1, "NEW": 1, "FAN": 3}),
        ({"asset": "A", "as_of": "2021-12-01"}, {"PUMP": 1, "SONAR": 1, "OLD": 1, "FAN": 1}),
        # NEW is fitted on that day too, but has no records yet.
        ({"asset": "C", "as_of": "2022-01-01"}, {"PUMP": 1, "OLD": 1, "FAN": 3}),
    ],
)
def test_a_plan_has_the_ships_own_parts(db, options, installed):
    result = sparewise.endurance(db=db, **options)
    assert {each.niin: each.installed for each in result.niins} == installed
    assert ("ships_differ" in codes(result)) == ("asset" not in options)
    assert "asset_unused" not in codes(result)


def test_explain_says_where_and_when_each_row_is_fitted(db):
    assert "on B" in invoke("explain", "SONAR", "--db", db).stdout
    assert "to 2022-01-01" in invoke("explain", "FAN", "--db", db).stdout


def test_a_ships_chance_follows_from_its_own_parts(db):
    a_year = 5 / 5 + 12 / 4 + 2 / 2.5 + 3 * 4 / 10
    result = sparewise.endurance(db=db, asset="A", rates="point", verify=True)
    assert result.probability == pytest.approx(math.exp(-a_year * 90 / 365))
    assert result.verification.agrees


@pytest.mark.slow
def test_a_failure_where_the_part_was_not_fitted_counts_and_is_named():
    strays = [*failures("C", "SONAR", "2021-05-01", 2), *failures("A", "NEW", "2021-02-01", 1)]
    (plan,) = sparewise.run(fleet(log=LOG + strays), db="own.duckdb").systems
    assert plan.feasible
    assert {line.niin: line.failures for line in plan.lines}["SONAR"] == 14
    (notice,) = (each for each in plan.notices if each.code == "event_outside_fitment")
    assert "(3)" in notice.text


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("SONAR,1,D,,", "row 9, column asset, value 'D': the assets table has no such asset"),
        ("SONAR,1,C,2022-01-01,2021-01-01", "row 9, column fitted_to.*before fitted_from"),
    ],
)
def test_a_bad_fitment_names_its_file_and_row(row, fault):
    with pytest.raises(sparewise.InputError, match=f"parts.csv, {fault}"):
        sparewise.ingest(fleet(parts=f"{PARTS}    {row}"), db="own.duckdb")


def test_ships_that_have_only_mtbfs_are_told_apart_too():
    folder = write_folder(
        parts="niin,quantity,asset,fitted_from\nPUMP,1,A,\nPUMP,2,B,\nFAN,1,,2150-01-01",
        failure_metrics="niin,mtbf_hours\nPUMP,2160\nFAN,100",
    )
    sparewise.ingest(folder, db="own.duckdb")
    result = sparewise.endurance(db="own.duckdb", asset="A")
    assert result.probability == pytest.approx(math.exp(-1))
    assert "fitted_later" in codes(result)
    assert "asset_unused" not in codes(result)
    with pytest.raises(sparewise.InputError, match="names no ship"):
        sparewise.endurance(db="own.duckdb", asset="Z")


@pytest.mark.slow
def test_a_ship_is_planned_without_the_systems_that_it_lacks():
    folder = write_folder(
        parts="system,niin,quantity,asset\nHULL,PUMP,1,\nDECK,WINCH,1,\nSONAR,ARRAY,1,A",
        failure_metrics="system,niin,mtbf_hours\nHULL,PUMP,2160\nDECK,WINCH,2160\nSONAR,ARRAY,90",
    )
    (plan,) = sparewise.run(folder, together=True, asset="B").systems
    assert plan.without_spares.probability == pytest.approx(math.exp(-2))


@pytest.mark.slow
def test_lives_come_only_from_the_ships_that_have_the_part():
    days = [date(2021, 1, 1) + timedelta(day) for day in (90, 200, 290, 400, 505, 600, 710)]
    folder = write_folder(
        parts="niin,quantity,asset\nBELT,1,A\nBELT,1,B\nPUMP,1,",
        assets="asset,observed_from,observed_to,in_service_on\n"
        + "\n".join(f"{ship},2021-01-01,2023-01-01,2021-01-01" for ship in "ABC"),
        events="asset,niin,date,action\n"
        + "\n".join(f"{ship},BELT,{day},failure" for ship in "AB" for day in days),
    )
    sparewise.ingest(folder)
    (life,) = sparewise.fit().lives
    assert life.scale_hours / 24 == pytest.approx(105, abs=3)
    assert sparewise.query(
        "SELECT asset, age_hours FROM out.ages WHERE niin = 'BELT' ORDER BY 1"
    ) == [{"asset": ship, "age_hours": 20 * 24} for ship in "AB"]
