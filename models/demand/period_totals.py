"""From totals for periods, each of which is a sum of jobs, to those jobs."""

from dataclasses import replace

import numpy as np

from ..arrays import Flags, Floats, Ints
from .bursts import PERIODS_COMPARED, Cells, count_groups, split_counts
from .draws import Draws, run_starts, tally
from .evidence import SIGNIFICANCE
from .tallies import Exposure, SizeCounts, Tallies

_SHORTEST_ROLL_UP_DAYS = 7
# A total may cover a fleet for a year. Its good and bad years are not jobs of many units.
_SWINGS = (0.0, *2.0 ** np.arange(-8, 0))


def tally_totals(totals: Draws, hours: Floats, exposure: Exposure) -> Tallies:
    """Split each total into its likely jobs. Totals of zero are needed too, with their hours."""
    opens = run_starts(totals.part, totals.asset)
    place = np.arange(len(opens)) - np.flatnonzero(opens)[np.cumsum(opens) - 1]
    block = np.cumsum(run_starts(totals.part, totals.asset, place // PERIODS_COMPARED)) - 1
    of_block, of_part = (hours / np.bincount(key, hours)[key] for key in (block, totals.part))
    some = totals.units > 0
    jobs, times = _split(totals.take(some), block[some], of_block[some], of_part[some])
    covered = np.isin(np.arange(len(exposure.profile)), totals.part)
    return tally(jobs, jobs, times, exposure, covered)


def tally_rolled_up(draws: Draws, step_days: float, exposure: Exposure, covered: Flags) -> Tallies:
    """For a log of totals, dated `step_days` apart. Its lines are still reported as the jobs."""
    first = np.flatnonzero(run_starts(draws.part, draws.asset, draws.day))
    totals = replace(draws.take(first), units=np.add.reduceat(draws.units, first))
    step = np.round((totals.day - totals.day.min()) / step_days).astype(np.int64)
    opens, closes = np.full(exposure.assets, step.max()), np.zeros(exposure.assets, np.int64)
    np.minimum.at(opens, totals.asset, step)
    np.maximum.at(closes, totals.asset, step)
    steps = np.maximum(closes - opens + 1, 0)
    stretch = (step - opens[totals.asset]) // PERIODS_COMPARED
    length = np.minimum(steps[totals.asset] - stretch * PERIODS_COMPARED, PERIODS_COMPARED)
    block = np.cumsum(run_starts(totals.part, totals.asset, stretch)) - 1
    jobs, times = _split(totals, block, 1 / length, np.full(len(block), 1 / steps.sum()))
    tallies = tally(jobs, jobs, times, exposure, covered)
    return replace(tallies, jobs=SizeCounts.of(draws.part, draws.units))


def roll_up_days(days: Ints) -> float | None:
    """The step between a log's dates, if it has lines only once a week, a month or the like.

    >>> roll_up_days(np.arange(0, 70, 7)), roll_up_days(np.arange(10) ** 2)
    (7.0, None)
    """
    gaps = np.diff(np.unique(days))
    if len(gaps) < PERIODS_COMPARED or gaps.min() < _SHORTEST_ROLL_UP_DAYS:
        return None
    is_one_step = gaps <= 1.15 * gaps.min()
    return float(gaps[is_one_step].mean()) if is_one_step.mean() >= 0.75 else None


def _split(some: Draws, block: Ints, of_block: Floats, of_part: Floats) -> tuple[Draws, Ints]:
    """The jobs behind totals, and how many times each stands. The shares are of hours."""
    lot = _lot(some)
    count = some.units // lot
    usual = of_part * np.bincount(some.part, count)[some.part]
    groups = count_groups(Cells(some.part, block, count, of_block, usual), _SWINGS)
    # Counts that came singly stay as counts, since they may run to millions.
    singly, lumped = np.flatnonzero(groups == count), np.flatnonzero(groups < count)
    cell, size = split_counts(count[lumped], groups[lumped])
    source = np.concatenate([singly, lumped[cell]])
    jobs = replace(some.take(source), units=np.append(np.ones_like(singly), size) * lot[source])
    return jobs, np.append(count[singly], np.ones_like(size))


def _lot(totals: Draws) -> Ints:
    """The number that divides all of each total's part's totals, where that is not by chance."""
    if not len(totals.part):
        return totals.units
    opens = run_starts(totals.part)
    first = np.flatnonzero(opens)
    divisor, periods = np.gcd.reduceat(totals.units, first), np.diff(first, append=len(opens))
    is_clear = (periods - 1) * np.log(divisor) > np.log(len(first) / SIGNIFICANCE)
    return np.asarray(np.where(is_clear, divisor, 1)[np.cumsum(opens) - 1])
