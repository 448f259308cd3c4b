"""Assemblies and their parts, with and without resupply, beside event simulations."""

from pathlib import Path

import indenture_cases as cases
from markdown_table import table


def section(scratch: Path) -> str:
    return f"""
## Assemblies and their parts

The [families](../validation/indenture_cases.py) are made up. Sparewise reads each from input
files, and a simulation that shares no formula with it moves single units between shelves. Simulated
figures have their standard errors, and the error is Sparewise's figure less the simulated one.

Without resupply, the chance of lasting:

{_deployments(scratch)}

With resupply, the backorders that systems wait for, and the supply availability:

{_with_resupply(scratch)}

For Sherbrooke's example VARI-METRIC gives 0.193631 backorders, and exact convolution 0.202734.
"""


def _deployments(scratch: Path) -> str:
    rows = []
    for name in cases.DEPLOYMENTS:
        result, simulated = cases.deployment(name, scratch)
        method = result.method.replace("_", " ")
        rows.append([name, method, *_beside(result.probability, simulated)])
    return table(["Family", "Method", "Sparewise", "Simulated", "Error"], rows)


def _with_resupply(scratch: Path) -> str:
    found = {"One ship, two cards (exact)": cases.ship(scratch)}
    found |= {name: cases.network(name, scratch) for name in cases.NETWORKS}
    rows = [
        [
            name,
            *_beside(result.expected_backorders, short),
            *_beside(result.supply_availability, up),
        ]
        for name, (result, (short, up)) in found.items()
    ]
    return table(["Case", "Backorders", "Simulated", "Error", "Supply", "Simulated", "Error"], rows)


def _beside(figure: float, estimate) -> list[str]:
    simulated = f"{estimate.mean:.4f} ± {estimate.standard_error:.4f}"
    return [f"{figure:.4f}", simulated, f"{figure - estimate.mean:+.4f}"]
