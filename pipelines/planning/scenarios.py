"""A system's model as the simulator takes it, and the parts of it that have no exact form."""

from dataclasses import replace

import numpy as np

from sparewise.models import Ints, Pools, Series, has_exact_form, simulation

from .system_model import SystemModel

# Each use of random numbers has a stream of its own, so that none flatters another.
SCORING, SEARCHING, VERIFYING, CHECKING = 1, 2, 3, 4


def scenario_of(model: SystemModel, added: Ints | int = 0) -> simulation.Scenario:
    settings, pools, tree, ageing = model.settings, model.pools, model.tree, model.ageing
    if model.other_rate_per_hour is not None:
        tree = replace(
            tree,
            part_block=np.append(tree.part_block, -1),
            part_pool=np.append(tree.part_pool, len(model.niins)),
            part_quantity=np.append(tree.part_quantity, 1),
        )
    rate, rate_shape = pools.rate_per_hour.copy(), pools.rate_shape.copy()
    weibull_shape = np.ones(len(pools))
    weibull = np.flatnonzero(model.has_weibull_life)
    for pool, part in ageing.items():
        # With several modes, the shape only marks the pool as ageing and says how its tail falls.
        shapes = part.hazard.shapes
        mode = np.where(shapes == 1, 0, shapes).argmax()
        rate[pool], weibull_shape[pool] = 1 / part.hazard.scales_hours[mode], shapes[mode]
        rate_shape[pool] = part.hazard_shape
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
        ages={pool: part.ages for pool, part in ageing.items() if part.ages},
        policy=settings.policy,
        cannibalize=settings.cannibalize,
        ships=settings.ships,
        pooled=settings.pooled,
        subsystem_blocks=tuple(model.subsystems["block"].to_list()),
        job_sizes=demand.job_sizes,
        rate_mixture=demand.rate_mixture,
        indenture=pools.indenture,
        modes={pool: part.hazard for pool, part in ageing.items() if len(part.hazard.shapes) > 1},
        exact_wear=frozenset(model.exact_wear),
    )


def is_simulated(model: SystemModel) -> bool:
    if len(model.layout.shared_pools) or len(model.ageing) > len(model.exact_wear):
        return True
    if not has_exact_form(model.system, model.pools):
        return True
    return not model.settings.cannibalize and any(
        section.in_place for section in simulation.sections_of(scenario_of(model))
    )


def sections_to_simulate(scenario: simulation.Scenario) -> list[simulation.Section]:
    """All but the pools in series that have an exact form, which fail independently."""
    by_age = set(np.flatnonzero(scenario.weibull_shape != 1).tolist()) - scenario.exact_wear
    return [
        section
        for section in simulation.sections_of(scenario)
        if section.in_place or section.has_choice or section.pools[0] in by_age
    ]


def exact_part(model: SystemModel, simulated: list[simulation.Section]) -> SystemModel:
    """The model as it would be if the simulated sections never failed."""
    pools = [pool for section in simulated for pool in section.pools]
    system, *subsystems = (
        Series(np.setdiff1d(series.pools, pools))
        for series in (model.layout.system, *model.layout.subsystems)
    )
    return replace(model, layout=replace(model.layout, system=system, subsystems=tuple(subsystems)))
