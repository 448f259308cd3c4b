"""Endurance where part of a system has no exact form, and the check of any result by simulation.

Only that part is simulated. The rest fails independently of it, so the two survival curves are
multiplied, and the sampling error is that of the simulated part alone.
"""

from dataclasses import replace

import numpy as np

from sparewise.models import (
    Floats,
    Ints,
    Lives,
    Series,
    pool_survival,
    rate_that_leaves_area,
    simulation,
)
from sparewise.schemas import Notice, notices

from .. import progress
from .endurance import Assessment, assess_exactly, curve_hours, exact_probability
from .results import EnduranceResult, Verification
from .scenarios import SCORING, VERIFYING, exact_part, scenario_of, sections_to_simulate
from .system_model import SystemModel

_FINE_HOURS = np.geomspace(1e-4, 1e11, 2800)
_COARSE_HOURS = np.geomspace(1e-4, 1e11, 210)
_AGREEING_ERRORS = 4


def _simulate(
    model: SystemModel,
    scenario: simulation.Scenario,
    sections: list[simulation.Section] | None,
    hours: Floats | float,
    stream: int,
) -> simulation.Outcome:
    settings = model.settings
    with progress.stage(f"Simulating {settings.replications:,} deployments") as advance:
        return simulation.simulate(
            scenario,
            hours,
            settings.replications,
            (settings.seed, stream),
            sections=sections,
            map_batches=model.map_batches,
            on_progress=advance,
        )


def simulated_probability(
    model: SystemModel, added: Ints, stream: int = SCORING
) -> tuple[float, float]:
    """The probability of lasting, and its standard error."""
    scenario = scenario_of(model, added)
    sections = sections_to_simulate(scenario)
    outcome = _simulate(model, scenario, sections, model.settings.hours, stream)
    exact = exact_probability(exact_part(model, sections), added)
    return exact * outcome.probability, exact * outcome.standard_error


def verified(model: SystemModel, added: Ints, result: EnduranceResult) -> EnduranceResult:
    check, found = verify(model, added, result.probability, result.standard_error)
    return replace(result, verification=check).with_notices([*found, *result.notices])


def verify(
    model: SystemModel, added: Ints, probability: float, standard_error: float | None
) -> tuple[Verification | None, list[Notice]]:
    """With `--verify`, simulate the whole system on random numbers that nothing else has used."""
    settings = model.settings
    if not settings.verify:
        return None, []
    outcome = _simulate(model, scenario_of(model, added), None, settings.hours, VERIFYING)
    expected_error = simulation.standard_error(probability, settings.replications)
    error = np.hypot(max(outcome.standard_error, expected_error), standard_error or 0.0)
    excess = outcome.probability - probability
    if model.cautious_families(added):
        excess = min(excess, 0.0)  # A lower bound is expected to fall short.
    check = Verification(
        probability=outcome.probability,
        standard_error=outcome.standard_error,
        replications=settings.replications,
        agrees=bool(abs(excess) <= _AGREEING_ERRORS * error),
    )
    if check.agrees:
        return check, []
    disagreement = notices.planning.SIMULATION_DISAGREES(
        simulated=f"{check.probability:.4f}",
        errors=_AGREEING_ERRORS,
        probability=f"{probability:.4f}",
    )
    return check, [disagreement]


class _Blend:
    """The simulated and the exact part of a system, on one fine grid of times from zero."""

    def __init__(self, model: SystemModel, added: Ints) -> None:
        self.scenario = scenario_of(model, added)
        self.sections = sections_to_simulate(self.scenario)
        self.exact = exact_part(model, self.sections)
        self.hours = np.union1d(_FINE_HOURS, curve_hours(model))
        self.outcome = _simulate(model, self.scenario, self.sections, self.hours, SCORING)

        # The exact part is smooth, so a few times suffice, up to where the rest has all failed.
        curves = [self.outcome.alive, *self.outcome.subsystem_alive.values()]
        last_hours = max(self.hours[alive > 0].max(initial=0) for alive in curves)
        coarse = _COARSE_HOURS[: np.searchsorted(_COARSE_HOURS, last_hours) + 3]
        self._coarse_hours = np.union1d(coarse, curve_hours(model)[1:])
        pools = self.exact.system.pools
        stocked = model.pools.adding(added)
        if stocked.indenture is None:
            alive = pool_survival(stocked.take(pools), self._coarse_hours).alive
        else:
            alive = pool_survival(stocked, self._coarse_hours).alive[pools]
        self._hazards = np.zeros((len(model.pools), len(self._coarse_hours)))
        self._hazards[pools] = np.maximum.accumulate(-np.log(np.maximum(alive, 1e-300)), axis=1)

    def exact_alive(self, series: Series) -> Floats:
        from scipy.interpolate import PchipInterpolator

        log_hazard = np.log(np.maximum(self._hazards[series.pools].sum(axis=0), 1e-15))
        log_hours = np.log(np.clip(self.hours, *self._coarse_hours[[0, -1]]))
        log_coarse, first = np.unique(np.log(self._coarse_hours), return_index=True)
        hazard = np.exp(PchipInterpolator(log_coarse, log_hazard[first])(log_hours))
        return np.where(self.hours > 0, np.exp(-hazard), 1.0)

    def system_alive(self) -> Floats:
        return self.outcome.alive * self.exact_alive(self.exact.system)

    def pool_shares(self) -> Floats:
        """A pool ends the system if it fails while all else is still up."""
        outcome, exact = self.outcome, self.exact_alive(self.exact.system)
        ended = outcome.cause >= 0
        weights = np.interp(outcome.life_hours[ended], self.hours, exact) / len(ended)
        shares = np.bincount(outcome.cause[ended], weights, minlength=len(self._hazards))
        endings = -np.diff(exact) * (outcome.alive[1:] + outcome.alive[:-1]) / 2
        steps = len(self._coarse_hours)
        step = np.minimum(np.searchsorted(self._coarse_hours, self.hours[1:]), steps - 1)
        added_hazard = np.diff(self._hazards, axis=1, prepend=0)
        split = added_hazard / np.maximum(added_hazard.sum(axis=0), 1e-300)
        total: Floats = shares + split @ np.bincount(step, endings, minlength=steps)
        return total

    def tail_power(self, series: Series, subsystem: int | None = None) -> float:
        """Survival falls at least as fast as t^-power, which says whether the moments exist."""
        scenario = self.scenario
        powers = np.where(scenario.rate_per_hour > 0, scenario.rate_shape, 0)
        powers = powers * scenario.weibull_shape
        if scenario.indenture is not None:
            powers = scenario.indenture.summed_to_tops(powers)
        tops = (s.root if subsystem is None else s.subsystems.get(subsystem) for s in self.sections)
        simulated = sum(simulation.Needs.of(top).tail_power(powers) for top in tops if top)
        return float(powers[series.pools].sum() + simulated)


def assess_by_simulation(model: SystemModel, added: Ints) -> Assessment:
    blend, target = _Blend(model, added), model.settings.probability
    exact, outcome, hours = blend.exact, blend.outcome, blend.hours
    known = assess_exactly(exact, added)
    lives = np.array([known.lives.mean_hours, known.lives.sd_hours, known.lives.endurance_hours])
    curves, pool_lives = known.lives.curves.copy(), known.pool_lives.copy()
    on_curve = np.searchsorted(hours, curve_hours(model))
    at_target = np.searchsorted(hours, model.settings.hours)

    for subsystem, alive in [(None, outcome.alive), *outcome.subsystem_alive.items()]:
        row = 0 if subsystem is None else subsystem + 1
        series = (exact.system, *exact.layout.subsystems)[row]
        curves[row] *= alive[on_curve]
        power = blend.tail_power(series, subsystem)
        lives[:, row] = _life(hours, alive * blend.exact_alive(series), power, target)

    # A NIIN whose parts stay in their blocks has no life of its own.
    pool_lives[:, [p for each in blend.sections if each.in_place for p in each.pools]] = np.nan
    for pool, alive in outcome.pool_alive.items():
        power = blend.scenario.rate_shape[pool] * blend.scenario.weibull_shape[pool]
        pool_lives[:, pool] = alive[at_target], *_life(hours, alive, power, target)

    error = simulation.standard_error(outcome.alive[at_target], model.settings.replications)
    error *= exact_probability(exact, added)
    mean, sd, endurance = lives
    return Assessment(Lives(mean, sd, endurance, blend.pool_shares(), curves), pool_lives, error)


def _life(hours: Floats, alive: Floats, power: float, probability: float) -> tuple[float, ...]:
    """The mean, the SD and the time reached with a probability, from a survival curve."""
    middles, ending = (hours[1:] + hours[:-1]) / 2, -np.diff(alive)
    mean = middles @ ending + hours[-1] * alive[-1]
    sd = np.sqrt(max((middles - mean) ** 2 @ ending + (hours[-1] - mean) ** 2 * alive[-1], 0))
    reached = np.inf
    if len(below := np.flatnonzero(alive < probability)):
        around = [below[0], max(below[0] - 1, 0)]
        reached = np.interp(probability, alive[around], hours[around])
    return mean if power > 1 else np.inf, sd if power > 2 else np.inf, reached


def other_rate_by_simulation(bare: SystemModel, mean_hours: float) -> tuple[float | None, float]:
    """The rate of other failures that brings the mean down to this, if any, and the mean now."""
    blend = _Blend(bare, np.zeros(len(bare.pools), dtype=np.int64))
    hours, alive = blend.hours, blend.system_alive()
    middles = (hours[1:] + hours[:-1]) / 2
    areas = np.diff(hours) * (alive[1:] + alive[:-1]) / 2
    return rate_that_leaves_area(middles, areas, mean_hours), float(areas.sum())
