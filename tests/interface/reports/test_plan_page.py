"""What the report says, read with no browser and so with no scripts."""

import math
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import sparewise
from sparewise import availability, report
from sparewise.pipelines import store
from sparewise.reports.plan.page import plan_page
from sparewise.reports.plan.record import read_record
from sparewise.reports.plan.risk import remaining_risk
from support.folders import write_folder
from support.pages import words


def record_of(db, plan):
    with store.read_store(Path(db)) as database:
        return read_record(database, plan)


def page_of(record):
    Path("page.html").write_text(plan_page(record), encoding="utf-8")
    return words("page.html")


def planned(**options):
    return page_of(record_of("sparewise.duckdb", sparewise.spares(**options)))


def test_the_answer_comes_first(radar_run):
    opening = words(radar_run.page).partition("The spares list")[0]
    for phrase in [
        "Add 10 spares of 10 NIINs.",
        "proven to be the fewest spares",
        "Chance with this list 85.3% exact",
        "Chance without it 53.7% exact",
        "No notice says that a ship could be left short",
    ]:
        assert phrase in opening
    assert "The rates of all 51 NIINs are given MTBFs" in words(radar_run.page)


def test_the_risk_is_that_of_the_deployment_and_not_of_eventual_failure(radar_run):
    after = radar_run.plan.with_spares
    shares = remaining_risk(record_of(radar_run.db, radar_run.plan)).shares
    for each in after.niins:
        assert shares[each.niin] == pytest.approx(math.log(each.probability, after.probability))
    slow_but_sure = max(after.niins, key=lambda each: each.failure_share)
    assert shares[slow_but_sure.niin] < 0.01 < 0.3 < slow_but_sure.failure_share


def test_a_backed_up_branch_is_not_blamed_for_running_out():
    folder = write_folder(
        rbd="""
            block_id,parent_id,children_required
            top,,
            power,top,1
            main,power,
            backup,power,
            pump,top,""",
        parts="block_id,niin,quantity\nmain,1,1\nbackup,2,1\npump,3,1",
        metrics="niin,mtbf_hours\n1,100\n2,10000000\n3,50000",
    )
    sparewise.run(folder)
    text = words("results/report.html")
    assert "No spares need be added." in text
    assert "needs 1 of its 2 blocks" in text
    assert "pump weak" in text
    assert "main weak" not in text


def test_a_target_out_of_reach_gives_the_ceiling_and_its_cause(radar):
    text = planned(observed_mdbcf=90, probability=0.95)
    assert "No list reaches the target." in text
    assert "Best possible chance" in text
    assert "Other sources" in text
    assert "The spares list" not in text


def test_a_budget_that_falls_short_says_so(radar):
    text = planned(budget=3)
    assert "The budget does not reach it." in text
    assert "best chance within a count of 3" in text


def test_a_ship_group_gives_each_ships_list_and_the_saving_from_pooling(radar):
    text = planned(ships=3)
    assert "Add 57 spares (19 on each ship)" in text
    assert "On each ship (this plan) 57 In one pool 14" in text


def test_a_simulated_and_unproven_plan_is_labelled(radar_run):
    after = replace(radar_run.plan.with_spares, method="simulated", standard_error=0.0035)
    plan = replace(radar_run.plan, with_spares=after, optimal=False, gap=0.1)
    text = page_of(record_of(radar_run.db, plan))
    assert "85.3% simulated, standard error 0.35 points" in text
    assert "within 10.0% of the fewest spares" in text


def test_the_fleets_report_has_its_lives_and_rejects(fleet_run):
    text = words(fleet_run.page)
    worn = sparewise.query("FROM out.lives WHERE pattern = 'wear_out'", db=fleet_run.db)
    assert worn
    assert all(f"wears out {life['failures']} {life['shape']:.2f}" in text for life in worn)
    assert "Kaplan-Meier Weibull Constant rate" in text
    for reject in sparewise.query("FROM core.rejects", db=fleet_run.db):
        assert reject["reason"] in text


def test_the_backtest_and_availability_appear_once_they_are_run(fleet_run):
    assert "Would the forecast have held?" not in words(fleet_run.page)
    shutil.copy(fleet_run.db, "sparewise.duckdb")
    backtest = sparewise.backtest(split="2024-01-01")
    ready = availability()
    report()
    text = words("results/report.html")
    assert backtest.verdict in text
    assert f"Availability, with waits and repairs {ready.availability:.1%}" in text
    assert "other data" not in text


def test_the_assumptions_follow_the_plans_settings(fleet_run):
    settings = fleet_run.plan.settings | {"life": "weibull", "cannibalize": False}
    text = page_of(record_of(fleet_run.db, replace(fleet_run.plan, settings=settings)))
    assert "follow their fitted Weibull lives" in text
    assert "working parts stay in their blocks" in text


def test_a_check_that_disagrees_is_the_first_caution(radar, monkeypatch):
    monkeypatch.setattr("sparewise.pipelines.planning.simulated_endurance._AGREEING_ERRORS", 0)
    text = planned(verify=True, replications=200)
    assert "Before you rely on this The check by simulation gives" in text
    assert "which agrees" not in text
