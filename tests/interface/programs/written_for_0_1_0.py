"""A user's program, written against release 0.1.0. Never change it to suit a later release.

Run it in a folder that holds that release's samples, with a JSON file to write. Each further
NAME=VALUE is one more argument for the functions that fit rates.
"""

import dataclasses
import json
import subprocess
import sys
from pathlib import Path

import sparewise

fitting = dict(each.split("=") for each in sys.argv[2:])
answers = {}


def keep(name, result):
    answers[name] = dataclasses.asdict(result)


keep("run radar", sparewise.run("radar", db="radar.duckdb", **fitting))
keep("endurance", sparewise.endurance(db="radar.duckdb", policy="hold", **fitting))
keep("pooled", sparewise.spares(db="radar.duckdb", ships=3, pooled=True, **fitting))
keep("out of reach", sparewise.spares(db="radar.duckdb", observed_mdbcf=86, **fitting))

keep("run fleet", sparewise.run("fleet", **fitting))
keep("fit", sparewise.fit(**fitting))
keep("backtest", sparewise.backtest(split="2023-01-01", **fitting))
keep("budget", sparewise.spares(budget=80_000, **fitting))
keep("explain", sparewise.explain("SIM000291"))
keep("diff", sparewise.diff())
keep("loads", sparewise.loads())

keep("run exports", sparewise.run("exports", db="exports.duckdb", **fitting))
keep("ingest", sparewise.ingest("resupply", db="resupply.duckdb"))
keep("availability", sparewise.availability(db="resupply.duckdb", target=0.95, **fitting))
keep("echelons", sparewise.availability(echelons="resupply/five_bases.toml", target=0.9))
keep("mission", sparewise.mission("mission/baseline.toml", "mission/lean.toml"))
keep("effectiveness", sparewise.effectiveness("effectiveness/battery.toml", missions=2_000))
keep("suitability", sparewise.testplan.suitability("testplan/suitability.toml"))
keep("upgrade", sparewise.upgrade("upgrade/upgrade.toml"))

for records in ("titan", "excavators"):
    if Path(records).is_dir():
        keep(f"run {records}", sparewise.run(records, db=f"{records}.duckdb", **fitting))

answers["part_rates"] = sparewise.query("FROM part_rates ORDER BY niin")
answers["current_plan"] = sparewise.query("FROM current_plan ORDER BY niin")

command = [sys.executable, "-m", "sparewise", "spares", "--db", "radar.duckdb", "--days", "180"]
printed = subprocess.run([*command, "--json"], capture_output=True, check=True).stdout
answers["command line"] = json.loads(printed)

Path(sys.argv[1]).write_text(json.dumps(answers, default=str), encoding="utf-8")
