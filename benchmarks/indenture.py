"""5,000 assemblies of 4 parts each, against the same 25,000 NIINs in no assembly."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
from generators import SHIP_YEARS, YEAR_HOURS, niin_names
from measuring import Row, run_python

SPAREWISE = ("-m", "sparewise")
PARTS_IN_EACH = 4


def write_assemblies(folder: Path, assemblies: int, *, is_flat: bool) -> Path:
    """An assembly costs from 0.6 to 2 times its parts together, so either may be worth carrying."""
    rng, shape = np.random.default_rng(0), (assemblies, 1 + PARTS_IN_EACH)
    names = niin_names(assemblies * shape[1])
    price = 1 + rng.lognormal(6, 1.2, shape)
    price[:, 0] = price[:, 1:].sum(axis=1) * rng.uniform(0.6, 2, assemblies)
    quantity = rng.choice([1, 1, 1, 2, 4], shape)
    quantity[:, 0] = 1
    hours = quantity.ravel() * SHIP_YEARS * YEAR_HOURS
    row = pl.int_range(pl.len())
    parts = pl.DataFrame(
        {"niin": names, "quantity": quantity.ravel(), "unit_cost": price.ravel().round(2)}
    )
    if not is_flat:
        parent = pl.col("niin").gather(row // shape[1] * shape[1])
        parts = parts.with_columns(parent_niin=pl.when(row % shape[1] > 0).then(parent))
    failures = rng.poisson(2e-7 * rng.lognormal(0, 1.6, len(names)) * hours)
    metrics = {"niin": names, "energized_hours": hours, "critical_failures": failures}
    folder.mkdir(parents=True, exist_ok=True)
    parts.write_csv(folder / "parts.csv")
    pl.DataFrame(metrics).write_csv(folder / "failure_metrics.csv")
    return folder


def rows(scratch: Path) -> Iterator[Row]:
    runs, plans = [], []
    for name in ("flat", "indentured"):
        data = write_assemblies(scratch / name, 5000, is_flat=name == "flat")
        db = "--db", scratch / f"{name}.duckdb"
        for command in (("ingest", data), ("fit",)):
            run_python(*SPAREWISE, *command, *db, folder=scratch)
        # Only once, since a second run would find the plan in the store.
        runs.append(run_python(*SPAREWISE, "spares", *db, folder=scratch))
        plans += run_python(
            *SPAREWISE, "query", "--json", "FROM out.plans LIMIT 1", *db, folder=scratch
        ).json()
    flat, plan = plans
    assert plan["probability"] >= 0.85
    assert plan["total_cost"] < flat["total_cost"]
    proof = "proven" if plan["optimal"] else f"gap {plan['gap']:.1e}"
    work = f"`spares` for 5,000 assemblies of 4 parts, least cost, {proof}"
    yield Row.at_most(work, runs[1], "the same NIINs in no assembly", runs[0].seconds, 3)
