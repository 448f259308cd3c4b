"""A depot and its bases, for a NIIN whose jobs vary in size or whose rate follows several gammas.

Two moments cannot describe a heavy tail, so each base's orders outstanding are worked out whole,
which is exact for fixed repair and shipping times. A spare's gains need not diminish, so stock is
spread over the bases by dynamic programming.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Floats, Ints
from ..compound import JobCounts, total_units_at_most
from ..endurance.structure import safe_log
from ..shortfalls import waiting_units
from ..sparing.marginal_allocation import lower_hull
from .echelons import Aim, Item, Position, best_level

_DEPOT_LEVELS = 96
_MAX_CELLS = 4_000_000
_MAX_PAIRS = 20_000_000
_DEEPER = 3


@dataclass(frozen=True, eq=False)
class _Pipelines:
    """By depot stock (the last never runs out), by base stock from 0, and by base."""

    at_most: Floats
    backorders: Floats
    depot_backorders: Floats

    @classmethod
    def of(cls, item: Item, depot_stocks: Ints, width: int) -> "_Pipelines":
        sizes, sent = item.sizes, item.sent_per_hour
        jobs = JobCounts(item.at_depot.mean[None], item.gammas)
        share, own = sent / (sent.sum() or 1.0), item.jobs_on_the_way
        kinds, kind = np.unique(np.column_stack([share, own]), axis=0, return_inverse=True)
        chances = waiting_units(jobs, sizes, depot_stocks, kinds[:, 0], kinds[:, 1], width)
        at_most = np.minimum(np.cumsum(chances, axis=2), 1.0)[:, kind.ravel()].transpose(0, 2, 1)
        (at_depot,) = total_units_at_most(jobs, sizes, depot_stocks[-1:])
        size = float(sizes.mean_units[0])
        depot = np.append(_left(jobs.mean * size, at_depot, 0)[depot_stocks], 0.0)
        return cls(at_most, _left(own * size + share * depot[:, None, None], at_most, 1), depot)

    def position(self, item: Item, level: int, depot_stock: int, base_stock: Ints) -> Position:
        bases = np.arange(len(base_stock))
        return Position(
            depot_stock=depot_stock,
            depot_outstanding=float(item.at_depot.mean * item.sizes.mean_units[0]),
            depot_backorders=float(self.depot_backorders[level]),
            stock=base_stock,
            outstanding=self.backorders[level, 0],
            backorders=self.backorders[level, base_stock, bases],
            log_up=safe_log(self.at_most[level, base_stock + item.redundant_units, bases]),
        )


def job_position(item: Item, depot_stock: int, base_stock: Ints) -> Position:
    width = int((base_stock + item.redundant_units).max()) + 1
    return _Pipelines.of(item, np.array([depot_stock]), width).position(
        item, 0, depot_stock, base_stock
    )


@dataclass(frozen=True, eq=False)
class JobSplits:
    """As `Splits`, for up to `depot_depth` more spares at the depot and `base_depth` at a base.

    `least_loss` is for each total a loss that no split beats, however deep.
    """

    item: Item
    aim: Aim
    depot_on_hand: int
    base_on_hand: Ints
    depot_depth: int
    base_depth: int

    @classmethod
    def shallow(cls, item: Item, aim: Aim, depot_on_hand: int, base_on_hand: Ints) -> "JobSplits":
        size, at_depot = item.sizes.mean_units[0], item.at_depot.mean
        at_a_base = item.jobs_on_the_way.max() + at_depot / len(base_on_hand)
        depths = (min(int(2 * size * jobs) + 8, 500) for jobs in (at_depot, at_a_base))
        return cls(item, aim, depot_on_hand, base_on_hand, *depths)

    @property
    def loss(self) -> Floats:
        return self._reached[0]

    @property
    def least_loss(self) -> Floats:
        return self._bound[0]

    def position(self, added: int) -> Position:
        level = int(self._reached[1][added])
        to_depot = int(self._depot_levels[level])
        to_bases = self._spread_one(self._losses[level], added - to_depot, is_bound=False)
        return self._pipelines.position(
            self.item, level, self.depot_on_hand + to_depot, self.base_on_hand + to_bases
        )

    def deeper(self, added: int) -> "JobSplits | None":
        """Deeper tables, if the bound at this total rests on what lies past these and they fit."""
        if added < len(self.loss) and self.loss[added] <= self.least_loss[added] + 1e-12:
            return None
        level, costs = int(self._bound[1][added]), np.r_[0, self._depot_levels + 1]
        to_bases = self._spread_one(self._hopeful[level], added - costs[level], is_bound=True)
        depot = self.depot_depth * (_DEEPER if costs[level] > self.depot_depth else 1)
        base = self.base_depth * (_DEEPER if to_bases.max() > self.base_depth else 1)
        cells = (min(depot, _DEPOT_LEVELS) + 1) * max(base * len(to_bases), depot)
        if (depot, base) == (self.depot_depth, self.base_depth) or cells > _MAX_CELLS:
            return None
        return JobSplits(self.item, self.aim, self.depot_on_hand, self.base_on_hand, depot, base)

    @cached_property
    def _depot_levels(self) -> Ints:
        depth = self.depot_depth
        if depth <= _DEPOT_LEVELS:
            return np.arange(depth + 1)
        even, widening = (f(1, depth, _DEPOT_LEVELS // 2) for f in (np.linspace, np.geomspace))
        return np.unique(np.rint(np.r_[0, even, widening]).astype(np.int64))

    @cached_property
    def _pipelines(self) -> _Pipelines:
        width = int((self.base_on_hand + self.item.redundant_units).max()) + self.base_depth + 1
        return _Pipelines.of(self.item, self.depot_on_hand + self._depot_levels, width)

    @property
    def _losses(self) -> Floats:
        """By depot level, by spares added at the base, and by base."""
        margin = self.base_on_hand + self.item.redundant_units
        cells = margin + np.arange(self.base_depth + 1)[:, None], np.arange(len(margin))
        if self.aim == "backorders":
            return self._pipelines.backorders[:, cells[0], cells[1]]
        return -safe_log(self._pipelines.at_most[:, cells[0], cells[1]])

    @property
    def _hopeful(self) -> Floats:
        """As if one more spare at a base removed all its loss."""
        return np.pad(self._losses, [(0, 0), (0, 1), (0, 0)])

    @cached_property
    def _reached(self) -> tuple[Floats, Ints]:
        return best_level(self._spread(self._losses[:-1], is_bound=False), self._depot_levels)

    @cached_property
    def _bound(self) -> tuple[Floats, Ints]:
        """Each depot level is charged for only one spare more than the level before."""
        costs = np.r_[0, self._depot_levels + 1]
        return best_level(self._spread(self._hopeful, is_bound=True), costs)

    @property
    def _is_small(self) -> bool:
        pairs = len(self._depot_levels) * (self.base_depth * len(self.base_on_hand)) ** 2
        return pairs <= _MAX_PAIRS

    def _spread(self, losses: Floats, *, is_bound: bool) -> Floats:
        """The loss at each depot level (rows) and each total at the bases."""
        if self._is_small:
            return _least_sums(losses)[-1]
        return np.array([_along_hulls(each, is_bound=is_bound)[0] for each in losses])

    def _spread_one(self, losses: Floats, total: int, *, is_bound: bool) -> Ints:
        stock = np.zeros(losses.shape[1], dtype=np.int64)
        if not self._is_small:
            return np.bincount(_along_hulls(losses, is_bound=is_bound)[1][:total], None, len(stock))
        for base, before in reversed(list(enumerate(_least_sums(losses[None])[:-1]))):
            own = np.arange(max(total - before.shape[1] + 1, 0), min(total + 1, len(losses)))
            stock[base] = own[np.argmin(before[0, total - own] + losses[own, base])]
            total -= stock[base]
        return stock


def _left(mean: Floats, at_most: Floats, axis: int) -> Floats:
    """E[max(X - s, 0)] at each s, from the mean of X and its distribution along an axis."""
    left: Floats = np.maximum(mean - np.cumsum(1 - at_most, axis=axis) + (1 - at_most), 0.0)
    return left


def _least_sums(losses: Floats) -> list[Floats]:
    """The least loss of the first 0, 1, 2, ... bases, at each depot level (rows) and total."""
    sums, levels = [np.zeros((len(losses), 1))], losses.shape[1]
    for base in range(losses.shape[2]):
        padded = np.full((len(losses), sums[-1].shape[1] + 2 * (levels - 1)), np.inf)
        padded[:, levels - 1 : 1 - levels] = sums[-1]
        windows = sliding_window_view(padded, padded.shape[1] - levels + 1, axis=1)
        sums.append((windows + losses[:, ::-1, base, None]).min(axis=1))
    return sums


def _along_hulls(losses: Floats, *, is_bound: bool) -> tuple[Floats, Ints]:
    """Marginal allocation along each base's hull: the loss at each total, and the bases in turn."""
    levels, hull_gains = np.arange(len(losses)), dict[bytes, Floats]()
    for own in losses.T:
        if own.tobytes() not in hull_gains:
            corners = lower_hull(levels, own)
            widths = np.diff(corners)
            hull_gains[own.tobytes()] = np.repeat(-np.diff(own[corners]) / widths, widths)
    gains = np.minimum.accumulate([hull_gains[own.tobytes()] for own in losses.T], axis=1)
    order = np.argsort(-gains.ravel(), kind="stable")
    taken = (gains if is_bound else -np.diff(losses.T)).ravel()[order]
    # Summed from the small end, so that a loss near zero keeps its digits.
    left = np.r_[losses[-1].sum(), taken[::-1]].cumsum()[::-1]
    return left, order // gains.shape[1]
