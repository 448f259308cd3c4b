"""How common each class of job size is, and how that shifts with a part's price and number.

A class's share among the parts with covariates x is proportional to s exp(x B t), where t holds
the class's traits. The EM algorithm fits s and B. One imaginary part spread over all the classes,
and a standard normal prior on B, keep a fit to a few parts from ruling anything out.

Too light a tail makes a list too short, and a few parts often suggest one by chance. So the classes
with a light tail are used only if they raise the likelihood far more than chance does.
"""

import numpy as np

from ..arrays import Flags, Floats, Ints
from .evidence import CLEAR_GAIN
from .mixtures import shares_of
from .size_classes import SizeClasses

_MOST_PARTS = 4000
_MOST_ROUNDS = 100
_TOLERANCE = 1e-3
_MOST_BANDS = 60
_GAIN_FOR_LIGHT_TAILS = 3 * CLEAR_GAIN


def class_posteriors(
    log_likelihood: Floats, classes: SizeClasses, amounts: Floats, is_informative: Flags
) -> Floats:
    """Parts by classes. `amounts` has a column for each covariate, which is used in logarithms."""
    traits = classes.traits
    band, covariates = _bands(amounts, is_informative)
    tilts = (covariates[:, None, :, None] * traits[None, :, None, :]).reshape(
        len(covariates), len(traits), -1
    )
    likelihood = shares_of(log_likelihood)[0]
    sample = np.flatnonzero(is_informative)
    sample = sample[:: -(-len(sample) // _MOST_PARTS) or 1]

    def fit(is_used: Flags) -> tuple[float, Floats]:
        rows = (sample[band[sample] == each] for each in range(len(covariates)))
        score, fitted = _fit_shares([likelihood[r][:, is_used] for r in rows], tilts[:, is_used])
        shares = np.zeros((len(covariates), len(is_used)))
        shares[:, is_used] = fitted
        return score, shares

    is_light = classes.has_light_tail
    score, shares = fit(~is_light)
    if is_light.any():
        wider_score, wider = fit(np.ones_like(is_light))
        if wider_score - score > _GAIN_FOR_LIGHT_TAILS:
            shares = wider
    posterior = likelihood * shares[band]
    return np.asarray(posterior / posterior.sum(1, keepdims=True))


def _bands(amounts: Floats, is_informative: Flags) -> tuple[Ints, Floats]:
    """Each part's band of like parts, and each band's standardised covariates.

    An unknown amount counts as the usual one, and none goes beyond the range that has jobs.
    """
    scores = np.zeros(amounts.shape)
    for column, amount in enumerate(amounts.T):
        is_known = amount > 0
        logs = np.log(np.where(is_known, amount, 1.0))
        fitted = logs[is_known & is_informative]
        if len(fitted) and np.ptp(fitted) > 0:
            within = np.clip(logs, fitted.min(), fitted.max())
            scores[:, column] = np.where(is_known, (within - fitted.mean()) / fitted.std(), 0.0)
    step = 0.25
    while len(bands := np.unique(np.round(scores / step), axis=0)) > _MOST_BANDS:
        step *= 1.5
    band = np.unique(np.round(scores / step), axis=0, return_inverse=True)[1].ravel()
    return band, bands * step


def _fit_shares(likelihoods: list[Floats], tilts: Floats) -> tuple[float, Floats]:
    """The log likelihood, and the shares as bands by classes."""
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
    return float(best), np.maximum(shares, 1e-200)
