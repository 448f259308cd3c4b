"""One pool whose units age and also fail in standby or from a common cause, played unit by unit.

An idle unit ages at its standby share of the running pace. Common causes come at a constant rate,
and take working units at random.
"""

import numpy as np

from ..arrays import Floats
from .draws import Draws
from .scenario import Scenario
from .sections import Section


def play_units(
    scenario: Scenario,
    section: Section,
    draws: Draws,
    pool: int,
    spares: int,
    last_failures: int,
    until_hours: float,
) -> tuple[Floats, int]:
    """As `play_jobs`. A unit that is running stays so, and a spare waits its turn."""
    installed, required = section.installed[pool], section.required[pool]
    dependence, factor = scenario.dependence[pool], draws.rate_factor(pool)
    kept_at = required if scenario.policy == "hold" else installed
    needs, rows = required - np.arange(last_failures), np.arange(draws.rows)
    short_at, now = np.full((draws.rows, last_failures), np.inf), np.zeros(draws.rows)
    shelf, shocks = np.full(draws.rows, spares), draws.shock_stream(pool)
    shock_rate = factor * scenario.unit_rate_per_hour(pool) * installed * dependence.shock_share
    # The working units come first in each row, in the order in which they get to run.
    left = draws.fitted_lives(pool, installed, shuffled=True, share=dependence.own_share)
    working, place = np.full(draws.rows, installed), np.arange(installed)
    pace = np.where(place < section.operating[pool], 1.0, dependence.standby_share)
    hazards, turns = draws.hazards(pool), 0
    while len(rows):
        turns, is_working = turns + installed, place < working[:, None]
        with np.errstate(divide="ignore", invalid="ignore"):
            waits = np.where(is_working & (pace > 0), left / pace, np.inf)
            shock_wait = shocks.standard_exponential(draws.rows)[rows] / shock_rate[rows]
            wait = np.minimum(waits.min(axis=1), shock_wait)
            now, left = now + wait, left - wait[:, None] * pace
        size = dependence.shock_units(shocks.random(draws.rows)[rows])
        turn = np.where(is_working, shocks.random((draws.rows, installed))[rows], 2.0)
        struck = turn.argsort(axis=1).argsort(axis=1) < size[:, None]
        worn = place == waits.argmin(axis=1)[:, None]
        survives = is_working & ~np.where((shock_wait == wait)[:, None], struck, worn)
        left = np.take_along_axis(left, np.argsort(~survives, axis=1, kind="stable"), axis=1)

        before, working = working, survives.sum(axis=1)
        for _ in range(dependence.most_units):
            hazard, fits = next(hazards), np.flatnonzero((working < kept_at) & (shelf > 0))
            own = factor[rows[fits]] * dependence.own_share
            left[fits, working[fits]] = draws.life_hours(pool, hazard[rows[fits]], own)
            working[fits] += 1
            shelf[fits] -= 1
        row, need = np.nonzero((working[:, None] < needs) & (before[:, None] >= needs))
        short_at[rows[row], need] = now[row]
        going = (working >= needs[-1]) & (now <= until_hours) & (now < np.inf)
        rows, now, left, working, shelf = (a[going] for a in (rows, now, left, working, shelf))
    return short_at, turns
