"""From a line of a plan to the pool, the rate, and the files and rows."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sparewise.schemas import InputError, Result, did_you_mean, listed, tables

from ..fitting import Rate
from ..store import Database, choose_system, match_system, read_store
from .records import (
    PlannedPool,
    PlanSummary,
    SourceFile,
    files_by_id,
    is_fit_of,
    plan_numbered,
    read_all,
)

_ROLES = (
    *("failures", "periods", "given MTBF", "other records", "exposure"),
    *("left out", "rejected", "impact", "stock"),
)


@dataclass(frozen=True, kw_only=True)
class Placement:
    """One row of the parts list, with the copies that it puts in one system."""

    block_id: str | None
    block_name: str | None
    installed: int
    required: int
    operating: int
    is_modelled: bool
    file: str
    row: int


@dataclass(frozen=True, kw_only=True)
class SourceRows:
    """The rows of one file that play one `role`, such as `failures`, `exposure` or `rejected`."""

    role: str
    file: str
    path: str
    table: str
    file_id: int
    load_id: int
    rows: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class ExplainResult(Result):
    """`plan` and `pool` are as they were stored. The rest is from the store as it is now.

    `data_has_changed` and `fit_has_changed` say whether the two have drifted apart.
    """

    system: str
    niin: str
    plan: PlanSummary | None
    pool: PlannedPool | None
    placements: tuple[Placement, ...]
    rate: Rate | None
    records: tuple[SourceRows, ...]
    data_has_changed: bool
    fit_has_changed: bool


def explain_niin(db: Path, typed: str, system: str | None, plan_id: int | None) -> ExplainResult:
    with read_store(db) as database:
        plans = read_all(PlanSummary, database, "tracing/plans")
        plan = None if plan_id is None else plan_numbered(plan_id, plans)
        if plan:
            system = match_system(system or plan.system, [plan.system])
        system, niin = _identify(database, typed, system)
        plan = plan or next((each for each in reversed(plans) if each.system == system), None)
        key: dict[str, Any] = {"system": system, "niin": niin}
        pools = plan and read_all(
            PlannedPool, database, "tracing/pools", plan_id=plan.plan_id, niin=niin
        )
        fit = next(iter(database.rows("rates/fit", system=system)), None)
        rate = next(iter(read_all(Rate, database, "tracing/rate", **key)), None)
        files = files_by_id(database)
        in_force = set(database.column("store/file_ids", system=system))
        changed = sorted({files[i].file for i in in_force ^ set(plan.file_ids)}) if plan else []
        fit_has_changed = bool(plan and fit and not is_fit_of(vars(plan), fit))
        return ExplainResult(
            **key,
            plan=plan,
            pool=pools[0] if pools else None,
            placements=tuple(read_all(Placement, database, "tracing/placements", **key)),
            rate=rate,
            records=_records(database, key, rate, fit["settings"] if fit else {}, files),
            data_has_changed=bool(changed),
            fit_has_changed=fit_has_changed,
            warnings=tuple(_drift(plan, fit, in_force, changed, fit_has_changed)),
        )


def _identify(database: Database, typed: str, system: str | None) -> tuple[str, str]:
    niin = tables.normalize_niin(typed)
    known = database.rows("tracing/niins")
    if system is not None:
        system = match_system(system, sorted({row["system"] for row in known}))
        known = [row for row in known if row["system"] == system]
    systems = [row["system"] for row in known if row["niin"] == niin]
    if not systems:
        nearest = did_you_mean(niin, [row["niin"] for row in known])
        raise InputError(
            f"{system or 'The store'} has no part or rate for {niin}.{nearest} "
            "The views where_used and part_rates list those that it has."
        )
    return choose_system(None, systems), niin


def _records(
    database: Database,
    key: dict[str, Any],
    rate: Rate | None,
    fit_settings: dict[str, Any],
    files: dict[int, SourceFile],
) -> tuple[SourceRows, ...]:
    found = database.rows(
        "tracing/rows",
        **key,
        source=rate.source if rate else "",
        count_all=fit_settings.get("failures") == "all",
        as_of=fit_settings.get("as_of"),
    )
    rows = defaultdict(list, {(row["role"], row["file_id"]): row["rows"] for row in found})
    for row in database.rows("tracing/rejected", system=key["system"]):
        with suppress(InputError):
            if tables.normalize_niin(row["niin"]) == key["niin"]:
                rows["rejected", row["file_id"]] += row["rows"]
    return tuple(
        SourceRows(role=role, rows=tuple(sorted(rows[role, file_id])), **vars(files[file_id]))
        for role, file_id in sorted(rows, key=lambda pair: (_ROLES.index(pair[0]), pair[1]))
    )


def _drift(
    plan: PlanSummary | None,
    fit: dict[str, Any] | None,
    in_force: set[int],
    changed_files: list[str],
    fit_has_changed: bool,
) -> Iterator[str]:
    if plan and changed_files:
        yield (
            f"The data has changed since plan {plan.plan_id} ({listed(changed_files)}). The blocks "
            "and rows shown are those in force now. Run 'sparewise spares' for a new plan."
        )
    if plan and fit_has_changed:
        yield (
            f"The rates have been fitted again since plan {plan.plan_id}, so the fitted rate shown "
            "may not be the one that the plan used."
        )
    if fit is None or set(fit["file_ids"]) != in_force:
        yield "The rates have not been fitted to the data in force. Run 'sparewise fit'."
    if plan and plan.settings.get("stock"):
        yield f"The plan took its stock from {plan.settings['stock']}, not from the store."
