"""Pools whose units age and are all required, so that each lasts while its spares do."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.special import gammaincc, gammainccinv, gammaincinv

from ..arrays import Floats, Ints
from ..hazards import Hazard
from .life_curves import LifeCurve
from .renewals import Positions, failures_at_most, most_failures, position_failures, ship_moments

_RAREST = 1e-12
_MOST_AGES = 256
_MOST_RENEWALS = 150
_MOST_LIVES_IN_A_CURVE = 25
_CELLS_AT_ONCE = 2**21
# Lattice steps: the fewest, and so many for each life, or for each of its SDs if that is more.
_FOR_A_PLAN, _FOR_A_CURVE = (32, 16, 6), (12, 3, 2)

# For each ship, its units of each age.
_AgeCounts = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, eq=False)
class Wear:
    """One ship's units of a NIIN: their life, their ages, and how uncertain the life is.

    The hazard is multiplied by a factor that all ships share. It is gamma distributed with mean 1
    and the shape `hazard_shape`, or is 1 where that is infinite. Spares are new.
    """

    hazard: Hazard
    units: int
    age_hours: Floats
    positions: Positions
    hazard_shape: float = np.inf
    _tables: dict[tuple[float, int, int], Floats] = field(default_factory=dict, init=False)
    _curves: dict[tuple[int, int, int], LifeCurve] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls,
        hazard: Hazard,
        units: int,
        ages_by_ship: Sequence[Floats],
        hazard_shape: float = np.inf,
    ) -> Self:
        """A ship with too few ages draws the others from its own, and one with too many draws all.

        >>> wear = Wear.of(Hazard.of(2.5, 5000), 4, [np.array([0.0, 2000, 4000, 6000])])
        >>> wear.chance_of_lasting(2160, np.arange(5)).round(6).tolist()
        [0.027592, 0.241049, 0.67627, 0.945104, 0.995678]
        """
        distinct, counts = _age_counts(ages_by_ship)
        return cls(hazard, units, distinct, _positions(units, counts), hazard_shape)

    @property
    def tail_power(self) -> float:
        """In the end, survival falls as time to the minus this."""
        return float(self.hazard_shape * self.hazard.shapes.max())

    def is_within_reach(self, hours: float) -> bool:
        """Whether a position's renewals in this time are few enough to be summed one by one."""
        mean, sd = self.hazard.mean_and_sd_hours
        lives = self._lives_in(hours, tail=1e-6) + 1
        return bool(lives + 5 * np.sqrt(lives) * sd / mean <= _MOST_RENEWALS)

    def chance_of_lasting(
        self, hours: float, spares: Ints, sharing: int = 1, ships: int = 1
    ) -> Floats:
        """With each of these stocks on each of `ships` shelves, each serving `sharing` ships."""
        if (key := (hours, sharing, ships)) not in self._tables:
            self.tabulate([self], *key)
        table = self._tables[key]
        return table[np.minimum(spares, len(table) - 1)]

    def curve(self, spares: int, sharing: int = 1, ships: int = 1) -> LifeCurve:
        """The chance of lasting each time with this stock."""
        if (key := (spares, sharing, ships)) not in self._curves:
            lives = (spares + 1) / (self.units * sharing)
            factor, weight = self._factors(spares + 1, spacing=1.3, tail=1e-9)
            steps, most = self._steps(lives + 1, _FOR_A_CURVE), min(spares + 1, int(3 * lives) + 30)

            deep = None
            if lives > _MOST_LIVES_IN_A_CURVE:
                deep = np.array([self._deep_life(g, spares, sharing) for g in factor.tolist()]).T

            def alive(hours: Floats) -> Floats:
                cases = np.repeat(hours, len(factor)), np.tile(factor, len(hours))
                if deep is None:
                    each = self._at_most(*cases, steps, most, sharing, np.array([spares]))
                else:
                    each = gammaincc(deep[0], hours[:, None] / deep[1])
                chances: Floats = each.reshape(len(hours), -1) ** ships @ weight
                return chances

            typical = max(
                self.hazard.mean_and_sd_hours[0] * (lives - 1),
                float(self.hazard.age_at(min(lives, 1))),
            )
            self._curves[key] = LifeCurve.through(alive, typical, self.tail_power)
        return self._curves[key]

    @staticmethod
    def tabulate(wears: Sequence["Wear"], hours: float, sharing: int = 1, ships: int = 1) -> None:
        """Work out `chance_of_lasting` for many at once, which is quicker than one by one."""
        key, alike = (hours, sharing, ships), defaultdict[tuple[int, ...], list[Wear]](list)
        for wear in wears:
            if key not in wear._tables:
                steps = wear._steps(wear._lives_in(hours, tail=0.01), _FOR_A_PLAN)
                alike[steps, len(wear.hazard.shapes), *wear.positions.known.shape].append(wear)
        for (steps, *_), group in alike.items():
            # The highest factor shows how many failures there can be.
            highest = np.array([wear._highest_factor() for wear in group])
            chances = _position_failures(
                group, np.array([hours]), highest, steps, 2 * _MOST_RENEWALS
            )
            positions = Positions(
                *map(np.concatenate, zip(*(w.positions for w in group), strict=True))
            )
            most = most_failures(chances, positions, sharing)
            is_known = np.isinf([wear.hazard_shape for wear in group])
            tables = np.ones((len(group), most.max() + 2))
            if len(known := np.flatnonzero(is_known)):
                counts = np.arange(most[known].max() + 1)
                at_most = failures_at_most(chances[known], positions.take(known), sharing, counts)
                tables[known, : len(counts)] = at_most**ships
            failures = sharing * ship_moments(chances, positions)[0].max(axis=1)
            for row in np.flatnonzero(~is_known):
                factor, weight = group[row]._factors(failures[row], spacing=0.8, tail=_RAREST)
                cases, counts = (np.full(len(factor), hours), factor), np.arange(most[row] + 1)
                at_most = group[row]._at_most(*cases, steps, chances.shape[2] - 1, sharing, counts)
                tables[row, : len(counts)] = np.minimum(weight @ at_most**ships, 1)
            tables = np.maximum.accumulate(np.where(tables < _RAREST, 0, tables), axis=1)
            for wear, table, last in zip(group, tables, most.tolist(), strict=True):
                wear._tables[key] = table[: last + 2]

    def _at_most(
        self, hours: Floats, factor: Floats, steps: int, most: int, sharing: int, counts: Ints
    ) -> Floats:
        widest = max(2 * steps * max(len(self.age_hours), most), self.positions.known.size)
        at_once, found = max(_CELLS_AT_ONCE // widest, 1), []
        for start in range(0, len(hours), at_once):
            rows = slice(start, start + at_once)
            chances = _position_failures([self], hours[rows], factor[rows], steps, most)
            positions = self.positions.take(np.zeros(len(chances), dtype=np.int64))
            found.append(failures_at_most(chances, positions, sharing, counts))
        return np.concatenate(found)

    def _deep_life(self, factor: float, spares: int, sharing: int) -> tuple[float, float]:
        """The shape and scale of a gamma life with the moments that many renewals approach."""
        hazard, units = self.hazard.times(factor), self.units * sharing
        mean, sd = hazard.mean_and_sd_hours
        age = np.array(self.positions.drawn[0].mean(axis=0) @ self.age_hours)
        first = hazard.life_left(age, -np.log1p(-(np.arange(32) + 0.5) / 32)).mean()
        spread = (sd / mean) ** 2
        total = first + mean * ((spares + 0.5 + spread / 2) / units - (1 + spread) / 2)
        variance = sd**2 * (spares + 1) / units**2
        return total**2 / variance, variance / total

    def _factors(self, failures: float, spacing: float, tail: float) -> tuple[Floats, Floats]:
        """Nodes and weights for the hazard's factor: the trapezoid rule in its logarithm.

        A count of so many failures tells factors apart to about one over its root.
        """
        shape = self.hazard_shape
        if np.isinf(shape):
            return np.ones(1), np.ones(1)
        low, high = np.log([gammaincinv(shape, tail) / shape, self._highest_factor(tail)])
        logs = np.arange(high, low, -spacing / np.sqrt(shape + failures + 2))
        weights = np.exp(shape * (logs - np.expm1(logs)))
        return np.exp(logs), weights / weights.sum()

    def _highest_factor(self, tail: float = _RAREST) -> float:
        shape = self.hazard_shape
        return 1.0 if math.isinf(shape) else float(gammainccinv(shape, tail) / shape)

    def _lives_in(self, hours: float, tail: float) -> float:
        hazard = self.hazard
        if math.isfinite(self.hazard_shape):
            hazard = hazard.times(self._highest_factor(tail))
        return hours / hazard.mean_and_sd_hours[0]

    def _steps(self, lives: float, resolution: tuple[float, float, float]) -> int:
        """A power of 2, or one and a half times one. Early failures need a finer lattice."""
        fewest, for_a_life, for_an_sd = resolution
        mean, sd = self.hazard.mean_and_sd_hours
        wanted = max(fewest, lives * max(for_a_life, for_an_sd * mean / sd))
        wanted = min(wanted * (4 if min(self.hazard.shapes.tolist()) < 1 else 1), 4096)
        power = 2 ** math.ceil(math.log2(wanted))
        return int(0.75 * power if wanted <= 0.75 * power else power)


@lru_cache(maxsize=64)
def _positions(units: int, counts: _AgeCounts) -> Positions:
    """Most NIINs have one of a few patterns of counts, so these are shared."""
    by_ship = np.array([counts], float)
    sizes = by_ship.sum(axis=2, keepdims=True)
    known = by_ship * (sizes <= units)
    return Positions(known, units - known.sum(axis=2), by_ship / sizes)


def _age_counts(ages_by_ship: Sequence[Floats]) -> tuple[Floats, _AgeCounts]:
    """The distinct ages, and how many units of each ship have each. Near ones may be merged."""
    ships = [ages.tolist() for ages in ages_by_ship]
    distinct = sorted(set().union(*ships))
    if len(distinct) <= _MOST_AGES:
        # Most pools have so few ages that numpy's calls would be most of the work.
        return np.array(distinct), tuple([_tally(ship, distinct) for ship in ships])
    # Narrower among the young, whose hazard may change quickly.
    ages = np.concatenate(ages_by_ship)
    bins = np.round(np.sqrt(ages / distinct[-1]) * (_MOST_AGES - 1))
    group = np.unique(bins, return_inverse=True)[1]
    means: Floats = np.bincount(group, ages) / np.bincount(group)
    by_ship = np.split(group, np.cumsum([len(ship) for ship in ships])[:-1])
    return means, tuple(tuple(np.bincount(each, None, len(means)).tolist()) for each in by_ship)


def _tally(ages: list[float], distinct: list[float]) -> tuple[int, ...]:
    counts = dict.fromkeys(distinct, 0)
    for age in ages:
        counts[age] += 1
    return tuple(counts.values())


def _position_failures(
    wears: Sequence[Wear], hours: Floats, factor: Floats, steps: int, most: int
) -> Floats:
    """For each case. There is one wear for all the cases, or one each."""
    shapes = np.array([wear.hazard.shapes for wear in wears])
    scales = np.array([wear.hazard.scales_hours for wear in wears])
    ages = np.zeros((len(wears), 1 + len(wears[0].age_hours), 1))
    ages[:, 1:, 0] = [wear.age_hours for wear in wears]
    ages = ages + hours[:, None, None] / (2 * steps) * np.arange(2 * steps + 1)
    total = np.zeros(ages.shape)
    for shape, scale in zip(shapes.T[..., None, None], scales.T[..., None, None], strict=True):
        total += (ages / scale) ** shape
    total *= factor[:, None, None]
    return position_failures(total[:, 0], total[:, 1:] - total[:, 1:, :1], shapes.min(axis=1), most)
