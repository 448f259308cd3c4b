"""The files behind a plan, and the rows that were set aside."""

from typing import Any

from ..summaries.tables import Table, table_of
from .record import PlanRecord, Row

_VALUE_LETTERS = 60
_FILE_COLUMNS = {
    "File": "file",
    "Table": "table_name",
    "Rows loaded": "rows_loaded",
    "Rows set aside": "rows_rejected",
    "Failures set aside": "failures_set_aside",
    "Also in a newer file": "rows_repeated",
    "Id in the store": "file_id",
}
_REJECT_COLUMNS = {
    "File": "file",
    "Column": "column",
    "Rows": "rows",
    "Reason": "reason",
    "First row": "first_row",
    "Its value": "first_value",
    "Remedy": "remedy",
}


def quality_view(record: PlanRecord) -> dict[str, Any]:
    files = record.files
    if not record.total("rows_repeated"):
        files = [file | {"rows_repeated": None} for file in files]
    reasons = [row | {"first_value": _cut(row["first_value"])} for row in record.reject_reasons]
    return {
        "files": _table(_FILE_COLUMNS, files, "Input files"),
        "rejects": _table(_REJECT_COLUMNS, reasons, "Why rows were set aside"),
    }


def _table(columns: dict[str, str], rows: list[Row], caption: str) -> Table:
    cells = {heading: [row[name] for row in rows] for heading, name in columns.items()}
    return table_of(cells, caption=caption)


def _cut(value: str | None) -> str | None:
    return f"{value[:_VALUE_LETTERS]}…" if value and value[_VALUE_LETTERS:] else value
