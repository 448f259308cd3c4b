"""The dynamic programme that takes marginal allocation on to the proven optimum.

An option's regret is how far it lies above its item's best at the marginal price. A selection's
regrets sum to at most its distance from the bound, so only the options with less regret than the
best selection's can matter: the core. Its items are opened one at a time. A state is dropped when
another is no worse on both counts, or when the relaxation of the unopened items cannot make it win.

The items with the largest steps come first. What is left is then ever finer, so its relaxation is
ever tighter, however many orders of magnitude the prices span.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from .marginal_allocation import Relaxation, marginal_steps

_MAX_STATES_KEPT = 40_000_000
_MAX_STATES_AT_ONCE = 5_000_000
_PAIRS_AT_ONCE = 2**17
_FEW_PAIRS = 4000
_NEGLIGIBLE_SHARE_OF_LOAD = 1e-9
# With many items to go, a much smaller gap is worth a new and smaller core.
_SHRINKAGE_TO_RESTART = 4
_ITEMS_TO_RESTART = 100
_ITEMS_IN_A_BATCH = 32


@dataclass(frozen=True, eq=False)
class _Unopened:
    """The relaxation of some items: the steps' `reaches`, and the totals before and after each.

    The steps that reach the options `taken` come before all of these, and are in the totals.
    """

    taken: Ints
    reaches: Ints
    objectives: Floats
    loads: Floats

    def least_objective(self, room: Floats) -> Floats:
        least: Floats = np.interp(-room, -self.loads, self.objectives, right=np.inf)
        return least

    def steps_to_fit(self, room: Floats) -> Ints:
        """One more than there are, where all of them are too few."""
        return np.searchsorted(-self.loads, -room)


class CoreSearch:
    """`chosen` is the best selection so far. Totals are held as changes from the relaxation's."""

    def __init__(
        self,
        item: Ints,
        objective: Floats,
        load: Floats,
        capacity: float,
        relaxed: Relaxation,
        deadline: float,
    ) -> None:
        self.chosen, self.bound = relaxed.chosen, relaxed.bound
        self._item, self._first, self._deadline = item, relaxed.chosen, deadline
        self._objective = objective - objective[relaxed.chosen][item]
        self._load = load - load[relaxed.chosen][item]
        self._price, self._regret = relaxed.price, self._objective + relaxed.price * self._load
        self._room = max(capacity - float(load[relaxed.chosen].sum()), 0.0)
        self._total = float(objective[relaxed.chosen].sum())
        self._floor, self._best = -relaxed.price * self._room, 0.0
        self._tie, self._rounding = 1e-13 * abs(self._total), 1e-14 * abs(capacity)
        self._is_whole = bool(np.all(objective == np.rint(objective)))
        self._negligible_gap = min(_NEGLIGIBLE_SHARE_OF_LOAD * relaxed.price * abs(capacity), 0.999)

    def run(self, width: int | None, *, hull_only: bool) -> bool:
        """Search with at most `width` states at a time. Returns whether `chosen` is now proven."""
        while (proven := self._search(width, hull_only)) is None:
            pass
        return proven

    @property
    def is_least(self) -> bool:
        """Whether no lower objective is possible, although an equal one may have less load."""
        least = max(self._floor, self.bound - self._total)
        return self._is_whole and self._best - least + self._tie < 1

    @property
    def _is_settled(self) -> bool:
        """Whether no selection is cheaper, nor one as cheap lighter by more than rounding."""
        return self._is_whole and self._gap < self._negligible_gap

    @property
    def _gap(self) -> float:
        return max(self._best - self._floor, 0.0) + self._tie

    def _search(self, width: int | None, hull_only: bool) -> bool | None:
        """None asks for a fresh start."""
        gap, objective, load = self._gap, self._objective, self._load
        core = np.flatnonzero(self._regret <= gap)
        core = core[np.bincount(self._item[core])[self._item[core]] > 1]
        if not len(core) or self._is_settled:
            return True
        items, place = np.unique(self._item[core], return_inverse=True)
        steps = marginal_steps(place, objective[core], load[core])
        start, leaves, reaches = core[steps.start], core[steps.leaves], core[steps.reaches]
        owner = place[steps.reaches]
        outlay, shed = objective[reaches] - objective[leaves], load[leaves] - load[reaches]
        largest, lightest = np.zeros(len(items)), load[start]
        np.maximum.at(largest, owner, outlay)
        np.minimum.at(lightest, owner, load[reaches])
        order = np.argsort(-largest, kind="stable")
        cheapest, lightest = (_sums_from(each[order]) for each in (objective[start], lightest))
        ends = np.searchsorted(place, np.arange(len(items) + 1))

        later = _Unopened(
            reaches[:0], reaches, _sums_to(outlay) + cheapest[0], _sums_from(shed) + lightest[0]
        )
        openings = self._openings(order, owner, reaches, outlay, shed, cheapest, lightest)
        objectives, loads, bounds = np.zeros(1), np.zeros(1), np.array([self._floor])
        history: list[tuple[Ints, Ints]] = []
        found: tuple[int, int, Ints] | None = None
        proven: bool | None = True
        states_kept = 0
        for opened, (turn, own_reaches, rest) in enumerate(openings, start=1):
            options = core[ends[turn] : ends[turn + 1]]
            if len(options) * len(loads) > _FEW_PAIRS:
                hull = np.concatenate([start[turn : turn + 1], own_reaches])
                proven = proven and not (hull_only and len(hull) < len(options))
                options = hull if hull_only else options
                options = self._promising(options, hull, later, loads, float(bounds.min()))
            later = rest
            grown = self._grown(objectives, loads, options, later)
            if grown is None or states_kept > _MAX_STATES_KEPT:
                if proven:
                    self.bound = max(self.bound, self._total + min(bounds.min(), self._best))
                proven = False
                break
            pairs, objectives, loads, bounds = grown
            if width is not None and len(pairs) > width:
                kept, proven = np.argpartition(bounds, width)[:width], False
                pairs = pairs[kept]
                objectives, loads, bounds = objectives[kept], loads[kept], bounds[kept]
            if not len(pairs):
                break
            history.append((options, pairs))
            states_kept += len(pairs)
            if better := self._completed(objectives, loads, later, is_last=opened == len(order)):
                found = (opened, *better)
            is_early = len(order) - opened > _ITEMS_TO_RESTART
            if self._is_settled or (is_early and self._gap * _SHRINKAGE_TO_RESTART < gap):
                proven = None
                break

        if found is not None:
            opened, state, bought = found
            self.chosen = self._first.copy()
            self.chosen[items], self.chosen[self._item[bought]] = start, bought
            for options, pairs in reversed(history[:opened]):
                state, option = divmod(int(pairs[state]), len(options))
                self.chosen[self._item[options[option]]] = options[option]
        return proven

    def _openings(
        self,
        order: Ints,
        owner: Ints,
        reaches: Ints,
        outlay: Floats,
        shed: Floats,
        cheapest: Floats,
        lightest: Floats,
    ) -> Iterator[tuple[int, Ints, _Unopened]]:
        """Each item in turn, what its steps reach, and the relaxation of the items after it.

        A state cannot win if the relaxation must go so far from the marginal price that the steps
        on the way have more regret than the gap. So for a batch of items, steps beyond that are
        fixed as taken or not, which leaves only a few to sum for each item.
        """
        steps = np.argsort(order)[owner], reaches, outlay, shed
        for first in range(0, len(order), _ITEMS_IN_A_BATCH):
            end = min(first + _ITEMS_IN_A_BATCH, len(order))
            rank, reaches, outlay, shed = steps
            is_later = rank >= end
            regret = np.where(is_later, outlay - self._price * shed, 0.0)
            is_taken = is_later & (_sums_from(np.maximum(-regret, 0))[1:] > 2 * self._gap)
            is_left = is_later & ~is_taken & (_sums_to(np.maximum(regret, 0))[:-1] > 2 * self._gap)
            taken, spent, kept = reaches[is_taken], outlay[is_taken].sum(), shed[is_left].sum()
            near = np.flatnonzero(~(is_taken | is_left))
            for opened in range(first + 1, end + 1):
                own, near = near[rank[near] < opened], near[rank[near] >= opened]
                objectives = _sums_to(outlay[near]) + (cheapest[opened] + spent)
                loads = _sums_from(shed[near]) + (lightest[opened] + kept)
                rest = _Unopened(taken, reaches[near], objectives, loads)
                yield int(order[opened - 1]), reaches[own], rest
            steps = rank[is_later], reaches[is_later], outlay[is_later], shed[is_later]

    def _promising(
        self, options: Ints, hull: Ints, unopened: _Unopened, loads: Floats, least_bound: float
    ) -> Ints:
        """Drop the options with too much regret at every marginal price that a state has."""
        prices = np.r_[0.0, self._prices(unopened.objectives, unopened.loads), np.inf]
        steps = unopened.steps_to_fit(self._room - np.array([loads.min(), loads.max()]))
        low, high = prices[np.minimum(steps, len(prices) - 2)]
        own = self._prices(self._objective[hull], self._load[hull])
        beside = np.searchsorted(-self._load[hull], -self._load[options])
        price = np.clip(np.r_[0.0, own, np.inf][beside], low, high)
        best = hull[np.searchsorted(own, price)]
        regret = self._objective[options] - self._objective[best]
        regret += price * (self._load[options] - self._load[best])
        kept: Ints = options[regret <= self._best - least_bound + 2 * self._tie]
        return kept

    @staticmethod
    def _prices(objectives: Floats, loads: Floats) -> Floats:
        """The rising prices of the steps between totals, which rounding may have made equal."""
        return np.maximum.accumulate(np.diff(objectives) / np.maximum(-np.diff(loads), 1e-200))

    def _grown(
        self, objectives: Floats, loads: Floats, options: Ints, later: _Unopened
    ) -> tuple[Ints, Floats, Floats, Floats] | None:
        """The pairs of a state and an option that could win, with their totals and bounds.

        None where time or memory has run out.
        """
        parts, count, batch = [], 0, max(_PAIRS_AT_ONCE // max(len(options), 1), 1)
        for first in range(0, len(loads), batch):
            if count > _MAX_STATES_AT_ONCE or time.monotonic() > self._deadline:
                return None
            total = (objectives[first : first + batch, None] + self._objective[options]).ravel()
            load = (loads[first : first + batch, None] + self._load[options]).ravel()
            bound = total + later.least_objective(self._room + self._rounding - load)
            kept = np.flatnonzero(bound <= self._best + self._tie)
            kept = kept[undominated(total[kept], load[kept])]
            parts.append((kept + first * len(options), total[kept], load[kept], bound[kept]))
            count += len(kept)
        if len(parts) == 1:
            return parts[0]
        pairs, total, load, bound = map(np.concatenate, zip(*parts, strict=True))
        kept = undominated(total, load)
        return pairs[kept], total[kept], load[kept], bound[kept]

    def _completed(
        self, objectives: Floats, loads: Floats, later: _Unopened, *, is_last: bool
    ) -> tuple[int, Ints] | None:
        """The state, and the steps after it, that make a new best selection, if any do."""
        steps = later.steps_to_fit(self._room - loads - (0 if is_last else self._rounding))
        totals = objectives + np.append(later.objectives, np.inf)[steps]
        least = float(totals.min())
        if is_last and least <= self._best + self._tie:
            state = int(np.argmin(np.where(totals <= least + self._tie, loads, np.inf)))
        elif least < self._best - self._tie:
            state = int(totals.argmin())
        else:
            return None
        self._best = least
        return state, np.concatenate([later.taken, later.reaches[: steps[state]]])


def undominated(objective: Floats, load: Floats) -> Ints:
    """The points that no other equals or beats on both counts, by rising objective."""
    order = np.argsort(objective, kind="stable")
    lighter: Flags = np.ones(len(order), dtype=bool)
    lighter[1:] = load[order[1:]] < np.minimum.accumulate(load[order])[:-1]
    order = order[lighter]
    is_last: Flags = np.ones(len(order), dtype=bool)
    is_last[:-1] = objective[order[1:]] > objective[order[:-1]]
    return order[is_last]


def _sums_to(values: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum(values)])


def _sums_from(values: Floats) -> Floats:
    return _sums_to(values[::-1])[::-1]
