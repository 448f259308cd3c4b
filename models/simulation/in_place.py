"""No cannibalisation: a spare fits anywhere, but a working part stays where it is installed.

A unit of a block, or a branch, that is down is switched off, like a unit in standby.
Its parts neither age nor fail. Under `replace` a spare goes in at each failure. Under `hold` one
goes in only to save the outermost redundant block around the failure: in place of the part that
has just failed or, with no spare of that, of another failed part that brings the block back.

A job of several units is that many failures at one instant, each in the working place of that part
which is nearest to the last: in the same unit of its block if there is one. A common cause is
likewise the failure of its places at one instant. A unit in warm standby ages at its slower pace.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Flags, Floats, Ints
from ..limits import TooLargeError
from .draws import Draws
from .places import Places
from .scenario import Scenario
from .sections import Section
from .shocks import Shocks

MAX_PLACES = 100_000
_WORK_OF_A_STEP = 100_000


class _Played(NamedTuple):
    """For each row: the lives watched, the cause, the spares left and the spares found wanting."""

    lives: Floats
    cause: Ints
    shelf: Ints
    wanted: Flags


def _clock(life_left: Floats, pace: NDArray[Any], now: Floats | float) -> Floats:
    return np.where(pace, now + life_left / np.where(pace, pace, 1), life_left)


class InPlace:
    """One section in one batch, played out one failure at a time in all rows at once.

    `work` counts the numbers handled so far.
    """

    def __init__(
        self, scenario: Scenario, section: Section, draws: Draws, until_hours: float
    ) -> None:
        if section.installed.total() > MAX_PLACES:
            raise TooLargeError(
                f"Without cannibalisation, at most {MAX_PLACES:,} parts can depend on each other "
                "through their blocks and spares. Allow cannibalisation, or pool fewer ships."
            )
        self._section, self._draws, self._until_hours = section, draws, until_hours
        self._holds = scenario.policy == "hold"
        self._compound = [pool for pool in section.pools if scenario.is_compound[pool]]
        self._places = places = Places(section)
        self._pools = np.array(sorted(section.pools))
        self._shelf_of_place = np.searchsorted(self._pools, places.pool)
        self._own_share, causes = places.common_causes()
        self._factors = np.empty((draws.rows, len(self._pools)))
        self._first_lives = np.empty((draws.rows, len(places.pool)))
        for kind, pool in enumerate(self._pools.tolist()):
            self._factors[:, kind] = draws.rate_factor(pool)
            own = np.flatnonzero(places.pool == pool)
            own = own[np.argsort(places.ship[own], kind="stable")]
            self._first_lives[:, own] = draws.fitted_lives(
                pool, len(own), shuffled=True, share=self._own_share[own]
            )
        self._shocks = None
        if causes:
            rates = np.array([scenario.unit_rate_per_hour(pool) for pool in self._pools.tolist()])
            self._shocks = Shocks.of(causes, self._shelf_of_place, self._factors * rates)
        self._first_running = places.state(np.ones((len(places.pool), 1), dtype=bool))[0].T
        self._focus: tuple[Ints, _Played] | None = None
        self.work = self._first_lives.size

    def focus(self, spares: Ints) -> None:
        """Make `life_hours` quick for stocks near this one."""
        self._focus = spares[self._pools], self._play(spares, np.arange(self._draws.rows))

    def life_hours(self, spares: Ints) -> Floats:
        if self._focus is None:
            return self._play(spares, np.arange(self._draws.rows)).lives[:, 0]
        # A row runs the same course unless it wanted a spare now added, or used one now gone.
        stock, played = self._focus
        change = spares[self._pools] - stock
        more, fewer = change > 0, change < 0
        differs = played.wanted[:, more].any(axis=1)
        differs |= (played.shelf[:, fewer] < -change[fewer]).any(axis=1)
        lives = played.lives[:, 0].copy()
        lives[differs] = self._play(spares, np.flatnonzero(differs)).lives[:, 0]
        return lives

    def details(self, spares: Ints) -> tuple[Floats, Ints, dict[int, Floats], dict[int, Floats]]:
        """The life, the pool that ends it and each subsystem's life. No pool has one of its own."""
        subsystems = self._section.subsystems
        lives, cause, _, _ = self._play(spares, np.arange(self._draws.rows), 1 + len(subsystems))
        return lives[:, 0], cause, dict(zip(subsystems, lives.T[1:], strict=True)), {}

    def _play(self, spares: Ints, played: Ints, watched: int = 1) -> _Played:
        places, count = self._places, len(played)
        ends, cause = np.full((count, watched), np.inf), np.full(count, -1)
        shelf = np.tile(spares[self._pools], (count, 1))
        wanted = np.zeros(shelf.shape, dtype=bool)
        running = np.tile(self._first_running, (count, 1))
        working = np.ones(running.shape, dtype=bool)
        # An ageing part has the time at which it will fail; any other, the life left to it.
        clock = _clock(self._first_lives[played], running, 0.0)
        due = np.where(running, clock, np.inf)
        strikes = self._shocks and self._shocks.played(self._draws, self._section.pools[0], played)
        live, due_rows = np.ones(count, dtype=bool), np.arange(count)
        # Each row's job: the units that it has still to take, the next one's place, and its time.
        owed, next_place = np.zeros((2, count), dtype=np.int64)
        job_hours, uniforms = np.zeros(count), self._draws.uniforms(self._section.pools[0])

        for hazard in self._draws.hazards(self._section.pools[0]):
            self.work += due.size + _WORK_OF_A_STEP
            place = due.argmin(axis=1)
            now = due[np.arange(len(due)), place]
            if self._compound:
                in_a_job = owed[due_rows] > 0
                place = np.where(in_a_job, next_place[due_rows], place)
                now = np.where(in_a_job, job_hours[due_rows], now)
            if strikes:
                place, now = strikes.before(
                    due_rows, place, now, working, live & (owed[due_rows] == 0)
                )
            live &= (now <= self._until_hours) & (now < np.inf)
            if 2 * live.sum() <= len(live):
                due, due_rows, place, now, live = (
                    a[live] for a in (due, due_rows, place, now, live)
                )
            if not len(live):
                break
            at = np.flatnonzero(live)
            rows, place, now = due_rows[at], place[at], now[at]
            working[rows, place], was_running = False, running[rows, place]
            repaired = self._place_to_repair(working, shelf, wanted, rows, place)

            fit = repaired >= 0
            row, kind = rows[fit], self._shelf_of_place[repaired[fit]]
            shelf[row, kind] -= 1
            working[row, repaired[fit]] = True
            factor = self._factors[played[row], kind] * self._own_share[repaired[fit]]
            life = self._draws.life_hours(self._pools[kind], hazard[played[row]], factor)
            clock[row, repaired[fit]] = _clock(
                life, (was_running * (repaired == place))[fit], now[fit]
            )
            due[at, place] = np.where(was_running, clock[rows, place], np.inf)
            if self._compound:
                owed[rows] = self._owed_after(owed[rows], place, next(uniforms)[played[rows]])
                if strikes:
                    owed[rows[strikes.is_striking[rows]]] = 0
                job_hours[rows], going_on = now, owed[rows] > 0
                # A place that took a spare would take another for each further unit.
                again = going_on & (repaired == place)
                cells = rows[again], self._shelf_of_place[place[again]]
                taken = np.minimum(owed[rows[again]], shelf[cells])
                shelf[cells] -= taken
                owed[rows[again]] -= taken
                row = rows[going_on]
                next_place[row] = places.nearest_working(working[row], place[going_on])
                owed[row[next_place[row] < 0]] = 0

            changed = repaired != place
            if changed.any():
                at, rows, place, now = at[changed], rows[changed], place[changed], now[changed]
                runs, up = (flags.T for flags in places.state(working[rows].T.copy()))
                which, switched = np.divmod(np.flatnonzero(runs != running[rows]), runs.shape[1])
                cells, starts = (rows[which], switched), runs[which, switched]
                paces = running[cells]
                left = (clock[cells] - now[which] * (paces > 0)) * np.where(paces, paces, 1)
                clock[cells] = _clock(left, starts, now[which])
                running[cells] = starts
                due[at[which], switched] = np.where(starts, clock[cells], np.inf)
                ending = ~up[:, :watched] & np.isinf(ends[rows])
                ends[rows] = np.where(ending, now[:, None], ends[rows])
                cause[rows[ending[:, 0]]] = places.pool[place[ending[:, 0]]]
                live[at] = np.isinf(ends[rows]).any(axis=1)
        return _Played(ends, cause, shelf, wanted)

    def _owed_after(self, owed: Ints, place: Ints, uniform: Floats) -> Ints:
        """The units that each row's job has still to take, after the one in this place."""
        for pool in self._compound:
            starts = (owed == 0) & (self._places.pool[place] == pool)
            owed[starts] = self._draws.job_units(pool, uniform[starts])
        return np.maximum(owed - 1, 0)

    def _place_to_repair(
        self, working: Flags, shelf: Ints, wanted: Flags, rows: Ints, failed: Ints
    ) -> Ints:
        """The place that gets a spare in each of these rows, or -1. Notes what is `wanted`."""
        places, kind = self._places, self._shelf_of_place[failed]
        repaired = np.where(shelf[rows, kind] > 0, failed, -1)
        wanted[rows, kind] |= repaired < 0
        guard = places.guard[failed]
        at = np.flatnonzero(guard >= 0)
        if not self._holds or not len(at):
            return repaired

        def is_up(at: Ints, also_working: Ints | None = None) -> Flags:
            trial = working[rows[at]].T.copy()
            if also_working is not None:
                trial[also_working, np.arange(len(at))] = True
            up: Flags = places.guards_up(trial)[guard[at], np.arange(len(at))]
            return up

        up = is_up(at)
        repaired[at[up]] = -1
        at = at[~up & (repaired[at] < 0)]
        others = ~working[rows[at]] & (places.guard == guard[at, None])
        row, hole = np.nonzero(others)
        wanted[rows[at[row]], self._shelf_of_place[hole]] = True
        others &= (shelf[rows[at]] > 0)[:, self._shelf_of_place]
        while (hopeful := others.any(axis=1)).any():
            at, others = at[hopeful], others[hopeful]
            place = others.argmax(axis=1)
            saved = is_up(at, place)
            repaired[at[saved]] = place[saved]
            others[np.arange(len(at)), place] = False
            others[saved] = False
        return repaired
