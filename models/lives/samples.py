"""Recorded lives, with censoring, late entry, inspection intervals and counts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Sample:
    """Lives of several parts, numbered from 0. Each has `entry_hours` below `age_hours`.

    A failure found at an inspection lies between `last_good_hours` and `age_hours`. For other
    lives the two are equal, and without any such failure `last_good_hours` may be left out.
    `mode` numbers the way in which each failed.
    """

    part: Ints
    entry_hours: Floats
    age_hours: Floats
    failed: Flags
    units: Floats
    last_good_hours: Floats | None = None
    mode: Ints | None = None

    @property
    def good_until_hours(self) -> Floats:
        return self.age_hours if self.last_good_hours is None else self.last_good_hours

    @property
    def is_interval(self) -> Flags:
        return self.good_until_hours < self.age_hours

    def of_part(self, part: int) -> Self:
        """One part's lives, with those alike merged, in an order that does not vary."""
        rows = self.part == part
        mode = np.zeros(len(rows)) if self.mode is None else self.mode
        columns = self.entry_hours, self.age_hours, self.failed, self.good_until_hours, mode
        lives = np.column_stack([column[rows] for column in columns])
        order = np.lexsort(lives.T[::-1])
        is_new = np.r_[True, np.diff(lives[order], axis=0).any(axis=1)]
        units = np.add.reduceat(self.units[rows][order], np.flatnonzero(is_new))
        entry, age, failed, good, modes = np.ascontiguousarray(lives[order][is_new].T)
        part_numbers = np.zeros(len(units), dtype=np.int64)
        return type(self)(part_numbers, entry, age, failed > 0, units, good, modes.astype(np.int64))

    def of_mode(self, mode: int) -> Self:
        """The lives as one competing risk sees them: a failure of another mode only censors.

        One that was found at an inspection censors in the middle of its interval.
        """
        is_own = self.failed & (self.mode == mode)
        ages = np.where(is_own, self.age_hours, (self.good_until_hours + self.age_hours) / 2)
        good = np.where(is_own, self.good_until_hours, ages)
        return replace(self, age_hours=ages, failed=is_own, last_good_hours=good)
