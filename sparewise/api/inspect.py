"""Showing how files would be read, without loading them."""

from sparewise.pipelines import reading
from sparewise.schemas import InputError, UsageError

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
    return InspectResult(
        files=tuple(
            _described(finding) for finding in findings if finding.layout or finding.problems
        ),
        warnings=tuple(
            dict.fromkeys(warning for finding in findings for warning in finding.warnings)
        ),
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
