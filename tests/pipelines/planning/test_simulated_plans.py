"""The cases with no exact form, from stored tables, against values derived without simulation."""

import itertools
from contextlib import nullcontext
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

import sparewise
from sparewise.models.simulation import candidates, search
from sparewise.pipelines import planning, progress
from sparewise.schemas import EnduranceSettings, InputError, SparesSettings
from support.command_line import invoke, invoke_json
from support.planning_systems import (
    HOURS,
    MTBF_HOURS,
    PRICES,
    counts,
    stored_inputs,
    true_probability,
)

RUNS = 10_000
NOISE = 4 * np.sqrt(0.25 / RUNS)


def near(result, probability):
    return result.probability == approx(probability, abs=4 * (result.standard_error or 1e-7))


def shared_alive(hours):
    a, b, c, d = np.exp(-hours / MTBF_HOURS)
    return d * (1 - (1 - a) ** 2) * (1 - (1 - b) * (1 - c))


def test_every_figure_of_a_system_whose_branches_share_a_niin():
    result = sparewise.endurance(system="SHARED", verify=True)
    assert (result.method, result.verification.agrees) == ("simulated", True)
    assert near(result, shared_alive(HOURS))
    assert result.curve == approx([shared_alive(24 * day) for day in result.curve_days], abs=0.01)
    mean, square = (
        integrate.quad(lambda t, k=k: k * t ** (k - 1) * shared_alive(24 * t), 0, 5000)[0]
        for k in (1, 2)
    )
    assert (result.mean_days, result.sd_days) == approx((mean, np.sqrt(square - mean**2)), rel=0.02)
    assert shared_alive(24 * result.endurance_days) == approx(0.85, abs=0.006)
    shares = {niin.niin: niin.failure_share for niin in result.niins}
    assert (sum(shares.values()), shares["D"]) == approx((1, mean * 24 / 9000), abs=0.004)
    a, b = np.exp(-HOURS / MTBF_HOURS[:2])
    assert result.subsystems[0].probability == approx((1 - (1 - a) ** 2) * b, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("system", "cannibalize"), [("SHARED", True), ("TRAINS", False)])
def test_a_searched_plan_reaches_the_target_and_brute_force_finds_none_much_cheaper(
    system, cannibalize
):
    def truth(spares):
        return true_probability(system, spares, cannibalize=cannibalize)

    plan = sparewise.spares(system=system, cannibalize=cannibalize, replications=RUNS)
    spares = counts(plan.spares)
    assert (plan.feasible, plan.optimal, plan.gap, plan.method) == (True, False, None, "simulated")
    assert min(truth(spares), plan.probability) >= 0.85
    assert near(plan, truth(spares))
    assert plan.with_spares.endurance_days > 90
    # More of a NIIN never hurts, so the dearest of the cheaper lists are enough to try.
    for others in itertools.product(range(4), range(5), range(3)):
        left = plan.total_cost - 0.01 - PRICES[:3] @ others
        if left >= 0:
            assert truth([*others, min(int(left // PRICES[3]), 3)]) < 0.85 + NOISE

    for line in plan.lines:
        lost = truth(spares) - truth(counts(plan.spares | {line.niin: 0}))
        assert line.probability_lost == approx(lost, abs=NOISE)
    bought, level = np.zeros(4, dtype=int), np.zeros(4, dtype=int)
    for purchase in plan.buy_order:
        bought += counts({purchase.niin: purchase.spares})
        assert purchase.probability < truth(bought) + NOISE
    assert bought.tolist() == spares.tolist()
    for point in plan.tradeoff:
        level += counts(point.changes)
        assert point.total == approx(level @ PRICES)
        assert point.probability == approx(truth(level), abs=NOISE)
    assert len(plan.tradeoff) > 5

    rows = [f"{niin},{count}" for niin, count in plan.spares.items()]
    Path("list.csv").write_text("\n".join(["niin,on_hand", *rows]))
    options = {"system": system, "cannibalize": cannibalize, "replications": RUNS}
    assert sparewise.endurance(stock="list.csv", **options).probability == plan.probability


def test_a_searched_plan_keeps_to_its_budget_caps_and_bounds():
    flags = ["--budget", 200, "--max-weight", 14, "--min-spares", "D=1", "--max-spares", "A=1"]
    plan = invoke_json("spares", "--system", "SHARED", "--replications", RUNS, *flags)
    assert plan["spares"] == {"A": 1, "B": 1, "D": 1}
    assert (plan["feasible"], plan["optimal"]) == (True, False)
    assert plan["probability"] < 0.85


def test_a_searched_plan_out_of_reach_exits_3_with_its_ceiling():
    flags = ["--max-spares", "A=0", "--max-spares", "B=0", "--no-cannibalize"]
    plan = invoke_json("spares", "--system", "TRAINS", *flags, "--replications", RUNS, exit_code=3)
    train = np.exp(-HOURS / 3000 - HOURS / 5000)
    assert (plan["feasible"], plan["spares"]) == (False, {})
    assert plan["best_probability"] == approx(1 - (1 - train) ** 2, abs=NOISE)
    assert "holds back A, B" in plan["reason"]


def test_a_target_too_fine_for_the_replications_is_refused():
    with pytest.raises(InputError, match="Raise --replications"):
        sparewise.spares(system="SHARED", probability=0.9999, replications=1000)


@pytest.fixture
def _a_second_for_each_list(monkeypatch):
    """The search's clock moves on by one each time that it is read."""
    clock = SimpleNamespace(monotonic=itertools.count().__next__)
    for module in (search, candidates):
        monkeypatch.setattr(module, "time", clock)


@pytest.mark.usefixtures("_a_second_for_each_list")
def test_a_time_limit_gives_a_checked_list_or_a_refusal_and_never_a_false_ceiling():
    inputs = stored_inputs("SHARED")

    def plan(**options):
        settings = SparesSettings(replications=2000, probability=0.95, **options)
        return planning.plan_spares(inputs, settings)

    whole, hurried = plan(), plan(time_limit=12)
    assert [notice.code for notice in whole.notices] == ["given_mtbfs"]
    assert "limit of 12 seconds stopped the search" in hurried.warnings[0]
    assert hurried.total_cost > whole.total_cost
    truth = true_probability("SHARED", counts(hurried.spares))
    assert truth >= 0.95
    assert near(hurried, truth)
    with pytest.raises(InputError, match=r"3 seconds passed .* first list\. Raise --time-limit"):
        plan(time_limit=3)
    with pytest.raises(InputError, match="found a list that reaches the target"):
        plan(time_limit=12, max_cost=whole.total_cost)
    assert plan(time_limit=16, ships=2).pooling is None


def test_the_seed_fixes_the_result():
    def run(*flags):
        return invoke_json("endurance", "--system", "SHARED", "--replications", 500, *flags)

    assert run() == run()
    assert run()["probability"] != run("--seed", 2)["probability"]
    assert invoke("endurance", "--system", "SHARED", "--replications", 5).exit_code == 2


def test_no_cannibalisation_stays_exact_where_it_changes_nothing():
    plan = sparewise.spares(system="SHOP", cannibalize=False, verify=True, replications=RUNS)
    assert (plan.method, plan.optimal, plan.verification.agrees) == ("exact", True, True)
    assert plan.probability == approx(
        true_probability("SHOP", counts(plan.spares), cannibalize=False)
    )


@pytest.mark.slow
def test_separate_ships_that_share_uncertain_rates_inside_a_choice():
    (a1, a2), (b1, b2) = (
        (1 + np.array([1, 2]) * r.predictive_rate_per_hour * HOURS / r.predictive_shape)
        ** -r.predictive_shape
        for r in sparewise.fit(system="THIN-EITHER").rates
    )
    plan = sparewise.spares(system="THIN-EITHER", ships=2, replications=RUNS)
    assert near(plan.without_spares, a2 + b2 + a2 * b2 + 2 * (a1 * b1 - a2 * b1 - a1 * b2))
    assert plan.method == plan.pooling.method == "simulated"
    assert plan.probability >= 0.85

    point = sparewise.spares(system="THIN-EITHER", ships=2, rates="point", replications=RUNS)
    pooled = sparewise.spares(system="THIN-EITHER", ships=2, pooled=True, replications=RUNS)
    assert (point.method, pooled.method) == ("exact", "exact")
    assert point.spares == plan.spares
    assert point.predictive_probability == plan.probability
    assert point.probability == plan.point_probability
    assert pooled.pooling == plan.pooling


def test_other_sources_are_calibrated_by_simulation():
    result = sparewise.endurance(system="SHARED", observed_mdbcf=60)
    mean, _ = integrate.quad(
        lambda day: shared_alive(24 * day) * np.exp(-day / result.other_mtbf_days), 0, 5000
    )
    assert (result.mean_days, mean) == (approx(60, rel=1e-3), approx(60, rel=0.01))
    assert result.other_failure_share == approx(60 / result.other_mtbf_days, rel=0.01)
    above = sparewise.endurance(system="SHARED", observed_mdbcf=600, replications=1000)
    assert above.other_mtbf_days is None
    assert "above the model's unspared mean" in above.warnings[0]


@cache
def fitted_seal():
    return next(rate for rate in sparewise.fit(system="WEAR").rates if rate.niin == "SEAL")


def seal_lasts(age_days, *, predictive=False):
    seal = fitted_seal()
    assert seal.life_pattern == "wear_out"
    ends = 24 * (np.array(age_days)[..., None] + [0, 90]) / seal.weibull_scale_hours
    hazard = np.diff(ends**seal.weibull_shape).sum(axis=(-1, -2))
    return (1 + hazard / seal.failures) ** -seal.failures if predictive else np.exp(-hazard)


@pytest.mark.slow
def test_weibull_lives_start_from_a_ships_present_ages():
    card, (new, old) = np.exp(-HOURS / 30_000), seal_lasts([[20, 40], [200, 260]])
    options = {"system": "WEAR", "life": "weibull", "rates": "point"}
    assert new > old + 0.4
    one = sparewise.endurance(asset="old", verify=True, **options)
    assert near(one, card * old)
    assert one.verification.agrees
    assert {n.niin: n.probability for n in one.niins} == approx(
        {"CARD": card, "SEAL": old}, abs=0.01
    )
    assert not [warning for warning in one.warnings if "age" in warning]
    assert near(sparewise.endurance(**options), card * (new + old) / 2)
    predictive = sparewise.endurance(system="WEAR", life="weibull", asset="OLD")
    assert near(predictive, card * seal_lasts([200, 260], predictive=True))


@pytest.mark.slow
def test_old_parts_need_more_spares_than_a_constant_rate_allows():
    constant = sparewise.spares(system="WEAR", probability=0.8)
    assert "wear out but are planned at a constant rate" in constant.warnings[0]
    assert constant.warnings[0].endswith("SEAL.")
    joint = sparewise.availability(system="WEAR", target=0.9, with_endurance=True, lead_time_days=9)
    assert any("wear out" in warning and "SEAL" in warning for warning in joint.warnings)
    new, old = (
        invoke_json("spares", "--system", "WEAR", "--life", "weibull", "--asset", asset)
        for asset in ("NEW", "OLD")
    )
    assert (new["spares"], constant.spares, old["spares"]) == ({}, {"SEAL": 1}, {"SEAL": 2})


def test_weibull_lives_where_no_part_qualifies_or_the_ship_is_unknown():
    result = sparewise.endurance(system="SHOP", life="weibull")
    assert result.method == "exact"
    assert "changes nothing" in result.warnings[0]
    with pytest.raises(InputError, match=r"known for NEW, OLD\. Did you mean 'OLD'"):
        sparewise.endurance(system="WEAR", life="weibull", asset="OLDE")


def test_unknown_ages_are_named():
    inputs, settings = stored_inputs("WEAR"), EnduranceSettings(life="weibull", rates="point")
    card = np.exp(-HOURS / 30_000)
    for kept, ages, finding in [
        (0, [0, 0], "taken as new"),
        (1, [20, 20], "units of unknown age"),
    ]:
        result = planning.plan_endurance(replace(inputs, ages=inputs.ages[:kept]), settings)
        assert finding in result.warnings[0]
        assert near(result, card * seal_lasts(ages))


def test_a_heavy_tailed_life_has_no_mean():
    inputs = stored_inputs("THIN-EITHER")
    for shape, moments in [(0.9, 0), (1.5, 1), (2.5, 2)]:
        thin = replace(inputs, niins=inputs.niins.with_columns(predictive_shape=shape))
        result = planning.plan_endurance(thin, EnduranceSettings(ships=2, replications=1000))
        assert sum(days is not None for days in (result.mean_days, result.sd_days)) == moments
        assert result.endurance_days > 0


def test_progress_is_reported_and_batches_go_through_the_map():
    shares, mapped = [], []

    def counting_map(function, batches):
        mapped.append(len(batches))
        return map(function, batches)

    inputs, settings = stored_inputs("SHARED"), EnduranceSettings(replications=20_000)
    with progress.watched_by(lambda _: nullcontext(shares.append)):
        result = planning.plan_endurance(inputs, settings, counting_map)
    assert (shares, mapped) == ([0.5, 1.0], [2])
    assert result == planning.plan_endurance(inputs, settings)
