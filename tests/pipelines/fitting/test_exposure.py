"""Exposure from meters, time zones and the ends of the records. Day n is n days on."""

from datetime import date, datetime

import polars as pl
import pytest

import sparewise
from support.folders import ROOT
from support.logs import fit, load

ONE_PART = "niin,quantity\nA,1"


def metered(asset, readings):
    return "".join(f"\n{asset},A,@{day},failure,{hours}" for day, hours in readings.items())


def load_metered(assets, *logs):
    load(parts=ONE_PART, assets=assets, events="asset,niin,date,action,meter_hours" + "".join(logs))


TWO_HOURS_A_DAY = {day: 2 * day for day in range(100, 700, 100)}


@pytest.mark.slow
@pytest.mark.parametrize(
    "assets",
    [
        "asset,observed_from,observed_to,in_service_on\nS,@0,@900,@0",
        "asset,observed_from,observed_to\nS,@0,@900",
        "asset,observed_from,observed_to,duty_cycle\nS,@0,@900,",
        "asset,observed_from,observed_to,duty_cycle\nS,@0,@400,n/a\nS,@400,@900,-",
    ],
)
def test_without_a_duty_cycle_an_asset_runs_on_as_its_meter_shows(assets):
    load_metered(assets, metered("S", TWO_HOURS_A_DAY))
    rates, findings = fit()
    assert rates == {"A": ("events", 6, 1800 / 24)}
    assert set(findings) == {"duty_cycle_from_meter"}


def test_the_metered_asset_needs_twelve_spares_to_run_all_day():
    load_metered("asset,observed_from,observed_to\nS,@0,@900", metered("S", TWO_HOURS_A_DAY))
    assert sparewise.spares().total_spares == 12


def test_a_given_duty_cycle_stands_and_is_checked_against_the_meter():
    assets = "asset,observed_from,observed_to,duty_cycle\nS,@0,@900,100%"
    load_metered(assets, metered("S", TWO_HOURS_A_DAY))
    assert fit()[0] == {"A": ("events", 6, round(400 + 1000 / 24, 6))}
    (found,) = sparewise.fit().data_quality
    assert (found.finding, found.examples) == ("duty_cycle_disagrees", ("S at 100% against 8.33%",))


def test_an_asset_without_readings_runs_like_those_with():
    assets = "asset,observed_from,observed_to\nS,@0,@900\nT,@0,@300"
    load_metered(assets, metered("S", TWO_HOURS_A_DAY), metered("T", {50: ""}))
    findings = {"duty_cycle_from_meter": 1, "duty_cycle_from_fleet": 1}
    assert fit() == ({"A": ("events", 7, 2400 / 24)}, findings)


def test_two_readings_days_apart_set_no_duty_cycle():
    load_metered("asset,observed_from,observed_to\nS,@0,@100", metered("S", {10: 500, 12: 524}))
    assert fit() == ({"A": ("events", 2, 99)}, {})


@pytest.mark.slow
@pytest.mark.parametrize("in_service", ["", "@0", "@-500"])
@pytest.mark.parametrize(
    ("reading", "finding"),
    [("0", "zero_meter_reading"), ("0.00", "zero_meter_reading"), ("99999", "stuck_meter")],
)
def test_a_placeholder_is_no_reading(reading, finding, in_service):
    assets = f"asset,observed_from,observed_to,in_service_on\nS,@0,@731,{in_service}"
    load_metered(assets, metered("S", dict.fromkeys(range(20, 700, 100), reading)))
    assert fit() == ({"A": ("events", 7, 731)}, {finding: 7})


def test_zeros_among_true_readings_are_passed_over():
    readings = {50: 0} | TWO_HOURS_A_DAY | {300: 0, 400: 0, 800: 0}
    load_metered("asset,observed_from,observed_to\nS,@0,@900", metered("S", readings))
    rates, findings = fit()
    assert (rates["A"][2], findings["zero_meter_reading"]) == (1800 / 24, 4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "last"),
    [
        ("2023-01-01T07:30:00+10:00", "2023-12-31T20:30:00-05:00"),
        ("2023-01-01 00:10 +0530", "2023-12-31 11:30 PM -03"),
        ("20230101T073000+1000", "31 Dec 2023 23:59:59.5 GMT-0800"),
    ],
)
def test_a_local_date_inside_the_observation_period_is_inside_it(first, last):
    outside = ["2022-12-31T09:00:00+10:00", "2022-12-31 12:00", "2024-01-01T09:00:00-05:00"]
    load(
        parts=ONE_PART,
        assets="asset,observed_from,observed_to\nS,2023-01-01,2023-12-31",
        events="asset,niin,date,action"
        + "".join(f"\nS,A,{when},failure" for when in [first, "2023-06-01", last, *outside]),
    )
    assert fit() == ({"A": ("events", 3, 364)}, {"event_outside_window": 3})
    assert fit(as_of="2023-12-31")[0] == {"A": ("events", 3, 364)}


def test_a_parquet_file_keeps_its_local_dates():
    load(parts=ONE_PART, assets="asset,observed_from,observed_to\nS,2023-01-01,2023-12-31")
    when = pl.Series([datetime(2023, 1, 1, 7)]).dt.replace_time_zone("Australia/Sydney")
    log = pl.DataFrame({"asset": "S", "niin": "A", "date": when, "action": "failure"})
    log.write_parquet("data/events.parquet")
    sparewise.ingest("data")
    assert fit() == ({"A": ("events", 1, 364)}, {})


@pytest.mark.slow
def test_a_job_planned_for_the_future_does_not_move_the_end_of_the_records():
    jobs = "".join(f"\nS,A,@{day},failure" for day in range(20, 1096, 45))
    load(
        parts=ONE_PART,
        assets="asset,observed_from,observed_to\nS,@0,2023-01-01",
        events=f"asset,niin,date,action{jobs}\nS,A,2026-06-01,preventive",
        installations="niin,installed_on,removed_on,failed\nB,2022-12-22,,false",
    )
    for until in (None, "2025-01-01"):
        assert sparewise.backtest(split="2022-01-01", until=until).until == date(2023, 1, 1)
    assert fit()[0]["B"] == ("installations", 0, 10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "failures", "hours"),
    [("meter-tail", 6, 1800), ("meter-zero", 14, 35_088), ("time-zone-window", 3, 364 * 24)],
)
def test_the_cases(case, failures, hours):
    sparewise.ingest(ROOT / "tests" / "cases" / case)
    (rate,) = sparewise.fit().rates
    assert (rate.failures, rate.exposure_hours) == (failures, pytest.approx(hours))


def test_the_case_of_the_backtests_end():
    sparewise.ingest(ROOT / "tests" / "cases" / "backtest-end-date")
    assert sparewise.backtest(split="2024-01-01").until == date(2025, 1, 1)


@pytest.mark.slow
def test_the_case_of_a_table_of_readings():
    sparewise.ingest(ROOT / "tests" / "cases" / "meter-readings", system="data")
    load(
        parts=ONE_PART,
        assets="asset,observed_from,observed_to\nT1,2023-01-31,2023-03-31",
        events="asset,niin,date,action\nT1,A,2023-02-14,failure\nT1,A,2023-02-28,failure",
    )
    assert fit() == ({"A": ("events", 2, round(410 / 24, 6))}, {})
    assert sparewise.fit().trends[0].hours == pytest.approx(410)


def test_a_table_of_readings_may_show_idle_months_and_be_corrected():
    idle = "".join(f"\n007,@{day},1240" for day in range(30, 400, 30))
    load(
        assets="asset,observed_from,observed_to\n7,@0,@420",
        installations="niin,asset,installed_on,removed_on,failed\nA,7,@15,@405,true",
        meters=f"asset,date,meter_hours\n007,@0,1000{idle}\n007,@420,1288\nX,@0,5",
    )
    assert fit() == ({"A": ("installations", 1, 6)}, {"meter_on_unknown_asset": 1})
    load(readings="asset,date,meter_hours\n007,@420,1336\n007,@100,7")
    findings = {"meter_on_unknown_asset": 1, "bad_meter_reading": 1}
    assert fit() == ({"A": ("installations", 1, 7)}, findings)
