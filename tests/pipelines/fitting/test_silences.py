"""Logs with exports missing, and complete ones that only look so."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import silences

import sparewise
from support.folders import ROOT
from support.logs import day, load

FOUR_YEARS = "asset,observed_from,observed_to" + "".join(f"\n{name},@0,@1460" for name in "STU")


def silent(result):
    return {f.finding: f.examples for f in result.data_quality if f.finding.startswith("silent")}


def fit_busy_log(is_missing, assets=FOUR_YEARS, **tables):
    """Each asset has a job on every fifth day, less those that are missing."""
    lines = [
        f"\n{name},A,@{number},failure"
        for offset, name in enumerate("STU")
        for number in range(offset, 1461, 5)
        if not is_missing(name, number)
    ]
    events = "asset,niin,date,action" + "".join(lines)
    load(parts="niin,quantity\nA,9", assets=assets, events=events, **tables)
    return sparewise.fit()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("who", "first", "last", "named"),
    [
        ("STU", 0, 399, [("the whole fleet", 0, 400)]),
        ("STU", 700, 729, [("the whole fleet", 697, 730)]),
        ("STU", 1100, 1460, [("the whole fleet", 1097, 1460)]),
        ("T", 0, 299, [("T", 0, 301)]),
        ("T", 500, 699, [("T", 496, 701)]),
        ("TU", 1200, 1460, [("T", 1196, 1460), ("U", 1197, 1460)]),
    ],
)
def test_a_missing_stretch_is_named(who, first, last, named):
    result = fit_busy_log(lambda name, number: name in who and first <= number <= last)
    examples = tuple(f"{name} from {day(start)} to {day(end)}" for name, start, end in named)
    assert silent(result) == {"silent_stretch": examples}
    assert {n.effect for n in result.notices if n.code == "silent_stretch"} == {"too_few"}


def test_several_missing_months_do_not_hide_each_other():
    result = fit_busy_log(lambda _, number: number // 30 in (5, 11, 20, 33, 41))
    assert [(f.finding, f.count) for f in result.data_quality] == [("silent_stretch", 5)]


def test_a_stretch_left_out_of_the_assets_table_is_no_silence():
    assets = "asset,observed_from,observed_to" + "".join(
        f"\n{name},@0,@500\n{name},@900,@1460" for name in "STU"
    )
    assert silent(fit_busy_log(lambda _, number: 500 < number < 900, assets)) == {}


def test_a_fortnights_shutdown_each_year_is_no_silence():
    assert silent(fit_busy_log(lambda _, number: number % 365 > 350)) == {}


def test_an_asset_missing_from_a_busy_log_is_named():
    assert silent(fit_busy_log(lambda name, _: name == "U")) == {"silent_asset": ("U",)}


@pytest.mark.slow
def test_the_fleet_sample_without_its_last_two_years():
    folder = shutil.copytree(ROOT / "sample_data" / "fleet", Path("fleet"))
    lines = (folder / "events.csv").read_text().splitlines()
    kept = [line for line in lines if ",2024-" not in line and ",2025-" not in line]
    (folder / "events.csv").write_text("\n".join(kept) + "\n")
    sparewise.ingest(folder)
    (example,) = silent(sparewise.fit())["silent_stretch"]
    assert example.startswith("the whole fleet from 2023-12-")
    assert example.endswith(" to 2025-12-31")


def test_engines_that_never_needed_a_valve_seat_are_not_silent(field_data):
    sparewise.ingest(field_data / "repairable" / "valve_seats")
    assert silent(sparewise.fit()) == {}


@pytest.mark.parametrize("pattern", ["steady", "bursts", "monthly"])
def test_complete_simulated_logs_seldom_raise_an_alarm(pattern):
    rng = np.random.default_rng(0)
    logs = [silences.record_days(rng, pattern, 200) for _ in range(1000)]
    assert silences.alarm_share(logs) < 0.015


def test_a_month_is_missed_from_a_busy_log_that_is_dated_by_the_month():
    months = [f"{year}-{month:02}-01" for year in (2020, 2021, 2022) for month in range(1, 13)]
    lines = "".join(f"\nS,A,{month},failure" * 40 for month in months if month != "2021-05-01")
    load(
        parts="niin,quantity\nA,9",
        assets="asset,observed_from,observed_to\nS,2020-01-01,2022-12-31",
        events=f"asset,niin,date,action{lines}",
    )
    assert silent(sparewise.fit()) == {"silent_stretch": ("S from 2021-04-01 to 2021-06-01",)}
