"""Lists of spares tried for one section, all on the same random numbers."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from ..sparing import Terms
from .cannibalised import Cannibalised
from .diagram import Section
from .draws import Draws
from .in_place import InPlace
from .runs import cells_for_one, player, spares_fitted
from .scenario import Scenario

Added = tuple[int, ...]
"""The spares added to each of the section's pools."""

_CELLS_IN_A_TRIAL = 2_000_000
_FEWEST_REPLICATIONS = 200
_MAX_CELLS_FOR_ONE = 200_000
_WIDEST_STEP = 0.05
_MOST_HALVINGS = 16
_SWAPS_TRIED = 30


class _Chain:
    """Ever longer lists: a nearby exact model's efficient ones, then more of everything."""

    def __init__(self, changes: csr_array, fewest: Ints, most: Ints) -> None:
        self._changes = changes[np.flatnonzero(np.diff(changes.indptr)[1:]) + 1]
        self._first, self._fewest, self._most = changes[:1].toarray()[0], fewest, most
        self.length = self._changes.shape[0]
        self.tried: list[int] = []

    def __getitem__(self, step: int) -> Added:
        added = self._first + self._changes[:step].sum(axis=0) + max(step - self.length, 0)
        return tuple(np.clip(added, self._fewest, self._most).tolist())


class Candidates:
    """`tried` has the probability of the section lasting with each list tried so far.

    `effort` limits the lives drawn to improve on the chains. It is no time, so results repeat.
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
    ) -> None:
        self.pools = np.array(section.pools)
        self.tried: dict[Added, float] = {}
        self._scenario, self._section, self._hours = scenario, section, hours
        self._seed, self._effort = seed, effort
        self._fewest, self._most = terms.fewest[self.pools], terms.most[self.pools]
        self._amounts = terms.unit_amounts[self.pools]
        self._chains = [_Chain(p[:, self.pools], self._fewest, self._most) for p in paths]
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
        self._player: Cannibalised | InPlace | None = None

    def survey(self) -> None:
        """Go along each chain in doubling strides, then halve those that gain much."""
        self.probability(tuple(self._fewest.tolist()))
        for chain in self._chains:
            step = 0
            while self._on_chain(chain, step) < 1 and chain[step] != tuple(self._most.tolist()):
                step = max(2 * step, 1)
            for _ in range(_MOST_HALVINGS):
                steps = np.array(chain.tried)
                gains = np.diff([self.tried[chain[s]] for s in chain.tried]) * (np.diff(steps) > 1)
                if gains.max(initial=0) < _WIDEST_STEP:
                    break
                self._on_chain(chain, int(steps[gains.argmax() :][:2].sum()) // 2)
        self._player = None

    def explore(self, chosen: Added) -> bool:
        """Try lists near the chosen one. False if there was none left to try."""
        before, amount = len(self.tried), self._amount(chosen)
        for chain in self._chains:
            amounts = [self._amount(chain[step]) for step in chain.tried]
            sides = {bisect_left(amounts, amount), bisect_right(amounts, amount)}
            for step in [sum(chain.tried[i - 1 : i + 1]) // 2 for i in sides if i > 0]:
                self._on_chain(chain, step)
        # Single spares are worth trying only once the chains have nothing nearer to offer.
        if len(self.tried) == before:
            self._try_while_affordable(self._neighbours(chosen))
        self._player = None
        return len(self.tried) > before

    def lead_up_to(self, chosen: Added) -> Floats:
        """Try lists on the way to the chosen one. Returns the probability without each line."""
        lines = np.flatnonzero(chosen)
        without = np.full(len(chosen), self.tried[chosen])
        for line in lines:
            without[line] = self.probability((*chosen[:line], 0, *chosen[line + 1 :]))
        for step in self._chains[-1].tried:
            self.probability(tuple(np.minimum(self._chains[-1][step], chosen).tolist()))
        self._try_while_affordable(self._shedding(chosen))
        self._player = None
        return without

    def allows(self, added: Added) -> bool:
        return bool(np.all((self._fewest <= added) & (added <= self._most)))

    def probability(self, added: Added) -> float:
        if added not in self.tried:
            if self._player is None:
                draws = Draws(self._scenario, self._seed, self.replications)
                self._player = player(self._scenario, self._section, draws, self._hours)
            lives = self._player.life_hours(self._spares(added)).reshape(self.replications, -1)
            self.tried[added] = float((lives.min(axis=1) > self._hours).mean())
        return self.tried[added]

    def _on_chain(self, chain: _Chain, step: int) -> float:
        chain.tried = sorted({*chain.tried, step})
        return self.probability(chain[step])

    def _try_while_affordable(self, lists: Iterable[Ints]) -> None:
        for candidate in lists:
            added = tuple(candidate.tolist())
            if self._effort <= 0:
                return
            if added not in self.tried and self.allows(added):
                # With cannibalisation only the pools that change are played out again.
                share = 1 + sum(added) / 16 if self._section.in_place else 1 / len(added) ** 0.5
                self._effort -= self._cells * self.replications * share
                self.probability(added)

    def _neighbours(self, chosen: Added) -> Iterator[Ints]:
        """One spare fewer or more, and then the most promising swaps of about equal amounts."""
        here, one = np.array(chosen), np.eye(len(chosen), dtype=np.int64)
        yield from (*(here - one), *(here + one))
        fewer, more = (
            np.array([self.tried.get(tuple(each), np.nan) for each in lists.tolist()])
            - self.tried[chosen]
            for lists in (here - one, here + one)
        )
        yield here - (fewer >= 0)
        promise = np.nan_to_num(
            fewer[:, None] / self._amounts[:, None] + more / self._amounts, nan=-np.inf
        )
        swaps = sorted(permutations(range(len(here)), 2), key=lambda pair: -promise[pair])
        for sold, bought in swaps[:_SWAPS_TRIED]:
            ratio = self._amounts[sold] / self._amounts[bought]
            for out, into in {
                (1, 1),
                (1, 2),
                (2, 1),
                (1, min(int(ratio), 4)),
                (min(int(1 / ratio) + 1, 4), 1),
            }:
                yield here - out * one[sold] + into * one[bought]

    def _shedding(self, chosen: Added) -> Iterator[Ints]:
        """Take away the spare that is missed least for its amount, again and again."""
        here, one = np.array(chosen), np.eye(len(chosen), dtype=np.int64)
        while len(lines := np.flatnonzero(here > self._fewest)):
            stride = -(-int((here - self._fewest).sum()) // 12)
            shorter = np.maximum(here - stride * one[lines], self._fewest)
            yield from shorter
            missed = self.tried[tuple(here.tolist())] - np.array(
                [self.tried[tuple(each)] for each in shorter.tolist()]
            )
            here = shorter[np.argmin(missed / ((here - shorter) @ self._amounts))]

    def _amount(self, added: Added) -> float:
        return float(self._amounts @ added)

    def _spares(self, added: Added) -> Ints:
        spares = self._scenario.spares.copy()
        spares[self.pools] += added
        return spares
