"""Finding where a log is silent for longer than chance allows, as when an export is missing."""

import numpy as np
import polars as pl

from sparewise.models import lives

from ..store import Database

_UNNAMED_FALSE_ALARM = 0.01
_FLEET = 0


def find_silences(database: Database) -> None:
    """Add the log's silent stretches and its silent assets to the findings."""
    assets = database.frame("rates/asset_records")
    gaps = database.frame(
        "rates/record_gaps", longest=lives.LONGEST_GAPS_NEEDED, fewest_gaps=lives.FEWEST_GAPS
    )
    stretches = _silent_stretches(gaps).join(
        assets, on="asset_key", how="left", maintain_order="left"
    )
    described = stretches.select(
        "file_id",
        "row_number",
        finding=pl.lit("silent_stretch"),
        example=pl.format(
            "{} from {} to {}", pl.col("asset").fill_null("the whole fleet"), "from_day", "to_day"
        ),
    )
    database.run("rates/describe_findings", described=described.vstack(_silent_assets(assets)))


def _silent_stretches(gaps: pl.DataFrame) -> pl.DataFrame:
    """The gaps that are too long, less those of an asset that are mostly the whole fleet's."""
    logs = gaps.unique("asset_key", maintain_order=True)
    log = np.searchsorted(logs["asset_key"].to_numpy(), gaps["asset_key"].to_numpy())
    longest = np.full((logs.height, lives.LONGEST_GAPS_NEEDED), np.nan)
    longest[log, gaps["rank"].to_numpy()] = gaps["hours"].to_numpy()
    is_fleet = logs["asset_key"].to_numpy() == _FLEET
    # Half of a system's false alarms go to the fleet's log, and its assets share the rest.
    shares = np.where(is_fleet, 1, 1 / max(np.sum(~is_fleet), 1)) / (1 + is_fleet.any())
    counts = lives.count_silences(
        longest,
        logs["gaps"].to_numpy(),
        logs["observed_hours"].to_numpy(),
        logs["jobs"].to_numpy(),
        lives.FALSE_ALARM * shares,
    )
    days = (pl.col("to_day") - pl.col("from_day")).dt.total_days()
    silent = gaps.filter(gaps["rank"].to_numpy() < counts[log], days >= lives.SHORTEST_SILENCE_DAYS)
    shared_days = pl.sum_horizontal(
        pl.lit(0),
        *(
            (pl.min_horizontal("to_day", end) - pl.max_horizontal("from_day", start))
            .dt.total_days()
            .clip(0)
            for start, end in silent.filter(asset_key=_FLEET).select("from_day", "to_day").rows()
        ),
    )
    return silent.filter((pl.col("asset_key") == _FLEET) | (shared_days < days / 2))


def _silent_assets(assets: pl.DataFrame) -> pl.DataFrame:
    running = assets.filter(pl.col("hours") > 0)
    p_value = lives.unnamed_assets_p_value(
        running["record_days"].cast(pl.Float64).to_numpy(), running["hours"].to_numpy()
    )
    silent = running.filter(pl.col("record_days") == 0, p_value < _UNNAMED_FALSE_ALARM)
    return silent.select("file_id", "row_number", finding=pl.lit("silent_asset"), example="asset")
