"""The results that the API puts together itself. The others come from `pipelines`."""

from collections.abc import Container
from dataclasses import dataclass, field, replace
from pathlib import Path

from sparewise.pipelines import loading, planning, replaying
from sparewise.schemas import Notice, Result


@dataclass(frozen=True, kw_only=True)
class RunResult(Result):
    """A plan for each system, and the files written. `errors` says why a system has no plan.

    `notices` has those of the load and of every plan. `replays` checks each against its past.
    """

    systems: tuple[planning.SparesResult, ...]
    replays: tuple[replaying.ReplayResult, ...]
    load: loading.IngestResult
    files: tuple[Path, ...]
    errors: dict[str, str]

    @property
    def feasible(self) -> bool:
        return all(plan.feasible for plan in self.systems)


@dataclass(frozen=True, kw_only=True)
class ReportResult(Result):
    """The id of each system's plan, and the files written."""

    plan_ids: dict[str, int]
    files: tuple[Path, ...]


@dataclass(frozen=True, kw_only=True)
class ExportedTable:
    table: str
    file: Path
    rows: int


@dataclass(frozen=True, kw_only=True)
class ExportResult(Result):
    """Each table or view, with the file that holds it and its count of rows."""

    tables: tuple[ExportedTable, ...]


@dataclass(frozen=True)
class InspectedFile:
    """One file or sheet. `table` is None if it would be left out or cannot be read.

    `columns` gives the file's header for each table column, and `unread` its other headers.
    `missing` are required columns; where no table fits, those of the nearest. `problems` would stop
    a load. `source_block` is a [[source]] block for sparewise.toml, ready to edit.

    The rest describe that draft, for a sheet with no block. `layout` names a known export,
    `drafted_tables` are what the draft reads from it, and `guesses` give the reason for each
    setting that is a guess. `codes` counts the values of each column of codes.
    """

    file: str
    sheet: str | None = None
    table: str | None = None
    header_row: int | None = None
    columns: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()
    source_block: str | None = None
    layout: str | None = None
    drafted_tables: tuple[str, ...] = ()
    guesses: dict[str, str] = field(default_factory=dict)
    codes: dict[str, dict[str, int]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class InspectResult(Result):
    """How each file or sheet would be read. `written` is the sparewise.toml, if one was written."""

    files: tuple[InspectedFile, ...]
    written: Path | None = None


def named_notices(plan: planning.SparesResult, skip: Container[str] = ()) -> list[Notice]:
    """A plan's notices, for a result that covers several systems. `skip` holds texts."""
    return [
        replace(notice, text=f"{plan.system}: {notice.text}")
        for notice in plan.notices
        if notice.text not in skip
    ]
