"""What the logs of a folder's systems say of job sizes, for a system that has too few jobs.

Other folders are left out, since running one folder must never change another's plan.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import polars as pl

from sparewise.models import demand

from ..store import Database

# Past this many NIINs with jobs, more of them hardly move a list.
_ENOUGH_NIINS = 1500

_SizeRow = tuple[str, int, float | None, float | None, int, int]
_COLUMNS = {
    "system": pl.String,
    "part": pl.Int64,
    "unit_cost": pl.Float64,
    "installed": pl.Float64,
    "units": pl.Int64,
    "jobs": pl.Int64,
}
# Many systems are fitted on one connection, and each would otherwise scan the whole log.
_already_read: WeakKeyDictionary[Database, dict[object, tuple[_SizeRow, ...]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class SharedSizes:
    """`other_file_ids` is None if no other system's records could have changed the fit."""

    prior: demand.SizePrior | None = None
    lenders: int = 0
    other_file_ids: tuple[int, ...] | None = None


def shared_sizes(database: Database, system: str, own: demand.Tallies) -> SharedSizes:
    """From the same dates and kinds of failure as the evidence just gathered.

    The others' jobs are taken as logged, so they are no guide for jobs that merge into bursts.
    """
    bursts = own.bursts
    has_batches = bursts.units.max(initial=1) > 1
    has_bursts = bursts.jobs.sum() < own.jobs.jobs.sum()
    if not has_batches or has_bursts or len(np.unique(bursts.part)) >= _ENOUGH_NIINS:
        return SharedSizes()
    systems, other_file_ids = _neighbours(database, system)
    if not other_file_ids:
        return SharedSizes(other_file_ids=())
    (scope,) = database.rows("rates/shared_scope")
    read, key = _already_read.setdefault(database, {}), (*scope.values(), *systems)
    if key not in read:
        sizes = database.frame("rates/shared_sizes", systems=systems, most_niins=_ENOUGH_NIINS)
        read[key] = tuple(sizes.rows())
    lenders = len({row[0] for row in read[key]} - {system})
    return SharedSizes(_prior(read[key]) if lenders else None, lenders, other_file_ids)


def lenders_are_current(database: Database, system: str, pattern: Mapping[str, Any] | None) -> bool:
    """Whether the other systems' records are as a stored fit found them, if it looked."""
    then = pattern.get("other_file_ids") if pattern else None
    return then is None or tuple(then) == _neighbours(database, system)[1]


def may_have_borrowed_since(fit: Mapping[str, Any], made_at: datetime) -> bool:
    """Whether a row of `out.fits` is newer than a result, and looked at other systems' records.

    A result records only its own system's files, so it cannot show that those others changed.
    """
    looked = fit["demand"] and fit["demand"]["other_file_ids"] is not None
    return bool(looked and fit["fitted_at"] > made_at)


def _neighbours(database: Database, system: str) -> tuple[list[str], tuple[int, ...]]:
    """The systems of this one's folder, and the files of all but itself."""
    systems = database.column("rates/folder_systems", system=system)
    return systems, tuple(database.column("store/other_file_ids", system=system, systems=systems))


@lru_cache(maxsize=16)
def _prior(rows: tuple[_SizeRow, ...]) -> demand.SizePrior:
    sizes = pl.DataFrame(rows, schema=_COLUMNS, orient="row")
    parts = sizes.unique("part", keep="first", maintain_order=True)
    return demand.fit_size_prior(
        demand.SizeCounts(*(sizes[name].to_numpy() for name in ("part", "units", "jobs"))),
        parts["unit_cost"].to_numpy(),
        parts["installed"].to_numpy(),
        parts["system"].rank("dense").cast(pl.Int64).to_numpy(),
    )
