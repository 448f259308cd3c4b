"""From an upgrade file to the best way of spending its budget."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from sparewise.models import upgrade
from sparewise.schemas import (
    EnduranceSettings,
    InputError,
    Notice,
    counted,
    decisions,
    load_toml,
    notices,
    settings_from,
)
from sparewise.schemas import missions as mission_schemas

from .. import fitting, missions, planning, scopes, store
from .results import UpgradeOption, UpgradeResult


@dataclass(frozen=True)
class _Success:
    """The current block's chance of success, and where it came from."""

    probability: float
    basis: str
    standard_error: float | None = None
    notices: tuple[Notice, ...] = ()
    method: planning.Method = "exact"


def decide_upgrade(path: Path, db: str | PathLike[str] | None, system: str | None) -> UpgradeResult:
    file = load_toml(decisions.UpgradeFile, path)
    programme = _programme(file)
    tried = {
        f"{budget:,.10g} over {counted(periods, 'period')}": _best_testing(
            programme, budget, periods, file.max_tests_per_period
        )
        for budget in file.development_budgets
        for periods in file.development_periods
    }
    options = sorted(filter(None, tried.values()), key=lambda each: -each.expected_successes)
    if not options:
        raise InputError(
            f"{path}: in every option, development, testing and defect removal spend the "
            "total_budget before any copy of the next block is bought. Raise total_budget, or "
            "lower development_budgets or the costs."
        )
    current = _current_success(file.current, path, db, system)
    copies = file.total_budget / file.current.unit_cost
    served = float(
        upgrade.missions_served(copies, file.missions_per_period, file.current.obsolescence_rate)
    )
    is_better = options[0].expected_successes > current.probability * served
    most = file.max_tests_per_period
    kinds = notices.studies
    found = [
        *([kinds.STABLE_LAW_HAS_NO_MEAN()] if file.defects.distribution == "stable" else []),
        *kinds.OPTION_UNAFFORDABLE.naming(
            [name for name, option in tried.items() if option is None]
        ),
        *kinds.TESTS_AT_LIMIT.naming(
            [name for name, option in tried.items() if option and option.tests_per_period == most]
        ),
        *current.notices,
    ]
    return UpgradeResult(
        decision="develop" if is_better else "buy_current",
        current_block_successes=current.probability * served,
        current_block_copies=copies,
        current_block_probability=current.probability,
        current_block_basis=current.basis,
        method=current.method,
        standard_error=None if current.standard_error is None else current.standard_error * served,
        options=tuple(options),
        settings=file.model_dump(mode="json"),
        notices=tuple(found),
    )


def _programme(file: decisions.UpgradeFile) -> upgrade.Programme:
    defects = file.defects
    return upgrade.Programme(
        total_budget=file.total_budget,
        missions_per_period=file.missions_per_period,
        unit_cost=file.next.unit_cost,
        test_cost=file.test_cost,
        defect_removal_cost=file.defect_removal_cost,
        goal_probability=file.next.goal_probability,
        obsolescence_rate=file.next.obsolescence_rate,
        growth=upgrade.Growth(**file.growth.model_dump()),
        defects=upgrade.DefectLaw(defects.distribution, defects.mean, defects.shape or 1.0),
        alpha3=defects.alpha3,
        defect_survives_test=defects.defect_survives_test,
        defect_survives_mission=defects.defect_survives_mission,
    )


def _best_testing(
    programme: upgrade.Programme, budget: float, periods: int, most_per_period: int
) -> UpgradeOption | None:
    fielding = programme.field(budget, periods, periods * np.arange(1, most_per_period + 1))
    # Each further test costs more, so the affordable numbers are the first ones.
    affordable = int((fielding.units >= 1 - 1e-9).sum())
    if not affordable:
        return None
    best = int(fielding.expected_successes[:affordable].argmax())
    return UpgradeOption(
        development_budget=budget,
        development_periods=periods,
        tests=int(fielding.tests[best]),
        tests_per_period=best + 1,
        expected_successes=float(fielding.expected_successes[best]),
        success_probability=float(fielding.success_probability[best]),
        design_probability=fielding.design_probability,
        defects_introduced=fielding.defects_introduced,
        defects_removed=float(fielding.defects_removed[best]),
        budget_for_copies=float(fielding.budget_for_units[best]),
        copies=float(fielding.units[best]),
        curve_tests=tuple(fielding.tests[:affordable].tolist()),
        curve_successes=tuple(fielding.expected_successes[:affordable].tolist()),
        curve_probability=tuple(fielding.success_probability[:affordable].tolist()),
    )


def _current_success(
    block: decisions.CurrentBlock, path: Path, db: str | PathLike[str] | None, system: str | None
) -> _Success:
    if block.success_probability is not None:
        unused = notices.studies.STORE_UNUSED(
            reason="[current] gives its success_probability", change="give mission_days instead"
        )
        found = () if db is None and system is None else (unused,)
        return _Success(block.success_probability, "as given", notices=found)
    if block.mission_file is not None:
        mission = path.parent / Path(block.mission_file).expanduser()
        return _from_mission(mission, store.store_path(db), system)
    return _from_store(store.store_path(db), system, block.mission_days)


def _from_mission(path: Path, db: Path, system: str | None) -> _Success:
    records = missions.Records(db, system, None)
    settings = settings_from(mission_schemas.MissionSettings, {})
    result = missions.compare_missions([path], records, settings)
    basis = f"the reliability of the mission in {path.name}"
    return _Success(result.candidates[0].reliability, basis, notices=result.notices)


def _from_store(db: Path, system: str | None, days: float | None) -> _Success:
    one_ship = {"days": days, "ships": 1, "pooled": False}
    system, settings = scopes.resolve(db, system, EnduranceSettings, one_ship)
    with fitting.fitted_store(db, {system: settings}) as database:
        inputs = planning.read_inputs(database, system, settings)
    life = planning.plan_endurance(inputs, settings)
    basis = f"the chance that one {system} lasts {settings.days:,g} days on its stock on hand"
    return _Success(life.probability, basis, life.standard_error, life.notices, life.method)
