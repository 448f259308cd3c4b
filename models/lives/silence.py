"""Tests for records that are missing from a log: long gaps, and assets that it never names."""

import numpy as np
from scipy.optimize import minimize
from scipy.special import gammaln, ndtr

from ..arrays import Floats, Ints

MOST_SILENCES = 8
_GAPS_COMPARED = 25
_JOBS_IN_A_BURST = 3
LONGEST_GAPS_NEEDED = MOST_SILENCES + _GAPS_COMPARED + 1
FEWEST_GAPS = 12
FALSE_ALARM = 0.005
# A shutdown over the holidays is shorter, and a missing monthly export is longer.
SHORTEST_SILENCE_DAYS = 25


def count_silences(
    longest: Floats, gaps: Ints, total: Floats, jobs: Ints, false_alarm: Floats
) -> Ints:
    """How many of each log's longest gaps are too long to be chance.

    Each row of `longest` holds a log's longest gaps in falling order, padded with NaN. `gaps` is
    their number and `total` their sum. Real records come in bursts, so the mean gap understates
    the quiet spells. Only the tail is taken to be exponential: by Renyi's representation the
    spacings j (x[j] - x[j + 1]) are then independent and alike, and one exceeds t times the sum
    of the next k with probability (1 + t) ^ -k.

    >>> usual = np.linspace(30, 3, 33)
    >>> longest, many = np.array([[40, *usual], [400, *usual]]), np.array([200, 200])
    >>> count_silences(longest, many, np.full(2, 1500.0), many, np.full(2, 0.01))
    array([0, 1])
    """
    spacings = -np.diff(longest) * np.arange(1, longest.shape[1])
    found = np.zeros(len(longest), dtype=np.int64)
    for count in range(1, MOST_SILENCES + 1):
        next_ones = slice(count, count + _GAPS_COMPARED)
        others, remaining = longest[:, next_ones], total - longest[:, :count].sum(axis=1)
        compared = np.count_nonzero(~np.isnan(spacings[:, next_ones]), axis=1)
        with np.errstate(divide="ignore", invalid="ignore"):
            # A very regular log has no tail, so its mean gap sets the scale. If it is regular
            # because its jobs are dated by the month, their number shows how busy it is.
            mean_gap = remaining / (gaps - count)
            is_regular = longest[:, count] < 1.25 * mean_gap
            mean_gap /= np.where(is_regular, np.maximum(jobs / gaps / _JOBS_IN_A_BURST, 1), 1)
            scale = np.maximum(np.nansum(spacings[:, next_ones], axis=1), compared * mean_gap)
            # Where a few gaps outweigh the rest, only those few are evidence (Satterthwaite).
            weight = 2 * np.nansum(others, axis=1) ** 2 / np.nansum(others**2, axis=1)
            p_value = (1 + spacings[:, count - 1] / scale) ** -np.minimum(compared, weight)
        # A few bursts with nothing between them are a sparse log, not one with exports missing.
        can_judge = (4 * count <= gaps) & ((count <= 2) | (remaining > total / 4))
        # These shares of the false alarms add up to under 1.
        found[can_judge & (p_value < false_alarm / (count * (count + 1)))] = count
    return found


def unnamed_assets_p_value(records: Floats, hours: Floats) -> float:
    """The chance of so many assets with no record at all, given how the others' counts vary.

    Counts are negative binomial, since assets differ. The test is the one-sided likelihood ratio
    against the same law with a further share of assets that the log does not cover. A mild prior
    on the shape stops a fleet of two from explaining any silence as variety.

    >>> unnamed_assets_p_value(np.array([40.0, 55, 48, 0]), np.ones(4)) < 0.01
    True
    >>> unnamed_assets_p_value(np.array([2.0, 1, 3, 0]), np.ones(4)) < 0.01
    False
    """
    is_named = records > 0
    if is_named.all() or not is_named.any():
        return 1.0
    expected = hours * records.sum() / hours[is_named].sum()

    def misfit(parameters: Floats) -> float:
        level, shape = np.exp(parameters[:2])
        uncovered = parameters[2] if len(parameters) > 2 else 0.0
        mean = level * expected
        log_chance = (
            gammaln(records + shape)
            - gammaln(shape)
            - shape * np.log1p(mean / shape)
            + records * np.log(mean / (mean + shape))
            + np.log1p(-uncovered)
        )
        with np.errstate(divide="ignore"):
            log_chance[~is_named] = np.logaddexp(log_chance[~is_named], np.log(uncovered))
        return float(0.5 * ((parameters[1] - np.log(3)) / 1.2) ** 2 - log_chance.sum())

    bounds = [(-12, 3), (-6, 8), (0, 1 - 1e-9)]
    covered = minimize(misfit, [0, 1], bounds=bounds[:2]).fun
    uncovered = minimize(misfit, [0, 1, np.mean(~is_named)], bounds=bounds).fun
    return float(ndtr(-np.sqrt(2 * max(covered - uncovered, 0))))
