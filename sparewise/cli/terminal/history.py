"""The summaries of `loads` and `forget`."""

from collections.abc import Iterator
from pathlib import Path

from sparewise.pipelines import loading
from sparewise.schemas import counted

from .printing import Block, table


def loads(result: loading.LoadsResult) -> Iterator[Block]:
    rows = []
    for load in result.loads:
        ended = "withdrawn" if load.withdrawn_at else "no longer counts"
        lines = [
            [f.file, f.table, f"{f.loaded:,}", f"{f.rejected:,}", "counts" if f.in_force else ended]
            for f in load.files
        ]
        undone = "withdrawn" if load.withdrawn_at else ""
        lines += [[Path(path).name, "", "-", "-", undone or "dropped"] for path in load.dropped]
        for line in lines or [["(new settings or file names)", "", "-", "-", undone]]:
            rows.append([load.load_id, f"{load.loaded_at:%Y-%m-%d %H:%M}", *line])
    yield table(["Load", "Time (UTC)", "File", "Table", "Rows", "Set aside", "Status"], rows)


def forget(result: loading.ForgetResult) -> Iterator[Block]:
    for verb, files in (("Withdrew", result.withdrawn), ("Restored", result.restored)):
        for file in files:
            yield f"{verb} {file.file} of load {file.load_id} ({counted(file.loaded, 'row')})."
    if result.withdrawn or result.restored:
        yield "Stored plans are unchanged. Run 'sparewise spares' for a new one."
    else:
        yield "It is withdrawn. The rows that count are the same as before."
