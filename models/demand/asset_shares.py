"""How a part's jobs divide among the assets, where those differ.

An asset may be hard on all its parts, which is its factor, or on some of them. A part's shares of
its jobs are Dirichlet around the assets' hours times their factors. The fleet's total stays Poisson
whatever the shares, so they are independent of the part's rate, and multiply it.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from .evidence import CLEAR_GAIN, rising_gain
from .tallies import entries

_SHAPES = np.geomspace(0.125, 512, 25)
_MOST_ENTRIES = 100_000
_CELLS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class AssetShares:
    """`jobs` is parts by assets, and `hours` is the parts' profiles by assets.

    Each asset's factor is gamma with `factor_shapes`, and each part's own factor on an asset is
    gamma with `part_shape`. A shape is infinite where the records show no such difference.
    """

    jobs: csr_array
    hours: csr_array
    profile: Ints
    factors: Floats
    factor_shapes: Floats
    part_shape: float

    @property
    def differ(self) -> bool:
        return bool(np.isfinite(self.part_shape) or np.isfinite(self.factor_shapes).any())

    def multiplier(self, chances: Floats) -> tuple[Floats, Floats]:
        """The mean and relative variance of each part's rate on an asset, over its rate per hour
        times factor. The asset is drawn with these chances."""
        parts, chosen = len(self.profile), np.flatnonzero(chances)
        mean, square = np.ones(parts), np.ones(parts)
        step = max(1, _CELLS_AT_ONCE // len(chances))
        for start in range(0, parts if self.differ else 0, step):
            rows = slice(start, start + step)
            hours = self.hours[self.profile[rows]].toarray()
            first, second = self._own_moments(rows, hours * self.factors, chosen)
            # Only the assets that carry a part count for it, unless none of those chosen does.
            weights = chances[chosen] * (hours[:, chosen] > 0)
            weights[~weights.any(1)] = chances[chosen]
            weights /= weights.sum(1, keepdims=True)
            factor, shape = self.factors[chosen], self.factor_shapes[chosen]
            is_logged = hours.any(1)
            mean[rows] = np.where(is_logged, (weights * first) @ factor, 1.0)
            square[rows] = np.where(
                is_logged, (weights * second) @ (factor**2 * (1 + 1 / shape)), 1
            )
        return mean, np.maximum(square / mean**2 - 1, 0.0)

    def _own_moments(self, rows: slice, hours: Floats, chosen: Ints) -> tuple[Floats, Floats]:
        """Of the part's share on each chosen asset, over the share that its hours would give."""
        if np.isinf(self.part_shape):
            return np.ones((len(hours), len(chosen))), np.ones((len(hours), len(chosen)))
        jobs = self.jobs[rows].toarray()
        due = hours / np.maximum(hours.sum(1, keepdims=True), 1e-300)
        weight = self.part_shape / np.maximum((due**2).sum(1, keepdims=True), 1e-12)
        is_new, total = due[:, chosen] == 0, weight + jobs.sum(1, keepdims=True)
        due = np.where(is_new, 1.0, due[:, chosen])
        own = weight * due + jobs[:, chosen]
        first = own / (total * due)
        # A short record on an asset leaves its factor no less sure than on an asset with none.
        spread = np.minimum((total - own) / (own * (total + 1)), 1 / self.part_shape)
        first, spread = np.where(is_new, 1.0, first), np.where(is_new, 1 / self.part_shape, spread)
        return first, first**2 * (1 + spread)


def fit_asset_shares(jobs: csr_array, hours: csr_array, profile: Ints) -> AssetShares:
    assets = hours.shape[1]
    factors, shapes = np.ones(assets), np.full(assets, np.inf)
    if np.count_nonzero(hours.sum(0)) < 2 or not jobs.nnz:
        return AssetShares(jobs, hours, profile, factors, shapes, np.inf)
    factors, shapes = _factors(jobs, hours, profile, np.ones(len(profile)))
    part_shape = _part_shape(jobs, hours * factors, profile)
    if np.isfinite(part_shape):
        # A part with many jobs and a favourite asset says no more of that asset than a few jobs do.
        worth = 1 / (1 + jobs.sum(1) / (part_shape * np.count_nonzero(hours.sum(0))))
        factors, shapes = _factors(jobs, hours, profile, worth)
        part_shape = _part_shape(jobs, hours * factors, profile)
    return AssetShares(jobs, hours, profile, factors, shapes, part_shape)


def _factors(
    jobs: csr_array, hours: csr_array, profile: Ints, worth: Floats
) -> tuple[Floats, Floats]:
    """Each asset's factor and its shape, from its jobs against those that its hours would bring."""
    totals = np.bincount(profile, jobs.sum(1) * worth, hours.shape[0])
    observed, expected = worth @ jobs, (totals / np.maximum(hours.sum(1), 1e-300)) @ hours
    seen, due = observed[expected > 0], expected[expected > 0]
    gains = [
        _gain(shape * due / due.mean(), seen, shape * len(due), seen.sum()) for shape in _SHAPES
    ]
    if max(gains) < CLEAR_GAIN:
        return np.ones(len(observed)), np.full(len(observed), np.inf)
    shape = _SHAPES[np.argmax(gains)]
    factors = (shape + observed) / (shape + expected)
    return factors * expected.sum() / (factors @ expected), shape + observed


def _part_shape(jobs: csr_array, hours: csr_array, profile: Ints) -> float:
    hours = csr_array(hours)
    repeated = np.flatnonzero(jobs.sum(1) > 1)
    repeated = repeated[:: -(-jobs[repeated].nnz // _MOST_ENTRIES) or 1]
    table = jobs[repeated].tocoo()
    rows = profile[repeated]
    total_hours = np.maximum(hours.sum(1)[rows], 1e-300)
    due = entries(hours, rows[table.row], table.col) / total_hours[table.row]
    assets = total_hours**2 / np.maximum((hours * hours).sum(1)[rows], 1e-300)
    is_timed = due > 0
    row, due, seen = table.row[is_timed], due[is_timed], table.data[is_timed]
    totals = np.bincount(row, seen, len(rows)).astype(np.float64)
    assets = np.maximum(assets, 1.0)
    gains = [_gain(shape * assets[row] * due, seen, shape * assets, totals) for shape in _SHAPES]
    return float(_SHAPES[np.argmax(gains)]) if max(gains) >= CLEAR_GAIN else np.inf


def _gain(
    weights: Floats, counts: Floats, total_weights: Floats | float, totals: Floats | float
) -> float:
    return float(rising_gain(weights, counts).sum() - rising_gain(total_weights, totals).sum())
