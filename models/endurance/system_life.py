"""How long a system lasts without resupply: moments, a percentile and what ends it.

The moments are integrals of the exact survival curve, E[T^k] = integral of k t^(k-1) S(t).
They are taken over panels of time, each halved until a polynomial matches every curve on it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike

from ..arrays import Flags, Floats
from .pool_moments import unit_life_moments
from .pools import Pools
from .structure import Series, Snapshot, tail_power

_DEGREE = 17
_NODES, _WEIGHTS = legendre.leggauss(_DEGREE + 1)
_WIDEST_LOG_PANEL = 1.5
_NARROWEST_LOG_PANEL = 1e-3
_TOLERANCE = 1e-9
_TOLERANCE_FOR_SPLINES = 1e-5
_POWER_LAW_FROM_LIVES = 1e7
_LATEST_HOURS = 1e140


def _basis(position: Floats) -> Floats:
    """Chebyshev's polynomials at positions from -1 to 1, along a new last axis."""
    return np.cos(np.arccos(np.clip(position, -1, 1))[..., None] * np.arange(_DEGREE + 1))


_TO_COEFFICIENTS = np.linalg.inv(_basis(_NODES)).T
_AT_ENDS = _basis(np.array([-1.0, 1.0])).T


@dataclass(frozen=True, eq=False)
class Lives:
    """The system first, then each subsystem. A figure that does not exist is infinite.

    `curves` has a column for each time that was asked for.
    """

    mean_hours: Floats
    sd_hours: Floats
    endurance_hours: Floats
    pool_shares: Floats
    curves: Floats


@dataclass(frozen=True, eq=False)
class _Panel:
    start_hours: float
    end_hours: float
    hours: Floats
    widths_hours: Floats
    alive: Floats
    alive_at_ends: Floats
    snapshot: Snapshot


def system_lives(
    system: Series,
    pools: Pools,
    probability: float,
    subsystems: tuple[Series, ...] = (),
    curve_hours: ArrayLike = (),
) -> Lives:
    """Mean, SD and the time reached with `probability`, and each pool's share of the endings.

    The curves at `curve_hours` are good to about 1e-10, or 1e-4 where a pool wears.

    >>> pools = Pools.of(installed=[1, 3], rate_per_hour=0.001)
    >>> lives = system_lives(Series(np.arange(2)), pools, probability=0.85)
    >>> lives.mean_hours.round(6).tolist(), lives.pool_shares.round(6).tolist()
    ([250.0], [0.25, 0.75])
    """
    groups = (system, *subsystems)
    power = _tail_powers(groups, pools)
    first, second = np.zeros(len(groups)), np.zeros(len(groups))
    endurance = np.full(len(groups), np.inf)
    shares = np.zeros(len(pools))
    times = np.asarray(curve_hours, dtype=np.float64)
    curves = np.ones((len(groups), len(times)))
    panel = None
    for panel in _panels(groups, pools):
        first += panel.alive @ panel.widths_hours
        second += panel.alive @ (2 * panel.hours * panel.widths_hours)
        causes = panel.snapshot.causes(system)
        shares += causes[:, 1:-1] @ (panel.widths_hours / panel.hours)
        inside = (times > panel.start_hours) & (times <= panel.end_hours)
        curves[:, inside] = _alive_at(panel, times[inside])
        crossing = np.isinf(endurance) & (panel.alive_at_ends[:, 1] < probability)
        if crossing.any():
            endurance[crossing] = _time_at(panel, panel.alive[crossing], probability)
    if panel is None:
        return Lives(endurance, endurance, endurance, shares, curves)

    # What is left of each curve follows its power law.
    end, left = panel.end_hours, panel.alive_at_ends[:, 1]
    with np.errstate(all="ignore"):
        mean = np.where(power > 1, first + end * left / (power - 1), np.inf)
        variance = second + 2 * end**2 * left / (power - 2) - mean**2
        sd = np.where(power > 2, np.sqrt(variance), np.inf)
        beyond = np.where(power > 0, end * (left / probability) ** (1 / power), np.inf)
        late = times > end
        curves[:, late] = left[:, None] * (end / times[late]) ** power[:, None]
    if power[0] > 0 and causes[:, -1].sum() > 0:
        shares += left[0] * causes[:, -1] / causes[:, -1].sum()
    return Lives(mean, sd, np.where(np.isinf(endurance), beyond, endurance), shares, curves)


def other_rate_for_mean(system: Series, pools: Pools, mean_hours: float) -> float | None:
    """The constant rate r of further failures for which the integral of S(t) exp(-r t) is the mean.

    None where the pools alone already give a shorter mean.
    """
    if _tail_powers((system,), pools)[0] == 0:
        return 1 / mean_hours
    panels = [
        (panel.hours, panel.alive[0] * panel.widths_hours)
        for panel in _panels((system,), pools, first_end_hours=mean_hours)
    ]
    hours, areas = (np.concatenate(column) for column in zip(*panels, strict=True))
    return rate_that_leaves_area(hours, areas, mean_hours)


def rate_that_leaves_area(hours: Floats, areas: Floats, mean_hours: float) -> float | None:
    """As `other_rate_for_mean`, for a survival curve given as the areas under it at some times."""
    from scipy.optimize import brentq

    if areas.sum() <= mean_hours:
        return None
    ratio = brentq(lambda x: areas @ np.exp(-x * hours / mean_hours) - mean_hours, 0, 2, xtol=1e-15)
    return float(ratio / mean_hours) or None


def _tail_powers(groups: tuple[Series, ...], pools: Pools) -> Floats:
    pool_powers = np.where(pools.rate_per_hour > 0, pools.rate_shape, 0.0)
    for row, wear, _ in pools.wearing():
        pool_powers[row] = wear.tail_power
    if pools.indenture is not None:
        pool_powers = pools.indenture.summed_to_tops(pool_powers)
    return np.array([tail_power(group, pool_powers) for group in groups])


def _panels(
    groups: tuple[Series, ...], pools: Pools, first_end_hours: float = np.inf
) -> Iterator[_Panel]:
    """Panels from time zero until every curve has died out or become a power law."""
    mortal = _tail_powers(groups, pools) > 0
    if not mortal.any():
        return
    failing, _, weight = pools.take(pools.rate_per_hour > 0).by_gamma()
    events_per_hour = failing.loss_rate(failing.installed) * failing.rate_per_hour * failing.ships
    quickest_per_hour = max(
        (events_per_hour * weight).sum(),
        (events_per_hour / np.minimum(failing.rate_shape, 1)).max(),
    )
    uncertain = failing.take(np.isfinite(failing.rate_shape))
    lives_hours = unit_life_moments(uncertain)[0] / uncertain.rate_per_hour
    slowest_hours = (lives_hours * np.maximum(uncertain.rate_shape, 1)).max(initial=0)
    powers, tolerance = _tail_powers(groups, pools), _TOLERANCE
    for row, wear, sharing in pools.wearing():
        curve = wear.curve(int(pools.spares[row]), sharing, int(pools.ships[row]))
        earliest, latest = np.exp(curve.log_hours[[0, -1]])
        first_end_hours, slowest_hours = min(first_end_hours, earliest), max(slowest_hours, latest)
        tolerance = _TOLERANCE_FOR_SPLINES

    # No curve can bend much before the first event is due, so one panel covers that time.
    panel = _panel(groups, pools, 0.0, min(0.5 / quickest_per_hour, first_end_hours))
    second_moment = np.zeros(len(groups))
    log_width = _WIDEST_LOG_PANEL
    while True:
        yield panel
        start, left = panel.end_hours, panel.alive_at_ends[:, 1]
        second_moment += panel.alive @ (panel.hours * panel.widths_hours)
        died_out = left * start**2 < 1e-11 * second_moment
        power_law = np.isfinite(powers) & (start > _POWER_LAW_FROM_LIVES * slowest_hours)
        if pools.rate_mixture is not None and power_law.any():
            power_law &= _follows_power(panel, powers)
        if np.all(died_out | power_law | ~mortal) or start > _LATEST_HOURS:
            return
        while True:
            panel = _panel(groups, pools, start, start * np.exp(log_width))
            error = _misfit(panel)
            if error < tolerance or log_width < _NARROWEST_LOG_PANEL:
                break
            log_width /= 2
        if error < tolerance / 1000:
            log_width = min(2 * log_width, _WIDEST_LOG_PANEL)


def _follows_power(panel: _Panel, powers: Floats) -> Flags:
    """Whether each curve has reached its last power law, or has no mean that this could change.

    In a mixture, the gamma of least shape may take far longer than the lives to prevail.
    """
    with np.errstate(all="ignore"):
        falls = -np.diff(np.log(panel.alive_at_ends))[:, 0]
        slopes = falls / np.log(panel.end_hours / panel.start_hours)
    is_spent = (powers <= 1) & (panel.alive_at_ends[:, 1] < _TOLERANCE)
    settled: Flags = (slopes < powers * (1 + 1e-6)) | is_spent
    return settled


def _panel(groups: tuple[Series, ...], pools: Pools, start: float, end: float) -> _Panel:
    hours = _hours_at(start, end, _NODES)
    half_widths = hours * np.log(end / start) / 2 if start else np.full_like(hours, end / 2)
    snapshot = Snapshot.at(np.r_[start, hours, end], groups[0], pools)
    alive = np.exp([snapshot.log_survival(group) for group in groups])
    return _Panel(
        start, end, hours, half_widths * _WEIGHTS, alive[:, 1:-1], alive[:, [0, -1]], snapshot
    )


def _hours_at(start: float, end: float, position: Floats) -> Floats:
    """Map -1..1 onto a panel: evenly in time for the first, and in its logarithm after that."""
    fraction = (position + 1) / 2
    hours: Floats = start * (end / start) ** fraction if start else end * fraction
    return hours


def _misfit(panel: _Panel) -> float:
    coefficients = panel.alive @ _TO_COEFFICIENTS
    # The ends are no nodes, so they reveal a drop too steep for the nodes to see.
    at_ends = np.abs(coefficients @ _AT_ENDS - panel.alive_at_ends).max()
    return float(max(at_ends, np.abs(coefficients[:, -1]).max()))


def _alive_at(panel: _Panel, hours: Floats) -> Floats:
    start, end = panel.start_hours, panel.end_hours
    fraction = np.log(hours / start) / np.log(end / start) if start else hours / end
    return np.clip(panel.alive @ _TO_COEFFICIENTS @ _basis(2 * fraction - 1).T, 0.0, 1.0)


def _time_at(panel: _Panel, alive: Floats, probability: float) -> Floats:
    """Where each falling polynomial meets the probability, by splitting its bracket in 64."""
    coefficients = (alive @ _TO_COEFFICIENTS)[:, :, None]
    low, step = np.full(len(alive), -1.0), 2.0
    for _ in range(7):
        step /= 64
        values = _basis(low[:, None] + step * np.arange(1, 64)) @ coefficients
        low += step * (values > probability).sum(axis=(1, 2))
    return _hours_at(panel.start_hours, panel.end_hours, low + step / 2)
