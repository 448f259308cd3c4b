"""The number of failures in a period, where each failed unit is replaced by a new one.

A position is a delayed renewal process: its first life is what is left to a unit of known age.
With F[k] the distribution of the time of the k-th failure, F[k + 1] is F[k] convolved with a life.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy import fft
from numpy.typing import ArrayLike

from ..arrays import Complexes, Floats, Ints

_NEGLIGIBLE = 1e-12
# Undoing the damping multiplies rounding errors, by about 20,000 with this much padding.
_PADDING = 3
_WINDOW_SDS, _WINDOW_COUNTS = 10, 25
_SHORT_TRANSFORM = 64
_CELLS_AT_ONCE = 2**21


class Positions(NamedTuple):
    """The ages of a pool's units, for each case (first axis) and each ship that it may be on.

    `known[case, ship, i]` units have the i-th age, and each of `others[case, ship]` more has it
    with the chance `drawn[case, ship, i]`.
    """

    known: Floats
    others: Floats
    drawn: Floats

    def take(self, cases: slice | Ints) -> "Positions":
        return Positions(*(each[cases] for each in self))


def position_failures(new: Floats, aged: Floats, least_shape: ArrayLike, most: int) -> Floats:
    """P(exactly k failures) for each case, age and k, with `most` standing for that many or more.

    `new` is the cumulative hazard of a new unit over an even number of steps through each case's
    period, and `aged` that of a unit of each age. The error on a lattice falls as a known power of
    its step, so two lattices give a far better third (Richardson).
    """
    fine = _at_least(new, aged, most)
    coarse = _at_least(new[:, ::2], aged[..., ::2], fine.shape[2], stop_early=False)
    order = np.reshape(np.minimum(np.add(least_shape, 1), 2), (-1, 1, 1))
    at_least = np.clip(fine + (fine - coarse) / (2**order - 1), 0, 1)
    return -np.diff(np.minimum.accumulate(at_least, axis=2), axis=2, prepend=1, append=0)


def _at_least(new: Floats, aged: Floats, most: int, *, stop_early: bool = True) -> Floats:
    """P(k failures or more) for k = 1, 2, ..., from cumulative hazards on one lattice.

    Each further life is one product of spectra. Their sum would wrap round the end of the
    transform, so every sequence is damped until what wraps is negligible.
    """
    damping, at_end = _damped_transform(new.shape[1] - 1)

    def spectrum(sequence: Floats) -> Complexes:
        return fft.rfft(sequence * damping, _PADDING * len(damping))

    life = spectrum(_lattice_chances(new))
    first_life = spectrum(_lattice_chances(aged)).conj().view(np.float64)
    by_then = spectrum(-np.expm1(-new[:, 1:])) * at_end
    found = [-np.expm1(-aged[..., -1])]
    while len(found) < most and (not stop_early or found[-1].max() > _NEGLIGIBLE):
        found.append((first_life @ by_then.view(np.float64)[..., None])[..., 0])
        by_then *= life
    return np.stack(found, axis=2)


@cache
def _damped_transform(steps: int) -> tuple[Floats, Complexes]:
    """The damping of each step, and the weights that read the last step back from a spectrum."""
    size = _PADDING * steps
    damping = (_NEGLIGIBLE / 10) ** (np.arange(steps) / size)
    frequency = np.arange(size // 2 + 1)
    copies = np.where(2 * frequency % size, 2, 1)
    waves = np.exp(2j * np.pi * (frequency * (steps - 1) % size) / size)
    return damping, copies * waves / (size * damping[-1])


def _lattice_chances(cumulative: Floats) -> Floats:
    """A life's chances on the lattice, each cell's shared between its ends so as to keep its mean.

    That matters for a worn unit, which may fail at the very start of the first cell.
    """
    fall = np.minimum(cumulative[..., :-1] - cumulative[..., 1:], -1e-300)
    mean_survival = np.exp(-cumulative[..., :-1]) * np.expm1(fall) / fall
    chances: Floats = -mean_survival
    chances[..., 0] += 1
    chances[..., 1:] += mean_survival[..., :-1]
    return chances


def failures_at_most(chances: Floats, positions: Positions, sharing: int, counts: Ints) -> Floats:
    """P(the failures on `sharing` ships together <= count), for each case (rows) and count.

    The sum's characteristic function is the product of its positions'. It is inverted over a
    window around the mean, in which a sum of very many has only its low frequencies left.
    """
    low, width, frequencies = _windows(chances, positions, sharing)
    if (reach := int((low + width).max())) <= _SHORT_TRANSFORM:
        length = reach | 1
        angle: Floats = 2 * np.pi / length * np.arange(length // 2 + 1, dtype=np.float64)[None]
        each = fft.irfft(_characteristic(chances, positions, -angle) ** sharing, length)
        summed = np.clip(np.cumsum(each, axis=1)[:, np.minimum(counts, length - 1)], 0, 1)
        return np.where(counts >= (low + width - 1)[:, None], 1, summed)
    widest = max(*positions.known.shape[1:], chances.shape[2], len(counts))
    at_once = max(_CELLS_AT_ONCE // (widest * frequencies), 1)
    found = (counts >= low[:, None]) * 1.0
    for start in range(0, len(chances), at_once):
        rows = slice(start, start + at_once)
        number, period, first = np.arange(1, frequencies + 1), width[rows, None], low[rows, None]
        angle = np.where(2 * number < period, 2 * np.pi * number / period, np.pi)
        total = _characteristic(chances[rows], positions.take(rows), angle) ** sharing
        total *= (2 * number < period) * np.exp(-1j * angle * first) / (1 - np.exp(-1j * angle))
        inside = (counts >= first.min()) & (counts < (first + period).max())
        terms = np.clip(counts[inside] - first + 1, 0, period)
        waves = 1 - np.exp(-1j * terms[..., None] * angle[:, None])
        summed = (terms + 2 * (waves @ total[..., None])[..., 0].real) / period
        found[rows, inside] = np.where(terms == period, 1, summed)
    return np.clip(found, 0, 1)


def ship_moments(chances: Floats, positions: Positions) -> tuple[Floats, Floats]:
    """The mean and variance of the failures in each case (rows), on each ship."""
    count = np.arange(chances.shape[2])
    mean, square = (chances @ count)[..., None], (chances @ count**2)[..., None]
    known, others, drawn = positions
    drawn_mean, drawn_square = (drawn @ mean)[..., 0], (drawn @ square)[..., 0]
    variance = (known @ (square - mean**2))[..., 0] + others * (drawn_square - drawn_mean**2)
    return (known @ mean)[..., 0] + others * drawn_mean, np.maximum(variance, 1e-12)


def most_failures(chances: Floats, positions: Positions, sharing: int) -> Ints:
    """For each case, a count that is all but never passed."""
    low, width, _ = _windows(chances, positions, sharing)
    return low + width - 1


def _windows(chances: Floats, positions: Positions, sharing: int) -> tuple[Ints, Ints, int]:
    """Each case's least count and odd number of counts that matter, and the frequencies needed."""
    mean, variance = (sharing * each for each in ship_moments(chances, positions))
    sd, most = np.sqrt(variance), chances.shape[2] - 1
    units = sharing * (positions.known[:, 0].sum(axis=1) + positions.others[:, 0])
    low = np.maximum(mean - _WINDOW_SDS * sd - _WINDOW_COUNTS, 0).min(axis=1).astype(np.int64)
    # One position alone may take a long run of early failures.
    high = (mean + _WINDOW_SDS * sd + _WINDOW_COUNTS + most).max(axis=1)
    half = (np.minimum(high, units * most).astype(np.int64) - low + 1) // 2
    needed = np.where(units >= 100, np.minimum(half, 4 * half / sd.min(axis=1)), half)
    return low, 2 * half + 1, max(int(np.ceil(needed.max())), 1)


def _characteristic(chances: Floats, positions: Positions, angle: Floats) -> Complexes:
    """Of the failures on one ship, which is any of the fleet's with equal chance."""
    waves = np.exp(1j * np.arange(chances.shape[2])[:, None] * angle[:, None])
    each = (chances @ waves.view(np.float64)).view(np.complex128)

    def log(values: Complexes) -> Complexes:
        logs: Complexes = np.log(np.maximum(np.abs(values), 1e-300)) + 1j * np.angle(values)
        return logs

    logs = (positions.known @ log(each).view(np.float64)).view(np.complex128)
    if positions.others.any():
        logs += positions.others[..., None] * log(positions.drawn @ each)
    total: Complexes = np.exp(logs).mean(axis=1)
    return total
