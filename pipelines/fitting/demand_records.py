"""Reading jobs and hours by part, asset and period, from the evidence just gathered."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np
import polars as pl
from scipy.sparse import csr_array

from sparewise.models import Floats, Ints, demand

from ..store import Database
from . import evidence

_MONTHS_PER_PERIOD = 3
_FEWEST_PERIODS = 8
_MOST_PERIODS = 120
_MOST_SCANS = 32


@dataclass(frozen=True, eq=False)
class DemandRecords:
    """The exposure has one more asset than `assets` names, which stands for reporting periods."""

    tallies: demand.Tallies
    exposure: demand.Exposure
    assets: tuple[str, ...]
    period_days: float
    parts_with_totals: Ints


def read_demand_records(database: Database, parts: pl.DataFrame) -> DemandRecords:
    """`parts` has a row for each NIIN with exposure: its source, failures and hours."""
    parts = parts.with_columns(part=pl.int_range(pl.len()))
    logged = parts.filter(source="events")
    totals = database.frame(
        "rates/demand_totals", fitted_parts=parts.select("niin", "part", "source")
    )
    midpoints = totals["midpoint"].to_numpy().astype("datetime64[D]")
    names, dates = list[str](), midpoints
    if logged.height:
        assets = database.frame("rates/demand_assets")
        last_instants = assets["closes"].to_numpy() - np.timedelta64(1, "us")
        observed = np.append(assets["opens"].to_numpy(), last_instants).astype("datetime64[D]")
        names, dates = assets["asset"].to_list(), np.append(midpoints, observed)
    edges = _period_edges(dates)
    totals = totals.with_columns(day=midpoints.astype(np.int64), asset=len(names), lines=1)

    periods = pl.DataFrame({"starts": edges[:-1], "ends": edges[1:]}).cast(pl.Datetime("us"))
    periods = periods.with_row_index("period")
    hours = None
    if logged.height:
        hours = _logged_hours(database, periods)
        parts = parts.join(
            database.frame("rates/fitted_niins"), on="niin", how="left", maintain_order="left"
        )
    exposure = _exposure(parts, hours, totals, edges, len(names) + 1)

    is_plain = (pl.col("source") != "events") & ~pl.col("part").is_in(totals["part"].implode())
    singles = parts.select(pl.col("failures") * is_plain).to_series().to_numpy()
    tallies = demand.Tallies.of_singles(singles, exposure)
    if logged.height:
        days = assets["days"].to_numpy()
        tallies = reduce(add, _tally_log(database, logged, days, edges, exposure), tallies)
    if totals.height:
        tallies += demand.tally_totals(_draws(totals, edges), totals["hours"].to_numpy(), exposure)
    period_days = float(np.diff(edges).astype(np.int64).mean())
    return DemandRecords(tallies, exposure, tuple(names), period_days, totals["part"].to_numpy())


def _period_edges(dates: np.ndarray) -> np.ndarray:
    """Quarters, about the length of a deployment, unless that gives too few periods or too many.

    They are whole months, counted back from the last, so each holds as many monthly lines.
    """
    months = (dates if len(dates) else np.zeros(1, "datetime64[D]")).astype("datetime64[M]")
    span = int((months.max() - months.min()).astype(np.int64)) + 1
    length = max(min(_MONTHS_PER_PERIOD, span // _FEWEST_PERIODS), -(-span // _MOST_PERIODS))
    back = length * np.arange(-(-span // length), -1, -1)
    return np.asarray((months.max() + 1 - back).astype("datetime64[D]"))


def _period_of(days: pl.Series, edges: np.ndarray) -> Ints:
    starts = edges[1:-1].astype(np.int64)
    return np.searchsorted(starts, days.to_numpy(), side="right").astype(np.int64)


def _logged_hours(database: Database, periods: pl.DataFrame) -> pl.DataFrame:
    """Each asset's hours in each period, by fitment. That of the parts on every asset is null."""
    scripts = ("rates/demand_hours", "rates/demand_fitted_hours")
    return pl.concat(
        [database.frame(script, demand_periods=periods) for script in scripts],
        how="diagonal_relaxed",
    )


def _exposure(
    parts: pl.DataFrame,
    asset_hours: pl.DataFrame | None,
    totals: pl.DataFrame,
    edges: np.ndarray,
    assets: int,
) -> demand.Exposure:
    """Profile 0 has no dated hours. The log's profiles follow, then one for each part's periods."""
    periods, profile = len(edges) - 1, np.zeros(parts.height, dtype=np.int64)
    rows, columns, hours = list[Ints](), list[Ints](), list[Floats]()
    if asset_hours is not None:
        kind = pl.struct("fitment", "exposure_hours").rank("dense").cast(pl.Int64)
        logged = parts.filter(source="events").select("part", "fitment", "exposure_hours", row=kind)
        profile[logged["part"].to_numpy()] = logged["row"].to_numpy()
        shares = asset_hours.select(
            "fitment",
            column=pl.col("asset") * periods + pl.col("period"),
            share=pl.col("hours") / pl.col("hours").sum().over("fitment"),
        )
        cells = logged.unique("row").join(shares, on="fitment", nulls_equal=True)
        rows.append(cells["row"].to_numpy())
        columns.append(cells["column"].to_numpy())
        hours.append((cells["exposure_hours"] * cells["share"]).to_numpy())
    reported, place = np.unique(totals["part"].to_numpy(), return_inverse=True)
    first = profile.max(initial=0) + 1
    profile[reported] = first + np.arange(len(reported))
    rows.append(first + place)
    columns.append((assets - 1) * periods + _period_of(totals["day"], edges))
    hours.append(totals["hours"].to_numpy())
    table = csr_array(
        (np.concatenate(hours), (np.concatenate(rows), np.concatenate(columns))),
        (first + len(reported), assets * periods),
    )
    return demand.Exposure(profile, table, assets, periods)


def _tally_log(
    database: Database,
    logged: pl.DataFrame,
    days_by_asset: Floats,
    edges: np.ndarray,
    exposure: demand.Exposure,
) -> Iterator[demand.Tallies]:
    """Some parts at a time, so that a long log's jobs are never all in memory."""
    step_days = demand.roll_up_days(database.frame("rates/demand_days")["day"].to_numpy())
    lines = database.value("rates/demand_lines", logged_parts=logged.select("niin", "part"))
    lines = min(int(logged["failures"].sum()), lines)
    slices = min(max(-(-lines // evidence.EVENTS_AT_ONCE), 1), _MOST_SCANS)
    for number in range(min(slices, logged.height)):
        some = logged.gather_every(slices, number).select(pl.col("part").cast(pl.Int32))
        draws = _draws(database.frame("rates/demand_draws", drawn_parts=some), edges)
        covered = np.isin(np.arange(len(exposure.profile)), some["part"].to_numpy())
        if step_days and len(draws.part):
            yield demand.tally_rolled_up(draws, step_days, exposure, covered)
        else:
            yield demand.tally_log(draws, exposure, days_by_asset, covered)


def _draws(rows: pl.DataFrame, edges: np.ndarray) -> demand.Draws:
    names = ("part", "asset", "day", "units", "lines")
    columns = {name: rows[name].cast(pl.Int64).to_numpy() for name in names}
    return demand.Draws(period=_period_of(rows["day"], edges), **columns)
