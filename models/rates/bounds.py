"""Constant failure rates from counts and exposure."""

import numpy as np
from scipy.special import gammaincinv

from ..arrays import Floats


def rate_bounds(
    failures: Floats, exposure_hours: Floats, confidence: float = 0.90
) -> tuple[Floats, Floats]:
    """Two-sided chi-square bounds on a rate per hour, for observation that stops at a set time.

    With r failures in T hours they are chi2(tail; 2r) / 2T and chi2(1 - tail; 2r + 2) / 2T.
    Half a chi-square with 2r degrees of freedom is a gamma of shape r.

    >>> low, high = rate_bounds(np.array([12.0]), np.array([344_440.0]))
    >>> f"{low[0]:.6e} {high[0]:.6e}"
    '2.010281e-05 5.644690e-05'
    """
    tail = (1 - confidence) / 2
    low = np.where(failures == 0, 0.0, gammaincinv(np.maximum(failures, 1), tail))
    return low / exposure_hours, gammaincinv(failures + 1, 1 - tail) / exposure_hours
