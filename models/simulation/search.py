"""The search for a list where some sections can only be simulated.

Sections fail independently, so their losses, -log(probability), add up. Each simulated section
offers the lists tried for it, every other pool its exact options, and the knapsack picks one of
each. Lists near those picked are then tried, until none is left. Nothing here is a proof, and
the probabilities flatter the winner: score it on other random numbers.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.sparse import csr_array, vstack

from ..arrays import Floats, Ints
from ..endurance.structure import SMALLEST_PROBABILITY, Series, safe_log
from ..indenture import Indenture
from ..limits import TooLargeError
from ..sparing.allocation import SparingProblem
from ..sparing.capped_knapsack import solve_capped_knapsack
from ..sparing.option_tables import FamilyOptions, OptionTable
from ..sparing.stock_levels import Goal, PoolOptions
from ..sparing.terms import Cap, Terms
from ..sparing.tradeoff import BuyingPath, efficient_path
from .candidates import Added, Candidates, OutOfTimeError
from .runs import MapBatches
from .scenario import Scenario
from .sections import Section

_MOST_ROUNDS = 40
_EFFORT = 3e9
_CELLS_KEPT = 20_000_000
_LEAST_SECONDS_FOR_A_ROUND = 1.0
_SECONDS_WORTH_SHARING = 2.0
_FAMILIES_SHARE_OF_RISK = 0.25


class SimulatedSearch:
    """`exact_goal` serves the pools in none of the `sections`. `nearby` are exact models' paths.

    The last of them should go on until spares are of no more use. After `seconds` no more lists
    are sought, and `is_cut_short` says if any would have been. `map_batches` does each section's
    share of a long round, and does not change the result.
    """

    def __init__(
        self,
        scenario: Scenario,
        sections: Sequence[Section],
        hours: float,
        terms: Terms,
        exact_goal: Goal,
        nearby: Sequence[BuyingPath],
        *,
        replications: int,
        seed: int | Sequence[int],
        seconds: float = np.inf,
        on_progress: Callable[[float], None] = lambda _: None,
        map_batches: MapBatches = map,
    ) -> None:
        self._deadline, self._map = time.monotonic() + seconds, map_batches
        self.is_cut_short, self._round_seconds = False, 0.0
        self._terms, self._goal = terms, exact_goal
        simulated = [pool for section in sections for pool in section.pools]
        exact = np.setdiff1d(np.arange(len(terms.fewest)), simulated)
        self._families = FamilyOptions.none(len(terms.fewest), 1)
        if exact_goal.families is not None:
            indenture = exact_goal.families.indenture
            exact = exact[indenture.uses[exact] == 0]
            self._families = _family_options(indenture, exact_goal, terms)
        self._exact_pools = exact
        self._exact_options = _options_of(exact, replace(exact_goal, families=None), terms)
        self._sections: list[Candidates] = []
        for section in sections:
            candidates = Candidates(
                scenario,
                section,
                hours,
                terms,
                [path.changes for path in nearby],
                replications=replications,
                seed=np.random.SeedSequence(seed),
                effort=_EFFORT * len(section.pools) / len(simulated),
                deadline=self._deadline,
            )
            self._sections.append(candidates)
        self._is_kept = np.cumsum([each.cells for each in self._sections]) <= _CELLS_KEPT

        # Every section must offer a list that lasts before time is spent on better ones.
        for done in self._on_each([Candidates.survey] * len(sections), map_batches):
            on_progress(done / 2)
        if self.is_cut_short:
            raise TooLargeError(
                f"The time limit of {seconds:g} seconds passed before the search by simulation "
                "had a first list. Raise --time-limit, or lower --replications."
            )
        for done in self._next_round([Candidates.refine] * len(sections)):
            on_progress((1 + done) / 2)

    def least(self, probability: float) -> Ints | None:
        """The least list found that reaches a probability within the caps."""
        return self._improved(self._terms.caps, probability)

    def best(self) -> Ints | None:
        """The most reliable list found within the budget and the caps."""
        return self._improved(self._terms.limits, None)

    def probabilities(self, added: Ints) -> tuple[float, float]:
        """The exact pools' and the simulated sections' chances, for a list that was found."""
        exact = self._goal.pool_probability(self._exact_pools, added[self._exact_pools])
        if self._goal.families is not None:
            exact = np.append(exact, self._goal.families.of_tops(added))
        simulated = [each.tried[_own(each, added)] for each in self._sections]
        return float(np.prod(exact)), float(np.prod(simulated))

    def share_kept_without(self, added: Ints) -> Floats:
        """For each pool, the share of a found list's probability that is left without its line."""
        pools = self._exact_pools
        without, spared = np.ones(len(added)), np.ones(len(added))
        without[pools] = self._goal.pool_probability(pools, np.zeros_like(pools))
        spared[pools] = self._goal.pool_probability(pools, added[pools])
        for each in self._sections:
            without[each.pools] = each.lead_up_to(_own(each, added))
            spared[each.pools] = each.tried[_own(each, added)]
            each.forget()
        return np.minimum(without / np.maximum(spared, SMALLEST_PROBABILITY), 1.0)

    def path(self, most: Ints | None = None) -> BuyingPath:
        """Efficient lists among those tried, up to `most`, whatever the budget and the caps."""
        return efficient_path(self._option_table(most), self._terms.unit_amounts)

    def _improved(self, caps: Sequence[Cap], probability: float | None) -> Ints | None:
        added = self._pick(caps, probability)
        for _ in range(_MOST_ROUNDS):
            # Where caps leave no list, one may lie near the most reliable that they allow.
            centre = self._pick(caps, None) if added is None else added
            if centre is None or self.is_cut_short or not self._explore(centre):
                break
            added = self._pick(caps, probability)
        return added

    def _explore(self, centre: Ints) -> bool:
        """Whether any new list was tried."""
        before = sum(len(section.tried) for section in self._sections)
        turns = [partial(Candidates.explore, chosen=_own(each, centre)) for each in self._sections]
        list(self._next_round(turns))
        return sum(len(section.tried) for section in self._sections) > before

    def _next_round(self, work: Sequence[Callable[[Candidates], None]]) -> Iterator[float]:
        """A section that moves must play all its histories again, so short rounds stay here."""
        start = time.monotonic()
        is_shared = self._round_seconds >= _SECONDS_WORTH_SHARING or not self._is_kept.all()
        yield from self._on_each(work, self._map if is_shared else map)
        self._round_seconds = time.monotonic() - start

    def _on_each(
        self, work: Sequence[Callable[[Candidates], None]], map_turns: MapBatches
    ) -> Iterator[float]:
        """Do each section's work, the largest first, and give the share that is done."""
        sections = self._sections
        order = sorted(range(len(sections)), key=lambda each: -len(sections[each].pools))
        turns = [(sections[each], work[each], bool(self._is_kept[each])) for each in order]
        for done, (candidates, is_finished) in enumerate(map_turns(_take_turn, turns)):
            sections[order[done]], candidates.deadline = candidates, self._deadline
            self.is_cut_short |= not is_finished
            yield (done + 1) / len(order)

    def _pick(self, caps: Sequence[Cap], probability: float | None) -> Ints | None:
        table = self._option_table()
        loss, amount = table.loss[:, 0], table.spares @ self._terms.unit_amounts
        loads = [cap.totals(table.spares) for cap in caps]
        limits = [cap.limit * (1 + 1e-12) for cap in caps]
        if probability is not None:
            loads, limits = [loss, *loads], [-np.log(probability), *limits]
        elif not caps:
            order = np.lexsort((amount, loss, table.item))
            return table.total_spares(order[np.unique(table.item[order], return_index=True)[1]])
        if not np.any(np.all(np.column_stack(loads) <= limits, axis=1)):
            return None
        selection = solve_capped_knapsack(
            table.item,
            loss if probability is None else amount,
            np.column_stack(loads),
            np.array(limits),
            max(self._deadline - time.monotonic(), _LEAST_SECONDS_FOR_A_ROUND),
        )
        self.is_cut_short |= selection is not None and selection.cut_short
        return None if selection is None else table.total_spares(selection.options)

    def _option_table(self, most: Ints | None = None) -> OptionTable:
        pool_count, exact = len(self._terms.fewest), self._exact_options
        if most is not None:
            exact = exact.up_to(most[self._exact_pools])

        def rows(added: Ints, pools: Ints) -> csr_array:
            starts = np.arange(len(added) + 1) * added.shape[1]
            columns = np.broadcast_to(pools, added.shape).ravel()
            return csr_array((added.ravel(), columns, starts), shape=(len(added), pool_count))

        items, losses = [exact.pool], [exact.loss[:, 0]]
        spares = [rows(exact.added[:, None], self._exact_pools[exact.pool, None])]
        for item, section in enumerate(self._sections, start=len(self._exact_pools)):
            added, chances = np.array(list(section.tried)), np.array(list(section.tried.values()))
            kept = np.all(added >= self._terms.fewest[section.pools], axis=1)
            if most is not None:
                kept &= np.all(added <= most[section.pools], axis=1)
            items.append(np.full(kept.sum(), item))
            spares.append(rows(added[kept], section.pools))
            losses.append(-safe_log(chances[kept]))
        families = self._families
        if most is not None and len(families.top):
            beyond = Cap(np.ones(pool_count), 0, owned=most).totals(families.spares)
            families = families.take(np.flatnonzero(beyond == 0))
        first = len(self._exact_pools) + len(self._sections)
        items.append(first + np.unique(families.top, return_inverse=True)[1])
        spares.append(families.spares)
        loss = np.concatenate([*losses, families.loss[:, 0]])[:, None]
        return OptionTable(
            np.concatenate(items), vstack(spares, format="csr"), loss, complete=False
        )


def _take_turn(
    turn: tuple[Candidates, Callable[[Candidates], None], bool],
) -> tuple[Candidates, bool]:
    """The section after the work, and whether there was time for all of it."""
    candidates, work, keeps_numbers = turn
    try:
        work(candidates)
    except OutOfTimeError:
        return candidates, False
    finally:
        if not keeps_numbers:
            candidates.forget()
    return candidates, True


def _options_of(pools: Ints, goal: Goal, terms: Terms) -> PoolOptions:
    """The exact options of some pools in series, which are numbered from 0."""
    if not len(pools):
        return PoolOptions.none(1)
    is_own = np.isin(np.arange(len(terms.most)), pools)
    terms = replace(terms, most=np.where(is_own, terms.most, terms.fewest))
    options = SparingProblem(Series(pools), [goal], terms).options()
    options = options.take(is_own[options.pool])
    return replace(options, pool=np.searchsorted(pools, options.pool))


def _family_options(indenture: Indenture, goal: Goal, terms: Terms) -> FamilyOptions:
    """Good lists for the families, which are all in series and need no simulation."""
    terms = replace(terms, most=np.where(indenture.uses > 0, terms.most, terms.fewest))
    # The simulated sections take some of the risk, so a shared part is stocked for less.
    goal = replace(goal, target=goal.target**_FAMILIES_SHARE_OF_RISK)
    return SparingProblem(Series(indenture.tops), [goal], terms).family_options


def _own(section: Candidates, added: Ints) -> Added:
    return tuple(added[section.pools].tolist())
