"""Sheets that would pass for a table, but are not meant as input."""

from sparewise.schemas import InputError, notices

from .findings import Finding
from .recognition import tables_named


def without_own_output(findings: list[Finding], *, is_named: bool) -> list[Finding]:
    """Leave out a plan: its list would pass for stock, and its other sheets for other tables."""
    asked_for = [f for f in findings if f.mapping.sheet and f.layout and not f.layout.is_own_output]
    path = findings[0].path
    if asked_for or (path.stem.casefold() == "spares" and not is_named):
        return asked_for
    notice = notices.reading.FILE_IS_A_PLAN(file=path.name)
    if is_named:
        raise InputError(f"{notice.text} {notice.remedy}")
    return [Finding.left_out(path, path.name, notice)]


def without_side_sheets(findings: list[Finding], table: str | None) -> list[Finding]:
    """Where one table is set for a whole workbook, leave out the sheets without its columns."""

    def fits(finding: Finding) -> bool:
        return bool(finding.layout and finding.layout.match and finding.layout.match.is_complete)

    def is_named(finding: Finding) -> bool:
        sheet = finding.layout.grid.sheet if finding.layout else None
        return finding.mapping.table in tables_named(sheet or "")

    def is_side_sheet(finding: Finding) -> bool:
        mapping, layout = finding.mapping, finding.layout
        if not mapping.table or mapping.sheet or not layout or not layout.match:
            return False
        fitting = [other for other in findings if other.mapping == mapping and fits(other)]
        if is_named(finding) or not fitting:
            return False
        if table and any(map(is_named, fitting)):
            return True
        return not fits(finding) and layout.match.score < 2

    return [
        Finding.left_out(
            finding.path,
            finding.label,
            notices.reading.SHEET_LEFT_OUT(file=finding.label, table=finding.mapping.table),
        )
        if is_side_sheet(finding)
        else finding
        for finding in findings
    ]


def without_hidden_copies(findings: list[Finding]) -> list[Finding]:
    """Leave out a hidden sheet beside a visible one of its table: it is likely an old version."""
    taken = [
        (finding, finding.layout.match.table.name, finding.layout.grid.is_hidden)
        for finding in findings
        if finding.layout and finding.layout.match
    ]
    visible = {table for _, table, is_hidden in taken if not is_hidden}
    copies = [
        f for f, table, hidden in taken if hidden and table in visible and not f.mapping.sheet
    ]
    return [
        Finding.left_out(
            finding.path, finding.label, notices.reading.SHEET_IS_HIDDEN(file=finding.label)
        )
        if any(finding is copy for copy in copies)
        else finding
        for finding in findings
    ]
