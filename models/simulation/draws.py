"""The random lives of single units, for one batch of replications.

Every pool has random streams of its own, so its units get the same lives whatever else is
simulated and however many spares there are. A row is one shelf in one replication.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints
from .scenario import Scenario

MOST_UNITS_DRAWN = 200
_RATE, _FITTED, _AGES, _SPARES, _SHIPS, _SIZES, _SHOCKS, _OWN_SHIPS = range(8)
_BEYOND_ANY_STOCK = 2**40
_AGE_QUANTILES = 2000


class Draws:
    def __init__(self, scenario: Scenario, seed: np.random.SeedSequence, replications: int) -> None:
        self._scenario, self._seed, self._replications = scenario, seed, replications
        self.rows = replications * scenario.separate_ships
        self._latest_factor: dict[int, Floats] = {}
        self._ships: Ints | None = None
        # Families that share a shelf are played once, and wait here for their sections.
        self.family_histories: dict[int, Floats] = {}

    def rate_factor(self, pool: int) -> Floats:
        shape = self._scenario.rate_shape[pool]
        if np.isinf(shape):
            return np.ones(self.rows)
        if pool not in self._latest_factor:
            stream, ratio = self._stream(pool, _RATE), 1.0
            mixture = self._scenario.rate_mixture
            if mixture is not None and mixture.weights[pool].max() < 1:
                weights = mixture.weights[pool]
                gamma = stream.choice(len(weights), self._replications, p=weights)
                shape, ratio = mixture.shapes[pool, gamma], mixture.ratios[pool, gamma]
            factor = stream.gamma(shape, ratio / shape, self._replications)
            factor = np.repeat(np.maximum(factor, 1e-200), self._scenario.separate_ships)
            self._latest_factor = {pool: factor}
        return self._latest_factor[pool]

    def hazards(self, pool: int) -> Iterator[Floats]:
        """For each spare in turn, the cumulative hazard at which it fails, in each row."""
        stream = self._stream(pool, _SPARES)
        while True:
            yield stream.standard_exponential(self.rows)

    def uniforms(self, pool: int) -> Iterator[Floats]:
        """For each job in turn, the number from 0 to 1 that decides its size, in each row."""
        stream = self._stream(pool, _SIZES)
        while True:
            yield stream.random(self.rows)

    def shock_stream(self, pool: int) -> np.random.Generator:
        return self._stream(pool, _SHOCKS)

    def job_units(self, pool: int | Ints, uniform: Floats) -> Ints:
        """The sizes of jobs on one pool, or each on its own."""
        if (sizes := self._scenario.job_sizes) is None:
            return np.ones(len(uniform), dtype=np.int64)
        row, table = sizes.row[pool], sizes.table
        covered, last = table.chance_up_to, table.units.shape[1] - 1
        if np.ndim(row) == 0:
            drawn = np.searchsorted(covered[row], uniform, side="right")
        else:
            # Most jobs have the smallest size.
            drawn, rest = np.zeros_like(row), np.flatnonzero(covered[row, 0] <= uniform)
            drawn[rest] = np.count_nonzero(covered[row[rest]] <= uniform[rest, None], axis=1)
        return np.where(drawn > last, _BEYOND_ANY_STOCK, table.units[row, np.minimum(drawn, last)])

    def spare_lives(self, pool: int) -> Iterator[Floats]:
        factor = self.rate_factor(pool)
        return (self.life_hours(pool, hazard, factor) for hazard in self.hazards(pool))

    def life_hours(
        self, pool: int | Ints, hazard: Floats, factor: Floats, age_hours: Floats | None = None
    ) -> Floats:
        """The t that solves factor ((rate (age + t))^k - (rate age)^k) = hazard."""
        modes = self._scenario.modes
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            if isinstance(pool, int) and pool in modes:
                return modes[pool].life_left(age_hours, hazard / factor)
            lives = self._weibull_lives(pool, hazard, factor, age_hours)
            for each in modes if isinstance(pool, np.ndarray) else ():
                own = pool == each
                lives[own] = modes[each].life_left(None, hazard[own] / factor[own])
        return lives

    def _weibull_lives(
        self, pool: int | Ints, hazard: Floats, factor: Floats, age_hours: Floats | None
    ) -> Floats:
        rate, shape = self._scenario.rate_per_hour[pool], self._scenario.weibull_shape[pool]
        if np.all(shape == 1):
            lives: Floats = hazard / (factor * rate)
            return lives
        lives = (hazard / factor) ** (1 / shape) / rate
        if age_hours is None:
            return lives
        # In this form a short life left to an old part is not lost to rounding.
        growth = np.log1p(hazard / factor / (rate * age_hours) ** shape) / shape
        return np.where(np.isfinite(growth), age_hours * np.expm1(growth), lives)

    def fitted_lives(
        self, pool: int, units: int, *, shuffled: bool, share: Floats | float = 1.0
    ) -> Floats:
        """The life left to each fitted unit (columns), ship after ship.

        Where the places differ, a ship's ages must be `shuffled` among them. `share` is the part
        of the hazard that no common cause accounts for.
        """
        hazard = self._stream(pool, _FITTED).standard_exponential((self.rows, units))
        factor = self.rate_factor(pool)[:, None] * share
        return self.life_hours(pool, hazard, factor, self._ages(pool, units, shuffled))

    def shortest_lives(self, pool: int, units: int, count: int) -> Floats:
        """The `count` shortest lives left among very many units, without drawing the others.

        Given the j-th smallest of n uniform numbers, the other n - j are uniform above it, which
        gives the next. A life is the quantile at such a number, in the mixture over the ages.
        """
        ages, stream = self._scenario.ages.get(pool), self._stream(pool, _FITTED)
        factor = self.rate_factor(pool)[:, None]

        def smallest_hazards(among: int) -> Floats:
            drawn = min(count, among)
            log_above = np.log1p(-stream.random((drawn, self.rows))).T / (among - np.arange(drawn))
            return np.ascontiguousarray(-np.cumsum(log_above, axis=1))

        if ages is None:
            return self.life_hours(pool, smallest_hazards(units), factor)
        shortest = np.empty((self.rows, 0))
        for ship_in_row in self._fleet_ships(pool).T:
            hazard = smallest_hazards(units // self._scenario.ships_to_a_shelf) / factor
            lives = np.empty_like(hazard)
            for ship in np.unique(ship_in_row):
                own = ages.hours[ages.start[ship] :][: ages.count[ship]]
                rows = ship_in_row == ship
                lives[rows] = self._mixture_lives(pool, own, hazard[rows])
            shortest = np.hstack([shortest, lives])
            if shortest.shape[1] > count:
                shortest = np.partition(shortest, count - 1, axis=1)[:, :count]
        return shortest

    def _mixture_lives(self, pool: int, age_hours: Floats, hazard: Floats) -> Floats:
        """Invert the cumulative hazard of a unit of one of these ages, from a table of it."""
        rate, law = self._scenario.rate_per_hour[pool], self._scenario.hazard(pool)
        if len(age_hours) > _AGE_QUANTILES:
            ranks = (np.arange(_AGE_QUANTILES) + 0.5) * len(age_hours) / _AGE_QUANTILES
            age_hours = np.sort(age_hours)[ranks.astype(np.int64)]
        age, units = np.unique(age_hours, return_counts=True)
        log_left = np.linspace(-30, 6 / min(law.shapes.max(), 1), 1200)
        with np.errstate(over="ignore", divide="ignore"):
            each = law.cumulative(age + np.exp(log_left)[:, None] / rate) - law.cumulative(age)
            failed = np.minimum(-np.expm1(-each) @ units / units.sum(), 1)
            log_hazard = np.log(-np.log1p(-failed))
            known = np.isfinite(log_hazard)
            lives: Floats = np.exp(np.interp(np.log(hazard), log_hazard[known], log_left[known]))
        return lives / float(rate)

    def _ages(self, pool: int, units: int, shuffled: bool) -> Floats | None:
        """A ship's known ages. Any others are drawn from those."""
        ages = self._scenario.ages.get(pool)
        if ages is None:
            return None
        stream, ships = self._stream(pool, _AGES), self._fleet_ships(pool)[..., None]
        which = place = np.arange(units // ships.shape[1])
        if np.any(ages.count != len(place)):
            known = ages.count[ships]
            drawn = (stream.random((*ships.shape[:2], len(place))) * known).astype(np.int64)
            which = np.where((place < known) & (known <= len(place)), place, drawn)
        hours: Floats = ages.hours[ages.start[ships] + which]
        return (stream.permuted(hours, axis=2) if shuffled else hours).reshape(self.rows, units)

    def _fleet_ships(self, pool: int) -> Ints:
        """Draw the real ship whose ages each simulated ship (columns) takes."""
        scenario = self._scenario
        count, shape = len(scenario.ages[pool].start), (self.rows, scenario.ships_to_a_shelf)
        if pool in scenario.exact_wear:
            return self._stream(pool, _OWN_SHIPS).integers(count, size=shape)
        if self._ships is None:
            self._ships = self._stream(0, _SHIPS).integers(count, size=shape)
        return self._ships

    def _stream(self, pool: int, purpose: int) -> np.random.Generator:
        key = (*self._seed.spawn_key, pool, purpose)
        return np.random.default_rng(np.random.SeedSequence(self._seed.entropy, spawn_key=key))
