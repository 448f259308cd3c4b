import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from sparewise.models import testplan as model

Evidence, Utility = model.Evidence, model.Utility
UTILITIES = [Utility(f, w) for f in ("multiplicative", "additive") for w in (0, 0.3, 0.5, 0.999, 1)]


def test_serpa_table_2_2():
    found = [model.confidence(Evidence(200, failures), 42.3) for failures in range(4)]
    assert found == approx([0.9912, 0.9493, 0.8505, 0.6947], abs=5e-5)


def test_serpa_table_2_4_as_its_equation_gives_it():
    found = [model.confidence(Evidence(hours), 2300) for hours in (172, 192, 212)]
    assert found == approx([0.0721, 0.0801, 0.0881], abs=5e-5)
    assert model.hours_needed(2300, 0, 0.8) == approx(3701.7, abs=0.05)


@pytest.mark.parametrize("failures", [0, 1, 7])
def test_the_lower_bound_is_the_chi_square_one(failures):
    bound = 2 * 232 / stats.chi2.ppf(0.8, 2 * failures + 2)
    assert model.mtbf_lower_bound(Evidence(232, failures), 0.8) == approx(bound)


def test_a_weighted_prior_agrees_with_bayes_rule_by_quadrature():
    def posterior(rate):
        return stats.poisson.pmf(3, rate * 900) ** 0.4 * stats.poisson.pmf(1, rate * 300)

    below, above = (integrate.quad(posterior, *ends)[0] for ends in [(0, 1 / 200), (1 / 200, 0.2)])
    prior = Evidence(900, 3).weighted(0.4)
    assert model.confidence(prior + Evidence(300, 1), 200) == approx(below / (below + above))
    needed = model.hours_needed(200, 1, 0.9, prior)
    assert model.confidence(prior + Evidence(needed, 1), 200) == approx(0.9)


def test_the_priors_forecast_is_negative_binomial():
    chance = model.chance_of_as_many(Evidence(900, 2.5), Evidence(300, 4))
    assert chance == approx(stats.nbinom.sf(3, 3.5, 900 / 1200))


def test_a_series_bound_from_unequal_exposures_keeps_its_confidence():
    rates, hours = np.array([1e-3, 2e-3, 5e-4]), np.array([1000.0, 4000.0, 20_000.0])
    counts = np.random.default_rng(1).poisson(rates * hours, (2000, 3))
    bounds = [model.mtbf_lower_bound(model.series_evidence(c, hours, 0), 0.8) for c in counts]
    assert np.mean(np.array(bounds) <= 1 / rates.sum()) >= 0.8


@pytest.mark.parametrize(
    ("length", "failures", "ratio", "risks", "nominal"),
    [
        (21.5, 17, 1.5, (0.197, 0.196), 0.2),
        (9.3, 5, 3, (0.094, 0.099), 0.1),
        (4.3, 2, 3, (0.175, 0.197), 0.2),
    ],
)
def test_the_standard_fixed_length_plans(length, failures, ratio, risks, nominal):
    good, poor = model.acceptance(length, failures, [ratio, 1])
    assert (1 - good, poor) == approx(risks, abs=5e-4)
    shortest, allowed = model.shortest_plan(ratio, nominal, nominal)
    assert (math.ceil(10 * shortest) / 10, allowed) == (length, failures)


def test_no_shorter_plan_is_within_both_risks():
    shortest, _ = model.shortest_plan(2, 0.05, 0.15)
    lengths, allowed = np.arange(0.01, shortest + 1, 0.01)[:, None], np.arange(60)
    within = (stats.poisson.cdf(allowed, lengths) <= 0.15) & (
        stats.poisson.sf(allowed, lengths / 2) <= 0.05
    )
    assert lengths[within.any(axis=1)].min() == approx(shortest, abs=0.01)


def test_built_in_test_effectiveness_agrees_with_simulated_tests():
    random, runs = np.random.default_rng(2), 200_000
    failures = random.poisson(100 / 40, runs)
    isolated = random.binomial(random.binomial(failures, 0.9), 0.8)
    faultless = (isolated == failures) & (random.poisson(0.003 * 100, runs) == 0)
    share = np.where(failures, isolated / np.maximum(failures, 1), 1)
    assert model.faultless_effectiveness(0.72, 100, 40, 0.003) == approx(faultless.mean(), abs=4e-3)
    assert model.proportional_effectiveness(0.72, 100, 40) == approx(share.mean(), abs=4e-3)
    failed, alarm, detected, placed = random.random((4, runs)) < [[0.3], [0.05], [0.9], [0.8]]
    correct = np.where(failed, detected & placed, ~alarm)
    assert model.single_event_effectiveness(0.72, 0.3, 0.05) == approx(correct.mean(), abs=4e-3)


def test_serpas_maintenance_demonstrations():
    found = [model.demo_outcomes(0.95**2, n).chance_of_at_least(0.8) for n in (5, 15, 25)]
    assert found == approx([0.9222, 0.9486, 0.9701], abs=5e-5)
    assert model.demo_pass_chances(0.95**2, 0.8, np.array([5, 15, 25])) == approx(found)


def test_the_demonstration_is_equation_4_1():
    summed = [
        sum(stats.binom.pmf(d, 7, 0.9) * stats.binom.pmf(i, d, 0.7) for d in range(i, 8))
        for i in range(8)
    ]
    assert model.demo_outcomes(0.63, 7).probabilities == approx(summed)


@pytest.mark.parametrize(("found", "value"), [(0.0, 0.0), (1.0, 1.0)])
def test_a_certain_demonstration(found, value):
    outcomes = model.demo_outcomes(found, 10)
    assert (outcomes.mean, outcomes.floor(0.99), *outcomes.central_interval(0.9)) == (value,) * 4


@pytest.mark.parametrize(
    ("found", "percent", "probability"),
    [(0.9025, 80, 0.95), (0.9025, 81, 0.9), (0.86, 81, 0.99), (0.999, 50, 0.9), (0.6, 55, 0.5)],
)
def test_the_faults_needed_agree_with_a_long_scan(found, percent, probability):
    sizes = np.arange(1, 5000)
    chances = stats.binom.sf(-(-percent * sizes // 100) - 1, sizes, found)
    last_short = sizes[chances < probability].max(initial=0)
    assert model.faults_needed(found, percent / 100, probability) == last_short + 1


@pytest.mark.parametrize("found", [0.7, 0.81, 0.9 * 0.9, 0.8101])
def test_no_size_is_enough_at_or_near_the_requirement(found):
    assert model.faults_needed(found, 0.81, 0.9) is None


def test_serpas_observed_availability():
    outcomes = [model.availability_outcomes(hours, 1 / 0.0236, 2.25) for hours in (50, 200, 350)]
    found = [each.chance_of_at_least(0.95) for each in outcomes]
    assert found == approx([0.6699, 0.4909, 0.5563], abs=5e-5)


@pytest.mark.parametrize("expected", [0.01, 4.72, 9000])
def test_availabilitys_intervals_are_poisson_quantiles(expected):
    outcomes = model.availability_outcomes(200, 200 / expected, 2)
    at_least, low, high = 200 / (200 + 2 * stats.poisson.ppf([0.9, 0.95, 0.05], expected))
    assert (outcomes.floor(0.9), *outcomes.central_interval(0.9)) == approx((at_least, low, high))


@pytest.mark.parametrize("utility", UTILITIES, ids=str)
def test_suitabilitys_distribution_agrees_with_simulated_tests(utility):
    random, runs = np.random.default_rng(3), 100_000
    be = random.binomial(random.binomial(25, 0.9, runs), 0.92) / 25
    ao = 200 / (200 + 2.25 * random.poisson(200 / 50, runs))
    w = utility.weight
    seen = w * be + (1 - w) * ao if utility.form == "additive" else be**w * ao ** (1 - w)
    system = model.Performance(mtbf_hours=50, mean_down_hours=2.25, found=0.9 * 0.92)
    outcomes = utility.outcomes(*system.outcomes(200, 25))
    assert outcomes.mean == approx(seen.mean(), abs=1e-3)
    for level in (0.77, 0.87, 0.93):
        assert outcomes.chance_of_at_least(level) == approx((seen >= level).mean(), abs=6e-3)


@pytest.mark.parametrize("utility", UTILITIES, ids=str)
@pytest.mark.parametrize("requirement", [(0.8, 0.95), (0.1, 0.2), (1, 1)])
def test_the_grid_of_pass_chances_agrees_with_each_distribution(utility, requirement):
    system, hours = model.Performance(mtbf_hours=30, mean_down_hours=2, found=0.8), [1, 38, 76, 190]
    required = float(utility.of(*requirement))
    grid = model.pass_chances(system, utility, required, np.array(hours, dtype=float), 10)
    for (column, length), faults in itertools.product(enumerate(hours), (1, 5, 7, 10)):
        outcomes = utility.outcomes(*system.outcomes(length, faults))
        assert grid[faults - 1, column] == approx(outcomes.chance_of_at_least(required), abs=1e-12)


def test_a_result_that_equals_the_requirement_passes():
    exact = sum(
        stats.binom.pmf(isolated, 10, 0.8) * stats.poisson.pmf(failures, 38 / 30)
        for isolated, failures in itertools.product(range(11), range(40))
        if Fraction(isolated, 10) * Fraction(38, 38 + 2 * failures) >= Fraction(76, 100)
    )
    utility = Utility("multiplicative", 0.5)
    outcomes = utility.outcomes(
        *model.Performance(mtbf_hours=30, mean_down_hours=2, found=0.8).outcomes(38, 10)
    )
    assert outcomes.chance_of_at_least(float(utility.of(0.8, 0.95))) == approx(exact)


@pytest.mark.parametrize("form", ["multiplicative", "additive"])
@pytest.mark.parametrize(
    "observed", [(0.9, 0.9), (0.76, 0.98), (1, 1), (0.5, 0.5), (0, 1), (0.81, 0.9), (0.7, 0.95)]
)
def test_the_passing_weights_agree_with_a_scan(form, observed):
    weights = [
        w
        for w in np.linspace(0, 1, 501)
        if Utility(form, w).of(*observed) >= Utility(form, w).of(0.81, 0.95) - 1e-15
    ]
    expected = approx((weights[0], weights[-1]), abs=2e-3) if weights else None
    assert Utility(form, 0.5).passing_weights(observed, (0.81, 0.95)) == expected
