"""Keeping results in `out`. A store is made for them if there is none."""

from dataclasses import replace
from pathlib import Path

from ..store import PRODUCT_VERSION, edit_store, utc_now
from .results import EffectivenessResult, MissionResult


def save_mission(db: Path, result: MissionResult) -> MissionResult:
    with edit_store(db, create=True) as database:
        result = replace(result, mission_id=database.value("missions/next_mission_id"))
        database.append_records(
            "out.missions",
            result.candidates,
            mission_id=result.mission_id,
            made_at=utc_now(),
            product_version=PRODUCT_VERSION,
            ranked_by=result.ranked_by,
            method=result.method,
            warnings=result.warnings,
        )
    return result


def save_effectiveness(db: Path, result: EffectivenessResult) -> EffectivenessResult:
    with edit_store(db, create=True) as database:
        result = replace(result, effectiveness_id=database.value("missions/next_effectiveness_id"))
        database.append_records(
            "out.effectiveness",
            [result],
            made_at=utc_now(),
            product_version=PRODUCT_VERSION,
            simulated_effectiveness=result.simulation.effectiveness,
            standard_error=result.simulation.effectiveness_standard_error,
        )
    return result
