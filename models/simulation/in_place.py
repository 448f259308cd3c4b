"""No cannibalisation: a spare fits anywhere, but a working part stays where it is installed.

A unit of a block, or a branch, that is down is switched off, like a unit in standby.
Its parts neither age nor fail. Under `replace` a spare goes in at each failure. Under `hold` one
goes in only to save the outermost redundant block around the failure: in place of the part that
has just failed or, with no spare of that, of another failed part that brings the block back.

A job of several units is that many failures at one instant, each in the working place of that part
which is nearest to the last: in the same unit of its block if there is one. A common cause is
likewise the failure of its places at one instant. A unit in warm standby ages at its slower pace.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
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
_CELLS_AT_ONCE = 500_000
_MOST_NUMBERS_KEPT = 1_000_000


class _Played(NamedTuple):
    """For each row: its lives, their cause, its spares left and found wanting, and its failures."""

    lives: Floats
    cause: Ints
    shelf: Ints
    wanted: Flags
    steps: Ints


def _clock(life_left: Floats, pace: NDArray[Any], now: Floats | float) -> Floats:
    return np.where(pace, now + life_left / np.where(pace, pace, 1), life_left)


def _switch(
    paces: NDArray[Any],
    now: Floats,
    running: NDArray[Any],
    clock: Floats,
    rows: Ints,
    due: Floats,
    due_rows: Ints,
) -> None:
    """Give these rows' places new paces. Flat positions are much quicker than pairs of indices."""
    before, width = running[rows], paces.shape[1]
    switched = np.flatnonzero(paces != before)
    which = switched // width
    shift = np.arange(len(rows))
    cells, due_cells = (switched + ((each - shift) * width)[which] for each in (rows, due_rows))
    old, new, now = before.take(switched), paces.take(switched), now[which]
    times = clock.take(cells)
    if paces.dtype == bool:
        times += np.where(new, now, -now)
    else:
        times = _clock((times - now * (old > 0)) * np.where(old, old, 1), new, now)
    running[rows] = paces
    clock.put(cells, times)
    due.put(due_cells, np.where(new, times, np.inf))


class InPlace:
    """One section in one batch, played out one failure at a time in all rows at once.

    Each row keeps its latest course, and is played again only for a stock that could change it.
    `work` measures the effort of the stocks that were `foreseen`, once they are asked for.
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
        self._places = places = Places(section)
        self._pools = np.array(sorted(section.pools))
        self._shelf_of_place = np.searchsorted(self._pools, places.pool)
        self._is_compound = scenario.is_compound[places.pool]
        self._has_jobs = bool(self._is_compound.any())
        self._own_share, causes = places.common_causes()
        self._factors = np.empty((draws.rows, len(self._pools)), order="F")
        first_lives = np.empty((draws.rows, len(places.pool)), order="F")
        for kind, pool in enumerate(self._pools.tolist()):
            self._factors[:, kind] = draws.rate_factor(pool)
            own = np.flatnonzero(places.pool == pool)
            own = own[np.argsort(places.ship[own], kind="stable")]
            first_lives[:, own] = draws.fitted_lives(
                pool, len(own), shuffled=True, share=self._own_share[own]
            )
        self._shocks = None
        if causes:
            rates = np.array([scenario.unit_rate_per_hour(pool) for pool in self._pools.tolist()])
            self._shocks = Shocks.of(causes, self._shelf_of_place, self._factors * rates)
        self._first_running = places.state(np.ones((len(places.pool), 1), dtype=bool))[0].T
        # An ageing part has the time at which it will fail; any other, the life left to it.
        paces = np.where(self._first_running, self._first_running, 1)
        self._first_clock = np.divide(first_lives, paces, order="C")
        self._kept_numbers: list[tuple[Floats, Floats]] = []
        self._latest: tuple[Ints, Ints, _Played] | None = None
        self._foreseen: dict[bytes, tuple[Ints, Floats, int]] = {}
        self.work = 0

    def focus(self, spares: Ints) -> None:
        """Bring every row's course up to date with this stock."""
        stock, self._foreseen = spares[self._pools], {}
        if self._latest is None:
            stocks = np.tile(stock, (self._draws.rows, 1))
            played = self._play(stocks, np.arange(self._draws.rows))
            # Stocks differ from the latest in a few kinds, which are columns.
            by_column = _Played._make(map(np.asfortranarray, played))
            self._latest = stock, np.asfortranarray(stocks), by_column
            return
        rows, (_, stocks, courses) = self._changed_by(stock), self._latest
        stocks[rows] = stock
        for kept, new in zip(courses, self._play(stocks[rows], rows), strict=True):
            kept[rows] = new
        self._latest = stock, stocks, courses

    def foresee(self, near_the_focus: Sequence[Ints]) -> None:
        """Play several stocks side by side, since each changes only a few rows."""
        if not near_the_focus:
            return
        stocks = np.array(near_the_focus)[:, self._pools]
        changed = [self._changed_by(stock) for stock in stocks]
        counts, places = [len(rows) for rows in changed], len(self._places.pool)
        rows, owner = np.concatenate(changed), np.repeat(np.arange(len(stocks)), counts)
        lives, steps = np.empty(len(rows)), np.empty(len(rows), dtype=np.int64)
        size = max(_CELLS_AT_ONCE // places, 1)
        for some in (slice(first, first + size) for first in range(0, len(rows), size)):
            played = self._play(stocks[owner[some]], rows[some])
            lives[some], steps[some] = played.lives[:, 0], played.steps
        for stock, own, end in zip(stocks, changed, np.cumsum(counts).tolist(), strict=True):
            taken = steps[end - len(own) : end] + 1
            work = int(taken.sum() * places + taken.max(initial=1) * _WORK_OF_A_STEP)
            self._foreseen[stock.tobytes()] = own, lives[end - len(own) : end], work

    def life_hours(self, spares: Ints) -> Floats:
        if (foreseen := self._foreseen.get(spares[self._pools].tobytes())) is None:
            self.focus(spares)
        assert self._latest is not None
        lives: Floats = self._latest[2].lives[:, 0].copy()
        if foreseen is not None:
            rows, lives[rows], work = foreseen
            self.work += work
        return lives

    def _changed_by(self, stock: Ints) -> Ints:
        """The rows that wanted a spare now added, or used one now gone."""
        assert self._latest is not None
        latest, stocks, courses = self._latest
        kinds = np.flatnonzero(stock != latest)
        change = stock[kinds] - stocks[:, kinds]
        differs = (change > 0) & courses.wanted[:, kinds] | (courses.shelf[:, kinds] < -change)
        return np.flatnonzero(differs.any(axis=1))

    def _numbers(self) -> Iterator[tuple[Floats, Floats]]:
        """Each step's hazards for spares and uniforms for jobs. The first few are kept."""
        kept, pool = self._kept_numbers, self._section.pools[0]
        yield from (known := kept.copy())
        fresh = zip(self._draws.hazards(pool), self._draws.uniforms(pool), strict=True)
        for numbers in islice(fresh, len(known), None):
            if len(kept) * self._draws.rows < _MOST_NUMBERS_KEPT:
                kept.append(numbers)
            yield numbers

    def details(self, spares: Ints) -> tuple[Floats, Ints, dict[int, Floats], dict[int, Floats]]:
        """The life, the pool that ends it and each subsystem's life. No pool has one of its own."""
        subsystems = self._section.subsystems
        stocks = np.tile(spares[self._pools], (self._draws.rows, 1))
        lives, cause, *_ = self._play(stocks, np.arange(self._draws.rows), 1 + len(subsystems))
        return lives[:, 0], cause, dict(zip(subsystems, lives.T[1:], strict=True)), {}

    def _play(self, stocks: Ints, played: Ints, watched: int = 1) -> _Played:
        """Play these rows, which may repeat, each with its own stock."""
        places, count = self._places, len(played)
        ends, cause = np.full((count, watched), np.inf), np.full(count, -1)
        shelf, steps = stocks.copy(), np.zeros(count, dtype=np.int64)
        wanted = np.zeros(shelf.shape, dtype=bool)
        running = np.tile(self._first_running, (count, 1))
        working = np.ones(running.shape, dtype=bool)
        clock = self._first_clock[played]
        due = np.where(running, clock, np.inf)
        strikes = self._shocks and self._shocks.played(self._draws, self._section.pools[0], played)
        live, due_rows = np.ones(count, dtype=bool), np.arange(count)
        # Each row's job: the units that it has still to take, the next one's place, and its time.
        owed, next_place = np.zeros((2, count), dtype=np.int64)
        job_hours = np.zeros(count)

        for hazard, uniform in self._numbers():
            place = due.argmin(axis=1)
            now = due[np.arange(len(due)), place]
            if self._has_jobs:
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
            steps[rows] += 1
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
            if self._has_jobs:
                owed[rows] = self._owed_after(owed[rows], place, uniform[played[rows]])
                if strikes:
                    owed[rows[strikes.is_striking[rows]]] = 0
                job_hours[rows], going_on = now, owed[rows] > 0
                # A place that took a spare would take another for each further unit.
                again = going_on & (repaired == place)
                cells = rows[again], self._shelf_of_place[place[again]]
                taken = np.minimum(owed[rows[again]], shelf[cells])
                shelf[cells] -= taken
                owed[rows[again]] -= taken
                going_on &= owed[rows] > 0
                row = rows[going_on]
                next_place[row] = places.nearest_working(working[row], place[going_on])
                owed[row[next_place[row] < 0]] = 0

            changed = repaired != place
            if changed.any():
                at, rows, place, now = at[changed], rows[changed], place[changed], now[changed]
                runs, up = (flags.T for flags in places.state(working[rows].T.copy()))
                ending = ~up[:, :watched] & np.isinf(ends[rows])
                ends[rows] = np.where(ending, now[:, None], ends[rows])
                cause[rows[ending[:, 0]]] = places.pool[place[ending[:, 0]]]
                live[at] = lasts = np.isinf(ends[rows]).any(axis=1)
                _switch(runs[lasts], now[lasts], running, clock, rows[lasts], due, at[lasts])
        return _Played(ends, cause, shelf, wanted, steps)

    def _owed_after(self, owed: Ints, place: Ints, uniform: Floats) -> Ints:
        """The units that each row's job has still to take, after the one in this place."""
        starts = np.flatnonzero((owed == 0) & self._is_compound[place])
        owed[starts] = self._draws.job_units(self._places.pool[place[starts]], uniform[starts])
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
