"""Public records, against values worked out independently."""

import csv
from datetime import datetime, timedelta

import pytest

import sparewise
from support.command_line import invoke_json
from support.digits import to_digits
from support.folders import write_folder


@pytest.fixture(scope="module")
def titan(field_data, tmp_path_factory):
    db = tmp_path_factory.mktemp("titan") / "titan.duckdb"
    load = sparewise.ingest(field_data / "titan", db=db)
    assert (load.rejected, load.failures_set_aside) == (1158, 1158)
    assert sparewise.query("SELECT count(*) AS n FROM raw.installations", db=db) == [{"n": 37_343}]
    return db


@pytest.mark.slow
def test_titan_rate_and_weibull_with_age_carried_by_serial(titan):
    (rate,) = sparewise.fit(db=titan).rates
    assert (rate.failures, round(rate.exposure_hours)) == (5209, 883_806_186)
    assert (rate.weibull_shape, rate.weibull_scale_hours) == (
        to_digits("2.7221"),
        to_digits("63107"),
    )
    assert (rate.source, rate.life_pattern) == ("installations", "wear_out")


def test_titan_needs_254_spares_at_point_rates(titan):
    plan = sparewise.spares(db=titan, rates="point")
    assert (plan.spares, plan.probability) == ({"GPU": 254}, to_digits("0.858604"))


def test_titans_wear_out_is_planned_exactly_and_the_simulator_agrees(titan):
    plan = sparewise.spares(db=titan, life="weibull", verify=True, replications=2000)
    assert (plan.method, plan.optimal, plan.verification.agrees) == ("exact", True, True)
    assert plan.spares["GPU"] > 2 * 254
    assert "not_weibull" in {notice.code for notice in plan.notices}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("until", "predicted", "observed"), [(["--until", "2017-01-01"], 101, 1931), ([], 356, 5009)]
)
def test_the_titan_forecast_is_reported_as_failed(titan, until, predicted, observed):
    command = ["backtest", "--db", titan, "--split", "2016-01-01", *until]
    point, predictive = invoke_json(*command, "--rates", "point"), invoke_json(*command)
    assert (point["failures_before"], round(point["exposure_before_hours"])) == (200, 317_911_194)
    assert round(point["predicted_failures"]) == predicted
    # Jeffreys' prior adds half a failure to the 200.
    assert predictive["predicted_failures"] == pytest.approx(point["predicted_failures"] * 1.0025)
    for result in (point, predictive):
        assert (result["observed_failures"], result["coverage"]) == (observed, 0)
        assert result["passed"] is False
        assert result["verdict"].startswith("The forecast failed")


def test_excavators(field_data):
    sparewise.ingest(field_data / "excavators")
    assert {r.niin: (r.failures, r.exposure_hours) for r in sparewise.fit().rates} == {
        "PUMP": (29, 286_968),
        "GET": (193, 286_968),
    }
    preventive = (
        "SELECT count(*) AS n FROM core.events WHERE niin = 'PUMP' AND action = 'preventive'"
    )
    assert sparewise.query(preventive) == [{"n": 22}]


def test_excavator_replacements_that_name_no_part_are_left_out_and_counted(field_data):
    source = field_data / "excavators"
    toml = (source / "sparewise.toml").read_text().replace(', Part = ["Pump", "GET"]', "")
    folder = write_folder(toml=toml)
    name = "excavators-cleaned.csv"
    (folder / name).write_bytes((source / name).read_bytes())
    load = sparewise.ingest(folder, max_rejects=0.2)
    assert load.loaded + load.rejected == 1765 - 251
    (unnamed,) = [each for each in load.notices if each.code == "lines_without_a_part"]
    assert unnamed.text.endswith(f"rows 4, 10, 46, 48, 50 and {251 - 5} more.")


def test_generator_fans_of_nelson_and_bearing_cages_of_abernethy(field_data):
    sparewise.ingest(field_data / "life")
    result = sparewise.fit()
    cage, fan = result.rates
    assert (fan.failures, fan.exposure_hours) == (12, pytest.approx(344_440))
    assert (fan.rate_low * 1e5, fan.rate_high * 1e5) == (
        to_digits("2.010281"),
        to_digits("5.644690"),
    )
    assert (fan.weibull_shape, fan.weibull_scale_hours) == (
        to_digits("1.058446"),
        to_digits("26296.85"),
    )
    assert (cage.failures, result.lives[0].lives, cage.exposure_hours) == (6, 1703, 1_014_146)
    assert (cage.weibull_shape, cage.weibull_scale_hours) == (
        to_digits("2.035319"),
        to_digits("11792.18"),
    )


def test_the_repair_rate_of_uss_halfbeak_is_rising(field_data):
    start = datetime(1970, 1, 1)
    with (field_data / "repairable" / "halfbeak.csv").open(newline="") as file:
        rows = [
            (start + timedelta(hours=1000 * float(r["hours"])), r["event"])
            for r in csv.DictReader(file)
        ]
    repairs = "".join(f"101,ENGINE,{when},failure\n" for when, event in rows if event == "report")
    folder = write_folder(
        events=f"asset,niin,date,action\n{repairs}",
        assets=f"asset,observed_from,observed_to\n101,{start},{rows[-1][0]}",
        parts="niin,quantity\nENGINE,1",
    )
    sparewise.ingest(folder)
    (trend,) = sparewise.fit().trends
    assert (trend.repairs, trend.hours, trend.trend) == (71, pytest.approx(25_518.1), "rising")
    assert (trend.shape, trend.scale_hours / 1000) == (to_digits("2.760310"), to_digits("5.44726"))
