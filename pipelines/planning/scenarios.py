"""A system's model as the simulator takes it, and the parts of it that have no exact form."""

from dataclasses import replace

import numpy as np

from sparewise.models import Ints, Pools, Series, has_exact_form, simulation

from .system_model import SystemModel
from .weibull_lives import present_ages

# Each use of random numbers has a stream of its own, so that none flatters another.
SCORING, SEARCHING, VERIFYING, CHECKING = 1, 2, 3, 4


def scenario_of(model: SystemModel, added: Ints | int = 0) -> simulation.Scenario:
    settings, pools, niins, tree = model.settings, model.pools, model.niins, model.tree
    if model.other_rate_per_hour is not None:
        tree = replace(
            tree,
            part_block=np.append(tree.part_block, -1),
            part_pool=np.append(tree.part_pool, len(niins)),
            part_quantity=np.append(tree.part_quantity, 1),
        )
    rate, rate_shape = pools.rate_per_hour.copy(), pools.rate_shape.copy()
    weibull_shape = np.ones(len(pools))
    weibull = np.flatnonzero(model.has_weibull_life)
    fits = niins[weibull]
    rate[weibull] = settings.duty_cycle / fits["weibull_scale_hours"].to_numpy()
    weibull_shape[weibull] = fits["weibull_shape"].to_numpy()
    if settings.rates == "predictive":
        # Given its shape, a Weibull hazard fitted to d failures is gamma distributed with shape d.
        failures = fits["failures"].fill_null(0).to_numpy()
        rate_shape[weibull] = np.where(failures > 0, failures, np.inf)
    # Lives are fitted unit by unit, so a pool with a Weibull life has single failures.
    index = np.arange(len(pools))
    index[weibull] = len(pools) + np.arange(len(weibull))
    demand = pools.joined(Pools.of(installed=1, rate_per_hour=1, rate_shape=rate_shape[weibull]))
    demand = demand.take(index)
    return simulation.Scenario(
        tree=tree,
        rate_per_hour=rate,
        rate_shape=rate_shape,
        weibull_shape=weibull_shape,
        spares=pools.spares + added,
        ages=present_ages(model),
        policy=settings.policy,
        cannibalize=settings.cannibalize,
        ships=settings.ships,
        pooled=settings.pooled,
        subsystem_blocks=tuple(model.subsystems["block"].to_list()),
        job_sizes=demand.job_sizes,
        rate_mixture=demand.rate_mixture,
    )


def is_simulated(model: SystemModel) -> bool:
    if len(model.layout.shared_pools) or model.has_weibull_life.any():
        return True
    if not has_exact_form(model.system, model.pools):
        return True
    return not model.settings.cannibalize and any(
        section.in_place for section in simulation.sections_of(scenario_of(model))
    )


def sections_to_simulate(scenario: simulation.Scenario) -> list[simulation.Section]:
    """All but the pools in series at a constant rate, which fail independently and stay exact."""
    return [
        section
        for section in simulation.sections_of(scenario)
        if section.in_place or section.has_choice or scenario.weibull_shape[section.pools[0]] != 1
    ]


def exact_part(model: SystemModel, simulated: list[simulation.Section]) -> SystemModel:
    """The model as it would be if the simulated sections never failed."""
    pools = [pool for section in simulated for pool in section.pools]
    system, *subsystems = (
        Series(np.setdiff1d(series.pools, pools))
        for series in (model.layout.system, *model.layout.subsystems)
    )
    return replace(model, layout=replace(model.layout, system=system, subsystems=tuple(subsystems)))
