"""Seeded, simulated inputs at the size of a whole ship and of a whole navy's log."""

from datetime import date
from pathlib import Path
from typing import Literal

import numpy as np
import polars as pl

SHIP_YEARS, YEAR_HOURS = 30, 8766
LOG_START, LOG_DAYS, LOG_ASSETS, LOG_DUTY = date(2015, 1, 1), 3650, 200, 0.7
_ROWS_AT_ONCE = 1_000_000


def niin_names(count: int) -> pl.Series:
    return (pl.int_range(count, eager=True) + 10_000_000).cast(pl.String).str.zfill(9)


def write_whole_radar(
    folder: Path, niins: int = 20_000, blocks: int = 7_382, system: str = "RADAR", seed: int = 0
) -> int:
    """Four tables, with 2.25 part rows for each NIIN. Returns the number of copies installed."""
    rng = np.random.default_rng(seed)
    # A top block, 6 subsystems, a tenth as cabinets, and the rest as modules in those.
    block, last_cabinet = np.arange(blocks), 7 + blocks // 10
    parent = np.where(
        block < last_cabinet, rng.integers(1, 7, blocks), rng.integers(7, last_cabinet, blocks)
    )
    parent[:7] = 0
    installed = np.where(block < 7, 1, rng.choice([1, 1, 1, 1, 1, 2, 2, 3, 4], blocks))
    required = np.maximum(installed - (rng.random(blocks) < 0.3), 1)
    standby = (required < installed) & (rng.random(blocks) < 0.25)

    rows = int(2.25 * niins)
    # Most NIINs are in one block, and a few are in very many.
    niin = np.r_[np.arange(niins), (niins * rng.random(rows - niins) ** 2).astype(int)]
    place, quantity = rng.integers(7, blocks, rows), rng.choice([1, 1, 1, 1, 2, 2, 4], rows)
    running = np.where(standby, required, installed)
    operating = np.bincount(niin, quantity * (running * running[parent])[place])
    hours = operating * SHIP_YEARS * YEAR_HOURS
    failures = rng.poisson(2e-8 * rng.lognormal(0, 1.6, niins) * hours)

    names, price = niin_names(niins), (1 + rng.lognormal(6, 1.5, niins)).round(2)
    parts = pl.DataFrame({"block_id": place, "niin": names.gather(niin), "quantity": quantity})
    tables = {
        "rbd": pl.DataFrame(
            {
                "block_id": block,
                "parent_id": [None, *parent[1:].tolist()],
                "name": [f"Block {number}" for number in block],
                "installed": installed,
                "required": required,
                "redundancy": np.where(standby, "standby", "active"),
            }
        ),
        "parts": parts.with_columns(nomenclature="Part " + pl.col("niin"), unit_cost=price[niin]),
        "impact": parts.select("niin", "block_id")
        .unique(maintain_order=True)
        .with_columns(part_impact=pl.lit("critical"), block_impact=pl.lit("major")),
        "failure_metrics": pl.DataFrame(
            {"niin": names, "energized_hours": hours.astype(int), "critical_failures": failures}
        ).with_columns(start_date=date(2015, 1, 1), end_date=date(2024, 12, 31)),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.with_columns(system=pl.lit(system)).write_csv(folder / f"{system}_{name}.csv")
    return int(quantity @ (installed * installed[parent])[place])


def write_systems(folder: Path, count: int, niins: int) -> Path:
    """Several different systems, each with as many blocks to a NIIN as the whole radar."""
    for number in range(count):
        write_whole_radar(folder, niins, niins * 7_382 // 20_000, f"SYSTEM-{number}", seed=number)
    return folder


def write_ship(folder: Path, systems: int = 100, niins: int = 300, common: int = 30) -> int:
    """Systems with `niins` of their own and `common` ones that all use, and a stock in which some
    NIINs are short and others in surplus. Returns the number of different NIINs."""
    write_systems(folder, systems, niins + common)
    number, last_own = pl.col("niin").cast(pl.Int64), int(niin_names(niins)[-1])
    system = pl.col("system").str.strip_prefix("SYSTEM-").cast(pl.Int64)
    own = number + (number <= last_own) * (system + 1) * (niins + common)
    for table in ("rbd", "parts", "impact", "failure_metrics"):
        paths = sorted(folder.glob(f"*_{table}.csv"))
        rows = pl.concat(pl.read_csv(path, infer_schema=False) for path in paths)
        if table != "rbd":
            rows = rows.with_columns(niin=own.cast(pl.String).str.zfill(9))
        rows.write_csv(folder / f"{table}.csv")
        for path in paths:
            path.unlink()
    on_hand = np.random.default_rng(0).choice([0, 0, 1, 2, 4], rows.height)
    rows.select("system", "niin", on_hand=on_hand).write_csv(folder / "stock.csv")
    return systems * niins + common


def write_unlike_blocks(folder: Path, required: int, count: int) -> Path:
    """A choice among blocks of one part each. About a quarter fail in 90 days."""
    rng, blocks, names = np.random.default_rng(0), list(range(1, count + 1)), niin_names(count)
    tables = {
        "rbd": {
            "block_id": [0, *blocks],
            "parent_id": [None, *[0] * count],
            "children_required": [required, *[None] * count],
        },
        "parts": {
            "block_id": blocks,
            "niin": names,
            "quantity": 1,
            "unit_cost": (1 + rng.lognormal(6, 1, count)).round(2),
        },
        "failure_metrics": {"niin": names, "mtbf_hours": rng.lognormal(9, 0.6, count).round()},
    }
    folder.mkdir(parents=True)
    for name, table in tables.items():
        pl.DataFrame(table).write_csv(folder / f"{name}.csv")
    return folder


class Log:
    """A fleet's work orders in date order, with the parts list and the assets that go with them.

    `detail` adds a position to every event, or else a time of day, a meter reading and a serial.
    """

    def __init__(
        self, detail: Literal["positions", "meters"] | None = None, niins: int = 20_000
    ) -> None:
        self._rng = np.random.default_rng(0)
        self._detail = detail
        self._niins = niin_names(niins)
        self._assets = pl.Series([f"SHIP-{number:03d}" for number in range(LOG_ASSETS)])
        self._copies = self._rng.choice([1, 1, 2, 2, 4, 8], niins)
        demand = self._copies * self._rng.lognormal(0, 1.3, niins)
        self._shares = np.cumsum(demand / demand.sum())
        self._jobs = 0

    def write_snapshots(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        end = date.fromordinal(LOG_START.toordinal() + LOG_DAYS + 1)
        parts = {"system": "PLANT", "niin": self._niins, "quantity": self._copies}
        pl.DataFrame(parts).write_csv(folder / "parts.csv")
        pl.DataFrame({"system": "PLANT", "asset": self._assets}).with_columns(
            observed_from=LOG_START, observed_to=end, duty_cycle=LOG_DUTY
        ).write_csv(folder / "assets.csv")

    def write_events(self, path: Path, rows: int, first_day: int = 0, days: int = LOG_DAYS) -> None:
        with path.open("wb") as file:
            for start in range(0, rows, _ROWS_AT_ONCE):
                number = np.arange(start, min(start + _ROWS_AT_ONCE, rows))
                day = first_day + number * days // rows
                self._events(day).write_csv(file, include_header=start == 0)

    def _events(self, day: np.ndarray) -> pl.DataFrame:
        rng, count = self._rng, len(day)
        niin = np.minimum(np.searchsorted(self._shares, rng.random(count)), len(self._niins) - 1)
        self._jobs += count
        events = pl.DataFrame(
            {
                "system": "PLANT",
                "job_id": np.arange(self._jobs - count, self._jobs),
                "asset": self._assets.gather(rng.integers(0, LOG_ASSETS, count)),
                "niin": self._niins.gather(niin),
                "date": np.datetime64(LOG_START) + day.astype("timedelta64[D]"),
                "action": pl.Series(["failure", "preventive"]).gather(rng.binomial(1, 0.2, count)),
                "quantity": 1,
            }
        ).with_columns(job_id="J" + pl.col("job_id").cast(pl.String).str.zfill(9))
        if self._detail == "positions":
            return events.with_columns(position=rng.integers(0, self._copies[niin]) + 1)
        if self._detail == "meters":
            second = day * 86_400 + rng.integers(0, 86_400, count)
            instant = np.datetime64(LOG_START, "ms") + second.astype("timedelta64[s]")
            return events.with_columns(
                date=pl.Series(instant).dt.to_string("%Y-%m-%d %H:%M:%S"),
                meter_hours=(LOG_DUTY * second / 3600).round(1),
                serial="SN" + pl.Series(rng.integers(0, 10**6, count)).cast(pl.String),
            )
        return events
