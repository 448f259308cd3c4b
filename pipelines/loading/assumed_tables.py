"""The parts list and observation periods that are taken from a log which comes without them."""

from datetime import timedelta

import polars as pl

from sparewise.schemas import Notice, counted, notices

from ..reading import ONE_SITE
from ..store import Database, utc_now


def assume_tables(database: Database) -> None:
    """Rebuild them from the files in force. `core.parts` and `core.assets` show them."""
    database.run("assumptions/parts")
    database.run("assumptions/assets", one_site=ONE_SITE, tomorrow=utc_now() + timedelta(days=1))


def assumption_notices(database: Database, system: str) -> list[Notice]:
    (assumed,) = database.rows("assumptions/summary", system=system)
    kinds, assets = notices.loading, assumed["assets"]
    found = (
        [kinds.PARTS_ASSUMED(parts=counted(assumed["parts"], "part"))] if assumed["parts"] else []
    )
    if assumed["has_assets_table"]:
        return found + kinds.SOME_ASSETS_ASSUMED.naming(assets)
    if assets:
        scope = f"one of the {len(assets):,} assets" if len(assets) > 1 else assets[0]
        days = {name: assumed[name] for name in ("first_day", "last_day")}
        found.append(kinds.ASSETS_ASSUMED(asset=scope, **days))
    return found


def assumed_drafts(database: Database, system: str) -> dict[str, pl.DataFrame]:
    """Each table that may be assumed, in a form to correct and load. It is empty if it is not."""
    (assumed,) = database.rows("assumptions/summary", system=system)
    return {
        table: database.frame(f"assumptions/draft_{table}", system=system)
        if assumed[table]
        else pl.DataFrame()
        for table in ("parts", "assets")
    }
