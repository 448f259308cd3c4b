"""The cases that only the simulator covers, against values derived by hand or by brute force."""

import numpy as np
import pytest
from scipy import integrate, stats

from sparewise.models import TooLargeError
from sparewise.models.simulation import Ages, Needs, sections_of, simulate
from support.block_trees import (
    Node,
    assert_agrees,
    cannibalised_probability,
    flattened,
    in_place_probability,
    random_top,
    scenario,
)

RUNS = 20_000


def check(case, hours, probability, runs=RUNS):
    assert_agrees(simulate(case, hours, runs, 1).probability, probability, runs)


def small_case(seed, most_parts, **rules):
    rng = np.random.default_rng(seed)
    while True:
        top, count = random_top(rng, choices=True, shared=True, most_units=2)
        parts = sum(len(node.parts) * units[0] for node, _, units in flattened(top))
        if count <= 5 and 4 <= parts <= most_parts:
            rates = rng.uniform(1, 3, count) / (1000 * parts)
            return top, scenario(top, rates, spares=rng.integers(0, 2, count), **rules)


def test_two_branches_that_share_a_niin():
    """Either branch will do, and either copy of the shared part serves it."""
    top = Node(children=(Node((0, 1)), Node((0, 2))), choose=1)
    shared, left, right = np.exp(-np.array([0.9, 0.5, 0.7]))
    case = scenario(top, [0.9, 0.5, 0.7])
    check(case, 1, (1 - (1 - shared) ** 2) * (1 - (1 - left) * (1 - right)))
    in_place = scenario(top, [0.9, 0.5, 0.7], cannibalize=False)
    check(in_place, 1, 1 - (1 - shared * left) * (1 - shared * right))


@pytest.mark.parametrize("seed", range(30))
def test_shared_niins_against_every_state_and_selection(seed):
    top, case = small_case(seed, 30, policy=["replace", "hold"][seed % 2])
    check(case, 1500, cannibalised_probability(top, case, 1500))


def test_thirty_like_branches_need_no_list_of_their_selections():
    top = Node(children=tuple(Node((0, own)) for own in range(1, 31)), choose=15)
    enough = stats.binom.sf(14, 30, np.exp(-np.array([0.6, 0.5])))
    check(scenario(top, [0.6] + [0.5] * 30), 1, enough.prod(), runs=4000)


def test_too_many_different_selections_are_refused():
    branches = tuple(Node((pool,)) for pool in range(16))
    top = Node(tuple(range(16)), branches, choose=8)
    with pytest.raises(TooLargeError, match="share NIINs"):
        simulate(scenario(top, [1] * 16), 1, 2, 1)


def test_subsystems_that_are_branches_each_have_first_call_on_a_shared_niin():
    top = Node((0,), (Node((0, 1)), Node((0, 0))), choose=1)
    outcome = simulate(scenario(top, [0.5, 0.2]), 1, RUNS, 1)
    enough = stats.binom.sf([1, 2], 4, np.exp(-0.5))
    assert_agrees(outcome.subsystem_alive[0], enough[0] * np.exp(-0.2), RUNS)
    assert_agrees(outcome.subsystem_alive[1], enough[1], RUNS)


def test_ships_share_an_uncertain_rate_inside_a_choice():
    """Two ships: expand (1 - (1 - a)(1 - b))^2, where E[exp(-n G x)] = (1 + nx/s)^-s."""
    top = Node(children=(Node((0,)), Node((1,))), choose=1)
    (a1, b1), (a2, b2) = ((1 + n * np.array([1.5, 2.0]) / 0.8) ** -0.8 for n in (1, 2))
    both = a2 + b2 + a2 * b2 + 2 * a1 * b1 - 2 * a2 * b1 - 2 * a1 * b2
    assert both > (a1 + b1 - a1 * b1) ** 2 + 0.05
    check(scenario(top, [1.5, 2.0], rate_shape=0.8, ships=2), 1, both)


@pytest.mark.parametrize(
    ("standby", "probability"),
    [(False, 1 - (1 - np.exp(-1.2)) ** 2), (True, np.exp(-1.2) * (1 + 1.2))],
)
def test_two_units_of_a_block_whose_parts_stay_in_place(standby, probability):
    top = Node((0, 1), installed=2, standby=standby)
    check(scenario(top, [0.5, 0.7], cannibalize=False), 1, probability)


@pytest.mark.parametrize("seed", range(30))
def test_parts_in_place_against_a_markov_chain(seed):
    top, case = small_case(seed, 10, cannibalize=False)
    check(case, 1500, in_place_probability(top, case, 1500))


@pytest.mark.parametrize("standby", [False, True])
@pytest.mark.parametrize("spares", [(1, 0, 0), (0, 2, 1), (2, 1, 1)])
def test_held_spares_go_where_they_save_the_block(standby, spares):
    blocks = Node((0, 1), installed=2, standby=standby), Node((1, 2), installed=3, required=2)
    top = Node((2,), blocks)
    case = scenario(top, [0.8, 0.3, 0.1], spares=spares, policy="hold", cannibalize=False)
    check(case, 1, in_place_probability(top, case, 1))


def test_pooled_ships_share_spares_but_not_fitted_parts():
    ship = Node(children=(Node((0,), installed=2), Node((1,))))
    case = scenario(ship, [0.8, 0.2], spares=1, ships=2, pooled=True, cannibalize=False)
    group = Node(children=(ship,), installed=2, required=2)
    check(case, 1, in_place_probability(group, case, 1))


def test_subsystems_run_on_after_the_system_is_down():
    top = Node(children=(Node((0, 1), installed=2), Node((0,))))
    outcome = simulate(scenario(top, [0.9, 0.3], cannibalize=False), 1, RUNS, 1)
    assert_agrees(outcome.subsystem_alive[0], 1 - (1 - np.exp(-1.2)) ** 2, RUNS)
    assert_agrees(outcome.subsystem_alive[1], np.exp(-0.9), RUNS)


@pytest.mark.parametrize(
    ("top", "matters"),
    [
        (Node((0, 1), (Node((0,), installed=2, required=2),)), False),
        (Node((1,), (Node((0,), installed=3, required=2, standby=True),)), False),
        (Node(children=(Node((0,), installed=2), Node((1,))), choose=1), False),
        (Node((0, 1), installed=2), True),
        (Node((0, 0), (Node((1,)),), installed=2), True),
        (Node((0, 1), (Node((0,), installed=2),)), True),
        (Node(children=(Node((0,)), Node((1,))), choose=1, installed=2, required=2), True),
    ],
)
def test_where_cannibalisation_makes_a_difference(top, matters):
    kept = scenario(top, [0.6, 0.4], spares=[0, 1], cannibalize=False)
    assert any(section.in_place for section in sections_of(kept)) == matters
    difference = in_place_probability(top, kept, 1) - cannibalised_probability(top, kept, 1)
    assert (abs(difference) > 1e-9) == matters


def fleet(*ships):
    counts = np.array([len(ages) for ages in ships])
    return Ages(np.concatenate(ships).astype(float), np.cumsum(counts) - counts, counts)


def lasts(age, hours, shape=3.0):
    return np.exp(np.power(age, shape) - np.power(np.add(age, hours), shape))


@pytest.mark.parametrize("shape", [0.5, 3.0])
@pytest.mark.parametrize("policy", ["replace", "hold"])
def test_an_aged_part_and_one_new_spare(shape, policy):
    def fails_and_spare_lasts(t):
        return shape * (0.8 + t) ** (shape - 1) * lasts(0.8, t, shape) * lasts(0, 1 - t, shape)

    exact = lasts(0.8, 1, shape) + integrate.quad(fails_and_spare_lasts, 0, 1)[0]
    ages = {0: fleet([0.8])}
    check(
        scenario(Node((0,)), [1], spares=1, weibull_shape=shape, ages=ages, policy=policy), 1, exact
    )


@pytest.mark.parametrize("cannibalize", [True, False])
def test_a_standby_copy_keeps_its_age_until_it_runs(cannibalize):
    def pair(first, second):
        def handover(t):
            return 3 * (first + t) ** 2 * lasts(first, t) * lasts(second, 0.9 - t)

        return lasts(first, 0.9) + integrate.quad(handover, 0, 0.9)[0]

    top = Node((0, 1), installed=2, standby=True)
    ages = {0: fleet([0.3, 1.1])}
    case = scenario(top, [1, 0], weibull_shape=[3, 1], ages=ages, cannibalize=cannibalize)
    check(case, 0.9, (pair(0.3, 1.1) + pair(1.1, 0.3)) / 2)


def test_a_ship_of_the_fleet_has_its_own_ages_of_every_niin():
    ages = {0: fleet([0.1, 0.2], [0.9, 1.4]), 1: fleet([0.0], [1.2])}
    each = [lasts([0.1, 0.2, 0.0], 0.2).prod(), lasts([0.9, 1.4, 1.2], 0.2).prod()]
    rules = {"weibull_shape": 3, "ages": ages}
    check(scenario(Node((0, 0, 1)), [1, 1], **rules), 0.2, np.mean(each))
    for pooled in (False, True):
        case = scenario(Node((0, 0, 1)), [1, 1], ships=2, pooled=pooled, **rules)
        check(case, 0.2, np.mean(each) ** 2)


def test_too_few_or_too_many_ages_are_drawn_from():
    young, old = lasts([0.1, 1.0], 0.2)
    ages = {0: fleet([0.1, 1.0])}
    mean = (young + old) / 2
    check(scenario(Node((0,) * 3), [1], weibull_shape=3, ages=ages), 0.2, young * old * mean)
    check(scenario(Node((0,)), [1], weibull_shape=3, ages=ages), 0.2, mean)


def test_an_uncertain_weibull_scale():
    case = scenario(Node((0, 0)), [1], weibull_shape=2, rate_shape=3, ages={0: fleet([0.5, 0.5])})
    check(case, 0.5, (1 + 2 * (1 - 0.25) / 3) ** -3)


def test_thousands_of_aged_units_against_the_binomial_distribution():
    ships = [np.linspace(0, 1, 3000), np.linspace(0.1, 1.05, 3000)]
    top = Node((0,), installed=3000, required=2965)
    case = scenario(top, [1], weibull_shape=3, ages={0: fleet(*ships)})
    each = [stats.binom.cdf(35, 3000, 1 - lasts(ages, 0.01).mean()) for ages in ships]
    assert each[0] > each[1] + 0.2
    check(case, 0.01, np.mean(each))


def test_the_tail_power_is_that_of_the_most_durable_selection():
    top = Node((0,), (Node((1, 2)), Node((3,)), Node((4,))), choose=2)
    sections = sections_of(scenario(top, [1] * 5))
    powers = np.array([0.5, 1, 1, 3, np.inf])
    assert sum(Needs.of(each.root).tail_power(powers) for each in sections) == 0.5 + 2 + 3
