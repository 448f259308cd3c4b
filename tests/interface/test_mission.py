from pathlib import Path

import pytest

import sparewise
from sparewise import mission
from support.command_line import invoke, invoke_json
from support.folders import RADAR
from support.mission_files import BASELINE, edited

CANDIDATES = sorted(BASELINE.parent.glob("*.toml"))


def test_the_reference_mission_with_no_store():
    (candidate,) = invoke_json("mission", BASELINE)["candidates"]
    assert candidate["reliability"] == pytest.approx(0.781617, abs=5e-7)
    assert candidate["reliability_by_phase_product"] == pytest.approx(0.850867, abs=5e-7)
    assert candidate["sustainment_mtbf_hours"] == pytest.approx(12.19512, abs=5e-6)
    assert candidate["availability"] == pytest.approx(0.960615, abs=5e-7)
    assert candidate["life_cycle_cost"] == pytest.approx(4_226_000)
    assert candidate["losses_per_1000"] == pytest.approx(218.383, abs=5e-4)
    assert (candidate["worst_phase"], candidate["worst_system"]) == ("Simulation", "S1")
    drivers = {driver["input"]: driver["cost_if_higher"] for driver in candidate["cost_drivers"]}
    assert next(iter(drivers)) == "cost.years"
    assert drivers["S4.malfunctions_per_hour"] == pytest.approx(4_226_000 + 0.0024 * 20_000 * 900)
    assert "78.2%" in Path("results/mission.html").read_text(encoding="utf-8")
    assert sparewise.query("SELECT reliability FROM out.missions") == [
        {"reliability": candidate["reliability"]}
    ]

    assert "no data yet" in invoke("spares").stderr
    assert sparewise.ingest(RADAR).loaded > 0


def test_candidates_are_ruled_out_ranked_and_marked():
    result = mission(CANDIDATES)
    assert [(c.name, c.rank, c.non_dominated) for c in result.candidates] == [
        ("Third server", 1, True),
        ("Mission planning network", 2, True),
        ("Leased network", 3, False),
        ("Lean network", None, False),
    ]
    assert result.candidates[1].cost_effectiveness == pytest.approx(0.781617 * 0.960615 / 4.226)
    assert result.candidates[3].unmet_requirements == ("reliability of 0.5651 is below 0.75",)


def test_a_flag_holds_every_candidate_and_a_limit_may_be_met_exactly():
    shown = invoke("mission", *CANDIDATES, "--max-life-cycle-cost", 4_226_000).stdout
    assert "Only Mission planning network meets" in shown
    assert "life_cycle_cost of 4,448,000 is above 4,226,000" in shown


def test_with_every_candidate_ruled_out_the_target_is_unreachable():
    too_big = edited(BASELINE, "[cost]", 'checks = { "Fits one rack" = false }\n[cost]')
    result = invoke_json("mission", too_big, BASELINE, "--min-reliability", 0.78162, exit_code=3)
    assert not result["feasible"]
    assert result["best_probability"] == pytest.approx(0.781617, abs=5e-7)
    assert len({candidate["name"] for candidate in result["candidates"]}) == 2
    assert result["candidates"][0]["unmet_requirements"] == [
        "reliability of 0.7816 is below 0.78162",
        "fails the check 'Fits one rack'",
    ]


def test_zero_rates_and_a_file_with_no_costs():
    Path("bare.toml").write_text(
        'name = "<b>Bare</b>"\nmean_down_hours = 2\n'
        "requirements = { min_sustainment_mtbf_hours = 9 }\n"
        'phase = [{ name = "Go", hours = 5, needs = { A = 1 } }]\n'
        'system = [{ name = "A", failures_per_hour = 0, malfunctions_per_hour = 0 }]\n'
    )
    result = mission("bare.toml", BASELINE)
    bare = result.candidates[0]
    assert (bare.reliability, bare.availability, bare.rank) == (1, 1, 1)
    assert bare.sustainment_mtbf_hours is bare.worst_system is bare.life_cycle_cost is None
    assert result.ranked_by == "effectiveness"
    assert "for want of a cost" in result.warnings[0]
    assert "<b>Bare" not in result.files[0].read_text(encoding="utf-8")
    with pytest.raises(sparewise.InputError, match="max_life_cycle_cost = 5 without cost"):
        mission("bare.toml", max_life_cycle_cost=5)


def test_redundancy_may_change_between_phases():
    modes = 'redundancy = ["STANDBY", "Active", "standby", "standby"]'
    changed = mission(edited(BASELINE, 'redundancy = "standby"', modes)).candidates[0].reliability
    active = mission(edited(BASELINE, '"standby"', '"active"')).candidates[0].reliability
    assert changed == pytest.approx(active)
    assert changed < 0.78


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hours = 24", "hours = -24", "phase[1].hours = -24: Input should be greater than or eq"),
        ("hours = 24", "hours = true", "phase[1].hours = True: give a number"),
        ("S2 = 3", "S2 = 5", "phase[1].needs.S2 = 5: it can be at most the 4 installed"),
        ("S2 = 3", "s2 = 3", "needs.s2 = 3: no [[system]] has that name. Did you mean 'S2'?"),
        ("0.004, 0.002]", "0.004]", "failures_per_hour = [0.002, 0.003, 0.004]: give one value"),
        ("0.004, 0.002]", "nan, 0.002]", "system[1].failures_per_hour[3] = nan: Input should be"),
        ('"standby"', '"cold"', "redundancy = 'cold': Input should be 'active' or 'standby'"),
        ("installed = 4", "instaled = 4", "Did you mean 'installed'?"),
        ("installed = 4", "installed = 4000", "less than or equal to 1000"),
        ('name = "S5"', 'name = "S4"', "system.name = 'S4' stands more than once"),
        ("malfunctions_per_hour = 0.009", "", "system[5].malfunctions_per_hour is missing"),
        ("hours = 0.5", 'hours = { nin = "1" }', "mean_down_hours.nin is not a known setting. Did"),
        ("hours = 0.5", "hours = {}", "mean_down_hours: name a system, a block or a niin"),
        ("hours = 0.5", 'hours = { niin = "1" }', "{ niin = '1' }: There is no store"),
    ],
)
def test_a_mistake_gets_its_key_its_value_and_what_is_allowed(old, new, message):
    result = invoke("mission", edited(BASELINE, old, new))
    assert result.exit_code == 1
    assert message in result.stderr
    assert len(result.stderr.splitlines()) <= 3
    assert not Path("sparewise.duckdb").exists()
