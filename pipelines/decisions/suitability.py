"""Operational suitability from its file: forecast, designed for, or scored."""

from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar, get_args

import numpy as np

from sparewise.models import Floats, testplan
from sparewise.schemas import InputError, Notice, decisions, load_toml, notices

from .forecasts import forecast_fields
from .results import (
    Design,
    DesignResult,
    Score,
    ScoreResult,
    SuitabilityResult,
    WeightForecast,
    WeightScore,
)

Table = TypeVar("Table")

_BOUND_LEVEL = 0.99


def forecast_suitability(path: Path) -> SuitabilityResult:
    file = load_toml(decisions.SuitabilityFile, path)
    system, trial = _needed(file.system, "[system]", path), _needed(file.test, "[test]", path)
    try:
        be, ao = _performance(system).outcomes(trial.hours, trial.faults)
    except ValueError as error:
        raise InputError(f"{path}: {error} Check test.hours and system.mtbf_hours.") from error

    def at(utility: testplan.Utility) -> WeightForecast:
        outcomes, required = utility.outcomes(be, ao), _required(file, utility)
        return WeightForecast(
            form=utility.form,
            weight=utility.weight,
            required=required,
            pass_probability=outcomes.chance_of_at_least(required),
            mean=outcomes.mean,
            at_least=outcomes.floor(_BOUND_LEVEL),
            of_means=float(utility.of(be.mean, ao.mean)),
            of_bounds=float(utility.of(be.floor(_BOUND_LEVEL), ao.floor(_BOUND_LEVEL))),
        )

    chosen = testplan.Utility(file.form, file.weight)
    return SuitabilityResult(
        **forecast_fields(chosen.outcomes(be, ao), _required(file, chosen)),
        required=_required(file, chosen),
        by_weight=tuple(map(at, _utilities(file))),
        settings=file.model_dump(mode="json"),
    )


def design_test(path: Path) -> DesignResult:
    """Every length and size on the file's grid is compared, so the cheapest is proven so."""
    file = load_toml(decisions.SuitabilityFile, path)
    system, search = _needed(file.system, "[system]", path), _needed(file.design, "[design]", path)
    utility = testplan.Utility(file.form, file.weight)
    required = _required(file, utility)
    steps = np.arange(search.lengths, dtype=np.float64)
    hours: Floats = (search.first_hours + search.step_hours * steps).round(12)

    def chances(behaviour: decisions.Behaviour) -> Floats:
        try:
            return testplan.pass_chances(
                _performance(behaviour), utility, required, hours, search.max_faults
            )[search.min_faults - 1 :]
        except ValueError as error:
            raise InputError(f"{path}: {error} Lower design.max_hours.") from error

    good = chances(system)
    poor = None if file.poor_system is None else chances(file.poor_system)
    is_strict = np.full(good.shape, True) if poor is None else poor <= search.consumer_risk
    will_do = is_strict & (good >= search.probability - testplan.TIE)
    designs = []
    for row in np.flatnonzero(will_do.any(axis=1)).tolist():
        column, faults = int(will_do[row].argmax()), search.min_faults + row
        cost = float(search.cost_per_hour * hours[column] + search.cost_per_fault * faults)
        designs.append(
            Design(
                hours=float(hours[column]),
                faults=faults,
                cost=float(f"{cost:.14g}"),
                pass_probability=float(good[row, column]),
                poor_pass_probability=None if poor is None else float(poor[row, column]),
            )
        )
    return DesignResult(
        feasible=bool(designs),
        cheapest=min(designs, key=lambda d: (d.cost, -d.pass_probability), default=None),
        required=required,
        best_probability=float(good[is_strict].max()) if is_strict.any() else None,
        by_faults=tuple(designs),
        settings=file.model_dump(mode="json"),
        notices=tuple(_design_notices(file, utility)),
    )


def _design_notices(file: decisions.SuitabilityFile, utility: testplan.Utility) -> Iterator[Notice]:
    def is_suitable(system: decisions.Behaviour) -> bool:
        availability = testplan.observed_availability(system.mtbf_hours, system.mean_down_hours)
        long_run = utility.of(system.detection * system.isolation, availability)
        return bool(long_run > _required(file, utility) + testplan.TIE)

    if file.system is not None and not is_suitable(file.system):
        yield notices.studies.SYSTEM_PASSES_BY_LUCK()
    if file.poor_system is None:
        yield notices.studies.NO_POOR_SYSTEM()
    elif is_suitable(file.poor_system):
        yield notices.studies.POOR_SYSTEM_SUITABLE()


def score_results(path: Path) -> ScoreResult:
    file = load_toml(decisions.SuitabilityFile, path)
    results = _needed(file.result or None, "[[result]]", path)
    return ScoreResult(
        required=_required(file, testplan.Utility(file.form, file.weight)),
        results=tuple(_score(file, observed) for observed in results),
        settings=file.model_dump(mode="json"),
        notices=tuple(
            notices.studies.SCORED_WITHOUT_FAILURES.naming(
                [observed.name for observed in results if not observed.failures],
            )
        ),
    )


def _score(file: decisions.SuitabilityFile, observed: decisions.Observed) -> Score:
    be = observed.isolated / observed.faults
    ao = float(testplan.observed_availability(observed.hours, observed.downtime_hours or 0))

    def at(utility: testplan.Utility) -> WeightScore:
        suitability, required = float(utility.of(be, ao)), _required(file, utility)
        return WeightScore(
            form=utility.form,
            weight=utility.weight,
            suitability=suitability,
            required=required,
            met=suitability >= required - testplan.TIE,
        )

    utility, requirement = testplan.Utility(file.form, file.weight), file.requirement
    chosen, evidence = at(utility), testplan.Evidence(observed.hours, observed.failures)
    return Score(
        name=observed.name,
        suitability=chosen.suitability,
        met=chosen.met,
        passing_weights=utility.passing_weights(
            (be, ao), (requirement.bit_effectiveness, requirement.availability)
        ),
        bit_effectiveness=be,
        availability=ao,
        observed_mtbf_hours=observed.hours / observed.failures if observed.failures else None,
        mtbf_lower_hours=testplan.mtbf_lower_bound(evidence, requirement.confidence),
        by_weight=tuple(map(at, _utilities(file))),
    )


def _needed(table: Table | None, name: str, path: Path) -> Table:
    if table is None:
        raise InputError(
            f"{path} has no {name} table, which this command needs. "
            "'sparewise init FOLDER --sample testplan' writes a file that has one."
        )
    return table


def _performance(system: decisions.Behaviour) -> testplan.Performance:
    return testplan.Performance(
        mtbf_hours=system.mtbf_hours,
        mean_down_hours=system.mean_down_hours,
        found=system.detection * system.isolation,
    )


def _required(file: decisions.SuitabilityFile, utility: testplan.Utility) -> float:
    return float(utility.of(file.requirement.bit_effectiveness, file.requirement.availability))


def _utilities(file: decisions.SuitabilityFile) -> list[testplan.Utility]:
    weights = sorted({*(tenths / 10 for tenths in range(11)), file.weight})
    return [testplan.Utility(form, w) for form in get_args(testplan.Form) for w in weights]
