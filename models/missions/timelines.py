"""Independent runs of a system that fails and is restored, and the missions that call on it.

Hardware and operator failures are two renewal processes in running time (Lie's figure 1). Both
clocks stop while the system is down, and only the one that ran out starts afresh.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from ..arrays import Flags, Floats, Ints
from ..limits import TooLargeError
from .effectiveness import Scenario

MAX_FAILURES_IN_A_RUN = 10_000
MAX_EVENTS = 5_000_000
_FEWEST_RUNS = 50
_MOST_MISSIONS_IN_A_SHORT_RUN = 10


@dataclass(frozen=True, eq=False)
class Calls:
    """One entry for each mission, as it is called. `hours_to_failure` applies only where up."""

    run: Ints
    start_hours: Floats
    is_up: Flags
    hours_to_failure: Floats
    is_operators_fault: Flags
    runs: int


def simulate_calls(scenario: Scenario, missions: int, random: Generator, *, alone: bool) -> Calls:
    """In the long run each run opens in the steady state, so that none needs warming up.

    With `alone`, such a run has just one mission, which makes paired comparisons far sharper.
    """
    arrivals, failures = random.spawn(2)
    if scenario.horizon_hours is None:
        run, start_hours, runs = _short_runs(scenario, missions, arrivals, alone)
    else:
        run, start_hours, runs = _runs_from_new(
            scenario, scenario.horizon_hours, missions, arrivals
        )
    last_call_hours = np.zeros(runs)
    np.maximum.at(last_call_hours, run, start_hours)
    spell_run, up_from, up_to, by_operator = _up_spells(scenario, last_call_hours, failures)
    # Complex numbers sort by their real part first, so one search serves every run.
    ends = np.empty(len(spell_run), dtype=complex)
    ends.real, ends.imag = spell_run, up_to
    spell = np.searchsorted(ends, run + 1j * start_hours, side="right")
    is_up = up_from[spell] <= start_hours
    return Calls(run, start_hours, is_up, up_to[spell] - start_hours, by_operator[spell], runs)


def _failures_in(scenario: Scenario, hours: float) -> float:
    return hours * scenario.availability * scenario.failures_per_hour


def _short_runs(
    scenario: Scenario, missions: int, random: Generator, alone: bool
) -> tuple[Ints, Floats, int]:
    """Runs that span about two failures, the first mission at time zero."""
    failures_between = _failures_in(scenario, scenario.between_missions.mean_hours)
    fitting = 2 / max(failures_between, 2 / _MOST_MISSIONS_IN_A_SHORT_RUN)
    each = 1 if alone else max(int(fitting), 1)
    runs = math.ceil(missions / each)
    gaps = scenario.between_missions.draw(random, runs * each).reshape(runs, each)
    gaps[:, 0] = 0
    return np.repeat(np.arange(runs), each), gaps.cumsum(axis=1).ravel(), runs


def _runs_from_new(
    scenario: Scenario, horizon_hours: float, missions: int, random: Generator
) -> tuple[Ints, Floats, int]:
    each = horizon_hours / scenario.between_missions.mean_hours
    failures = _failures_in(scenario, horizon_hours)
    runs = max(math.ceil(missions / max(each, 1)), _FEWEST_RUNS)
    if failures > MAX_FAILURES_IN_A_RUN or runs * (each + failures) > MAX_EVENTS:
        raise TooLargeError(
            f"That is past the limit of {MAX_FAILURES_IN_A_RUN:,} failures in one horizon, or of "
            f"{MAX_EVENTS:,} missions and failures in all."
        )
    open_runs, now = np.arange(runs), np.zeros((runs, 1))
    run_parts, start_parts = [], []
    while len(open_runs):
        gaps = scenario.between_missions.draw(random, len(open_runs) * math.ceil(each + 1))
        starts = now + gaps.reshape(len(open_runs), -1).cumsum(axis=1)
        in_time = starts <= horizon_hours
        run_parts.append(np.repeat(open_runs, in_time.sum(axis=1)))
        start_parts.append(starts[in_time])
        open_runs, now = open_runs[in_time[:, -1]], starts[in_time[:, -1], -1:]
    return np.concatenate(run_parts), np.concatenate(start_parts), runs


def _up_spells(
    scenario: Scenario, until_hours: Floats, random: Generator
) -> tuple[Ints, Floats, Floats, Flags]:
    """Each spell's run, start, end and cause, in order, until each run is past its last call."""
    causes = (scenario.hardware, scenario.operator_failures)
    run = np.arange(len(until_hours))
    if scenario.horizon_hours is None:
        now, clocks = _steady_state(scenario, len(run), random)
    else:
        now, clocks = np.zeros(len(run)), np.array([c.draw(random, len(run)) for c in causes])
    spells = []
    while True:
        lasts, by_operator = clocks.min(axis=0), clocks[1] < clocks[0]
        spells.append((run, now, now + lasts, by_operator))
        going = now + lasts <= until_hours[run]
        if not going.any():
            break
        run, by_operator = run[going], by_operator[going]
        now = now[going] + lasts[going] + scenario.down.draw(random, len(run))
        clocks = clocks[:, going] - lasts[going]
        for clock, cause, ran_out in zip(clocks, causes, (~by_operator, by_operator), strict=True):
            clock[ran_out] = cause.draw(random, int(ran_out.sum()))
    run, up_from, up_to, by_operator = map(np.concatenate, zip(*spells, strict=True))
    order = np.argsort(run, kind="stable")
    return run[order], up_from[order], up_to[order], by_operator[order]


def _steady_state(scenario: Scenario, runs: int, random: Generator) -> tuple[Floats, Floats]:
    """At a random instant: the down time left, and the running time left on each clock.

    The system is down from a cause with probability A x MDT / that cause's MTBF. That cause's
    clock is then new, and any other is part of the way through an interval.
    """
    causes = (scenario.hardware, scenario.operator_failures)
    chances = [scenario.availability * scenario.down.mean_hours / c.mean_hours for c in causes]
    down_from = np.searchsorted(np.cumsum(chances), random.random(runs), side="right")
    clocks = [
        np.where(down_from == index, cause.draw(random, runs), cause.draw_remainder(random, runs))
        for index, cause in enumerate(causes)
    ]
    down_left = np.where(down_from < len(causes), scenario.down.draw_remainder(random, runs), 0.0)
    return down_left, np.array(clocks)
