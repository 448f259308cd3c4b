"""One pool whose jobs or common causes take several units, played out job by job.

Its units fail at a constant rate, so it does not matter which of them a job takes.
"""

import numpy as np

from ..arrays import Floats
from ..endurance.dependence import Dependence
from .draws import Draws
from .scenario import Scenario
from .sections import Section


def play_jobs(
    scenario: Scenario,
    section: Section,
    draws: Draws,
    pool: int,
    spares: int,
    last_failures: int,
    until_hours: float,
) -> tuple[Floats, int]:
    """When the pool falls below its required units, then below one fewer, and so on (columns).

    Also the number of jobs played in each row.
    """
    installed, required = section.installed[pool], section.required[pool]
    kept_at = required if scenario.policy == "hold" else installed
    needs = required - np.arange(last_failures)
    short_at = np.full((draws.rows, last_failures), np.inf)
    rows, now = np.arange(draws.rows), np.zeros(draws.rows)
    working, shelf = np.full(draws.rows, installed), np.full(draws.rows, spares)
    rate = scenario.rate_per_hour[pool] * draws.rate_factor(pool)
    dependence, shocks = scenario.dependence.get(pool, Dependence()), draws.shock_stream(pool)
    shock_rate = installed * dependence.shock_share
    jobs, turns = 0, zip(draws.hazards(pool), draws.uniforms(pool), strict=True)
    while len(rows):
        jobs, (hazard, uniform) = jobs + 1, next(turns)
        own = dependence.own_rate(working, section.operating[pool])
        with np.errstate(divide="ignore", over="ignore"):
            now = now + hazard[rows] / (rate * (own + shock_rate))
        taken = draws.job_units(pool, uniform[rows])
        if shock_rate:
            chance = shocks.random(draws.rows)[rows] * (own + shock_rate) / shock_rate
            taken = np.where(chance < 1, np.minimum(dependence.shock_units(chance), working), taken)
        left = working - taken
        fitted = np.clip(kept_at - left, 0, shelf)
        before, working, shelf = working, left + fitted, shelf - fitted
        if len(short := np.flatnonzero(working < required)):
            row, need = np.nonzero((working[short, None] < needs) & (before[short, None] >= needs))
            short_at[rows[short[row]], need] = now[short[row]]
        going = (working >= needs[-1]) & (now <= until_hours) & (now < np.inf)
        if not going.all():
            rows, now, rate = rows[going], now[going], rate[going]
            working, shelf = working[going], shelf[going]
    return short_at, jobs
