"""Reading a report without a browser, and a system whose every name is hostile."""

import html
import re
from pathlib import Path
from types import SimpleNamespace

import polars as pl

import sparewise

HOSTILE_NAMES = [
    '<img src="x" onerror="alert(1)">',
    "</script><script>alert(2)</script><!--",
    '=HYPERLINK("x","y")',
    "$\\frac{1}{0}$ {{ 7 * 7 }} &amp; [bold]",
    "<r><t>rich</r>",
    "W" * 300,
]


def words(path):
    """The text of a page, as one line."""
    page = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", Path(path).read_text(encoding="utf-8"))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def write_hostile(folder):
    niins = [f"{index:09d}" for index in range(1, len(HOSTILE_NAMES))] + ["=1+1"]
    blocks = [f"<i>{index}" for index in range(len(niins))]
    tables = {
        "parts": {
            "block_id": blocks,
            "niin": niins,
            "quantity": 1,
            "nomenclature": HOSTILE_NAMES,
            "unit_cost": 10,
        },
        "rbd": {
            "block_id": ["top", *blocks],
            "parent_id": [None] + ["top"] * len(blocks),
            "name": ["\x1b[31m\u202eRED", *HOSTILE_NAMES],
        },
        "a&b": {
            "niin": [*niins, niins[0]],
            "energized_hours": 10_000,
            "critical_failures": ["3"] * len(niins) + ["=<b>cmd</b>"],
        },
    }
    folder.mkdir()
    for name, columns in tables.items():
        pl.DataFrame({**columns, "system": "</title><b>S"}).write_csv(folder / f"{name}.csv")
    return folder


def run_in(work, folder, **options):
    db = work / "store.duckdb"
    plan = sparewise.run(folder, db=db, out=work, prefect=False, **options).systems[0]
    return SimpleNamespace(db=db, plan=plan, page=work / "report.html", book=work / "spares.xlsx")
