"""The notices that follow from the state of the store, a replay that fell short among them."""

from typing import Any

from sparewise.schemas import EnduranceSettings, Notice, notices

from ..fitting import fit_notices, law_notices
from ..store import Database

# A replay tests the forecast of demand, so it bears on every result that shares these.
_FORECAST_SETTINGS = {"failures", "as_of", "rates", "demand", "life", "planned", "asset"}


def store_notices_for(database: Database, system: str, settings: EnduranceSettings) -> list[Notice]:
    """The system's fit must be current."""
    replay = standing_replay(database, system, settings)
    of_the_replay = (Notice(**each) for each in (replay["notices"] if replay else ()))
    found = [
        *(notice for notice in of_the_replay if notice.code == notices.replay.SHORTFALL.code),
        *fit_notices(database, system, predictive=settings.rates == "predictive"),
    ]
    if settings.life == "weibull":
        keeps_bursts = settings.demand == "fitted"
        found += law_notices(database, system, modelled_only=True, keeps_bursts=keeps_bursts)
    return found


def standing_replay(
    database: Database, system: str, settings: EnduranceSettings
) -> dict[str, Any] | None:
    """The latest replay of this forecast, unless another of the same files fell short.

    So a shortfall is cleared by replaying other data, and not by trying dates until one passes.
    One that played nothing gives way to any that did.
    """
    forecast = settings.model_dump(mode="json", include=_FORECAST_SETTINGS)
    alike = [
        row
        for row in database.rows("planning/replays", system=system)
        if forecast.items() <= row["settings"].items()
    ]
    latest = [row for row in alike if row["file_ids"] == alike[0]["file_ids"]]
    return min(
        latest, key=lambda row: (row["passed"] is not False, not row["windows"]), default=None
    )
