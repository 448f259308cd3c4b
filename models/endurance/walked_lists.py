"""The chances of the lists that are walked, with no list walked twice."""

from collections.abc import Hashable, Iterable
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints
from .families import Chances, Stocked
from .member_jobs import MemberJobs
from .part_jobs import JobTables
from .pools import Pools
from .shelf_walk import Walk, walks

_STEPS_AT_ONCE = 5e5

_Keys = tuple[tuple[int, bytes], ...]


class WalkedLists:
    """A search values many lists at one time, and a survival curve one list at many times."""

    def __init__(self, pools: Pools, tables: JobTables, jobs: MemberJobs) -> None:
        self._pools, self._tables, self._jobs = pools, tables, jobs
        self._known: dict[tuple[int, bytes], Chances] = {}

    def chances(self, lists: Stocked, work: Floats) -> Chances:
        """For each list (rows) at each time."""
        keys = lists.keys
        if new := {key: row for row, key in enumerate(keys) if key not in self._known}:
            rows = np.array([*new.values()])
            for together, walk in self._walks(lists.take(rows), work[rows]):
                own = [keys[row] for row in rows[together].tolist()]
                self._known.update(zip(own, walk.chances(self._jobs), strict=True))
        return np.array([self._known[key] for key in keys]).reshape(len(keys), self._jobs.times)

    def _walks(self, lists: Stocked, work: Floats) -> Iterable[tuple[Ints, Walk]]:
        pools, batch = self._pools, (np.cumsum(work) // _STEPS_AT_ONCE).astype(np.int64)
        found = walks(pools, self._tables, lists, batch)
        if self._jobs.times == 1:
            return found
        fails = (pools.rate_per_hour > 0).tobytes()
        kept = _kept(pools.indenture, pools.job_sizes, pools.policy, fails, pools.spares.tobytes())
        if (key := tuple(lists.keys)) not in kept:
            kept[key] = list(found)
        return kept[key]


@lru_cache(maxsize=1)
def _kept(*_: Hashable) -> dict[_Keys, list[tuple[Ints, Walk]]]:
    """The walks of the last system to be asked about, since a curve comes a few times at a time."""
    return {}
