"""Inspections, failure modes, stated shapes and the fleet's trend, from files to `fit`."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import sparewise
from support.inspections import TURBINE_WHEELS, two_modes
from support.logs import load
from support.stores import rows


def codes(result):
    return {notice.code for notice in result.notices}


@pytest.mark.slow
@pytest.mark.parametrize("header", ["last_good_hours", "Last good (hrs)", "Previous inspection"])
def test_the_turbine_wheels(header):
    lines = "".join(f"\nW,{g if f else ''},{age},{bool(f)},{n}" for g, age, f, n in TURBINE_WHEELS)
    load(lifetimes=f"niin,{header},age_hours,failed,count{lines}")
    result = sparewise.fit()
    (life,), (rate,) = result.lives, result.rates
    assert (life.shape, life.scale_hours) == approx((2.17578, 4677.72), rel=3e-6)
    assert life.shape_low < life.shape < life.shape_high
    assert (life.pattern, life.supported_laws) == ("wear_out", ("weibull", "lognormal"))
    _, age, failed, count = np.array(TURBINE_WHEELS).T
    left, right = (np.repeat(age[failed == f], count[failed == f]) for f in (1, 0))
    mean = stats.expon.fit(stats.CensoredData(left=left, right=right), floc=0, scale=9000)[1]
    assert (rate.failures, rate.rate_per_hour) == (106, approx(1 / mean, rel=1e-6))


def test_a_last_good_time_after_the_failure_is_a_fault_and_no_fit_stops_nothing():
    load(lifetimes="niin,last_good_hours,age_hours,failed,count\nA,0,100,true,9\nA,90,80,true,1")
    assert rows('SELECT "row", reason FROM core.rejects') == [
        (3, "last_good_hours is above age_hours")
    ]
    result = sparewise.fit()
    assert result.rates[0].exposure_hours == 450
    assert result.lives[0].no_estimate_reason == "the failure ages fix no believable shape"


def test_each_mode_is_fitted_with_the_others_as_censoring():
    text, (ages, is_wear) = two_modes()
    load(lifetimes=f"{text}\nSEAL,50,true,\nSEAL,70,true,dropped")
    (life,) = sparewise.fit().lives
    modes = {mode.failure_mode: mode for mode in life.modes}
    ages, is_wear = np.r_[ages, 50, 70], np.r_[is_wear, False, False]
    worn = stats.CensoredData.right_censored(ages, ~is_wear)
    shape, _, scale = stats.weibull_min.fit(worn, 4, floc=0, scale=3000)
    assert (modes["WEAR"].shape, modes["WEAR"].scale_hours) == approx((shape, scale), rel=1e-3)
    assert [modes[name].pattern for name in ("WEAR", "FLAW")] == ["wear_out", "infant_mortality"]
    assert modes[None].no_estimate_reason == modes["DROPPED"].no_estimate_reason is not None
    assert life.pattern == "wear_out"


def test_a_log_gives_modes_too():
    gaps = [(30 + n % 5, "Worn") if n % 3 else (1 + n % 11, "leak") for n in range(45)]
    days = np.cumsum([gap for gap, _ in gaps])
    lines = "".join(f"\nS,A,@{n},failure,{mode}" for n, (_, mode) in zip(days, gaps, strict=True))
    load(
        parts="niin,quantity\nA,1",
        assets=f"asset,observed_from,observed_to,in_service_on\nS,@0,@{days[-1] + 5},@0",
        events=f"asset,niin,date,action,Failure Mode{lines}",
    )
    worn, leak = sparewise.fit().lives[0].modes
    assert [(m.failure_mode, m.failures) for m in (worn, leak)] == [("WORN", 30), ("LEAK", 15)]
    assert worn.scale_hours == approx(33 * 24, rel=0.03)


def test_lives_that_are_far_from_weibull_get_a_notice():
    ages = stats.lognorm(0.4, scale=1000).ppf((np.arange(300) + 0.5) / 300)
    lifetimes = "niin,age_hours,failed" + "".join(f"\nA,{age:.1f},true" for age in ages)
    load(parts="niin,quantity\nA,1", lifetimes=lifetimes)
    result = sparewise.fit()
    assert result.lives[0].supported_laws == ("lognormal",)
    assert result.lives[0].lognormal_median_hours == approx(1000, rel=1e-3)
    assert "not_weibull" in codes(sparewise.endurance(life="weibull"))
    assert "not_weibull" not in [*codes(result), *codes(sparewise.endurance())]


def test_two_modes_that_are_not_named_get_that_notice_and_true_weibull_lives_do_not():
    rng, lines = np.random.default_rng(0), ["niin,age_hours,failed,entry_age_hours"]
    lines += [f"MIXED,{age:.3f},true,0" for age in two_modes()[1][0]]
    for niin, entry_hours, rounding in [("A", 0, 1), ("LATE", 700, 1), ("ROUNDED", 0, 100)]:
        ages = np.round(1000 * rng.weibull(3, 600) / rounding) * rounding
        lines += [f"{niin},{age},true,{entry_hours}" for age in ages[ages > entry_hours]]
    load(lifetimes="\n".join(lines))
    (notice,) = (x for x in sparewise.replacement(cost_ratio=5).notices if x.code == "not_weibull")
    assert notice.text.endswith(": MIXED.")


@pytest.mark.slow
def test_a_stated_shape_bounds_a_life_that_has_never_ended():
    load(
        lifetimes="niin,age_hours,failed,count\nA,1000,false,30",
        parts="niin,quantity\nA,1\nB,4\nC,1",
        assets="asset,observed_from,observed_to,in_service_on\nS,@0,@100,@0",
        events="asset,niin,date,action\nS,C,@25,failure",
    )
    assert [life.niin for life in sparewise.fit().lives] == ["C"]
    a, b, c = sparewise.fit(shape=2).lives
    assert (a.stated_scale_hours, a.shape) == (None, None)
    assert a.stated_scale_low_hours == approx(1000 * (30 / -np.log(0.05)) ** 0.5)
    assert b.stated_scale_low_hours == approx(2400 * (4 / -np.log(0.05)) ** 0.5)
    assert c.stated_scale_hours == approx(np.hypot(600, 1800))


def test_the_valve_seats_worsen_as_a_fleet(field_data):
    sparewise.ingest(field_data / "repairable" / "valve_seats")
    result = sparewise.fit()
    (fleet,) = result.fleet_trends
    assert (fleet.assets, fleet.repairs, fleet.hours / 24) == (41, 48, approx(25_363))
    assert (fleet.shape, fleet.scale_hours / 24) == approx((1.399579, 553.643), rel=1e-6)
    assert (fleet.laplace_statistic, fleet.p_value) == approx((2.379, 0.017), abs=5e-4)
    assert "fleet_worsening" in codes(result)
    assert not any(each.trend == "rising" for each in result.trends)
    [(mean,)] = rows("SELECT max(repairs) FROM out.cumulative_repairs")
    shares = (
        "SELECT 1 / (SELECT count(*) FROM core.assets WHERE observed_to >= date) FROM core.events"
    )
    assert mean == approx(np.sum(rows(shares)))


def test_assets_that_merely_differ_or_whose_periods_are_assumed_show_no_trend():
    rng = np.random.default_rng(0)
    days = {f"S{n}": rng.integers(0, 200 * (1 + n % 5), 11 * (1 + n % 5) ** 2) for n in range(60)}
    lines = "".join(f"\n{name},A,@{n},failure" for name, each in days.items() for n in each)
    load(events=f"asset,niin,date,action{lines}")
    result = sparewise.fit(demand="single")
    assert result.fleet_trends[0].trend == "steady"
    assert not codes(result) & {"fleet_worsening", "rising_repairs"}
