import math

import numpy as np
import pytest
from scipy import stats

from sparewise.models.missions import Duty, PhasedSystem, non_dominated, phased_reliability
from support.phased_missions import enumerate_mission, random_mission


@pytest.mark.parametrize("seed", range(60))
def test_reliability_and_blame_match_the_enumeration_of_every_copy(seed):
    hours, systems = random_mission(seed)
    reliability, losses = enumerate_mission(hours, systems)
    result = phased_reliability(hours, systems)
    assert result.reliability == pytest.approx(reliability, abs=1e-12)
    assert result.losses == pytest.approx(losses, abs=1e-5)
    assert result.losses.sum() == pytest.approx(1 - reliability, abs=1e-12)
    assert result.phase_product >= result.reliability - 1e-12


def test_one_phase_follows_tolentinos_formulas():
    up = math.exp(-0.3)
    for installed, duty, expected in [
        (2, Duty(1, 0.01), 2 * up - up**2),
        (4, Duty(3, 0.01), 4 * up**3 - 3 * up**4),
        (2, Duty(1, 0.01, is_standby=True), 1.3 * up),
        (3, Duty(1, 0.01), up**3 - 3 * up**2 + 3 * up),
    ]:
        result = phased_reliability([30], [PhasedSystem(installed, (duty,))])
        assert result.reliability == result.phase_product == pytest.approx(expected)


def test_a_thousand_units_over_ten_phases_are_one_binomial():
    result = phased_reliability([10] * 10, [PhasedSystem(1000, (Duty(900, 0.001),) * 10)])
    assert result.reliability == pytest.approx(stats.binom.sf(899, 1000, math.exp(-0.1)))


def test_zero_rates_lose_nothing_at_all():
    duties = (Duty(2, 0), Duty(0, 0), Duty(5, 0, is_standby=True))
    result = phased_reliability([1, 2, 3], [PhasedSystem(7, duties)])
    assert result.reliability == 1
    assert not result.losses.any()


def test_certain_loss_is_blamed_by_rate():
    systems = [PhasedSystem(1, (Duty(1, rate),) * 2) for rate in (10, 30)]
    result = phased_reliability([1000, 1000], systems)
    assert result.reliability == 0
    assert result.losses == pytest.approx(np.array([[0.25, 0], [0.75, 0]]))


def test_equal_candidates_do_not_dominate_each_other():
    merits = np.array([[0.9, -5], [0.9, -5], [0.9, -6], [0.8, -4]])
    assert non_dominated(merits).tolist() == [True, True, False, True]
