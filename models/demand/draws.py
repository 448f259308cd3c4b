"""The times that parts were drawn, in order, and their tallies."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Ints
from .tallies import Exposure, SizeCounts, Tallies


@dataclass(frozen=True, eq=False)
class Draws:
    """One entry for each time that a part was drawn, ordered by part, asset and day.

    `lines` is how many lines of one unit and no job number it stands for, and is otherwise 1.
    """

    part: Ints
    asset: Ints
    period: Ints
    day: Ints
    units: Ints
    lines: Ints

    def take(self, index: Ints | Flags) -> Self:
        return type(self)(**{name: column[index] for name, column in vars(self).items()})


def tally(
    jobs: Draws, bursts: Draws, times: Ints | int, exposure: Exposure, covered: Flags
) -> Tallies:
    column = bursts.asset * exposure.periods + bursts.period
    parts, each = len(exposure.profile), np.broadcast_to(times, len(bursts.part)).astype(float)
    sizes = SizeCounts.of(jobs.part, jobs.units, times)
    return Tallies(
        jobs=sizes,
        bursts=sizes if bursts is jobs else SizeCounts.of(bursts.part, bursts.units, times),
        by_period=csr_array((each, (bursts.part, bursts.period)), (parts, exposure.periods)),
        by_asset=csr_array((each, (bursts.part, bursts.asset)), (parts, exposure.assets)),
        cells=csr_array((each, (bursts.part, column)), (parts, exposure.hours.shape[1])),
        has_cells=covered,
    )


def run_starts(*columns: Ints) -> Flags:
    """Where a run of equal rows starts."""
    is_new = np.zeros(len(columns[0]), dtype=bool)
    is_new[:1] = True
    for column in columns:
        is_new[1:] |= column[1:] != column[:-1]
    return is_new
