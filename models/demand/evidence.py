"""Judging whether the records show more than chance would."""

import numpy as np
from scipy.special import gammaln

from ..arrays import Floats

# A departure from the simplest model is adopted only if it raises the log likelihood by this much.
# For one parameter that is a likelihood-ratio test at about 1%, so plain records stay plain.
CLEAR_GAIN = 3.0
SIGNIFICANCE = 0.05


def rising_gain(weight: Floats | float, count: Floats | float) -> Floats:
    """log of w (w + 1) ... (w + n - 1) / w^n.

    Summed over the cells, less the same for their total, it is the log likelihood of a
    Dirichlet-multinomial over that of a multinomial.
    """
    return np.asarray(gammaln(weight + count) - gammaln(weight) - count * np.log(weight))
