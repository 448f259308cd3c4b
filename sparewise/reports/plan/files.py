"""The files written for each plan."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from sparewise.pipelines import cores, planning, progress, store
from sparewise.schemas import SparewiseError

from ..csv_text import csv_bytes
from ..files import replacing
from ..summaries.spares_columns import spares_columns
from .drafts import write_drafts
from .page import plan_page
from .record import read_record
from .workbook import plan_workbook


def write_outputs(
    database: store.Database, db: Path, plans: Sequence[tuple[planning.SparesResult, Path]]
) -> list[Path]:
    """Write each plan's files to its folder. `database` is the store at `db`."""
    contents = cores.shared_map(
        partial(_contents_from, db), [plan for plan, _ in plans], partial(_contents, database)
    )
    return [
        path
        for (plan, folder), own in zip(plans, contents, strict=True)
        for path in _write(database, plan, folder, own)
    ]


def _contents(database: store.Database, plan: planning.SparesResult) -> list[bytes]:
    with progress.stage(f"Writing the report for {plan.system}"), _collector_paused():
        record = read_record(database, plan)
        return [_csv(plan), plan_workbook(record), plan_page(record).encode()]


def _contents_from(db: Path, plan: planning.SparesResult) -> list[bytes]:
    with store.read_store(db) as database:
        return _contents(database, plan)


def _write(
    database: store.Database, plan: planning.SparesResult, folder: Path, contents: list[bytes]
) -> list[Path]:
    """Write the list, the workbook and the report, so that all three are of one plan."""
    paths = [folder / name for name in ("spares.csv", "spares.xlsx", "report.html")]
    _refuse_if_held(paths, plan.plan_id)
    with ExitStack() as drafts:
        for path, content in zip(paths, contents, strict=True):
            drafts.enter_context(replacing(path)).write_bytes(content)
    return paths + write_drafts(database, plan.system, folder)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large plan makes half a million cells and no garbage, and scanning them costs a second."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _refuse_if_held(paths: list[Path], plan_id: int) -> None:
    """Excel on Windows lets nobody else write to a file that it has open."""
    for path in filter(os.path.isfile, paths):
        try:
            path.open("rb+").close()
        except OSError as error:
            raise SparewiseError(
                f"{path} is open in another program, such as Excel, or is read-only. No file in "
                "its folder was changed, and the plan is in the store. Close it and run the "
                f"command again, or run 'sparewise report --plan {plan_id} --out FOLDER'."
            ) from error


def _csv(plan: planning.SparesResult) -> bytes:
    fields = [column.field for column in spares_columns(plan)]
    rows = ([plan.system, *(getattr(line, name) for name in fields)] for line in plan.lines)
    return csv_bytes(["system", *fields], rows)
