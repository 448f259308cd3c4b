"""The tables to be read from files and folders."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, groupby
from pathlib import Path

from sparewise.schemas import InputError, Notice, notices, tables

from . import files
from .findings import NO_MAPPING, Finding
from .folders import examine_folders
from .periods import ROW_STEP
from .recognition import Layout


@dataclass(frozen=True)
class Source:
    """One table in one file. `part` tells apart several from the same file.

    `fingerprint` covers the content, the sheet and the mapping, but not the file's name.
    `headers` gives the file's own header for each table column that it has.
    `notices` are those about its headers. `siblings` are the other files that the same
    block reads, or that have the same headers where there is no block.
    """

    path: Path
    sheet: str | None
    part: str
    label: str
    table: str
    content_sha256: str
    fingerprint: str
    append: bool
    names_system: bool
    headers: dict[str, str] = field(hash=False)
    notices: tuple[Notice, ...] = field(repr=False, compare=False)
    mapping: tables.SourceMapping = field(repr=False, compare=False)
    layout: Layout = field(repr=False, compare=False)
    match: tables.Match = field(repr=False, compare=False)
    stamp: files.Stamp | None = field(repr=False, compare=False)
    siblings: tuple["Source", ...] = field(default=(), repr=False, compare=False)

    @property
    def has_block(self) -> bool:
        return self.mapping.file != NO_MAPPING.file

    def file_row(self, row_number: int) -> int:
        """The row of the file that a record comes from."""
        return row_number // ROW_STEP if self.mapping.periods else row_number


@dataclass(frozen=True)
class Survey:
    """The sources found. `notices` are about what was left out or is read twice."""

    sources: tuple[Source, ...]
    notices: tuple[Notice, ...]


def survey(
    paths: Sequence[Path],
    *,
    table: str | None = None,
    skip: Sequence[Path] = (),
    drafted: Sequence[tables.SourceMapping] = (),
) -> Survey:
    """Recognise the tables in files and folders, reporting every unusable file at once."""
    examined = examine_folders(paths, table=table, skip=skip, drafted=drafted)
    found = [finding for _, _, findings in examined for finding in findings]
    if problems := dict.fromkeys(line for finding in found for line in finding.problems):
        raise InputError("\n".join(problems))
    sources: list[Source] = []
    for path, stamp, findings in examined:
        if stamp is not None:
            with files.unchanged(path, stamp):
                sources += sources_in(path, stamp, findings)
    left_out = [finding for finding in found if not (finding.layout and finding.layout.match)]
    noticed = [*(each for finding in left_out for each in finding.notices), *_read_twice(sources)]
    _refuse_unnamed_site(sources)
    return Survey(_with_siblings(sources), tuple(dict.fromkeys(noticed)))


def _with_siblings(sources: Sequence[Source]) -> tuple[Source, ...]:
    def family(source: Source) -> object:
        block = source.mapping.file if source.has_block else source.layout.headers
        return source.path.parent, source.table, block

    families: dict[object, list[Source]] = defaultdict(list)
    placed = []
    for source in sources:
        members = families[family(source)]
        placed.append((source, members, len(members)))
        members.append(source)
    return tuple(
        replace(source, siblings=(*members[:place], *members[place + 1 :]))
        for source, members, place in placed
    )


def _refuse_unnamed_site(sources: Sequence[Source]) -> None:
    """Beside a list of assets, a log taken for one site would have all its failures left out."""
    named = [s for s in sources if s.table == "assets" and "asset" in s.headers]
    for log in sources if named else ():
        if "constants.asset" in log.mapping.guessed:
            raise InputError(
                f"{log.label} is taken for the events table, but has no column asset, while "
                f"{named[0].label} names the assets. Set columns.asset or constants.asset in a "
                "[[source]] block of sparewise.toml; `sparewise inspect` drafts it."
            )


def _read_twice(sources: Sequence[Source]) -> Iterator[Notice]:
    """Sheets that two blocks read alike. A block for *.csv gives no defaults to another block."""
    for _, group in groupby(sources, key=lambda source: (source.path, source.sheet)):
        for one, other in combinations(group, 2):
            is_alike = all(
                one.headers[name] == other.headers[name]
                for name in one.headers.keys() & other.headers.keys()
            )
            is_split = one.mapping.where and other.mapping.where
            if one.table == other.table and is_alike and not is_split:
                yield notices.reading.FILE_READ_TWICE(file=one.label, table=one.table)


def sources_in(path: Path, stamp: files.Stamp, findings: list[Finding]) -> list[Source]:
    usable = [(f, f.layout, f.layout.match) for f in findings if f.layout and f.layout.match]
    content = files.content_hash(path) if usable else ""
    sources: list[Source] = []
    for finding, layout, match in usable:
        mapping, sheet, table = finding.mapping, layout.grid.sheet, match.table.name
        settings = mapping.model_dump(
            mode="json", exclude={"file", "sheet", "table", "append"}, exclude_defaults=True
        )
        looked_up = [files.content_hash(s.path) for each in layout.lookups for s in each.sheets]
        identity = json.dumps([content, sheet, table, settings, *looked_up], sort_keys=True)
        fingerprint = hashlib.sha256(identity.encode()).hexdigest()
        if any(source.fingerprint == fingerprint for source in sources):
            continue
        earlier = sum(source.sheet == sheet for source in sources)
        sources.append(
            Source(
                path=path,
                sheet=sheet,
                part=(sheet or "") + (f"#{earlier + 1}" if earlier else ""),
                label=finding.label,
                table=table,
                content_sha256=content,
                fingerprint=fingerprint,
                append=mapping.append,
                names_system="system" in match.positions or "system" in mapping.constants,
                headers={name: match.headers[place] for name, place in match.positions.items()},
                notices=finding.notices,
                mapping=mapping,
                layout=layout,
                match=match,
                stamp=stamp,
            )
        )
    return sources
