"""How common each class of job size is, and how that shifts with a part's price and number.

A class's share among the parts with covariates x is proportional to s exp(x B t), where t holds
the class's traits. The EM algorithm fits s and B. One imaginary part spread over all the classes,
and a standard normal prior on B, keep a fit to a few parts from ruling anything out.

Too light a tail makes a list too short, and a few parts often suggest one by chance. So the classes
with a light tail are used only if they raise the likelihood far more than chance does.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Flags, Floats, Ints
from .evidence import CLEAR_GAIN
from .mixtures import shares_of
from .size_classes import SizeClasses

_MOST_PARTS = 4000
_MOST_ROUNDS = 100
_TOLERANCE = 1e-3
_MOST_BANDS = 60
_UNUSED = 1e-200
_GAIN_FOR_LIGHT_TAILS = 3 * CLEAR_GAIN


@dataclass(frozen=True, eq=False)
class _Bands:
    """Sorts parts into bands of like covariates. Each array has an entry for each covariate.

    An unknown amount counts as the usual one, and none goes beyond the range that has jobs.
    """

    least: Floats
    most: Floats
    mean: Floats
    deviation: Floats
    step: float

    @classmethod
    def spanning(cls, amounts: Floats, is_informative: Flags) -> Self:
        ranges = []
        for amount in amounts[is_informative].T:
            logs = np.log(amount[amount > 0])
            varies = len(logs) and np.ptp(logs) > 0
            ranges.append(
                (logs.min(), logs.max(), logs.mean(), logs.std()) if varies else (0, 0, 0, 1)
            )
        least, most, mean, deviation = np.array(ranges, dtype=np.float64).T
        bands = cls(least, most, mean, deviation, step=0.25)
        while len(bands.of(amounts)[1]) > _MOST_BANDS:
            bands = cls(least, most, mean, deviation, step=1.5 * bands.step)
        return bands

    def of(self, amounts: Floats) -> tuple[Ints, Floats]:
        """Each part's band, and each band's standardised covariates."""
        is_known = amounts > 0
        logs = np.clip(np.log(np.where(is_known, amounts, 1.0)), self.least, self.most)
        steps = np.round(np.where(is_known, (logs - self.mean) / self.deviation, 0.0) / self.step)
        bands, band = np.unique(steps, axis=0, return_inverse=True)
        return band.ravel(), bands * self.step


@dataclass(frozen=True, eq=False)
class ClassShares:
    """`base` is s, and `slope` is B as one row. Amounts have a column for each covariate."""

    classes: SizeClasses
    bands: _Bands
    base: Floats
    slope: Floats

    def posteriors(self, log_likelihood: Floats, amounts: Floats) -> tuple[Floats, Floats]:
        """Parts by classes, and the log chance of each part's jobs."""
        band, covariates = self.bands.of(amounts)
        tilted = np.log(self.base) + _tilts(covariates, self.classes.traits) @ self.slope
        return shares_of(log_likelihood + (tilted - shares_of(tilted)[1][:, None])[band])


def fit_class_shares(
    log_likelihood: Floats, classes: SizeClasses, amounts: Floats, is_informative: Flags
) -> ClassShares:
    """`log_likelihood` is parts by classes. The amounts are used in logarithms."""
    bands = _Bands.spanning(amounts, is_informative)
    sample = np.flatnonzero(is_informative)
    sample = sample[:: -(-len(sample) // _MOST_PARTS) or 1]
    band, covariates = bands.of(amounts)
    tilts, likelihood = _tilts(covariates, classes.traits), shares_of(log_likelihood[sample])[0]

    def fit(is_used: Flags) -> tuple[float, ClassShares]:
        used = likelihood[:, is_used]
        by_band = [used[band[sample] == each] for each in range(len(covariates))]
        base = np.full(len(is_used), _UNUSED)
        score, base[is_used], slope = _fit_shares(by_band, tilts[:, is_used])
        return score, ClassShares(classes, bands, np.maximum(base, _UNUSED), slope)

    is_light = classes.has_light_tail
    score, shares = fit(~is_light)
    if is_light.any():
        wider_score, wider = fit(np.ones_like(is_light))
        if wider_score - score > _GAIN_FOR_LIGHT_TAILS:
            return wider
    return shares


def _tilts(covariates: Floats, traits: Floats) -> Floats:
    """Bands by classes by the products of a covariate and a trait."""
    products = covariates[:, None, :, None] * traits[None, :, None, :]
    return products.reshape(len(covariates), len(traits), -1)


def _fit_shares(likelihoods: list[Floats], tilts: Floats) -> tuple[float, Floats, Floats]:
    """The log likelihood, s and B."""
    _, classes, slopes = tilts.shape
    parts = np.array([len(band) for band in likelihoods])
    base, slope, best = np.full(classes, 1 / classes), np.zeros(slopes), -np.inf
    shares = np.tile(base, (len(parts), 1))
    for _ in range(_MOST_ROUNDS):
        chances = [band @ share for band, share in zip(likelihoods, shares, strict=True)]
        score = np.log(np.concatenate(chances)).sum()
        if abs(score - best) < _TOLERANCE:
            break
        best = score
        members = shares * [(1 / c) @ band for c, band in zip(chances, likelihoods, strict=True)]
        base *= (members.sum(0) + 1 / classes) / (parts @ shares + base)
        base /= base.sum()
        shares = shares_of(np.log(base) + tilts @ slope)[0]

        centred = (tilts - shares[:, None, :] @ tilts).reshape(-1, slopes)
        curvature = centred.T @ (centred * (shares * parts[:, None]).reshape(-1, 1))
        step = np.linalg.solve(curvature + np.eye(slopes), members.ravel() @ centred - slope)
        slope += step / max(1.0, np.abs(step).max())
        shares = shares_of(np.log(base) + tilts @ slope)[0]
    return float(best), base, slope
