"""Job sizes, against held-out draws from sizes that the model's own family does not hold."""

import numpy as np
import pytest

from sparewise.models import demand


def fit(jobs_by_part, cost=None, installed=None):
    part = np.repeat(np.arange(len(jobs_by_part)), [len(jobs) for jobs in jobs_by_part])
    seen = demand.SizeCounts.of(part, np.concatenate(jobs_by_part).astype(np.int64))
    unknown = np.full(len(jobs_by_part), np.nan)
    return demand.fit_job_sizes(
        seen, *(unknown if each is None else np.array(each, float) for each in (cost, installed))
    )


def chance(sizes, part, where):
    return sizes.chance[(sizes.part == part) & where(sizes.units)].sum()


def test_parts_that_only_ever_go_singly_get_no_other_size():
    sizes = fit([[1] * 5, [1], []])
    assert (sizes.units.tolist(), sizes.chance.tolist()) == ([1, 1, 1], [1, 1, 1])


def test_a_part_changed_in_sixes_comes_out_as_sixes_and_its_neighbours_stay_single():
    sizes = fit([[6] * 40, *([1] * 12 for _ in range(20))])
    assert chance(sizes, 0, lambda units: units == 6) > 0.99
    assert 0 < chance(sizes, 0, lambda units: units > 6) < 0.01
    assert chance(sizes, 1, lambda units: units == 1) > 0.999


def test_no_job_exceeds_the_units_installed_until_one_has():
    jobs, installed = [[4, 2, 4], [1, 2], [], [1]], np.array([4, 2, 3, 1])
    sizes = fit(jobs, installed=installed)
    assert np.all(sizes.units <= installed[sizes.part])
    assert chance(fit([*jobs[:3], [5]], installed=installed), 1, lambda units: units > 2) > 0.01


@pytest.mark.parametrize("family", ["geometric", "pareto"])
def test_the_stated_large_job_is_exceeded_as_often_as_stated(family):
    rng = np.random.default_rng(1)
    scale = rng.lognormal(2, 0.7, (600, 1))
    if family == "geometric":
        jobs = rng.geometric(1 / (1 + scale), (600, 304))
    else:
        jobs = 1 + (scale * rng.pareto(1.5, (600, 304))).astype(np.int64)
    sizes = fit(list(jobs[:, :4]))
    assert np.bincount(sizes.part, sizes.chance) == pytest.approx(1)
    for level in (0.9, 0.99):
        exceeded = np.mean(jobs[:, 4:] > sizes.quantile(level)[:, None])
        assert 0.3 < exceeded / (1 - level) < 1.3


def test_price_tells_the_sizes_of_a_part_with_no_jobs_only_if_it_told_the_others():
    rng = np.random.default_rng(2)
    cost = np.append([0.1, 1000], 10 ** rng.uniform(-1, 3, 300))
    jobs = [rng.geometric(price / (price + 3), 3) for price in cost[2:]]
    cheap, dear = fit([[], [], *jobs], cost).quantile(0.9)[:2]
    assert dear <= 2 and cheap >= 20
    cheap, dear = fit([[], [], *jobs], np.append(cost[:2], rng.permutation(cost[2:]))).mean_units[
        :2
    ]
    assert 0.4 < cheap / dear < 2.5
