"""The multiple-choice knapsack: one option for each item, at the least total within a capacity.

Marginal allocation solves the linear relaxation. From there a dynamic programme over an expanding
core of items finds the optimum and proves it (after Pisinger's minimal algorithm). It works in
plain floating point, with no solver tolerance that could pass a plan just short of its target.
"""

import time
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints

_MANY_OPTIONS = 200
_MAX_STATES_KEPT = 40_000_000
_MAX_STATES_AT_ONCE = 5_000_000


@dataclass(frozen=True, eq=False)
class Selection:
    """The option chosen for each item, and a total that no selection can go below."""

    options: Ints
    bound: float
    optimal: bool


@dataclass(frozen=True, eq=False)
class MarginalSteps:
    """Each item's cheapest option, then the moves that shed load, the best value first."""

    start: Ints
    leaves: Ints
    reaches: Ints


def marginal_steps(item: Ints, objective: Floats, load: Floats) -> MarginalSteps:
    """Walk the lower convex hull of each item's options. Items are numbered from 0."""
    hull = np.lexsort((load, objective, item))
    if np.bincount(item).max() > _MANY_OPTIONS:
        hull = hull[~_before_best_first_step(item[hull], objective[hull], load[hull])]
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


def _before_best_first_step(item: Ints, objective: Floats, load: Floats) -> Flags:
    """Flag the options that each item's first hull step passes over, to drop them at once.

    A pool that needs thousands of spares has thousands, which the walk would drop one at a time.
    """
    position = np.arange(len(item))
    starts = np.flatnonzero(np.diff(item, prepend=-1))
    shed = load[starts][item] - load
    price = np.full(len(item), np.inf)
    np.divide(objective - objective[starts][item], shed, out=price, where=shed > 0)
    is_best = price == np.minimum.reduceat(price, starts)[item]
    best = np.minimum.reduceat(np.where(is_best, position, len(item)), starts)
    between: Flags = (position > starts[item]) & (position < best[item])
    return between


def solve_knapsack(
    item: Ints, objective: Floats, load: Floats, capacity: float, seconds: float
) -> Selection | None:
    """Minimise the objective with the load within capacity; among equals, take the least load.

    `item` is sorted. Returns None where nothing fits.
    """
    deadline = time.monotonic() + seconds
    steps = marginal_steps(item, objective, load)
    chosen = steps.start.copy()
    if load[chosen].sum() <= capacity:
        return Selection(chosen, float(objective[chosen].sum()), optimal=True)
    shed = load[steps.leaves] - load[steps.reaches]
    # Summed from the light end, so that huge early loads cannot swamp the small ones that decide.
    lightest = np.minimum.reduceat(load, np.searchsorted(item, np.arange(len(chosen)))).sum()
    after = lightest + np.r_[np.cumsum(shed[::-1])[::-1][1:], 0.0]
    if lightest > capacity:
        return None
    last = int(np.argmax(after <= capacity))
    chosen[item[steps.reaches[: last + 1]]] = steps.reaches[: last + 1]
    last_outlay = objective[steps.reaches[last]] - objective[steps.leaves[last]]

    # Where the last step costs the smallest possible amount, nothing lies between it and the
    # step before, which falls short. That is so for a count whose gains diminish.
    whole = np.all(objective == np.rint(objective)) and objective.max() < 2**53
    if whole and last_outlay == np.gcd.reduce(objective.astype(np.int64)):
        return Selection(chosen, float(objective[chosen].sum()), optimal=True)
    return _improve(item, objective, load, capacity, chosen, last_outlay / shed[last], deadline)


def _improve(
    item: Ints,
    objective: Floats,
    load: Floats,
    capacity: float,
    chosen: Ints,
    price: float,
    deadline: float,
) -> Selection:
    """Open the items one at a time, those nearest the marginal price first.

    A state is a whole selection, with unopened items as in `chosen`. It is dropped when another
    is no worse on both counts, or when the unopened items' best prices cannot make it win.
    """
    extra_objective = objective - objective[chosen][item]
    extra_load = load - load[chosen][item]
    regret = extra_objective + price * extra_load
    room = max(capacity - float(load[chosen].sum()), 0.0)
    total = float(objective[chosen].sum())
    tie = 1e-13 * abs(total)

    starts = np.searchsorted(item, np.arange(len(chosen) + 1))
    useful = regret <= price * room + tie
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        ratio = -extra_objective / extra_load
        buy = np.minimum.reduceat(np.where(useful & (extra_load < 0), ratio, np.inf), starts[:-1])
        sell = np.maximum.reduceat(np.where(useful & (extra_load > 0), ratio, 0.0), starts[:-1])
        distance = np.minimum(buy / price, price / np.abs(sell))
    order = np.argsort(distance, kind="stable")[: np.isfinite(distance).sum()]
    buy_later = np.r_[np.minimum.accumulate(buy[order][::-1])[::-1][1:], np.inf]
    sell_later = np.r_[np.maximum.accumulate(sell[order][::-1])[::-1][1:], 0.0]

    objectives, loads = np.zeros(1), np.zeros(1)
    best, bound, states_kept, optimal = 0.0, -price * room, 0, True
    history: list[tuple[int, Ints, Ints]] = []
    for position, opened in enumerate(order):
        options = np.arange(starts[opened], starts[opened + 1])
        options = options[regret[options] <= max(best + price * room, 0.0) + tie]
        if len(options) <= 1:
            continue
        too_many = states_kept > _MAX_STATES_KEPT or len(loads) * len(options) > _MAX_STATES_AT_ONCE
        if too_many or time.monotonic() > deadline:
            optimal = False
            break
        objectives = (extra_objective[options, None] + objectives).ravel()
        loads = (extra_load[options, None] + loads).ravel()
        over = loads - room
        best = min(best, float(objectives[over <= 0].min()))
        bounds = objectives + over * np.where(over > 0, buy_later[position], sell_later[position])
        kept = np.flatnonzero(bounds <= best + tie)
        kept = kept[undominated(objectives[kept], loads[kept])]
        objectives, loads, bound = objectives[kept], loads[kept], float(bounds[kept].min())
        history.append((int(opened), options, kept))
        states_kept += len(kept)

    state = int(np.argmin(np.where((loads <= room) & (objectives <= best + tie), loads, np.inf)))
    chosen = chosen.copy()
    for step in reversed(range(len(history))):
        opened, options, kept = history[step]
        option, state = divmod(int(kept[state]), len(history[step - 1][2]) if step else 1)
        chosen[opened] = options[option]
    return Selection(chosen, total + (best if optimal else bound), optimal)


def undominated(objective: Floats, load: Floats) -> Ints:
    """The points that no other equals or beats on both counts, by rising objective."""
    order = np.argsort(objective, kind="stable")
    lighter: Flags = np.r_[True, load[order[1:]] < np.minimum.accumulate(load[order])[:-1]]
    order = order[lighter]
    return order[np.r_[objective[order[1:]] > objective[order[:-1]], True]]
