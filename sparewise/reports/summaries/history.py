"""The summaries of `ingest`, `loads` and `forget`."""

from pathlib import Path

from sparewise.pipelines import loading
from sparewise.schemas import counted

from .summary import Summary
from .tables import Table, table_of


def of_ingest(result: loading.IngestResult) -> Summary:
    files = result.files
    columns: dict[str, list[object]] = {
        "File": [file.file for file in files],
        "Table": [file.table for file in files],
        "Rows": [file.loaded for file in files],
        "Set aside": [file.rejected for file in files],
        "Seen before": [file.repeats for file in files],
        "": ["" if file.is_new else "already loaded" for file in files],
    }
    return Summary(
        body=[table_of(columns, brief_rows=None), load_sentence(result)],
        folds_notices=False,
    )


def load_sentence(result: loading.IngestResult) -> str:
    new_files = len({file.file for file in result.files if file.is_new})
    if not new_files:
        return "No new rows to load."
    line = f"Loaded {counted(result.loaded, 'row')} from {counted(new_files, 'file')}."
    if result.rejected:
        failures = counted(result.failures_set_aside, "failure")
        line += f" Set aside {counted(result.rejected, 'row')} with {failures}."
    return line


def of_loads(result: loading.LoadsResult) -> Summary:
    rows = []
    for load in result.loads:
        ended = "withdrawn" if load.withdrawn_at else "no longer counts"
        lines: list[list[object]] = [
            [f.file, f.table, f.loaded, f.rejected, "counts" if f.in_force else ended]
            for f in load.files
        ]
        undone = "withdrawn" if load.withdrawn_at else ""
        lines += [[Path(path).name, "", None, None, undone or "dropped"] for path in load.dropped]
        for line in lines or [["(new settings or file names)", "", None, None, undone]]:
            rows.append([str(load.load_id), f"{load.loaded_at:%Y-%m-%d %H:%M}", *line])
    header = ["Load", "Time (UTC)", "File", "Table", "Rows", "Set aside", "Status"]
    return Summary(body=[Table(header, rows, brief_rows=None)], folds_notices=False)


def of_forget(result: loading.ForgetResult) -> Summary:
    changes = [
        f"{verb} {file.file} of load {file.load_id} ({counted(file.loaded, 'row')})."
        for verb, files in (("Withdrew", result.withdrawn), ("Restored", result.restored))
        for file in files
    ]
    outcome = (
        "Stored plans are unchanged. Run 'sparewise spares' for a new one."
        if changes
        else "It is withdrawn. The rows that count are the same as before."
    )
    return Summary(body=[*changes, outcome], folds_notices=False)
