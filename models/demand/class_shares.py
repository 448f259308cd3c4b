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
    """`base` is s, and `slope` is B. Amounts have a column for each covariate."""

    classes: SizeClasses
    bands: _Bands
    base: Floats
    slope: Floats

    def posteriors(self, log_likelihood: Floats, amounts: Floats) -> tuple[Floats, Floats]:
        """Parts by classes, and the log chance of each part's jobs."""
        band, covariates = self.bands.of(amounts)
        tilted = np.log(self.base) + covariates @ self.slope @ self.classes.traits.T
        return shares_of(log_likelihood + (tilted - shares_of(tilted)[1][:, None])[band])


def fit_class_shares(
    log_likelihood: Floats, classes: SizeClasses, amounts: Floats, is_informative: Flags
) -> ClassShares:
    """`log_likelihood` is parts by classes. The amounts are used in logarithms."""
    bands = _Bands.spanning(amounts, is_informative)
    sample = np.flatnonzero(is_informative)
    sample = sample[:: -(-len(sample) // _MOST_PARTS) or 1]
    band, covariates = bands.of(amounts)
    likelihood = shares_of(log_likelihood[sample])[0]

    def fit(is_used: Flags) -> tuple[float, ClassShares]:
        used = likelihood[:, is_used]
        by_band = [used[band[sample] == each] for each in range(len(covariates))]
        base = np.full(len(is_used), _UNUSED)
        score, base[is_used], slope = _fit_shares(by_band, covariates, classes.traits[is_used])
        return score, ClassShares(classes, bands, np.maximum(base, _UNUSED), slope)

    is_light = classes.has_light_tail
    score, shares = fit(~is_light)
    if is_light.any():
        wider_score, wider = fit(np.ones_like(is_light))
        if wider_score - score > _GAIN_FOR_LIGHT_TAILS:
            return wider
    return shares


def _fit_shares(
    likelihoods: list[Floats], covariates: Floats, traits: Floats
) -> tuple[float, Floats, Floats]:
    """The log likelihood, s and B. Each band has its parts' likelihoods and a row of covariates."""
    classes, parts = len(traits), np.array([len(band) for band in likelihoods])
    base, best = np.full(classes, 1 / classes), -np.inf
    slope = np.zeros((covariates.shape[1], traits.shape[1]))
    # Classes that differ only in their weight are of one kind, and are tilted alike.
    kind_traits, kind = np.unique(traits, axis=0, return_inverse=True)
    kind, width = kind.ravel(), traits.shape[1]
    trait_pairs = (kind_traits[:, :, None] * kind_traits[:, None, :]).reshape(len(kind_traits), -1)
    moments = np.column_stack([np.ones(len(kind_traits)), kind_traits, trait_pairs])
    covariate_pairs = np.einsum("b,bi,bk->ikb", parts, covariates, covariates)
    # A class's share of a band is its tilt there times s, over the band's total of those.
    tilts, totals = np.ones((len(parts), len(kind_traits))), np.ones(len(parts))
    filled = [(band, each) for band, each in enumerate(likelihoods) if len(each)]
    members, identity = np.zeros((len(parts), classes)), np.eye(slope.size)
    for _ in range(_MOST_ROUNDS):
        weights = tilts.take(kind, axis=1)
        weights *= base
        chances = [each.dot(weights[band]) for band, each in filled]
        score = np.log(np.concatenate([[], *chances])).sum() - parts @ np.log(totals)
        if abs(score - best) < _TOLERANCE:
            break
        best = score
        for (band, each), chance in zip(filled, chances, strict=True):
            np.reciprocal(chance).dot(each, out=members[band])
        members *= weights
        base *= (members.sum(0) + 1 / classes) / (base * ((parts / totals) @ tilts)[kind] + base)
        base /= base.sum()
        kind_base = np.bincount(kind, base)

        sums = (tilts * kind_base) @ moments
        means, pairs = sums[:, 1 : 1 + width] / sums[:, :1], sums[:, 1 + width :] / sums[:, :1]
        spread = pairs - (means[:, :, None] * means[:, None]).reshape(pairs.shape)
        curvature = (covariate_pairs @ spread).reshape(len(slope), -1, width, width).swapaxes(1, 2)
        pull = covariates.T @ (members @ traits - parts[:, None] * means) - slope
        step = np.linalg.solve(curvature.reshape(slope.size, -1) + identity, pull.ravel())
        slope += step.reshape(slope.shape) / max(1.0, np.abs(step).max())
        tilts = covariates @ slope @ kind_traits.T
        tilts = np.exp(tilts - tilts.max(axis=1, keepdims=True))
        totals = tilts @ kind_base
    return float(best), base, slope
