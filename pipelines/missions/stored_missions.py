"""Mission results in the store, which is made for them if there is none."""

from pathlib import Path

from ..store import edit_store
from ..stored_results import ResultTable
from .effectiveness_results import EffectivenessResult
from .records import Records
from .results import MissionResult

MISSIONS = ResultTable(MissionResult, "out.missions", "mission_id", one_row_for_each="candidates")
EFFECTIVENESS = ResultTable(EffectivenessResult, "out.effectiveness", "effectiveness_id")


def save_mission(db: Path, result: MissionResult, records: Records) -> MissionResult:
    with edit_store(db, create=True) as database:
        return MISSIONS.save(database, result, sorted(records.file_ids))


def save_effectiveness(
    db: Path, result: EffectivenessResult, records: Records
) -> EffectivenessResult:
    with edit_store(db, create=True) as database:
        return EFFECTIVENESS.save(
            database,
            result,
            sorted(records.file_ids),
            simulated_effectiveness=result.simulation.effectiveness,
            standard_error=result.simulation.effectiveness_standard_error,
        )
