"""Many NIINs over a depot and its bases: which to stock, by the optimiser of the spares list."""

import time
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..endurance.structure import Series
from ..sparing.allocation import SparingProblem
from ..sparing.option_tables import FamilyOptions
from ..sparing.stock_levels import Goal
from ..sparing.terms import Allocation, Terms
from .cluster_search import ClusterSearch
from .echelons import Aim, Item, Position, Splits, best_splits, two_moment_position
from .job_echelons import JobSplits, job_position

_CURVE_POINTS = 40
_LARGEST_LOSS = 500.0


def position(item: Item, depot_stock: int, base_stock: Ints) -> Position:
    at_stock = job_position if item.has_jobs else two_moment_position
    return at_stock(item, depot_stock, base_stock)


def splits_of(item: Item, aim: Aim, depot_on_hand: int, base_on_hand: Ints) -> Splits | JobSplits:
    split = JobSplits.shallow if item.has_jobs else best_splits
    return split(item, aim, depot_on_hand, base_on_hand)


@dataclass(frozen=True, eq=False)
class _Tables:
    """Every NIIN's loss at each total, end to end, and the choice among them."""

    starts: Ints
    loss: Floats
    scale: float
    problem: SparingProblem
    clusters: Sequence[tuple[Ints, ClusterSearch]]

    def loss_of(self, added: Ints) -> float:
        alone, together = added.copy(), 0.0
        for rows, each in self.clusters:
            alone[rows], together = 0, together + each.loss[each.row_of(added[rows])]
        return float(self.loss[self.starts + alone].sum() + together)


class NetworkProblem:
    """The least total for a `target`, or the least loss within a `budget`.

    The target is the geometric mean of the bases' supply availabilities, which keeps the NIINs
    apart and so allows a proof. A NIIN in one of the `clusters` has no splits of its own, and
    a list for a network with any is not proven.
    """

    def __init__(
        self,
        splits: Sequence[Splits | JobSplits | None],
        unit_amounts: Floats,
        *,
        target: float | None = None,
        budget: float | None = None,
        seconds: float = 10.0,
        clusters: Sequence[tuple[Ints, ClusterSearch]] = (),
    ) -> None:
        self.splits, self._clusters = list(splits), clusters
        self._terms = replace(
            Terms.counting(len(splits)), unit_amounts=unit_amounts, budget=budget, seconds=seconds
        )
        self._target = target
        self._tables = self._tables_of(is_bound=False)

    def allocate(self) -> Allocation | None:
        found, deadline = self._allocate(), time.monotonic() + self._terms.seconds
        if not self._clusters:
            return found
        while found is not None:
            if time.monotonic() > deadline:
                return Allocation(found.added, False, None, cut_short=True)
            tried = [each.explore(found.added[rows]) for rows, each in self._clusters]
            if not any(tried):
                return replace(found, optimal=False, gap=None)
            self._tables = self._tables_of(is_bound=False)
            found = self._allocate()
        return None

    def _allocate(self) -> Allocation | None:
        """Deepen the tables of compound NIINs until the best list by their bounds is a real one."""
        if not any(isinstance(each, JobSplits) for each in self.splits):
            return self._tables.problem.allocate()
        while True:
            bounds = self._tables_of(is_bound=True)
            if (hoped := bounds.problem.allocate()) is None:
                return None
            deeper = [
                s and s.deeper(n) for s, n in zip(self.splits, hoped.added.tolist(), strict=True)
            ]
            if not any(deeper):
                break
            self.splits = [new or old for new, old in zip(deeper, self.splits, strict=True)]
        self._tables = self._tables_of(is_bound=False)
        if (found := self._tables.problem.allocate()) is None or hoped.gap is None:
            return found and replace(found, optimal=False, gap=None)
        if self._terms.budget is None:
            least, total = (each.added @ self._terms.unit_amounts for each in (hoped, found))
            gap = float(1 - least * (1 - hoped.gap) / total) if total else 0.0
        else:
            excess = self._tables.loss_of(found.added) - bounds.loss_of(hoped.added)
            gap = float(-np.expm1(-excess / bounds.scale)) + hoped.gap
        optimal = hoped.optimal and gap < 1e-10
        return Allocation(found.added, optimal, 0.0 if optimal else gap, found.cut_short)

    def _tables_of(self, *, is_bound: bool) -> _Tables:
        losses = [
            np.zeros(1) if each is None else each.least_loss if is_bound else each.loss
            for each in self.splits
        ]
        sizes = np.array([len(each) for each in losses])
        starts, loss = np.cumsum(sizes) - sizes, np.concatenate(losses)
        first = next(filter(None, self.splits), None)
        scale = float(len(first.base_on_hand if first else self._clusters[0][1].stocks[0, 0, 1:]))
        if self._terms.budget is not None:
            # The optimiser takes probabilities. Any scale that avoids underflow will do.
            scale = max(scale, loss.max() / _LARGEST_LOSS)
        goal = Goal(self._target or 1.0, lambda item, n: np.exp(-loss[starts[item] + n] / scale))
        terms = replace(self._terms, fewest=np.zeros_like(sizes), most=sizes - 1)
        families = self._cluster_options(scale) if self._clusters else None
        problem = SparingProblem(Series(np.arange(len(sizes))), [goal], terms, families)
        return _Tables(starts, loss, scale, problem, self._clusters)

    def _cluster_options(self, scale: float) -> FamilyOptions:
        options = []
        for rows, each in self._clusters:
            added = each.added
            row, column = np.nonzero(added)
            spares = csr_array(
                (added[row, column], (row, rows[column])), shape=(len(added), len(self.splits))
            )
            top = np.full(len(added), rows[0])
            options.append(FamilyOptions(top, spares, each.loss[:, None] / scale))
        return options[0].joined(*options[1:])

    def curve(self, chosen: Ints) -> Ints:
        """Efficient lists (rows), on until a tenth of the loss that `chosen` leaves is left.

        For one NIIN these are all the totals, since the best split of each is worth seeing.
        """
        tables = self._tables
        enough = max(tables.loss_of(chosen) / 10, 1e-6)
        if len(chosen) == 1 and not self._clusters:
            last = max(
                int(np.argmax(tables.loss <= max(enough, tables.loss.min()))), int(chosen[0])
            )
            return np.unique(np.linspace(0, last, 5 * _CURVE_POINTS).round().astype(int))[:, None]
        changes = tables.problem.path().changes
        lengths = range(changes.shape[0] + 1)

        def after(steps: int) -> Ints:
            return np.asarray(changes[:steps].sum(axis=0), dtype=np.int64)

        last = bisect_left(lengths, True, 1, key=lambda n: tables.loss_of(after(n)) <= enough)
        steps = np.unique(np.linspace(1, min(last, lengths[-1]), _CURVE_POINTS).round().astype(int))
        return np.array([after(each) for each in steps])
