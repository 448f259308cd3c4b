import numpy as np
import pytest

from sparewise.models import JobSizes, Pools


def test_sizes_and_gammas_follow_their_pools_when_taken_and_joined():
    pools = Pools.of(
        installed=[1, 6],
        rate_per_hour=[[1e-3, 5e-3], [2e-3, np.nan]],
        rate_shape=[[0.5, 4], [np.inf, np.nan]],
        rate_weights=[[3, 1], [1, 0]],
        job_sizes=JobSizes.from_lists([[4, 1], [6]], [[0.25, 0.5], [1]]),
    )
    pools = pools.joined(Pools.of(installed=1, rate_per_hour=1.0, rate_shape=2)).take([2, 1, 0])
    assert pools.rate_per_hour == pytest.approx([1, 2e-3, 2e-3])
    assert pools.rate_shape.tolist() == [2, np.inf, 0.5]
    assert pools.gammas.relative_variance == pytest.approx([0.5, 0, 1.515625])
    assert pools.is_compound.tolist() == [False, True, True]
    assert pools.sizes.beyond.tolist() == [0, 0, 0.25]
    assert pools.sizes.mean_units.tolist() == [1, 6, 2.5]


@pytest.mark.parametrize(
    ("units", "chances"), [([0], [1]), ([1, 2], [0.7, 0.7]), ([1], [-0.1]), ([1], [np.nan])]
)
def test_impossible_sizes_are_refused(units, chances):
    with pytest.raises(ValueError, match="at least 1 unit"):
        JobSizes.of(units, chances)
