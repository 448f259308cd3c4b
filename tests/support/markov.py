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


def job_generator(pools, index, added=0):
    """Rates between (working, on the shelf) states at a rate of 1. The first state is the start."""
    installed, required, operating = (
        int(each[index]) for each in (pools.installed, pools.required, pools.operating)
    )
    sizes = list(zip(pools.sizes.units[index].tolist(), pools.sizes.chances[index], strict=True))
    states, moves = [(installed, int(pools.spares[index] + added))], []
    for here, (working, shelf) in enumerate(states):
        running = min(working, operating)
        moves.append((here, here, -running))
        for size, chance in sizes:
            wanted = installed if pools.policy == "replace" else required
            fitted = min(shelf, max(wanted - (working - size), 0))
            after = (working - size + fitted, shelf - fitted)
            if after[0] >= required:
                states += [after] if after not in states else []
                moves.append((here, states.index(after), running * chance))
    generator = np.zeros((len(states), len(states)))
    for here, there, rate in moves:
        generator[here, there] += rate
    return generator


def job_survival(pools, index, hours, added=0):
    """As `survival`, for jobs of any size and a mixture of gammas."""
    generator, gammas = job_generator(pools, index, added), pools.gammas.take([index])
    failed = 0.0
    for weight, ratio, shape in zip(*gammas.weights, *gammas.ratios, *gammas.shapes, strict=True):
        factors, shares = np.ones(1), np.ones(1)
        if np.isfinite(shape):
            law = stats.gamma(shape, scale=1 / shape)
            logs = np.linspace(*np.log([max(law.ppf(1e-14), 1e-14), law.isf(1e-14)]), 160)
            factors = np.exp(logs)
            shares = law.pdf(factors) * factors * (logs[1] - logs[0])
        exposures = pools.rate_per_hour[index] * ratio * hours * factors
        alive = linalg.expm(generator * exposures[:, None, None])[:, 0].sum(axis=1)
        failed += weight * shares @ (1 - alive ** pools.ships[index])
    return 1 - failed
