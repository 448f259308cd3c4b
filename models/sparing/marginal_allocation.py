"""Marginal allocation, which solves the linear relaxation of the multiple-choice knapsack."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints

_MANY_OPTIONS = 200
_FEW_OPTIONS = 48


@dataclass(frozen=True, eq=False)
class MarginalSteps:
    """Each item's cheapest option, then the moves that shed load, the best value first."""

    start: Ints
    leaves: Ints
    reaches: Ints


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The first selection along the steps that fits.

    `price` and `outlay` are the last step's objective for each unit of load, and in all. No
    selection that fits has an objective below `bound`.
    """

    chosen: Ints
    price: float
    outlay: float
    bound: float


def relax(item: Ints, objective: Floats, load: Floats, capacity: float) -> Relaxation | None:
    """None where nothing fits. `item` is sorted, and numbered from 0."""
    steps = marginal_steps(item, objective, load)
    chosen = steps.start.copy()
    if load[chosen].sum() <= capacity:
        return Relaxation(chosen, 0.0, 0.0, float(objective[chosen].sum()))
    shed = load[steps.leaves] - load[steps.reaches]
    # Summed from the light end, so that huge early loads cannot swamp the small ones that decide.
    lightest = np.minimum.reduceat(load, np.searchsorted(item, np.arange(len(chosen)))).sum()
    after = lightest + np.r_[np.cumsum(shed[::-1])[::-1][1:], 0.0]
    if lightest > capacity:
        return None
    last = int(np.argmax(after <= capacity))
    chosen[item[steps.reaches[: last + 1]]] = steps.reaches[: last + 1]
    outlay = float(objective[steps.reaches[last]] - objective[steps.leaves[last]])
    price, room = outlay / shed[last], max(capacity - load[chosen].sum(), 0.0)
    return Relaxation(chosen, float(price), outlay, float(objective[chosen].sum() - price * room))


def marginal_steps(item: Ints, objective: Floats, load: Floats) -> MarginalSteps:
    """Walk the lower convex hull of each item's options. Items are numbered from 0."""
    hull = _sorted(item, objective, load)
    if (counts := np.bincount(item)).max() > _MANY_OPTIONS:
        # The walk below may drop only one of an item's options in each round.
        ends = np.cumsum(counts)
        long = np.column_stack([ends - counts, ends])[counts > _FEW_OPTIONS]
        pieces = np.split(hull, long.ravel())
        pieces[1::2] = [_thinned(each, objective, load) for each in pieces[1::2]]
        hull = np.concatenate(pieces)
    while True:
        follows = item[hull[1:]] == item[hull[:-1]]
        shed = -np.diff(load[hull])
        dropped = np.r_[False, follows & (shed <= 0)]
        if not dropped.any():
            price = np.diff(objective[hull]) / np.where(follows, shed, 1.0)
            dropped[1:-1] = follows[1:] & follows[:-1] & (price[1:] < price[:-1])
            if not dropped.any():
                break
        hull = hull[~dropped]
    steps = np.flatnonzero(follows)
    steps = steps[np.argsort(price[steps], kind="stable")]
    return MarginalSteps(hull[np.r_[True, ~follows]], hull[steps], hull[steps + 1])


def lower_hull(x: Floats | Ints, y: Floats) -> Ints:
    """The corners of the lower convex hull, for x that rises strictly.

    The hull's slopes are the isotonic regression of the slopes between neighbours.
    """
    from scipy.optimize import isotonic_regression

    if len(x) < 3:
        return np.arange(len(x))
    widths = (x[1:] - x[:-1]).astype(np.float64)
    corners: Ints = isotonic_regression((y[1:] - y[:-1]) / widths, weights=widths).blocks
    return corners


def _sorted(item: Ints, objective: Floats, load: Floats) -> Ints:
    """The options by item and rising objective. Most tables come in that order, or its reverse."""
    starts = np.flatnonzero(np.diff(item, prepend=-1))
    rises, follows = np.diff(objective), item[1:] == item[:-1]
    if np.all(item[1:] >= item[:-1]):
        if np.all(rises[follows] > 0):
            return np.arange(len(item))
        if np.all(rises[follows] < 0):
            ends = np.r_[starts[1:], len(item)]
            mirrors: Ints = np.repeat(starts + ends - 1, ends - starts)
            return mirrors - np.arange(len(item))
    return np.lexsort((load, objective, item))


def _thinned(options: Ints, objective: Floats, load: Floats) -> Ints:
    """One item's sorted options, without most of those that are off its hull."""
    options = options[np.r_[True, np.diff(objective[options]) > 0]]
    return options[lower_hull(objective[options], load[options])]
