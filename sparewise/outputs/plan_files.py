"""The files written for each plan."""

from pathlib import Path

from sparewise.pipelines import planning, store

from .csv_text import csv_text
from .files import replacing

_CSV_COLUMNS = (
    "niin",
    "nomenclature",
    "on_hand",
    "spares",
    "unit_cost",
    "total_cost",
    "priority",
    "probability_lost",
    "failures",
    "mdbcf_days",
)


def write_outputs(
    database: store.Database, plan: planning.SparesResult, folder: Path
) -> list[Path]:
    return [_write_csv(plan, folder / "spares.csv")]


def _write_csv(plan: planning.SparesResult, path: Path) -> Path:
    rows = ([plan.system, *(getattr(line, name) for name in _CSV_COLUMNS)] for line in plan.lines)
    text = csv_text(["system", *_CSV_COLUMNS], rows)
    with replacing(path) as draft:
        # Excel needs the byte-order mark to read UTF-8. Other tools are better without it.
        draft.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))
    return path
