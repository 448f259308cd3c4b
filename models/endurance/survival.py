"""Survival and percentiles of pools, on one ship or on several that share no spares."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammainccinv, gammaincinv, gammaln, polygamma, xlogy

from ..arrays import Floats, Ints
from ..counts import log_probability_of_none
from ..indenture import Indenture
from .families import Chances, stocked_groups
from .family_paths import FamilyPaths
from .job_survival import survival_with_jobs
from .pool_moments import unit_life_moments
from .pools import Pools, distinct_rows, rows_by_kind
from .uniformisation import Survival, single_ship_survival
from .wear import Wear

_TAIL = 1e-13
_SMALL_STEP = 1e-7
_MOST_BY_RECURSION = 40
_NODES_PER_SD = 3.5
_CELLS_AT_ONCE = 2**20
_FEWEST_POOLS_TO_SORT = 1000


def pool_survival(pools: Pools, hours: ArrayLike) -> Survival:
    """Survival of each pool (rows) at each time (columns). Each row may have its own times.

    >>> pools = Pools.of(installed=99, required=56, rate_per_hour=1 / 12_000)
    >>> round(float(pool_survival(pools, 280 * 24).alive[0, 0]), 6)
    0.586136
    """
    times = np.atleast_2d(np.asarray(hours, dtype=np.float64))
    if pools.indenture is not None:
        return _survival_of_families(pools, pools.indenture, times)
    if pools.wear is not None:
        return _survival_with_wear(pools, np.broadcast_to(times, (len(pools), times.shape[1])))
    if len(pools) < _FEWEST_POOLS_TO_SORT or len(times) > 1:
        return _survival_at_constant_rates(pools, times)
    unlike, position = _unlike_pools(pools)
    return Survival(*(each[position] for each in _survival_at_constant_rates(unlike, times)))


# The same pools are asked about at many times in a row.
@lru_cache(maxsize=2)
def _unlike_pools(pools: Pools) -> tuple[Pools, Ints]:
    """One pool of each kind and rate, and each pool's place among them. In a large system most
    parts have the same few failures, hours and units as many others."""
    first, position = distinct_rows(*_kind_with_demand(pools), pools.rate_per_hour)
    return pools.take(first), position


def _survival_at_constant_rates(pools: Pools, times: Floats) -> Survival:
    if pools.rate_mixture is None and not pools.is_compound.any():
        return _survival_of_singles(pools, times)
    times = np.broadcast_to(times, (len(pools), times.shape[1]))
    both, compound = np.empty((2, *times.shape)), pools.is_compound
    if compound.any():
        both[:, compound] = survival_with_jobs(pools.take(compound), times[compound])
    if not compound.all():
        each, pool, weight = pools.take(~compound).by_gamma()
        parts = np.array(_survival_of_singles(each, times[~compound][pool])) * weight[:, None]
        both[:, ~compound] = np.add.reduceat(parts, np.flatnonzero(np.diff(pool, prepend=-1)), 1)
    return Survival(np.minimum(both[0], 1.0), both[1])


def _survival_of_families(pools: Pools, indenture: Indenture, times: Floats) -> Survival:
    """The times are the same for every pool. A part's own figure is that of its shelf alone."""
    alive, density = pool_survival(replace(pools, indenture=None), times)
    unstocked, tops = pools.without_margin(), indenture.tops
    is_plain = ~pools.is_compound & ~pools.wears & (pools.gammas.weights.max(axis=1) == 1)

    def at_most(pool: Ints, count: Ints) -> Chances:
        """With the density as a small imaginary part, which sums and products carry along."""
        first, position = distinct_rows(pool, count)
        pool, count = pool[first], count[first]
        own = np.empty((len(pool), times.shape[1]), dtype=np.complex128)
        is_few = is_plain[pool] & (count <= _MOST_BY_RECURSION)
        own[is_few] = _few_failures(unstocked, times, pool[is_few], count[is_few])
        if not is_few.all():
            rest = pool_survival(unstocked.take(pool[~is_few]).adding(count[~is_few]), times)
            own[~is_few] = rest.alive + 1j * _SMALL_STEP * rest.log_time_density
        return own[position]

    groups, paths = stocked_groups(indenture, pools.spares), FamilyPaths(pools, times, _SMALL_STEP)
    both = paths.chances(groups, at_most)
    one, ships = np.clip(both.real, 0, 1), pools.ships[tops, None]
    alive[tops] = one**ships
    density[tops] = ships * one ** (ships - 1) * np.maximum(both.imag, 0) / _SMALL_STEP
    return Survival(alive, density)


def _few_failures(pools: Pools, times: Floats, pool: Ints, count: Ints) -> Chances:
    """The same for single failures under one gamma, with each chance from the one before.

    The density of ending at failure n is n times the chance of exactly n.
    """
    deepest = np.full(len(pools), -1)
    np.maximum.at(deepest, pool, count)
    order = np.argsort(-deepest, kind="stable")
    place, shape = np.argsort(order)[pool], pools.rate_shape[order, None]
    mean = (pools.operating * pools.rate_per_hour)[order, None] * times
    exactly, step = np.exp(log_probability_of_none(mean, shape)), mean / (1 + mean / shape)
    at_most, found = np.zeros_like(mean), np.empty((len(pool), times.shape[1]), np.complex128)
    for failures in range(deepest.max() + 1):
        rows, cells = int((deepest >= failures).sum()), np.flatnonzero(count == failures)
        at_most[:rows] += exactly[:rows]
        density = exactly[:rows] * step[:rows] * (1 + failures / shape[:rows])
        found[cells] = at_most[place[cells]] + 1j * _SMALL_STEP * density[place[cells]]
        exactly = density / (failures + 1)
    return found


def _survival_with_wear(pools: Pools, times: Floats) -> Survival:
    """A pool that wears is summed directly for one time, with no density, or read off its curve."""
    both, others = np.zeros((2, *times.shape)), ~pools.wears
    if others.any():
        both[:, others] = pool_survival(pools.take(others).with_wear({}), times[others])
    wearing = pools.wearing()
    if times.shape[1] == 1:
        alike = defaultdict[tuple[float, int, int], dict[Wear, None]](dict)
        for row, wear, sharing in wearing:
            alike[float(times[row, 0]), sharing, int(pools.ships[row])][wear] = None
        for case, wears in alike.items():
            Wear.tabulate(list(wears), *case)
    for row, wear, sharing in wearing:
        hours, spares, ships = times[row], pools.spares[row], int(pools.ships[row])
        if len(hours) == 1:
            both[0, row] = wear.chance_of_lasting(float(hours[0]), spares, sharing, ships)
        else:
            both[:, row] = wear.curve(int(spares), sharing, ships).at(hours)
    return Survival(*both)


def _survival_of_singles(pools: Pools, times: Floats) -> Survival:
    """Survival where each failure takes one unit, and each rate has one gamma."""
    if np.all(pools.ships == 1):
        return single_ship_survival(pools, times)
    times = np.broadcast_to(times, (len(pools), times.shape[1]))
    alive, density = np.empty(times.shape), np.empty(times.shape)

    mixed = (pools.ships > 1) & np.isfinite(pools.rate_shape)
    one = single_ship_survival(pools.take(~mixed), times[~mixed])
    ships = pools.ships[~mixed, None]
    alive[~mixed] = one.alive**ships
    density[~mixed] = ships * one.alive ** (ships - 1) * one.log_time_density
    if mixed.any():
        exposure = pools.rate_per_hour[mixed, None] * times[mixed]
        alive[mixed], density[mixed] = _averaged_over_rate(pools.take(mixed), exposure)
    return Survival(np.minimum(alive, 1.0), density)


def pool_endurance_hours(pools: Pools, probability: float) -> Floats:
    """The time that each pool reaches with the given probability."""
    if pools.wear is not None:
        hours, others = np.empty(len(pools)), ~pools.wears
        if others.any():
            hours[others] = pool_endurance_hours(pools.take(others).with_wear({}), probability)
        for row, wear, sharing in pools.wearing():
            curve = wear.curve(int(pools.spares[row]), sharing, int(pools.ships[row]))
            hours[row] = curve.hours_reached_with(probability)
        return hours
    first, position = distinct_rows(*_kind_with_demand(pools))
    unit = replace(pools.take(first), rate_per_hour=np.ones(len(first)))
    # Deep stocks make a step costly, and Newton's next would be about the square of the last.
    tolerance = 1e-6 if unit.is_compound.any() else 1e-10
    log_time = _log_unit_quantiles(unit, np.array([probability]), tolerance)[:, 0]
    with np.errstate(divide="ignore", over="ignore"):
        return np.exp(log_time[position]) / pools.rate_per_hour


def _kind(pools: Pools) -> tuple[Ints, ...]:
    """What a pool's life depends on, apart from its rate."""
    return pools.operating, pools.required, pools.failures_to_end, pools.held_spares, pools.ships


def _kind_with_demand(pools: Pools) -> tuple[Ints | Floats, ...]:
    """The same, with its jobs and the spread of its rate."""
    gammas, size_kind = pools.gammas, np.where(pools.is_compound, pools.sizes.row, -1)
    size_kind = np.where(pools.is_dependent, -2 - np.arange(len(pools)), size_kind)
    return *_kind(pools), size_kind, *gammas.weights.T, *gammas.ratios.T, *gammas.shapes.T


def _log_unit_quantiles(unit: Pools, probabilities: Floats, tolerance: float = 1e-10) -> Floats:
    """Solve S(t) = probability for log t, by Newton's method kept inside a bracket.

    It works on log(-log S), which is nearly straight in log t.
    """
    log_time = np.log(unit_life_moments(unit)[0])[:, None] + np.zeros(len(probabilities))
    low, high = np.full_like(log_time, -600.0), np.full_like(log_time, 600.0)
    rows = np.arange(len(unit))
    for _ in range(100):
        now = log_time[rows]
        alive, density = pool_survival(unit.take(rows), np.exp(now))
        low[rows] = np.where(alive > probabilities, now, low[rows])
        high[rows] = np.where(alive > probabilities, high[rows], now)
        with np.errstate(all="ignore"):
            hazard = -np.log(alive)
            guess = now + np.log(-np.log(probabilities) / hazard) * hazard * alive / density
        inside = (guess >= low[rows]) & (guess <= high[rows])
        log_time[rows] = np.where(inside, guess, (low[rows] + high[rows]) / 2)
        rows = rows[np.abs(log_time[rows] - now).max(axis=1) > tolerance]
        if not len(rows):
            break
    return log_time


def _averaged_over_rate(pools: Pools, exposure: Floats) -> Survival:
    """E[S(rate t) ^ ships] over the gamma rate, where `exposure` is the mean rate times t.

    The life is L / rate, for a life L at unit rate. The trapezoid rule runs over the logarithm of
    whichever of the two is narrower, where it converges geometrically.
    """
    kinds = rows_by_kind(*_kind(pools))
    units = pools.take(np.array([rows[0] for rows in kinds])).with_known_rates(1.0)
    marks = _log_unit_quantiles(units, np.array([1 - 1e-4, 0.84, 0.16, 1e-6]), tolerance=1e-4)
    alive, density = np.empty_like(exposure), np.empty_like(exposure)
    for index, members in enumerate(kinds):
        unit = units.take(np.array([index]))
        early, low, high, late = marks[index]
        life_sd = (high - low) / 2
        rate_is_narrower = polygamma(1, pools.rate_shape[members]) < life_sd**2

        narrow = members[rate_is_narrower]
        for alike in rows_by_kind(pools.rate_shape[narrow]):
            rows = narrow[alike]
            alive[rows], density[rows] = _over_rates(
                unit, pools.rate_shape[rows[0]], exposure[rows]
            )

        wide = members[~rate_is_narrower]
        if len(wide):
            # Both tails fall at least geometrically, so these ends leave out under 1e-13.
            first, last = early - 3 * (low - early), late + 1.5 * (late - high)
            lives = np.exp(np.arange(first, last, life_sd / _NODES_PER_SD))
            weights = pool_survival(unit, lives).log_time_density[0]
            batches = -(-exposure[wide].size * len(lives) // _CELLS_AT_ONCE)
            for rows in np.array_split(wide, batches):
                alive[rows], density[rows] = _over_lives(
                    lives, weights / weights.sum(), pools.rate_shape[rows], exposure[rows]
                )
    return Survival(alive, density)


def _over_rates(unit: Pools, shape: float, exposure: Floats) -> Survival:
    first, last = np.log(np.array([gammaincinv(shape, _TAIL), gammainccinv(shape, _TAIL)]) / shape)
    log_ratio = np.arange(first, last, np.sqrt(polygamma(1, shape)) / _NODES_PER_SD)
    weights = np.exp(shape * (log_ratio - np.expm1(log_ratio)))
    weights /= weights.sum()
    times = exposure[..., None] * np.exp(log_ratio)
    alive, density = pool_survival(unit, times.ravel())
    return Survival(alive.reshape(times.shape) @ weights, density.reshape(times.shape) @ weights)


def _over_lives(lives: Floats, weights: Floats, shape: Floats, exposure: Floats) -> Survival:
    a = shape[:, None, None]
    highest_rate = a * lives / np.maximum(exposure, 1e-200)[..., None]
    alive = gammainc(a, highest_rate) @ weights
    density = np.exp(xlogy(a, highest_rate) - highest_rate - gammaln(a)) @ weights
    return Survival(alive, density)
