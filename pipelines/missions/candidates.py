"""One mission file's reliability, availability and cost."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from sparewise.models import missions as models
from sparewise.schemas import Notice, missions, notices

from .. import progress
from .records import Records
from .references import Resolver
from .results import Candidate, CostDriver, PhaseOutcome, SystemOutcome


def assess_candidate(
    file: missions.MissionFile, path: Path, records: Records
) -> tuple[Candidate, list[Notice]]:
    """The candidate, not yet judged against any other, and its notices."""
    resolver = Resolver(records, path)
    phased = _phases(file, resolver)
    sustainment = _sustainment(file, resolver)
    availability, cost = sustainment["availability"], sustainment["life_cycle_cost"]
    effectiveness = None if availability is None else phased.reliability * availability
    losses = 1000 * phased.losses
    by_system, by_phase = losses.sum(axis=1), losses.sum(axis=0)
    candidate = Candidate(
        name=file.name or path.stem,
        file=str(path),
        rank=None,
        non_dominated=False,
        unmet_requirements=(),
        reliability=phased.reliability,
        reliability_by_phase_product=phased.phase_product,
        losses_per_1000=1000 * (1 - phased.reliability),
        worst_phase=file.phase[by_phase.argmax()].name if losses.any() else None,
        worst_system=file.system[by_system.argmax()].name if losses.any() else None,
        **sustainment,
        effectiveness=effectiveness,
        cost_effectiveness=(
            1e6 * effectiveness / cost if effectiveness is not None and cost else None
        ),
        phases=tuple(
            PhaseOutcome(
                name=phase.name,
                hours=phase.hours,
                reliability_to_end=float(phased.through_phase[index]),
                reliability_from_all_up=float(phased.from_all_up[index]),
                losses_per_1000=float(by_phase[index]),
            )
            for index, phase in enumerate(file.phase)
        ),
        systems=tuple(
            SystemOutcome(
                name=system.name,
                installed=system.installed,
                reliability=float(phased.system_reliability[index]),
                losses_per_1000=float(by_system[index]),
                losses_per_1000_by_phase=tuple(losses[index].tolist()),
            )
            for index, system in enumerate(file.system)
        ),
        resolved=tuple(resolver.resolved.values()),
    )
    idle = [s.name for s in file.system if not any(p.needs.get(s.name) for p in file.phase)]
    unneeded = notices.studies.SYSTEM_NEVER_NEEDED.naming(idle, file=path.name)
    return candidate, [*resolver.notices, *unneeded]


def _phases(file: missions.MissionFile, resolver: Resolver) -> models.PhasedReliability:
    systems = []
    for system in file.system:
        needs = [phase.needs.get(system.name, 0) for phase in file.phase]
        modes = system.redundancy
        duties = map(
            models.Duty,
            needs,
            _rates(system, needs, [phase.hours for phase in file.phase], resolver),
            [
                mode == "standby"
                for mode in ([modes] * len(needs) if isinstance(modes, str) else modes)
            ],
        )
        systems.append(models.PhasedSystem(system.installed, tuple(duties)))
    with progress.stage(f"Following {len(file.phase):,} phases") as advance:
        return models.phased_reliability([phase.hours for phase in file.phase], systems, advance)


def _rates(
    system: missions.System, needs: Sequence[int], hours: Sequence[float], resolver: Resolver
) -> list[float]:
    """One copy's rate in each phase. A reference is matched over all the hours that it covers."""
    given, key = system.failures_per_hour, f"{system.name}.failures_per_hour"
    entries = given if isinstance(given, list) else [given if need else 0.0 for need in needs]
    rates = {}
    for entry in dict.fromkeys(entries):
        place = f"{key}[{entries.index(entry) + 1}]" if isinstance(given, list) else key
        covered = sum(h for h, other in zip(hours, entries, strict=True) if other == entry)
        rates[entry] = resolver.critical_rate(place, entry, covered)
    return [rates[entry] for entry in entries]


def _sustainment(file: missions.MissionFile, resolver: Resolver) -> dict[str, Any]:
    """Every installed copy counts, on standby or not."""
    malfunctions = {
        system.name: system.installed
        * resolver.malfunction_rate(f"{system.name}.malfunctions_per_hour", given)
        for system in file.system
        if (given := system.malfunctions_per_hour) is not None
    }
    rate = sum(malfunctions.values())
    down_hours = availability = None
    if file.mean_down_hours is not None:
        down_hours = resolver.down_hours("mean_down_hours", file.mean_down_hours, every_fault=True)
        availability = models.steady_availability(rate, down_hours)
    life = file.cost and models.LifeCycle(**file.cost.model_dump(), malfunctions_per_hour=rate)
    drivers = _cost_drivers(life, malfunctions) if life else []
    return {
        "sustainment_mtbf_hours": 1 / rate if rate else None,
        "mean_down_hours": down_hours,
        "availability": availability,
        "life_cycle_cost": life.cost if life else None,
        "cost_breakdown": life.parts if life else {},
        "cost_drivers": tuple(sorted(drivers, key=lambda d: d.cost_if_lower - d.cost_if_higher)),
    }


def _cost_drivers(life: models.LifeCycle, malfunctions: dict[str, float]) -> Iterator[CostDriver]:
    totals = asdict(life)
    rate = "malfunctions_per_hour"
    inputs = [(f"cost.{field}", field, value) for field, value in totals.items() if field != rate]
    inputs += [(f"{name}.{rate}", rate, value) for name, value in malfunctions.items()]
    for key, field, value in inputs:
        lower, higher = (
            replace(life, **{field: totals[field] + change * value}).cost
            for change in (-models.SWING, models.SWING)
        )
        yield CostDriver(input=key, cost_if_lower=lower, cost_if_higher=higher)
