"""Free cannibalisation: any working copy of a NIIN can serve wherever it is needed.

Each pool's failures are played out copy by copy. The system is up while some selection of
branches has enough working copies of every pool.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from ..arrays import Floats, Ints
from ..limits import TooLargeError
from .diagram import Block, Needs, Section
from .draws import MOST_COPIES_DRAWN, Draws
from .scenario import Scenario

_FAILURES_AT_ONCE = 160
_WORK_OF_A_LIFE = 5
_MAX_SELECTIONS = 2000
_MAX_SELECTION_CELLS = 100_000_000

ShortAt = Callable[[int, int], Floats]
"""When a pool comes to have fewer than a number of working copies, in each row."""


class Cannibalised:
    """One section in one batch. It remembers each pool's history under each number of spares.

    `work` counts the numbers handled so far.
    """

    def __init__(
        self, scenario: Scenario, section: Section, draws: Draws, until_hours: float
    ) -> None:
        self._scenario, self._section, self._draws = scenario, section, draws
        self._until_hours = until_hours
        self._needs = Needs.of(section.root)
        self._fewest_needed = fewest_needed(section)
        self._histories: dict[tuple[int, int], Floats] = {}
        self._fitted_lives: dict[int, Floats] = {}
        self.work = 0

    def focus(self, spares: Ints) -> None:
        """Forget the histories that stocks near this one will not need."""
        kept = self._histories.items()
        self._histories = {(p, n): times for (p, n), times in kept if abs(n - spares[p]) <= 2}

    def life_hours(self, spares: Ints) -> Floats:
        self.work += self._draws.rows * len(self._section.pools)
        return _life_hours(self._needs, self._short_at(spares), self._draws.rows)

    def details(self, spares: Ints) -> tuple[Floats, Ints, dict[int, Floats], dict[int, Floats]]:
        """The life, the pool that ends it, each subsystem's life and each pool's own."""
        life, short_at = self.life_hours(spares), self._short_at(spares)
        cause = np.full(len(life), -1)
        for pool in self._section.pools:
            cause[(self._history(pool, int(spares[pool])) == life[:, None]).any(axis=1)] = pool
        subsystems = {
            index: _life_hours(self._subsystem_needs(block), short_at, len(life))
            for index, block in self._section.subsystems.items()
        }
        pools = {pool: short_at(pool, need) for pool, need in self._section.required.items()}
        return life, cause, subsystems, pools

    def _subsystem_needs(self, block: Block) -> Needs:
        """A subsystem gets what is left once all that the system cannot do without is served."""
        needs = Needs.of(block)
        is_branch = any(
            b.children_to_lose and block in b.children for b in self._section.root.walk()
        )
        for pool in {pool for pool, _ in needs.each_use()}:
            needs.copies[pool] = self._needs.copies[pool] + is_branch * needs.copies[pool]
        return Needs(+needs.copies, needs.choices)

    def _short_at(self, spares: Ints) -> ShortAt:
        required = self._section.required
        return lambda pool, need: self._history(pool, int(spares[pool]))[:, required[pool] - need]

    def _history(self, pool: int, spares: int) -> Floats:
        if (pool, spares) not in self._histories:
            self._histories[pool, spares] = self._play(pool, spares)
        return self._histories[pool, spares]

    def _play(self, pool: int, spares: int) -> Floats:
        """When the pool falls below its required copies, then below one fewer, and so on."""
        section, draws = self._section, self._draws
        running, required = section.operating[pool], section.required[pool]
        standing_by = section.installed[pool] - running
        last_failures = required - self._fewest_needed[pool] + 1
        failures = section.installed[pool] - required + spares + last_failures
        due, standby_lives = self._fitted(pool, min(failures, running))
        spare_lives = draws.spare_lives(pool)
        self.work += _WORK_OF_A_LIFE * (due.size + draws.rows * failures)

        if self._scenario.policy == "hold":
            due = self._replacing(due, standby_lives or spare_lives, standing_by)
            due = self._replacing(_after(due, running - required), spare_lives, spares)
        else:
            lives = chain(islice(spare_lives, spares), standby_lives or spare_lives)
            due = _after(self._replacing(due, lives, spares + standing_by), running - required)
        if last_failures == 1:
            due = due.min(axis=1, keepdims=True)
        return np.sort(due, axis=1)[:, :last_failures].copy()

    def _fitted(self, pool: int, count: int) -> tuple[Floats, Iterator[Floats] | None]:
        """When running copies are due to fail, and standby copies' lives unless they are new."""
        section, draws = self._section, self._draws
        installed, running = section.installed[pool], section.operating[pool]
        if draws_shortest_only(self._scenario, section, pool):
            return draws.shortest_lives(pool, running, count), None
        stands_by = pool in self._scenario.ages and installed > running
        if pool not in self._fitted_lives:
            copies = installed if stands_by else running
            self._fitted_lives[pool] = draws.fitted_lives(pool, copies, shuffled=stands_by)
        lives = self._fitted_lives[pool].copy()
        if not stands_by:
            return lives, None
        ships = self._scenario.ships_to_a_shelf
        lives = lives.reshape(draws.rows, ships, -1)
        first, rest = (
            part.reshape(draws.rows, -1) for part in np.split(lives, [running // ships], 2)
        )
        return first, iter(rest.T)

    def _replacing(self, due: Floats, lives: Iterator[Floats], count: int) -> Floats:
        """Put another copy in the place of each of the next `count` to fail."""
        rows, is_wide = np.arange(len(due)), due.shape[1] > 2 * _FAILURES_AT_ONCE
        stride = _FAILURES_AT_ONCE if is_wide else _FAILURES_AT_ONCE // 8
        for done in range(0, count, stride):
            if done and due.min() > self._until_hours:
                break
            # The next n failures can only be in the n places that are due first.
            due = np.partition(due, stride, axis=1) if is_wide else np.ascontiguousarray(due)
            soonest = due[:, :stride].copy() if is_wide else due
            places, first_place = soonest.ravel(), rows * soonest.shape[1]
            for life in islice(lives, min(stride, count - done)):
                places[first_place + soonest.argmin(axis=1)] += life
            if is_wide:
                due[:, :stride] = soonest
        return due


def draws_shortest_only(scenario: Scenario, section: Section, pool: int) -> bool:
    """Whether a pool is large, and has no standby copies whose ages would matter."""
    running = section.operating[pool]
    if pool not in scenario.ages:
        return running > MOST_COPIES_DRAWN
    return section.installed[pool] == running > MOST_COPIES_DRAWN * scenario.ships_to_a_shelf


def fewest_needed(section: Section) -> dict[int, int]:
    """For each pool, the fewest working copies that can still be of use."""
    if not section.has_choice:
        return section.required
    fewest = dict(section.required)
    for top in (section.root, *section.subsystems.values()):
        for pool, need in Needs.of(top).each_use():
            fewest[pool] = min(fewest[pool], need)
    return fewest


def _after(due: Floats, failures: int) -> Floats:
    """What is still running after failures that nothing replaces."""
    return np.partition(due, failures, axis=1)[:, failures:] if failures else due


_Selections = dict[tuple[int, frozenset[tuple[int, int]]], Floats]


@dataclass(frozen=True, eq=False)
class _Part:
    """Ways to run part of a tree, by branches taken and copies needed of pools used elsewhere too.

    Each has the time for which its other pools last. `uses` counts the shared pools' uses here.
    """

    selections: _Selections
    uses: Counter[int]


def _life_hours(needs: Needs, short_at: ShortAt, rows: int) -> Floats:
    """The longest, over selections of branches, of the time until a selection is first short."""
    all_uses = Counter(pool for pool, _ in needs.each_use())
    forever = np.full(rows, np.inf)

    def series(node: Needs) -> _Part:
        shared = {pool: need for pool, need in node.copies.items() if all_uses[pool] > 1}
        life = forever
        for pool in node.copies.keys() - shared.keys():
            life = np.minimum(life, short_at(pool, node.copies[pool]))
        part = _Part({(0, frozenset(shared.items())): life}, Counter(shared.keys()))
        for required, branches in node.choices:
            choice = _Part({(0, frozenset()): forever}, Counter())
            for left, branch in reversed(list(enumerate(branches))):
                taken = series(branch)
                either = {(1, key): life for (_, key), life in taken.selections.items()}
                either[0, frozenset()] = forever
                choice = joined(
                    choice, _Part(either, taken.uses), range(required - left, required + 1)
                )
            whole = {(0, key): life for (_, key), life in choice.selections.items()}
            part = joined(part, _Part(whole, choice.uses), range(1))
        return part

    def joined(first: _Part, second: _Part, branch_counts: range) -> _Part:
        uses, found = first.uses + second.uses, _Selections()
        for (taken, copies), life in first.selections.items():
            for (more, more_copies), other_life in second.selections.items():
                if taken + more not in branch_counts:
                    continue
                both, still_open = np.minimum(life, other_life), []
                for pool, need in (Counter(dict(copies)) + Counter(dict(more_copies))).items():
                    if uses[pool] == all_uses[pool]:
                        both = np.minimum(both, short_at(pool, need))
                    else:
                        still_open.append((pool, need))
                key = (taken + more, frozenset(still_open))
                found[key] = np.maximum(found[key], both) if key in found else both
            if len(found) > min(_MAX_SELECTIONS, _MAX_SELECTION_CELLS // rows):
                raise TooLargeError(
                    f"Branches that share NIINs can be selected in more than the limit of "
                    f"{_MAX_SELECTIONS:,} different ways. Give like branches as copies of one "
                    "block, or use --no-cannibalize."
                )
        return _Part(found, uses)

    (life,) = series(needs).selections.values()
    return life
