import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from sparewise import ingest, upgrade
from support.command_line import invoke, invoke_json
from support.folders import ROOT
from support.indentures import two_cards
from support.stores import stock
from support.toml_edits import edited
from support.upgrade_simulation import missions_flown, simulate_next_block

SAMPLE = ROOT / "sample_data" / "upgrade" / "upgrade.toml"
OPTIONS = [(100, 5), (200, 5), (400, 5), (100, 1), (200, 1), (400, 1)]
PUBLISHED_TESTS = [25, 35, 40, 46, 54, 58]
LAWS = ["constant", "gamma", "stable", "truncated_stable"]


def in_the_papers_order(changes=()):
    options = upgrade(edited(SAMPLE, changes)).options
    return sorted(
        options, key=lambda o: OPTIONS.index((o.development_budget, o.development_periods))
    )


def test_the_command_on_gavers_table_1():
    result = invoke_json("upgrade", SAMPLE)
    assert result["current_block_successes"] == approx(121.05, abs=0.005)
    assert (result["decision"], result["method"], result["warnings"]) == ("develop", "exact", [])
    keys = ("development_budget", "development_periods", "tests", "expected_successes")
    assert [result["options"][0][key] for key in keys] == approx([100, 5, 15, 396.63], abs=0.005)
    page = Path("results/upgrade.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("Expected successes", "Chance of mission success", "396.63")
    )
    assert not Path("sparewise.duckdb").exists()
    assert "spend 100 over 5 periods, and run 15 tests" in invoke("upgrade", SAMPLE).stdout


@pytest.mark.parametrize(
    ("survives", "successes", "tests"),
    [
        (0.8, [396.63, 386.20, 365.79, 372.92, 346.96, 300.54], [15, 25, 30, 36, 43, 48]),
        (0, [395.95, 385.37, 364.64, 372.22, 346.13, 299.34], [25, 35, 40, 46, 53, 58]),
    ],
)
def test_gavers_table_2(survives, successes, tests):
    options = in_the_papers_order({"defects.defect_survives_mission": survives})
    assert [option.expected_successes for option in options] == approx(successes, abs=0.005)
    assert [option.tests for option in options] == tests


@pytest.mark.parametrize(
    ("law", "shape", "expected"),
    [
        ("gamma", 0.4, [0.8313, 0.8179, 0.7949, 0.7848, 0.7398, 0.6674]),
        ("stable", 0.4, [0.7876, 0.7787, 0.7473, 0.7465, 0.7025, 0.6227]),
        ("stable", 0.1, [0.4776, 0.4760, 0.4482, 0.4556, 0.4275, 0.3699]),
    ],
)
def test_gavers_tables_3_and_4(law, shape, expected):
    options = in_the_papers_order({"defects.distribution": repr(law), "defects.shape": shape})
    found = [
        option.curve_probability[option.curve_tests.index(tests)]
        for option, tests in zip(options, PUBLISHED_TESTS, strict=True)
    ]
    assert found == approx(expected, abs=5e-5)


def within_four_errors_of(sample):
    return approx(sample.mean(), abs=4 * sample.std() / len(sample) ** 0.5)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("most_tests", [4, 100], ids=["defects remain", "best testing"])
def test_a_simulation_agrees_with_the_formulas(law, most_tests):
    file = edited(
        SAMPLE,
        {
            "defects.distribution": repr(law),
            "development_budgets": [200],
            "development_periods": [1],
            "max_tests_per_period": most_tests,
        },
    )
    (option,) = upgrade(file).options
    successes, chances, removed = simulate_next_block(
        tomllib.loads(file.read_text()), 200, 1, option.tests, 100_000, np.random.default_rng(5)
    )
    assert option.expected_successes == within_four_errors_of(successes)
    assert option.success_probability == within_four_errors_of(chances)
    if law != "stable":
        assert option.defects_removed == within_four_errors_of(removed)


@pytest.mark.parametrize("unit_cost", [1, 10, 500])
def test_a_simulation_agrees_for_the_current_block(unit_cost):
    random = np.random.default_rng(6)
    flown = missions_flown(2000 / unit_cost, 100, 0.33, 100_000, random)
    result = upgrade(edited(SAMPLE, {"current.unit_cost": unit_cost}))
    assert result.current_block_successes == within_four_errors_of(random.binomial(flown, 0.4))


def test_a_block_that_never_becomes_obsolete_uses_every_copy():
    result = upgrade(edited(SAMPLE, {"current.obsolescence_rate": 0}))
    assert (result.decision, result.current_block_successes) == ("buy_current", 800)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("shape", [1e-9, 0.999])
def test_with_no_defects_one_test_a_period_is_best(law, shape):
    changes = {"defects.distribution": repr(law), "defects.mean": 0, "defects.shape": shape}
    for option in in_the_papers_order(changes):
        assert option.tests_per_period == 1
        assert option.success_probability == option.design_probability


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"defects.distribution": "'stable'"}, "has no mean"),
        ({"max_tests_per_period": 10}, "the most allowed: 100 over 1 period"),
        ({"development_budgets": [100, 1999]}, "any unit is bought: 1,999 over 1 period"),
    ],
)
def test_warnings(changes, warning):
    assert warning in " ".join(upgrade(edited(SAMPLE, changes)).warnings)


def test_the_curves_stop_where_the_money_does():
    changes = {"total_budget": 130, "development_budgets": [100], "development_periods": [5]}
    (option,) = upgrade(edited(SAMPLE, changes)).options
    assert option.curve_tests == (5, 10)  # Each costs 2.2.


def test_the_current_blocks_success_from_a_mission_file_beside_it():
    changes = {"current.success_probability": None, "current.mission_file": "'mission.toml'"}
    file = edited(SAMPLE, changes, "study/upgrade.toml")
    assert "Cannot read" in invoke("upgrade", file).stderr
    edited(ROOT / "sample_data" / "mission" / "baseline.toml", name="study/mission.toml")
    assert upgrade(file).current_block_probability == approx(0.781617, abs=5e-7)
    assert not Path("sparewise.duckdb").exists()


def test_the_current_blocks_success_from_the_store(radar):
    file = edited(SAMPLE, {"current.success_probability": None, "current.mission_days": 90})
    result = invoke_json("upgrade", file, "--db", radar, "--system", "spy-1d")
    assert result["current_block_probability"] == approx(0.536716, abs=5e-7)
    assert result["current_block_successes"] == approx(121.05 * 0.536716 / 0.4, abs=0.01)


def test_a_lower_bound_on_the_current_block_is_not_called_exact():
    shared = "niin,quantity,parent_niin\nBOX,1,\nCASE,1,\nA,1,BOX\nA,1,CASE\nB,1,BOX"
    ingest(two_cards(parts=shared, stock=stock(A=1, BOX=1, CASE=1)))
    file = edited(SAMPLE, {"current.success_probability": None, "current.mission_days": 90})
    assert "(lower bound)" in invoke("upgrade", file).stdout


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"current.success_probability": 1.4}, "current.success_probability = 1.4"),
        ({"next.goal_probability": "true"}, "true or false is not allowed"),
        ({"development_budgets": [100, 2000]}, "before any copy is bought"),
        ({"test_cost": 5000}, "before any copy of the next block is bought"),
        ({"defects.alpha3": 10}, "before any copy of the next block is bought"),
        ({"current.unit_cost": 2001}, "buys no copy"),
        ({"development_periods": [0]}, "development_periods[1] = 0"),
        ({"development_budgets": []}, "at least 1 item"),
        ({"defects.distribution": "'stable'", "defects.shape": 1}, "order of a stable law"),
        ({"defects.shape": None}, "add a shape"),
        ({"current.mission_days": 3}, "just one of"),
        ({"max_tests_per_period": 10**9}, "lower max_tests_per_period"),
        ({"total_budget": "nan"}, "finite"),
        ({"tset_cost": 1}, "Did you mean 'test_cost'"),
        ({"current.success_probability": None, "current.mission_days": 3}, "sparewise ingest"),
    ],
)
def test_a_bad_file_exits_1_and_writes_nothing(changes, message):
    result = invoke("upgrade", edited(SAMPLE, changes))
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
    assert not Path("results").exists()
