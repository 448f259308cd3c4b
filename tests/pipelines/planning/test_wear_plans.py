"""Wear-out from stored lives to a proven list, against the simulator and direct sums."""

import itertools
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from pytest import approx

import sparewise
from sparewise.pipelines import planning
from sparewise.schemas import EnduranceSettings, SparesSettings
from support.inspections import two_modes
from support.logs import load
from support.planning_systems import stored_inputs


@pytest.mark.parametrize(
    "flags",
    [
        {"asset": "OLD"},
        {"ships": 3, "rates": "point"},
        {"ships": 3, "pooled": True, "cannibalize": False, "duty_cycle": 0.7},
    ],
)
def test_a_list_for_wear_out_is_proven_and_the_simulator_agrees(flags):
    settings = SparesSettings(life="weibull", days=400, verify=True, replications=10_000, **flags)
    plan = planning.plan_spares(stored_inputs("WEAR"), settings)
    assert (plan.method, plan.optimal, plan.verification.agrees) == ("exact", True, True)
    assert plan.spares["SEAL"] > 2


def test_a_ship_is_found_whatever_its_case_or_leading_zeros():
    def chance(asset):
        settings = SparesSettings(life="weibull", asset=asset)
        return planning.plan_spares(stored_inputs("WEAR"), settings).probability

    assert chance("0old") == chance("OLD")


def test_no_shorter_list_reaches_the_target():
    inputs, flags = stored_inputs("WEAR"), {"life": "weibull", "days": 400, "probability": 0.9}
    plan = planning.plan_spares(inputs, SparesSettings(**flags))
    model = planning.model_with_lives(inputs, EnduranceSettings(**flags))
    enough = [
        sum(stock)
        for stock in itertools.product(range(3), range(7))
        if planning.probability_of(model, np.array(stock)) >= 0.9
    ]
    assert plan.total_spares == min(enough)


def test_only_a_pool_with_redundancy_is_simulated():
    inputs, settings = stored_inputs("WEAR"), EnduranceSettings(life="weibull")
    one_of_two = inputs.niins.with_columns(required=pl.lit(1, pl.Int64))
    assert not planning.is_simulated(planning.model_with_lives(inputs, settings))
    redundant = planning.model_with_lives(replace(inputs, niins=one_of_two), settings)
    assert planning.is_simulated(redundant)


@pytest.mark.slow
@pytest.mark.parametrize(("installed", "method"), [(1, "exact"), (2, "simulated")])
def test_a_plan_follows_the_sum_of_the_modes_hazards(installed, method, monkeypatch):
    monkeypatch.setenv("SPAREWISE_DB", "modes.duckdb")
    load(
        rbd=f"block_id,parent_id,installed,required\nPAIR,,{installed},1",
        parts="block_id,niin,quantity\nPAIR,SEAL,1",
        lifetimes=two_modes(200)[0],
    )
    (life,) = sparewise.fit().lives
    result = sparewise.endurance(life="weibull", rates="point", replications=20_000)

    def lasts(*laws):
        hazard = sum((2160 / law.scale_hours) ** law.shape for law in laws)
        return 1 - (1 - np.exp(-hazard)) ** installed

    assert result.method == method
    assert result.probability == approx(lasts(*life.modes), abs=4 * (result.standard_error or 1e-7))
    assert abs(lasts(life) - lasts(*life.modes)) > 0.05


@pytest.mark.slow
@pytest.mark.parametrize(("lag_days", "is_named"), [(0, True), (45, False)])
def test_worn_parts_that_are_changed_in_sets_are_named(lag_days, is_named, monkeypatch):
    monkeypatch.setenv("SPAREWISE_DB", "belts.duckdb")
    days = np.cumsum([90, 100, 110, 95, 105] * 3)
    lines = "".join(f"\nS,BELT,@{n},L\nS,BELT,@{n + lag_days},R" for n in days)
    load(
        parts="niin,quantity\nBELT,2",
        assets="asset,observed_from,observed_to,in_service_on\nS,@0,@1550,@0",
        events=f"asset,niin,date,position{lines}",
    )
    found = {notice.code for notice in sparewise.endurance(life="weibull").notices}
    assert "no_weibull_lives" not in found
    assert ("batches_planned_by_age" in found) == is_named


@pytest.mark.slow
def test_repairs_that_do_not_hold_are_not_planned_as_infant_mortality(monkeypatch):
    monkeypatch.setenv("SPAREWISE_DB", "seals.duckdb")
    starts = np.cumsum(np.random.default_rng(3).exponential(150, (8, 10)), axis=1).astype(int)
    lines = "".join(
        f"\nS{ship},SEAL,@{start + lag}"
        for ship, days in enumerate(starts)
        for start in days[days < 1450]
        for lag in (0, 2, 5)
    )
    load(
        parts="niin,quantity\nSEAL,1",
        assets="asset,observed_from,observed_to,in_service_on"
        + "".join(f"\nS{ship},@0,@1500,@0" for ship in range(8)),
        events=f"asset,niin,date{lines}",
    )
    assert [life.pattern for life in sparewise.fit().lives] == ["infant_mortality"]
    plan = sparewise.spares(life="weibull")
    assert plan.spares == sparewise.spares().spares
    assert "short_lives_planned_as_bursts" in {notice.code for notice in plan.notices}
    by_age = sparewise.endurance(life="weibull", demand="single")
    poor_fit = [any(n.code == "not_weibull" for n in each.notices) for each in (plan, by_age)]
    assert poor_fit == [False, True]
    assert by_age.probability != approx(sparewise.endurance(demand="single").probability)
