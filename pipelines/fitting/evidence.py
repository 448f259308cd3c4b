"""Building each NIIN's failures and exposure, in temporary tables, from whatever records exist."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Self

from sparewise.schemas import InputError

from ..reading import ONE_SITE
from ..store import Database

EVENTS_AT_ONCE = 2_000_000
_MOST_SCANS = 16


@dataclass(frozen=True, kw_only=True)
class Cutoff:
    """Which records to use, by date. With no `cut` they run to their own latest date.

    `since` applies to reporting periods only, which cannot be divided.
    """

    cut: date | None
    counts_last_day: bool
    keeps_undated: bool
    since: date | None = None

    @classmethod
    def up_to(cls, as_of: date | None) -> Self:
        return cls(cut=as_of, counts_last_day=True, keeps_undated=True)

    @classmethod
    def dated_before(cls, cut: date | None, since: date | None = None) -> Self:
        return cls(cut=cut, counts_last_day=cut is None, keeps_undated=False, since=since)


def why_unfit(database: Database, system: str) -> InputError | None:
    """The reason that the system's records cannot be fitted, if there is one."""
    if "events" not in database.column("rates/tables_in_force", system=system):
        return None
    (log,) = database.rows("rates/log_coverage", system=system, one_site=ONE_SITE)
    if not log["assets"]:
        return InputError(
            f"{system} has no assets table, and its log has no two past days to show the time "
            "that it covers. Load one, with the columns asset, observed_from and observed_to."
        )
    if log["names_no_asset"]:
        return InputError(
            f"The log of {system} names no asset, but its assets table does. Set columns.asset or "
            f"constants.asset in sparewise.toml, or give the table one row, for {ONE_SITE}."
        )
    return None


def gather_evidence(database: Database, system: str, failures: str, cutoff: Cutoff) -> set[str]:
    """Fill `evidence` and `best_evidence`. Returns the tables that the system has."""
    if error := why_unfit(database, system):
        raise error
    tables = set(database.column("rates/tables_in_force", system=system))
    if cutoff.cut is None:
        cut = database.value("rates/latest_date", system=system) or datetime(1970, 1, 1)
        failures_before = datetime.max
    else:
        cut = datetime.combine(cutoff.cut, time.min)
        failures_before = cut + min(timedelta(days=cutoff.counts_last_day), datetime.max - cut)
    database.run(
        "rates/workspace",
        system=system,
        count_all=failures == "all",
        cut=cut,
        failures_before=failures_before,
    )
    if "failure_metrics" in tables:
        database.run(
            "rates/reporting_periods", since=cutoff.since, keep_undated=cutoff.keeps_undated
        )
    if tables & {"events", "installations"}:
        database.run("rates/observation_periods")
        _tally_log(database)
        for script in ("meter_readings", "clock"):
            database.run(f"rates/{script}")
    if "events" in tables:
        database.run("rates/fitments")
    for table in ("events", "installations", *(["lifetimes"] if cutoff.keeps_undated else [])):
        if table in tables:
            database.run(f"rates/{table}")
    database.run("rates/choose_sources")
    return tables


def complete_findings(database: Database, tables: set[str]) -> None:
    """Add the findings that take queries of their own, which a replay can do without."""
    if tables & {"events", "installations"}:
        database.run("rates/meter_findings")
    if "events" in tables:
        database.run("rates/log_findings")
    database.run("rates/source_findings")


def gather_event_lives(database: Database, *, with_unfailed: bool = False) -> None:
    """Add the log's lives to `lives`, some NIINs at a time, so that each sort fits in memory.

    Each slice costs a scan of the log, so past a point the slices grow and the sorts spill.
    """
    lines = database.value("rates/tracked_parts", with_unfailed=with_unfailed)
    step = max(EVENTS_AT_ONCE, -(-lines // _MOST_SCANS))
    for start in range(0, lines, step):
        database.run("rates/event_lives", from_line=start, before_line=start + step)


def _tally_log(database: Database) -> None:
    """Fill `logged_instants`, a range of dates at a time: counting jobs holds them in memory."""
    slices = -(-database.value("rates/log") // EVENTS_AT_ONCE)
    shares = [number / slices for number in range(1, slices)]
    dividers = sorted(database.value("rates/log_quantiles", shares=shares)) if shares else []
    for from_date, before_date in pairwise([datetime.min, *dividers, datetime.max]):
        database.run("rates/logged_instants", from_date=from_date, before_date=before_date)
