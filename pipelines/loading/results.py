"""What a load reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from sparewise.schemas import Notice, Result

from .stored_files import StoredFile


@dataclass(frozen=True, kw_only=True)
class LoadedFile:
    """A file or sheet. If it is not new, the counts are from when it was first loaded.

    `repeats` counts its records that an earlier export held too.
    """

    file: str
    table: str
    is_new: bool
    loaded: int
    rejected: int
    failures_set_aside: int
    repeats: int

    @classmethod
    def of(cls, label: str, file: StoredFile, counts: Mapping[str, int], *, is_new: bool) -> Self:
        """`counts` is the file's row of `loading/count_repeats`, if it has one."""
        unmatched = counts.get("unmatched", 0)
        return cls(
            file=label,
            table=file.table_name,
            is_new=is_new,
            loaded=file.rows_loaded - counts.get("returned", 0) - unmatched,
            rejected=file.rows_rejected + unmatched,
            failures_set_aside=file.failures_set_aside,
            repeats=counts.get("repeats", 0),
        )


@dataclass(frozen=True, kw_only=True)
class IngestResult(Result):
    """The rows that this load added and set aside. `load_id` is None if nothing was new."""

    load_id: int | None
    loaded: int
    rejected: int
    failures_set_aside: int
    systems: tuple[str, ...]
    files: tuple[LoadedFile, ...]

    @classmethod
    def of(
        cls,
        load_id: int | None,
        systems: Sequence[str],
        files: Sequence[LoadedFile],
        notices: Sequence[Notice],
    ) -> Self:
        new = [file for file in files if file.is_new]
        return cls(
            load_id=load_id,
            loaded=sum(file.loaded for file in new),
            rejected=sum(file.rejected for file in new),
            failures_set_aside=sum(file.failures_set_aside for file in new),
            systems=tuple(systems),
            files=tuple(files),
            notices=tuple(notices),
        )
