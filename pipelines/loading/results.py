"""What a load reports."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from sparewise.schemas import Result, counted

from .history import StoredFile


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
    def of(cls, label: str, file: StoredFile, *, is_new: bool, repeats: int) -> Self:
        return cls(
            file=label,
            table=file.table_name,
            is_new=is_new,
            loaded=file.rows_loaded,
            rejected=file.rows_rejected,
            failures_set_aside=file.failures_set_aside,
            repeats=repeats,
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
        warnings: Sequence[str],
    ) -> Self:
        new = [file for file in files if file.is_new]
        set_aside = [
            f"{file.file}: set aside {counted(file.rejected, 'bad row')} with "
            f"{counted(file.failures_set_aside, 'failure')}. They are listed in core.rejects."
            for file in files
            if file.rejected
        ]
        return cls(
            load_id=load_id,
            loaded=sum(file.loaded for file in new),
            rejected=sum(file.rejected for file in new),
            failures_set_aside=sum(file.failures_set_aside for file in new),
            systems=tuple(systems),
            files=tuple(files),
            warnings=tuple(dict.fromkeys([*set_aside, *warnings])),
        )
