"""What has changed since a flow last ran, as events for Prefect's automations to act on."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from sparewise.schemas import Notice, tables

from .planning import SparesResult
from .scheduling import key_for
from .store import read_store, template


@dataclass(frozen=True, kw_only=True)
class Event:
    """`message` is a sentence for a person, and `details` are for a program."""

    name: str
    message: str
    details: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Announced:
    """What the events so far have said of one system. The Prefect server keeps it as JSON.

    Plans in the store would not do, since some are made by hand and never announced.
    """

    list_digest: str
    total_spares: int
    plan_id: int
    notice_codes: list[str]
    records_digest: str
    records_changed_at: str
    is_silent: bool


def subject_key(db: Path, folder: Path, system: str) -> str:
    return key_for(f"sparewise {system}", f"{db}|{folder.resolve()}|{system}")


def records_digest(db: Path, system: str) -> str:
    """Changes with the system's records, but not when the same ones are exported again."""
    with read_store(db) as database:
        return _digest(
            [
                database.rows(
                    template("scheduling/records_digest", table=table.name), system=system
                )
                for table in tables.TABLES.values()
                if not table.is_snapshot
            ]
        )


def news(
    before: Announced | None,
    plan: SparesResult,
    records: str,
    now: datetime,
    silence_days: float,
) -> tuple[list[Event], Announced]:
    """The events to emit, and what to remember for the next run."""
    bearing = {
        each.code: each for each in plan.notices if each.effect != "none" and not each.accepted
    }
    changed_at = now
    if before and before.records_digest == records:
        changed_at = datetime.fromisoformat(before.records_changed_at)
    after = Announced(
        list_digest=_digest([plan.feasible, plan.spares]),
        total_spares=plan.total_spares,
        plan_id=plan.plan_id,
        notice_codes=sorted(bearing),
        records_digest=records,
        records_changed_at=changed_at.isoformat(),
        is_silent=now - changed_at > timedelta(days=silence_days),
    )
    return list(_events(before, after, plan, bearing)), after


def _events(
    before: Announced | None, after: Announced, plan: SparesResult, notices: dict[str, Notice]
) -> Iterator[Event]:
    if before is None or before.list_digest != after.list_digest:
        earlier = f", where it had {before.total_spares:,}" if before else ""
        yield Event(
            name="sparewise.list.changed",
            message=f"The list for {plan.system} has {plan.total_spares:,} spares{earlier}."
            if plan.feasible
            else f"No list for {plan.system} reaches the target.",
            details={
                "previous_plan_id": before and before.plan_id,
                "previous_total_spares": before and before.total_spares,
                "feasible": plan.feasible,
                "probability": plan.probability,
                "total_spares": plan.total_spares,
                "total_cost": plan.total_cost,
            },
        )
    for code, notice in notices.items():
        if before is None or code not in before.notice_codes:
            yield Event(
                name="sparewise.notice.raised",
                message=f"{plan.system}: {notice.text}",
                details={"code": code, "effect": notice.effect, "remedy": notice.remedy},
            )
    if after.is_silent and not (before and before.is_silent):
        yield Event(
            name="sparewise.records.stopped",
            message=f"No new records of {plan.system} since {after.records_changed_at[:10]}.",
            details={"last_arrived_at": after.records_changed_at},
        )


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]
