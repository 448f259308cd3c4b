import itertools
import math
import shlex
from pathlib import Path

import pytest
from pytest import approx
from scipy import stats

from sparewise import testplan
from support.command_line import invoke, invoke_json
from support.folders import ROOT
from support.toml_edits import edited

SAMPLE = ROOT / "sample_data" / "testplan" / "suitability.toml"
BIT = "--detection 0.95 --isolation 0.95"


def words(line):
    return ["testplan", *(SAMPLE if word == "FILE" else word for word in shlex.split(line))]


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("confidence --hours 200 --mtbf 42.3 --failures 2", "confidence", 0.8505),
        ("confidence --hours 200 --mtbf 42.3 --step-hours 500", "confidence", 0.9912),
        (
            "confidence --hours 80 --mtbf 42.3 --failures 1 --prior-hours 240 --prior-failures 2 "
            "--prior-weight 0.5",
            "confidence",
            0.8505,
        ),
        ("hours --mtbf 2300", "hours", 2300 * math.log(5)),
        ("hours --mtbf 2300 --prior-hours 1000 --prior-failures 0", "hours_saved", 1000),
        ("hours --mtbf 2300 --prior-hours 1e6 --prior-failures 0", "hours", 0),
        ("plan --mtbf 100 --ratio 1.5", "failures", 17),
        ("risks --hours 930 --mtbf 100 --failures 5 --ratio 3", "consumer_risk", 0.0986),
        (f"bit {BIT} --hours 100 --mtbf 50 --false-alarms-per-hour 0.01", "faultless", 0.3027),
        (
            f"bit {BIT} --failure-probability 0.2 --false-alarm-probability 0.05",
            "single_event",
            0.9405,
        ),
        (f"demo {BIT} --required 0.8 --faults 15", "pass_probability", 0.9486),
        ("demo --detection 1 --isolation 1 --required 1", "faults_needed", 1),
        ("demo --detection 0 --isolation 1 --required 0.5", "pass_probability", 0),
        (
            "availability --hours 50 --mtbf 42.37288 --mean-down-hours 2.25 --required 0.95",
            "pass_probability",
            0.6699,
        ),
        (
            "availability --hours 50 --mtbf 50 --mean-down-hours 2 --required 1",
            "pass_probability",
            1 / math.e,
        ),
        ("suitability FILE", "required", math.sqrt(0.81 * 0.95)),
        ("design FILE", "best_probability", 1),
        ("score FILE", "required", math.sqrt(0.81 * 0.95)),
    ],
)
def test_each_command_answers_and_writes_a_report_only_if_asked(line, key, value):
    result = invoke_json(*words(line))
    assert (result[key], result["method"]) == (approx(value, abs=1e-4), "exact")
    assert not list(Path().iterdir())
    printed = invoke(*words(line), "--out", "pages")
    assert printed.exit_code == 0, printed.output
    page = Path("pages", f"testplan_{line.split()[0]}.html").read_text(encoding="utf-8")
    assert printed.stdout.splitlines()[0] in page
    assert "<svg" in page


def test_no_failure_gives_a_lower_bound_and_no_infinite_mtbcf():
    result = invoke_json(*words("confidence --hours 232 --mtbf 42.3 --failures 0"))
    assert result["observed_mtbf_hours"] is None
    assert result["mtbf_lower_hours"] == approx(232 / math.log(5))


def test_the_printed_hours_are_enough():
    printed = invoke(*words("hours --mtbf 2300")).stdout.partition("Test for")[2].split()[0]
    printed = printed.replace(",", "")
    assert testplan.confidence(hours=float(printed), mtbf=2300).met
    assert testplan.confidence(hours=testplan.hours(mtbf=2300).hours, mtbf=2300).met


def test_a_poor_prior_costs_hours():
    result = invoke(*words("hours --mtbf 100 --prior-hours 100 --prior-failures 5"))
    assert "Hours added by the prior" in result.stdout


def test_a_test_that_contradicts_its_prior_is_flagged():
    prior = {"hours": 100, "mtbf": 500, "prior_hours": 50_000, "prior_failures": 10}
    assert "disagrees" in testplan.confidence(failures=3, **prior).warnings[0]
    assert not testplan.confidence(failures=0, **prior).warnings


def test_a_store_that_is_named_but_not_used_is_flagged():
    assert "not used" in testplan.hours(mtbf=100, system="PUMP").warnings[0]


def test_serpas_table_4_3_b():
    rows = testplan.suitability(SAMPLE).by_weight[0:11:2]
    assert [r.of_means for r in rows] == approx(
        [0.998, 0.978, 0.959, 0.939, 0.921, 0.903], abs=6e-4
    )
    assert [r.of_bounds for r in rows] == approx([0.978, 0.93, 0.884, 0.841, 0.799, 0.76], abs=5e-4)
    assert [r.required for r in rows] == approx([0.95, 0.92, 0.891, 0.863, 0.836, 0.81], abs=5e-4)


def test_serpas_table_4_4():
    actual, first, second = testplan.score(SAMPLE).results
    assert (actual.suitability, actual.observed_mtbf_hours) == (1, None)
    assert (first.bit_effectiveness, first.availability) == approx((0.90, 0.90), abs=0.005)
    assert (second.bit_effectiveness, second.availability) == approx((0.76, 0.98), abs=0.005)
    assert (actual.met, first.met, second.met) == (True, True, False)
    assert testplan.score(edited(SAMPLE, {"weight": 0.25})).results[2].met


@pytest.mark.parametrize("form", ["multiplicative", "additive"])
def test_the_cheapest_design_agrees_with_brute_force(form):
    def passes(hours, faults, mtbf, found):
        def suitability(be, ao):
            return (be * ao) ** 0.5 if form == "multiplicative" else (be + ao) / 2

        isolated, failures = stats.binom.pmf(range(faults + 1), faults, found), range(30)
        failed = stats.poisson.pmf(failures, hours / mtbf)
        return sum(
            isolated[i] * failed[r]
            for i, r in itertools.product(range(faults + 1), failures)
            if suitability(i / faults, hours / (hours + 2.25 * r)) >= suitability(0.81, 0.95)
        )

    costs = [
        (150 * hours + 900 * faults, hours, faults)
        for hours, faults in itertools.product(range(15, 100, 10), range(3, 31))
        if passes(hours, faults, 1000, 0.95**2) >= 0.95
        and passes(hours, faults, 20, 0.85**2) <= 0.1
    ]
    grid = {"min_hours": 15, "step_hours": 10, "max_hours": 95, "min_faults": 3, "max_faults": 30}
    changes = {"form": repr(form)} | {f"design.{key}": value for key, value in grid.items()}
    best = testplan.design(edited(SAMPLE, changes)).cheapest
    assert (best.cost, best.hours, best.faults) == min(costs)
    assert best.pass_probability == approx(passes(best.hours, best.faults, 1000, 0.95**2))


@pytest.mark.parametrize("most_faults", [1, 12])
def test_a_design_out_of_reach_exits_3(most_faults):
    file = edited(SAMPLE, {"design.max_faults": most_faults})
    result = invoke_json("testplan", "design", file, "--out", "pages", exit_code=3)
    assert (result["feasible"], result["cheapest"]) == (False, None)
    assert result["best_probability"] is None or result["best_probability"] < 0.95


def test_a_design_with_no_poor_system_says_that_it_proves_little():
    text = SAMPLE.read_text(encoding="utf-8").partition("\n[poor_system]")[0]
    Path("good.toml").write_text(text.replace("probability = 0.95", "probability = 0.85"))
    result = testplan.design("good.toml")
    assert (result.cheapest.hours, result.cheapest.faults) == (1, 1)
    assert "no [poor_system]" in result.warnings[0]
    refused = invoke("testplan", "score", "good.toml")
    assert (refused.exit_code, "no [[result]] table" in refused.stderr) == (1, True)


def test_a_results_name_stays_text():
    file = edited(SAMPLE, {"result.name": "'<img src=x>'"})
    (page,) = testplan.score(file, out="pages").files
    assert "<img" not in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("confidence --hours 0 --mtbf 42.3", "greater than 0"),
        ("confidence --hours inf --mtbf 42.3", "finite"),
        ("confidence --hours 9 --mtbf 42.3 --failures -1", "failures"),
        ("hours --mtbf 100 --confidence 80", "confidence"),
        ("hours --mtbf 100 --prior-hours 50", "together"),
        ("hours --mtbf 100 --prior-niin 1 --prior-system", "only one"),
        ("hours --mtbf 100 --prior-weight 0.5", "needs"),
        ("hours --mtbf 100 --prior-niin ''", "blank"),
        ("plan --mtbf 100 --ratio 1", "ratio"),
        ("plan --mtbf 100 --ratio 1.0001", "Raise --ratio"),
        ("demo --detection 1.2 --isolation 1 --required 0.8", "detection"),
        (f"bit {BIT}", "single event"),
        (f"bit {BIT} --hours 5", "together"),
        (f"bit {BIT} --hours 5 --mtbf 5 --false-alarm-probability 0.1", "timed test"),
        ("availability --hours 1e9 --mtbf 1 --mean-down-hours 1 --required 0.5", "limit is 10,000"),
    ],
)
def test_a_flag_out_of_range_exits_2(line, message):
    result = invoke(*words(line))
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("command", "changes", "message"),
    [
        ("suitability", {"test.hours": 0}, "test.hours = 0"),
        ("suitability", {"system.detection": 95}, "system.detection = 95"),
        ("suitability", {"system.mtbf_hours": 0.001}, "limit is 10,000"),
        ("design", {"poor_system.mtbf_hours": 0.001}, "Lower design.max_hours"),
        ("design", {"design.max_hours": 1e6}, "raise step_hours"),
        ("design", {"design.min_hours": 600}, "raise max_hours"),
        ("score", {"result.isolated": 26}, "cannot exceed"),
        ("score", {"result.failures": 1}, "add downtime_hours"),
        ("score", {"result.name": "'Test 1'"}, "name of its own"),
    ],
)
def test_a_bad_file_exits_1(command, changes, message):
    result = invoke("testplan", command, edited(SAMPLE, changes))
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
