"""Phased missions and mission effectiveness, beside independent workings of the same inputs."""

import math
import tomllib
from pathlib import Path

import numpy as np
from markdown_table import table

from sparewise import effectiveness, mission

SAMPLES = Path(__file__).parents[2] / "sample_data"
BASELINE = SAMPLES / "mission" / "baseline.toml"
BATTERY = SAMPLES / "effectiveness" / "battery.toml"
MISSIONS = 50_000


def section(scratch: Path) -> str:
    return f"""
## Phased missions

Tolentino, Tian and Stracener give formulas but no figures, so the input is
[a made-up sample](../../sample_data/mission/baseline.toml) with their structure.

{_phased(scratch)}

The paper's formula for the last phase is misprinted, and can go negative. The block is one of two,
and is taken as that here. The tests also compare 60 random small missions with an enumeration of
every unit's state: reliability agrees to 1e-12, and each system's losses in each phase to 1e-5.

## Mission effectiveness

Lie's paper prints none of its example's figures, so the input is
[a made-up sample](../../sample_data/effectiveness/battery.toml). The simulated figures are from
{MISSIONS:,} missions, with their standard errors in brackets.

{_effectiveness(scratch)}

In the second case the weather and the operator are perfect, and each mission takes exactly the time
allowed. Only there do the two models make the same assumptions.
"""


def _phased(scratch: Path) -> str:
    found = mission(BASELINE, db=scratch / "store.duckdb", out=scratch).candidates[0]
    file = tomllib.loads(BASELINE.read_text(encoding="utf-8"))
    hours = [phase["hours"] for phase in file["phase"]]
    first, *others = (system["failures_per_hour"] for system in file["system"])
    s1 = np.exp(-np.multiply(first, hours))
    s2, s3, s4, s5 = np.exp(-np.multiply(others, hours))
    rest = (
        (4 * s2**3 - 3 * s2**4) * (1 - math.log(s3)) * s3 * (1 - (1 - s4) ** 3) * (2 * s5 - s5**2)
    )
    rows = [
        (
            "Product of phases",
            found.reliability_by_phase_product,
            np.prod(2 * s1 - s1**2) * rest,
            "The paper's formulas",
        ),
        (
            "Reliability",
            found.reliability,
            (2 * s1.prod() - s1.prod() ** 2) * rest,
            "The same, with one of S1's two units lasting all four phases",
        ),
    ]
    return table(
        ["Figure", "Sparewise", "Closed form", "From"],
        [(name, f"{ours:.6f}", f"{theirs:.6f}", source) for name, ours, theirs, source in rows],
    )


def _effectiveness(scratch: Path) -> str:
    text = BATTERY.read_text(encoding="utf-8")
    alike = scratch / "alike.toml"
    kinds = [
        f"[[mission]]\nweight = {kind['weight']}\n"
        f"limit_hours = {kind['limit_hours']}\nideal_hours = [{kind['limit_hours']}]\n"
        for kind in tomllib.loads(text)["mission"]
    ]
    alike.write_text(text.partition("[operator]")[0] + "".join(kinds), encoding="utf-8")
    rows = []
    for case, file in (("The sample", BATTERY), ("Assumptions coincide", alike)):
        result = effectiveness(
            file, db=scratch / "store.duckdb", out=scratch, missions=MISSIONS, seed=0
        )
        for name in ("availability", "reliability", "effectiveness"):
            error = getattr(result.simulation, f"{name}_standard_error")
            simulated = f"{getattr(result.simulation, name):.4f} ({error:.4f})"
            rows.append((case, name.capitalize(), f"{getattr(result, name):.6f}", simulated))
    return table(["Case", "Figure", "Analytic", "Simulated"], rows)
