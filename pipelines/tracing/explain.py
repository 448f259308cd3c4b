"""From a line of a plan to the pool, the rate, and the files and rows."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from sparewise.schemas import (
    FitSettings,
    InputError,
    Notice,
    Result,
    SparesSettings,
    did_you_mean,
    notices,
    tables,
)

from .. import planning
from ..fitting import Rate, fit_notices
from ..loading import known_parts
from ..store import Database, choose_system, match_system, read_store
from .records import (
    PlannedPool,
    PlanSummary,
    SourceFile,
    files_by_id,
    plan_numbered,
    read_all,
    read_plans,
)

_ROLES = (
    *("failures", "periods", "given MTBF", "other records", "exposure"),
    *("left out", "rejected", "impact", "stock"),
)


@dataclass(frozen=True, kw_only=True)
class Placement:
    """One row of the parts list, with the units that it puts in one system."""

    block_id: str | None
    block_name: str | None
    installed: int
    required: int
    operating: int
    is_modelled: bool
    file: str
    row: int
    parent_niin: str | None = None
    is_crew_replaceable: bool = True
    asset: str | None = None
    fitted_from: date | None = None
    fitted_to: date | None = None


@dataclass(frozen=True, kw_only=True)
class Supersession:
    """One step of a chain of substitutes that leads to the NIIN."""

    niin: str
    replaced_by: str
    usable: bool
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
    substitutes: tuple[Supersession, ...] = ()
    families: tuple[planning.FamilyLine, ...] = ()


def explain_niin(db: Path, typed: str, system: str | None, plan_id: int | None) -> ExplainResult:
    with read_store(db) as database:
        plans = read_plans(database)
        plan = None if plan_id is None else plan_numbered(plan_id, plans)
        if plan and (system or not plan.systems[1:]):
            system = match_system(system or plan.system, plan.systems)
        system, niin = _identify(database, typed, system)
        plan = plan or next((each for each in reversed(plans) if system in each.systems), None)
        key: dict[str, Any] = {"system": system, "niin": niin}
        pools = plan and read_all(
            PlannedPool, database, "tracing/pools", plan_id=plan.plan_id, niin=niin
        )
        families = plan and read_all(
            planning.FamilyLine, database, "tracing/families", plan_id=plan.plan_id, niin=niin
        )
        fit = next(iter(database.rows("rates/fit", system=system)), None)
        rate = next(iter(read_all(Rate, database, "tracing/rate", **key)), None)
        fit_settings = FitSettings.of(fit["settings"] if fit else {})
        return ExplainResult(
            **key,
            plan=plan,
            pool=pools[0] if pools else None,
            placements=tuple(read_all(Placement, database, "tracing/placements", **key)),
            substitutes=tuple(read_all(Supersession, database, "tracing/substitutes", **key)),
            families=tuple(families or ()),
            rate=rate,
            records=_records(database, key, rate, fit_settings, files_by_id(database)),
            data_has_changed=bool(plan and planning.changed_files(database, vars(plan))),
            fit_has_changed=bool(plan and fit and not planning.is_fit_of(vars(plan), fit)),
            notices=tuple(_notices(database, system, plan, fit)),
        )


def _identify(database: Database, typed: str, system: str | None) -> tuple[str, str]:
    """The system and current number meant. An old plan may have a number that is no longer used."""
    niin = tables.typed_number(typed)
    known = database.rows("tracing/niins")
    if system is not None:
        system = match_system(system, sorted({row["system"] for row in known}))
        known = [row for row in known if row["system"] == system]
    numbers: dict[str, list[str]] = defaultdict(list)
    for row in known:
        numbers[row["system"]].append(row["niin"])
    successors = database.rows("tracing/successors")
    meant = {
        name: tables.PartNumbers(
            own, {r["niin"]: r["current_niin"] for r in successors if r["system"] == name}
        ).resolve(typed)
        for name, own in numbers.items()
    }
    systems = [name for name, own in numbers.items() if meant[name] in own]
    if not systems:
        nearest = did_you_mean(niin, [row["niin"] for row in known])
        raise InputError(
            f"{system or 'The store'} has no part or rate for {niin}.{nearest} "
            "The views where_used and part_rates list those that it has."
        )
    system = choose_system(None, systems)
    return system, meant[system]


def _records(
    database: Database,
    key: dict[str, Any],
    rate: Rate | None,
    fit_settings: FitSettings,
    files: dict[int, SourceFile],
) -> tuple[SourceRows, ...]:
    found = database.rows(
        "tracing/rows",
        **key,
        source=rate.source if rate else "",
        count_all=fit_settings.failures == "all",
        as_of=fit_settings.as_of,
    )
    rows = defaultdict(list, {(row["role"], row["file_id"]): row["rows"] for row in found})
    known = known_parts(database, key["system"])
    for row in database.rows("tracing/rejected", system=key["system"]):
        with suppress(InputError):
            if known.resolve(row["niin"]) == key["niin"]:
                rows["rejected", row["file_id"]] += row["rows"]
    return tuple(
        SourceRows(role=role, rows=tuple(sorted(rows[role, file_id])), **vars(files[file_id]))
        for role, file_id in sorted(rows, key=lambda pair: (_ROLES.index(pair[0]), pair[1]))
    )


def _notices(
    database: Database, system: str, plan: PlanSummary | None, fit: dict[str, Any] | None
) -> Iterator[Notice]:
    if plan:
        yield from planning.plan_notices(database, plan.plan_id)
        if stock := SparesSettings.of(plan.settings).stock:
            yield notices.planning.STOCK_FROM_FILE(file=stock)
    if fit is None or fit["file_ids"] != database.column("store/file_ids", system=system):
        yield notices.planning.NOT_FITTED()
    else:
        yield from fit_notices(database, system, predictive=plan is None)
