"""Common causes among parts that stay in their places. Each strikes its places at one instant."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..arrays import Flags, Floats, Ints
from .draws import Draws


@dataclass(frozen=True, eq=False)
class Shocks:
    """The places of each cause (rows, padded by repeats), and its rate in each replication."""

    places: Ints
    cumulative_per_hour: Floats
    place_count: int

    @classmethod
    def of(cls, causes: list[tuple[Ints, float]], kind_of_place: Ints, rates: Floats) -> Self:
        """`rates` has a unit's rate in each replication (rows), for each kind of part."""
        widest = max(len(places) for places, _ in causes)
        places = np.array([np.resize(places, widest) for places, _ in causes])
        each = rates[:, kind_of_place[places[:, 0]]] * [share for _, share in causes]
        return cls(places, np.cumsum(each, axis=1), len(kind_of_place))

    def played(self, draws: Draws, pool: int, replications: Ints) -> "Strikes":
        return Strikes(self, draws.shock_stream(pool), replications)


class Strikes:
    """The shocks of some replications as they come. `is_striking` marks those amid one."""

    def __init__(self, shocks: Shocks, stream: np.random.Generator, replications: Ints) -> None:
        self._shocks, self._stream, self._replications = shocks, stream, replications
        self._rates = shocks.cumulative_per_hour[replications]
        self._doomed = np.zeros((len(replications), shocks.place_count), dtype=bool)
        self._struck_at, self._latest = np.zeros((2, len(replications)))
        self._drawn = np.empty((0, 2, len(replications)))
        self._count = np.zeros(len(replications), dtype=np.int64)
        self._due = self._waits(np.arange(len(replications)))
        self.is_striking = np.zeros(len(replications), dtype=bool)

    def before(
        self, rows: Ints, place: Ints, hours: Floats, working: Flags, is_free: Flags
    ) -> tuple[Ints, Floats]:
        """The next failure in these rows: the one given, unless a shock takes a place sooner."""
        strikable = working[rows][:, self._shocks.places].any(axis=2)
        can_strike = is_free & ((strikable * np.diff(self._rates[rows], prepend=0)).sum(axis=1) > 0)
        # A shock may find all its own places failed already, and so may the next.
        while len(
            hit := rows[can_strike & (self._due[rows] < hours) & ~self._doomed[rows].any(axis=1)]
        ):
            level = self._drawn[self._count[hit], 1, hit] * self._rates[hit, -1]
            cause = (self._rates[hit] < level[:, None]).sum(axis=1)
            cells = hit[:, None], self._shocks.places[cause]
            # One that fell due while no place could be struck has passed.
            is_late = self._due[hit] < self._latest[hit]
            self._doomed[cells], self._struck_at[hit] = (
                working[cells] & ~is_late[:, None],
                self._due[hit],
            )
            self._count[hit] += 1
            self._due[hit] += self._waits(hit)
        striking = self.is_striking[rows] = self._doomed[rows].any(axis=1)
        place = np.where(striking, self._doomed[rows].argmax(axis=1), place)
        self._doomed[rows, place] = False
        self._latest[rows] = np.where(striking, self._struck_at[rows], hours)
        return place, self._latest[rows]

    def _waits(self, rows: Ints) -> Floats:
        """Each replication has the same numbers, whichever others are played with it."""
        while len(self._drawn) <= self._count.max(initial=0):
            more = self._stream.random((8, 2, len(self._shocks.cumulative_per_hour)))
            self._drawn = np.concatenate([self._drawn, more[..., self._replications]])
        with np.errstate(divide="ignore"):
            waits: Floats = (
                -np.log1p(-self._drawn[self._count[rows], 0, rows]) / self._rates[rows, -1]
            )
        return waits
