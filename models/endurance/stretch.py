"""How far lost assemblies stretch a family's time: the calendar time over that at full strength.

It lies between 1 and `slowest`, the running units over the required. Its distribution is held as
weights on Chebyshev's points, which give the mean of any polynomial through them exactly.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Floats, Ints


def points_needed(slowest: Floats, jobs: Ints) -> Ints:
    """For chances good to 1e-9. They turn more sharply with more jobs and over a wider range."""
    spread = np.sqrt(slowest) - 1
    points = 4 * np.ceil(1.5 + np.sqrt(spread) * 2.5 + spread * np.sqrt(jobs + 4) * 0.75)
    return np.where(spread > 0, points, 1).astype(np.int64)


def stretches(slowest: float, points: int) -> Floats:
    stretch: Floats = 1 + (slowest - 1) * (1 - np.cos(np.linspace(0, np.pi, points))) / 2
    return stretch


@lru_cache(maxsize=1024)
def since_last_job(jobs: int, own: float, slowest: float, points: int) -> Floats:
    """Takes the weights at the last of so many jobs to a later time, with the stretch `own` since.

    The stretch z becomes own + b (z - own), where b is the share of the running time before that
    job. Integrating that with the weight b^(jobs - 1) is the inverse of jobs + (z - own) d/dz.
    """
    if points == 1:
        return np.array([[1 / jobs]])
    stretch = stretches(slowest, points)
    position = 2 * (stretch - 1) / (slowest - 1) - 1
    slopes = chebyshev.chebval(position, chebyshev.chebder(np.eye(points), scl=2 / (slowest - 1))).T
    values = chebyshev.chebvander(position, points - 1)
    moved: Floats = values @ np.linalg.inv(jobs * values + (stretch - own)[:, None] * slopes)
    return moved
