"""Keeping results in `out`. A store is made for them if there is none."""

from pathlib import Path

from ..store import PRODUCT_VERSION, edit_store, utc_now
from .results import EffectivenessResult, MissionResult


def save_mission(db: Path, result: MissionResult) -> None:
    with edit_store(db, create=True) as database:
        database.append_records(
            "out.missions",
            result.candidates,
            mission_id=database.value("missions/next_mission_id"),
            made_at=utc_now(),
            product_version=PRODUCT_VERSION,
            ranked_by=result.ranked_by,
            method=result.method,
            warnings=result.warnings,
        )


def save_effectiveness(db: Path, result: EffectivenessResult) -> None:
    with edit_store(db, create=True) as database:
        database.append_records(
            "out.effectiveness",
            [result],
            effectiveness_id=database.value("missions/next_effectiveness_id"),
            made_at=utc_now(),
            product_version=PRODUCT_VERSION,
            simulated_effectiveness=result.simulation.effectiveness,
            standard_error=result.simulation.effectiveness_standard_error,
        )
