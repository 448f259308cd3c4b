"""The total of the units that a random number of jobs take, by Fourier transform.

A transform of M points folds totals of M or more back onto small ones. Damping size j by
exp(-d j / M) shrinks what folds back by exp(-d), and undoing it afterwards magnifies the rounding.
Each function chooses M and d to keep both errors near 1e-12.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import fft

from .arrays import Complexes, Flags, Floats, Ints
from .counts import log_probability_of_none, most_events, probabilities_from
from .jobs import JobSizes, RateMixture

_ROUNDING = 3e-17
_TOLERANCE = 1e-12
_POINTS_AT_ONCE = 2**15
# Past so many jobs a gamma's generating function is quicker than its power series.
_MOST_TERMS = 64
_LENGTHS = np.unique(np.outer([8, 10, 12], 2 ** np.arange(28)))


@dataclass(frozen=True, eq=False)
class JobCounts:
    """Each pool's number of jobs in a period: Poisson, at a mean that the gammas make uncertain."""

    mean: Floats
    gammas: RateMixture

    def take(self, index: Ints | Flags) -> "JobCounts":
        return JobCounts(self.mean[index], self.gammas.take(index))

    @property
    def means(self) -> Floats:
        """The mean under each gamma (columns)."""
        return self.mean[:, None] * self.gammas.ratios

    @property
    def most(self) -> Floats:
        """A count above which the chance is negligible."""
        most: Floats = most_events(self.means, self.gammas.shapes).max(axis=1)
        return most

    @property
    def chance_of_none(self) -> Floats:
        each = np.exp(log_probability_of_none(self.means, self.gammas.shapes))
        chance: Floats = (self.gammas.weights * each).sum(axis=1)
        return chance

    def chances_below(self, limit: int) -> Floats:
        """P(jobs = n) for each pool (rows) and each n below the limit."""
        means, gammas = self.means, self.gammas
        none = np.zeros(means.size, dtype=np.int64)
        each = probabilities_from(none, limit, means.ravel(), gammas.shapes.ravel())
        chances: Floats = np.einsum("pg,pgn->pn", gammas.weights, each.reshape(*means.shape, -1))
        return chances


def transform_lengths(points: Ints | Floats) -> Ints:
    """Round up to lengths that transform quickly, and are few enough for pools to share."""
    lengths: Ints = _LENGTHS[np.searchsorted(_LENGTHS, points)]
    return lengths


def batches(lengths: Ints, *order: Floats | Ints | Flags) -> Iterator[tuple[int, Ints]]:
    """Rows of one length, few enough to stay in the cache, and sorted by the last `order` first."""
    rows = np.lexsort((*order, lengths))
    for alike in np.split(rows, np.flatnonzero(np.diff(lengths[rows])) + 1) if len(rows) else ():
        length = int(lengths[alike[0]])
        size = max(_POINTS_AT_ONCE // length, 1)
        for start in range(0, len(alike), size):
            yield length, alike[start : start + size]


def total_units_at_most(jobs: JobCounts, sizes: JobSizes, deepest: Ints) -> list[Floats]:
    """For each pool, P(total units <= x) for x from 0 to its `deepest`.

    >>> jobs = JobCounts(np.array([40 * 90 / 3650]), RateMixture.one_gamma(np.array([np.inf])))
    >>> total_units_at_most(jobs, JobSizes.of([6], [1]), np.array([12]))[0][[5, 6, 12]].round(6)
    array([0.372954, 0.740798, 0.922201])
    """
    levels, most = deepest + 1, jobs.most
    lengths, damping = _lengths_and_damping(jobs, sizes, levels)
    is_short = most < _MOST_TERMS
    series = np.zeros((len(levels), _MOST_TERMS))
    if is_short.any():
        terms = int(most[is_short].max()) + 1
        series[is_short, :terms] = jobs.take(is_short).chances_below(terms)
    needed = np.where(is_short, _MOST_TERMS - np.argmax(series[:, ::-1] > 1e-16, axis=1), np.inf)
    found: list[Floats] = [np.empty(0)] * len(levels)
    for length, rows in batches(lengths, needed):
        own, width = sizes.take(rows), int(levels[rows].max())
        decay = np.exp(-damping[rows, None] / length * np.arange(width))
        one_job = own.chances_below(width) * decay * (np.arange(width) < levels[rows, None])
        transform = fft.rfft(one_job, length)
        if is_short[rows].all():
            transform = _power_series(series[rows, : int(needed[rows].max())], transform)
        else:
            transform = _generating_function(jobs.take(rows), transform)
        at_most = np.cumsum(fft.irfft(transform, length)[:, :width] / decay, axis=1)
        for row, chances in zip(rows.tolist(), np.clip(at_most, 0, 1, out=at_most), strict=True):
            found[row] = chances[: levels[row]]
    return found


def _lengths_and_damping(jobs: JobCounts, sizes: JobSizes, levels: Ints) -> tuple[Ints, Floats]:
    """The shortest transforms that meet the tolerance.

    With no job as large as L, a total of M or more makes the sum over pairs of jobs of their sizes'
    products at least M (M - L). Markov's inequality then bounds the chance that folds back.
    """
    units = sizes.units
    mean_size = (sizes.chances * units * (units < levels[:, None])).sum(axis=1)
    pairs = (jobs.mean * mean_size) ** 2 * (1 + jobs.gammas.relative_variance)
    lengths = transform_lengths(np.outer([1.2, 1.5, 2, 3.2], levels))
    folded = np.clip(pairs / (lengths * (lengths - levels)), _ROUNDING, 1)
    damping = np.log(folded / _ROUNDING) / (1 + levels / lengths)
    best = np.argmax(folded * np.exp(-damping) < _TOLERANCE, axis=0), np.arange(len(levels))
    return lengths[best], damping[best]


def _power_series(coefficients: Floats, variable: Complexes) -> Complexes:
    total = np.zeros_like(variable)
    for start in range(0, variable.shape[1], _POINTS_AT_ONCE // 2):
        columns = slice(start, start + _POINTS_AT_ONCE // 2)
        part, at = total[:, columns], variable[:, columns]
        for coefficient in coefficients.T[::-1].astype(np.complex128):
            part *= at
            part += coefficient[:, None]
    return total


def _generating_function(jobs: JobCounts, variable: Complexes) -> Complexes:
    total = np.zeros_like(variable)
    for weight, mean, shape in zip(
        jobs.gammas.weights.T, jobs.means.T, jobs.gammas.shapes.T, strict=True
    ):
        a = np.minimum(shape, 1e20)[:, None]
        z = (1 - variable) * (mean[:, None] / a)
        # numpy's complex log1p loses the digits of a small argument.
        log = np.log1p(z.real * (2 + z.real) + z.imag**2) / 2 + 1j * np.arctan2(z.imag, 1 + z.real)
        total += weight[:, None] * np.exp(-a * log)
    return total
