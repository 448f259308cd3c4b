import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from sparewise.models.missions import (
    Duration,
    Empirical,
    Frequencies,
    Lognormal,
    MissionType,
    Operator,
    Scenario,
    Weibull,
    analytic_effectiveness,
    input_effects,
    share_test_budget,
    simulate_sorties,
)


def table(values, weights=None):
    return Frequencies(np.array(values, float), np.array(weights or [1] * len(values), float))


def fixed(hours):
    return Duration(hours, Empirical(table([1])))


def assert_near(estimate, expected):
    assert 0 < estimate.standard_error < 0.004
    assert abs(estimate.value - expected) < 4 * estimate.standard_error


# Missions take exactly the time allowed, so the two models' assumptions coincide.
PLAIN = Scenario(
    hardware=Duration(40),
    operator_failures=Duration(120),
    down=Duration(6),
    between_missions=Duration(10),
    operator=Operator(),
    environments=table([1]),
    mission_types=(MissionType(3, 4, table([4, 5], [4, 1])), MissionType(1, 12, table([12]))),
)
FORMS = [Weibull(0.6), Weibull(3), Lognormal(1.0), Empirical(table([0, 1, 7], [1, 5, 2]))]


@pytest.mark.parametrize("form", [Weibull(1), *FORMS])
def test_the_simulation_agrees_with_the_analytic_model_where_their_assumptions_coincide(form):
    scenario = replace(PLAIN, down=Duration(6, form), between_missions=Duration(10, form))
    analytic, sorties = analytic_effectiveness(scenario), simulate_sorties(scenario, 100_000, 1)
    is_up = sorties.calls.is_up
    assert_near(sorties.share(is_up), analytic.availability)
    assert_near(sorties.share(sorties.ended("success"), is_up), analytic.reliability)
    assert_near(sorties.effectiveness, analytic.effectiveness)
    failed = sorties.ended("hardware_failure") | sorties.ended("operator_failure")
    operators_share = sorties.share(sorties.ended("operator_failure"), failed)
    assert operators_share.value == pytest.approx(0.25, abs=0.015)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_has_its_mean_and_variation(form):
    draws = Duration(5, form).draw(np.random.default_rng(0), 400_000)
    assert draws.mean() == pytest.approx(5, rel=0.01)
    assert draws.std() / 5 == pytest.approx(form.variation, rel=0.03)


@pytest.mark.parametrize("horizon_hours", [None, 20_000])
def test_ageing_matches_renewal_theory_from_the_steady_state_and_long_after_new(horizon_hours):
    scenario = replace(
        PLAIN,
        hardware=Duration(40, Weibull(3)),
        operator_failures=Duration(30, Lognormal(0.5)),
        mission_types=(MissionType(1, 15, table([15])),),
        horizon_hours=horizon_hours,
    )
    lives = (
        stats.weibull_min(3, scale=40 / math.gamma(4 / 3)),
        stats.lognorm(0.5, scale=30 / math.exp(0.125)),
    )
    lasting = [1 - integrate.quad(life.sf, 0, 15)[0] / life.mean() for life in lives]
    expected = math.prod(lasting) / (1 + 6 / 40 + 6 / 30)
    assert_near(simulate_sorties(scenario, 100_000, 2).effectiveness, expected)


def test_a_short_horizon_matches_the_transient_availability_of_a_markov_chain():
    scenario = replace(PLAIN, down=Duration(60), between_missions=fixed(10), horizon_hours=30)
    failing, mending = 1 / 30, 1 / 60
    hours = np.array([10, 20, 30])
    up = (mending + failing * np.exp(-(failing + mending) * hours)) / (failing + mending)
    sorties = simulate_sorties(scenario, 100_000, 3)
    assert_near(sorties.share(sorties.calls.is_up), up.mean())


def test_a_timeline_with_no_chance_in_it_is_as_worked_by_hand():
    # Up in 0-10, 13-23 and 26-36; called at 4, 8, ... 28 for three hours.
    scenario = replace(
        PLAIN,
        hardware=fixed(10),
        operator_failures=Duration(math.inf),
        down=fixed(3),
        between_missions=fixed(4),
        mission_types=(MissionType(1, 3, table([3])),),
        horizon_hours=28,
    )
    sorties = simulate_sorties(scenario, 1000, 0)
    first_run = sorties.calls.run == 0
    assert sorties.calls.start_hours[first_run & sorties.ended("down_at_start")].tolist() == [
        12,
        24,
    ]
    assert sorties.calls.start_hours[first_run & sorties.ended("hardware_failure")].tolist() == [8]
    assert sorties.effectiveness.value == pytest.approx(4 / 7)


def test_weather_and_skill_match_a_sum_over_every_case():
    operator = Operator(steady=0.5, boost=0.45, decay_per_hour=0.1, retrain_hours=20)
    scenario = replace(
        PLAIN,
        operator=operator,
        environments=table([1, 0.7, 0], [6, 3, 1]),
        mission_types=(MissionType(1, 40, table([3, 25])),),
    )
    starts, along = (np.arange(400) + 0.5)[:, None] / 20, (np.arange(1000) + 0.5) / 1000
    expected = 0
    for ideal, (performance, chance) in itertools.product([3, 25], [(1, 0.6), (0.7, 0.3)]):
        skill = (0.5 + 0.45 * np.exp(-0.1 * ((starts + ideal * along) % 20))).mean(axis=1)
        assert operator.mean_skill_over(starts[:, 0], np.full(400, ideal)) == pytest.approx(
            skill, abs=1e-3
        )
        taken = ideal / (performance * skill)
        expected += chance / 2 * np.mean((taken <= 40) * np.exp(-taken / 30))
    assert_near(simulate_sorties(scenario, 100_000, 4).effectiveness, expected * 30 / 36)


def test_skill_that_never_fades_stays_at_its_peak():
    assert Operator(steady=0.6, boost=0.3, retrain_hours=50).mean_skill == pytest.approx(0.9)


@pytest.mark.parametrize("horizon_hours", [None, 300])
def test_the_standard_error_matches_the_spread_over_seeds(horizon_hours):
    # Missions come so often that neighbours share their fate.
    scenario = replace(PLAIN, between_missions=Duration(1), horizon_hours=horizon_hours)
    estimates = [simulate_sorties(scenario, 2000, seed).effectiveness for seed in range(120)]
    assert np.mean([estimate.standard_error for estimate in estimates]) == pytest.approx(
        np.std([estimate.value for estimate in estimates]), rel=0.2
    )


def test_effects_match_the_analytic_differences():
    hardware, down = input_effects(PLAIN, ["hardware_mtbf_hours", "mean_down_hours"], 100_000, 5)
    for effect, field, mean_hours in [(hardware, "hardware", 40), (down, "down", 6)]:
        lower, higher = (
            analytic_effectiveness(replace(PLAIN, **{field: Duration(mean_hours * factor)}))
            for factor in (0.9, 1.1)
        )
        expected = (higher.effectiveness - lower.effectiveness) / 2
        assert abs(effect.effect - expected) < 4 * effect.standard_error < 0.002


@pytest.mark.parametrize("seed", range(30))
def test_the_test_budget_is_shared_nearly_as_well_as_by_brute_force(seed):
    random = np.random.default_rng(seed)
    spreads, costs = random.uniform(0, 1, 3), random.integers(2, 9, 3).astype(float)
    observed, budget = random.integers(1, 20, 3).astype(float), 80
    plans = np.indices((41, 41, 41)).reshape(3, -1).T
    least = (spreads**2 / (observed + plans[plans @ costs <= budget])).sum(axis=1).min()
    added = share_test_budget(spreads, costs, observed, budget)
    assert added @ costs <= budget
    assert (spreads**2 / (observed + added)).sum() <= 1.03 * least
