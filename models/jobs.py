"""Demand that comes in jobs: how many units a job takes, and how uncertain the rate of jobs is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Flags, Floats, Ints

_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class SizeTable:
    """Distributions of a job's size (rows). Sizes rise along a row, and padding has no chance."""

    units: Ints
    chances: Floats

    @cached_property
    def beyond(self) -> Floats:
        """The chance of a job that is larger than any stock."""
        missing = 1 - self.chances.sum(axis=1)
        return np.where(missing > _ROUNDING, missing, 0.0)

    @cached_property
    def chance_up_to(self) -> Floats:
        """The chance of each size or a smaller one."""
        return np.cumsum(self.chances, axis=1)

    @cached_property
    def chance_from(self) -> Floats:
        """The chance of each size or a larger one, and in a last column that of `beyond`."""
        chances = np.column_stack([self.chances, self.beyond])
        return np.cumsum(chances[:, ::-1], axis=1)[:, ::-1]

    @cached_property
    def search_keys(self) -> tuple[int, Ints]:
        """A span past every size, and row x span + size for all entries, which is sorted."""
        span = int(self.units.max()) + 1
        return span, (np.arange(len(self.units))[:, None] * span + self.units).ravel()

    @cached_property
    def largest(self) -> Ints:
        largest: Ints = np.where(self.chances > 0, self.units, 1).max(axis=1)
        return largest

    @cached_property
    def is_single(self) -> Flags:
        single: Flags = (self.chances * (self.units == 1)).sum(axis=1) >= 1 - _ROUNDING
        return single


@dataclass(frozen=True, eq=False)
class JobSizes:
    """The number of units that one job takes from each pool. Pool i has `row[i]` of the table.

    Chances that sum to less than 1 leave a chance of a job that is larger than any stock.
    """

    table: SizeTable
    row: Ints

    @classmethod
    def of(cls, units: ArrayLike, chances: ArrayLike) -> Self:
        """From a row of `chances` for each pool, and `units` that broadcast against them.

        A size may repeat in a row, and one with no chance is ignored.

        >>> JobSizes.of([1, 2, 4], [[0.6, 0.3, 0.1], [1, 0, 0]]).mean_units.round(6).tolist()
        [1.6, 1.0]
        """
        sizes, shares = np.broadcast_arrays(
            np.asarray(units, dtype=np.int64), np.atleast_2d(np.asarray(chances, dtype=np.float64))
        )
        totals = shares.sum(axis=1, keepdims=True)
        if not (np.all((shares == 0) | (shares > 0) & (sizes >= 1)) and np.all(totals < 1 + 1e-9)):
            raise ValueError("A job takes at least 1 unit, and its chances sum to at most 1.")
        sizes = np.where(shares > 0, sizes, sizes.max(initial=1))
        order = np.argsort(sizes, axis=1, kind="stable")
        sizes, shares = (np.take_along_axis(each, order, axis=1) for each in (sizes, shares))
        return cls(SizeTable(sizes, shares / np.maximum(totals, 1)), np.arange(len(sizes)))

    @classmethod
    def from_lists(
        cls, units: Sequence[Sequence[int] | None], chances: Sequence[Sequence[float] | None]
    ) -> Self:
        """From lists of any lengths, a pair for each pool. None means that a job takes one unit."""
        sizes = _padded([(1,) if each is None else each for each in units])
        return cls.of(sizes, _padded([(1.0,) if each is None else each for each in chances]))

    @classmethod
    def single(cls, pool_count: int) -> Self:
        return replace(cls.of([1], [1.0]), row=np.zeros(pool_count, dtype=np.int64))

    def __len__(self) -> int:
        return len(self.row)

    def take(self, index: Ints | Flags) -> Self:
        return replace(self, row=self.row[index])

    def joined(self, other: "JobSizes") -> Self:
        return self.of(_stacked(self.units, other.units), _stacked(self.chances, other.chances))

    @property
    def units(self) -> Ints:
        return self.table.units[self.row]

    @property
    def chances(self) -> Floats:
        return self.table.chances[self.row]

    @property
    def beyond(self) -> Floats:
        return self.table.beyond[self.row]

    @property
    def smallest(self) -> Ints:
        smallest: Ints = self.table.units[self.row, 0]
        return smallest

    @property
    def largest(self) -> Ints:
        return self.table.largest[self.row]

    @property
    def is_single(self) -> Flags:
        """The pools whose every job takes one unit."""
        return self.table.is_single[self.row]

    def chances_below(self, limit: int) -> Floats:
        """P(size = j) for each pool (rows) and each j below the limit."""
        units, chances = self.units, self.chances
        cells = (np.arange(len(self))[:, None] * limit + units)[units < limit]
        dense = np.bincount(cells, chances[units < limit], minlength=len(self) * limit)
        return dense.astype(np.float64, copy=False).reshape(len(self), limit)

    def chance_above(self, units: Ints) -> Floats:
        """P(size > units) for each pool."""
        table, (span, keys) = self.table, self.table.search_keys
        at_most = np.searchsorted(keys, self.row * span + np.clip(units, 0, span - 1), "right")
        above: Floats = table.chance_from[self.row, at_most - self.row * table.units.shape[1]]
        return above

    @property
    def mean_units(self) -> Floats:
        """The mean size of a job, with one that is larger than any stock at the largest size."""
        return self.moment(1)

    def moment(self, power: int) -> Floats:
        units, chances = self.units.astype(np.float64), self.chances
        largest = np.where(chances > 0, units, 1.0).max(axis=1)
        total: Floats = (units**power * chances).sum(axis=1) + self.beyond * largest**power
        return total


@dataclass(frozen=True, eq=False)
class RateMixture:
    """Each pool's (rows) rate as a mixture of gammas (columns), relative to its mean rate.

    With the chance `weights`, the rate is gamma distributed with the shape `shapes` and a mean of
    `ratios` times the pool's mean rate. Padding has no weight.
    """

    weights: Floats
    ratios: Floats
    shapes: Floats

    @classmethod
    def of(cls, weights: ArrayLike, means: ArrayLike, shapes: ArrayLike) -> Self:
        """The means may be in any unit, and the weights on any scale."""
        w, mean, shape = (
            each.astype(np.float64)
            for each in np.broadcast_arrays(np.atleast_2d(weights), means, shapes)
        )
        used = w > 0
        is_gamma = (mean > 0) & np.isfinite(mean) & (shape > 0) & np.isfinite(shape)
        is_alone = (used.sum(axis=1, keepdims=True) == 1) & (mean >= 0) & (shape > 0)
        if not (np.all(used.any(axis=1)) and np.all((w == 0) | used & (is_gamma | is_alone))):
            raise ValueError("A mixture needs a weight, and positive, finite rates and shapes.")
        w /= w.sum(axis=1, keepdims=True)
        overall = (w * np.where(used, mean, 0.0)).sum(axis=1, keepdims=True)
        ratios = np.divide(mean, overall, out=np.ones_like(mean), where=used & (overall > 0))
        return cls(w, ratios, np.where(used, shape, np.inf))

    @classmethod
    def one_gamma(cls, shapes: Floats) -> Self:
        return cls(np.ones((len(shapes), 1)), np.ones((len(shapes), 1)), shapes[:, None])

    def take(self, index: Ints | Flags) -> Self:
        return type(self)(self.weights[index], self.ratios[index], self.shapes[index])

    def joined(self, other: "RateMixture") -> Self:
        return type(self)(
            _stacked(self.weights, other.weights),
            _stacked(self.ratios, other.ratios, 1.0),
            _stacked(self.shapes, other.shapes, np.inf),
        )

    @property
    def least_shape(self) -> Floats:
        """The shape that rules the chance of a very low rate, and so a life's far tail."""
        least: Floats = self.shapes.min(axis=1)
        return least

    @property
    def relative_variance(self) -> Floats:
        """The rate's variance over the square of its mean: 1 / shape for one gamma."""
        spread = self.ratios**2 / self.shapes + (self.ratios - 1) ** 2
        variance: Floats = (self.weights * spread).sum(axis=1)
        return variance


def _padded(lists: Sequence[Sequence[float]]) -> Floats:
    lengths = np.array([len(each) for each in lists], dtype=np.int64)
    rows = np.zeros((len(lists), lengths.max(initial=1)))
    rows[np.arange(rows.shape[1]) < lengths[:, None]] = np.concatenate([[], *lists])
    return rows


def _stacked(top: Floats | Ints, bottom: Floats | Ints, padding: float = 0.0) -> Floats:
    rows = np.full((len(top) + len(bottom), max(top.shape[1], bottom.shape[1])), padding)
    rows[: len(top), : top.shape[1]], rows[len(top) :, : bottom.shape[1]] = top, bottom
    return rows
