"""The [[source]] blocks that are database queries, as sources of a load."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from sparewise.schemas import InputError, tables

from .. import progress, reading
from ..store import NoStoreError, read_store
from .history import History
from .stored_files import StoredFile


class NeedsAllRowsError(Exception):
    """The changes that were fetched do not continue what the store has."""


@dataclass(frozen=True, kw_only=True)
class Query:
    """A fetched query. With `follows`, its source has only what changed since that file.

    `state` is stored with the file, for the next fetch.
    """

    source: reading.Source
    state: dict[str, Any]
    follows: int | None = None
    is_unchanged: bool = False


@dataclass(frozen=True)
class Fetcher:
    """Fetches into `scratch`, and only what has changed unless `takes_all`."""

    db: Path
    scratch: Path
    takes_all: bool

    def queries(self, folder: Path, system: str | None) -> Iterator[Query]:
        blocks = [block for block in reading.read_blocks(folder) if block.query]
        ignored = [block.file for block in reading.read_blocks(folder) if block.ignore]
        for block in blocks:
            path = folder / block.file
            if path.exists() or sum(b.file.casefold() == block.file.casefold() for b in blocks) > 1:
                raise InputError(
                    f"sparewise.toml: the name {block.file!r} is taken by a file or another query. "
                    "Give each query a name of its own."
                )
            if not any(reading.name_matches(block.file, pattern) for pattern in ignored):
                with progress.stage(f"Fetching {block.file}"):
                    yield self._query(block, path, system)

    def _query(self, block: tables.SourceMapping, path: Path, system: str | None) -> Query:
        from .. import fetching

        # A changed mapping must be applied to every row, and so must a changed lookup.
        looked_up = [
            (file.name, reading.content_hash(file))
            for file in sorted(path.parent.iterdir())
            if any(reading.name_matches(file.name, lookup.file) for lookup in block.lookup)
        ]
        settings = _digest(block.model_dump(mode="json", exclude_defaults=True), system, looked_up)
        versions = [] if self.takes_all or not block.changed_column else self._versions(path)
        state = (versions[-1].rules.query if versions else None) or {}
        held = None
        if state.get("settings") == settings and state["bookmark"]:
            held = fetching.Held(
                bookmark=fetching.Bookmark(**state["bookmark"]),
                may_add=not versions[-1].is_snapshot,
                job_column=state["job_column"],
                rows_of_jobs=partial(self._rows_of_jobs, [file.file_id for file in versions]),
            )
        fetched = fetching.fetch(block, held, Path(mkdtemp(dir=self.scratch)))
        source = reading.source_of_rows(fetched.file, path, block)
        own_headers = source.match.headers[: source.layout.width]
        job_column = source.headers.get("job_id")
        state = {
            "settings": settings,
            "bookmark": fetched.bookmark and asdict(fetched.bookmark),
            "job_column": job_column if job_column in own_headers else None,
        }
        if fetched.extent == "all":
            return Query(source=source, state=state)
        last = versions[-1]
        if fetched.extent == "nothing":
            source = replace(source, fingerprint=last.fingerprint, append=last.rules.appends)
            return Query(source=source, state=state, follows=last.file_id, is_unchanged=True)
        # Two nights' changes may read the same, and yet both count.
        identity = _digest(source.fingerprint, last.file_id)
        source = replace(source, fingerprint=identity, content_sha256=identity, append=True)
        return Query(source=source, state=state, follows=last.file_id)

    def _versions(self, path: Path) -> list[StoredFile]:
        with suppress(NoStoreError), read_store(self.db) as database:
            history = History.of(database)
            return [history.files[i] for i in history.held_at.get((str(path), ""), [])]
        return []

    def _rows_of_jobs(self, file_ids: list[int], jobs: list[str]) -> int | None:
        if not jobs:
            return 0
        with read_store(self.db) as database:
            (held,) = database.rows("loading/rows_of_jobs", file_ids=file_ids, jobs=jobs)
        # A bad row would stay listed after it was put right.
        return None if held["has_rejects"] else int(held["row_count"])


def _digest(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()
