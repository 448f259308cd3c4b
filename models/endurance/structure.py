"""How pools combine into a system: in series, or k of n among branches that share no pool."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Flags, Floats, Ints
from .pools import Pools
from .survival import pool_survival

SMALLEST_PROBABILITY = 1e-300


@dataclass(frozen=True, eq=False)
class Series:
    """Up while all of its pools, given by index, and all of its choices are up."""

    pools: Ints
    choices: tuple["Choice", ...] = ()

    def every_pool(self) -> Iterator[int]:
        yield from self.pools.tolist()
        for choice in self.choices:
            for branch in choice.branches:
                yield from branch.every_pool()

    def without(self, pools: Ints) -> "Series":
        """As if these pools, wherever they serve, never failed."""
        choices = (
            Choice(choice.required, tuple(branch.without(pools) for branch in choice.branches))
            for choice in self.choices
        )
        return Series(np.setdiff1d(self.pools, pools), tuple(choices))


@dataclass(frozen=True, eq=False)
class Choice:
    """Up while `required` of its branches are up."""

    required: int
    branches: tuple[Series, ...]

    @property
    def may_lose(self) -> int:
        return len(self.branches) - self.required


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Every pool's state at some times (columns), from which any series is worked out.

    A pool in series covers all ships. A pool in a branch covers one, because each ship may
    rely on a different branch; the choice is then raised to the number of ships.
    """

    log_alive: Floats
    log_time_hazard: Floats
    ships: int
    is_in_series: Flags
    _known_choices: dict[Choice, Floats] = field(init=False, default_factory=dict)

    @classmethod
    def of_chances(cls, system: Series, pool_up: Floats, ships: int = 1) -> "Snapshot":
        """From each pool's chance of being up, with a hazard of 1 for all."""
        count = len(pool_up)
        return cls(safe_log(pool_up)[:, None], np.ones((count, 1)), ships, in_series(system, count))

    @classmethod
    def at(cls, hours: ArrayLike, system: Series, pools: Pools) -> "Snapshot":
        alive, density = pool_survival(as_evaluated(system, pools), hours)
        alive = np.maximum(alive, SMALLEST_PROBABILITY)
        ships = int(pools.ships.max(initial=1))
        return cls(np.log(alive), density / alive, ships, in_series(system, len(pools)))

    def log_survival(self, series: Series) -> Floats:
        """On all ships, for the system or any part of it, even a branch."""
        return self._log_survival(series, self.ships)

    def causes(self, system: Series) -> Floats:
        """The density, in log time, of the system ending through each pool (rows)."""
        return np.exp(self.log_survival(system)) * self.elasticity(system) * self.log_time_hazard

    def elasticity(self, system: Series) -> Floats:
        """d log S(system) / d log S(pool) for each pool (rows): Birnbaum's importance, in logs."""
        elasticity = np.zeros_like(self.log_alive)
        self._spread(system, np.ones(self.log_alive.shape[1]), self.ships, elasticity)
        return elasticity

    def _log_survival(self, series: Series, ships: int) -> Floats:
        log_alive = self.log_alive[series.pools]
        if ships > 1:
            log_alive[~self.is_in_series[series.pools]] *= ships
        total: Floats = log_alive.sum(axis=0)
        for choice in series.choices:
            total += ships * safe_log(self._choice_alive(choice))
        return total

    def _branches_alive(self, choice: Choice) -> Floats:
        return np.exp([self._log_survival(branch, ships=1) for branch in choice.branches])

    def _choice_alive(self, choice: Choice) -> Floats:
        if choice not in self._known_choices:
            down = _numbers_down(self._branches_alive(choice), choice.may_lose)
            self._known_choices[choice] = deque(down, maxlen=1)[0].sum(axis=0)
        return self._known_choices[choice]

    def _spread(self, series: Series, weight: Floats, ships: int, elasticity: Floats) -> None:
        elasticity[series.pools] = weight
        for choice in series.choices:
            alive = self._branches_alive(choice)
            *after, among_all = _numbers_down(alive[::-1], choice.may_lose)
            whole = np.maximum(among_all.sum(axis=0), SMALLEST_PROBABILITY)
            before = _numbers_down(alive, choice.may_lose)
            for branch, up in zip(choice.branches, alive, strict=True):
                # A branch decides when the others have lost all that may be lost.
                decisive = (next(before) * after.pop()[::-1]).sum(axis=0)
                self._spread(branch, weight * ships * decisive * up / whole, 1, elasticity)


def chance_up(system: Series, pool_up: Floats, ships: int = 1) -> float:
    """The system's chance, from each pool's as a `Snapshot` holds it."""
    return float(np.exp(Snapshot.of_chances(system, pool_up, ships).log_survival(system)[0]))


def in_series(system: Series, pool_count: int) -> Flags:
    """Which pools end the system by themselves."""
    flags = np.zeros(pool_count, dtype=bool)
    flags[system.pools] = True
    return flags


def has_exact_form(system: Series, pools: Pools) -> bool:
    """Whether the exact engine applies: separate ships share no unknown rate inside a choice."""
    shared_rate = (pools.ships > 1) & np.isfinite(pools.rate_shape)
    in_choices = np.fromiter(replace(system, pools=system.pools[:0]).every_pool(), np.int64)
    return not shared_rate[np.setdiff1d(in_choices, system.pools)].any()


def as_evaluated(system: Series, pools: Pools) -> Pools:
    """The pools with those inside a choice on one ship, as `Snapshot` needs them.

    Without an exact form each ship then has its own draw of those rates, which is cautious.
    """
    if not system.choices:
        return pools
    return replace(pools, ships=np.where(in_series(system, len(pools)), pools.ships, 1))


def _numbers_down(alive: Floats, most: int) -> Iterator[Floats]:
    """P(exactly j are down) for j up to `most` (rows), among the first 0, 1, 2, ... branches."""
    chances = np.zeros((most + 1, alive.shape[1]))
    chances[0] = 1.0
    yield chances
    for up, down in zip(alive, 1 - alive, strict=True):
        chances, before = chances * up, chances
        chances[1:] += before[:-1] * down
        yield chances


def safe_log(probability: Floats) -> Floats:
    return np.log(np.clip(probability, SMALLEST_PROBABILITY, 1.0))


def survival_curves(
    system: Series, pools: Pools, hours: ArrayLike, subsystems: tuple[Series, ...] = ()
) -> Floats:
    """Survival at each time (columns) of the system, then of each subsystem (rows)."""
    snapshot = Snapshot.at(hours, system, pools)
    return np.exp([snapshot.log_survival(series) for series in (system, *subsystems)])


def tail_power(series: Series, pool_powers: Floats) -> float:
    """The A for which survival falls as t^-A in the end. 0 never fails; inf falls faster."""
    power = float(pool_powers[series.pools].sum())
    for choice in series.choices:
        powers = sorted(tail_power(branch, pool_powers) for branch in choice.branches)
        power += sum(powers[: choice.required])
    return power
