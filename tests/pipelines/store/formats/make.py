"""Writes the fixture for the present format, with rows in every table. Never rerun an old one's.

Run: python tests/pipelines/store/formats/make.py
"""

import contextlib
import gzip
import shutil
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[2]))

import sparewise  # noqa: E402
from support.folders import ROOT  # noqa: E402
from support.stores import events, plant, rows, stock  # noqa: E402

SAMPLES = Path("samples")
WEARING = "\n".join(
    ["niin,installed_on,removed_on,failed", "BELT,2024-06-01,,false"]
    + [f"BELT,2023-01-01,2023-12-{day:02},true" for day in range(1, 29, 3)]
)


def fill_store():
    log = events(*range(1, 11)) + "\nA,PUMP,soon,failure"
    folder = plant(
        stock=stock(PUMP=1),
        log=log,
        overlap=events(10, 20),
        assets="asset,observed_from,observed_to\nA,2023-01-01,2024-12-31",
        meters="asset,date,meter_hours\nA,2023-01-01,100\nA,2024-01-01,5000",
        installations=WEARING,
        lifetimes="niin,age_hours,failed\nFAN,900,true\nFAN,2000,false",
        toml="[plan]\nprobability = 0.9",
    )
    sparewise.run(folder, prefect=False)
    sparewise.backtest(split="2024-01-15")
    sparewise.replacement(cost_ratio=5)
    sparewise.replay(split="2024-01-01", days=30)

    # Copied, because the store records where its files were.
    shutil.copytree(ROOT / "sample_data", SAMPLES)
    sparewise.ingest(SAMPLES / "radar")
    sparewise.ingest(SAMPLES / "resupply")
    sparewise.endurance(system="CHILLER")
    sparewise.availability(system="CHILLER", target=0.95)
    sparewise.availability(
        system="CHILLER", echelons=SAMPLES / "resupply" / "squadron.toml", target=0.95
    )
    sparewise.ingest(SAMPLES / "assemblies", system="STATION")
    sparewise.spares(system="STATION")
    sparewise.mission(SAMPLES / "mission" / "lean.toml")
    sparewise.effectiveness(SAMPLES / "effectiveness" / "battery.toml")

    for on_hand in (1, 2):
        sparewise.ingest(plant("pruned", stock=stock(PUMP=on_hand)), system="pruned")
    sparewise.prune(keep_days=0, keep_plan=1)


with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
    fill_store()
    ((number,),) = rows("SELECT max(format_version) FROM core.store_format")
    fixture = HERE / f"format-{number}.gz"
    fixture.write_bytes(gzip.compress(Path("sparewise.duckdb").read_bytes(), mtime=0))
print(f"Wrote {fixture.name}, {fixture.stat().st_size:,} bytes.")
