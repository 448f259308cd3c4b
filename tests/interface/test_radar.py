"""The radar of Kamel and Doerr (2022), against exact values worked out independently."""

import csv

import pytest

import sparewise
from support.digits import to_digits
from support.folders import PUBLISHED_STOCK, RADAR


def test_run_finds_ten_spares_and_writes_them():
    (plan,) = sparewise.run(RADAR).systems
    assert (plan.total_spares, plan.optimal, plan.gap, plan.method) == (10, True, 0, "exact")
    assert plan.probability == to_digits("0.852737")
    assert plan.total_cost is None
    assert [notice.code for notice in plan.notices] == ["given_mtbfs"]
    with open("results/spares.csv", newline="", encoding="utf-8") as file:  # noqa: PTH123
        assert {row["niin"]: int(row["spares"]) for row in csv.DictReader(file)} == plan.spares


def test_the_unspared_system_and_its_subsystems(radar):
    result = sparewise.endurance()
    assert result.probability == to_digits("0.536716")
    assert [result.mean_days, result.sd_days, result.endurance_days] == [
        to_digits(value) for value in ("114.644", "82.021", "28.877")
    ]
    assert {
        s.block_id: [s.mean_days, s.sd_days, s.endurance_days, s.failure_share]
        for s in result.subsystems
    } == {
        block_id: [to_digits(value) for value in values.split()]
        for block_id, values in {
            "420786": "1374.0 1374.0 223.30 0.0834",
            "420899": "137.13 88.31 40.22 0.7732",
            "421491": "559.14 429.28 135.48 0.1412",
            "421965": "3516.0 2214.9 1352.1 0.0022",
        }.items()
    }


def test_each_niin_matches_table_1(radar):
    niins = {niin.niin: niin for niin in sparewise.endurance().niins}
    with PUBLISHED_STOCK.with_name("radar_published.csv").open(newline="") as file:
        published = list(csv.DictReader(file))
    assert len(published) == len(niins) == 51
    for row in published:
        niin = niins[row["niin"]]
        assert (niin.installed, niin.required) == (int(row["installed"]), int(row["required"]))
        assert niin.mean_days == pytest.approx(float(row["mean_days"]), rel=1e-4)
        # The report computed its 3-of-4 rows as 2-of-3, and approximated its one mixed NIIN.
        if (niin.installed, niin.required) not in [(4, 3), (11, 8)]:
            assert niin.sd_days == pytest.approx(float(row["sd_days"]), rel=0.01)
            assert niin.endurance_days == pytest.approx(float(row["p15_days"]), rel=0.01)


@pytest.mark.parametrize(
    ("options", "total", "probability"),
    [
        ({"policy": "hold"}, 10, "0.858313"),
        ({"rates": "point"}, 10, "0.852737"),
        ({"days": 180, "probability": 0.95}, 40, "0.952032"),
        ({"ships": 3}, 3 * 19, "0.862920"),
        ({"ships": 3, "policy": "hold"}, 3 * 18, "0.850116"),
        ({"ships": 3, "pooled": True}, 14, "0.857373"),
        ({"ships": 3, "pooled": True, "policy": "hold"}, 14, "0.861128"),
    ],
)
def test_fewest_spares(radar, options, total, probability):
    plan = sparewise.spares(**options)
    assert (plan.total_spares, plan.optimal) == (total, True)
    assert plan.probability == to_digits(probability)
    if options == {"ships": 3}:
        assert sum(plan.spares.values()) == 19
        assert (plan.pooling.pooled_total, plan.pooling.saving) == (14, 57 - 14)


@pytest.mark.parametrize(
    ("policy", "probability", "days", "days_on_three_ships"),
    [("replace", "0.852428", "91.49", "32.08"), ("hold", "0.852679", "91.65", "32.09")],
)
def test_the_published_list(radar, policy, probability, days, days_on_three_ships):
    one = sparewise.endurance(stock=PUBLISHED_STOCK, policy=policy)
    three = sparewise.endurance(stock=PUBLISHED_STOCK, policy=policy, ships=3)
    assert (one.probability, one.endurance_days) == (to_digits(probability), to_digits(days))
    assert three.endurance_days == to_digits(days_on_three_ships)
    if policy == "hold":
        assert one.mean_days == to_digits("249.9")


def test_other_sources_calibrated_to_86_days(radar):
    result = sparewise.endurance(observed_mdbcf=86)
    assert result.mean_days == pytest.approx(86)
    assert result.other_mtbf_days == to_digits("273.81")
    assert result.other_failure_share == to_digits("0.314")
    assert result.endurance_days == to_digits("18.02")

    unreachable = sparewise.spares(observed_mdbcf=86)
    assert (unreachable.feasible, unreachable.spares) == (False, {})
    assert unreachable.best_probability == to_digits("0.719866")
    assert "Other sources" in unreachable.reason
    assert sparewise.spares(observed_mdbcf=86, probability=0.65).total_spares == 14


def test_the_screen_leaves_out_the_niins_published_above_9000_days(radar):
    result = sparewise.endurance(max_mdbcf=9000)
    assert set(result.screened_niins) == {
        *("016258448", "013343887", "012584185", "012646946", "013152590")
    }
    assert len(result.niins) == 46
    assert result.probability > 0.536716
