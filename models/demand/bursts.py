"""How many separate bursts lie behind a count of jobs, or how many jobs behind a count of units.

If things come singly, a part's count on one asset falls among a few neighbouring periods in
proportion to their hours. If they come in groups, it is lumpier: its variance is (1 + excess) times
its mean. Each part's excess is inferred from a distribution that is fitted to all of them. Only
neighbouring periods of one asset are compared, so neither a trend nor a bad asset passes for it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints
from ..endurance.pools import distinct_rows
from .evidence import CLEAR_GAIN, rising_gain
from .mixtures import shares_of

PERIODS_COMPARED = 6
_LEAST_EXCESS = 0.25
_ROUNDS = 100


@dataclass(frozen=True, eq=False)
class Cells:
    """One entry for each part, asset and period with a count. A block is the periods compared.

    `block` numbers them from zero, `share` is the cell's part of its block's hours, and `usual`
    is what the part's rate over all its records would put in the cell.
    """

    part: Ints
    block: Ints
    count: Ints
    share: Floats
    usual: Floats


def count_groups(cells: Cells, swings: Sequence[float] = (0.0,)) -> Ints:
    """The likeliest number of groups in each cell: its count, unless the records show otherwise.

    A part's rate may instead swing from period to period, with one of `swings` as its relative
    variance. That adds an excess in proportion to the mean, and makes no groups.
    """
    if not np.any(cells.count > 1):
        return cells.count
    in_block = np.bincount(cells.block, cells.count).astype(np.float64)[cells.block]
    excess = _excess(cells, in_block, swings)
    # The rest of the block, drawn towards the part's usual rate by the worth of one event.
    expected = (in_block - cells.count + 1) / (1 / cells.share - 1 + 1 / cells.usual)
    # With geometric groups of this mean, g + 1 are likelier than g while odds (n - g) > g (g + 1).
    mean_size = 1 + np.maximum(excess, 1e-9) / 2
    odds = expected / (mean_size * (mean_size - 1))
    root = 2 * odds * cells.count / (1 + odds + np.sqrt((1 + odds) ** 2 + 4 * odds * cells.count))
    return np.where(
        excess > 0, np.clip(np.ceil(root).astype(np.int64), 1, cells.count), cells.count
    )


def _excess(cells: Cells, in_block: Floats, swings: Sequence[float]) -> Floats:
    """The posterior median for each cell's part."""
    steps = int(np.log2(4 * cells.count.max() / _LEAST_EXCESS)) + 1
    excesses = np.append(np.zeros(len(swings)), _LEAST_EXCESS * 2.0 ** np.arange(steps))
    part = np.unique(cells.part, return_inverse=True)[1]
    gain = _lumpiness(cells, part, in_block, excesses, np.append(swings, np.zeros(steps)))
    total, posterior = _posteriors(gain)
    if total - _posteriors(gain[:, : len(swings)])[0] < CLEAR_GAIN:
        return np.zeros(len(part))
    covered = np.cumsum(posterior, axis=1)
    return np.asarray(excesses[np.argmax(covered >= covered[:, -1:] / 2, axis=1)][part])


def _lumpiness(
    cells: Cells, part: Ints, in_block: Floats, excesses: Floats, swings: Floats
) -> Floats:
    """Parts by pairs of excess and swing: the Dirichlet-multinomial's gain in log likelihood."""
    # Rounded to a tenth, so that the many cells of a long log come down to a few kinds.
    log_expected = np.round(10 * np.log((in_block + 1) / (1 + cells.share / cells.usual)))
    many = cells.count > 1
    whole = (np.diff(cells.block, prepend=-1) > 0) & (in_block > 1)
    count = np.append(cells.count[many], in_block[whole]).astype(np.float64)
    share = np.append(cells.share[many], np.ones(whole.sum()))
    log_expected = np.append(log_expected[many], log_expected[whole])
    first, kind = distinct_rows(count, np.round(share, 3), log_expected)
    signs = np.append(np.ones(many.sum()), -np.ones(whole.sum()))
    has_kind = csr_array(
        (signs, (np.append(part[many], part[whole]), kind)), (part.max() + 1, len(first))
    )
    spread = excesses * np.exp(-log_expected[first, None] / 10) + swings / PERIODS_COMPARED
    terms = rising_gain(share[first, None] / np.where(spread > 0, spread, 1.0), count[first, None])
    return np.asarray(has_kind @ np.where(spread > 0, terms, 0.0))


def _posteriors(gain: Floats) -> tuple[float, Floats]:
    """Fit how common each excess is, by EM. Returns the total gain, and each part's posterior."""
    likelihood, scale = shares_of(gain)
    informative = likelihood[np.ptp(gain, axis=1) > 1e-9]
    shares = np.full(gain.shape[1], 1 / gain.shape[1])
    for _ in range(_ROUNDS if len(informative) else 0):
        shares *= (1 / (informative @ shares)) @ informative / len(informative)
        shares = np.maximum(shares, 1e-12)
    posterior = likelihood * shares
    return float(np.sum(np.log(posterior.sum(1)) + scale)), posterior


def split_counts(count: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """Divide each count into so many groups, as unequal as a random division is on average.

    Returns each group's place in `count`, and its size.

    >>> split_counts(np.array([3, 10]), np.array([3, 2]))[1].tolist()
    [1, 1, 1, 3, 7]
    """
    cell = np.repeat(np.arange(len(count)), groups)
    total = groups[cell]
    rank = np.arange(len(cell)) - (np.cumsum(groups) - groups)[cell]
    harmonic = np.append(0.0, np.cumsum(1 / np.arange(1, groups.max(initial=0) + 1)))

    def spare_in_smallest(number: Ints) -> Ints:
        rest = total - number
        share = (number - rest * (harmonic[total] - harmonic[rest])) / total
        return np.asarray(np.round(share * (count - groups)[cell]), np.int64)

    return cell, 1 + spare_in_smallest(rank + 1) - spare_in_smallest(rank)
