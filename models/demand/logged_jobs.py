"""From the lines of a log to jobs, and from jobs to bursts."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array
from scipy.special import pdtrc

from ..arrays import Flags, Floats, Ints
from .bursts import PERIODS_COMPARED, Cells, count_groups
from .draws import Draws, run_starts, tally
from .evidence import SIGNIFICANCE
from .tallies import Exposure, Tallies, entries


def tally_log(draws: Draws, exposure: Exposure, days_by_asset: Floats, covered: Flags) -> Tallies:
    """Merge jobs into bursts, the closest first, until each period has its likely number.

    `draws` holds all the draws of the parts that are `covered`.
    """
    is_chance = _is_coincidence(draws, days_by_asset)
    jobs = draws
    if is_chance.any():
        jobs = replace(draws, units=np.where(is_chance, 1, draws.units))
        jobs = jobs.take(np.repeat(np.arange(len(is_chance)), np.where(is_chance, draws.lines, 1)))

    opens = run_starts(jobs.part, jobs.asset, jobs.period)
    first = np.flatnonzero(opens)
    count = np.diff(first, append=len(opens))
    merges = count - count_groups(_log_cells(jobs.take(first), count, exposure))
    bursts = jobs
    if merges.any():
        cell = np.cumsum(opens) - 1
        followers = np.flatnonzero(~opens & (merges[cell] > 0))
        gap = jobs.day[followers] - jobs.day[followers - 1]
        followers = followers[np.lexsort((gap, cell[followers]))]
        rank = np.arange(len(followers)) - np.searchsorted(cell[followers], cell[followers])
        leaders = np.delete(np.arange(len(cell)), followers[rank < merges[cell[followers]]])
        bursts = replace(jobs.take(leaders), units=np.add.reduceat(jobs.units, leaders))
    return tally(jobs, bursts, 1, exposure, covered)


def _is_coincidence(draws: Draws, days_by_asset: Floats) -> Flags:
    """Lines of one day with no job number are one job, unless chance puts as many together."""
    if not np.any(draws.lines > 1):
        return np.zeros(len(draws.lines), dtype=bool)
    first = np.flatnonzero(run_starts(draws.part, draws.asset))
    lines = np.add.reduceat(draws.lines, first)
    days = np.maximum(days_by_asset[draws.asset[first]], 2)
    expected = np.bincount(draws.part[first], lines + days * np.expm1(lines * np.log1p(-1 / days)))
    expected, together = np.maximum(expected, 1e-12), np.bincount(draws.part, draws.lines - 1)

    is_rare = expected < 1
    is_habit = pdtrc(together[is_rare].sum() - 1, expected[is_rare].sum()) < SIGNIFICANCE
    is_clear = pdtrc(together - 1, expected) < SIGNIFICANCE / np.count_nonzero(expected > 1e-9)
    is_job = (together > 2 * expected) & (is_habit | is_clear)
    return np.asarray((draws.lines > 1) & ~is_job[draws.part])


def _log_cells(cells: Draws, count: Ints, exposure: Exposure) -> Cells:
    blocks = -(-exposure.periods // PERIODS_COMPARED)
    stretch = np.arange(exposure.periods) * blocks // exposure.periods
    table = exposure.hours.tocoo()
    asset, period = np.divmod(table.col, exposure.periods)
    by_block = csr_array(
        (table.data, (table.row, asset * blocks + stretch[period])),
        (table.shape[0], exposure.assets * blocks),
    )
    profile = exposure.profile[cells.part]
    hours = exposure.at(cells.part, cells.asset, cells.period)
    block_hours = entries(by_block, profile, cells.asset * blocks + stretch[cells.period])
    # A job in a period with no hours, such as on the day that records end, is compared with none.
    is_timed = hours > 0
    opens = run_starts(cells.part, cells.asset, np.where(is_timed, stretch[cells.period], -1))
    rate = np.bincount(cells.part, count)[cells.part] / exposure.hours.sum(1)[profile]
    return Cells(
        part=cells.part,
        block=np.cumsum(opens | ~is_timed) - 1,
        count=count,
        share=np.where(is_timed, hours / np.where(is_timed, block_hours, 1), 1.0),
        usual=np.where(is_timed, rate * hours, count),
    )
