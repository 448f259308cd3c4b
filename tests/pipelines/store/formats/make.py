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
from support.folders import ROOT, write_folder  # noqa: E402
from support.stores import events, plant, rows, stock  # noqa: E402

SAMPLES = Path("samples")
WEARING = "\n".join(
    ["niin,installed_on,removed_on,failed", "BELT,2024-06-01,,false"]
    + [f"BELT,2023-01-01,2023-12-{day:02},true" for day in range(1, 29, 3)]
)


def load_untidy_records():
    """A log alone, with a return, a lost row, a superseded number and a file that goes."""
    header = "asset,niin,date,action,quantity"
    first = [f"A,00000000{n % 2 + 1},2024-0{n}-01,failure,2" for n in range(1, 6)]
    second = [first[2], first[4], "A,000000002,2024-05-09,failure,-1"]
    second += [f"A,000000002,2024-0{n}-01,preventive,1" for n in (6, 7)]
    folder = write_folder(
        "untidy",
        log_1="\n".join([header, *first]),
        log_2="\n".join([header, *second]),
        substitutes="niin,replaced_by\n000000001,000000002",
        V_DSS_WEIGHT_AND_CUBE="NIIN,DSS_WEIGHT,DSS_CUBE\n000000002,3,0.25",
        toml='[[source]]\nfile = "log*.csv"\ntable = "events"\nissue_sign = "positive"',
    )
    sparewise.ingest(folder, system="untidy")
    (folder / "log_1.csv").unlink()
    sparewise.run(folder, system="untidy", prefect=False)
    for on_hand, name in enumerate(["twin", "other twin"]):
        sparewise.run(plant(name, stock=stock(PUMP=on_hand)), system="twin", prefect=False)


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
    sparewise.audit(stock=write_folder("aboard", stock=stock(PUMP=9, ODD=1)) / "stock.csv")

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

    load_untidy_records()

    for on_hand in (1, 2):
        sparewise.ingest(plant("pruned", stock=stock(PUMP=on_hand)), system="pruned")
    sparewise.prune(keep_days=0, keep_plan=1)


with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
    fill_store()
    ((number,),) = rows("SELECT max(format_version) FROM core.store_format")
    fixture = HERE / f"format-{number}.gz"
    fixture.write_bytes(gzip.compress(Path("sparewise.duckdb").read_bytes(), mtime=0))
print(f"Wrote {fixture.name}, {fixture.stat().st_size:,} bytes.")
