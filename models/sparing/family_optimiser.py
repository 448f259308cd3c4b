"""The choice between assemblies and their parts, inside the choice of the whole list.

Each family is one item of the knapsack, whose options are lists for its members. Good lists give a
price for loss and a first answer. The search then adds every list that could improve on that
answer, which makes the second answer the best.

A part that serves several assemblies ties their families together. Its stock is settled first, and
the answer carries its gap from a bound in which each family buys its own at a share of the price.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints
from ..endurance.pools import distinct_rows, rows_by_kind
from .family_demand import FamilyDemand
from .family_levels import FamilyLevels
from .family_search import FamilySearch, Found
from .list_solver import Prices
from .option_tables import FamilyOptions
from .terms import Allocation, Terms

_FAMILIES_AT_ONCE = 1000
_FEW_FAMILIES = 100
_PRICE_ROUNDS = 3
_TRIMMING_ROUNDS = 4
# The time limit buys a fixed amount of search, so that the list does not depend on the machine.
_STATES_A_SECOND = 200_000
_WALK_STEPS_A_SECOND = 4e6
_FEWEST_STATES, _MOST_STATES = 300, 30_000


@dataclass(frozen=True, eq=False)
class Knapsack:
    """The rest of the problem, given the families' options. `aim` is what it minimises."""

    prices: Callable[[FamilyOptions], Prices | None]
    solve: Callable[[FamilyOptions], Allocation | None]
    aim: Callable[[Allocation], float]
    gap: Callable[[float, float], float]


class FamilyOptimiser:
    def __init__(self, demands: Sequence[FamilyDemand], terms: Terms, in_series: Flags) -> None:
        self._demands, self._terms, self._in_series = demands, terms, in_series
        self._indenture = demands[0].indenture
        self._fewest, self._most, self._pack = terms.in_whole_packs()
        self._is_open = (self._indenture.uses > 1) & (self._fewest < self._most)
        self._followed, seconds = demands[0].paths.followed, max(terms.seconds, Terms.seconds)
        walked = max(len(np.flatnonzero(self._followed.walk_limit)), 1)
        self._walk_steps = _WALK_STEPS_A_SECOND * seconds / walked
        states = _STATES_A_SECOND * seconds / self._indenture.uses.sum()
        self._states = int(np.clip(states, _FEWEST_STATES, _MOST_STATES))

    def optimise(self, knapsack: Knapsack) -> tuple[Allocation | None, FamilyOptions]:
        """The best list, and the options that were found on the way to it."""
        if not self._is_open.any():
            return self._with_shared(self._fewest, knapsack)[:2]
        tried: dict[bytes, tuple[Allocation | None, FamilyOptions, Prices | None]] = {}

        def attempt(shared: Ints) -> None:
            shared = np.clip(-(-shared // self._pack) * self._pack, self._fewest, self._most)
            if (key := shared[self._is_open].tobytes()) not in tried:
                tried[key] = self._with_shared(shared, knapsack)

        def best() -> tuple[Allocation | None, FamilyOptions, Prices | None]:
            return min(tried.values(), key=lambda x: knapsack.aim(x[0]) if x[0] else np.inf)

        for tail in (1e-4, 1e-10, 1.0):
            if not tried or best()[0] is None:
                attempt(self._covering(tail))
        bound = -np.inf
        for _ in range(2):
            found, options, prices = best()
            if found is None or prices is None:
                return found, options
            wanted, own_bound = self._unshared(prices, options)
            bound = max(bound, own_bound)
            attempt(np.rint(wanted).astype(np.int64))
        if len(self._indenture.tops) <= _FEW_FAMILIES:
            for pool in np.flatnonzero(self._is_open)[: _PRICE_ROUNDS * 2].tolist():
                for change in (-1, 1):
                    if found := best()[0]:
                        step = (np.arange(len(self._pack)) == pool) * self._pack * change
                        attempt(found.added + step)
        found, options, _ = best()
        if found is None or found.gap is None:
            return found, options
        return replace(found, optimal=False, gap=knapsack.gap(knapsack.aim(found), bound)), options

    def up_to(self, most: Ints) -> FamilyOptions:
        """Good lists on the way to this one."""
        return self._chains([each.up_to(most) for each in self._levels(most)])

    def _with_shared(
        self, shared: Ints, knapsack: Knapsack
    ) -> tuple[Allocation | None, FamilyOptions, Prices | None]:
        levels = self._levels(shared)
        options = self._chains(levels)
        for _ in range(_PRICE_ROUNDS):
            if (prices := knapsack.prices(options)) is None:
                # The richest and the poorest lists were among the options.
                return None, options, None
            found = self._search(levels, prices, prices.least, 0.0, self._in_series)
            options = _distinct(options.joined(self._options(found)))
            least, _ = self._summary(found)
            saving = float((prices.least - least)[self._tops_in_series].sum())
            if saving <= 1e-4 * abs(prices.bound):
                break
        assert prices is not None
        bound, good = prices.bound - saving, knapsack.solve(options)
        slack = np.inf if good is None else prices.slack(knapsack.aim(good)) + saving
        found = self._search(levels, prices, least, slack, np.ones_like(self._in_series))
        known, options = options, _distinct(options.joined(self._options(found)))
        best = good if len(options.top) == len(known.top) else knapsack.solve(options) or good
        if best is not None and good is not None and knapsack.aim(good) < knapsack.aim(best):
            best = replace(good, optimal=False, gap=best.gap, cut_short=best.cut_short)
        unfollowed = self._in_series & self._is_bounded
        if best is None or (self._summary(found)[1] and not self._is_bounded.any()):
            return best, options, prices
        best, options = self._trimmed(best, options, found, knapsack)
        if unfollowed.any():
            hopeful = [each.at_best() for each in levels]
            hoped, _ = self._summary(self._search(hopeful, prices, least, 0.0, unfollowed))
            bound = max(bound - float((least - hoped)[unfollowed].sum()), 0.0)
        gap = knapsack.gap(knapsack.aim(best), bound) if prices.is_whole else None
        return replace(best, optimal=False, gap=gap), options, prices

    def _trimmed(
        self,
        best: Allocation,
        options: FamilyOptions,
        found: list[tuple[FamilyLevels, Found]],
        knapsack: Knapsack,
    ) -> tuple[Allocation, FamilyOptions]:
        """Try the lists beside the best, for families whose loose bound cut the search short."""
        rows = [(e, np.flatnonzero(~lists.is_complete)) for e, lists in found if e.in_job_order]
        for _ in range(_TRIMMING_ROUNDS if any(len(own) for _, own in rows) else 0):
            near = [
                (each, np.repeat(own, lists.shape[1]), lists.reshape(-1, lists.shape[2]))
                for each, own in rows
                if len(lists := each.neighbours(own, best.added[each.families.pool[own]]))
            ]
            options = _distinct(options.joined(self._as_options(near)))
            better = knapsack.solve(options)
            if better is None or knapsack.aim(better) >= knapsack.aim(best):
                break
            best = better
        return best, options

    def _unshared(self, prices: Prices, options: FamilyOptions) -> tuple[Floats, float]:
        """The mean stock of each shared part when each use chooses its own, and that bound."""
        levels = self._levels(None)
        ceiling = prices.least + self._is_open @ (prices.added * prices.per_spare)
        for each in levels:
            family, added = each.chains(self._terms.unit_amounts)
            values = self._values(each, family, added, prices)
            np.minimum.at(ceiling, each.families.top[family], values)
        found = self._search(levels, prices, ceiling, 0.0, self._in_series)
        wanted, weight = np.zeros((2, len(self._pack)))
        for each, lists in found:
            values = self._values(each, lists.family, lists.added, prices)
            order = np.lexsort((values, lists.family))
            first = order[np.diff(lists.family[order], prepend=-1) > 0]
            cells, share = (
                each.families.pool[lists.family[first]],
                each.cost_share[lists.family[first]],
            )
            np.add.at(wanted, cells, lists.added[first] * share)
            np.add.at(weight, cells, share)
        saving = (prices.least - self._summary(found)[0])[self._tops_in_series].sum()
        mean = np.divide(wanted, weight, out=prices.added * 1.0, where=weight > 0)
        return mean, float(prices.bound - saving)

    @staticmethod
    def _values(levels: FamilyLevels, family: Ints, added: Ints, prices: Prices) -> Floats:
        price = prices.per_spare[levels.families.pool] * levels.cost_share
        losses = levels.losses(family, added)[:, 0]
        values: Floats = (added * price[family]).sum(axis=1) + prices.per_loss * losses
        return values

    def _covering(self, tail: float) -> Ints:
        """For each shared pool, the fewest spares that leave its own demand this risk at most."""
        demand, levels = self._demands[0], self._fewest.copy()
        for pool in np.flatnonzero(self._is_open):
            counts = np.arange(demand.depth[pool])
            short = demand.at_most(np.full_like(counts, pool), counts) < 1 - tail
            levels[pool] = short.sum() - demand.stock[pool]
        return levels

    def _levels(self, shared: Ints | None) -> list[FamilyLevels]:
        """With the shared pools at these levels, and paid for by their first use; or else open."""
        fewest, most = (
            each if shared is None else np.where(self._is_open, shared, each)
            for each in (self._fewest, self._most)
        )
        groups = self._indenture.groups
        pool = np.concatenate([group.pool.ravel() for group in groups])
        if shared is None:
            weight = np.concatenate([g.along_paths(g.share, np.multiply).ravel() for g in groups])
            weight /= np.bincount(pool, weight)[pool]
        else:
            weight = np.zeros(len(pool))
            weight[np.unique(pool, return_index=True)[1]] = 1.0
        weights = np.split(weight, np.cumsum([group.pool.size for group in groups]))
        levels = []
        for group, share in zip(groups, weights, strict=False):
            low, high, pack = (each[group.pool] for each in (fewest, most, self._pack))
            whole = FamilyLevels(group, self._demands, low, high, pack, share.reshape(low.shape))
            levels += [whole.take(rows) for rows in _batches(whole)]
        return levels

    def _chains(self, levels: list[FamilyLevels]) -> FamilyOptions:
        lists = []
        for each in levels:
            lists.append((each, *each.chains(self._terms.unit_amounts)))
            # What is owned already meets a limit on purchases, whatever else does.
            for owned in (cap.owned for cap in self._terms.caps if cap.owned is not None):
                added = np.clip(owned[each.families.pool], each.fewest, each.grid[0][..., -1])
                lists.append((each, np.arange(len(added)), added))
        return self._as_options(lists)

    def _search(
        self, levels: list[FamilyLevels], prices: Prices, least: Floats, slack: float, wanted: Flags
    ) -> list[tuple[FamilyLevels, Found]]:
        found = []
        for each in levels:
            if (chosen := wanted[each.families.top]).any():
                each = each if chosen.all() else each.take(chosen)
                top = each.families.top
                # Inside a choice a family's loss does not simply add, so any list may be wanted.
                own = np.where(self._in_series[top], slack, np.inf)
                own += 1e-11 * (np.abs(least[top]) + prices.per_loss)
                states = self._states // (1 if each.may_walk else max(each.may_lose, 1) ** 3)
                search = FamilySearch(
                    each,
                    prices.per_spare,
                    prices.per_loss,
                    least[top] + own,
                    own,
                    self._terms,
                    max(states, _FEWEST_STATES),
                    self._walk_steps,
                )
                found.append((each, search.run()))
        return found

    def _summary(self, found: list[tuple[FamilyLevels, Found]]) -> tuple[Floats, bool]:
        least = np.zeros(len(self._pack))
        for each, lists in found:
            least[each.families.top] = lists.least_value
        return least, all(lists.is_complete.all() for _, lists in found)

    @cached_property
    def _is_bounded(self) -> Flags:
        """The tops whose jobs are not followed exactly for any list."""
        followed = self._followed
        flags: Flags = followed.in_part & (followed.walk_limit == 0) | followed.has_unknown_jobs
        return flags & self._indenture.in_job_order

    @property
    def _tops_in_series(self) -> Ints:
        tops = self._indenture.tops
        in_series: Ints = tops[self._in_series[tops]]
        return in_series

    def _options(self, found: list[tuple[FamilyLevels, Found]]) -> FamilyOptions:
        return self._as_options([(each, lists.family, lists.added) for each, lists in found])

    def _as_options(self, lists: list[tuple[FamilyLevels, Ints, Ints]]) -> FamilyOptions:
        parts = [FamilyOptions.none(len(self._pack), len(self._demands))]
        for each, family, added in lists:
            if len(family):
                pool, paid = each.families.pool[family], added * (each.cost_share[family] > 0)
                row, column = np.nonzero(paid)
                cells = (paid[row, column], (row, pool[row, column]))
                spares = csr_array(cells, shape=(len(family), len(self._pack)))
                parts.append(FamilyOptions(pool[:, 0], spares, each.losses(family, added)))
        return parts[0].joined(*parts[1:])


def _distinct(options: FamilyOptions) -> FamilyOptions:
    """Each list once. A repeat would be a tie, which keeps its family in the knapsack's core."""
    marks = np.random.default_rng(0).integers(2**62, size=options.spares.shape[1])
    return options.take(np.sort(distinct_rows(options.top, options.spares @ marks)[0]))


def _batches(levels: FamilyLevels) -> Iterator[Ints]:
    """Rows of about the same depth, so that one deep family does not widen the others' tables."""
    depth = levels.demands[0].depth[levels.families.pool].sum(axis=1)
    band = np.log2(depth + 1).astype(np.int64)
    paths, families = levels.demands[0].paths, levels.families
    by_sets: Ints = np.minimum(paths.by_sets[families.pool].sum(axis=1), 1)
    may_walk = np.sign(paths.followed.walk_limit[families.top])
    for rows in rows_by_kind(band, paths.may_lose[families.top], by_sets, may_walk):
        size = max(_FAMILIES_AT_ONCE * 256 // max(2 ** int(band[rows[0]]), 256), 16)
        yield from np.array_split(rows, -(-len(rows) // size))
