"""Writes the work orders of sample_data/assemblies, simulated from a fixed seed.

Run: python benchmarks/make_assemblies.py
"""

import csv
from datetime import date, timedelta
from pathlib import Path

import numpy as np

SAMPLE = Path(__file__).resolve().parents[1] / "sample_data" / "assemblies"
SHIPS, START, DAYS = ("ALDER", "BIRCH", "CEDAR", "HAZEL", "LARCH", "ROWAN"), date(2020, 1, 1), 1826
# Each place: the part, the assemblies above it, and its failures in one ship-year.
PLACES = [
    ("TX-100", (), 0.05),
    ("AMP-110", ("TX-100",), 0.1),
    ("FET-111", ("AMP-110", "TX-100"), 1.1),
    ("FAN-112", ("AMP-110", "TX-100"), 1.6),
    ("PSU-900", ("TX-100",), 0.9),
    ("RX-200", (), 0.05),
    ("ADC-210", ("RX-200",), 0.25),
    ("DSP-220", ("RX-200",), 0.3),
    ("MIX-230", ("RX-200",), 0.2),
    ("OSC-240", ("RX-200",), 0.25),
    ("PUMP-300", (), 0.03),
    ("SEAL-310", ("PUMP-300",), 2.4),
    ("BRG-320", ("PUMP-300",), 0.9),
    ("FILT-400", (), 3.0),
]
SEALED = {"FET-111"}
LOGGED_TWICE = 0.4


def main() -> None:
    rng, jobs = np.random.default_rng(1), []
    for ship in SHIPS:
        for part, above, yearly in PLACES:
            for day in rng.integers(DAYS, size=rng.poisson(yearly * DAYS / 365.25)).tolist():
                is_twice = above and (part in SEALED or rng.random() < LOGGED_TWICE)
                jobs.append(
                    (START + timedelta(day), ship, [above[0], part] if is_twice else [part])
                )
    with (SAMPLE / "work_orders.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["Work Order", "Ship", "Date Completed", "Part Number", "Work Type", "Qty"])
        for number, (day, ship, lines) in enumerate(sorted(jobs), start=1001):
            writer.writerows([f"WO-{number}", ship, day, niin, "Corrective", 1] for niin in lines)


if __name__ == "__main__":
    main()
