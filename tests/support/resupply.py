"""The event simulations of resupply, which the validation page also uses."""

import runpy

from .folders import ROOT

_simulations = runpy.run_path(str(ROOT / "docs" / "validation" / "resupply_simulation.py"))
simulate_ship = _simulations["simulate_ship"]
simulate_network = _simulations["simulate_network"]
