"""Showing how files would be read, without loading them."""

from contextlib import suppress
from pathlib import Path

from sparewise.pipelines import reading
from sparewise.schemas import InputError, UsageError, read_folder_defaults

from ..acceptance import (
    with_accepted,
)
from ..results import InspectedFile, InspectResult
from .arguments import Paths, flattened


def inspect(*paths: Paths) -> InspectResult:
    """Tell which table each file is taken for and how its columns match, from its first rows."""
    given = flattened(paths)
    if not given:
        raise UsageError("Name at least one file or folder to inspect.")
    examined = reading.examine(given)
    findings = [finding for _, _, found in examined for finding in found]
    if not findings:
        raise InputError(
            f"There is no table to inspect in {', '.join(map(str, given))}. Name a CSV, Excel or "
            "Parquet file, or the folder that directly holds it."
        )
    result = InspectResult(
        files=tuple(
            _described(finding) for finding in findings if finding.layout or finding.problems
        ),
        notices=tuple(notice for finding in findings for notice in finding.notices),
    )
    return with_accepted(result, _accepted_in(given[0] if given[0].is_dir() else given[0].parent))


def _accepted_in(folder: Path) -> tuple[str, ...]:
    """A slip in [plan] is for `run` to report. It must not hide how the files are read."""
    with suppress(InputError):
        return read_folder_defaults(folder).accept
    return ()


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
