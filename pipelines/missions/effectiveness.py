"""One effectiveness file, through the analytic model, the simulation and the sensitivity."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from sparewise.models import TooLargeError
from sparewise.models import missions as models
from sparewise.schemas import InputError, Notice, load_toml, missions, notices

from .. import progress
from .effectiveness_results import (
    EffectivenessResult,
    InputEffect,
    MissionTypeOutcome,
    SimulatedEffectiveness,
)
from .effort import share_test_effort
from .records import Records
from .references import Resolver


def assess_effectiveness(
    path: Path, records: Records, settings: missions.EffectivenessSettings
) -> EffectivenessResult:
    file = load_toml(missions.EffectivenessFile, path)
    budget = file.test_budget if settings.test_budget is None else settings.test_budget
    if budget is not None and not file.test:
        raise InputError(
            f"There is a test_budget, but {path} has no [[test]] to spend it on. Add one for each "
            "input that can be tested, with its input and cost."
        )
    resolver = Resolver(records, path)
    times = _times(file, resolver)
    scenario = _scenario(file, times)
    analytic = models.analytic_effectiveness(scenario)
    sorties, effects = _simulate(file, path, scenario, settings)
    test_effort, test_notices = share_test_effort(file, times, resolver, effects, budget)
    rate = scenario.failures_per_hour
    return EffectivenessResult(
        effectiveness_id=0,
        name=file.name or path.stem,
        file=str(path),
        availability=analytic.availability,
        reliability=analytic.reliability,
        effectiveness=analytic.effectiveness,
        mtbf_hours=1 / rate if rate else None,
        mean_down_hours=scenario.down.mean_hours,
        mean_environment_performance=scenario.environments.mean,
        mean_operator_skill=scenario.operator.mean_skill,
        simulation=_simulation(file, sorties, settings.seed),
        mission_types=tuple(_mission_types(file, scenario, analytic, sorties)),
        sensitivity=tuple(sorted(effects, key=lambda effect: -abs(effect.effect))),
        test_budget=budget,
        test_effort=test_effort,
        resolved=tuple(resolver.resolved.values()),
        settings=records.settings_used(settings),
        notices=(*_scaled_distributions(file, times), *test_notices, *resolver.notices),
    )


def _frequencies(values: Sequence[float], weights: Sequence[float] | None) -> models.Frequencies:
    return models.Frequencies(np.array(values), np.array(weights or [1.0] * len(values)))


def _form(distribution: missions.Distribution) -> models.Form:
    if distribution.hours is not None:
        return models.Empirical(_frequencies(distribution.hours, distribution.weights))
    if distribution.sigma is not None:
        return models.Lognormal(distribution.sigma)
    return models.Weibull(distribution.shape or 1.0)


def _times(file: missions.EffectivenessFile, resolver: Resolver) -> dict[str, models.Duration]:
    """The four random times, by the key of each one's mean."""
    times = {}
    for name, distribution in file.distributions:
        key = missions.MEAN_KEYS[name]
        if (given := getattr(file, key)) is None:
            mean_hours = distribution.own_mean_hours
        elif name == "down":
            mean_hours = resolver.down_hours(key, given, every_fault=False)
        else:
            mean_hours = resolver.mtbf_hours(key, given)
        times[key] = models.Duration(mean_hours, _form(distribution))
    return times


def _scenario(
    file: missions.EffectivenessFile, times: Mapping[str, models.Duration]
) -> models.Scenario:
    return models.Scenario(
        hardware=times["hardware_mtbf_hours"],
        operator_failures=times["operator_mtbf_hours"],
        down=times["mean_down_hours"],
        between_missions=times["mean_hours_between_missions"],
        operator=models.Operator(**dict(file.operator or ())),
        environments=_frequencies(
            [each.performance for each in file.environment],
            [each.weight for each in file.environment],
        ),
        mission_types=tuple(
            models.MissionType(
                k.weight, k.limit_hours, _frequencies(k.ideal_hours, k.ideal_weights)
            )
            for k in file.mission
        ),
        horizon_hours=file.horizon_hours,
    )


def _simulate(
    file: missions.EffectivenessFile,
    path: Path,
    scenario: models.Scenario,
    settings: missions.EffectivenessSettings,
) -> tuple[models.Sorties, list[InputEffect]]:
    gap_hours = scenario.between_missions.mean_hours
    horizon = f"{path}, horizon_hours = {file.horizon_hours or 0:g}"
    if file.horizon_hours is not None and file.horizon_hours < 2 * gap_hours:
        raise InputError(
            f"{horizon}: it must be at least twice the mean time between missions, which is "
            f"{gap_hours:g} hours. Raise it, or remove it for the long run."
        )
    inputs = [key for key in models.INPUTS if file.operator or not key.startswith("operator.")]
    effects = []
    try:
        with progress.stage("Simulating missions") as advance:
            sorties = models.simulate_sorties(scenario, settings.missions, settings.seed)
            for effect in models.input_effects(scenario, inputs, settings.missions, settings.seed):
                effects.append(InputEffect(**asdict(effect)))
                advance(len(effects) / len(inputs))
    except TooLargeError as error:
        raise InputError(
            f"{horizon}: {error} Shorten it, lower --missions, or remove it for the long run."
        ) from error
    return sorties, effects


def _simulation(
    file: missions.EffectivenessFile, sorties: models.Sorties, seed: int
) -> SimulatedEffectiveness:
    is_up = sorties.calls.is_up
    availability, effectiveness = sorties.share(is_up), sorties.effectiveness
    reliability = sorties.share(sorties.ended("success"), is_up) if is_up.any() else None
    return SimulatedEffectiveness(
        availability=availability.value,
        availability_standard_error=availability.standard_error,
        reliability=reliability.value if reliability else None,
        reliability_standard_error=reliability.standard_error if reliability else None,
        effectiveness=effectiveness.value,
        effectiveness_standard_error=effectiveness.standard_error,
        outcomes={name: float(sorties.ended(name).mean()) for name in models.OUTCOMES},
        missions=len(is_up),
        seed=seed,
        horizon_hours=file.horizon_hours,
        distributions={name: distribution.kind for name, distribution in file.distributions},
    )


def _mission_types(
    file: missions.EffectivenessFile,
    scenario: models.Scenario,
    analytic: models.AnalyticEffectiveness,
    sorties: models.Sorties,
) -> Iterator[MissionTypeOutcome]:
    success, shares = sorties.ended("success"), scenario.type_shares
    for index, kind in enumerate(file.mission):
        drawn = sorties.mission_type == index
        simulated = sorties.share(success, drawn) if drawn.any() else None
        yield MissionTypeOutcome(
            name=kind.name or f"Type {index + 1}",
            share=float(shares[index]),
            limit_hours=kind.limit_hours,
            on_time=min(float(analytic.on_time[index]), 1.0),
            effectiveness=analytic.availability * min(float(analytic.type_reliability[index]), 1.0),
            simulated_effectiveness=simulated.value if simulated else None,
            standard_error=simulated.standard_error if simulated else None,
        )


def _scaled_distributions(
    file: missions.EffectivenessFile, times: Mapping[str, models.Duration]
) -> Iterator[Notice]:
    for name, distribution in file.distributions:
        key, own = missions.MEAN_KEYS[name], distribution.own_mean_hours
        if own and abs(times[key].mean_hours / own - 1) > 0.01:
            yield notices.studies.DISTRIBUTION_SCALED(
                name=name, own_mean=f"{own:.4g}", key=key, mean=f"{times[key].mean_hours:.4g}"
            )
