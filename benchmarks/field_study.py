"""Does an 85% list deliver 85% on real records?    python benchmarks/field_study.py [SET ...]

The sets are raf, refinery and excavators, from the folder that SPAREWISE_FIELD_DATA names. Lists
are made by the product's own commands from the earlier records, and played here against the later
ones. A window is survived if no item's demand in it exceeds the item's spares.
"""

import argparse
import csv
import os
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import sparewise

TARGETS = (0.85, 0.95)


@dataclass(frozen=True)
class MonthlySet:
    first_year: int
    first_month: int
    months_fitted: int
    quarters_played: int
    items: int

    def month(self, number: int) -> date:
        years, month = divmod(self.first_month - 1 + number, 12)
        return date(self.first_year + years, month + 1, 1)


MONTHLY = {"raf": MonthlySet(1996, 1, 60, 8, 2500), "refinery": MonthlySet(1997, 12, 30, 5, 7200)}


@dataclass(frozen=True)
class Played:
    """One list: whether it survived each window, its cost or count, and whether it is proven."""

    target: float
    survived: tuple[bool, ...]
    size: float
    is_proven: bool


def write_table(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header.split(), *rows])


def play(plan: sparewise.SparesResult, windows: Iterable[dict[str, int]], size: float) -> Played:
    spares = Counter({line.niin: line.spares for line in plan.lines})
    survived = (all(used <= spares[niin] for niin, used in each.items()) for each in windows)
    return Played(plan.settings["probability"], tuple(survived), size, plan.optimal)


def read_monthly(folder: Path, name: str) -> tuple[list[str], list[str], np.ndarray]:
    """Each item's name, its price, and its demand in each month."""
    with (folder / "demand" / f"{name}.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    demand = np.array([row[2:] for row in rows], dtype=np.float64).astype(np.int64)
    return [row[0] for row in rows], [row[1] for row in rows], demand


def write_kits(
    work: Path, folder: Path, name: str, kits: dict[str, Sequence[int]], months: int
) -> None:
    """The tables of these kits, each a system on one asset, with each month's demand as one job."""
    niins, prices, demand = read_monthly(folder, name)
    month, members = MONTHLY[name].month, [(k, item) for k in kits for item in kits[k]]
    work.mkdir()
    parts = ([kit, niins[item], 1, prices[item]] for kit, item in members)
    write_table(work / "parts.csv", "system niin quantity unit_cost", parts)
    assets = ([kit, "A", month(0), month(months)] for kit in kits)
    write_table(work / "assets.csv", "system asset observed_from observed_to", assets)
    events = (
        [kit, "A", niins[item], month(number).replace(day=15), "failure", demand[item, number]]
        for kit, item in members
        for number in np.flatnonzero(demand[item, :months]).tolist()
    )
    write_table(work / "events.csv", "system asset niin date action quantity", events)


def load_kits(
    work: Path, folder: Path, name: str, kits: dict[str, Sequence[int]], months: int
) -> Path:
    write_kits(work, folder, name, kits, months)
    sparewise.ingest(work, db=work / "store.duckdb")
    return work / "store.duckdb"


def play_kits(
    work: Path,
    folder: Path,
    name: str,
    *,
    kit_size: int = 100,
    only: slice = slice(None),
    one_store: bool = False,
    months: int | None = None,
    targets: Sequence[float] = TARGETS,
    **options: object,
) -> Iterator[Played]:
    """The items are dealt into kits in turn, as cards are."""
    records, (niins, _, demand) = MONTHLY[name], read_monthly(folder, name)
    months, count = months or records.months_fitted, records.items // kit_size
    later = demand[:, months : months + 3 * records.quarters_played]
    quarters = later.reshape(len(niins), -1, 3).sum(2).T
    kits = {f"KIT-{kit + 1}": range(kit, records.items, count) for kit in range(count)[only]}
    for group in [kits] if one_store else [{kit: items} for kit, items in kits.items()]:
        db = load_kits(work / next(iter(group)), folder, name, group, months)
        if one_store:
            sparewise.fit(db=db, **options)
        for kit, items in group.items():
            windows = [{niins[item]: used[item] for item in items} for used in quarters]
            for target in targets:
                plan = sparewise.spares(db=db, system=kit, days=91.3, probability=target, **options)
                yield play(plan, windows, plan.total_cost)


def play_excavators(
    work: Path,
    folder: Path,
    *,
    years: Iterable[int] = range(2005, 2012),
    each_asset: bool = False,
    targets: Sequence[float] = TARGETS,
    **options: object,
) -> Iterator[Played]:
    """Each year's list is made from the years before, for the fleet or for each machine."""
    with (folder / "excavators" / "assets.csv").open(encoding="utf-8") as file:
        assets = {
            row["asset"]: [date.fromisoformat(row[end]) for end in ("observed_from", "observed_to")]
            for row in csv.DictReader(file)
        }
    with (folder / "excavators" / "excavators-cleaned.csv").open(encoding="latin-1") as file:
        lines = [
            row
            for row in csv.DictReader(file)
            if row["Action"] == "Replace"
            and row["PMType"] in ("PM01", "PM02")
            and row["Part"] != "NA"
        ]
    parts = sorted({row["Part"] for row in lines})
    niins = {part: f"PART-{number}" for number, part in enumerate(parts, start=1)}
    failures = [
        (row["Asset"], niins[row["Part"]], date.fromisoformat(row["BscStartDate"]))
        for row in lines
        if row["PMType"] == "PM01"
    ]
    write_table(work / "parts.csv", "niin quantity", ([niin, 1] for niin in niins.values()))
    periods = ([asset, *ends] for asset, ends in assets.items())
    write_table(work / "assets.csv", "asset observed_from observed_to", periods)
    events = ([*failure, "failure"] for failure in failures)
    write_table(work / "events.csv", "asset niin date action", events)
    sparewise.ingest(work, db=(db := work / "store.duckdb"))

    for year in years:
        windows: dict[str | None, list[dict[str, int]]] = {}
        for asset, (first, last) in assets.items():
            for opens in (date(year, 1, 1) + timedelta(90 * number) for number in range(4)):
                closes = opens + timedelta(90)
                if first <= opens and closes <= last:
                    used = (n for a, n, day in failures if a == asset and opens <= day < closes)
                    windows.setdefault(asset if each_asset else None, []).append(Counter(used))
        settings = {"db": db, "as_of": date(year - 1, 12, 31), "days": 90, **options}
        for asset, own in windows.items():
            for target in targets:
                plan = sparewise.spares(probability=target, asset=asset, **settings)
                yield play(plan, own, plan.total_spares)


def summary(lists: Sequence[Played], target: float) -> tuple[float, float]:
    """The share of windows survived, and the mean size of the list in force in them."""
    chosen = [each for each in lists if each.target == target]
    survived = np.concatenate([each.survived for each in chosen])
    sizes = np.concatenate([[each.size] * len(each.survived) for each in chosen])
    return float(survived.mean()), float(sizes.mean())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", default=[*MONTHLY, "excavators"])
    parser.add_argument("--demand", default="fitted")
    parser.add_argument("--kit-size", type=int, default=100)
    parser.add_argument("--months", type=int, help="Fit on this many months, not the usual number.")
    parser.add_argument("--one-store", action="store_true", help="Load all the kits together.")
    parser.add_argument("--each-asset", action="store_true", help="Plan each excavator apart.")
    flags, folder = parser.parse_args(), Path(os.environ["SPAREWISE_FIELD_DATA"])
    print("| Records | Windows | Delivered at 85% | At 95% | Mean cost or count at 85% | Proven |")
    print("|---" * 6 + "|")
    for name in flags.sets:
        with tempfile.TemporaryDirectory() as work:
            if name in MONTHLY:
                kits = {key: vars(flags)[key] for key in ("kit_size", "months", "one_store")}
                played = play_kits(Path(work), folder, name, demand=flags.demand, **kits)
            else:
                played = play_excavators(
                    Path(work), folder, demand=flags.demand, each_asset=flags.each_asset
                )
            lists = list(played)
        (at_85, size), (at_95, _) = (summary(lists, target) for target in TARGETS)
        windows = sum(len(each.survived) for each in lists) // len(TARGETS)
        proven = f"{sum(each.is_proven for each in lists)} of {len(lists)}"
        print(
            f"| {name} | {windows} | {at_85:.1%} | {at_95:.1%} | {size:,.0f} | {proven} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
