"""Lists of spares tried for one section, all on the same random numbers."""

import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import ceil
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from ..sparing.terms import Terms
from .cannibalised import Cannibalised
from .draws import Draws
from .in_place import InPlace
from .runs import cells_for_one, player, spares_fitted
from .scenario import Scenario
from .sections import Section

Added = tuple[int, ...]
"""The spares added to each of the section's pools."""

_CELLS_IN_A_TRIAL = 2_000_000
_FEWEST_REPLICATIONS = 200
_MAX_CELLS_FOR_ONE = 200_000
_WIDEST_STEP = 0.05
_MOST_HALVINGS = 16
_LEVEL_STRIDE = 8
_RATES_TRIED = 8
_SWAPS_TRIED = 6
_LISTS_AT_ONCE = 64


class OutOfTimeError(Exception):
    """The deadline passed while there was still a list to try."""


class _Chain:
    """Ever longer lists: a nearby exact model's efficient ones, then more of everything."""

    def __init__(self, changes: csr_array, fewest: Ints, most: Ints, pack: Ints) -> None:
        self._pack = pack
        self._changes = changes[np.flatnonzero(np.diff(changes.indptr)[1:]) + 1]
        self._first, self._fewest, self._most = changes[:1].toarray()[0], fewest, most
        self.length = self._changes.shape[0]
        self.tried: list[int] = []
        self._lists: dict[int, Added] = {}

    def __getitem__(self, step: int) -> Added:
        if step not in self._lists:
            self._lists[step] = self._list_at(step)
        return self._lists[step]

    def _list_at(self, step: int) -> Added:
        packs = -(-(self._first + self._changes[:step].sum(axis=0)) // self._pack)
        added = (packs + max(step - self.length, 0)) * self._pack
        return tuple(np.clip(added, self._fewest, self._most).tolist())


class Candidates:
    """`tried` has the probability of the section lasting with each list tried so far.

    `effort` limits the work done to improve on the chains. It is no time, so results repeat.
    Past the `deadline`, on the monotonic clock, looking for a list raises OutOfTimeError.
    """

    def __init__(
        self,
        scenario: Scenario,
        section: Section,
        hours: float,
        terms: Terms,
        paths: Sequence[csr_array],
        *,
        replications: int,
        seed: np.random.SeedSequence,
        effort: float,
        deadline: float,
    ) -> None:
        self.pools = np.array(section.pools)
        self.tried: dict[Added, float] = {}
        self._scenario, self._section, self._hours = scenario, section, hours
        self._seed, self._effort, self.deadline = seed, effort, deadline
        self._fewest, self._most, self._pack = (x[self.pools] for x in terms.in_whole_packs())
        self._amounts = terms.unit_amounts[self.pools] * self._pack
        self._chains = [
            _Chain(p[:, self.pools], self._fewest, self._most, self._pack) for p in paths
        ]
        longest = self._spares(self._chains[-1][self._chains[-1].length])
        self._cells = cells_for_one(scenario, section, longest)
        self._cells += int(spares_fitted(scenario, section, longest, hours) / 4)
        if self._cells > _MAX_CELLS_FOR_ONE:
            raise TooLargeError(
                f"A search by simulation is limited to {_MAX_CELLS_FOR_ONE:,} parts and spares "
                "that depend on each other. Check the rates and their units, or plan for fewer "
                "ships or days."
            )
        affordable = max(_CELLS_IN_A_TRIAL // self._cells, _FEWEST_REPLICATIONS)
        self.replications = min(replications, affordable)
        self._explored: set[Added] = set()
        self._player: Cannibalised | InPlace | None = None
        self._counted: set[tuple[int, int]] = set()

    def __getstate__(self) -> dict[str, Any]:
        """For another process, which has its own clock and can draw the numbers again."""
        return vars(self) | {"_player": None, "deadline": self.deadline - time.monotonic()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, deadline=state["deadline"] + time.monotonic())

    @property
    def cells(self) -> int:
        """About how many numbers it holds until it is told to `forget` them."""
        return self._cells * self.replications

    def forget(self) -> None:
        self._player, self._counted = None, set()

    def survey(self) -> None:
        """Go along each chain in doubling strides, to where spares are of no more use."""
        self._try(tuple(self._fewest.tolist()))
        for chain in self._chains:
            step, before = 0, 0.0
            while (reached := self._on_chain(chain, step)) < 1:
                is_level = step > chain.length + _LEVEL_STRIDE and reached == before > 0
                if is_level or chain[step] == tuple(self._most.tolist()):
                    break
                step, before = max(2 * step, 1), reached

    def refine(self) -> None:
        """Try the midpoint of each stride along a chain that gains much probability."""
        for chain in self._chains:
            for _ in range(_MOST_HALVINGS):
                steps = np.array(chain.tried)
                gains = np.diff([self.tried[chain[s]] for s in chain.tried]) * (np.diff(steps) > 1)
                if gains.max(initial=0) < _WIDEST_STEP:
                    break
                self._on_chain(chain, int(steps[gains.argmax() :][:2].sum()) // 2)

    def explore(self, chosen: Added) -> None:
        """Try lists near the chosen one, if any is left to try."""
        before = len(self.tried)
        for chain in self._chains:
            for at in [at for at, step in enumerate(chain.tried) if chain[step] == chosen][:1]:
                around = chain.tried[max(at - 1, 0) : at + 2]
                for low, high in pairwise(around):
                    self._on_chain(chain, (low + high) // 2)
        # Single spares are worth trying only once the chains have nothing nearer to offer.
        if len(self.tried) == before and chosen not in self._explored and self._effort > 0:
            self._explored.add(chosen)
            self._playing().focus(self._spares(chosen))
            here, one = np.array(chosen), np.diag(self._pack)
            self._try_while_affordable([*(here - one), *(here + one)])
            self._try_while_affordable(self._exchanges(chosen))

    def lead_up_to(self, chosen: Added) -> Floats:
        """Try lists on the way to the chosen one. Returns the probability without each line."""
        self._playing().focus(self._spares(chosen))
        without = np.full(len(chosen), self.tried[chosen])
        lacking = [(*chosen[:line], 0, *chosen[line + 1 :]) for line in np.flatnonzero(chosen)]
        without[np.flatnonzero(chosen)] = [self.probability(x) for x in self._foreseen(lacking)]

        # Take the lines away in turn, first those that are missed least for their amount.
        here = np.array(chosen)
        lines = np.flatnonzero(here > self._fewest)
        worth = (self.tried[chosen] - without[lines]) / (here / self._pack * self._amounts)[lines]
        for some in np.array_split(lines[np.argsort(worth)], min(len(lines), _MOST_HALVINGS) or 1):
            for kept in ((here[some] + self._fewest[some]) // 2, self._fewest[some]):
                here[some] = kept - kept % self._pack[some]
                self.probability(tuple(here.tolist()))
        return without

    def probability(self, added: Added) -> float:
        if added not in self.tried:
            lives = self._playing().life_hours(self._spares(added)).reshape(self.replications, -1)
            self.tried[added] = float((lives.min(axis=1) > self._hours).mean())
        return self.tried[added]

    def _playing(self) -> Cannibalised | InPlace:
        if self._player is None:
            draws = Draws(self._scenario, self._seed, self.replications)
            self._player = player(self._scenario, self._section, draws, self._hours)
            if isinstance(self._player, Cannibalised):
                # Work that is done again after a move between processes must cost no effort.
                self._player.counted = self._counted
        return self._player

    def _try(self, added: Added) -> float:
        if added not in self.tried and time.monotonic() > self.deadline:
            raise OutOfTimeError
        return self.probability(added)

    def _on_chain(self, chain: _Chain, step: int) -> float:
        reached = self._try(chain[step])
        chain.tried = sorted({*chain.tried, step})
        return reached

    def _try_while_affordable(self, lists: Iterable[Ints]) -> None:
        allowed = [x for x in lists if np.all((self._fewest <= x) & (x <= self._most))]
        for added in self._foreseen([tuple(x.tolist()) for x in allowed if self._effort > 0]):
            before = self._playing().work
            self._try(added)
            self._effort -= self._playing().work - before
            if self._effort <= 0:
                return

    def _foreseen(self, lists: Sequence[Added]) -> Iterator[Added]:
        """Lists near the focus, each ready to be tried."""
        for first in range(0, len(lists), _LISTS_AT_ONCE):
            some = lists[first : first + _LISTS_AT_ONCE]
            if isinstance(playing := self._playing(), InPlace):
                playing.foresee([self._spares(x) for x in some if x not in self.tried])
            yield from some

    def _exchanges(self, chosen: Added) -> Iterator[Ints]:
        """Those that look best, once one pack fewer and one more of each have been tried."""
        here, one = np.array(chosen), np.diag(self._pack)
        fewer, more = (
            np.array([self.tried.get(tuple(each), np.nan) for each in lists.tolist()])
            - self.tried[chosen]
            for lists in (here - one, here + one)
        )
        lost = np.nan_to_num(-fewer / self._amounts, nan=np.inf)
        gained = np.nan_to_num(more / self._amounts, nan=-np.inf)

        # At a going rate of probability for amount, sell all below it and buy all above it.
        rates = np.unique(np.r_[lost[lost < 1], gained[gained > 0], 0.0])[:, None]
        sells = lost <= rates
        moves = ((gained > rates) & ~sells).astype(np.int64) - sells
        yield from here + moves[np.argsort(np.abs(moves @ self._amounts))[:_RATES_TRIED]] @ one

        pairs = np.argwhere(np.isfinite(fewer[:, None] + more) & (one == 0))
        best_first = np.argsort(lost[pairs[:, 0]] - gained[pairs[:, 1]], kind="stable")
        for sold, bought in pairs[best_first[:_SWAPS_TRIED]]:
            ratio = self._amounts[sold] / self._amounts[bought]
            cheaper = (1, min(int(ratio), 4)) if ratio >= 1 else (min(ceil(1 / ratio), 4), 1)
            for out, into in ((1, 1), (1, 2), (2, 1), cheaper):
                yield here - out * one[sold] + into * one[bought]

    def _spares(self, added: Added) -> Ints:
        spares = self._scenario.spares.copy()
        spares[self.pools] += added
        return spares
