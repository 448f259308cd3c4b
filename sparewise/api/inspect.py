"""Showing how files would be read, without loading them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from sparewise.pipelines import inspecting, reading
from sparewise.schemas import InputError, UsageError, notices, read_folder_defaults

from ..acceptance import (
    with_accepted,
)
from ..results import InspectedFile, InspectResult
from .arguments import Paths, flattened


def inspect(*paths: Paths, write: bool = False) -> InspectResult:
    """Tell what each file is taken for, and draft the settings that read it.

    `write` saves them as the folder's sparewise.toml, unless it has one. The result then says
    how the files are read with it.
    """
    given = flattened(paths)
    if not given:
        raise UsageError("Name at least one file or folder to inspect.")
    inspection = inspecting.inspect_paths(given)
    findings = inspection.findings
    if not findings:
        raise InputError(
            f"There is no table to inspect in {', '.join(map(str, given))}. Name a CSV, Excel or "
            "Parquet file, or the folder that directly holds it."
        )
    written = inspecting.write_settings(given, inspection) if write else None
    if written:
        findings = [each for _, _, found in reading.examine_folders(given) for each in found]
    found = [notice for finding in findings for notice in finding.notices]
    if not inspection.has_records:
        found.append(notices.reading.NO_FAILURE_RECORDS())
    result = InspectResult(
        files=tuple(_sheets(findings, inspection)), notices=tuple(found), written=written
    )
    return with_accepted(result, _accepted_in(given[0] if given[0].is_dir() else given[0].parent))


def _accepted_in(folder: Path) -> tuple[str, ...]:
    """A slip in [plan] is for `run` to report. It must not hide how the files are read."""
    with suppress(InputError):
        return read_folder_defaults(folder).accept
    return ()


def _sheets(
    findings: list[reading.Finding], inspection: inspecting.Inspection
) -> Iterator[InspectedFile]:
    """One for each reading of a sheet. A draft's text is given once, so that the texts add up."""
    listed = [each for each in findings if each.layout or each.problems]
    places = {each.place for each in listed}
    # A file that is only looked up, or is left out, has a draft and no reading.
    for drafted in inspection.drafts.values():
        listed += [each for each in drafted.draft.sample.findings if each.place not in places]
        places.update(each.place for each in listed)
    told = set[int]()
    for finding in sorted(listed, key=lambda each: each.path):
        file, sheet_draft = _described(finding), inspection.drafts.get(finding.place)
        if sheet_draft is None:
            yield file
            continue
        draft, is_first = sheet_draft.draft, id(sheet_draft) not in told
        told.add(id(sheet_draft))
        is_read = any(finding is each for each in findings)
        yield replace(
            file if is_read else replace(file, table=None, columns={}, missing=(), problems=()),
            source_block=sheet_draft.text if is_first else "",
            layout=draft.layout,
            drafted_tables=tuple(block.table for block in draft.blocks if block.table),
            guesses={name: b.remarks[name] for b in draft.blocks for name in b.guessed},
            codes=sheet_draft.codes,
            problems=(*(file.problems if is_read else ()), *sheet_draft.problems),
        )


def _described(finding: reading.Finding) -> InspectedFile:
    layout, mapping = finding.layout, finding.mapping
    if layout is None:
        return InspectedFile(finding.path.name, problems=finding.problems)
    match = reading.nearest_match(layout, mapping)
    return InspectedFile(
        file=finding.path.name,
        sheet=layout.grid.sheet,
        table=match.table.name if layout.match else None,
        header_row=layout.header_row,
        columns={name: match.headers[place] for name, place in match.positions.items()},
        constants=dict(mapping.constants),
        missing=match.missing,
        unread=tuple(match.headers[place] for place in match.unused),
        problems=finding.problems,
        source_block=reading.draft_block(finding, layout),
    )
