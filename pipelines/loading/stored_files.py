"""A version of a file, as the store records it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any, Self

from sparewise.schemas import Notice, tables

from .format_1 import notice_of_note


@dataclass(frozen=True, kw_only=True)
class FileRules:
    """How a file's rows combine with those of others. Most come from its [[source]] block.

    `block` is that block's `file`. `has_niins` says that its part numbers are NIINs.
    `asset_systems` has the system that each of its assets gave its rows. A file that
    `is_narrowed` was kept only for the parts in use. `query` is what the next fetch from a
    database needs to know, and one that `is_changes` has only what changed since the last.
    """

    block: str | None = None
    has_niins: bool = False
    appends: bool = False
    has_returns: bool = False
    has_where: bool = False
    newest_wins: bool = False
    merge_within_hours: float | None = None
    asset_systems: Mapping[str, str | None] = field(default_factory=dict)
    is_narrowed: bool = False
    query: dict[str, Any] | None = None
    is_changes: bool = False


@dataclass(frozen=True, kw_only=True)
class StoredFile:
    """One version of a file or sheet. `fingerprint` covers its content and its mapping.

    A file that format 1 read has no rules until the next load gives it some.
    """

    file_id: int
    load_id: int
    table_name: str
    file: str
    path: str
    fingerprint: str
    content_sha256: str
    headers: Mapping[str, str]
    systems: Sequence[str]
    rows_loaded: int
    rows_rejected: int
    failures_set_aside: int
    notices: Sequence[Notice]
    rules: FileRules
    first_day: date | None
    last_day: date | None
    is_withdrawn: bool = False
    is_from_format_1: bool = False
    has_rules: bool = True

    @classmethod
    def of_row(cls, row: dict[str, Any]) -> Self:
        notes, notices, rules = row.pop("notes"), row.pop("notices"), row.pop("rules")
        is_from_format_1 = notices is None
        return cls(
            **row,
            notices=[*map(notice_of_note, notes)]
            if is_from_format_1
            else [Notice(**notice) for notice in notices],
            rules=FileRules(**(rules or {})),
            is_from_format_1=is_from_format_1,
            has_rules=rules is not None,
        )

    @property
    def notes(self) -> list[str]:
        return [notice.text for notice in self.notices]

    @property
    def table(self) -> tables.Table:
        return tables.TABLES[self.table_name]

    @property
    def is_snapshot(self) -> bool:
        return self.table.is_snapshot

    @property
    def names_niins(self) -> bool:
        """Whether its header calls its part numbers NIINs or NSNs."""
        return tables.is_niin_header(self.headers.get("niin", "niin"))

    @property
    def snapshots(self) -> set[tuple[str, str]]:
        """The table and system of each snapshot that it is part of."""
        return {(self.table_name, system) for system in self.systems if self.is_snapshot}

    def is_still_at(self, path: str) -> bool:
        """Whether a file is at the path. A query is there for as long as its folder is."""
        return (Path(path).parent if self.rules.query else Path(path)).exists()

    def overlaps(self, other: "StoredFile") -> bool:
        """Whether both have records on days that the other covers."""
        if not (self.first_day and self.last_day and other.first_day and other.last_day):
            return False
        return self.first_day <= other.last_day and other.first_day <= self.last_day
