"""The block-upgrade model played out event by event, sharing no formula with the product."""

import numpy as np
from scipy import optimize, stats


def draw_defect_factor(law, mean, shape, runs, random):
    if law == "constant":
        return np.full(runs, mean)
    if law == "gamma":
        return random.gamma(shape, mean / shape, runs)
    scale = mean / shape * np.cos(np.pi * shape / 2) ** (1 / shape)
    stable = stats.levy_stable.rvs(shape, 1, scale=scale, size=runs, random_state=random)
    if law == "stable":
        return stable
    unit_cut = random.exponential(1, runs)
    cut = optimize.brentq(lambda c: np.minimum(stable, c * unit_cut).mean() / mean - 1, mean, 1)
    return np.minimum(stable, cut * unit_cut)


def missions_flown(copies, missions_per_period, obsolescence_rate, runs, random):
    """Missions arrive until the block is obsolete. A fraction of a copy is a chance of one."""
    arrived = random.poisson(missions_per_period * random.exponential(1 / obsolescence_rate, runs))
    return np.minimum(arrived, np.floor(copies + random.random(runs))).astype(int)


def simulate_next_block(file, budget, periods, tests, runs, random):
    """Each run's successes, chance of success and defects removed. Each pays for its own."""
    defects, block, growth, rate = file["defects"], file["next"], file["growth"], budget / periods
    factor = draw_defect_factor(
        defects["distribution"], defects["mean"], defects["shape"], runs, random
    )
    introduced = remaining = random.poisson(np.minimum(factor * rate ** defects["alpha3"], 1e15))
    for _ in range(tests):
        remaining = random.binomial(remaining, defects["defect_survives_test"])
    removed = introduced - remaining
    paid_for = removed
    if defects["distribution"] == "stable":
        survives = defects["defect_survives_test"] ** tests
        paid_for = defects["mean"] * rate ** defects["alpha3"] * (1 - survives)
    spent = budget + tests * (block["unit_cost"] + file["test_cost"])
    left = np.maximum(file["total_budget"] - spent - file["defect_removal_cost"] * paid_for, 0)
    flown = missions_flown(
        left / block["unit_cost"],
        file["missions_per_period"],
        block["obsolescence_rate"],
        runs,
        random,
    )
    chance = (
        block["goal_probability"]
        * (1 - np.exp(-growth["a1"] * budget ** growth["alpha1"]))
        * np.exp(-growth["a2"] * rate ** growth["alpha2"])
        * defects["defect_survives_mission"] ** remaining
    )
    return random.binomial(flown, chance), chance, removed
