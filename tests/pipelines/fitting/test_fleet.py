"""Simulated records, against the truth that they were drawn from."""

import random
from dataclasses import replace
from pathlib import Path

import calibration
import make_fleet
import numpy as np
import pytest

import sparewise
from support.command_line import invoke
from support.folders import ROOT, write_folder

FLEET = ROOT / "sample_data" / "fleet"


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    db = tmp_path_factory.mktemp("fleet") / "fleet.duckdb"
    assert sparewise.ingest(FLEET, db=db).rejected == 3
    return db


def test_the_sample_is_what_its_generator_writes():
    make_fleet.write_fleet(Path("again"))
    written = {path.name: path.read_text() for path in Path("again").iterdir()}
    assert written == {path.name: path.read_text() for path in FLEET.glob("*.csv")}


@pytest.mark.slow
def test_the_fit_recovers_the_true_lives(fleet):
    _, parts = make_fleet.make_plant(random.Random(make_fleet.SEED))
    truth = {part.niin: part for part in parts if part.is_critical}
    result = sparewise.fit(db=fleet)

    flagged = [life for life in result.lives if life.pattern not in (None, "constant")]
    assert {life.pattern for life in flagged} == {"wear_out", "infant_mortality"}
    for life in flagged:
        if truth[life.niin].has_bursts:
            # A repair that does not hold is a very short life.
            assert life.pattern == "infant_mortality"
            continue
        assert life.shape == pytest.approx(truth[life.niin].shape, rel=0.3)
        assert life.shape_low < life.shape < life.shape_high
    single = {n for n, p in truth.items() if p.shape == p.units_per_failure == 1}
    steady = [r for r in result.rates if r.niin in single and not truth[r.niin].has_bursts]
    covered = [r.rate_low <= 1 / truth[r.niin].mean_life_hours <= r.rate_high for r in steady]
    assert np.mean(covered) >= 0.9

    fitted = "SELECT niin, sum(copies) AS n FROM out.ages WHERE asset = 'HULL-1' GROUP BY niin"
    assert {row["niin"]: row["n"] for row in sparewise.query(fitted, db=fleet)} == {
        life.niin: truth[life.niin].operating_blocks * truth[life.niin].quantity for life in flagged
    }
    assert "wear out" in invoke("fit", "--db", fleet).stdout


@pytest.mark.slow
def test_the_backtest_holds_where_the_model_is_near_the_truth(fleet):
    result = sparewise.backtest(db=fleet, split="2023-01-01")
    assert result.passed
    assert result.predicted_low <= result.observed_failures <= result.predicted_high
    point = invoke("backtest", "--db", fleet, "--split", "2023-01-01", "--rates", "point")
    assert "The forecast failed for single NIINs" in point.stdout


@pytest.mark.slow
def test_plans_made_for_85_percent_deliver_it_and_point_rates_do_not():
    assert 0.83 <= calibration.study(30, "lognormal", "predictive")[0].mean() <= 0.88
    assert calibration.study(30, "lognormal", "point")[0].mean() < 0.25


@pytest.mark.slow
def test_the_pipeline_makes_the_plan_that_the_study_scores():
    records = calibration.simulate_records(0, 30)
    rows = list(
        enumerate(zip(records.copies, records.exposure_hours, records.failures, strict=True))
    )
    folder = write_folder(
        parts="niin,quantity\n" + "".join(f"P{i},{row[0]}\n" for i, row in rows),
        metrics="niin,energized_hours,critical_failures\n"
        + "".join(f"P{i},{row[1]:.0f},{row[2]:.0f}\n" for i, row in rows),
    )
    sparewise.ingest(folder)
    plan = sparewise.spares()
    assert plan.total_spares == calibration.plan(records, "predictive").sum()
    assert plan.predictive_probability == plan.probability < plan.point_probability
    beyond_point_plan = plan.total_spares - calibration.plan(records, "point").sum()
    assert sum(line.uncertainty_spares for line in plan.lines) == beyond_point_plan


@pytest.mark.slow
def test_awkward_lives_get_a_sound_fit_or_a_reason_and_stop_nothing():
    rng = np.random.default_rng(0)
    rows = [
        "NONE,500,false,40",
        *("ONE,100,false,5", "ONE,900,true,1"),
        *("LAST,100,false,5", "LAST,900,true,6"),
        *(f"TIED,{hours},true,1" for hours in (120, 300, 410, 700, 950)),
        "TIED,1000,false,400",
        *(f"WIDE,{10.0**power:.4f},true,1" for power in range(-3, 8)),
        *("ZERO,0,true,4", "ZERO,50,false,4"),
        *(f"P{i},{hours:.3f},true,1" for i in range(22) for hours in rng.exponential(1000, 8)),
    ]
    sparewise.ingest(write_folder(lifetimes="niin,age_hours,failed,count\n" + "\n".join(rows)))
    screened = {life.niin: life for life in sparewise.fit().lives}
    assert "NONE" not in screened
    for niin in ("ONE", "LAST", "ZERO"):
        assert screened[niin].shape is None
        assert screened[niin].no_estimate_reason
    assert screened["WIDE"].pattern == "infant_mortality"
    assert screened["TIED"].shape_low is None

    in_full = {life.niin: life for life in sparewise.fit(all_lives=True).lives if life.shape}
    assert len(in_full) == 24
    for niin, life in in_full.items():
        assert life.shape_low < life.shape < life.shape_high
        assert life.shape == pytest.approx(screened[niin].shape, rel=1e-3)


@pytest.mark.slow
def test_the_same_records_give_the_same_fit_to_the_last_digit(fleet):
    sparewise.ingest(FLEET)
    again, first = sparewise.fit(), sparewise.fit(db=fleet)
    # The first store's notices may also tell of its backtests.
    assert replace(again, notices=()) == replace(first, notices=())


def test_sets_and_bursts_are_planned_as_such_and_not_blamed_on_age(fleet):
    _, parts = make_fleet.make_plant(random.Random(make_fleet.SEED))
    plan = sparewise.endurance(db=fleet)
    told = " ".join(n.text for n in plan.notices if n.code.endswith("_ignored"))
    assert "SIM000002" in told
    assert [part.niin for part in parts if part.shape == 1 and part.niin in told] == []
