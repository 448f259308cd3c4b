from dataclasses import replace
from pathlib import Path

import pytest

import sparewise
from sparewise import effectiveness
from support.command_line import invoke, invoke_json
from support.mission_files import BATTERY, DEPLOYMENT, edited


def test_the_reference_figures_with_no_store():
    result = invoke_json("effectiveness", BATTERY, "--missions", 20_000)
    assert result["availability"] == pytest.approx(0.938967, abs=5e-7)
    assert result["reliability"] == pytest.approx(0.748037, abs=5e-7)
    assert result["effectiveness"] == pytest.approx(0.702382, abs=5e-7)
    simulation = result["simulation"]
    assert (result["method"], simulation["method"]) == ("exact", "simulated")
    assert sum(simulation["outcomes"].values()) == pytest.approx(1)
    assert simulation["effectiveness"] == pytest.approx(
        simulation["availability"] * simulation["reliability"]
    )
    effects = [abs(each["effect"]) for each in result["sensitivity"]]
    assert effects == sorted(effects, reverse=True)
    assert "70.2%" in Path("results/effectiveness.html").read_text(encoding="utf-8")
    assert sparewise.query("SELECT effectiveness_id, standard_error FROM out.effectiveness") == [
        {
            "effectiveness_id": result["effectiveness_id"],
            "standard_error": simulation["effectiveness_standard_error"],
        }
    ]


def test_a_seed_repeats_and_the_test_budget_goes_where_it_helps():
    first, again, other = (effectiveness(DEPLOYMENT, missions=10_000, seed=s) for s in (1, 1, 2))
    assert replace(first, effectiveness_id=2) == again
    assert first.simulation.effectiveness != other.simulation.effectiveness
    efforts = {effort.input: effort for effort in first.test_effort}
    assert 248_500 < sum(effort.spending for effort in efforts.values()) <= 250_000
    assert first.test_effort[0].input == "operator.steady"
    assert efforts["operator.steady"].spending > efforts["hardware_mtbf_hours"].spending
    # The coefficients of variation of a Weibull of shape 1.8 and a lognormal with sigma 0.9.
    assert efforts["hardware_mtbf_hours"].variation == pytest.approx(0.5749, abs=1e-4)
    assert efforts["mean_down_hours"].variation == pytest.approx(1.1171, abs=1e-4)


def test_a_system_that_never_fails():
    Path("perfect.toml").write_text(
        "hardware_mtbf_hours = inf\noperator_mtbf_hours = inf\nmean_down_hours = 0\n"
        'distributions.between_missions = { kind = "empirical", hours = [4, 8] }\n'
        "mission = [{ limit_hours = 2, ideal_hours = [1] }]\n"
        'test = [{ input = "mean_down_hours", cost = 5 }]\n'
    )
    shown = invoke("effectiveness", "perfect.toml", "--missions", 1000, "--test-budget", 50).stdout
    assert "100.0% by the analytic model, and 100.0% in simulation" in shown
    assert "no test is worth its cost" in shown


def test_observed_times_are_scaled_to_a_stated_mean_with_a_warning():
    result = effectiveness(edited(DEPLOYMENT, "missions = 24", "missions = 12"), missions=1000)
    assert "has a mean of 24, and was scaled" in result.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hours = 120", "hours = 0", "hardware_mtbf_hours = 0: Input should be greater than"),
        ("operator_mtbf_hours = 400", "", "operator_mtbf_hours is missing. Add it (inf for no"),
        ('"weibull"', '"gamma"', "hardware.kind = 'gamma': Input should be 'exponential', 'w"),
        (", shape = 1.8", "", "distributions.hardware: kind = 'weibull' needs shape"),
        ('"exponential"', '"exponential", shape = 2', "shape = 2.0 goes with kind = 'weibull'"),
        ("[8, 24, 48]", "[0, 0, 0]", "hours = [0.0, 0.0, 0.0] needs a mean above 0"),
        ("[5, 3, 2]", "[5, 3]", "mission[1]: ideal_weights = [5.0, 3.0] needs one weight for each"),
        ("boost = 0.25", "boost = 0.5", "steady = 0.7 and boost = 0.5 may add up to at most 1"),
        ("performance = 0.85", "performance = 85", "environment[2].performance = 85: Input should"),
        ("variation = 0.2", "", "test[3]: input = 'mission.ideal_hours' needs variation"),
        ("horizon_hours = 720", "horizon_hours = 30", "horizon_hours = 30: it must be at least"),
        ("horizon_hours = 720", "horizon_hours = 1e9", "past the limit of 10,000 failures"),
    ],
)
def test_a_mistake_gets_its_key_its_value_and_what_is_allowed(old, new, message):
    result = invoke("effectiveness", edited(DEPLOYMENT, old, new))
    assert result.exit_code == 1
    assert message in result.stderr
    assert len(result.stderr.splitlines()) <= 2
