"""Exact plans from stored tables, against brute force."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from pytest import approx
from scipy import stats

import sparewise
from sparewise.pipelines import planning
from sparewise.schemas import InputError, SparesSettings
from support.command_line import invoke, invoke_json
from support.folders import write_folder
from support.planning_systems import (
    HOURS,
    PRICES,
    VOLUMES,
    WEIGHTS,
    counts,
    every_list,
    stored_inputs,
    true_probability,
)

AMOUNTS = {"cost": PRICES, "weight": WEIGHTS, "volume": VOLUMES, "count": np.ones(4)}


def least(system, amounts, allowed=True, target=0.85):
    """The least total, and the highest probability among the lists that have it."""
    lists, chances = every_list(system)
    totals = np.where((chances >= target) & allowed, lists @ amounts, np.inf)
    return approx((totals.min(), chances[np.isclose(totals, totals.min())].max()))


def chance_of(system, spares):
    return every_list(system)[1][np.ravel_multi_index(spares, [8] * 4)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("system", "measure"), [*(("SHOP", name) for name in AMOUNTS), ("EITHER", "cost")]
)
def test_the_least_list_its_lines_its_order_and_its_curve(system, measure):
    plan = sparewise.spares(system=system, minimize=None if measure == "cost" else measure)
    spares, amounts = counts(plan.spares), AMOUNTS[measure]
    assert (plan.minimize, plan.optimal, plan.gap, plan.method) == (measure, True, 0, "exact")
    assert (spares @ amounts, plan.probability) == least(system, amounts)
    assert (plan.total_cost, plan.total_weight, plan.total_volume) == approx(
        (spares @ PRICES, spares @ WEIGHTS, spares @ VOLUMES)
    )
    for line in plan.lines:
        without = counts(plan.spares | {line.niin: 0})
        assert line.probability_lost == approx(plan.probability - chance_of(system, without))

    bought = np.zeros(4, dtype=int)
    for purchase in plan.buy_order:
        bought += counts({purchase.niin: purchase.spares})
        assert purchase.probability <= chance_of(system, bought) + 1e-12
        assert system != "SHOP" or purchase.probability == approx(chance_of(system, bought))
    assert (bought.tolist(), purchase.probability) == (spares.tolist(), plan.probability)
    assert [line.niin for line in plan.lines] == list(dict.fromkeys(p.niin for p in plan.buy_order))

    lists, chances = every_list(system)
    level = np.zeros(4, dtype=int)
    for point in plan.tradeoff:
        level += counts(point.changes)
        assert (point.total, point.total_spares) == approx((level @ amounts, level.sum()))
        assert point.probability == approx(chance_of(system, level))
        assert point.probability == approx(chances[lists @ amounts <= point.total + 1e-9].max())
    assert plan.tradeoff[0].total == 0
    assert plan.tradeoff[-1].probability > plan.probability


@pytest.mark.slow
@pytest.mark.parametrize(("system", "budget"), [("SHOP", 420), ("SHOP", 5), ("EITHER", 300)])
def test_a_budget_buys_the_best_chance_and_exits_0_below_the_target(system, budget):
    plan = invoke_json("spares", "--system", system, "--budget", budget, "--probability", 0.99)
    lists, chances = every_list(system)
    assert plan["probability"] == approx(chances[lists @ PRICES <= budget].max())
    assert (plan["feasible"], plan["optimal"]) == (True, True)
    assert plan["total_cost"] <= budget


def test_caps_on_weight_and_volume_beside_cost():
    lists, _ = every_list("SHOP")
    plan = sparewise.spares(system="SHOP", max_weight=40, max_volume=23)
    within = (lists @ WEIGHTS <= 40) & (lists @ VOLUMES <= 23)
    assert (plan.total_cost, plan.probability) == least("SHOP", PRICES, within)
    assert (plan.total_cost, plan.probability) != least("SHOP", PRICES)
    assert plan.optimal


def test_caps_that_leave_no_list_exit_3_with_the_best_that_they_allow():
    lists, chances = every_list("SHOP")
    plan = invoke_json("spares", "--system", "SHOP", "--max-weight", 12, exit_code=3)
    assert (plan["feasible"], plan["spares"], plan["buy_order"]) == (False, {}, [])
    assert plan["best_probability"] == approx(chances[lists @ WEIGHTS <= 12].max())
    assert "caps" in plan["reason"]


def test_a_loose_maximum_is_not_blamed_for_a_tight_cap():
    plan = sparewise.spares(system="SHOP", max_weight=12, max_spares={"D": 3})
    assert plan.reason.startswith("The caps")


def test_bounds_and_stock_on_hand():
    Path("shelf.csv").write_text("niin,on_hand\nA,1\nD,1\nZ,4\n")
    flags = ["--min-spares", "d=4", "--min-spares", "C=1", "--max-spares", "B=2"]
    plan = invoke_json("spares", "--system", "SHOP", "--stock", "shelf.csv", *flags)
    lists, _ = every_list("SHOP")
    allowed = (lists >= [1, 0, 1, 4]).all(axis=1) & (lists[:, 1] <= 2)
    on_hand = np.array([1, 0, 0, 1])
    total = plan["total_cost"] + on_hand @ PRICES
    assert (total, plan["probability"]) == least("SHOP", PRICES, allowed)
    assert plan["without_spares"]["probability"] == approx(chance_of("SHOP", on_hand))
    assert plan["warnings"][0] == "Stock ignored because its NIIN is not modelled: Z."
    assert [each["code"] for each in plan["notices"]] == ["stock_not_modelled", "given_mtbfs"]
    for purchase in plan["buy_order"]:
        on_hand += counts({purchase["niin"]: purchase["spares"]})
        assert purchase["probability"] <= chance_of("SHOP", on_hand) + 1e-12


def test_a_maximum_that_keeps_the_target_out_of_reach_is_named():
    plan = sparewise.spares(system="SHOP", max_spares={"B": 0})
    assert plan.best_probability == approx(np.exp(-2 * HOURS / 5000))
    assert "holds back B." in plan.reason


def test_minimums_beyond_the_budget_are_named():
    plan = sparewise.spares(system="SHOP", min_spares={"C": 2}, budget=100)
    assert not plan.feasible
    assert "min_spares" in plan.reason


def test_a_missing_or_zero_price_is_named_and_never_free():
    plan = sparewise.spares(system="UNPRICED")
    assert (plan.minimize, plan.total_cost) == ("count", None)
    assert plan.warnings[0].endswith("no price above zero: B, C.")
    assert {line.niin: line.unit_cost for line in plan.lines} == {"A": 10, "B": None, "C": None}
    for options in ({"minimize": "cost"}, {"budget": 50}, {"max_cost": 50}):
        with pytest.raises(InputError, match="B, C"):
            sparewise.spares(system="UNPRICED", **options)


def test_a_time_limit_gives_a_plan_with_a_true_gap():
    plan = sparewise.spares(system="SHOP", time_limit=1e-12, probability=0.9)
    lists, chances = every_list("SHOP")
    optimum = (lists @ PRICES)[chances >= 0.9].min()
    assert (plan.feasible, plan.optimal) == (True, False)
    assert plan.probability >= 0.9
    assert plan.total_cost * (1 - plan.gap) <= optimum <= plan.total_cost


def test_ship_groups_and_the_saving_from_pooling_under_predictive_rates():
    rates = sparewise.fit(system="THIN").rates
    lists = np.indices((16, 16)).reshape(2, -1).T

    def by_level(rate, pooled):
        shares, shape = (np.arange(5000)[:, None] + 0.5) / 5000, rate.predictive_shape
        failures = stats.gamma.ppf(shares, shape) / shape * rate.predictive_rate_per_hour * HOURS
        if pooled:
            return stats.poisson.cdf(np.arange(16), 3 * failures).mean(axis=0)
        return (stats.poisson.cdf(np.arange(16), failures) ** 3).mean(axis=0)

    totals = {}
    for pooled, copies in ((False, 3), (True, 1)):
        chances = np.outer(*(by_level(rate, pooled) for rate in rates)).ravel()
        totals[pooled] = copies * (lists @ PRICES[:2])[chances >= 0.85].min()
        plan = sparewise.spares(system="THIN", ships=3, pooled=pooled)
        assert plan.total_cost == approx(totals[pooled])
        assert plan.total_spares == copies * sum(plan.spares.values())
        assert plan.probability == approx(chances[counts(plan.spares)[:2] @ [16, 1]], abs=1e-4)
        assert plan.predictive_probability == plan.probability != plan.point_probability
    assert (plan.pooling.unpooled_total, plan.pooling.pooled_total, plan.pooling.saving) == approx(
        (totals[False], totals[True], totals[False] - totals[True])
    )


def test_a_budget_is_the_whole_groups():
    lists, chances = every_list("SHOP")
    plan = sparewise.spares(system="SHOP", ships=2, budget=900)
    assert plan.probability == approx(chances[2 * lists @ PRICES <= 900].max() ** 2)


def test_subsystems_that_are_branches_cover_every_ship():
    result = sparewise.endurance(system="EITHER", ships=2)
    assert result.probability == approx(true_probability("EITHER", [0] * 4) ** 2)
    assert result.subsystems[0].probability == approx(np.exp(-2 * HOURS / 3000))


def test_the_list_allows_for_other_sources_given_directly():
    plan = sparewise.spares(system="SHOP", other_mtbf=900)
    others = np.exp(-90 / 900)
    assert (plan.total_cost, plan.probability / others) == least(
        "SHOP", PRICES, target=0.85 / others
    )


def test_other_sources_set_a_ceiling_for_the_group():
    plan = invoke_json("spares", "--system", "SHOP", "--other-mtbf", 900, "--ships", 2, exit_code=3)
    assert plan["best_probability"] == approx(np.exp(-0.2))
    assert plan["reason"].startswith("Other sources of failure")


def test_an_observed_mdbcf_above_the_models_is_explained():
    result = sparewise.endurance(system="UNPRICED", observed_mdbcf=100)
    assert (result.other_mtbf_days, result.mean_days) == (None, approx(5000 / 3 / 24))
    assert "above the model's unspared mean of 69.4 days" in result.warnings[0]


def test_verify_checks_an_exact_plan():
    result = invoke("spares", "--system", "EITHER", "--verify", "--replications", 5000)
    assert "(exact)" in result.stdout
    assert "A simulation of 5,000 deployments" in result.stdout
    assert "which agrees" in result.stdout


def test_verify_disagrees_with_a_wrong_figure(monkeypatch):
    from sparewise.pipelines.planning import endurance

    right = endurance.survival_curves
    monkeypatch.setattr(endurance, "survival_curves", lambda *given: 0.8 * right(*given))
    result = sparewise.endurance(system="SHOP", verify=True)
    assert not result.verification.agrees
    assert "do not rely on this result" in result.notices[0].remedy


@pytest.mark.slow
def test_bounds_and_stock_from_the_tables_and_flags_from_the_folder():
    folder = write_folder(
        parts="niin,quantity,min_spares,max_spares\nA,1,4,\nB,1,,1",
        failure_metrics="niin,mtbf_hours\nA,9000\nB,4000",
        stock="niin,on_hand\nA,1",
        toml="[plan]\ncannibalize = false\nverify = true\nreplications = 2000\nseed = 5",
    )
    (plan,) = invoke_json("run", folder, "--db", "own.duckdb")["systems"]
    assert plan["spares"] == {"A": 3, "B": 1}
    assert (plan["method"], plan["verification"]["replications"]) == ("exact", 2000)


def test_an_as_of_date_before_every_record_is_named_as_the_cause(tmp_path):
    metrics = "niin,start_date,end_date,energized_hours,failures\nA,2020-01-01,2020-12-31,900,1"
    folder = write_folder(tmp_path / "data", parts="niin,quantity\nA,1", failure_metrics=metrics)
    with pytest.raises(sparewise.InputError, match="after --as-of 2019-01-01 are left out"):
        sparewise.run(folder, db=tmp_path / "early.duckdb", as_of="2019-01-01")


def test_a_niin_that_needs_more_than_any_list_may_hold_is_named():
    inputs = stored_inputs("THIN")
    inputs = replace(inputs, niins=inputs.niins.with_columns(point_rate_per_hour=np.r_[1e-4, 1e3]))
    plan = planning.plan_spares(inputs, SparesSettings(rates="point", max_spares={"A": 20}))
    assert (plan.feasible, plan.best_probability) == (False, approx(0))
    assert plan.reason.startswith("The limit of 1,000,000 spares of one NIIN holds back B.")


def test_a_point_plans_predictive_chance_counts_the_niins_that_it_left_out():
    inputs = stored_inputs("THIN")
    unrated = pl.when(pl.col("niin") != "A").then(pl.col("source", "^(point|predictive)_.*$"))
    inputs = replace(
        inputs,
        niins=inputs.niins.with_columns(unrated),
        fit=inputs.fit | {"prior": inputs.fit["prior"] | {"shape": 2, "mean_rate_per_hour": 1e-3}},
    )
    plan = planning.plan_spares(inputs, SparesSettings(rates="point", other_mtbf=9000))
    assert (plan.unrated_niins, list(plan.spares)) == (("A",), ["B"])
    a_lasts = (1 + 1e-3 * HOURS / 2) ** -2
    b_lasts = stats.nbinom.cdf(plan.spares["B"], 1.5, 8000 / (8000 + HOURS))
    assert plan.predictive_probability == approx(a_lasts * b_lasts * np.exp(-90 / 9000))
