"""Planned use and the duty cycle, against Poisson sums worked out here."""

import math
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import poisson

import sparewise
from sparewise.models import is_regular
from support.folders import write_folder

DAYS = 731
RANDOM_DAYS = (3, 11, 12, 95, 101, 260, 262, 263, 480, 700)


def lines(niin, action, days, quantity=1):
    return [f"M1,{niin},{date(2023, 1, 1) + timedelta(day)},{action},{quantity}" for day in days]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    """FILTER is changed every 30 days. BELT is drawn in pairs at random, found to have no fault."""
    folder = tmp_path_factory.mktemp("planned")
    log = [
        *lines("FILTER", "preventive", range(30, DAYS, 30)),
        *lines("FILTER", "failure", [163]),
        *lines("BELT", "no_fault", RANDOM_DAYS, 2),
        *lines("BELT", "failure", [50, 400, 600]),
    ]
    data = write_folder(
        folder / "data",
        parts="niin,quantity,unit_cost,lead_time_days,repair_hours\nFILTER,1,30,45,2\nBELT,1,5,45,2",
        assets="asset,observed_from,observed_to\nM1,2023-01-01,2025-01-01",
        events="\n".join(["asset,niin,date,action,quantity", *log]),
        toml='[plan]\nrates = "point"',
    )
    sparewise.ingest(data, db=folder / "store.duckdb")
    return folder / "store.duckdb"


def chance(filters, belts, days=90, scheduled=3):
    pairs = np.arange(belts // 2 + 1)
    drawn = poisson.pmf(pairs, 10 * days / DAYS) @ poisson.cdf(belts - 2 * pairs, 3 * days / DAYS)
    return poisson.cdf(filters - scheduled, days / DAYS) * drawn


def codes(result):
    return {notice.code: notice for notice in result.notices}


@pytest.mark.slow
def test_a_list_says_what_planned_use_it_leaves_out(db):
    plan = sparewise.spares(db=db, probability=0.95)
    expected = {"FILTER": 24 * 90 / DAYS, "BELT": 20 * 90 / DAYS}
    assert {line.niin: line.planned_use for line in plan.lines} == pytest.approx(expected)
    assert plan.planned_use == pytest.approx(sum(expected.values()))
    for result in (plan, sparewise.endurance(db=db), sparewise.availability(db=db)):
        assert codes(result)["planned_use_left_out"].text.endswith("FILTER, BELT.")


def test_regular_draws_are_fixed_and_irregular_ones_random(db):
    plan = sparewise.spares(db=db, planned=True, verify=True)
    lists = [(f, b) for f in range(8) for b in range(16) if chance(f, b) >= 0.85]
    filters, belts = min(lists, key=lambda each: 30 * each[0] + 5 * each[1])
    assert plan.spares == {"FILTER": filters, "BELT": belts}
    assert plan.probability == pytest.approx(chance(filters, belts))
    assert (plan.total_cost, plan.optimal) == (30 * filters + 5 * belts, True)
    assert plan.verification.agrees
    assert not [code for code in codes(plan) if code.startswith("planned_use")]
    assert [line.on_hand for line in plan.lines] == [0, 0]
    assert (plan.buy_order[0].niin, plan.buy_order[0].spares) == ("FILTER", 3)
    assert sum(step.spares for step in plan.buy_order) == plan.total_spares
    assert (plan.tradeoff[0].total, plan.tradeoff[0].changes) == (90, {"FILTER": 3})
    assert {each.niin: each.on_shelf for each in plan.with_spares.niins} == plan.spares


def test_limits_count_the_planned_units(db):
    plan = sparewise.spares(db=db, planned=True, budget=110)
    assert plan.spares == {"FILTER": 3, "BELT": 4}
    short = sparewise.spares(db=db, planned=True, max_cost=80)
    assert (short.feasible, short.total_spares) == (False, 0)
    assert short.reason.startswith("Planned use")
    with pytest.raises(sparewise.InputError, match="more than the max_spares of FILTER"):
        sparewise.spares(db=db, planned=True, max_spares={"FILTER": 2})


def test_stock_covers_planned_use_first(db):
    Path("stock.csv").write_text("niin,on_hand\nFILTER,4\nBELT,3")
    result = sparewise.endurance(db=db, planned=True, stock="stock.csv")
    assert result.probability == pytest.approx(chance(4, 3))
    pooled = sparewise.endurance(db=db, planned=True, stock="stock.csv", ships=2, pooled=True)
    assert codes(pooled)["planned_use_not_stocked"].text.endswith("FILTER.")


def test_availability_keeps_regular_draws_on_order_and_counts_no_repairs_for_them(db):
    plain = sparewise.availability(db=db)
    result = sparewise.availability(db=db, planned=True, target=0.95)
    held = result.spares
    expected = chance(held["FILTER"], held["BELT"], days=45, scheduled=2)
    assert result.supply_availability == pytest.approx(expected)
    assert expected >= 0.95
    assert result.inherent_availability == pytest.approx(plain.inherent_availability)
    assert result.mtbf_hours == pytest.approx(DAYS * 24 / 4)


@pytest.mark.slow
def test_a_duty_cycle_is_a_shorter_deployment(db):
    options = {"db": db, "planned": True, "other_mtbf": 2000, "rates": "predictive"}
    half = sparewise.spares(days=120, duty_cycle=0.5, **options)
    short = sparewise.spares(days=60, **options)
    assert half.spares == short.spares
    assert (half.probability, half.planned_use) == pytest.approx(
        (short.probability, short.planned_use)
    )
    assert half.with_spares.endurance_days == pytest.approx(2 * short.with_spares.endurance_days)
    idle = sparewise.availability(db=db, duty_cycle=0.25)
    assert idle.supply_availability == pytest.approx(math.exp(-0.25 * 4 * 45 / DAYS))


def test_a_duty_cycle_slows_wear_too():
    options = {"system": "WEAR", "life": "weibull"}
    half = sparewise.endurance(days=20, duty_cycle=0.5, **options)
    assert half.method == "exact"
    assert half.probability == pytest.approx(sparewise.endurance(days=10, **options).probability)


@pytest.mark.parametrize("gaps", [2, 3, 5, 20])
def test_random_draws_are_seldom_taken_for_a_schedule(gaps):
    drawn = np.random.default_rng(1).exponential(size=(20_000, gaps))
    variation = drawn.std(axis=1, ddof=1) / drawn.mean(axis=1)
    assert is_regular(np.full(len(drawn), gaps), variation, 0 * variation).mean() < 0.055
