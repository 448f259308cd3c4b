"""A system's past as windows, with the units that were drawn in each."""

from dataclasses import dataclass

import polars as pl

from sparewise.schemas import ReplaySettings

from ..fitting import Cutoff, gather_evidence
from ..planning import SystemInputs
from ..store import Database
from .periods import even_periods, reported_periods
from .results import Basis


@dataclass(frozen=True, kw_only=True, eq=False)
class History:
    """`niins` are the modelled NIINs whose records can be played, and `days` a window's length.

    `periods` is as `periods.py` makes it, and `windows` as `sql/replay/asset_windows.sql` does.
    `draws` has the `units` of each `window_id` and `niin`. Where a window is of the whole fleet,
    it has their `hours` too.
    """

    basis: Basis
    niins: pl.Series
    days: float
    periods: pl.DataFrame
    windows: pl.DataFrame
    draws: pl.DataFrame


def has_dates(database: Database, system: str) -> bool:
    return database.value("rates/latest_date", system=system) is not None


def read_history(
    database: Database, inputs: SystemInputs, settings: ReplaySettings
) -> History | None:
    """None if no modelled NIIN has dated records. Of several kinds, that with most failures."""
    if not has_dates(database, inputs.system):
        return None
    tables = gather_evidence(
        database, inputs.system, settings.failures, Cutoff.up_to(settings.as_of)
    )
    sources = database.frame("replay/sources", system=inputs.system)
    sources = sources.join(inputs.niins, on="niin", how="semi", maintain_order="left")
    if sources.is_empty():
        return None
    by_basis = sources.group_by("basis").agg(pl.col("failures").sum())
    basis: Basis = by_basis.sort("failures", "basis", descending=[True, False])["basis"][0]
    niins = sources.filter(basis=basis)["niin"]
    if basis == "assets":
        return _on_assets(database, niins, tables, settings)
    return _of_the_fleet(database, niins, basis, settings)


def _on_assets(
    database: Database, niins: pl.Series, tables: set[str], settings: ReplaySettings
) -> History:
    (span,) = database.rows("replay/played_spans")
    periods = even_periods(span["opens"], span["closes"], settings)
    windows = database.frame("replay/asset_windows", replay_periods=periods)
    draws = [database.frame("replay/logged_draws", planned=settings.planned)]
    if "installations" in tables:
        draws.append(database.frame("replay/installation_draws"))
    if settings.asset is not None:
        name = settings.asset.strip().lower().lstrip("0")
        windows = windows.filter(pl.col("asset_name").str.to_lowercase() == name)
    return History(
        basis="assets",
        niins=niins,
        days=settings.days,
        periods=periods,
        windows=windows,
        draws=pl.concat(draws).filter(pl.col("niin").is_in(niins.implode())),
    )


def _of_the_fleet(
    database: Database, niins: pl.Series, basis: Basis, settings: ReplaySettings
) -> History:
    """These records do not say which asset failed, so all of them share one storeroom."""
    if basis == "installations":
        (span,) = database.rows("replay/installation_span")
        periods, days = even_periods(span["opens"], span["closes"], settings), settings.days
        draws = database.frame("replay/fleet_installations", replay_periods=periods)
    else:
        periods = reported_periods(database.frame("replay/reporting_calendar").rows(), settings)
        lengths = (pl.col("ends") - pl.col("starts")).dt.total_days()
        days = round(periods.select(lengths.mean()).item() or settings.days, 1)
        draws = database.frame("replay/fleet_reports", replay_periods=periods)
    draws = draws.filter(pl.col("niin").is_in(niins.implode()), pl.col("hours") > 0)
    draws = draws.with_columns(window_id="period").sort("period", "niin")
    windows = draws.select("window_id", "period").unique(maintain_order=True)
    return History(
        basis=basis,
        niins=niins,
        days=days,
        periods=periods,
        windows=windows.with_columns(asset=pl.lit(None, pl.String)),
        draws=draws,
    )
