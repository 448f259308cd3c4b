"""A pool as a Markov chain, solved by matrix exponential. It shares nothing with the engine."""

import itertools

import numpy as np
from scipy import integrate, linalg, stats


def running_units(installed, required, operating, spares, policy):
    """Play out the failures one by one, and list how many units run before each."""
    working, running = installed, []
    while working >= required:
        running.append(min(working, operating))
        working -= 1
        if spares and (policy == "replace" or working < required):
            working, spares = working + 1, spares - 1
    return np.array(running, dtype=float)


def stages_of(pools, index, added=0):
    return running_units(
        pools.installed[index],
        pools.required[index],
        pools.operating[index],
        pools.spares[index] + added,
        pools.policy,
    )


def chain_survival(running, exposure):
    generator = np.diag(-running) + np.diag(running[:-1], 1)
    return linalg.expm(generator * exposure)[0].sum()


def survival(pools, index, hours, added=0):
    running, ships = stages_of(pools, index, added), pools.ships[index]
    exposure, shape = pools.rate_per_hour[index] * hours, pools.rate_shape[index]
    if np.isinf(shape):
        return chain_survival(running, exposure) ** ships
    ratio = stats.gamma(shape, scale=1 / shape)

    def weighted_failure(log_ratio):
        x = np.exp(log_ratio)
        return (1 - chain_survival(running, exposure * x) ** ships) * ratio.pdf(x) * x

    ends = np.log([max(ratio.ppf(1e-14), 1e-16), ratio.isf(1e-14)])
    return 1 - integrate.quad(weighted_failure, *ends, epsabs=1e-12, limit=200)[0]


def tree_probability(series, alive):
    """Sum over every combination of branches up and down. `alive[i]` is pool i's survival."""
    probability = 1.0
    for pool in series.pools:
        probability = probability * alive[pool]
    for choice in series.choices:
        branches = [tree_probability(branch, alive) for branch in choice.branches]
        enough = 0.0
        for states in itertools.product([0, 1], repeat=len(branches)):
            if sum(states) >= choice.required:
                chance = 1.0
                for is_up, up in zip(states, branches, strict=True):
                    chance = chance * (up if is_up else 1 - up)
                enough = enough + chance
        probability = probability * enough
    return probability
