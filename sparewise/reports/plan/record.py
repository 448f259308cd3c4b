"""A plan with what the store holds about it, leaving out whatever has changed since it was made."""

import json
from dataclasses import dataclass
from datetime import date
from typing import Any

import polars as pl
from pydantic import TypeAdapter

from sparewise import pipelines
from sparewise.pipelines import fitting, planning, replaying, store
from sparewise.schemas import SparesSettings

from ..pages.lives import PATTERNS, Ageing, read_ageing

Row = dict[str, Any]

_MOST_REJECTS = 50_000
_STRUCTURE_TABLES = {"parts", "rbd", "impact"}


@dataclass(frozen=True, kw_only=True, eq=False)
class FitRecord:
    """The fit that a plan was made from. The tables are those of the same names in `out`.

    `ageing` and `rates_with_jobs` have only the NIINs that the plan models.
    """

    rates: pl.DataFrame
    rates_with_jobs: list[fitting.Rate]
    pattern: fitting.DemandPattern | None
    ageing: Ageing


@dataclass(frozen=True, kw_only=True, eq=False)
class Structure:
    blocks: pl.DataFrame
    placements: pl.DataFrame


@dataclass(frozen=True, kw_only=True, eq=False)
class PlanRecord:
    """The store keeps only a system's latest fit and structure. Each is None if not the plan's."""

    plan: planning.SparesResult
    settings: SparesSettings
    made_on: date
    product_version: str
    files: list[Row]
    rejects: list[Row]
    has_more_rejects: bool
    reject_reasons: list[Row]
    names: dict[str, str | None]
    structure: Structure | None
    fit: FitRecord | None
    availability: Row | None
    audit: Row | None
    backtest: Row | None
    replay: replaying.ReplayResult | None
    replay_has_other_data: bool

    def total(self, column: str) -> int:
        """The sum of a count over the files."""
        return sum(file[column] for file in self.files)

    def has_other_data(self, result: Row) -> bool:
        return set(result["file_ids"]) != {file["file_id"] for file in self.files}

    def patterns(self) -> dict[str, str]:
        """The NIINs for which a constant rate is rejected, with what they do instead."""
        lives = self.fit.ageing.lives if self.fit else []
        return {x.niin: PATTERNS[x.pattern] for x in lives if x.pattern in PATTERNS}

    def named(self, niin: str) -> str:
        return f"{niin} {self.names.get(niin) or ''}".strip()


def read_record(database: store.Database, plan: planning.SparesResult) -> PlanRecord:
    key: Row = {"plan_id": plan.plan_id, "system": plan.system}
    stored = planning.PLANS.row(database, plan.plan_id)
    files = database.rows("report/files", **key)
    changed = [file for file in files if file["is_used"] != file["is_in_force"]]
    has_rejects = any(file["rows_rejected"] for file in files)
    rejects = database.rows("report/rejects", **key, most=_MOST_REJECTS + 1) if has_rejects else []
    settings = SparesSettings.of(plan.settings)
    replay = planning.standing_replay(database, plan.system, settings)
    audit, availability = _audit_and_availability(database, plan.system)
    return PlanRecord(
        plan=plan,
        settings=settings,
        made_on=stored["made_at"].date(),
        product_version=stored["product_version"],
        files=[file for file in files if file["is_used"]],
        rejects=rejects[:_MOST_REJECTS],
        has_more_rejects=len(rejects) > _MOST_REJECTS,
        reject_reasons=database.rows("report/reject_reasons", **key) if has_rejects else [],
        names={each.niin: each.nomenclature for each in plan.with_spares.niins}
        | dict(database.frame("report/names", **key).rows()),
        structure=None
        if plan.together or any(file["table_name"] in _STRUCTURE_TABLES for file in changed)
        else Structure(
            blocks=database.frame("planning/blocks", **key),
            placements=planning.read_placements(database, plan.system, settings),
        ),
        fit=_read_fit(database, stored, {each.niin for each in plan.with_spares.niins}),
        replay=replaying.REPLAYS.read(database, replay["replay_id"]) if replay else None,
        replay_has_other_data=bool(replay and replay["file_ids"] != list(stored["file_ids"])),
        backtest=next(iter(database.rows("report/backtest", **key)), None),
        audit=audit,
        availability=availability,
    )


def _audit_and_availability(database: store.Database, system: str) -> tuple[Row | None, Row | None]:
    """The latest of each. Most systems have neither, and are spared importing their models."""
    audit_id, run_id = database.rows("report/other_results", system=system)[0].values()
    return (
        pipelines.auditing.AUDITS.row(database, audit_id) if audit_id else None,
        pipelines.availability.AVAILABILITIES.row(database, run_id) if run_id else None,
    )


def _read_fit(database: store.Database, plan: Row, modelled: set[str]) -> FitRecord | None:
    system = plan["system"]
    fit = next(iter(database.rows("rates/fit", system=system)), None)
    if fit is None or not planning.is_fit_of(plan, fit):
        return None
    rates = database.frame("rates/rates", system=system)
    with_jobs = rates.filter(pl.col("jobs") > 0, pl.col("niin").is_in(list(modelled))).to_dicts()
    return FitRecord(
        rates=rates,
        rates_with_jobs=TypeAdapter(list[fitting.Rate]).validate_python(
            [row | {"job_sizes": json.loads(row["job_sizes"])} for row in with_jobs]
        ),
        pattern=fitting.StoredPattern.of(fit),
        ageing=read_ageing(database, system, modelled),
    )
