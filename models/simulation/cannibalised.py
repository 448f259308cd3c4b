"""Free cannibalisation: any working unit of a NIIN can serve wherever it is needed.

Each pool's failures are played out unit by unit. The system is up while some selection of
branches has enough working units of every pool.
"""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from ..arrays import Floats, Ints
from .branch_selections import ShortAt, longest_life_hours
from .draws import MOST_UNITS_DRAWN, Draws
from .family_histories import family_short_at
from .job_histories import play_jobs
from .scenario import Scenario
from .sections import Block, Needs, Section
from .unit_histories import play_units

_FAILURES_AT_ONCE = 160
_WORK_OF_A_LIFE = 5
_WORK_OF_A_JOB = 10


class Cannibalised:
    """One section in one batch. It remembers each pool's history under each number of spares.

    `work` counts the numbers handled so far, apart from those of histories already `counted`.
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
        self.counted: set[tuple[int, int]] = set()

    def focus(self, spares: Ints) -> None:
        """Forget the histories that stocks near this one will not need."""
        kept = self._histories.items()
        self._histories = {(p, n): times for (p, n), times in kept if abs(n - spares[p]) <= 2}
        self.counted -= {(p, n) for p, n in self.counted if abs(n - spares[p]) > 2}

    def life_hours(self, spares: Ints) -> Floats:
        self.work += self._draws.rows * len(self._section.pools)
        return longest_life_hours(self._needs, self._short_at(spares), self._draws.rows)

    def details(self, spares: Ints) -> tuple[Floats, Ints, dict[int, Floats], dict[int, Floats]]:
        """The life, the pool that ends it, each subsystem's life and each pool's own."""
        life, short_at = self.life_hours(spares), self._short_at(spares)
        cause = np.full(len(life), -1)
        for pool in self._section.pools:
            cause[(self._history(pool, int(spares[pool])) == life[:, None]).any(axis=1)] = pool
        subsystems = {
            index: longest_life_hours(self._subsystem_needs(block), short_at, len(life))
            for index, block in self._section.subsystems.items()
        }
        pools = {pool: short_at(pool, need) for pool, need in self._section.required.items()}
        return life, cause, subsystems, pools

    def _subsystem_needs(self, block: Block) -> Needs:
        """A subsystem's needs, on top of the units that the rest of the system must have."""
        needs = Needs.of(block)
        is_branch = any(
            b.children_to_lose and block in b.children for b in self._section.root.walk()
        )
        for pool in {pool for pool, _ in needs.each_use()}:
            needs.units[pool] = self._needs.units[pool] + is_branch * needs.units[pool]
        return Needs(+needs.units, needs.choices)

    def _short_at(self, spares: Ints) -> ShortAt:
        required = self._section.required
        return lambda pool, need: self._history(pool, int(spares[pool]))[:, required[pool] - need]

    def _history(self, pool: int, spares: int) -> Floats:
        if (pool, spares) not in self._histories:
            before, self._histories[pool, spares] = self.work, self._play(pool, spares)
            if (pool, spares) in self.counted:
                self.work = before
            self.counted.add((pool, spares))
        return self._histories[pool, spares]

    def _play(self, pool: int, spares: int) -> Floats:
        """When the pool falls below its required units, then below one fewer, and so on."""
        section, draws = self._section, self._draws
        if pool in self._scenario.clusters:
            return family_short_at(self._scenario, draws, pool, self._until_hours)[:, None]
        running, required = section.operating[pool], section.required[pool]
        standing_by = section.installed[pool] - running
        last_failures = required - self._fewest_needed[pool] + 1
        if self._scenario.is_compound[pool] or pool in self._scenario.dependence:
            play = play_jobs if self._scenario.weibull_shape[pool] == 1 else play_units
            short_at, jobs = play(
                self._scenario, section, draws, pool, spares, last_failures, self._until_hours
            )
            self.work += _WORK_OF_A_JOB * draws.rows * jobs
            return short_at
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
        """When running units are due to fail, and standby units' lives unless they are new."""
        section, draws = self._section, self._draws
        installed, running = section.installed[pool], section.operating[pool]
        if draws_shortest_only(self._scenario, section, pool):
            return draws.shortest_lives(pool, running, count), None
        stands_by = pool in self._scenario.ages and installed > running
        if pool not in self._fitted_lives:
            units = installed if stands_by else running
            self._fitted_lives[pool] = draws.fitted_lives(pool, units, shuffled=stands_by)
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
        """Put another unit in the place of each of the next `count` to fail."""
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
    """Whether a pool is large, and has no standby units whose ages would matter."""
    running = section.operating[pool]
    if pool in scenario.dependence and scenario.weibull_shape[pool] != 1:
        return False
    if pool not in scenario.ages:
        return running > MOST_UNITS_DRAWN
    # Such a pool draws each age afresh, which a check of the exact engine avoids while it can.
    most = MOST_UNITS_DRAWN * (10 if pool in scenario.exact_wear else 1)
    return section.installed[pool] == running > most * scenario.ships_to_a_shelf


def fewest_needed(section: Section) -> dict[int, int]:
    """For each pool, the fewest working units that can still be of use."""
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
