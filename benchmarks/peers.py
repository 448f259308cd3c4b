"""The models beside RePyability, on problems that both can solve. The answers must agree."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from measuring import Row, best_seconds
from repyability import NonRepairableRBD, PerfectReliability, RepairableRBD
from surpyval import Exponential, Weibull

from sparewise import models
from sparewise.models.endurance import idle_events

HOURS, TARGET = 2160.0, 0.85


def fewest_spares(count: int, goal: float) -> Row:
    rng = np.random.default_rng(count)
    running, rate = rng.integers(1, 5, count), 10 ** rng.uniform(-5.3, -4, count)

    def ours() -> tuple[int, float]:
        pools = models.Pools.of(installed=running, rate_per_hour=rate)
        system = models.Series(np.arange(count))
        target = models.endurance_goal(system, pools, HOURS, TARGET)
        plan = models.allocate(system, [target], models.Terms.counting(count))
        assert plan.optimal
        chance = models.survival_curves(system, pools.adding(plan.added), HOURS)[0, 0]
        return plan.added.sum(), chance

    def theirs() -> tuple[int, float]:
        lives = {node: Exponential.from_params([rate[node]]) for node in range(count)}
        plan = NonRepairableRBD(list(pairwise(["in", *lives, "out"])), lives).allocate_redundancy(
            dict.fromkeys(lives, 1),
            target=TARGET,
            t=HOURS,
            required=dict(enumerate(running.tolist())),
            strategy="cold",
            method="exact",
        )
        return sum(plan.units.values()) - running.sum(), plan.reliability

    return _compare(f"Fewest spares, {count} NIINs", ours, theirs, goal)


def survival_curve(count: int, goal: float) -> Row:
    rng = np.random.default_rng(count)
    installed = rng.integers(1, 6, count)
    required = rng.integers(1, installed + 1)
    rate = 10 ** rng.uniform(-5.3, -4, count) * 51 / count
    hours = np.linspace(0, 5000, 1000)

    def ours() -> np.ndarray:
        idle_events._idle_events.cache_clear()
        pools = models.Pools.of(installed=installed, required=required, rate_per_hour=rate)
        lives = models.system_lives(models.Series(np.arange(count)), pools, TARGET, (), hours)
        return np.r_[lives.mean_hours, lives.endurance_hours, lives.curves[0]]

    def theirs() -> np.ndarray:
        edges, lives = [], {}
        joints = ["in", *(f"joint {group}" for group in range(count))]
        for group, (before, joint) in enumerate(pairwise(joints)):
            lives[joint], life = PerfectReliability, Exponential.from_params([rate[group]])
            for copy in range(installed[group]):
                lives[f"{group}.{copy}"] = life
                edges += [(before, f"{group}.{copy}"), (f"{group}.{copy}", joint)]
        needed = dict(zip(joints[1:], required.tolist(), strict=True))
        diagram = NonRepairableRBD([*edges, (joints[-1], "out")], lives, k=needed)
        return np.r_[diagram.mean(), diagram.time_to_reliability(TARGET), diagram.sf(hours)]

    return _compare(f"Curve, mean and percentile, {count:,} K-of-N groups", ours, theirs, goal)


def wear_out_demand(count: int, goal: float) -> Row:
    """From new, since RePyability takes no ages."""
    rng = np.random.default_rng(count)
    units, shape = rng.integers(1, 5, count), rng.uniform(1.5, 4, count)
    scale, spares = HOURS * 10 ** rng.uniform(-0.3, 1, count), np.arange(20)

    def ours() -> np.ndarray:
        wears = [
            models.Wear.of(models.Hazard.of(shape[part], scale[part]), n, [np.zeros(n)])
            for part, n in enumerate(units.tolist())
        ]
        models.Wear.tabulate(wears, HOURS)
        return np.array([wear.chance_of_lasting(HOURS, spares) for wear in wears])

    def theirs() -> np.ndarray:
        curves = []
        for part, n in enumerate(units.tolist()):
            life = Weibull.from_params([scale[part], shape[part]])
            unit = {"unit": {"reliability": life, "repairability": "instant"}}
            diagram = RepairableRBD([("in", "unit"), ("unit", "out")], unit)
            at_most = np.cumsum(diagram.spares_demand(HOURS, fleet=n)["unit"].probabilities)
            curves.append(at_most[np.minimum(spares, len(at_most) - 1)])
        return np.array(curves)

    return _compare(f"Wear-out demand, {count} NIINs", ours, theirs, goal, tolerance=5e-6)


def _compare(work, ours, theirs, goal: float, tolerance: float = 1e-9) -> Row:
    (our_seconds, our_answer), (their_seconds, their_answer) = (
        best_seconds(ours),
        best_seconds(theirs),
    )
    np.testing.assert_allclose(our_answer, their_answer, rtol=1e-7, atol=tolerance)
    return Row.faster(work, our_seconds, "RePyability", their_seconds, goal)


def least_cost() -> Row:
    rng = np.random.default_rng(0)
    installed = rng.integers(1, 5, 200)
    pools = models.Pools.of(
        installed=installed,
        required=rng.integers(1, installed + 1),
        rate_per_hour=10 ** rng.uniform(-5.3, -4, 200),
        rate_shape=rng.uniform(0.5, 10, 200),
    )
    system, counting = models.Series(np.arange(200)), models.Terms.counting(200)
    terms = models.Terms((1 + rng.lognormal(6, 1.5, 200)).round(2), counting.fewest, counting.most)
    goal = models.endurance_goal(system, pools, HOURS, TARGET)
    seconds, plan = best_seconds(lambda: models.allocate(system, [goal], terms))
    assert plan.optimal
    return Row("Least cost with proof, 200 NIINs", seconds, "", "", "under 1 s", seconds < 1)


def rows(_scratch) -> Iterator[Row]:
    yield fewest_spares(51, goal=100)
    yield fewest_spares(200, goal=1000)
    yield survival_curve(51, goal=10)
    yield survival_curve(5000, goal=10)
    yield wear_out_demand(200, goal=100)
    yield least_cost()
