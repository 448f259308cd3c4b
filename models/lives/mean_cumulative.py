"""The mean cumulative number of repairs on one asset of a fleet, by age (Nelson 1995)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """The bounds are two-sided at 90%, and NaN for a single asset."""

    hours: Floats
    repairs: Floats
    low: Floats
    high: Floats


def mean_cumulative(
    spans: tuple[Ints, Floats, Floats], events: tuple[Ints, Floats, Floats], most_steps: int
) -> MeanCumulative:
    """`spans` are each asset, entry and exit. `events` are each asset, time and number of repairs.

    Each repair adds one over the assets then observed. The variance is Lawless and Nadeau's,
    from the assets' own deviations, so it holds even if some assets fail more than others.
    """
    (owner, entry, exit_), (asset, hours, repairs) = spans, events
    times, when = np.unique(hours, return_inverse=True)
    observed = np.maximum(
        np.searchsorted(np.sort(entry), times, "right") - np.searchsorted(np.sort(exit_), times), 1
    )
    rises = np.bincount(when, repairs) / observed
    shown = np.unique(np.linspace(0, len(times) - 1, most_steps).round().astype(np.int64))

    deviations = np.zeros((owner.max() + 1, len(shown)))
    np.add.at(deviations, (asset, np.searchsorted(shown, when)), repairs / observed[when])
    deviations = np.cumsum(deviations, axis=1)
    expected = np.r_[0, np.cumsum(rises / observed)]
    first, after = np.searchsorted(times, entry), np.searchsorted(times, exit_, "right")
    until = np.clip(shown + 1, first[:, None], after[:, None])
    np.subtract.at(deviations, owner, expected[until] - expected[first, None])

    mean = np.cumsum(rises)[shown]
    factor = np.exp(ndtri(0.95) * np.sqrt((deviations**2).sum(axis=0)) / mean)
    factor = factor if len(deviations) > 1 else factor * np.nan
    return MeanCumulative(times[shown], mean, mean / factor, mean * factor)
