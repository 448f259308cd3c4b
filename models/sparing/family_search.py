"""Every list for a family that could be part of the best one for the system.

At a price for loss, a list's value is its cost plus that price times its loss. The search finds
the lists whose value is within a ceiling, by branch and bound over the members: assemblies first,
then parts, the dearest first. All the families of one shape are searched at once.

Losses are superadditive. A family that is up is also up with only some of its parts failing, and
the parts fail independently. So a part that is still open adds at least the loss that it would
cause alone, which gives the bound.

A family whose chance turns on the order of its jobs is bounded by `FamilyDemand.at_best`. The
lists that pass that bound are then valued exactly.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..endurance.families import added as sum_of
from ..endurance.families import dealt, less_stock
from ..endurance.structure import safe_log
from .family_levels import FamilyLevels
from .terms import Terms

_CELLS_AT_ONCE = 8_000_000
_FEWEST_STATES = 50
_STEPS_FOR_A_BOUND = 1e5
_ROUNDING = 1e-13
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Found:
    """Lists (rows) with their families. For each family, a value that no list is below, and
    whether these are all its lists within the ceiling, but for those that another beats outright.
    """

    family: Ints
    added: Ints
    least_value: Floats
    is_complete: Flags


@dataclass(frozen=True, eq=False)
class _States:
    """Part-made lists (rows), sorted by `setting`: a family with one choice of its assemblies.

    `demands` has each assembly's own demand plus the shortfalls of the parts decided so far, by
    count, state, assembly and goal. `rest` is the least value that each open part adds.
    """

    family: Ints
    setting: Ints
    added: Ints
    cost: Floats
    demands: Floats
    rest: Floats
    bound: Floats

    def take(self, rows: Ints | Flags) -> "_States":
        columns = {name: each[rows] for name, each in vars(self).items() if name != "demands"}
        return _States(**columns, demands=self.demands[:, rows])


class FamilySearch:
    """For each family, no list is wanted above its `ceiling` or `slack` above its best.

    Only the most hopeful `most_states` part-made lists of a family are kept at a time, and the
    lists of one that is walked may take `most_steps`.
    """

    def __init__(
        self,
        levels: FamilyLevels,
        per_spare: Floats,
        per_loss: float,
        ceiling: Floats,
        slack: Floats,
        terms: Terms,
        most_states: int,
        most_steps: float,
    ) -> None:
        self._most_states, self._most_steps, self._terms = most_states, most_steps, terms
        self._levels, self._per_loss, self._ceiling = levels, per_loss, ceiling
        self._in_order = levels.in_job_order
        self._demands = [each.at_best if self._in_order else each for each in levels.demands]
        self._families, self._demand = levels.families, self._demands[0]
        self._price = per_spare[self._families.pool] * levels.cost_share
        self._rows = np.arange(len(ceiling))

        # A level is of no use once it costs more than a lower one and all that one could lose.
        self._grid, most_loss, reaches_end = levels.grid
        costs = self._grid * self._price[..., None]
        if self._in_order and levels.has_running_redundancy and per_loss > 0:
            # An early loss spares the other parts, so all of a member's risk may fall where the
            # family would have lasted. No wanted list lasts with less than this chance.
            lasting = np.exp(np.minimum(costs[..., 0].sum(axis=1) - ceiling, 0) / per_loss)
            most_loss = -safe_log(1 + np.expm1(-most_loss) / (lasting[:, None, None] + _TINY))
        limit = (costs + per_loss * most_loss).min(axis=2) + slack[:, None]
        pack = levels.pack[..., None]
        skipped = np.diff(self._grid, axis=2, prepend=self._grid[..., :1] - pack) - pack
        first_costs = (self._grid - skipped) * self._price[..., None]
        is_tried = (first_costs <= limit[..., None] * (1 + _ROUNDING)) & (skipped >= 0)
        self._counts = np.maximum(is_tried.sum(axis=2), 1)
        self._highest = np.take_along_axis(self._grid, self._counts[..., None] - 1, 2)[..., 0]
        # A level between those tried, or past them, could be better by at most this.
        goes_on = ~reaches_end & ((self._grid[..., -1] + levels.pack) * self._price <= limit)
        untried = (skipped * is_tried).max(axis=2) * self._price
        self._untried = (untried + goes_on * per_loss * most_loss[..., -1]).sum(axis=1)
        self._least_dropped = np.full(len(ceiling), np.inf)
        self._width = int(levels.stocked(self._rows, self._highest).widths.max())

    def run(self) -> Found:
        families, levels = self._families, self._levels
        pool = families.pool[:, : families.assemblies]
        own = [
            each.shortfalls(pool.ravel(), 0 * pool.ravel(), self._width) for each in self._demands
        ]
        demands = np.stack(own, axis=2).reshape(self._width, *pool.shape, -1)
        cost = (levels.fewest * self._price).sum(axis=1)
        states = _States(
            self._rows, self._rows, self._highest, cost, demands, np.zeros(self._price.shape), cost
        )
        for member in range(families.assemblies):
            states = self._with_assembly(states, member)
        states = self._with_rest(states)
        parts = np.arange(families.assemblies, len(families.parent))
        dearest_first = parts[np.argsort(-self._price[:, parts], axis=1, kind="stable")]
        for member in dearest_first.T:
            states = self._with_part(states, member)
        lists = states.family, states.added, states.bound
        family, added, values = self._valued_exactly(states) if self._in_order else lists

        least = np.minimum(self._least_dropped, self._ceiling)
        np.minimum.at(least, family, values)
        is_complete = (self._untried == 0) & np.isinf(self._least_dropped)
        return Found(family, added, np.maximum(least - self._untried, cost), is_complete)

    def _valued_exactly(self, states: _States) -> tuple[Ints, Ints, Floats]:
        """Where the search was cut short, its best list is bettered a step at a time."""
        family, added = states.family, states.added
        if self._levels.may_walk:
            family, added = self._worth_walking(states)
        values = self._values(family, added)
        best = np.where(np.isinf(self._least_dropped), -np.inf, np.inf)
        while True:
            order = np.lexsort((values, family))
            leaders = order[np.diff(family[order], prepend=-1) > 0]
            if not len(leaders := leaders[values[leaders] < best[family[leaders]] * (1 - 1e-9)]):
                break
            own, start = family[leaders], added[leaders]
            best[own] = values[leaders]
            near = np.minimum(self._levels.neighbours(own, start), self._highest[own, None])
            owners, lists = np.repeat(own, near.shape[1]), near.reshape(-1, added.shape[1])
            found = self._values(owners, lists)
            # All the steps that help are also tried together, which saves rounds.
            helps = found.reshape(near.shape[:2]) < best[own, None]
            leap = start + ((near - start[:, None]) * helps[..., None]).sum(axis=1)
            family, added = np.r_[family, owners, own], np.vstack([added, lists, leap])
            values = np.r_[values, found, self._values(own, leap)]
        kept = values <= self._ceiling[family]
        return family[kept], added[kept], values[kept]

    def _worth_walking(self, states: _States) -> tuple[Ints, Ints]:
        """All of a family's lists if there is time. If not, a few of the most hopeful, and the
        good ones that are known. A list too large to walk gets a bound, and so spoils the proof."""
        states = states.take(np.lexsort((states.bound, states.family)))
        family, work = states.family, self._levels.walk_work(states.family, states.added)
        steps = np.where(np.isinf(work), _STEPS_FOR_A_BOUND, work)
        totals = np.bincount(family, steps, len(self._rows))
        so_far = np.cumsum(steps) - (np.cumsum(totals) - totals)[family]
        is_kept = (totals[family] <= self._most_steps) | (so_far <= self._most_steps / 20)
        is_unproven = ~is_kept | np.isinf(work)
        np.minimum.at(self._least_dropped, family[is_unproven], states.bound[is_unproven])
        known, lists = self._levels.chains(self._terms.unit_amounts)
        is_start = np.isfinite(self._least_dropped[known])
        added = np.vstack([states.added[is_kept], lists[is_start]])
        return np.r_[family[is_kept], known[is_start]], added

    def _values(self, family: Ints, added: Ints) -> Floats:
        values: Floats = (added * self._price[family]).sum(axis=1)
        if len(family):
            values += self._per_loss * self._levels.losses(family, added)[:, 0]
        return values

    def _with_assembly(self, states: _States, member: int) -> _States:
        state, step = _pairs(self._counts[states.family, member])
        family = states.family[state]
        level = self._grid[family, member, step]
        extra = (level - self._levels.fewest[family, member]) * self._price[family, member]
        kept = self._within_limits(family, states.bound[state] + extra, 4)
        states = states.take(state[kept])
        states.added[:, member] = level[kept]
        return self._bounded(replace(states, cost=states.cost + extra[kept]))

    def _with_rest(self, states: _States) -> _States:
        for member in range(self._families.assemblies, len(self._families.parent)):
            state, _, value = self._values_alone(states, np.full(len(self._rows), member))
            if len(state):
                starts = np.flatnonzero(np.diff(state, prepend=-1))
                states.rest[:, member] = np.minimum.reduceat(value, starts)
        return self._bounded(replace(states, setting=np.arange(len(states.cost))))

    def _with_part(self, states: _States, member: Ints) -> _States:
        state, step, value = self._values_alone(states, member)
        family = states.family[state]
        hoped = states.bound[state] - states.rest[state, member[family]] + value
        kept = self._within_limits(family, hoped, 4)
        states, family, step = states.take(state[kept]), family[kept], step[kept]
        rows, column = np.arange(len(family)), member[family]
        level = states.added[rows, column] = self._grid[family, column, step]
        states.rest[rows, column] = 0.0
        extra = (level - self._levels.fewest[family, column]) * self._price[family, column]

        # Many states share a family and a level, and so the part's shortfall.
        span = self._grid.shape[2]
        keys, key = np.unique(family * span + step, return_inverse=True)
        owner, place = keys // span, member[keys // span]
        pool = self._families.pool[owner, place]
        stock = self._demand.stock[pool] + self._grid[owner, place, keys % span]
        short = np.stack([each.shortfalls(pool, stock, self._width) for each in self._demands], 2)
        short = dealt(short, self._families.share[owner, place], self._demand.in_sets[pool])
        parent = self._families.parent[column]
        states.demands[:, rows, parent] = sum_of(states.demands[:, rows, parent], short[:, key])
        return self._bounded(self._unbeaten(replace(states, cost=states.cost + extra)))

    def _values_alone(self, states: _States, member: Ints) -> tuple[Ints, Ints, Floats]:
        """Each state with each level of a part, and the least value that the part then adds."""
        families, column = self._families, member[states.family]
        stock = self._demand.stock[families.pool[states.family]] + states.added
        above = families.along_paths(stock)[np.arange(len(column)), families.parent[column]]
        cover = above + self._demand.indenture.redundant[families.top[states.family]]
        state, step = _pairs(self._counts[states.family, column])
        family, column, cover = states.family[state], column[state], cover[state]
        pool, level = families.pool[family, column], self._grid[family, column, step]
        units = level + cover * self._demand.paths.per_assembly[pool]
        risk = 1 - self._demand.at_most(pool, self._demand.stock[pool] + units)
        if (families.share < 1).any():
            risk *= families.along_paths(families.share, np.multiply)[family, column] ** (cover + 1)
        loss = -safe_log(1 - risk) * self._demand.ships[families.top[family]]
        extra = (level - self._levels.fewest[family, column]) * self._price[family, column]
        return state, step, extra + self._per_loss * loss

    def _bounded(self, states: _States) -> _States:
        families, in_sets = self._families.take(states.family), self._demand.in_sets
        stock = self._demand.stock[families.pool] + states.added
        whole = list(states.demands[..., 0].transpose(2, 0, 1))
        for member in reversed(range(families.assemblies)):
            short = less_stock(whole[member], stock[:, member])
            short = dealt(short, families.share[:, member], in_sets[families.pool[:, member]])
            if member:
                whole[families.parent[member]] = sum_of(whole[families.parent[member]], short)
        up = short[self._demand.indenture.redundant[families.top], np.arange(len(stock))]
        loss = -safe_log(up) * self._demand.ships[families.top]
        bound = states.cost + self._per_loss * loss + states.rest.sum(axis=1)
        return replace(states, bound=bound).take(self._within_limits(states.family, bound, 1))

    def _within_limits(self, family: Ints, bound: Floats, leeway: int) -> Ints:
        """The rows under their ceilings, but no more for a family than memory allows."""
        rows = np.flatnonzero(bound <= self._ceiling[family])
        cells = self._width * self._families.assemblies + self._price.shape[1]
        cells = max(cells, int(self._counts.max()))
        counts = np.bincount(family[rows], minlength=1)
        most = self._most_states * leeway
        while np.minimum(counts, most).sum() * cells > _CELLS_AT_ONCE * leeway:
            if (most := most // 2) < _FEWEST_STATES:
                break
        if counts.max() <= most:
            return rows
        order = rows[np.lexsort((bound[rows], family[rows]))]
        is_kept = _pairs(counts)[1] < most
        np.minimum.at(self._least_dropped, family[order[~is_kept]], bound[order[~is_kept]])
        return np.sort(order[is_kept])

    def _unbeaten(self, states: _States) -> _States:
        """Drop each state that a cheaper one of its setting matches in every chance and cap.

        Only the leaders in two of the chances are tried as rivals, which is enough to drop most.
        """
        if self._in_order or len(states.cost) < 2 * len(self._rows):
            return states
        states = states.take(np.lexsort((states.cost, states.setting)))
        merits = states.demands.transpose(1, 0, 2, 3).reshape(len(states.cost), -1)
        pool, pays = self._families.pool[states.family], self._levels.cost_share[states.family]
        totals = [(cap.amounts(pool, states.added) * pays).sum(axis=1) for cap in self._terms.caps]
        is_beaten, rows = np.zeros(len(merits), dtype=bool), np.arange(len(merits))
        for lead in (states.demands[0].sum(axis=(1, 2)), merits.sum(axis=1)):
            rank = np.empty_like(rows)
            rank[np.lexsort((-rows, lead, states.setting))] = rows
            rival = np.argsort(rank)[np.maximum.accumulate(rank)]
            beats = (rival != rows) & np.all(merits[rival] >= merits - _ROUNDING, axis=1)
            is_beaten |= beats & np.all([each[rival] <= each for each in totals], axis=0)
        return states.take(~is_beaten)


def _pairs(counts: Ints) -> tuple[Ints, Ints]:
    """Each row as often as its count, beside 0, 1, 2, ..."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
