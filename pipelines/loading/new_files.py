"""Storing the sources that a load has not seen before, each under its systems."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import polars as pl

from sparewise.schemas import Fault, InputError, counted

from .. import progress, reading
from ..store import Database, template
from .asset_systems import Register
from .importing import Imported, import_source
from .part_numbers import record_spellings
from .requests import Request, place_of
from .row_writer import row_writer
from .stored_files import FileRules, StoredFile
from .systems import SystemNames, only_system

Candidates = Callable[[reading.Source, Sequence[str]], list[str]]
"""The systems that a source's rows may belong to, given those that the load has just named."""


class NewFiles:
    """Gathers the faults of every file, so that one refusal lists them all."""

    def __init__(
        self,
        database: Database,
        load_id: int,
        request: Request,
        spelled: SystemNames,
        candidates: Candidates,
    ) -> None:
        self._database, self._load_id, self._request = database, load_id, request
        self._spelled, self._candidates = spelled, candidates
        self.faults: list[Fault] = []
        self.problems: list[str] = []
        self._over_limit: list[str] = []

    def store(
        self,
        sources: Sequence[reading.Source],
        *,
        system: str | None = None,
        register: Register | None = None,
        sought: pl.Series | None = None,
    ) -> list[StoredFile]:
        """A file for each source, with `system` or `register` for the rows that name no system.

        `sought` has the part numbers that the sources were narrowed to.
        """
        if not sources:
            return []
        read: dict[str, tuple[int, reading.Source, Imported]] = {}
        first_id = self._database.value("loading/next_file_id")
        with row_writer(self._database) as writer:
            for source in (each for each in sources if each.fingerprint not in read):
                file_id, found = first_id + len(read), Imported()
                try:
                    with progress.stage(f"Loading {source.label}"):
                        found = import_source(
                            writer, source, file_id, self._spelled, system, register
                        )
                except InputError as error:
                    self.problems.append(str(error))
                read[source.fingerprint] = file_id, source, found
        named = sorted({name for _, _, found in read.values() for name in found.systems})
        stored = {key: self._record(*entry, named, sought) for key, entry in read.items()}
        self._database.append_records("core.files", list(stored.values()))
        record_spellings(self._database, stored.values())
        return [stored[source.fingerprint] for source in sources]

    def check_limit(self, file: StoredFile, rejected: int, faults: Sequence[Fault]) -> None:
        rows = file.rows_loaded + file.rows_rejected
        if file.rules.is_changes and file.rules.query and file.rules.query["bookmark"]:
            # One bad row among a night's few changes is no worse than in the whole result.
            rows = max(rows, file.rules.query["bookmark"]["rows"])
        if rows and rejected / rows > self._request.max_rejects:
            self.faults += faults
            self._over_limit.append(
                f"{file.file} has {counted(rejected, 'bad row')} in {rows:,}, more "
                f"than the {100 * self._request.max_rejects:g}% that --max-rejects allows."
            )

    def refuse_if_faulty(self) -> None:
        if self.faults or self.problems:
            lines = ["Nothing was loaded. Correct the following, then run the command again."]
            faults = sorted(self.faults, key=lambda fault: (fault.file, fault.row or 0))
            raise InputError("\n".join([*lines, *self.problems, *self._over_limit]), faults)

    def _record(
        self,
        file_id: int,
        source: reading.Source,
        found: Imported,
        named: list[str],
        sought: pl.Series | None,
    ) -> StoredFile:
        found = self._with_systems(file_id, source, found, named)
        mapping, query = source.mapping, self._request.queries.get(place_of(source))
        file = StoredFile(
            file_id=file_id,
            load_id=self._load_id,
            table_name=source.table,
            file=source.label,
            path=place_of(source)[0],
            fingerprint=source.fingerprint,
            content_sha256=source.content_sha256,
            headers=source.headers,
            systems=found.systems,
            rows_loaded=found.rows_loaded,
            rows_rejected=found.rows_rejected,
            failures_set_aside=found.failures_set_aside,
            notices=found.notices,
            rules=FileRules(
                block=mapping.file,
                has_niins=found.has_niins,
                appends=source.append,
                has_returns=mapping.nets_reversals,
                has_where=bool(mapping.where),
                newest_wins=mapping.newest_wins,
                merge_within_hours=mapping.merge_within_hours,
                asset_systems=found.asset_systems,
                is_narrowed=sought is not None,
                query=query.state if query else None,
                is_changes=bool(query and query.follows),
            ),
            first_day=found.first_day,
            last_day=found.last_day,
        )
        if sought is not None:
            numbers = sought.to_frame().with_columns(file_id=pl.lit(file_id, pl.Int64))
            self._database.append("core.sought_numbers", numbers)
        if file.is_snapshot:
            self.faults += found.faults
        else:
            self.check_limit(file, file.rows_rejected, found.faults)
        return file

    def _with_systems(
        self, file_id: int, source: reading.Source, found: Imported, named: list[str]
    ) -> Imported:
        if found.systems and not found.rows_without_system:
            return found
        candidates = self._candidates(source, named)
        is_for_all = source.match.table.is_reference
        if found.rows_without_system:
            if not is_for_all:
                only_system(candidates, source, found.rows_without_system)
            script = template("loading/name_systems", table=source.table)
            self._database.run(script, file_id=file_id, systems=candidates)
            return replace(found, systems=sorted({*found.systems, *candidates}))
        # An empty stock list still replaces the last one, and bad rows are still listed.
        if len(candidates) == 1 or found.rows_rejected or is_for_all:
            return replace(found, systems=candidates)
        return found
