"""What a family's chance would take with spares of its top alone, or of its parts alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .family_demand import FamilyDemand
from .family_levels import FamilyLevels
from .terms import Terms

_FAMILIES_AT_ONCE = 1000


@dataclass(frozen=True, eq=False)
class Alternatives:
    """For each of the indenture's tops. A total leaves out the parts that families share.

    It is infinite where no such list does as well. That of the parts is found by marginal
    allocation, so a slightly cheaper one may exist.
    """

    probability: Floats
    total: Floats
    top_alone: Floats
    parts_alone: Floats


def alternatives(demand: FamilyDemand, terms: Terms, added: Ints) -> Alternatives:
    indenture, (fewest, most, pack) = demand.indenture, terms.in_whole_packs()
    is_shared = indenture.uses > 1
    fewest, most = (
        np.where(is_shared, added, np.minimum(fewest, added)),
        np.where(is_shared, added, most),
    )
    totals = []
    for group in indenture.groups:
        low, high, step = (each[group.pool] for each in (fewest, most, pack))
        levels = FamilyLevels(group, [demand], low, high, step, np.ones(low.shape))
        prices, chosen = (terms.unit_amounts * ~is_shared)[group.pool], added[group.pool]
        own = np.tile((chosen * prices).sum(axis=1), (3, 1))
        stocked = np.flatnonzero((chosen > low).any(axis=1))
        for start in range(0, len(stocked), _FAMILIES_AT_ONCE):
            rows = stocked[start : start + _FAMILIES_AT_ONCE]
            own[1:, rows] = _one_kind_alone(levels.take(rows), prices[rows], chosen[rows])
        totals.append(own)
    return Alternatives(demand.of_tops(added), *np.hstack(totals))


def _one_kind_alone(levels: FamilyLevels, prices: Floats, chosen: Ints) -> list[Floats]:
    grid, loss, _ = levels.grid
    every = np.arange(len(grid))
    most_loss = levels.losses(every, chosen)[:, 0] * (1 + 1e-9) + 1e-12
    costs = np.diff(grid) * prices[..., None]
    gains = np.divide(-np.diff(loss), costs, out=np.zeros(costs.shape), where=costs > 0)
    is_top = (np.arange(grid.shape[1]) == 0)[:, None]

    def least_total(is_open: np.ndarray) -> Floats:
        ranked = np.where(is_open, np.minimum.accumulate(gains, axis=2), -1).reshape(len(grid), -1)
        rank = np.argsort(np.argsort(-ranked, axis=1, kind="stable"), axis=1).reshape(gains.shape)

        def after(steps: Ints) -> Ints:
            taken = ((rank < steps[:, None, None]) & is_open).sum(axis=2)
            return np.take_along_axis(grid, taken[..., None], axis=2)[..., 0]

        def is_enough(steps: Ints) -> np.ndarray:
            return levels.losses(every, after(steps))[:, 0] <= most_loss

        last = np.full(len(grid), ranked.shape[1])
        total = (after(_first(is_enough, last)) * prices).sum(axis=1)
        return np.where(is_enough(last), total, np.inf)

    return [least_total(is_top), least_total(~is_top)]


def _first(holds: Callable[[Ints], np.ndarray], high: Ints) -> Ints:
    """For each row, the least count up to `high` at which something holds, by bisection."""
    low = np.zeros_like(high)
    while (low < high).any():
        middle = (low + high) // 2
        is_enough = holds(middle)
        low, high = (
            np.where(is_enough, low, np.minimum(middle + 1, high)),
            np.where(is_enough, middle, high),
        )
    return high
