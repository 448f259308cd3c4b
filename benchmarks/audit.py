"""Auditing a ship of 100 systems and 30,000 NIINs, against planning it."""

import math
import shutil
from collections.abc import Iterator
from pathlib import Path

from generators import write_ship
from measuring import Row, Run, run_python

SPAREWISE = ("-m", "sparewise")


def rows(scratch: Path) -> Iterator[Row]:
    niins, fitted = write_ship(scratch / "ship"), scratch / "fitted"
    run_python(*SPAREWISE, "ingest", scratch / "ship", folder=fitted)
    run_python(*SPAREWISE, "fit", folder=fitted)

    def timed(command: str) -> Run:
        folder = shutil.copytree(fitted, scratch / command)
        return run_python(*SPAREWISE, command, "--together", "--json", folder=folder)

    planning, auditing = timed("spares"), timed("audit")
    plan, audit = planning.json(), auditing.json()
    assert audit["probability"] >= 0.85
    assert audit["total_offloaded"] > 0
    assert math.isclose(audit["value_added"], plan["total_cost"], rel_tol=1e-4)
    proof = "proven" if audit["optimal"] else f"gap {audit['gap']:.1e}"
    work = f"`audit --together`, with its page and workbook: 100 systems, {niins:,} NIINs, {proof}"
    yield Row.at_most(work, auditing, "`spares --together`", planning.seconds, 2)
