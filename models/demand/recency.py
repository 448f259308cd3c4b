"""How far to trust old records, judged by how well each choice would have forecast the later ones.

Three things may move. The level of all parts together may drift, and is followed by exponential
smoothing. Each part's own rate may drift, so its old records fade. And a period may simply be
better or worse than forecast, which is a shock. Each period's jobs are forecast from the periods
before it, and a movement is adopted only if it clearly improves those forecasts.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Ints
from .evidence import CLEAR_GAIN
from .mixtures import GammaMixture

FEWEST_PERIODS = 4
MOST_CELLS = 40_000
SHOCK_VARIANCES = 2.0 ** np.arange(-7, 1)
_HALF_LIVES = 2.0 ** np.arange(6)
_CHOICES = {
    "level_half_life": _HALF_LIVES,
    "half_life": 2 * _HALF_LIVES,
    "shock_variance": SHOCK_VARIANCES,
}


@dataclass(frozen=True)
class Recency:
    """Half lives are in periods. The variance is of a period's rate over its forecast."""

    level_half_life: float = np.inf
    half_life: float = np.inf
    shock_variance: float = 0.0

    def levels(self, jobs: Floats, hours: Floats) -> Floats:
        """The level of all parts at the end of each period, against their average."""
        if np.isinf(self.level_half_life):
            return np.ones(jobs.shape[1])
        rates = jobs.sum(1) / np.maximum(hours.sum(1), 1e-300)
        smoothing = fading(jobs.shape[1], self.level_half_life)
        return np.asarray((jobs.sum(0) @ smoothing + 1) / (rates @ hours @ smoothing + 1))

    def forecasts(
        self, prior: GammaMixture, jobs: Floats, hours: Floats, levels: Floats, cells: "Trials"
    ) -> GammaMixture:
        """The rate that was to be expected in each trial, before any shock."""
        weights, at = fading(jobs.shape[1], self.half_life), (cells.part, cells.origin)
        posterior = prior.updated((jobs @ weights)[at], ((hours * levels) @ weights)[at])
        return posterior.scaled(levels[cells.origin])


@dataclass(frozen=True, eq=False)
class Trials:
    """Each is a part's `period`, to be forecast from the end of the earlier period `origin`."""

    part: Ints
    period: Ints
    origin: Ints

    @classmethod
    def of(cls, hours: Floats, longest_lead: int = 1) -> "Trials":
        """The trials look ahead by one period, by two, and so on in turn."""
        part, period = np.nonzero(hours)
        first = np.argmax(hours > 0, axis=1)[part]
        origin = np.maximum(period - 1 - (part + period) % longest_lead, first)
        return cls(part[period > first], period[period > first], origin[period > first])


def fit_recency(prior: GammaMixture, jobs: Floats, hours: Floats) -> Recency:
    """`jobs` and `hours` are parts by periods, the oldest first."""
    best, is_dated = Recency(), hours.any(1)
    if np.count_nonzero(hours.any(0)) < FEWEST_PERIODS or not jobs.any():
        return best
    jobs, hours = jobs[is_dated], hours[is_dated]
    sample = spread_sample(jobs.sum(1), MOST_CELLS // jobs.shape[1])
    trials = Trials.of(hours[sample])
    outcome = [table[sample][trials.part, trials.period] for table in (jobs, hours)]
    forecasts: dict[Recency, GammaMixture] = {}
    scores: dict[Recency, float] = {}

    def score(recency: Recency) -> float:
        if (calm := replace(recency, shock_variance=0.0)) not in forecasts:
            levels = calm.levels(jobs, hours)
            forecasts[calm] = calm.forecasts(prior, jobs[sample], hours[sample], levels, trials)
        if recency not in scores:
            skill = forecasts[calm].scaled(1.0, recency.shock_variance).log_chance(*outcome).sum()
            adopted = sum(getattr(recency, name) != getattr(Recency(), name) for name in _CHOICES)
            scores[recency] = float(skill) - CLEAR_GAIN * adopted
        return scores[recency]

    while True:
        start = best
        for name, values in _CHOICES.items():
            options = [getattr(Recency(), name), *values.tolist()]
            best = max([best, *(replace(best, **{name: value}) for value in options)], key=score)
        if best == start:
            return best


def fading(periods: int, half_life: float) -> Floats:
    """The weight that the row's period has at the end of the column's."""
    age = np.arange(periods) - np.arange(periods)[:, None]
    return np.where(age >= 0, 0.5 ** (np.abs(age) / half_life), 0.0)


def spread_sample(amounts: Floats, most: int) -> Ints:
    """At most so many positions, evenly spaced from the largest amount to the smallest."""
    return np.argsort(-amounts, kind="stable")[:: -(-len(amounts) // max(most, 1)) or 1]
