"""The counts and exposures from which demand is fitted."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class SizeCounts:
    """One entry for each part and size, in that order: how many jobs took that many units."""

    part: Ints
    units: Ints
    jobs: Ints

    @classmethod
    def of(cls, part: Ints, units: Ints, jobs: Ints | int = 1) -> Self:
        """Add up the entries that have the same part and size."""
        counts = np.broadcast_to(jobs, len(part))
        is_single = units == 1
        singles = np.bincount(part[is_single], counts[is_single])
        some = np.flatnonzero(singles)
        part = np.concatenate([some, part[~is_single]])
        units = np.concatenate([np.ones_like(some), units[~is_single]])
        counts = np.concatenate([singles[some], counts[~is_single]])
        span = units.max(initial=0) + 1
        keys, position = np.unique(part * span + units, return_inverse=True)
        totals = np.bincount(position, counts, len(keys)).astype(np.int64)
        return cls(keys[totals > 0] // span, keys[totals > 0] % span, totals[totals > 0])

    @classmethod
    def joined(cls, *several: "SizeCounts") -> Self:
        columns = ([getattr(each, name) for each in several] for name in ("part", "units", "jobs"))
        return cls.of(*(np.concatenate([np.zeros(0, np.int64), *column]) for column in columns))

    def jobs_by_part(self, parts: int) -> Floats:
        return np.bincount(self.part, self.jobs, parts).astype(np.float64)


@dataclass(frozen=True, eq=False)
class Exposure:
    """Each part's unit-hours on each asset in each period, the oldest period first.

    Parts that are fitted alike share a `profile`, which is a row of `hours`. Column
    asset * periods + period of that row holds the hours.
    """

    profile: Ints
    hours: csr_array
    assets: int
    periods: int

    def by_period(self, asset_factors: Floats) -> Floats:
        """Profiles by periods, with each asset's hours multiplied by its factor."""
        profile, asset, period, hours = self._entries
        size = self.hours.shape[0] * self.periods
        totals = np.bincount(profile * self.periods + period, hours * asset_factors[asset], size)
        return totals.astype(np.float64).reshape(-1, self.periods)

    def by_asset(self) -> csr_array:
        """Profiles by assets."""
        profile, asset, _, hours = self._entries
        return csr_array((hours, (profile, asset)), (self.hours.shape[0], self.assets))

    def at(self, part: Ints, asset: Ints, period: Ints) -> Floats:
        return entries(self.hours, self.profile[part], asset * self.periods + period)

    @cached_property
    def _entries(self) -> tuple[Ints, Ints, Ints, Floats]:
        table = self.hours.tocoo()
        asset, period = np.divmod(table.col.astype(np.int64), self.periods)
        return table.row.astype(np.int64), asset, period, table.data


def entries(matrix: csr_array, rows: Ints, columns: Ints) -> Floats:
    """The values at these rows and columns, as a plain array even if there are none."""
    if matrix.shape[0] * matrix.shape[1] <= 4_000_000:
        return np.asarray(matrix.toarray()[rows, columns], np.float64)
    return np.asarray(matrix[rows, columns], np.float64) if len(rows) else np.zeros(0)


@dataclass(frozen=True, eq=False)
class Tallies:
    """A burst is one job, or several that came close together on one asset.

    The matrices count bursts, with a row for each part. `cells` has the columns of
    `Exposure.hours`, and is filled for the parts marked `has_cells`: of a long log, only a sample.
    """

    jobs: SizeCounts
    bursts: SizeCounts
    by_period: csr_array
    by_asset: csr_array
    cells: csr_array
    has_cells: Flags

    def __add__(self, other: "Tallies") -> "Tallies":
        sampled = self if self.has_cells.any() else other
        return Tallies(
            SizeCounts.joined(self.jobs, other.jobs),
            SizeCounts.joined(self.bursts, other.bursts),
            self.by_period + other.by_period,
            self.by_asset + other.by_asset,
            sampled.cells,
            sampled.has_cells,
        )

    @classmethod
    def of_singles(cls, failures: Ints, exposure: Exposure) -> Self:
        """For failures that come with no job, date or asset."""
        parts = len(exposure.profile)
        singles = SizeCounts.of(np.arange(parts), np.ones(parts, np.int64), failures)
        widths = (exposure.periods, exposure.assets, exposure.hours.shape[1])
        by_period, by_asset, cells = (csr_array((parts, width)) for width in widths)
        return cls(singles, singles, by_period, by_asset, cells, np.zeros(parts, dtype=bool))
