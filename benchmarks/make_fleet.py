"""Write the simulated fleet sample: python benchmarks/make_fleet.py [FOLDER]

Each unit of each part is a renewal process on its ship's energised hours. Some failures take a
whole set of units, and some repairs do not hold. Only the standard library's generator is used, so
the same seed gives the same files on any version.
"""

import csv
import math
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

SEED = 7
SYSTEM = "CORVETTE-PLANT"
RECORDS_END = date(2025, 12, 31)
SHIPS = {
    "HULL-1": (date(2017, 3, 6), 0.70),
    "HULL-2": (date(2017, 11, 20), 0.65),
    "HULL-3": (date(2018, 7, 2), 0.75),
    "HULL-4": (date(2019, 4, 15), 0.60),
    "HULL-5": (date(2020, 1, 13), 0.70),
    "HULL-6": (date(2020, 10, 5), 0.55),
}
# Each assembly is (name, installed, required, redundancy).
SUBSYSTEMS = {
    "Propulsion": [
        ("Main engine", 2, 2, "active"),
        ("Reduction gear", 2, 2, "active"),
        ("Lube oil pump set", 3, 2, "standby"),
        ("Pitch control", 1, 1, "active"),
    ],
    "Electrical power": [
        ("Diesel generator", 3, 2, "active"),
        ("Switchboard", 2, 1, "active"),
        ("Frequency converter", 1, 1, "active"),
    ],
    "Cooling": [
        ("Chiller", 2, 1, "standby"),
        ("Sea water pump set", 4, 3, "active"),
        ("Chilled water loop", 1, 1, "active"),
    ],
    "Fuel": [("Purifier", 2, 1, "active"), ("Service tank set", 1, 1, "active")],
    "Steering": [("Hydraulic power unit", 2, 1, "standby"), ("Rudder drive", 2, 2, "active")],
    "Machinery control": [("Console", 2, 1, "active"), ("Remote terminal", 4, 4, "active")],
}
# The typical price of each kind of part, and the Weibull shape of its life.
KINDS = {
    "Seal": (90, 2.5),
    "Bearing": (420, 2.0),
    "Impeller": (1900, 2.2),
    "Circuit card": (3800, 0.6),
    "Gasket set": (45, 1.0),
    "Pressure switch": (310, 1.0),
    "Solenoid valve": (760, 1.0),
    "Temperature sensor": (240, 1.0),
    "Power supply": (2100, 1.0),
    "Relay": (130, 1.0),
    "Actuator": (5200, 1.0),
    "Coupling": (980, 1.0),
}
PARTS_PER_ASSEMBLY = 22
MEDIAN_LIFE_HOURS = 900_000
CHANGED_IN_SETS = ("Gasket set", "Seal", "Bearing")
FAIL_IN_BURSTS = ("Solenoid valve", "Pressure switch", "Relay")
CHANCE_OF_A_REPEAT, MEAN_DAYS_TO_A_REPEAT = 0.4, 4


@dataclass(frozen=True)
class Part:
    niin: str
    name: str
    block_id: str
    quantity: int
    operating_blocks: int
    mean_life_hours: float
    shape: float
    price: float
    is_critical: bool

    @property
    def units_per_failure(self) -> int:
        """When one of a set fails, all those in its block are changed."""
        return self.quantity if self.shape == 1 and self.name.startswith(CHANGED_IN_SETS) else 1

    @property
    def has_bursts(self) -> bool:
        return self.name.startswith(FAIL_IN_BURSTS)


def make_plant(rng: random.Random) -> tuple[list[list[object]], list[Part]]:
    blocks: list[list[object]] = [["PLANT", "", "Propulsion and power plant", 1, 1, "active"]]
    parts: list[Part] = []
    for number, (subsystem, assemblies) in enumerate(SUBSYSTEMS.items(), start=1):
        blocks.append([f"S{number}", "PLANT", subsystem, 1, 1, "active"])
        for letter, (name, installed, required, redundancy) in zip(
            "ABCD", assemblies, strict=False
        ):
            block_id = f"S{number}{letter}"
            blocks.append([block_id, f"S{number}", name, installed, required, redundancy])
            for _ in range(PARTS_PER_ASSEMBLY):
                kind = rng.choice(list(KINDS))
                price, shape = KINDS[kind]
                life_hours = MEDIAN_LIFE_HOURS * rng.lognormvariate(0, 1.6)
                changes_with_age = shape != 1 and rng.random() < 0.1
                part = Part(
                    niin=f"SIM{len(parts) + 1:06d}",
                    name=f"{kind}, {name.lower()}",
                    block_id=block_id,
                    quantity=rng.choice([1, 1, 1, 1, 2, 2, 4]),
                    operating_blocks=required if redundancy == "standby" else installed,
                    mean_life_hours=rng.uniform(9_000, 25_000) if changes_with_age else life_hours,
                    shape=shape if changes_with_age else 1.0,
                    price=round(price * rng.lognormvariate(0, 0.6), 2),
                    is_critical=rng.random() < 0.9,
                )
                parts.append(part)
    return blocks, parts


def work_orders(rng: random.Random, ship: str, part: Part) -> Iterator[list[object]]:
    commissioned, duty = SHIPS[ship]
    watched_hours = (RECORDS_END - commissioned).days * 24 * duty
    scale_hours = part.mean_life_hours / math.gamma(1 + 1 / part.shape)
    for copy in range(1, part.operating_blocks * part.quantity + 1):
        hours = 0.0
        while True:
            life = rng.weibullvariate(scale_hours, part.shape)
            until_swapped = rng.expovariate(0.15 / part.mean_life_hours)
            hours += min(life, until_swapped)
            if hours >= watched_hours:
                break
            day = commissioned + timedelta(days=int(hours / duty / 24))
            action = "failure" if life < until_swapped else rng.choice(["preventive", "no_fault"])
            failed = action == "failure"
            severity = "critical" if part.is_critical else "noncritical"
            downtime = round(rng.lognormvariate(1.3, 0.7), 1)
            units = part.units_per_failure if failed else 1
            position = f"{part.block_id}-{copy}" if part.units_per_failure == 1 else ""
            yield [
                day,
                ship,
                part.niin,
                action,
                position,
                *([severity, downtime] if failed else ["", ""]),
                units,
            ]


def repeat_failures(rows: list[list[object]], parts: list[Part]) -> Iterator[list[object]]:
    """The failures that follow within days, where a repair missed the cause."""
    rng, bursty = random.Random(SEED), {part.niin for part in parts if part.has_bursts}
    for day, ship, niin, action, *rest in rows:
        while action == "failure" and niin in bursty and rng.random() < CHANCE_OF_A_REPEAT:
            day += timedelta(days=1 + int(rng.expovariate(1 / MEAN_DAYS_TO_A_REPEAT)))
            if day < RECORDS_END:
                yield [day, ship, niin, action, *rest]


def event_rows(rng: random.Random, parts: list[Part]) -> list[list[object]]:
    rows = sorted(row for ship in SHIPS for part in parts for row in work_orders(rng, ship, part))
    rows = sorted([*rows, *repeat_failures(rows, parts)])
    rows = [[f"J{number:05d}", *row] for number, row in enumerate(rows, start=1)]
    # The slips that every real log has: no date, an unknown action, a NIIN mangled by Excel.
    for row, column, value in [(100, 1, ""), (300, 4, "see remarks"), (500, 3, "5.96001E+12")]:
        rows[row][column] = value
    return rows


def write_fleet(folder: Path, seed: int = SEED) -> None:
    rng = random.Random(seed)
    blocks, parts = make_plant(rng)

    def write(name: str, header: str, rows: list[list[object]]) -> None:
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerows([["system", *header.split()], *([SYSTEM, *row] for row in rows)])

    folder.mkdir(parents=True, exist_ok=True)
    write("rbd", "block_id parent_id name installed required redundancy", blocks)
    write(
        "events",
        "job_id date asset niin action position severity downtime_hours quantity",
        event_rows(rng, parts),
    )
    write(
        "assets",
        "asset observed_from observed_to duty_cycle in_service_on",
        [[ship, start, RECORDS_END, duty, start] for ship, (start, duty) in SHIPS.items()],
    )
    write(
        "parts",
        "block_id niin quantity nomenclature unit_cost weight volume lead_time_days repair_hours",
        [
            [
                *(part.block_id, part.niin, part.quantity, part.name, f"{part.price:.2f}"),
                weight := round(0.1 + part.price**0.6 / 20 * rng.lognormvariate(0, 0.5), 1),
                round(0.1 + weight * rng.uniform(0.5, 2), 1),
                rng.choice([14, 30, 30, 45, 60, 90, 180]),
                rng.choice([1, 2, 2, 4, 8, ""]),
            ]
            for part in parts
        ],
    )
    write(
        "impact",
        "niin block_id part_impact block_impact",
        [[p.niin, p.block_id, "critical" if p.is_critical else "minor", "critical"] for p in parts],
    )
    write(
        "stock", "niin on_hand", [[p.niin, rng.randint(1, 2)] for p in parts if rng.random() < 0.06]
    )


if __name__ == "__main__":
    default = Path(__file__).parents[1] / "sample_data" / "fleet"
    write_fleet(Path(sys.argv[1]) if len(sys.argv) > 1 else default)
